study_sources += files(
  'study-growth.c',
  'study-lyapunov-fit.c',
  'study-lyapunov-run.c',
  'study-lyapunov.c',
  'study-response.c',
)
