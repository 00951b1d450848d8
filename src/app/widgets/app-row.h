/* A row of controls that goes on in a further line, at its end, where it would else widen the
 * window. */
#pragma once

#include <gtk/gtk.h>

#define APP_TYPE_ROW (app_row_get_type())
G_DECLARE_FINAL_TYPE(AppRow, app_row, APP, ROW, GtkWidget)
