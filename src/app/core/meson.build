app_sources += files(
  'app-periods.c',
  'app-session.c',
  'app-settings.c',
  'app-solver.c',
  'app-watch.c',
  'app-worker.c',
)
