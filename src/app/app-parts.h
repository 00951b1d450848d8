/* What a window is made of: the one place that names its pages and its other features. */
#pragma once

#include "app/app-window.h"

/* Called once for each new window, before it is shown. */
void app_parts_add(AppWindow *window);
