subdir('convergence')
subdir('sweep')
subdir('lesson')
