#include "app/core/app-watch.h"

#include <gio/gio.h>

#include "base/base-file.h"

/* Other programs write in several steps. */
#define SETTLE_MS 200

struct AppWatch {
  GFileMonitor *monitors[2]; /* of the name, which may be a link, and of the file behind it */
  guint source;
  void (*changed)(gpointer data);
  gpointer data;
};

static void
settled_cb(gpointer data)
{
  AppWatch *self = data;

  self->source = 0;
  self->changed(self->data);
}

static void
changed_cb(AppWatch *self)
{
  g_clear_handle_id(&self->source, g_source_remove);
  self->source = g_timeout_add_once(SETTLE_MS, settled_cb, self);
}

AppWatch *
app_watch_new(const char *path, void (*changed)(gpointer data), gpointer data)
{
  AppWatch *self = g_memdup2(&(AppWatch){.changed = changed, .data = data}, sizeof(AppWatch));

  for (guint i = 0; i < G_N_ELEMENTS(self->monitors); i++) {
    g_autofree char *located = base_file_locate(path, i > 0);
    g_autoptr(GFile) file = g_file_new_for_path(located);

    self->monitors[i] = g_file_monitor_file(file, G_FILE_MONITOR_WATCH_HARD_LINKS, NULL, NULL);
    if (self->monitors[i] != NULL)
      g_signal_connect_swapped(self->monitors[i], "changed", G_CALLBACK(changed_cb), self);
  }
  changed_cb(self);
  return self;
}

void
app_watch_free(AppWatch *watch)
{
  for (guint i = 0; i < G_N_ELEMENTS(watch->monitors); i++) {
    if (watch->monitors[i] != NULL)
      g_file_monitor_cancel(watch->monitors[i]);
    g_clear_object(&watch->monitors[i]);
  }
  g_clear_handle_id(&watch->source, g_source_remove);
  g_free(watch);
}
