model_test_support = static_library('test-support', 'test-support.c', dependencies: model_dep)

foreach name : ['language', 'forms', 'input', 'markup', 'choice', 'repair', 'setup', 'xpp', 'xpp-networks']
  test('model-' + name,
    executable('test-' + name, 'test-@0@.c'.format(name),
      dependencies: model_dep,
      link_with: model_test_support,
    ),
    kwargs: test_defaults,
  )
endforeach

benchmark('model-reading',
  executable('bench-reading', 'bench-reading.c',
    dependencies: model_dep,
    link_with: model_test_support,
  ),
  kwargs: benchmark_defaults,
)

# docs/architecture.md says how to run these under libFuzzer. Without it, each is a short seeded test.
foreach name : ['model', 'xpp']
  sources = files('../fuzz/fuzz-check.c', '../fuzz/fuzz-@0@.c'.format(name))
  if get_option('fuzz')
    executable('fuzz-' + name, sources, dependencies: model_dep, link_args: '-fsanitize=fuzzer')
  else
    test('fuzz-' + name,
      executable('fuzz-' + name, sources, '../fuzz/fuzz-replay.c', dependencies: model_dep),
      kwargs: test_defaults,
    )
  endif
endforeach
