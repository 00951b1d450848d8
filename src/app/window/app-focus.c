#include "app/window/app-focus.h"

typedef struct {
  GtkWindow *window; /* which owns this */
  GtkWidget *(*fallback)(GtkWindow *window);
  GtkWidget *current; /* weak, as is the next */
  GtkWidget *last;
  guint source;
} Guard;

static gboolean
is_usable(GtkWidget *widget)
{
  return widget != NULL && gtk_widget_get_mapped(widget) && gtk_widget_is_sensitive(widget);
}

static void
check_cb(gpointer data)
{
  Guard *self = data;

  self->source = 0;
  if (!gtk_widget_get_mapped(GTK_WIDGET(self->window)) ||
      is_usable(gtk_window_get_focus(self->window)))
    return;
  if (!is_usable(self->last) || !gtk_widget_grab_focus(self->last))
    gtk_widget_grab_focus(self->fallback(self->window));
}

/* Later, as the focus may be on its way elsewhere. */
static void
schedule(Guard *self)
{
  if (self->source == 0)
    self->source = g_idle_add_once(check_cb, self);
}

static void
watch(Guard *self, GtkWidget *widget)
{
  if (self->current != NULL)
    g_signal_handlers_disconnect_by_func(self->current, schedule, self);
  g_set_weak_pointer(&self->current, widget);
  if (widget != NULL)
    g_signal_connect_swapped(widget, "unmap", G_CALLBACK(schedule), self);
}

static void
focus_changed_cb(Guard *self)
{
  GtkWidget *focus = gtk_window_get_focus(self->window);

  watch(self, focus);
  if (!is_usable(focus))
    schedule(self);
  else if (gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER) == NULL)
    g_set_weak_pointer(&self->last, focus);
}

static void
guard_free(gpointer data)
{
  Guard *self = data;

  watch(self, NULL);
  g_clear_weak_pointer(&self->last);
  g_clear_handle_id(&self->source, g_source_remove);
  g_free(self);
}

void
app_focus_guard(GtkWindow *window, GtkWidget *(*fallback)(GtkWindow *window))
{
  Guard *self = g_memdup2(&(Guard){.window = window, .fallback = fallback}, sizeof *self);

  g_object_set_data_full(G_OBJECT(window), "app-focus-guard", self, guard_free);
  g_signal_connect_swapped(window, "notify::focus-widget", G_CALLBACK(focus_changed_cb), self);
}
