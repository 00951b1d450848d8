/* Chooses the variables that have a panel in the trajectory plot.
 *
 * Signals:
 *   chosen (const FigureTrajectory *)
 */
#pragma once

#include <gtk/gtk.h>

#include "figure/trajectory/figure-trajectory.h"

#define APP_TYPE_AXES (app_axes_get_type())
G_DECLARE_FINAL_TYPE(AppAxes, app_axes, APP, AXES, GtkBox)

void app_axes_set(AppAxes *self, const DdeModel *model, const FigureTrajectory *trajectory);
