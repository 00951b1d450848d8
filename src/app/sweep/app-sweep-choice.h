/* What to measure and what to vary, read as a sentence: "Response Q of x against B and τ", or
 * "… against B for each τ". */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_SWEEP_CHOICE (app_sweep_choice_get_type())
G_DECLARE_FINAL_TYPE(AppSweepChoice, app_sweep_choice, APP, SWEEP_CHOICE, GtkBox)

/* Shows the sweep of @setup. The user's changes go to @session, which is borrowed. */
void app_sweep_choice_show(AppSweepChoice *self, AppSession *session, const DdeSetup *setup);
