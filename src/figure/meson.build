figure_sources = files(
  'accuracy/figure-accuracy.c',
  'accuracy/figure-lines.c',
  'figure.c',
  'step/figure-step-formulas.c',
  'step/figure-step-panels.c',
  'step/figure-step.c',
  'sweep/figure-sweep-curve.c',
  'sweep/figure-sweep-map.c',
  'sweep/figure-sweep.c',
  'trajectory/figure-csv.c',
  'trajectory/figure-error.c',
  'trajectory/figure-legend.c',
  'trajectory/figure-options.c',
  'trajectory/figure-orbit.c',
  'trajectory/figure-phase.c',
  'trajectory/figure-scene.c',
  'trajectory/figure-time.c',
  'trajectory/figure-trace.c',
  'trajectory/figure-trajectory.c',
  'warnings/figure-warnings.c',
)
figure_lib = static_library('figure', figure_sources, dependencies: [plot_dep, study_dep])
figure_dep = declare_dependency(link_with: figure_lib, dependencies: [plot_dep, study_dep])
