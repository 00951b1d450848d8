#include "app/editor/app-scrollbar.h"

#define FOLLOWER_KEY "app-follower"

typedef struct {
  GtkAdjustment *extent;
  gboolean behind; /* a tick is due */
  gboolean copying;
} Follower;

static void
follower_free(gpointer data)
{
  g_object_unref(((Follower *) data)->extent);
  g_free(data);
}

static gboolean
tick_cb(GtkWidget *bar, GdkFrameClock *clock, gpointer data)
{
  Follower *self = data;
  const double upper = gtk_adjustment_get_upper(self->extent);
  const double page = gtk_adjustment_get_page_size(self->extent);

  self->copying = TRUE;
  gtk_adjustment_configure(gtk_scrollbar_get_adjustment(GTK_SCROLLBAR(bar)),
                           gtk_adjustment_get_value(self->extent), 0, upper,
                           gtk_adjustment_get_step_increment(self->extent),
                           gtk_adjustment_get_page_increment(self->extent), page);
  gtk_widget_set_opacity(bar, upper > page ? 1 : 0);
  self->copying = self->behind = FALSE;
  return G_SOURCE_REMOVE;
}

static void
extent_changed_cb(GtkWidget *bar)
{
  Follower *self = g_object_get_data(G_OBJECT(bar), FOLLOWER_KEY);

  if (!self->behind)
    gtk_widget_add_tick_callback(bar, tick_cb, self, NULL);
  self->behind = TRUE;
}

static void
moved_cb(GtkAdjustment *own, GObject *bar)
{
  const Follower *self = g_object_get_data(bar, FOLLOWER_KEY);

  if (!self->copying)
    gtk_adjustment_set_value(self->extent, gtk_adjustment_get_value(own));
}

void
app_scrollbar_follow(GtkScrollbar *bar, GtkAdjustment *extent)
{
  Follower *self = g_new0(Follower, 1);

  self->extent = g_object_ref(extent);
  g_object_set_data_full(G_OBJECT(bar), FOLLOWER_KEY, self, follower_free);
  g_signal_connect_object(extent, "changed", G_CALLBACK(extent_changed_cb), bar, G_CONNECT_SWAPPED);
  g_signal_connect_object(extent, "value-changed", G_CALLBACK(extent_changed_cb), bar,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(gtk_scrollbar_get_adjustment(bar), "value-changed", G_CALLBACK(moved_cb),
                          bar, 0);
  gtk_widget_set_opacity(GTK_WIDGET(bar), 0);
}
