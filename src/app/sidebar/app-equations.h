/* A model's equations, set as mathematics. A long list shows its first few until asked.
 * With a horizontal orientation they stand side by side, and it shows no more. */
#pragma once

#include <gtk/gtk.h>

#include "model/dde-model.h"

#define APP_TYPE_EQUATIONS (app_equations_get_type())
G_DECLARE_FINAL_TYPE(AppEquations, app_equations, APP, EQUATIONS, GtkBox)

void app_equations_set_model(AppEquations *self, const DdeModel *model);
