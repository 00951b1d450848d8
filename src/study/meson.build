study_sources = files('study-gap.c', 'study-pins.c', 'study-run.c')
study_deps = [solve_dep]

subdir('convergence')
subdir('lesson')
subdir('sweep')

study_lib = static_library('study', study_sources, dependencies: study_deps)
study_dep = declare_dependency(link_with: study_lib, dependencies: study_deps)
