#include "app/sweep/app-sweep-page.h"

#include <glib/gi18n.h>

#include "app/sweep/app-sweep-choice.h"
#include "app/sweep/app-sweep-edit.h"
#include "app/sweep/app-sweep-ghosts.h"
#include "app/sweep/app-sweep-progress.h"
#include "app/sweep/app-sweep-ranges.h"
#include "app/widgets/app-field.h"
#include "app/widgets/app-prose.h"
#include "app/window/app-window.h"
#include "figure/sweep/figure-sweep.h"
#include "study/trajectory/study-pins.h"

/* A sweep that is done by then is shown whole, without a coarse picture first. */
#define PATIENCE (150 * G_TIME_SPAN_MILLISECOND)

struct _AppSweepPage {
  AppPage parent_instance;

  AppSweepChoice *choice;
  GtkWidget *pin_button;
  GtkWidget *unpin_button;
  AppPlot *plot;
  GtkWidget *held_note;
  GtkLabel *held_label;
  GtkWidget *warning_note;
  GtkLabel *warning_label;
  GtkLabel *status_label;
  AppSweepProgress *progress;
  GtkWidget *resume_button;

  AppSession *session; /* borrowed */
  AppSweepRanges *ranges;

  AppWorker *worker;
  DdeSetup *seen;    /* the session's setup at the last look */
  StudySweep *asked; /* the sweep last handed to the worker; or NULL */
  StudySweepResult *result;
  AppSweepGhosts *ghosts;
  gboolean on_ghost; /* the worker has finished that sweep, and its job is a ghost's */
};

G_DEFINE_FINAL_TYPE(AppSweepPage, app_sweep_page, APP_TYPE_PAGE)

typedef struct {
  AppJob *job;
  gint64 began;
} Work;

static void
report_cb(double fraction, gpointer data)
{
  app_job_set_progress(((Work *) data)->job, fraction);
}

/* A job that has been overtaken still shows what it has, so that a drag keeps the picture moving.
 */
static void
partial_cb(const StudySweepResult *result, gpointer data)
{
  const Work *work = data;

  if (result->counts[STUDY_POINT_PENDING] + result->counts[STUDY_POINT_UNDEFINED] ==
          result->sweep->n_points ||
      g_get_monotonic_time() - work->began < PATIENCE)
    return;
  app_job_post(work->job, study_sweep_result_ref(result));
  if (app_job_is_superseded(work->job))
    g_cancellable_cancel(app_job_get_cancellable(work->job));
}

static void
compute_worker(AppJob *job, gconstpointer sweep)
{
  Work work = {job, g_get_monotonic_time()};
  const StudySweepOptions options = {.monitor = {app_job_get_cancellable(job), report_cb, &work},
                                     .partial = partial_cb};
  GError *error = NULL;
  StudySweepResult *result = study_sweep_run(sweep, &options, &error);

  app_job_conclude(job, result, error);
}

static void
show_result(AppSweepPage *self)
{
  const StudySweepResult *result = self->result;
  const guint count = result->sweep->n_points - result->counts[STUDY_POINT_PENDING];
  g_autoptr(GPtrArray) ghosts = app_sweep_ghosts_list(self->ghosts);
  g_autoptr(Figure) figure =
      figure_sweep_new_pinned(result, app_session_get_setup(self->session), ghosts);
  g_autofree char *steps = study_sweep_describe_steps(result);
  g_autofree char *points =
      count < result->sweep->n_points
          ? g_strdup_printf(_("%u of %u points"), count, (guint) result->sweep->n_points)
          : g_strdup_printf(ngettext("%u point", "%u points", count), count);
  g_autofree char *status = g_strjoin(" · ", points, steps, NULL);
  g_auto(GStrv) warnings = study_sweep_list_warnings(result);
  g_autofree char *warning = g_strjoinv(" ", warnings);

  app_plot_set_figure(self->plot, figure);
  gtk_label_set_text(self->status_label, status);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->status_label), status);
  gtk_label_set_text(self->warning_label, warning);
  gtk_widget_set_tooltip_text(self->warning_note, warning);
  gtk_widget_set_visible(self->warning_note, *warning != '\0');
}

static void
show_failure(AppSweepPage *self, const char *message)
{
  app_plot_set_stale(self->plot, FALSE);
  g_clear_pointer(&self->result, study_sweep_result_unref);
  app_plot_set_message(self->plot, message);
  gtk_label_set_text(self->status_label, "");
  gtk_widget_hide(self->warning_note);
}

static void
failed_cb(gpointer owner, const char *message)
{
  if (!APP_SWEEP_PAGE(owner)->on_ghost)
    show_failure(owner, message);
}

static void
deliver_cb(gpointer owner, gpointer data)
{
  AppSweepPage *self = owner;

  app_sweep_ghosts_offer(self->ghosts, data);
  if (!self->on_ghost) {
    app_plot_set_stale(self->plot, FALSE);
    g_clear_pointer(&self->result, study_sweep_result_unref);
    self->result = study_sweep_result_ref(data);
  }
  show_result(self);
}

static void
submit(AppSweepPage *self, const StudySweep *sweep, gboolean ghost)
{
  self->on_ghost = ghost;
  app_worker_submit(self->worker, study_sweep_ref(sweep));
  app_sweep_progress_follow(self->progress, self->worker);
}

/* The ghosts wait for the sweep itself, and for the end of a drag. */
static void
start_ghost(AppSweepPage *self)
{
  if (app_worker_is_busy(self->worker) || self->result == NULL ||
      app_session_get_dragging(self->session) || gtk_widget_get_visible(self->resume_button))
    return;

  const StudySweep *ghost = app_sweep_ghosts_take_missing(self->ghosts);
  if (ghost)
    submit(self, ghost, TRUE);
}

static void
finished_cb(gpointer owner)
{
  app_sweep_progress_follow(APP_SWEEP_PAGE(owner)->progress, NULL);
  start_ghost(owner);
}

static void
cancel(AppSweepPage *self)
{
  app_worker_cancel(self->worker);
  app_sweep_ghosts_retry(self->ghosts);
  app_sweep_progress_follow(self->progress, NULL);
}

static void
show_tools(AppSweepPage *self, const DdeSetup *setup, const StudySweep *sweep)
{
  const gboolean pins = sweep && figure_sweep_takes_pins(sweep);

  gtk_widget_set_visible(self->pin_button, pins);
  gtk_widget_set_visible(self->unpin_button, pins && study_pins_count(setup) > 0);
}

static void
show_held(AppSweepPage *self, const StudySweep *sweep)
{
  g_autoptr(GString) list = g_string_new(NULL);

  for (guint i = 0; sweep && i < sweep->n_held; i++) {
    const guint param = sweep->held[i];
    g_autofree char *value = app_format_number(sweep->base->values[param], 6);

    if (sweep->base->values[param] != sweep->setup->values[param])
      g_string_append_printf(list, "%s%s = %s", list->len > 0 ? ", " : "",
                             sweep->base->model->params[param].label, value);
  }

  /* Translators: %s is a list such as "Ω = 1, B = 0.5". */
  g_autofree char *text = g_strdup_printf(_("This sweep has its own %s."), list->str);
  gtk_label_set_text(self->held_label, text);
  gtk_widget_set_visible(self->held_note, list->len > 0);
}

static void
refresh(AppSweepPage *self)
{
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;

  g_autoptr(DdeSetup) setup = app_sweep_get_setup(self->session);
  g_autoptr(GError) error = NULL;
  g_autoptr(StudySweep) sweep = study_sweep_new(setup, &error);
  const gboolean dragging = app_session_get_dragging(self->session);

  app_sweep_choice_show(self->choice, self->session, setup);
  app_sweep_ranges_show(self->ranges, setup);
  show_held(self, sweep);
  show_tools(self, setup, sweep);
  app_sweep_ghosts_follow(self->ghosts, sweep, self->result);
  if (sweep && self->asked && study_sweep_equal(sweep, self->asked)) {
    if (self->result)
      show_result(self);
    start_ghost(self);
    return;
  }

  if (sweep == NULL || !dragging || self->on_ghost)
    cancel(self);
  g_clear_pointer(&self->asked, study_sweep_unref);
  gtk_widget_hide(self->resume_button);
  if (sweep == NULL) {
    show_failure(self, error->message);
    return;
  }
  app_plot_set_stale(self->plot, !dragging);
  self->asked = study_sweep_ref(sweep);
  submit(self, sweep, FALSE);
}

/* The one parameter whose slider the user has just moved, or -1. */
static int
find_moved(const DdeSetup *before, const DdeSetup *now)
{
  int moved = -1;

  for (guint i = 0; before && before->model == now->model && i < now->model->n_params; i++) {
    if (before->values[i] == now->values[i])
      continue;
    if (moved >= 0)
      return -1;
    moved = (int) i;
  }
  return moved;
}

static void
session_changed_cb(AppSweepPage *self, AppChange changes)
{
  const DdeSetup *setup = app_session_get_setup(self->session);
  const int moved = changes & APP_CHANGE_OPENED ? -1 : find_moved(self->seen, setup);

  g_clear_pointer(&self->seen, dde_setup_unref);
  self->seen = dde_setup_ref(setup);
  if (changes & APP_CHANGE_OPENED) {
    cancel(self);
    g_clear_pointer(&self->asked, study_sweep_unref);
    show_failure(self, "");
  }
  /* A slider must always do something, so moving it takes its parameter back from the sweep. */
  if (moved >= 0 && gtk_widget_get_mapped(GTK_WIDGET(self)) &&
      dde_setup_option(setup, DDE_OPTION_SWEEP_SET)) {
    g_autoptr(DdeSetup) released = study_sweep_release(setup, moved);
    app_session_set_setup(self->session, released);
  }
  refresh(self);
}

static void
plot_clicked_cb(AppSweepPage *self, double x, double y)
{
  const Plot *plot = app_plot_get_plot(self->plot);
  const DdeSetup *current = app_session_get_setup(self->session);
  gsize point;

  if (self->result == NULL || plot == NULL ||
      !figure_sweep_point_at(self->result, plot, (PlotPoint){x, y}, &point))
    return;

  g_autoptr(DdeSetup) run = study_sweep_point_setup(self->result->sweep, point);
  g_autoptr(DdeSetup) setup = dde_setup_with_until(current, run->until);

  if (!g_str_equal(run->model->text, current->model->text))
    return;
  for (guint i = 0; i < run->model->n_params; i++)
    dde_setup_replace(&setup, dde_setup_with_value(setup, i, run->values[i]));
  dde_setup_put_option(&setup, DDE_OPTION_RUN_START, NULL);
  if (self->result->sweep->carry != STUDY_CARRY_NONE)
    app_window_toast(APP_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))),
                     _("This run starts from the history, so it may reach another branch"));
  /* These values come from the sweep, and no slider has moved. */
  g_clear_pointer(&self->seen, dde_setup_unref);
  app_page_show_trajectory(APP_PAGE(self), setup);
}

static void
app_sweep_page_toggle_stopped(AppPage *page)
{
  AppSweepPage *self = APP_SWEEP_PAGE(page);

  if (app_worker_is_busy(self->worker)) {
    cancel(self);
    gtk_widget_show(self->resume_button);
  } else if (gtk_widget_get_visible(self->resume_button)) {
    gtk_widget_hide(self->resume_button);
    if (!self->on_ghost)
      g_clear_pointer(&self->asked, study_sweep_unref);
    refresh(self);
  }
}

static void
release_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  app_sweep_set_option(APP_SWEEP_PAGE(widget)->session, DDE_OPTION_SWEEP_SET, NULL);
}

static void
unmap_cb(AppSweepPage *self)
{
  if (self->worker && app_worker_is_busy(self->worker)) {
    cancel(self);
    if (!self->on_ghost)
      g_clear_pointer(&self->asked, study_sweep_unref);
  }
}

static void
app_sweep_page_constructed(GObject *object)
{
  AppSweepPage *self = APP_SWEEP_PAGE(object);

  G_OBJECT_CLASS(app_sweep_page_parent_class)->constructed(object);
  self->session = app_page_get_session(APP_PAGE(self));
  self->seen = dde_setup_ref(app_session_get_setup(self->session));
  self->ranges = app_sweep_ranges_new(self->session);
  app_page_set_plot(APP_PAGE(self), self->plot, FIGURE_SWEEP_OPTIONS, self->worker);
  app_page_set_controls(APP_PAGE(self), GTK_WIDGET(self->ranges));
  g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
  g_signal_connect(self, "unmap", G_CALLBACK(unmap_cb), NULL);
  g_signal_connect_swapped(self->session, "changed", G_CALLBACK(session_changed_cb), self);
}

static void
app_sweep_page_dispose(GObject *object)
{
  AppSweepPage *self = APP_SWEEP_PAGE(object);

  if (self->worker)
    cancel(self);
  g_clear_pointer(&self->worker, app_worker_free);
  G_OBJECT_CLASS(app_sweep_page_parent_class)->dispose(object);
  g_clear_pointer(&self->ghosts, app_sweep_ghosts_free);
  g_clear_pointer(&self->seen, dde_setup_unref);
  g_clear_pointer(&self->asked, study_sweep_unref);
  g_clear_pointer(&self->result, study_sweep_result_unref);
}

static void
app_sweep_page_class_init(AppSweepPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  AppPageClass *page_class = APP_PAGE_CLASS(klass);

  G_OBJECT_CLASS(klass)->constructed = app_sweep_page_constructed;
  G_OBJECT_CLASS(klass)->dispose = app_sweep_page_dispose;
  page_class->name = "sweep";
  page_class->title = N_("Sweep");
  page_class->icon_name = "samscope-sweep-symbolic";
  page_class->ignores = APP_SHARED_STEPS | APP_SHARED_UNTIL;
  page_class->toggle_stopped = app_sweep_page_toggle_stopped;

  gtk_widget_class_install_action(widget_class, "sweep.release", NULL, release_action);

  g_type_ensure(APP_TYPE_SWEEP_CHOICE);
  g_type_ensure(APP_TYPE_SWEEP_PROGRESS);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/sweep/app-sweep-page.ui");
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, choice);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, pin_button);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, unpin_button);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, plot);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, held_note);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, held_label);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, warning_note);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, warning_label);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, status_label);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, progress);
  gtk_widget_class_bind_template_child(widget_class, AppSweepPage, resume_button);
  gtk_widget_class_bind_template_callback(widget_class, plot_clicked_cb);
}

static void
app_sweep_page_init(AppSweepPage *self)
{
  static const AppWorkerFuncs funcs = {compute_worker, (GDestroyNotify) study_sweep_unref,
                                       deliver_cb,     (GDestroyNotify) study_sweep_result_unref,
                                       finished_cb,    failed_cb};

  self->ghosts = app_sweep_ghosts_new();
  self->worker = app_worker_new(&funcs, self);
  gtk_widget_init_template(GTK_WIDGET(self));
  app_prose_keep_relations(self->held_label);
  app_prose_keep_relations(self->warning_label);
}

const StudySweepResult *
app_sweep_page_get_result(AppSweepPage *self)
{
  return self->result;
}

DdeSetup *
app_sweep_page_get_values(AppSweepPage *self)
{
  const DdeSetup *setup = app_session_get_setup(self->session);
  DdeSetup *values = dde_setup_ref(setup);

  for (guint i = 0; self->asked && i < self->asked->n_held; i++) {
    const guint param = self->asked->held[i];
    dde_setup_replace(&values,
                      dde_setup_with_value(values, param, self->asked->base->values[param]));
  }
  return values;
}
