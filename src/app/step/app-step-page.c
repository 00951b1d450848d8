#include "app/step/app-step-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/core/app-worker.h"
#include "app/trajectory/app-notes.h"
#include "app/widgets/app-choice.h"
#include "figure/step/figure-step.h"

/* Playing takes about this long for the whole run, within these bounds for one step. */
#define PLAY_MS 16000.0
#define SHORTEST_STEP_MS 80
#define LONGEST_STEP_MS 1000

typedef struct {
  StudyRun *run;
  gsize n;
  guint variable;
} Request;

struct _AppStepPage {
  AppPage parent_instance;

  GtkWidget *bar;
  GtkButton *play_button;
  GtkLabel *counter;
  GtkAdjustment *adjustment;
  GtkDropDown *variables;
  AppPlot *plot;
  AppNotes *notes;

  AppSession *session; /* borrowed */

  AppWorker *worker;
  Request asked; /* its run is NULL when nothing is on show or on its way */
  gsize count;   /* of the steps in that run */
  guint play_source;
  gboolean listing; /* the variables are being filled in */
};

G_DEFINE_FINAL_TYPE(AppStepPage, app_step_page, APP_TYPE_PAGE)

static void
request_free(gpointer data)
{
  study_run_unref(((Request *) data)->run);
  g_free(data);
}

static void
step_worker(AppJob *job, gconstpointer input)
{
  const Request *request = input;
  const SolveMonitor monitor = {.cancellable = app_job_get_cancellable(job)};
  GError *error = NULL;
  Figure *figure = figure_step_new(request->run, request->n, request->variable, &monitor, &error);

  app_job_conclude(job, figure, error);
}

static void
deliver_cb(gpointer owner, gpointer figure)
{
  app_plot_set_figure(APP_STEP_PAGE(owner)->plot, figure);
}

static void
failed_cb(gpointer owner, const char *message)
{
  app_plot_set_message(APP_STEP_PAGE(owner)->plot, message);
}

static void
stop_playing(AppStepPage *self)
{
  g_clear_handle_id(&self->play_source, g_source_remove);
  gtk_button_set_icon_name(self->play_button, "media-playback-start-symbolic");
}

/* The step at τ, or 0 when the run has none. */
static gsize
corner(const AppStepPage *self)
{
  const SolveCurve *sam = self->count > 0 ? self->asked.run->traces[STUDY_CURVE_SAM].curve : NULL;

  return sam != NULL && sam->problem->n_delays > 0 && sam->steps < self->count ? sam->steps : 0;
}

static void
show_controls(AppStepPage *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  g_autofree char *counter = g_strdup_printf("<i>n</i> = %" G_GSIZE_FORMAT, self->asked.n);

  gtk_widget_set_sensitive(self->bar, self->count > 0);
  gtk_label_set_markup(self->counter, self->count > 0 ? counter : "");
  gtk_adjustment_set_upper(self->adjustment, (double) MAX(self->count, 1) - 1);
  gtk_adjustment_set_value(self->adjustment, (double) self->asked.n);
  gtk_widget_action_set_enabled(widget, "step.previous", self->asked.n > 0);
  gtk_widget_action_set_enabled(widget, "step.next", self->asked.n + 1 < self->count);
  gtk_widget_action_set_enabled(widget, "step.corner", corner(self) > 0);
  gtk_widget_action_set_enabled(widget, "step.play", self->count > 1);
  /* Without a step, the reason stands in for the plot. */
  app_notes_set_run(self->notes, self->count > 0 ? self->asked.run : NULL, &(FigureTrajectory){0},
                    app_plot_get_view(self->plot));
}

static void
forget(AppStepPage *self)
{
  app_worker_cancel(self->worker);
  g_clear_pointer(&self->asked.run, study_run_unref);
  self->asked.n = 0;
  self->count = 0;
}

static void
update(AppStepPage *self)
{
  const DdeSetup *setup = app_session_get_setup(self->session);
  const StudyRun *run = app_session_get_run(self->session);
  const char *failure = app_session_get_failure(self->session);
  const SolveCurve *sam;
  Request wanted;

  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  if (failure != NULL) {
    forget(self);
    app_plot_set_message(self->plot, failure);
    show_controls(self);
  }
  if (run == NULL || run->traces[STUDY_CURVE_SAM].pending)
    return;

  sam = run->traces[STUDY_CURVE_SAM].curve;
  wanted.n = figure_step_load_n(setup, sam);
  /* The run may still be that of an earlier model. */
  wanted.variable = MIN(figure_step_load_variable(setup), run->problem->dimension - 1);
  if (run == self->asked.run && wanted.n == self->asked.n &&
      wanted.variable == self->asked.variable)
    return;

  wanted.run = study_run_ref(run);
  g_clear_pointer(&self->asked.run, study_run_unref);
  self->asked = wanted;
  self->count = figure_step_count(sam);
  wanted.run = study_run_ref(run);
  app_worker_submit(self->worker, g_memdup2(&wanted, sizeof wanted));
  show_controls(self);
}

static void
go_to(AppStepPage *self, gsize n)
{
  g_autofree char *text = g_strdup_printf("%" G_GSIZE_FORMAT, n);

  app_session_set_option(self->session, DDE_OPTION_STEP_N, text);
}

static gboolean
play_cb(gpointer data)
{
  AppStepPage *self = data;

  if (self->asked.n + 1 >= self->count)
    stop_playing(self);
  else if (!app_worker_is_busy(self->worker))
    go_to(self, self->asked.n + 1);
  return G_SOURCE_CONTINUE;
}

static void
play_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  AppStepPage *self = APP_STEP_PAGE(widget);
  const double interval = CLAMP(PLAY_MS / (double) self->count, SHORTEST_STEP_MS, LONGEST_STEP_MS);

  if (self->play_source != 0) {
    stop_playing(self);
    return;
  }
  go_to(self, self->asked.n + 1 < self->count ? self->asked.n + 1 : 0);
  self->play_source = g_timeout_add((guint) interval, play_cb, self);
  gtk_button_set_icon_name(self->play_button, "media-playback-pause-symbolic");
}

static void
move_action(GtkWidget *widget, const char *name, GVariant *parameter)
{
  AppStepPage *self = APP_STEP_PAGE(widget);

  stop_playing(self);
  if (g_str_equal(name, "step.previous"))
    go_to(self, self->asked.n - 1);
  else if (g_str_equal(name, "step.next"))
    go_to(self, self->asked.n + 1);
  else
    go_to(self, g_str_equal(name, "step.corner") ? corner(self) : 0);
}

static gboolean
change_value_cb(AppStepPage *self, GtkScrollType scroll, double value)
{
  stop_playing(self);
  go_to(self, (gsize) CLAMP(round(value), 0, gtk_adjustment_get_upper(self->adjustment)));
  return TRUE;
}

static void
variable_chosen_cb(AppStepPage *self)
{
  const DdeModel *model;
  const guint chosen = gtk_drop_down_get_selected(self->variables);

  if (self->listing || self->session == NULL)
    return;
  model = app_session_get_setup(self->session)->model;
  if (chosen < model->n_variables)
    app_session_set_option(self->session, DDE_OPTION_STEP_VARIABLE,
                           chosen > 0 ? model->variables[chosen].name : NULL);
}

static void
session_changed_cb(AppStepPage *self, AppChange changes)
{
  const DdeSetup *setup = app_session_get_setup(self->session);

  if (changes & APP_CHANGE_DRAGGING)
    app_notes_set_steady(self->notes, app_session_get_dragging(self->session));
  if (changes & APP_CHANGE_OPENED)
    stop_playing(self);
  if (!(changes & APP_CHANGE_SETUP) || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;

  self->listing = TRUE;
  if (changes & APP_CHANGE_MODEL)
    app_choice_list_names(self->variables, setup->model, APP_NAMES_VARIABLES, NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->variables), setup->model->n_variables > 1);
  gtk_drop_down_set_selected(self->variables, figure_step_load_variable(setup));
  self->listing = FALSE;
  update(self);
}

static void
progress_cb(AppStepPage *self)
{
  app_plot_set_stale(self->plot, app_session_is_stale(self->session));
}

static void
run_changed_cb(AppStepPage *self)
{
  update(self);
  progress_cb(self);
}

static void
app_step_page_map(GtkWidget *widget)
{
  GTK_WIDGET_CLASS(app_step_page_parent_class)->map(widget);
  session_changed_cb(APP_STEP_PAGE(widget), APP_CHANGE_MODEL | APP_CHANGE_SETUP);
}

static void
app_step_page_unmap(GtkWidget *widget)
{
  AppStepPage *self = APP_STEP_PAGE(widget);

  stop_playing(self);
  forget(self);
  app_plot_set_figure(self->plot, NULL);
  GTK_WIDGET_CLASS(app_step_page_parent_class)->unmap(widget);
}

static void
app_step_page_constructed(GObject *object)
{
  AppStepPage *self = APP_STEP_PAGE(object);

  G_OBJECT_CLASS(app_step_page_parent_class)->constructed(object);
  self->session = app_page_get_session(APP_PAGE(self));
  app_page_set_plot(APP_PAGE(self), self->plot, (FigureViewKeys){0}, self->worker);
  g_signal_connect_swapped(self->session, "changed", G_CALLBACK(session_changed_cb), self);
  g_signal_connect_swapped(self->session, "run-changed", G_CALLBACK(run_changed_cb), self);
  g_signal_connect_swapped(self->session, "progress", G_CALLBACK(progress_cb), self);
  show_controls(self);
}

static void
app_step_page_dispose(GObject *object)
{
  AppStepPage *self = APP_STEP_PAGE(object);

  self->session = NULL;
  G_OBJECT_CLASS(app_step_page_parent_class)->dispose(object);
  g_clear_handle_id(&self->play_source, g_source_remove);
  g_clear_pointer(&self->worker, app_worker_free);
  g_clear_pointer(&self->asked.run, study_run_unref);
}

static void
app_step_page_class_init(AppStepPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  AppPageClass *page_class = APP_PAGE_CLASS(klass);

  G_OBJECT_CLASS(klass)->constructed = app_step_page_constructed;
  G_OBJECT_CLASS(klass)->dispose = app_step_page_dispose;
  widget_class->map = app_step_page_map;
  widget_class->unmap = app_step_page_unmap;
  page_class->name = FIGURE_STEP_PAGE;
  /* Translators: the page that shows SAM step by step. Keep it short. */
  page_class->title = N_("Steps");
  page_class->icon_name = "samscope-step-symbolic";
  page_class->wants_run = TRUE;

  gtk_widget_class_install_action(widget_class, "step.previous", NULL, move_action);
  gtk_widget_class_install_action(widget_class, "step.next", NULL, move_action);
  gtk_widget_class_install_action(widget_class, "step.first", NULL, move_action);
  gtk_widget_class_install_action(widget_class, "step.corner", NULL, move_action);
  gtk_widget_class_install_action(widget_class, "step.play", NULL, play_action);

  g_type_ensure(APP_TYPE_NOTES);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/samscope/SamScope/step/app-step-page.ui");
  gtk_widget_class_bind_template_child(widget_class, AppStepPage, bar);
  gtk_widget_class_bind_template_child(widget_class, AppStepPage, play_button);
  gtk_widget_class_bind_template_child(widget_class, AppStepPage, counter);
  gtk_widget_class_bind_template_child(widget_class, AppStepPage, adjustment);
  gtk_widget_class_bind_template_child(widget_class, AppStepPage, variables);
  gtk_widget_class_bind_template_child(widget_class, AppStepPage, plot);
  gtk_widget_class_bind_template_child(widget_class, AppStepPage, notes);
  gtk_widget_class_bind_template_callback(widget_class, change_value_cb);
  gtk_widget_class_bind_template_callback(widget_class, variable_chosen_cb);
}

/* They work wherever the focus is, while the page is on show. */
static void
add_shortcuts(AppStepPage *self)
{
  static const char *const keys[][2] = {
      {"<Alt>Left|Page_Up", "step.previous"},
      {"<Alt>Right|Page_Down", "step.next"},
      {"<Shift>F5", "step.play"},
  };
  GtkShortcutController *controller = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());

  gtk_shortcut_controller_set_scope(controller, GTK_SHORTCUT_SCOPE_GLOBAL);
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    gtk_shortcut_controller_add_shortcut(
        controller, gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys[i][0]),
                                     gtk_named_action_new(keys[i][1])));
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(controller));
}

static void
app_step_page_init(AppStepPage *self)
{
  static const AppWorkerFuncs funcs = {step_worker, request_free, deliver_cb,
                                       (GDestroyNotify) figure_unref, .failed = failed_cb};

  self->worker = app_worker_new(&funcs, self);
  gtk_widget_init_template(GTK_WIDGET(self));
  add_shortcuts(self);
}
