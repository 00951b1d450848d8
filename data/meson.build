subdir('models')
subdir('icons')
subdir('desktop')

install_man('man/samscope.1', 'man/samscope-cli.1')
