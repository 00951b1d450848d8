figure_sources += files('figure-accuracy.c', 'figure-lines.c')
