lanes_kernels = []
foreach isa, flags : isa_flags
  lanes_kernels += static_library('lanes-' + isa, 'solve-lanes-kernel.c',
    c_args: flags + ['-DKERNEL=solve_lanes_' + isa],
    include_directories: src_include,
    dependencies: gio_dep,
  )
endforeach

lanes_lib = static_library('lanes',
  'solve-family-single.c',
  'solve-family-steps.c',
  'solve-family.c',
  'solve-lanes-past.c',
  'solve-lanes-watch.c',
  'solve-lanes.c',
  'solve-samples.c',
  'solve-trail.c',
  link_with: lanes_kernels,
  dependencies: solve_dep,
)
lanes_dep = declare_dependency(link_with: lanes_lib, dependencies: solve_dep)
