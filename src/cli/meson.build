cli_sources = files(
  'cli-check.c',
  'cli-common.c',
  'cli-convergence.c',
  'cli-import.c',
  'cli-merge.c',
  'cli-models.c',
  'cli-picture.c',
    'cli-plot.c',
  'cli-progress.c',
  'cli-run.c',
  'cli-stability.c',
  'cli-sweep-target.c',
  'cli-sweep.c',
  'cli-target.c',
  'main.c',
)

samscope_cli = executable('samscope-cli', cli_sources, dependencies: figure_dep, install: true)
