figure_sources = files(
  'accuracy/figure-accuracy.c',
  'accuracy/figure-lines.c',
  'figure-export.c',
  'figure.c',
  'step/figure-step-formulas.c',
  'step/figure-step-panels.c',
  'step/figure-step.c',
  'warnings/figure-warnings.c',
)
subdir('stability')
subdir('sweep')
subdir('trajectory')
figure_lib = static_library('figure', figure_sources, dependencies: [plot_dep, study_dep])
figure_dep = declare_dependency(link_with: figure_lib, dependencies: [plot_dep, study_dep])
