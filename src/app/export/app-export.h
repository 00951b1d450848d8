/* Export for whichever page is on show: the button, the menu items and their shortcuts.
 *
 * Actions: win.export, win.export-data (the dialog, on CSV), win.copy-image
 */
#pragma once

#include "app/app-window.h"
#include "app/export/app-export-dialog.h"

void app_export_attach(AppWindow *window);
/* The window's one dialog, which is made on first use and keeps its settings between uses. */
AppExportDialog *app_export_get_dialog(AppWindow *window);
