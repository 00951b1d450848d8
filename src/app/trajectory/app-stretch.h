/* Chooses the times of the phase view, the section and the spectrum: the transient, the zoom of the
 * time view, the period of a section, and a longer run. */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"

#define APP_TYPE_STRETCH (app_stretch_get_type())
G_DECLARE_FINAL_TYPE(AppStretch, app_stretch, APP, STRETCH, GtkBox)

void app_stretch_set_session(AppStretch *self, AppSession *session);
