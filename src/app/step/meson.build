app_sources += files('app-step-page.c')
