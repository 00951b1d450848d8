/* Previews a page's figure, data or texts, and saves or copies them off the main thread.
 *
 * It needs a transient parent, hides when closed, and follows the page while that still computes.
 *
 * Actions: export-format.choose(s extension), export.save, export.copy
 *
 * Signals:
 *   done (const char *message)   something was saved or copied
 */
#pragma once

#include "app/export/app-export-options.h"
#include "app/window/app-page.h"

#define APP_TYPE_EXPORT_DIALOG (app_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(AppExportDialog, app_export_dialog, APP, EXPORT_DIALOG, AdwWindow)

/* Opens on the format with @extension, or with NULL on the last picture format. */
void app_export_dialog_present(AppExportDialog *self, AppPage *page, const char *extension);
/* Copies the figure with the current settings, without showing the dialog. */
void app_export_dialog_copy_image(AppExportDialog *self, AppPage *page);
/* What Save does once it has a path. The extension of another format on offer chooses that one;
 * a new file without any gets the current format's. */
void app_export_dialog_save(AppExportDialog *self, const char *path);

/* Takes the choices from @settings, which it borrows, and keeps them there from now on. */
void app_export_dialog_remember(AppExportDialog *self, GSettings *settings);
AppExportOptions *app_export_dialog_get_options(AppExportDialog *self);
gboolean app_export_dialog_is_busy(AppExportDialog *self);
