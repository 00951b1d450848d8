app_sources += files(
  'app-stability-bar.c',
  'app-stability-page.c',
)
