/* Export for whichever page is on show: the button, the menu items and their shortcuts.
 *
 * Actions: win.export, win.export-data (the dialog, on CSV), win.copy-image
 */
#pragma once

#include "app/export/app-export-dialog.h"
#include "app/window/app-window.h"

/* Borrows @settings, in which the choices are remembered. It may be NULL. */
void app_export_attach(AppWindow *window, GSettings *settings);
/* The window's one dialog, which is made on first use and keeps its settings between uses. */
AppExportDialog *app_export_get_dialog(AppWindow *window);
