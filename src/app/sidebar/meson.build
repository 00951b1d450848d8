app_sources += files(
  'app-equations.c',
  'app-sidebar.c',
  'app-sliders.c',
)
