twoscale_kernels = []
foreach isa, flags : isa_flags
  twoscale_kernels += static_library('twoscale-' + isa, 'solve-twoscale-kernel.c',
    c_args: flags + ['-DKERNEL=solve_twoscale_' + isa],
    include_directories: src_include,
    dependencies: gio_dep,
  )
endforeach

twoscale_sources = files(
  'solve-collocation-error.c',
  'solve-collocation-newton.c',
  'solve-collocation.c',
  'solve-jacobian.c',
  'solve-legendre.c',
  'solve-memory.c',
  'solve-mesh.c',
  'solve-phases.c',
  'solve-projection.c',
  'solve-twoscale.c',
  'solve-windows-measure.c',
  'solve-windows.c',
)
