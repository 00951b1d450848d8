/* Small things that several widgets do. */
#pragma once

#include <gtk/gtk.h>

static inline void
app_widget_set_class(gpointer widget, const char *name, gboolean wanted)
{
  (wanted ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
}

/* For a text that comes with every move of a slider: setting a label lays the window out again. */
static inline void
app_label_update(GtkLabel *label, const char *text)
{
  if (g_strcmp0(gtk_label_get_text(label), text) != 0)
    gtk_label_set_text(label, text);
}

/* For an entry: to the eye and to a screen reader. */
static inline void
app_widget_set_invalid(gpointer widget, gboolean invalid)
{
  app_widget_set_class(widget, "error", invalid);
  gtk_accessible_update_state(widget, GTK_ACCESSIBLE_STATE_INVALID,
                              invalid ? GTK_ACCESSIBLE_INVALID_TRUE : GTK_ACCESSIBLE_INVALID_FALSE,
                              -1);
}

/* For a box, a grid, or a widget that holds its children itself. */
static inline void
app_widget_empty(gpointer widget)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child(widget)) != NULL;)
    gtk_widget_unparent(child);
}

/* The monitor that it is on; all zero while that is not known. */
static inline GdkRectangle
app_widget_get_screen(GtkWidget *widget)
{
  GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(widget));
  GdkMonitor *monitor =
      surface ? gdk_display_get_monitor_at_surface(gtk_widget_get_display(widget), surface) : NULL;
  GdkRectangle screen = {0};

  if (monitor != NULL)
    gdk_monitor_get_geometry(monitor, &screen);
  return screen;
}
