/* A set of sliders kept in step with a session, whatever its model. Any number of sets may share
 * one session. Each slider has its parameter's name as its widget name, and H has "step:H".
 *
 * Signals:
 *   slider-added (AppSlider *)   for a feature that adds something to every slider
 */
#pragma once

#include "app/widgets/app-slider.h"

#define APP_SLIDER_NAME_STEP "step:H"

typedef enum {
  APP_SLIDERS_MAIN,   /* Ω, B, τ and H, as far as the model has them, or else its first few */
  APP_SLIDERS_OTHERS, /* the rest, made only once the set is on show */
} AppSlidersKind;

#define APP_TYPE_SLIDERS (app_sliders_get_type())
G_DECLARE_FINAL_TYPE(AppSliders, app_sliders, APP, SLIDERS, GtkBox)

void app_sliders_set_session(AppSliders *self, AppSession *session, AppSlidersKind kind);
/* Puts H away, for a page on which it does nothing. */
void app_sliders_set_step_hidden(AppSliders *self, gboolean hidden);
/* Drops unfinished and refused edits from the fields. */
void app_sliders_revert(AppSliders *self);
