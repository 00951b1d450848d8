/* The way back from a point that a page has opened as a run, which overwrites some values.
 *
 * Actions: win.back
 */
#pragma once

#include "app/window/app-window.h"

/* Once the pages are added. */
void app_way_back_attach(AppWindow *window);
