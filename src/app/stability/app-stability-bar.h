/* The bar above the Stability page: its view, and what the branches are drawn against. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_STABILITY_BAR (app_stability_bar_get_type())
G_DECLARE_FINAL_TYPE(AppStabilityBar, app_stability_bar, APP, STABILITY_BAR, GtkBox)

/* Shows the options of @session, which is borrowed, and sends the user's changes to it. */
void app_stability_bar_show(AppStabilityBar *self, AppSession *session);
