eval_sources = files('dde-graph.c')
eval_kernels = []
