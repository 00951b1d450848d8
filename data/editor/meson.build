editor_resources = gnome.compile_resources('language-resources', 'language.gresource.xml',
  c_name: 'app_language',
)
