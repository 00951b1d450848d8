test('lyapunov', executable('test-lyapunov', 'test-lyapunov.c', dependencies: [support_dep, study_dep]),
  kwargs: test_defaults,
)
