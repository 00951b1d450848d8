study_sources = files('study-gap.c', 'study-run.c')

study_lib = static_library('study', study_sources, dependencies: solve_dep)
study_dep = declare_dependency(link_with: study_lib, dependencies: solve_dep)
