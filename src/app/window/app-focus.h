/* Keeps the keyboard working. GTK sends no key to a window whose focus is on a widget that is out
 * of sight, and leaves it on such a one after an item of a submenu is chosen. */
#pragma once

#include <gtk/gtk.h>

/* Whenever the focus of @window is lost from sight, it goes back to where it last was outside any
 * menu, or else to what @fallback gives. */
void app_focus_guard(GtkWindow *window, GtkWidget *(*fallback)(GtkWindow *window));
