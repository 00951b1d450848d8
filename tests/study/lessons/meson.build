foreach name : ['lesson-format', 'lesson-claims']
  test(name, executable('test-' + name, 'test-' + name + '.c', dependencies: study_dep),
    kwargs: test_defaults,
  )
endforeach
