models_resource = gnome.compile_resources('dde-models-resource', 'models.gresource.xml',
  c_name: 'dde_models',
)
