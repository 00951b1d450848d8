stability_test_dep = declare_dependency(
  link_with: static_library('stability-test', 'stability-test.c', dependencies: sweep_test_dep),
  dependencies: sweep_test_dep,
)

foreach name : ['branches', 'exponents', 'response', 'states']
  test('stability-' + name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: stability_test_dep),
    kwargs: test_defaults,
  )
endforeach

benchmark('dynamics', executable('bench-dynamics', 'bench-dynamics.c', dependencies: stability_test_dep),
  kwargs: benchmark_defaults,
)
