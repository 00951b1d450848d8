figure_sources += files(
  'figure-sweep-curve.c',
  'figure-sweep-map.c',
  'figure-sweep.c',
)
