test('convergence', executable('test-table', 'test-table.c', dependencies: [study_dep, support_dep]),
  kwargs: test_defaults,
)
benchmark('paper-tables',
  executable('bench-tables', 'bench-tables.c', dependencies: [study_dep, support_dep]),
  kwargs: benchmark_defaults,
)
