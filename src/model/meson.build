subdir('eval')

model_sources = files(
  'dde-build.c',
  'dde-builtins.c',
  'dde-embed.c',
  'dde-frequencies.c',
  'dde-markup.c',
  'dde-model.c',
  'dde-number.c',
  'dde-open.c',
  'dde-save.c',
  'dde-setup.c',
  'dde-sliders.c',
  'dde-xpp.c',
  'text/dde-decode.c',
  'text/dde-diagnostic.c',
  'text/dde-formula.c',
  'text/dde-hints.c',
  'text/dde-lexer.c',
  'text/dde-lower.c',
  'text/dde-names.c',
  'text/dde-print.c',
  'text/dde-report.c',
  'text/dde-syntax.c',
  'xpp/xpp-file.c',
  'xpp/xpp-formula.c',
  'xpp/xpp-names.c',
  'xpp/xpp-write.c',
)

model_lib = static_library('model',
  model_sources,
  models_resource,
  eval_sources,
  dependencies: [base_dep, sleef_dep],
  link_with: eval_kernels,
)
model_dep = declare_dependency(link_with: model_lib, dependencies: base_dep)
