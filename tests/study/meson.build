subdir('convergence')
subdir('sweep')
