lessons_resource = gnome.compile_resources('study-lessons-resource', 'lessons.gresource.xml',
  c_name: 'study_lessons',
)
