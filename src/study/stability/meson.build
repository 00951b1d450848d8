study_sources += files(
  'study-potential.c',
  'study-stability-csv.c',
  'study-stability-text.c',
  'study-stability.c',
)
