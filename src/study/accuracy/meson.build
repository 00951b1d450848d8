tables_dir = meson.project_source_root() / 'data' / 'tables'

study_sources += gnome.compile_resources('study-tables-resource',
  files(tables_dir / 'tables.gresource.xml'),
  source_dir: tables_dir,
  c_name: 'study_tables',
)
study_sources += files(
  'study-column.c',
  'study-orders.c',
  'study-paper.c',
  'study-plan.c',
  'study-remarks.c',
  'study-table-text.c',
  'study-table.c',
)
