study_sources += files(
  'study-lesson-text.c',
  'study-lesson.c',
)
study_sources += lessons_resource
