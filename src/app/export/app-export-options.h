/* The controls for a picture's size, type, resolution, ground and caption.
 *
 * Signals:
 *   changed ()
 */
#pragma once

#include <gtk/gtk.h>

#include "figure/figure-export.h"

#define APP_TYPE_EXPORT_OPTIONS (app_export_options_get_type())
G_DECLARE_FINAL_TYPE(AppExportOptions, app_export_options, APP, EXPORT_OPTIONS, GtkBox)

FigureExport app_export_options_get(AppExportOptions *self);
/* The format decides which controls apply. */
void app_export_options_set(AppExportOptions *self, const FigureExport *options);
/* Takes the choices from @settings, and keeps them there from now on. */
void app_export_options_remember(AppExportOptions *self, GSettings *settings);
/* Commits the edits in progress. FALSE when a field is refused. */
gboolean app_export_options_commit(AppExportOptions *self);
/* The size in words, such as "2835 × 1654 pixels · 240 × 140 mm". */
char *app_export_options_describe(AppExportOptions *self);
