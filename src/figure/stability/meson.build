figure_sources += files(
  'figure-branches.c',
  'figure-potential.c',
  'figure-stability.c',
  'figure-states.c',
)
