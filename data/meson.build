subdir('models')
subdir('lessons')
subdir('tables')
subdir('icons')
subdir('desktop')
subdir('editor')
subdir('schema')

install_man('man/samscope.1', 'man/samscope-cli.1')
