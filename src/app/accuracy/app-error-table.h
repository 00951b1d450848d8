/* An error table with its observed orders and its remarks. Each cell is a button, whose widget name
 * is "cell:ROW:COLUMN".
 *
 * Signals:
 *   chosen (guint row, guint column)
 */
#pragma once

#include <adwaita.h>

#include "study/accuracy/study-table.h"

#define APP_TYPE_ERROR_TABLE (app_error_table_get_type())
G_DECLARE_FINAL_TYPE(AppErrorTable, app_error_table, APP, ERROR_TABLE, AdwBin)

/* Keeps a reference. */
void app_error_table_set_table(AppErrorTable *self, const StudyTable *table);
/* Outlines the cell with this Ω and N, if there is one. */
void app_error_table_set_current(AppErrorTable *self, double omega, guint steps);
