cli_tests = [
  'convergence',
  'run',
  'stability',
  'sweep',
  'trust',
]

foreach name : cli_tests
  test('cli-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep),
    depends: samscope_cli,
    kwargs: test_defaults,
  )
endforeach
