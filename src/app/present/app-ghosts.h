/* Draws the setup's pins (study-pins.h) as ghosts on the trajectory page, solving those that did
 * not come from the run on show. The sweep page draws its own.
 *
 * Actions: win.pin, win.unpin (removes them all)
 */
#pragma once

#include "app/window/app-window.h"

void app_ghosts_attach(AppWindow *window);
/* Whether a ghost is still to come. */
gboolean app_ghosts_is_busy(AppWindow *window);
