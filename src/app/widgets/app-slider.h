/* A symbol, a slider and a field for one number.
 *
 * Holding the slider marks the session as dragging. A value outside the range widens it.
 *
 * Signals:
 *   moved (double value)   the user chose a value, on the slider or in the field
 */
#pragma once

#include "app/widgets/app-field.h"

#define APP_TYPE_SLIDER (app_slider_get_type())
G_DECLARE_FINAL_TYPE(AppSlider, app_slider, APP, SLIDER, GtkWidget)

/* @symbol is shown, and @name is spoken and is the tooltip; both are plain text. */
AppSlider *app_slider_new(AppSession *session, const char *symbol, const char *name);

void app_slider_set_range(AppSlider *self, double min, double max, gboolean log);
/* Makes the slider stop only at @whole/N, for N from 1 to @max_parts. */
void app_slider_set_divisions(AppSlider *self, double whole, guint max_parts);
double app_slider_get_value(AppSlider *self);
/* Does not emit "moved". */
void app_slider_set_value(AppSlider *self, double value);
/* The place of the knob, from 0 to 1. */
double app_slider_get_position(AppSlider *self);
/* Moves the knob as the user would. */
void app_slider_move_to(AppSlider *self, double position);

/* A few words under the field, such as "N = 4", which are spoken with the value; or NULL. */
void app_slider_set_detail(AppSlider *self, const char *detail);
/* Leaves the wheel to the list that the slider is in. */
void app_slider_ignore_wheel(AppSlider *self);
/* Lines the symbol up with the others in @group. */
void app_slider_align(AppSlider *self, GtkSizeGroup *group);
/* Adds a small control at the end of the row. */
void app_slider_add_suffix(AppSlider *self, GtkWidget *suffix);
AppField *app_slider_get_field(AppSlider *self);
GtkScale *app_slider_get_scale(AppSlider *self);
