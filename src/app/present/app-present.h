/* Presenting: the page fills the screen in large type and heavy lines, over the deck. Also attaches
 * the sliders' play buttons and the ghosts. It needs the lessons and the pages to be there.
 *
 * Actions: win.present (a toggle, which Escape turns off)
 */
#pragma once

#include "app/window/app-window.h"

void app_present_attach(AppWindow *window);
