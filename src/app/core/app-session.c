#include "app/core/app-session.h"

#include "app/core/app-periods.h"
#include "app/core/app-solver.h"

/* A shorter wait than this passes unremarked. */
#define NOTICEABLE (200 * G_TIME_SPAN_MILLISECOND)
#define PROGRESS_INTERVAL_MS 100

struct _AppSession {
  GObject parent_instance;

  DdeSetup *setup;
  DdeSetup *defaults;
  /* The setup with Ω and τ as the user chose them. Rounding to whole periods starts from these, or
   * the one that gives way would creep along with the drag. */
  DdeSetup *chosen;
  SolveProblem *problem; /* made on demand */

  AppWorker *worker;
  StudyRun *run;
  char *failure;
  DdeSetup *solved; /* the setup of the run or the failure */
  gint64 waiting_since;
  guint progress_source;

  StudyStage stage;
  double emphasis;
  gboolean dragging;
  gboolean run_wanted;
  gboolean stopped;
};

G_DEFINE_FINAL_TYPE(AppSession, app_session, G_TYPE_OBJECT)

enum {
  CHANGED,
  RUN_CHANGED,
  PROGRESS,
  N_SIGNALS
};
static guint signals[N_SIGNALS];

static void
keep_setup(DdeSetup **slot, const DdeSetup *setup)
{
  DdeSetup *old = *slot;

  *slot = dde_setup_ref(setup);
  if (old != NULL)
    dde_setup_unref(old);
}

static gboolean
is_current(const AppSession *self)
{
  return self->solved != NULL && app_solver_same_values(self->solved, self->setup);
}

static gboolean
progress_cb(gpointer data)
{
  g_signal_emit(data, signals[PROGRESS], 0);
  return G_SOURCE_CONTINUE;
}

static void
finished_cb(gpointer owner)
{
  AppSession *self = owner;

  g_clear_handle_id(&self->progress_source, g_source_remove);
  g_signal_emit(self, signals[PROGRESS], 0);
}

static void
deliver_cb(gpointer owner, gpointer data)
{
  AppSession *self = owner;
  AppSolverResult *result = data;

  /* A draft with all its curves stays until the final run has caught up with it. */
  if (self->run != NULL && result->run != NULL &&
      app_solver_same_values(self->solved, result->setup) &&
      app_solver_has_work(result->run, STUDY_QUALITY_DRAFT) &&
      !app_solver_has_work(self->run, STUDY_QUALITY_DRAFT))
    return;

  g_clear_pointer(&self->run, study_run_unref);
  g_free(self->failure);
  self->run = g_steal_pointer(&result->run);
  self->failure = g_steal_pointer(&result->failure);
  keep_setup(&self->solved, result->setup);
  if (!is_current(self))
    self->waiting_since = g_get_monotonic_time();
  g_signal_emit(self, signals[RUN_CHANGED], 0);
}

static const AppWorkerFuncs worker_funcs = {
    app_solver_run, app_solver_input_free, deliver_cb, app_solver_result_free, finished_cb, NULL,
};

static void
cancel(AppSession *self)
{
  app_worker_cancel(self->worker);
  finished_cb(self);
}

static void
solve(AppSession *self)
{
  const StudyQuality quality = self->dragging ? STUDY_QUALITY_DRAFT : STUDY_QUALITY_FINAL;
  const gboolean current = is_current(self);

  self->stopped = FALSE;
  /* Back at the values on show, whatever is under way could only replace them with older ones. */
  if (current)
    cancel(self);
  if (!self->run_wanted ||
      (current && (self->run == NULL || !app_solver_has_work(self->run, quality))))
    return;

  app_worker_submit(self->worker,
                    app_solver_input_new(self->setup, current ? self->run : NULL, quality));
  if (self->progress_source == 0) {
    self->waiting_since = g_get_monotonic_time();
    self->progress_source = g_timeout_add(PROGRESS_INTERVAL_MS, progress_cb, self);
  }
}

static void
change(AppSession *self, const DdeSetup *setup, AppChange changes)
{
  if (changes & APP_CHANGE_OPENED || setup->model != self->setup->model)
    changes |= APP_CHANGE_MODEL | APP_CHANGE_VALUES;
  else if (setup == self->setup)
    return;
  else if (!app_solver_same_values(setup, self->setup))
    changes |= APP_CHANGE_VALUES;

  keep_setup(&self->setup, setup);
  if (changes & APP_CHANGE_VALUES) {
    g_clear_pointer(&self->problem, solve_problem_unref);
    if (changes & APP_CHANGE_OPENED)
      app_worker_cancel(self->worker);
    solve(self);
  }
  g_signal_emit(self, signals[CHANGED], 0, changes | APP_CHANGE_SETUP);
}

static void
app_session_dispose(GObject *object)
{
  AppSession *self = APP_SESSION(object);

  g_clear_pointer(&self->worker, app_worker_free);
  g_clear_handle_id(&self->progress_source, g_source_remove);
  G_OBJECT_CLASS(app_session_parent_class)->dispose(object);
}

static void
app_session_finalize(GObject *object)
{
  AppSession *self = APP_SESSION(object);

  g_clear_pointer(&self->setup, dde_setup_unref);
  g_clear_pointer(&self->defaults, dde_setup_unref);
  g_clear_pointer(&self->chosen, dde_setup_unref);
  g_clear_pointer(&self->solved, dde_setup_unref);
  g_clear_pointer(&self->problem, solve_problem_unref);
  g_clear_pointer(&self->run, study_run_unref);
  g_free(self->failure);
  study_stage_clear(&self->stage);
  G_OBJECT_CLASS(app_session_parent_class)->finalize(object);
}

static void
app_session_class_init(AppSessionClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = app_session_dispose;
  G_OBJECT_CLASS(klass)->finalize = app_session_finalize;

  signals[CHANGED] = g_signal_new("changed", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
  signals[RUN_CHANGED] = g_signal_new("run-changed", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 0);
  signals[PROGRESS] = g_signal_new("progress", APP_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
}

static void
app_session_init(AppSession *self)
{
  self->worker = app_worker_new(&worker_funcs, self);
  self->run_wanted = TRUE;
  self->emphasis = 1;
}

AppSession *
app_session_new(const DdeSetup *setup)
{
  AppSession *self = g_object_new(APP_TYPE_SESSION, NULL);

  app_session_open(self, setup);
  return self;
}

const DdeSetup *
app_session_get_setup(AppSession *self)
{
  return self->setup;
}

const SolveProblem *
app_session_get_problem(AppSession *self)
{
  if (self->problem == NULL)
    self->problem = solve_problem_new(self->setup, NULL);
  return self->problem;
}

void
app_session_open(AppSession *self, const DdeSetup *setup)
{
  keep_setup(&self->defaults, setup);
  keep_setup(&self->chosen, setup);
  study_stage_clear(&self->stage);
  change(self, setup, APP_CHANGE_OPENED | APP_CHANGE_STAGE);
}

static gboolean
is_locked(const DdeSetup *setup)
{
  return g_strcmp0(dde_setup_option(setup, DDE_OPTION_LOCK_PERIODS), "yes") == 0 &&
         app_periods_can_lock(setup->model);
}

void
app_session_set_setup(AppSession *self, const DdeSetup *setup)
{
  g_autoptr(DdeSetup) unlocked = NULL;

  if (!app_solver_same_values(setup, self->setup)) {
    keep_setup(&self->chosen, setup);
    if (is_locked(setup) && !app_periods_are_whole(setup))
      unlocked = dde_setup_with_option(setup, DDE_OPTION_LOCK_PERIODS, NULL);
  }
  change(self, unlocked != NULL ? unlocked : setup, 0);
}

/* Takes @setup, in which @moved (or -1) is to keep its value. */
static void
change_with_lock(AppSession *self, DdeSetup *setup, int moved)
{
  g_autoptr(DdeSetup) taken = setup;
  g_autoptr(DdeSetup) locked = NULL;

  if (is_locked(setup)) {
    const int delay = setup->model->delay_param;
    const int yielding = moved == delay ? setup->model->fast_param : delay;

    locked = app_periods_lock(setup, yielding, self->chosen->values[yielding]);
  }
  change(self, locked != NULL ? locked : taken, 0);
}

void
app_session_set_value(AppSession *self, guint param, double value)
{
  g_autoptr(DdeSetup) chosen = NULL;

  g_return_if_fail(param < self->setup->model->n_params);

  chosen = dde_setup_with_value(self->chosen, param, value);
  keep_setup(&self->chosen, chosen);
  if (value != self->setup->values[param])
    change_with_lock(self, dde_setup_with_value(self->setup, param, value), (int) param);
}

void
app_session_set_option(AppSession *self, const char *key, const char *value)
{
  g_autoptr(DdeSetup) setup = NULL;

  if (app_session_option_is(self, key, value))
    return;
  setup = dde_setup_with_option(self->setup, key, value);
  if (g_str_equal(key, DDE_OPTION_LOCK_PERIODS)) {
    keep_setup(&self->chosen, setup);
    change_with_lock(self, g_steal_pointer(&setup), -1);
  } else {
    change(self, setup, 0);
  }
}

gboolean
app_session_option_is(AppSession *self, const char *key, const char *value)
{
  return g_strcmp0(dde_setup_option(self->setup, key), value) == 0;
}

const DdeSetup *
app_session_get_defaults(AppSession *self)
{
  return self->defaults;
}

void
app_session_set_defaults(AppSession *self, const DdeSetup *defaults)
{
  keep_setup(&self->defaults, defaults);
}

void
app_session_reset(AppSession *self)
{
  const DdeSetup *defaults = self->defaults;
  const DdeModel *model = self->setup->model;
  g_autoptr(DdeSetup) setup = dde_setup_with_until(self->setup, defaults->until);

  dde_setup_replace(&setup, dde_setup_with_steps(setup, defaults->steps, defaults->micro));
  dde_setup_replace(&setup, dde_setup_with_tol(setup, defaults->tol));
  dde_setup_put_option(&setup, DDE_OPTION_LOCK_PERIODS,
                       dde_setup_option(defaults, DDE_OPTION_LOCK_PERIODS));
  dde_setup_put_option(&setup, DDE_OPTION_RUN_START,
                       dde_setup_option(defaults, DDE_OPTION_RUN_START));
  /* By name, as the model may have been edited since. */
  for (guint i = 0; i < model->n_params; i++) {
    const int known = dde_model_find_param(defaults->model, model->params[i].name);
    const double value = known >= 0 ? defaults->values[known] : model->params[i].value;

    if (value != setup->values[i])
      dde_setup_replace(&setup, dde_setup_with_value(setup, i, value));
  }
  app_session_set_setup(self, setup);
}

gboolean
app_session_get_dragging(AppSession *self)
{
  return self->dragging;
}

void
app_session_set_dragging(AppSession *self, gboolean dragging)
{
  if (self->dragging == !!dragging)
    return;
  self->dragging = !!dragging;
  if (!dragging)
    solve(self);
  g_signal_emit(self, signals[CHANGED], 0, APP_CHANGE_DRAGGING);
}

double
app_session_get_emphasis(AppSession *self)
{
  return self->emphasis;
}

void
app_session_set_emphasis(AppSession *self, double emphasis)
{
  if (self->emphasis == emphasis)
    return;
  self->emphasis = emphasis;
  g_signal_emit(self, signals[CHANGED], 0, APP_CHANGE_EMPHASIS);
}

const StudyStage *
app_session_get_stage(AppSession *self)
{
  return &self->stage;
}

void
app_session_set_stage(AppSession *self, const StudyStage *stage)
{
  study_stage_clear(&self->stage);
  self->stage = study_stage_copy(stage);
  g_signal_emit(self, signals[CHANGED], 0, APP_CHANGE_STAGE);
}

const StudyRun *
app_session_get_run(AppSession *self)
{
  return self->run;
}

const char *
app_session_get_failure(AppSession *self)
{
  return self->failure;
}

gboolean
app_session_is_busy(AppSession *self)
{
  return app_worker_is_busy(self->worker);
}

gboolean
app_session_await(AppSession *self, gint64 deadline)
{
  return app_worker_await(self->worker, deadline);
}

static gboolean
wait_is_noticeable(const AppSession *self)
{
  return g_get_monotonic_time() - self->waiting_since >= NOTICEABLE;
}

gboolean
app_session_is_stale(AppSession *self)
{
  return !is_current(self) && (self->stopped || wait_is_noticeable(self));
}

double
app_session_get_progress(AppSession *self)
{
  if (!app_session_is_busy(self) || !wait_is_noticeable(self))
    return -1;
  return app_worker_get_progress(self->worker);
}

void
app_session_stop(AppSession *self)
{
  if (!app_session_is_busy(self))
    return;
  self->stopped = TRUE;
  cancel(self);
}

void
app_session_resume(AppSession *self)
{
  if (!self->stopped)
    return;
  solve(self);
  g_signal_emit(self, signals[PROGRESS], 0);
}

gboolean
app_session_is_stopped(AppSession *self)
{
  return self->stopped;
}

void
app_session_set_run_wanted(AppSession *self, gboolean wanted)
{
  if (self->run_wanted == !!wanted)
    return;
  self->run_wanted = !!wanted;
  if (wanted)
    solve(self);
  else
    cancel(self);
}
