# Each folder defines NAME_dep, and may use only those above it.
subdir('base')
subdir('model')
subdir('solve')
subdir('study')
subdir('plot')
subdir('figure')
subdir('cli')
subdir('app')
