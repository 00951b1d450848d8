app_sources += files(
  'app-dialogs.c',
  'app-field.c',
  'app-painter.c',
  'app-plot-input.c',
  'app-plot.c',
  'app-prose.c',
  'app-slider.c',
)
