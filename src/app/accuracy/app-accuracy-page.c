#include "app/accuracy/app-accuracy-page.h"

#include <glib/gi18n.h>

#include "app/accuracy/app-error-table.h"
#include "app/accuracy/app-plan-controls.h"
#include "app/accuracy/app-split.h"
#include "app/core/app-worker.h"
#include "app/window/app-window.h"
#include "figure/accuracy/figure-accuracy.h"
#include "figure/accuracy/figure-lines.h"
#include "study/accuracy/study-paper.h"
#include "study/accuracy/study-table-text.h"

/* Some seconds of work for one cell. The command line takes more. */
#define MAX_CALLS 1000000000

struct _AppAccuracyPage {
  AppPage parent_instance;

  GtkMenuButton *method_button;
  GtkMenuButton *against_button;
  GtkMenuButton *paper_button;
  GtkWidget *progress_box;
  GtkProgressBar *progress_bar;
  GtkWidget *resume_button;
  AppErrorTable *error_table;
  AppPlot *plot;

  AppSession *session; /* borrowed */

  GSimpleActionGroup *actions;
  AppWorker *worker;
  DdeSetup *asked; /* what the newest job is for; NULL when there is none */
  StudyTable *table;
};

G_DEFINE_FINAL_TYPE(AppAccuracyPage, app_accuracy_page, APP_TYPE_PAGE)

/* A job that has been overtaken still shows what it has, so that a drag keeps the table moving. */
static void
update_cb(const StudyTable *table, gpointer job)
{
  app_job_post(job, study_table_ref(table));
  if (app_job_is_superseded(job))
    g_cancellable_cancel(app_job_get_cancellable(job));
}

static void
compute_worker(AppJob *job, gconstpointer setup)
{
  const StudyTableOptions options = {.max_calls = MAX_CALLS,
                                     .cancellable = app_job_get_cancellable(job),
                                     .update = update_cb,
                                     .data = job};
  StudyTable *table = study_table_compute(setup, &options, NULL);

  if (table != NULL)
    app_job_post(job, table);
}

static void
deliver_cb(gpointer owner, gpointer result)
{
  AppAccuracyPage *self = owner;
  const StudyTable *table = result;
  g_autoptr(Figure) figure = figure_accuracy_new(table);

  g_clear_pointer(&self->table, study_table_unref);
  self->table = study_table_ref(table);
  app_error_table_set_table(self->error_table, table);
  app_plot_set_figure(self->plot, figure);
  app_plot_set_stale(self->plot, FALSE);
  gtk_widget_remove_css_class(GTK_WIDGET(self->error_table), "stale");
  gtk_widget_show(GTK_WIDGET(self->error_table));
  gtk_widget_set_visible(self->progress_box, table->progress < 1);
  gtk_progress_bar_set_fraction(self->progress_bar, table->progress);
}

static void
cancel(AppAccuracyPage *self)
{
  app_worker_cancel(self->worker);
  gtk_widget_hide(self->progress_box);
}

static void
show_choice(AppAccuracyPage *self, const char *action, const char *state)
{
  g_simple_action_set_state(
      G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), action)),
      g_variant_new_string(state));
}

static void
show_plan(AppAccuracyPage *self, const StudyPlan *plan)
{
  g_autofree char *number = plan->table > 0 ? g_strdup_printf("%u", plan->table) : g_strdup("");
  g_autofree char *title = g_strdup_printf(_("Table %u"), plan->table);

  show_choice(self, "method", solve_method_name(plan->method));
  show_choice(self, "against", plan->oscillatory ? "direct" : "averaged");
  show_choice(self, "view", plan->cost ? "cost" : "steps");
  show_choice(self, "table", number);
  gtk_menu_button_set_label(self->method_button, plan->method == SOLVE_METHOD_SAM ? "SAM"
                                                 : plan->method == SOLVE_METHOD_SAM4
                                                     ? "sam4"
                                                     : _("Forward SAM"));
  gtk_menu_button_set_label(self->against_button,
                            plan->oscillatory ? _("Against Oscillatory") : _("Against Averaged"));
  gtk_menu_button_set_label(self->paper_button, plan->table > 0 ? title : _("Paper’s Tables"));
}

static void
refresh(AppAccuracyPage *self)
{
  const DdeSetup *setup = app_session_get_setup(self->session);
  const SolveProblem *problem = app_session_get_problem(self->session);
  g_autoptr(GError) error = NULL;
  StudyPlan plan;

  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;

  const gboolean planned = study_plan_load(&plan, setup, &error);
  show_plan(self, &plan);
  app_error_table_set_current(self->error_table, problem ? problem->omega : 0,
                              problem ? problem->steps : 0);
  if (self->asked != NULL && study_table_same_inputs(self->asked, setup))
    return;

  if (!planned || !app_session_get_dragging(self->session))
    cancel(self);
  g_clear_pointer(&self->asked, dde_setup_unref);
  gtk_widget_hide(self->resume_button);
  if (!planned) {
    g_clear_pointer(&self->table, study_table_unref);
    gtk_widget_hide(GTK_WIDGET(self->error_table));
    app_plot_set_message(self->plot, error->message);
    return;
  }
  if (!app_session_get_dragging(self->session)) {
    app_plot_set_stale(self->plot, TRUE);
    gtk_widget_add_css_class(GTK_WIDGET(self->error_table), "stale");
  }
  self->asked = dde_setup_ref(setup);
  app_worker_submit(self->worker, dde_setup_ref(setup));
}

static void
cell_chosen_cb(AppAccuracyPage *self, guint row, guint column)
{
  const DdeSetup *current = app_session_get_setup(self->session);
  g_autoptr(DdeSetup) setup = NULL;

  if (self->table != NULL && self->table->setup->model == current->model)
    setup = study_table_cell_setup(self->table, current, row, column);
  if (setup != NULL)
    app_page_show_trajectory(APP_PAGE(self), setup);
}

static void
plot_clicked_cb(AppAccuracyPage *self, double x, double y)
{
  const Plot *plot = app_plot_get_plot(self->plot);
  guint row, column;

  if (self->table != NULL && plot != NULL &&
      figure_lines_pick(self->table, plot, (PlotPoint){x, y}, &row, &column))
    cell_chosen_cb(self, row, column);
}

/* Sets one option and removes those of @cleared, which ends with NULL, all in one change. The zoom
 * goes too, as it was for other data. */
static void
change_options(AppAccuracyPage *self, const char *key, const char *value,
               const char *const *cleared)
{
  g_autoptr(PlotView) view = plot_view_new();
  g_autoptr(DdeSetup) unzoomed =
      figure_view_save(view, app_session_get_setup(self->session), FIGURE_ACCURACY_OPTIONS);
  g_autoptr(DdeSetup) setup = dde_setup_with_option(unzoomed, key, value);

  for (; cleared != NULL && *cleared != NULL; cleared++)
    dde_setup_put_option(&setup, *cleared, NULL);
  app_session_set_setup(self->session, setup);
}

static void
choice_action(GSimpleAction *action, GVariant *state, gpointer data)
{
  AppAccuracyPage *self = data;
  const char *name = g_action_get_name(G_ACTION(action));
  const char *key = g_str_equal(name, "method")    ? DDE_OPTION_ACCURACY_METHOD
                    : g_str_equal(name, "against") ? DDE_OPTION_ACCURACY_AGAINST
                                                   : DDE_OPTION_ACCURACY_VIEW;
  const char *value = g_variant_get_string(state, NULL);
  const DdeSetup *setup = app_session_get_setup(self->session);
  /* sam4 and the others approximate different solutions. */
  const gboolean other_kind =
      g_str_equal(key, DDE_OPTION_ACCURACY_METHOD) &&
      g_str_equal(value, "sam4") != app_session_option_is(self->session, key, "sam4");

  if (study_plan_check(setup, key, value, NULL))
    change_options(self, key, value,
                   other_kind ? (const char *const[]){DDE_OPTION_ACCURACY_AGAINST, NULL} : NULL);
}

static void
table_action(GSimpleAction *action, GVariant *state, gpointer data)
{
  static const char *const lists[] = {DDE_OPTION_ACCURACY_OMEGA, DDE_OPTION_ACCURACY_STEPS,
                                      DDE_OPTION_ACCURACY_MICRO, DDE_OPTION_ACCURACY_MICRO_PER_STEP,
                                      NULL};
  AppAccuracyPage *self = data;
  guint number;

  if (!study_plan_read_table(g_variant_get_string(state, NULL), &number, NULL)) {
    change_options(self, DDE_OPTION_ACCURACY_TABLE, NULL, lists);
    return;
  }

  g_autoptr(DdeSetup) paper = study_paper_setup(number);
  g_autoptr(DdeSetup) setup =
      dde_setup_with_option(paper, DDE_OPTION_VIEW_PAGE, APP_PAGE_GET_CLASS(self)->name);
  app_window_open(APP_WINDOW(gtk_widget_get_root(data)), setup);
}

static void
app_accuracy_page_toggle_stopped(AppPage *page)
{
  AppAccuracyPage *self = APP_ACCURACY_PAGE(page);

  if (app_worker_is_busy(self->worker)) {
    cancel(self);
    gtk_widget_show(self->resume_button);
  } else if (gtk_widget_get_visible(self->resume_button)) {
    g_clear_pointer(&self->asked, dde_setup_unref);
    refresh(self);
  }
}

static void
app_accuracy_page_add_export_texts(AppPage *page, GArray *texts)
{
  const StudyTable *table = APP_ACCURACY_PAGE(page)->table;

  if (table == NULL)
    return;

  GString *tex = g_string_new(NULL);
  study_table_write_latex(table, tex);

  const AppExportText text = {"LaTeX", "tex", g_string_free_to_bytes(tex)};
  g_array_append_val(texts, text);
}

static void
unmap_cb(AppAccuracyPage *self)
{
  if (self->worker != NULL && app_worker_is_busy(self->worker)) {
    cancel(self);
    g_clear_pointer(&self->asked, dde_setup_unref);
  }
}

static void
app_accuracy_page_constructed(GObject *object)
{
  AppAccuracyPage *self = APP_ACCURACY_PAGE(object);

  G_OBJECT_CLASS(app_accuracy_page_parent_class)->constructed(object);
  self->session = app_page_get_session(APP_PAGE(self));
  app_page_set_plot(APP_PAGE(self), self->plot, FIGURE_ACCURACY_OPTIONS, self->worker);
  app_page_set_controls(APP_PAGE(self), app_plan_controls_new(self->session));
  g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
  g_signal_connect(self, "unmap", G_CALLBACK(unmap_cb), NULL);
  g_signal_connect_swapped(self->session, "changed", G_CALLBACK(refresh), self);
}

static void
app_accuracy_page_dispose(GObject *object)
{
  AppAccuracyPage *self = APP_ACCURACY_PAGE(object);

  g_clear_pointer(&self->worker, app_worker_free);
  G_OBJECT_CLASS(app_accuracy_page_parent_class)->dispose(object);
  g_clear_object(&self->actions);
  g_clear_pointer(&self->asked, dde_setup_unref);
  g_clear_pointer(&self->table, study_table_unref);
}

static void
app_accuracy_page_class_init(AppAccuracyPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  AppPageClass *page_class = APP_PAGE_CLASS(klass);

  G_OBJECT_CLASS(klass)->constructed = app_accuracy_page_constructed;
  G_OBJECT_CLASS(klass)->dispose = app_accuracy_page_dispose;
  page_class->name = "accuracy";
  page_class->title = N_("Accuracy");
  page_class->icon_name = "samscope-accuracy-symbolic";
  page_class->ignores = APP_SHARED_STEPS;
  page_class->toggle_stopped = app_accuracy_page_toggle_stopped;
  page_class->add_export_texts = app_accuracy_page_add_export_texts;

  g_type_ensure(APP_TYPE_ERROR_TABLE);
  g_type_ensure(APP_TYPE_SPLIT);
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/accuracy/app-accuracy-page.ui");
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, method_button);
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, against_button);
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, paper_button);
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, progress_box);
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, progress_bar);
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, resume_button);
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, error_table);
  gtk_widget_class_bind_template_child(widget_class, AppAccuracyPage, plot);
  gtk_widget_class_bind_template_callback(widget_class, cell_chosen_cb);
  gtk_widget_class_bind_template_callback(widget_class, plot_clicked_cb);
}

static void
app_accuracy_page_init(AppAccuracyPage *self)
{
  static const AppWorkerFuncs funcs = {compute_worker, (GDestroyNotify) dde_setup_unref,
                                       deliver_cb,     (GDestroyNotify) study_table_unref,
                                       NULL,           NULL};
  static const GActionEntry entries[] = {
      {.name = "method", .parameter_type = "s", .state = "'sam'", .change_state = choice_action},
      {.name = "against", .parameter_type = "s", .state = "''", .change_state = choice_action},
      {.name = "view", .parameter_type = "s", .state = "'steps'", .change_state = choice_action},
      {.name = "table", .parameter_type = "s", .state = "''", .change_state = table_action},
  };

  self->worker = app_worker_new(&funcs, self);
  self->actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "accuracy", G_ACTION_GROUP(self->actions));
  gtk_widget_init_template(GTK_WIDGET(self));
}

const StudyTable *
app_accuracy_page_get_table(AppAccuracyPage *self)
{
  return self->table;
}
