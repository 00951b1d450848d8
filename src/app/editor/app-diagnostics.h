/* Explains a draft's fault and offers one fix for the whole text. Hidden while there is none.
 *
 * Signals:
 *   go-to (guint line, guint column)   the user wants the cursor there
 */
#pragma once

#include <gtk/gtk.h>

#include "app/editor/app-draft.h"

#define APP_TYPE_DIAGNOSTICS (app_diagnostics_get_type())
G_DECLARE_FINAL_TYPE(AppDiagnostics, app_diagnostics, APP, DIAGNOSTICS, GtkBox)

void app_diagnostics_set_draft(AppDiagnostics *self, AppDraft *draft);
/* Applies the fix on offer, if there is one. */
void app_diagnostics_fix(AppDiagnostics *self);
