app_sources += files(
  'app-sweep-choice.c',
  'app-sweep-edit.c',
  'app-sweep-family.c',
  'app-sweep-ghosts.c',
  'app-sweep-page.c',
  'app-sweep-progress.c',
  'app-sweep-ranges.c',
)
