/* The model's equations and everything that sets its values, with room for a page's own controls.
 */
#pragma once

#include <adwaita.h>

#include "app/sidebar/app-sliders.h"

typedef enum {
  APP_SHARED_STEPS = 1 << 0, /* H and ν */
  APP_SHARED_UNTIL = 1 << 1,
} AppSharedControls;

#define APP_TYPE_SIDEBAR (app_sidebar_get_type())
G_DECLARE_FINAL_TYPE(AppSidebar, app_sidebar, APP, SIDEBAR, AdwBin)

void app_sidebar_set_session(AppSidebar *self, AppSession *session);
/* @controls may be NULL. The caller keeps its own reference. */
void app_sidebar_set_page_controls(AppSidebar *self, GtkWidget *controls);
/* Puts away the controls in @ignored, and shows the others. */
void app_sidebar_set_ignored(AppSidebar *self, AppSharedControls ignored);
/* The height that shows the equations and the main sliders, at @width. */
int app_sidebar_measure_head(AppSidebar *self, int width);

AppSliders *app_sidebar_get_sliders(AppSidebar *self, AppSlidersKind kind);
/* Drops unfinished and refused edits from the fields. */
void app_sidebar_revert(AppSidebar *self);
