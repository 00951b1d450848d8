/* The application: `samscope [MODEL]` opens one window. Actions: app.quit, app.color-scheme(s) */
#pragma once

#include "app/window/app-window.h"

#define APP_TYPE_APPLICATION (app_application_get_type())
G_DECLARE_FINAL_TYPE(AppApplication, app_application, APP, APPLICATION, AdwApplication)

AppApplication *app_application_new(void);
/* A window with all its pages and other parts, which are named here and nowhere else. */
AppWindow *app_application_new_window(AppApplication *self, const DdeSetup *setup);
