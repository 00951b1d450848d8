/* The values of a family, as a box for a list: "τ = 0.5, 1, 2". It shows only where
 * there is a family. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_SWEEP_FAMILY (app_sweep_family_get_type())
G_DECLARE_FINAL_TYPE(AppSweepFamily, app_sweep_family, APP, SWEEP_FAMILY, GtkBox)

/* Shows the family of @setup. The user's changes go to @session, which is borrowed. */
void app_sweep_family_show(AppSweepFamily *self, AppSession *session, const DdeSetup *setup);
