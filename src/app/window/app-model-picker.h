/* The model's title in the header bar. It opens the list of built-in models, each of which
 * activates win.open-model. */
#pragma once

#include <adwaita.h>

#include "model/dde-model.h"

#define APP_TYPE_MODEL_PICKER (app_model_picker_get_type())
G_DECLARE_FINAL_TYPE(AppModelPicker, app_model_picker, APP, MODEL_PICKER, AdwBin)

void app_model_picker_set_model(AppModelPicker *self, const DdeModel *model);
void app_model_picker_set_unsaved(AppModelPicker *self, gboolean unsaved);
