study_sources = files('trajectory/study-gap.c', 'trajectory/study-pins.c', 'trajectory/study-run.c')
study_deps = [solve_dep]

subdir('accuracy')
subdir('lessons')
subdir('sweep')

study_lib = static_library('study', study_sources, dependencies: study_deps)
study_dep = declare_dependency(link_with: study_lib, dependencies: study_deps)
