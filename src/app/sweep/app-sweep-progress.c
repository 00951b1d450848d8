#include "app/sweep/app-sweep-progress.h"

#include <glib/gi18n.h>
#include <math.h>

#define INTERVAL_MS 250

struct _AppSweepProgress {
  GtkBox parent_instance;

  GtkLabel *time_left;
  GtkProgressBar *bar;

  const AppWorker *worker; /* borrowed */

  guint timer;
  /* The pace is taken from here on, as choosing the steps comes first and shows no progress. */
  gint64 first_time;
  double first_fraction;
};

G_DEFINE_FINAL_TYPE(AppSweepProgress, app_sweep_progress, GTK_TYPE_BOX)

static char *
describe_wait(double seconds)
{
  /* Translators: the time that a computation still needs, in seconds, minutes or hours. */
  return seconds < 90     ? g_strdup_printf(_("%.0f s left"), ceil(seconds))
         : seconds < 5400 ? g_strdup_printf(_("%.0f min left"), seconds / 60)
                          : g_strdup_printf(_("%.0f h left"), seconds / 3600);
}

static gboolean
tick_cb(gpointer data)
{
  AppSweepProgress *self = data;
  const double fraction = app_worker_get_progress(self->worker);
  const gint64 now = g_get_monotonic_time();

  gtk_widget_show(GTK_WIDGET(self));
  if (fraction <= 0) {
    gtk_label_set_text(self->time_left, _("Choosing steps…"));
    gtk_progress_bar_pulse(self->bar);
    return G_SOURCE_CONTINUE;
  }

  gtk_progress_bar_set_fraction(self->bar, fraction);
  if (self->first_fraction == 0 || fraction < self->first_fraction) {
    self->first_time = now;
    self->first_fraction = fraction;
    gtk_label_set_text(self->time_left, "");
  } else if (fraction > self->first_fraction) {
    const double pace =
        (double) (now - self->first_time) / G_USEC_PER_SEC / (fraction - self->first_fraction);
    g_autofree char *text = describe_wait(pace * (1 - fraction));

    gtk_label_set_text(self->time_left, text);
  }
  return G_SOURCE_CONTINUE;
}

void
app_sweep_progress_follow(AppSweepProgress *self, const AppWorker *worker)
{
  g_clear_handle_id(&self->timer, g_source_remove);
  gtk_widget_hide(GTK_WIDGET(self));
  self->worker = worker;
  self->first_fraction = 0;
  if (worker)
    self->timer = g_timeout_add(INTERVAL_MS, tick_cb, self);
}

static void
app_sweep_progress_dispose(GObject *object)
{
  g_clear_handle_id(&APP_SWEEP_PROGRESS(object)->timer, g_source_remove);
  G_OBJECT_CLASS(app_sweep_progress_parent_class)->dispose(object);
}

static void
app_sweep_progress_class_init(AppSweepProgressClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_sweep_progress_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/sweep/app-sweep-progress.ui");
  gtk_widget_class_bind_template_child(widget_class, AppSweepProgress, time_left);
  gtk_widget_class_bind_template_child(widget_class, AppSweepProgress, bar);
}

static void
app_sweep_progress_init(AppSweepProgress *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}
