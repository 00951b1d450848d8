cli_sources = files(
  'cli-check.c',
  'cli-common.c',
  'cli-models.c',
  'cli-output.c',
  'cli-progress.c',
  'cli-run.c',
  'main.c',
)

samscope_cli = executable('samscope-cli', cli_sources, dependencies: [study_dep], install: true)
