app_sources += files(
  'app-analyser.c',
  'app-axes.c',
  'app-hypotheses.c',
  'app-methods.c',
  'app-notes.c',
  'app-plane.c',
  'app-status.c',
  'app-stretch.c',
  'app-trajectory-page.c',
)
