/* Lets any slider play by itself, back and forth through its range. One plays at a time, until it
 * is paused, moved by hand or hidden.
 *
 * Actions: win.play (the slider with the focus, or else the first on show)
 */
#pragma once

#include "app/sidebar/app-sliders.h"
#include "app/window/app-window.h"

/* Gives the sidebar's sliders their buttons. */
void app_player_attach(AppWindow *window);
/* The same for every slider that @sliders has, now or later. */
void app_player_add_sliders(AppWindow *window, AppSliders *sliders);
