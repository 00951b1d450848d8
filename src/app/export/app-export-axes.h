/* The titles and limits that the user types for the axes of an export. They are options of the
 * session. */
#pragma once

#include "app/core/app-session.h"
#include "plot/plot.h"

#include <gtk/gtk.h>

#define APP_TYPE_EXPORT_AXES (app_export_axes_get_type())
G_DECLARE_FINAL_TYPE(AppExportAxes, app_export_axes, APP, EXPORT_AXES, GtkBox)

/* Offers the axes of @plot, and says whether any has typed limits. @session is borrowed. */
gboolean app_export_axes_show(AppExportAxes *self, AppSession *session, const Plot *plot);
/* Commits the edits in progress. FALSE when a field is refused. */
gboolean app_export_axes_commit(AppExportAxes *self);
