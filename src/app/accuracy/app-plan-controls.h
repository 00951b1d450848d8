/* The sidebar's part of the Accuracy page: the lists of Ω and N, ν/N, and the variable. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_PLAN_CONTROLS (app_plan_controls_get_type())
G_DECLARE_FINAL_TYPE(AppPlanControls, app_plan_controls, APP, PLAN_CONTROLS, GtkBox)

GtkWidget *app_plan_controls_new(AppSession *session);
