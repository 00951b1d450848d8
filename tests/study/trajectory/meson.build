foreach name : ['section', 'spectrum']
  test('trajectory-' + name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: [support_dep, study_dep]),
    kwargs: test_defaults,
  )
endforeach
