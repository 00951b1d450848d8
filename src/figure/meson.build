figure_sources = files(
  'figure.c',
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

subdir('accuracy')
subdir('step')
subdir('sweep')
figure_lib = static_library('figure', figure_sources, dependencies: [plot_dep, study_dep])
figure_dep = declare_dependency(link_with: figure_lib, dependencies: [plot_dep, study_dep])
