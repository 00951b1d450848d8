subdir('accuracy')
subdir('sweep')
subdir('lessons')
