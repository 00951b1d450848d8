app_deps += dependency('gtksourceview-5', version: '>= 5.4', include_type: 'system')
app_sources += editor_resources
app_sources += files(
  'app-draft.c',
  'app-editor.c',
  'app-undo.c',
  'app-diagnostics.c',
  'app-reference.c',
  'app-reveal.c',
  'app-scrollbar.c',
  'app-text-view.c',
  'app-text.c',
)
