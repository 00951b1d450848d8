figure_sources += files(
  'figure-step-formulas.c',
  'figure-step-panels.c',
  'figure-step.c',
)
