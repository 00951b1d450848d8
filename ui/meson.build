ui_resources = gnome.compile_resources('window-resources', 'window.gresource.xml',
  c_name: 'app_window',
)

# Each folder holds NAME.gresource.xml, with the prefix /app/samscope/SamScope/NAME. Its style.css,
# if it has one, is loaded at start-up.
foreach name : [
  'accuracy',
  'editor',
  'export',
  'help',
  'lessons',
  'present',
  'stability',
  'step',
  'sweep',
  'trajectory',
]
  ui_resources += gnome.compile_resources(name + '-resources', name / name + '.gresource.xml',
    source_dir: name,
    c_name: 'app_' + name.underscorify(),
  )
endforeach
