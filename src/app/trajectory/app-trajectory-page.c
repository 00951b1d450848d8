#include "app/trajectory/app-trajectory-page.h"

#include <glib/gi18n.h>

#include "app/core/app-averaging.h"
#include "app/trajectory/app-analyser.h"
#include "app/trajectory/app-axes.h"
#include "app/trajectory/app-methods.h"
#include "app/trajectory/app-notes.h"
#include "app/trajectory/app-plane.h"
#include "app/trajectory/app-status.h"
#include "app/trajectory/app-stretch.h"
#include "figure/trajectory/figure-trajectory.h"

struct _AppTrajectoryPage {
  AppPage parent_instance;

  GtkBox *views;
  AppAxes *axes;
  GtkWidget *progress_box;
  GtkLabel *progress_label;
  GtkProgressBar *progress_bar;
  GtkWidget *resume_button;
  GtkToggleButton *mean_button;
  GtkBox *tools;
  GtkWidget *stretch_bar;
  AppPlane *plane;
  AppStretch *stretch;
  AppPlot *plot;
  AppNotes *notes;
  AppStatus *status;

  AppSession *session; /* borrowed */

  GSimpleAction *kind_action;
  FigureTrajectory shown;
  GPtrArray *ghosts;
  AppAnalyser *analyser;
  gboolean stopped; /* an analysis was, so the picture is an older one */
};

G_DEFINE_FINAL_TYPE(AppTrajectoryPage, app_trajectory_page, APP_TYPE_PAGE)

static void
show_figure(AppTrajectoryPage *self)
{
  const StudyRun *run = app_session_get_run(self->session);
  const char *failure = app_session_get_failure(self->session);
  const gboolean analysed =
      failure == NULL && run != NULL && figure_views[self->shown.kind].analyse != NULL;
  g_autoptr(Figure) figure = NULL;

  self->stopped = FALSE;
  if (analysed) {
    app_analyser_request(self->analyser, run, &self->shown, self->ghosts);
    return;
  }
  app_analyser_cancel(self->analyser);
  if (failure != NULL) {
    app_plot_set_message(self->plot, failure);
    return;
  }
  if (run == NULL)
    return;
  figure = figure_trajectory_new(run, &self->shown, (const StudyRun *const *) self->ghosts->pdata,
                                 self->ghosts->len);
  app_plot_set_figure(self->plot, figure);
}

static void
analysed_cb(gpointer owner, const Figure *figure)
{
  app_plot_set_figure(APP_TRAJECTORY_PAGE(owner)->plot, figure);
}

static const char *
describe_work(AppSession *session)
{
  const StudyRun *run = app_session_get_run(session);

  if (run == NULL || app_session_is_stale(session))
    return _("Solving…");
  if (run->traces[STUDY_CURVE_OSCILLATORY].pending)
    return _("Solving the oscillatory curve…");
  if (run->traces[STUDY_CURVE_SAM].pending)
    return _("Running SAM…");
  return _("Refining…");
}

static void
progress_cb(gpointer owner)
{
  AppTrajectoryPage *self = owner;
  const double solved = app_session_get_progress(self->session);
  const double analysed = app_analyser_get_progress(self->analyser);
  const double progress = solved >= 0 ? solved : analysed;
  const gboolean stale = app_session_is_stale(self->session);

  app_plot_set_stale(self->plot, stale || analysed >= 0 || self->stopped);
  gtk_widget_set_sensitive(GTK_WIDGET(self->status), !stale);
  gtk_widget_set_sensitive(GTK_WIDGET(self->notes), !stale);
  gtk_widget_set_visible(self->resume_button,
                         self->stopped || app_session_is_stopped(self->session));
  gtk_widget_set_visible(self->progress_box, progress >= 0);
  if (progress >= 0) {
    gtk_label_set_text(self->progress_label,
                       solved >= 0 ? describe_work(self->session) : _("Analysing…"));
    gtk_progress_bar_set_fraction(self->progress_bar, progress);
  }
}

static void
toggle_stopped(AppPage *page)
{
  AppTrajectoryPage *self = APP_TRAJECTORY_PAGE(page);

  if (self->stopped || app_session_is_stopped(self->session)) {
    app_session_resume(self->session);
    if (self->stopped)
      show_figure(self);
  } else {
    app_session_stop(self->session);
    self->stopped = app_worker_is_busy(app_analyser_get_worker(self->analyser));
    app_analyser_cancel(self->analyser);
  }
  progress_cb(self);
}

static void
show_notes(AppTrajectoryPage *self)
{
  g_autoptr(PlotView) view =
      figure_view_load(app_session_get_setup(self->session), FIGURE_TRAJECTORY_OPTIONS);
  const StudyStage *stage = app_session_get_stage(self->session);

  plot_view_set_stage(view, NULL, (const char *const *) stage->hidden);
  app_notes_set_run(self->notes, app_session_get_run(self->session), &self->shown, view);
}

static void
run_changed_cb(AppTrajectoryPage *self)
{
  const StudyRun *run = app_session_get_run(self->session);

  show_figure(self);
  app_status_set_run(self->status, run, app_session_get_stage(self->session));
  show_notes(self);
  progress_cb(self);
}

static void
session_changed_cb(AppTrajectoryPage *self, AppChange changes)
{
  const DdeSetup *setup = app_session_get_setup(self->session);
  const StudyRun *run = app_session_get_run(self->session);
  FigureTrajectory wanted;

  if (changes & APP_CHANGE_DRAGGING)
    app_notes_set_steady(self->notes, app_session_get_dragging(self->session));
  if (changes & APP_CHANGE_STAGE) {
    app_status_set_run(self->status, run, app_session_get_stage(self->session));
    show_notes(self);
  }
  if (!(changes & APP_CHANGE_SETUP))
    return;

  wanted = figure_trajectory_load(setup);
  if (changes & APP_CHANGE_MODEL || !figure_trajectory_equal(&wanted, &self->shown)) {
    self->shown = wanted;
    g_simple_action_set_state(self->kind_action,
                              g_variant_new_string(figure_views[wanted.kind].name));
    app_axes_set(self->axes, setup->model, &wanted);
    app_plane_set(self->plane, setup->model, &wanted);
    gtk_widget_set_visible(self->stretch_bar, figure_views[wanted.kind].stretch);
    /* The run of an earlier model stays as it is until the new one replaces it. */
    if (run != NULL && run->problem->setup->model == setup->model)
      show_figure(self);
    gtk_toggle_button_set_active(self->mean_button, wanted.mean);
    progress_cb(self);
  }
  gtk_widget_set_visible(GTK_WIDGET(self->mean_button),
                         app_averaging_applies(self->session) && figure_views[wanted.kind].mean);
  show_notes(self);
}

static void
axes_chosen_cb(AppTrajectoryPage *self, const FigureTrajectory *trajectory)
{
  g_autoptr(DdeSetup) setup = figure_trajectory_save(trajectory, app_plot_get_view(self->plot),
                                                     app_session_get_setup(self->session));

  app_session_set_setup(self->session, setup);
}

static void
kind_change_cb(AppTrajectoryPage *self, GVariant *name)
{
  FigureTrajectory trajectory = self->shown;

  if (figure_kind_from_name(g_variant_get_string(name, NULL), &trajectory.kind))
    axes_chosen_cb(self, &trajectory);
}

static void
mean_toggled_cb(AppTrajectoryPage *self)
{
  FigureTrajectory trajectory = self->shown;

  trajectory.mean = gtk_toggle_button_get_active(self->mean_button);
  if (trajectory.mean != self->shown.mean)
    axes_chosen_cb(self, &trajectory);
}

static void
app_trajectory_page_constructed(GObject *object)
{
  AppTrajectoryPage *self = APP_TRAJECTORY_PAGE(object);

  G_OBJECT_CLASS(app_trajectory_page_parent_class)->constructed(object);
  self->session = app_page_get_session(APP_PAGE(self));
  app_page_set_plot(APP_PAGE(self), self->plot, FIGURE_TRAJECTORY_OPTIONS,
                    app_analyser_get_worker(self->analyser));
  app_stretch_set_session(self->stretch, self->session);
  app_page_set_controls(APP_PAGE(self), app_methods_new(self->session));

  g_signal_connect_swapped(self->session, "changed", G_CALLBACK(session_changed_cb), self);
  g_signal_connect_swapped(self->session, "run-changed", G_CALLBACK(run_changed_cb), self);
  g_signal_connect_swapped(self->session, "progress", G_CALLBACK(progress_cb), self);
  session_changed_cb(self, APP_CHANGE_MODEL | APP_CHANGE_SETUP);
  run_changed_cb(self);
}

static void
app_trajectory_page_dispose(GObject *object)
{
  AppTrajectoryPage *self = APP_TRAJECTORY_PAGE(object);

  G_OBJECT_CLASS(app_trajectory_page_parent_class)->dispose(object);
  g_clear_pointer(&self->analyser, app_analyser_free);
  g_clear_object(&self->kind_action);
  g_clear_pointer(&self->ghosts, g_ptr_array_unref);
}

static void
app_trajectory_page_class_init(AppTrajectoryPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  AppPageClass *page_class = APP_PAGE_CLASS(klass);

  G_OBJECT_CLASS(klass)->constructed = app_trajectory_page_constructed;
  G_OBJECT_CLASS(klass)->dispose = app_trajectory_page_dispose;
  page_class->name = "trajectory";
  page_class->title = N_("Trajectory");
  page_class->icon_name = "samscope-trajectory-symbolic";
  page_class->wants_run = TRUE;
  page_class->toggle_stopped = toggle_stopped;

  g_type_ensure(APP_TYPE_AXES);
  g_type_ensure(APP_TYPE_NOTES);
  g_type_ensure(APP_TYPE_PLANE);
  g_type_ensure(APP_TYPE_STATUS);
  g_type_ensure(APP_TYPE_STRETCH);
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/trajectory/app-trajectory-page.ui");
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, views);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, axes);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, progress_box);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, progress_label);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, progress_bar);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, resume_button);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, tools);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, stretch_bar);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, plane);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, stretch);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, plot);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, notes);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, status);
  gtk_widget_class_bind_template_child(widget_class, AppTrajectoryPage, mean_button);
  gtk_widget_class_bind_template_callback(widget_class, mean_toggled_cb);
  gtk_widget_class_bind_template_callback(widget_class, axes_chosen_cb);
}

static void
app_trajectory_page_init(AppTrajectoryPage *self)
{
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();

  self->ghosts = g_ptr_array_new_with_free_func((GDestroyNotify) study_run_unref);
  self->analyser = app_analyser_new(analysed_cb, progress_cb, self);
  self->kind_action = g_simple_action_new_stateful(
      "kind", G_VARIANT_TYPE_STRING, g_variant_new_string(figure_views[FIGURE_KIND_TIME].name));
  g_signal_connect_swapped(self->kind_action, "change-state", G_CALLBACK(kind_change_cb), self);
  g_action_map_add_action(G_ACTION_MAP(actions), G_ACTION(self->kind_action));
  gtk_widget_insert_action_group(GTK_WIDGET(self), "trajectory", G_ACTION_GROUP(actions));
  gtk_widget_init_template(GTK_WIDGET(self));
  for (const FigureView *view = figure_views; view < figure_views + FIGURE_N_KINDS; view++)
    gtk_box_append(self->views, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _(view->title),
                                             "tooltip-text", _(view->tooltip), "has-frame", FALSE,
                                             "action-target", g_variant_new_string(view->name),
                                             "action-name", "trajectory.kind", NULL));
}

void
app_trajectory_page_set_ghosts(AppTrajectoryPage *self, const StudyRun *const *ghosts,
                               guint n_ghosts)
{
  g_ptr_array_set_size(self->ghosts, 0);
  for (guint i = 0; i < n_ghosts; i++)
    g_ptr_array_add(self->ghosts, study_run_ref(ghosts[i]));
  show_figure(self);
}

void
app_trajectory_page_add_tool(AppTrajectoryPage *self, GtkWidget *tool)
{
  gtk_box_prepend(self->tools, tool);
}
