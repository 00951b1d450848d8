foreach name : [
  'analysis', 'auto', 'brief', 'direct', 'equations', 'evaluator', 'mixtures', 'orders', 'random',
  'reference', 'steppers', 'twoscale',
]
  test('solve-' + name, executable('test-' + name, 'test-' + name + '.c', dependencies: support_dep),
    kwargs: test_defaults,
  )
endforeach

by_hand = []
foreach isa, flags : isa_flags
  by_hand += static_library('by-hand-' + isa, 'peers/by-hand.c',
    c_args: flags + ['-DKERNEL=by_hand_' + isa],
    dependencies: support_dep,
  )
endforeach
by_hand_dep = declare_dependency(link_with: by_hand, include_directories: '.')

benchmark('solve',
  executable('bench-solve', 'bench-solve.c', dependencies: [by_hand_dep, support_dep]),
  kwargs: benchmark_defaults,
)

benchmark('equations', executable('bench-equations', 'bench-equations.c', dependencies: support_dep),
  kwargs: benchmark_defaults,
)

# R builds these. They are listed so that the checks know how to compile them.
static_library('peers', 'peers/stiff.c', 'peers/toggle.c', build_by_default: false)
