support_dep = declare_dependency(
  link_with: static_library('support', 'cli-test.c', 'support.c', dependencies: solve_dep),
  include_directories: '.',
  dependencies: solve_dep,
)
