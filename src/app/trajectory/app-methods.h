/* The sidebar's choice of methods: which SAM, and which solver makes the oscillatory curve. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_METHODS (app_methods_get_type())
G_DECLARE_FINAL_TYPE(AppMethods, app_methods, APP, METHODS, GtkBox)

GtkWidget *app_methods_new(AppSession *session);
