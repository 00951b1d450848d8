/* Chooses the two axes of the phase view and the section.
 *
 * Signals:
 *   chosen (const FigureTrajectory *)
 */
#pragma once

#include <gtk/gtk.h>

#include "figure/trajectory/figure-trajectory.h"

#define APP_TYPE_PLANE (app_plane_get_type())
G_DECLARE_FINAL_TYPE(AppPlane, app_plane, APP, PLANE, GtkBox)

void app_plane_set(AppPlane *self, const DdeModel *model, const FigureTrajectory *trajectory);
