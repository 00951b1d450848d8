gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')

app_args = [
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  # For AdwAlertDialog alone.
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_'
  + (adwaita_dep.version().version_compare('>= 1.5') ? '5' : '2'),
]
app_deps = [figure_dep, gtk_dep, adwaita_dep, m_dep]
app_sources = files(
  'app-application.c',
  'window/app-model-picker.c',
  'window/app-page.c',
  'window/app-panes.c',
  'window/app-window.c',
)

# Each folder adds to app_sources, and to app_deps where it needs a library.
subdir('core')
subdir('widgets')
subdir('sidebar')
subdir('editor')
subdir('files')
subdir('export')
subdir('trajectory')
subdir('step')
subdir('lessons')
subdir('present')
subdir('help')
subdir('accuracy')
subdir('sweep')

app_lib = static_library('app', app_sources, ui_resources, icon_resources, compiled_schemas,
  c_args: app_args,
  dependencies: app_deps,
  include_directories: src_include,
)
# Whole, because nothing refers to the resources by name.
app_dep = declare_dependency(
  link_whole: app_lib,
  compile_args: app_args,
  dependencies: app_deps,
  include_directories: src_include,
)

samscope = executable('samscope', 'main.c', dependencies: app_dep, install: true)
