#include "app/present/app-ghosts.h"

#include <glib/gi18n.h>

#include "app/core/app-solver.h"
#include "app/sweep/app-sweep-page.h"
#include "app/trajectory/app-trajectory-page.h"
#include "study/trajectory/study-pins.h"

#define KEY "app-ghosts"

typedef struct {
  char *text;    /* of its pin */
  StudyRun *run; /* NULL until it is solved, and when its values make no sense */
} Ghost;

typedef struct {
  AppWindow *window; /* borrowed, as are the next two */
  AppTrajectoryPage *page;
  GtkWidget *unpin_button;

  GPtrArray *ghosts;
  AppWorker *worker;
} Ghosts;

/* The pins of @setup to solve, a bit for each. */
typedef struct {
  DdeSetup *setup;
  guint missing;
} Request;

static Ghost *
ghost_new(const char *text, const StudyRun *run)
{
  const Ghost ghost = {g_strdup(text), run != NULL ? study_run_ref(run) : NULL};

  return g_memdup2(&ghost, sizeof ghost);
}

static void
ghost_free(gpointer data)
{
  Ghost *ghost = data;

  g_free(ghost->text);
  g_clear_pointer(&ghost->run, study_run_unref);
  g_free(ghost);
}

static void
request_free(gpointer data)
{
  dde_setup_unref(((Request *) data)->setup);
  g_free(data);
}

static void
ghosts_worker(AppJob *job, gconstpointer input)
{
  const Request *request = input;
  const SolveMonitor monitor = {.cancellable = app_job_get_cancellable(job)};

  for (guint i = 0; i < STUDY_MAX_PINS; i++) {
    g_autoptr(DdeSetup) pinned =
        request->missing & 1u << i ? study_pins_load(request->setup, i) : NULL;
    g_autoptr(StudyRun) run = pinned != NULL ? study_run_solve(pinned, &monitor, NULL) : NULL;

    if (run != NULL)
      app_job_post(job, ghost_new(study_pins_text(request->setup, i), run));
  }
}

static Ghost *
find(const GPtrArray *ghosts, const char *text)
{
  for (guint i = 0; i < ghosts->len; i++)
    if (g_str_equal(((Ghost *) ghosts->pdata[i])->text, text))
      return ghosts->pdata[i];
  return NULL;
}

static void
show(const Ghosts *self)
{
  GAction *unpin = g_action_map_lookup_action(G_ACTION_MAP(self->window), "unpin");
  g_autoptr(GPtrArray) runs = g_ptr_array_new();

  for (guint i = 0; i < self->ghosts->len; i++)
    if (((Ghost *) self->ghosts->pdata[i])->run != NULL)
      g_ptr_array_add(runs, ((Ghost *) self->ghosts->pdata[i])->run);
  app_trajectory_page_set_ghosts(self->page, (const StudyRun *const *) runs->pdata, runs->len);
  g_simple_action_set_enabled(G_SIMPLE_ACTION(unpin), self->ghosts->len > 0);
  gtk_widget_set_visible(self->unpin_button, self->ghosts->len > 0);
}

static void
deliver_cb(gpointer owner, gpointer data)
{
  Ghosts *self = owner;
  const Ghost *solved = data;
  Ghost *ghost = find(self->ghosts, solved->text);

  if (ghost != NULL && ghost->run == NULL)
    ghost->run = study_run_ref(solved->run);
  show(self);
}

static gboolean
is_up_to_date(const Ghosts *self, const DdeSetup *setup)
{
  if (study_pins_count(setup) != self->ghosts->len)
    return FALSE;
  for (guint i = 0; i < self->ghosts->len; i++)
    if (!g_str_equal(((Ghost *) self->ghosts->pdata[i])->text, study_pins_text(setup, i)))
      return FALSE;
  return TRUE;
}

/* Makes the ghosts those of @setup. A run that is already there is kept, even one of equations
 * that have been edited since. */
static void
follow(Ghosts *self, const DdeSetup *setup)
{
  g_autoptr(GPtrArray) old = self->ghosts;
  guint missing = 0;

  self->ghosts = g_ptr_array_new_with_free_func(ghost_free);
  for (guint i = 0; i < study_pins_count(setup); i++) {
    const Ghost *known = find(old, study_pins_text(setup, i));

    g_ptr_array_add(self->ghosts, ghost_new(study_pins_text(setup, i), known ? known->run : NULL));
    if (known == NULL || known->run == NULL)
      missing |= 1u << i;
  }
  app_worker_cancel(self->worker);
  if (missing != 0)
    app_worker_submit(self->worker,
                      g_memdup2(&(Request){dde_setup_ref(setup), missing}, sizeof(Request)));
  show(self);
}

static void
session_changed_cb(AppWindow *window, AppChange changes, AppSession *session)
{
  Ghosts *self = g_object_get_data(G_OBJECT(window), KEY);
  const DdeSetup *setup = app_session_get_setup(session);
  const gboolean replaced = changes & APP_CHANGE_OPENED && self->ghosts->len > 0;

  if (replaced)
    g_ptr_array_set_size(self->ghosts, 0);
  if (replaced || !is_up_to_date(self, setup))
    follow(self, setup);
}

static void
pin_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  Ghosts *self = data;
  AppSession *session = app_window_get_session(self->window);
  const DdeSetup *setup = app_session_get_setup(session);
  const StudyRun *run = app_session_get_run(session);
  AppPage *page = app_window_get_page(self->window);
  g_autoptr(DdeSetup) values = APP_IS_SWEEP_PAGE(page)
                                   ? app_sweep_page_get_values(APP_SWEEP_PAGE(page))
                                   : dde_setup_ref(setup);
  g_autoptr(DdeSetup) pinned = study_pins_add(setup, values);
  const char *text = study_pins_text(pinned, study_pins_count(pinned) - 1);
  Ghost *known = find(self->ghosts, text);
  const gboolean solved = run != NULL && app_solver_same_values(run->problem->setup, values) &&
                          !app_solver_has_work(run, STUDY_QUALITY_DRAFT);

  if (known != NULL && solved) {
    g_clear_pointer(&known->run, study_run_unref);
    known->run = study_run_ref(run);
    show(self);
  } else if (known == NULL) {
    g_ptr_array_add(self->ghosts, ghost_new(text, solved ? run : NULL));
    follow(self, pinned);
    app_session_set_setup(session, pinned);
  }
}

static void
unpin_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
  AppSession *session = app_window_get_session(((Ghosts *) data)->window);
  g_autoptr(DdeSetup) setup = study_pins_clear(app_session_get_setup(session));

  app_session_set_setup(session, setup);
}

static GtkWidget *
add_tool(const Ghosts *self, const char *action, const char *icon, const char *label)
{
  GtkWidget *button =
      g_object_new(GTK_TYPE_BUTTON, "name", action, "action-name", action, "icon-name", icon,
                   "tooltip-text", label, "has-frame", FALSE, NULL);

  gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
  app_trajectory_page_add_tool(self->page, button);
  return button;
}

static void
ghosts_free(gpointer data)
{
  Ghosts *self = data;

  app_worker_free(self->worker);
  g_ptr_array_unref(self->ghosts);
  g_free(self);
}

void
app_ghosts_attach(AppWindow *window)
{
  static const AppWorkerFuncs funcs = {ghosts_worker, request_free, deliver_cb,
                                       ghost_free,    NULL,         NULL};
  static const GActionEntry actions[] = {
      {.name = "pin", .activate = pin_action},
      {.name = "unpin", .activate = unpin_action},
  };
  AppSession *session = app_window_get_session(window);
  Ghosts *self = g_new0(Ghosts, 1);

  self->window = window;
  self->page = APP_TRAJECTORY_PAGE(app_window_find_page(window, "trajectory"));
  self->ghosts = g_ptr_array_new_with_free_func(ghost_free);
  self->worker = app_worker_new(&funcs, self);
  g_object_set_data_full(G_OBJECT(window), KEY, self, ghosts_free);

  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), self);
  app_window_add_shortcut(window, "win.pin", "<Control>p");
  app_window_add_shortcut(window, "win.unpin", "<Control><Shift>p");
  add_tool(self, "win.pin", "view-pin-symbolic", _("Pin the Curves as a Ghost"));
  self->unpin_button =
      add_tool(self, "win.unpin", "edit-clear-all-symbolic", _("Remove the Ghosts"));

  g_signal_connect_object(session, "changed", G_CALLBACK(session_changed_cb), window,
                          G_CONNECT_SWAPPED);
  follow(self, app_session_get_setup(session));
}

gboolean
app_ghosts_is_busy(AppWindow *window)
{
  const Ghosts *self = g_object_get_data(G_OBJECT(window), KEY);

  return app_worker_is_busy(self->worker);
}
