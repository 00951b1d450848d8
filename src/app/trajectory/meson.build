app_sources += files(
  'app-axes.c',
  'app-methods.c',
  'app-notes.c',
  'app-status.c',
  'app-trajectory-page.c',
)
