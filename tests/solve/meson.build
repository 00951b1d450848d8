foreach name : [
  'analysis', 'auto', 'brief', 'direct', 'evaluator', 'orders', 'random', 'reference', 'steppers',
  'twoscale',
]
  test('solve-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep),
    kwargs: test_defaults,
  )
endforeach

benchmark('solve',
  executable('bench-solve', 'bench-solve.c', 'peers/by-hand.c', dependencies: support_dep),
  kwargs: benchmark_defaults,
)

# R builds this one. It is listed so that the checks know how to compile it.
static_library('peer-toggle', 'peers/toggle.c', build_by_default: false)
