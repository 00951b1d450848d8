/* Explains a draft's fault and offers its quick fixes. Hidden while there is none.
 *
 * Signals:
 *   go-to (guint line, guint column)   the user wants the cursor there
 */
#pragma once

#include <gtk/gtk.h>

#include "app/editor/app-draft.h"

#define APP_TYPE_PROBLEMS (app_problems_get_type())
G_DECLARE_FINAL_TYPE(AppProblems, app_problems, APP, PROBLEMS, GtkBox)

void app_problems_set_draft(AppProblems *self, AppDraft *draft);
/* Applies the first fix on offer, if there is one. */
void app_problems_fix(AppProblems *self);
