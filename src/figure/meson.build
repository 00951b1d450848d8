figure_dep = declare_dependency(dependencies: [plot_dep, study_dep])
