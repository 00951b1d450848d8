/* Two children: the first at its natural size, and the second with the rest. They stand side by
 * side where that leaves the second enough width, and otherwise one above the other, with the
 * style class .stacked. */
#pragma once

#include <gtk/gtk.h>

#define APP_TYPE_SPLIT (app_split_get_type())
G_DECLARE_FINAL_TYPE(AppSplit, app_split, APP, SPLIT, GtkWidget)
