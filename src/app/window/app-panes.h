/* Lays out the sidebar, a side pane and the pages. The side pane has a column of its own where the
 * three fit, and else shares the sidebar's, above it. In a narrow window the pages lie between the
 * two. Its children are added in that order, in a template; the pages get whatever room is spare.
 */
#pragma once

#include <gtk/gtk.h>

#define APP_TYPE_PANES (app_panes_get_type())
G_DECLARE_FINAL_TYPE(AppPanes, app_panes, APP, PANES, GtkWidget)
