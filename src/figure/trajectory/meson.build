figure_sources += files(
  'figure-csv.c',
  'figure-error.c',
  'figure-events.c',
  'figure-legend.c',
  'figure-options.c',
  'figure-orbit.c',
  'figure-phase.c',
  'figure-scene.c',
  'figure-time.c',
  'figure-trace.c',
  'figure-trajectory.c',
)
