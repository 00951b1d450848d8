/* Brings sliders into sight in the sidebar, which may have little room beside the editor. */
#pragma once

#include "app/sidebar/app-sidebar.h"

/* The slider of the parameter @name, or with NULL the main sliders. It scrolls a few frames later,
 * once they have been laid out. */
void app_reveal_slider(AppSidebar *sidebar, const char *name);
