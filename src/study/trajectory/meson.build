study_sources += files(
  'study-gap.c',
  'study-pins.c',
  'study-readings.c',
  'study-run.c',
  'study-sampler.c',
  'study-section.c',
  'study-spectrum.c',
  'study-stretch.c',
  'study-transform.c',
  'study-verdict.c',
)
