plot_test_dep = declare_dependency(
  link_with: static_library('plot-test', 'plot-test.c', dependencies: plot_dep),
  include_directories: include_directories('.'),
  dependencies: plot_dep,
)

foreach name : ['axes', 'charts', 'draw', 'labels']
  test('plot-' + name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: plot_test_dep),
    suite: 'plot',
    kwargs: test_defaults,
  )
endforeach
