/* The window of keyboard shortcuts, and About.
 *
 * Actions: win.shortcuts, win.about
 */
#pragma once

#include "app/window/app-window.h"

void app_help_attach(AppWindow *window);
