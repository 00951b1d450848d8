app_sources += files(
  'app-export-dialog.c',
  'app-export-job.c',
  'app-export-options.c',
  'app-export-preview.c',
  'app-export.c',
)
