app_sources += files('app-help.c')
