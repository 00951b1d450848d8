/* The sidebar's part of the Sweep page: the ranges, the length of the runs and the divisor of Q. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_SWEEP_RANGES (app_sweep_ranges_get_type())
G_DECLARE_FINAL_TYPE(AppSweepRanges, app_sweep_ranges, APP, SWEEP_RANGES, GtkBox)

/* The user's changes go to @session, which is borrowed. */
AppSweepRanges *app_sweep_ranges_new(AppSession *session);
void app_sweep_ranges_show(AppSweepRanges *self, const DdeSetup *setup);
