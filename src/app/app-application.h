/* The application: `samscope [MODEL]` opens one window. Actions: app.quit, app.color-scheme(s) */
#pragma once

#include <adwaita.h>

#define APP_TYPE_APPLICATION (app_application_get_type())
G_DECLARE_FINAL_TYPE(AppApplication, app_application, APP, APPLICATION, AdwApplication)

AppApplication *app_application_new(void);
/* The preferences. NULL until the application is activated, and where there is no schema. */
GSettings *app_application_get_settings(AppApplication *self);
