figure_sources += files(
  'figure-sweep-basins.c',
  'figure-sweep-curve.c',
  'figure-sweep-lines.c',
  'figure-sweep-map.c',
  'figure-sweep-peaks.c',
  'figure-sweep-pins.c',
  'figure-sweep-probe.c',
  'figure-sweep-sheets.c',
  'figure-sweep.c',
)
