app_sources += files(
  'app-lesson-menu.c',
  'app-lesson-view.c',
  'app-lessons.c',
)
