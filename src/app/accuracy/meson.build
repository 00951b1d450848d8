app_sources += files(
  'app-accuracy-page.c',
  'app-error-table.c',
  'app-plan-controls.c',
  'app-split.c',
)
