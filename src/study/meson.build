study_sources = files(
  'accuracy/study-column.c',
  'accuracy/study-orders.c',
  'accuracy/study-paper.c',
  'accuracy/study-plan.c',
  'accuracy/study-remarks.c',
  'accuracy/study-table-text.c',
  'accuracy/study-table.c',
  'lessons/study-lesson-text.c',
  'lessons/study-lesson.c',
  'lessons/study-stage.c',
)
subdir('dynamics')
subdir('stability')
subdir('sweep')
subdir('trajectory')

study_lib = static_library('study', study_sources, tables_resource, lessons_resource,
  dependencies: [steady_dep, kissfft_dep],
)
study_dep = declare_dependency(link_with: study_lib, dependencies: steady_dep)
