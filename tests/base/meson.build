foreach name : ['file', 'text']
  test('base-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: base_dep),
    kwargs: test_defaults,
  )
endforeach
