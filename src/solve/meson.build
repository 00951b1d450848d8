subdir('twoscale')

solve_lib = static_library('solve',
  'curve/solve-curve.c',
  'curve/solve-options.c',
  'curve/solve-slow.c',
  'direct/solve-crossing.c',
  'direct/solve-dense.c',
  'direct/solve-direct.c',
  'direct/solve-dormand-prince.c',
  'direct/solve-driver.c',
  'direct/solve-evolve.c',
  'paper/solve-averaged.c',
  'paper/solve-fourier.c',
  'paper/solve-sam.c',
  'problem/solve-cuts.c',
  'problem/solve-edges.c',
  'problem/solve-field.c',
  'problem/solve-forcing.c',
  'problem/solve-gauge.c',
  'problem/solve-guard.c',
  'problem/solve-hypotheses.c',
  'problem/solve-problem.c',
  'sam4/solve-sam4-curve.c',
  'sam4/solve-sam4.c',
  'solve-auto.c',
  'solve-method.c',
  'solve-witness.c',
  twoscale_sources,
  link_with: twoscale_kernels,
  # Plain complex products, without a library call to look for infinities.
  c_args: cc.get_supported_arguments('-fcx-limited-range'),
  dependencies: model_dep,
)
solve_dep = declare_dependency(link_with: solve_lib, dependencies: model_dep)

subdir('lanes')
