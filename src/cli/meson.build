cli_sources = files(
  'cli-check.c',
  'cli-common.c',
  'cli-convergence.c',
  'cli-import.c',
  'cli-models.c',
  'cli-output.c',
  'cli-plot.c',
  'cli-progress.c',
  'cli-run.c',
  'main.c',
)

samscope_cli = executable('samscope-cli', cli_sources, dependencies: figure_dep, install: true)
