#include "app/stability/app-stability-page.h"

#include <glib/gi18n.h>

#include "app/stability/app-stability-bar.h"
#include "app/sweep/app-sweep-progress.h"
#include "app/trajectory/app-notes.h"
#include "figure/stability/figure-stability.h"

typedef struct {
  DdeSetup *setup;
  gboolean draft;
} Request;

struct _AppStabilityPage {
  AppPage parent_instance;

  AppStabilityBar *bar;
  AppPlot *plot;
  AppNotes *notes;
  GtkLabel *verdict;
  GtkLabel *status_label;
  AppSweepProgress *progress;
  GtkWidget *resume_button;

  AppSession *session; /* borrowed */

  AppWorker *worker;
  Request asked; /* last handed to the worker; its setup may be NULL */
  StudyStability *result;
};

G_DEFINE_FINAL_TYPE(AppStabilityPage, app_stability_page, APP_TYPE_PAGE)

static void
request_free(gpointer data)
{
  dde_setup_unref(((Request *) data)->setup);
  g_free(data);
}

static void
report_cb(double fraction, gpointer job)
{
  app_job_set_progress(job, fraction);
}

static void
compute_worker(AppJob *job, gconstpointer data)
{
  const Request *request = data;
  const SolveMonitor monitor = {app_job_get_cancellable(job), report_cb, job};
  GError *error = NULL;
  StudyStability *result = study_stability_new(request->setup, request->draft, &monitor, &error);

  app_job_conclude(job, result, error);
}

static void
show_texts(AppStabilityPage *self, const char *verdict, const char *status, const char *warning)
{
  gtk_label_set_text(self->verdict, verdict);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->verdict), verdict);
  gtk_label_set_text(self->status_label, status);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->status_label), status);
  app_notes_set_warning(self->notes, warning);
}

static void
show_result(AppStabilityPage *self)
{
  const StudyStability *result = self->result;
  const gboolean any = result->states->len + result->branches->len > 0;
  g_autoptr(Figure) figure = figure_stability_new(result, app_session_get_setup(self->session));
  g_autofree char *verdict = study_stability_verdict(result);
  g_auto(GStrv) notes = study_stability_list_notes(result);
  g_auto(GStrv) warnings = study_stability_list_warnings(result);
  g_autofree char *note = g_strjoinv(" ", notes);
  g_autofree char *warning = g_strjoinv(" ", warnings);
  g_autofree char *status =
      g_strjoin(" ", any ? _("Click a state to start a run beside it.") : "", note, NULL);

  app_plot_set_figure(self->plot, figure);
  show_texts(self, any || result->potential.count > 0 ? verdict : "", g_strstrip(status), warning);
}

static void
failed_cb(gpointer owner, const char *message)
{
  AppStabilityPage *self = owner;

  g_clear_pointer(&self->result, study_stability_unref);
  app_plot_set_stale(self->plot, FALSE);
  app_plot_set_message(self->plot, message);
  show_texts(self, "", "", "");
}

static void
deliver_cb(gpointer owner, gpointer result)
{
  AppStabilityPage *self = owner;

  g_clear_pointer(&self->result, study_stability_unref);
  self->result = study_stability_ref(result);
  app_plot_set_stale(self->plot, FALSE);
  show_result(self);
}

static void
finished_cb(gpointer owner)
{
  app_sweep_progress_follow(APP_STABILITY_PAGE(owner)->progress, NULL);
}

static void
cancel(AppStabilityPage *self)
{
  if (self->worker == NULL || !app_worker_is_busy(self->worker))
    return;
  app_worker_cancel(self->worker);
  finished_cb(self);
  g_clear_pointer(&self->asked.setup, dde_setup_unref);
}

static void
refresh(AppStabilityPage *self)
{
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;

  const DdeSetup *setup = app_session_get_setup(self->session);
  const gboolean dragging = app_session_get_dragging(self->session);
  const gboolean same = self->asked.setup && study_stability_same(setup, self->asked.setup);

  app_stability_bar_show(self->bar, self->session);
  app_notes_set_steady(self->notes, dragging);
  if (same && (dragging || !self->asked.draft)) {
    if (self->result)
      show_result(self);
    return;
  }

  /* Only a draft is worth waiting for, as it keeps the pictures of a drag coming. */
  if (!dragging || !self->asked.draft)
    cancel(self);
  g_clear_pointer(&self->asked.setup, dde_setup_unref);
  self->asked = (Request){dde_setup_ref(setup), dragging};
  gtk_widget_hide(self->resume_button);
  app_plot_set_stale(self->plot, !dragging && !same);
  app_worker_submit(self->worker,
                    g_memdup2(&(Request){dde_setup_ref(setup), dragging}, sizeof(Request)));
  app_sweep_progress_follow(self->progress, self->worker);
}

static void
session_changed_cb(AppStabilityPage *self, AppChange changes)
{
  if (changes & APP_CHANGE_OPENED) {
    cancel(self);
    g_clear_pointer(&self->asked.setup, dde_setup_unref);
    failed_cb(self, "");
  }
  refresh(self);
}

static void
plot_clicked_cb(AppStabilityPage *self, double x, double y)
{
  const Plot *plot = app_plot_get_plot(self->plot);
  const DdeSetup *current = app_session_get_setup(self->session);
  const StudyState *state =
      self->result && plot && study_stability_same(current, self->result->setup)
          ? figure_stability_state_at(self->result, current, plot, (PlotPoint){x, y})
          : NULL;
  g_autoptr(DdeSetup) setup =
      state ? study_stability_run_beside(self->result, state, current) : NULL;

  if (setup)
    app_page_show_trajectory(APP_PAGE(self), setup);
}

static void
app_stability_page_toggle_stopped(AppPage *page)
{
  AppStabilityPage *self = APP_STABILITY_PAGE(page);

  if (app_worker_is_busy(self->worker)) {
    cancel(self);
    gtk_widget_show(self->resume_button);
  } else {
    refresh(self);
  }
}

static void
app_stability_page_constructed(GObject *object)
{
  AppStabilityPage *self = APP_STABILITY_PAGE(object);

  G_OBJECT_CLASS(app_stability_page_parent_class)->constructed(object);
  self->session = app_page_get_session(APP_PAGE(self));
  app_page_set_plot(APP_PAGE(self), self->plot, FIGURE_STABILITY_OPTIONS, self->worker);
  g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
  g_signal_connect(self, "unmap", G_CALLBACK(cancel), NULL);
  g_signal_connect_swapped(self->session, "changed", G_CALLBACK(session_changed_cb), self);
}

static void
app_stability_page_dispose(GObject *object)
{
  AppStabilityPage *self = APP_STABILITY_PAGE(object);

  cancel(self);
  g_clear_pointer(&self->worker, app_worker_free);
  G_OBJECT_CLASS(app_stability_page_parent_class)->dispose(object);
  g_clear_pointer(&self->asked.setup, dde_setup_unref);
  g_clear_pointer(&self->result, study_stability_unref);
}

static void
app_stability_page_class_init(AppStabilityPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  AppPageClass *page_class = APP_PAGE_CLASS(klass);

  G_OBJECT_CLASS(klass)->constructed = app_stability_page_constructed;
  G_OBJECT_CLASS(klass)->dispose = app_stability_page_dispose;
  page_class->name = FIGURE_STABILITY_PAGE;
  page_class->title = N_("Stability");
  page_class->icon_name = "samscope-stability-symbolic";
  page_class->ignores = APP_SHARED_STEPS | APP_SHARED_UNTIL;
  page_class->toggle_stopped = app_stability_page_toggle_stopped;

  g_type_ensure(APP_TYPE_NOTES);
  g_type_ensure(APP_TYPE_STABILITY_BAR);
  g_type_ensure(APP_TYPE_SWEEP_PROGRESS);
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/stability/app-stability-page.ui");
  gtk_widget_class_bind_template_child(widget_class, AppStabilityPage, bar);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityPage, plot);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityPage, notes);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityPage, verdict);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityPage, status_label);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityPage, progress);
  gtk_widget_class_bind_template_child(widget_class, AppStabilityPage, resume_button);
  gtk_widget_class_bind_template_callback(widget_class, plot_clicked_cb);
}

static void
app_stability_page_init(AppStabilityPage *self)
{
  static const AppWorkerFuncs funcs = {compute_worker, request_free,
                                       deliver_cb,     (GDestroyNotify) study_stability_unref,
                                       finished_cb,    failed_cb};

  self->worker = app_worker_new(&funcs, self);
  gtk_widget_init_template(GTK_WIDGET(self));
}

const StudyStability *
app_stability_page_get_result(AppStabilityPage *self)
{
  return self->result;
}
