study_sources += files(
  'study-basins.c',
  'study-compare.c',
  'study-crew.c',
  'study-measure.c',
  'study-points.c',
  'study-reading.c',
  'study-scheme.c',
  'study-shard.c',
  'study-sweep-defaults.c',
  'study-sweep-notes.c',
  'study-sweep-run.c',
  'study-sweep.c',
)
study_deps += lanes_dep
