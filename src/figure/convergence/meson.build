figure_sources += files('figure-convergence.c', 'figure-lines.c')
