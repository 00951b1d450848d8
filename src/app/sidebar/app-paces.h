/* The choice of the fast and the slow frequency. It hides where there is nothing to choose. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_PACES (app_paces_get_type())
G_DECLARE_FINAL_TYPE(AppPaces, app_paces, APP, PACES, GtkBox)

void app_paces_set_session(AppPaces *self, AppSession *session);
