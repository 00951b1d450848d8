solve_lib = static_library('solve',
  'solve-auto.c',
  'solve-averaged.c',
  'solve-curve.c',
  'solve-dense.c',
  'solve-direct.c',
  'solve-driver.c',
  'solve-edges.c',
  'solve-field.c',
  'solve-forcing.c',
  'solve-fourier.c',
  'solve-hypotheses.c',
  'solve-method.c',
  'solve-problem.c',
  'solve-sam.c',
  'solve-sam4-curve.c',
  'solve-sam4.c',
  'solve-stepper.c',
  'solve-strobe.c',
  dependencies: model_dep,
)
solve_dep = declare_dependency(link_with: solve_lib, dependencies: model_dep)

subdir('lanes')
