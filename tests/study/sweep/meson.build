sweep_test_dep = declare_dependency(
  link_with: static_library('sweep-test', 'sweep-test.c', dependencies: [support_dep, figure_dep]),
  dependencies: [support_dep, figure_dep],
)

foreach name : ['answers', 'basins', 'carry', 'family', 'lanes', 'orbit', 'sweep']
  test('sweep-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: sweep_test_dep),
    kwargs: test_defaults,
  )
endforeach

benchmark('sweep',
  executable('bench-sweep', 'bench-sweep.c', dependencies: [by_hand_dep, sweep_test_dep]),
  kwargs: benchmark_defaults,
)
