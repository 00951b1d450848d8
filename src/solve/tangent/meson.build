tangent_sources = files(
  'solve-draft.c',
  'solve-holds.c',
  'solve-saltation.c',
  'solve-tangent.c',
  'solve-variation.c',
)
