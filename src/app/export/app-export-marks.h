/* The switches of an export's finish. They are options of the session, but the wish for English is
 * the user's, and holds for other explorations too. */
#pragma once

#include "app/core/app-session.h"
#include "plot/plot.h"

#include <gtk/gtk.h>

#define APP_TYPE_EXPORT_MARKS (app_export_marks_get_type())
G_DECLARE_FINAL_TYPE(AppExportMarks, app_export_marks, APP, EXPORT_MARKS, GtkBox)

/* Offers the switches that do something in @plot. @session is borrowed, as is @settings. */
void app_export_marks_show(AppExportMarks *self, AppSession *session, const Plot *plot);
void app_export_marks_remember(AppExportMarks *self, GSettings *settings);
/* The finish for an export of @setup. The caller clears it. */
PlotFinish app_export_marks_get_finish(AppExportMarks *self, const DdeSetup *setup);
