app_sources += files(
  'app-chooser.c',
  'app-document.c',
  'app-files.c',
  'app-import.c',
  'app-journal.c',
  'app-notice.c',
  'app-opening.c',
  'app-recent.c',
  'app-saving.c',
  'app-source.c',
)
