figure_sources += files('figure-convergence.c')
