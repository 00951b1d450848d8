figure_test_dep = declare_dependency(
  link_with: static_library('figure-test', 'figure-test.c', dependencies: figure_dep),
  dependencies: [figure_dep, plot_test_dep],
)

figure_tests = [
  'events',
  'export',
  'finish',
  'honesty',
  'spectra',
  'step',
  'sweep',
  'views',
  'warnings',
]

foreach name : figure_tests
  test('figure-' + name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: [figure_test_dep, support_dep]),
    depends: samscope_cli,
    suite: 'figure',
    kwargs: test_defaults,
  )
endforeach

benchmark('frame',
  executable('bench-frame', 'bench-frame.c', dependencies: figure_test_dep),
  kwargs: benchmark_defaults,
)
