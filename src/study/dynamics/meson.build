study_sources += files(
  'study-lyapunov-fit.c',
  'study-lyapunov-run.c',
  'study-lyapunov.c',
)
