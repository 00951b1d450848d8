eval_sources = files(
  'dde-calculus.c',
  'dde-graph.c',
  'dde-kernel-narrow.c',
  'dde-linear.c',
  'dde-machine.c',
  'dde-pairs.c',
  'dde-phase.c',
  'dde-program.c',
  'dde-tape.c',
)

# The instruction sets among which dde_isa() chooses at run time.
isa_flags = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  isa_flags += {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx2', '-mfma']}
endif

eval_kernels = []
foreach isa, flags : isa_flags
  eval_kernels += static_library('kernel-' + isa, 'dde-kernel-wide.c',
    c_args: flags + ['-DKERNEL=dde_kernel_' + isa],
    include_directories: src_include,
    dependencies: [gio_dep, sleef_dep],
  )
endforeach
