/* Shows an export before it is written: a picture on its ground, the head of a text, or why there
 * is neither.
 *
 * Signals:
 *   painted (const Plot *)   the picture that was asked for last is ready
 */
#pragma once

#include <adwaita.h>

#include "figure/figure-export.h"

#define APP_TYPE_EXPORT_PREVIEW (app_export_preview_get_type())
G_DECLARE_FINAL_TYPE(AppExportPreview, app_export_preview, APP, EXPORT_PREVIEW, AdwBin)

/* Sets its size, for the screen that @beside is on. */
void app_export_preview_fit_screen(AppExportPreview *self, GtkWidget *beside);
void app_export_preview_show_figure(AppExportPreview *self, const Figure *figure,
                                    const PlotView *view, const FigureExport *options);
void app_export_preview_show_text(AppExportPreview *self, GBytes *text);
void app_export_preview_show_message(AppExportPreview *self, const char *message);
gboolean app_export_preview_is_busy(AppExportPreview *self);
