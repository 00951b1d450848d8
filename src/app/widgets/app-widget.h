/* Small things that several widgets do. */
#pragma once

#include <gtk/gtk.h>

static inline void
app_widget_set_class(gpointer widget, const char *name, gboolean wanted)
{
  (wanted ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, name);
}

/* For a box, a grid, or a widget that holds its children itself. */
static inline void
app_widget_empty(gpointer widget)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child(widget)) != NULL;)
    gtk_widget_unparent(child);
}
