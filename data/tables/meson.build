tables_resource = gnome.compile_resources('study-tables-resource', 'tables.gresource.xml',
  c_name: 'study_tables',
)
