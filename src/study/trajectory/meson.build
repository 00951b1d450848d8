study_sources += files(
  'study-gap.c',
  'study-pins.c',
  'study-run.c',
  'study-verdict.c',
)
