subdir('eval')

model_lib = static_library('model',
  eval_sources,
  include_directories: src_include,
  dependencies: [gio_dep, m_dep, sleef_dep],
  link_with: eval_kernels,
)
model_dep = declare_dependency(
  link_with: model_lib,
  include_directories: src_include,
  dependencies: [gio_dep, m_dep],
)
