base_deps = [gio_dep, dependency('zlib', include_type: 'system')]
base_lib = static_library('base', 'base-file.c', 'base-markup.c', 'base-number.c', 'base-pairs.c', 'base-text.c',
  include_directories: src_include,
  dependencies: [base_deps, m_dep],
)
base_dep = declare_dependency(
  link_with: base_lib,
  include_directories: src_include,
  dependencies: [base_deps, m_dep],
)
