gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
source_view_dep = dependency('gtksourceview-5', version: '>= 5.4', include_type: 'system')

app_args = [
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  # For AdwAlertDialog alone.
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_'
  + (adwaita_dep.version().version_compare('>= 1.5') ? '5' : '2'),
]
app_deps = [figure_dep, gtk_dep, adwaita_dep, source_view_dep]
app_sources = files(
  'accuracy/app-accuracy-page.c',
  'accuracy/app-error-table.c',
  'accuracy/app-plan-controls.c',
  'accuracy/app-split.c',
  'app-application.c',
  'core/app-averaging.c',
  'core/app-periods.c',
  'core/app-session.c',
  'core/app-settings.c',
  'core/app-solver.c',
  'core/app-watch.c',
  'core/app-worker.c',
  'editor/app-diagnostics.c',
  'editor/app-draft.c',
  'editor/app-editor.c',
  'editor/app-preview.c',
  'editor/app-reference.c',
  'editor/app-scrollbar.c',
  'editor/app-text-view.c',
  'editor/app-text.c',
  'editor/app-undo.c',
  'export/app-export-axes.c',
  'export/app-export-dialog.c',
  'export/app-export-job.c',
  'export/app-export-marks.c',
  'export/app-export-options.c',
  'export/app-export-preview.c',
  'export/app-export.c',
  'files/app-chooser.c',
  'files/app-document.c',
  'files/app-files.c',
  'files/app-import.c',
  'files/app-journal.c',
  'files/app-opening.c',
  'files/app-recent.c',
  'files/app-saving.c',
  'files/app-source.c',
  'help/app-help.c',
  'lessons/app-lesson-menu.c',
  'lessons/app-lesson-view.c',
  'lessons/app-lessons.c',
  'present/app-deck.c',
  'present/app-ghosts.c',
  'present/app-player.c',
  'present/app-present.c',
  'sidebar/app-equations.c',
  'sidebar/app-paces.c',
  'sidebar/app-sidebar.c',
  'sidebar/app-sliders.c',
  'step/app-step-page.c',
  'widgets/app-choice.c',
  'widgets/app-dialogs.c',
  'widgets/app-field.c',
  'widgets/app-notice.c',
  'widgets/app-painter.c',
  'widgets/app-plot-input.c',
  'widgets/app-plot.c',
  'widgets/app-prose.c',
  'widgets/app-row.c',
  'widgets/app-slider.c',
  'window/app-focus.c',
  'window/app-model-picker.c',
  'window/app-page.c',
  'window/app-panes.c',
  'window/app-way-back.c',
  'window/app-window.c',
)
subdir('stability')
subdir('sweep')
subdir('trajectory')

app_lib = static_library('app', app_sources,
  ui_resources, editor_resources, icon_resources, compiled_schemas,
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
