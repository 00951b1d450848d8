/* What stays at hand under the plot while presenting: the lesson's text or else the equations, the
 * main sliders, and the menus of pages and lessons. It starts hidden. */
#pragma once

#include "app/window/app-window.h"

#define APP_TYPE_DECK (app_deck_get_type())
G_DECLARE_FINAL_TYPE(AppDeck, app_deck, APP, DECK, GtkBox)

GtkWidget *app_deck_new(AppWindow *window);
