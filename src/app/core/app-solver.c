#include "app/core/app-solver.h"

/* A picture waits for its slower curves, as one that lacks them for a frame flickers. It stops
 * waiting at PATIENCE, or from FIRST_LOOK on once the progress shows that it would wait in vain.
 * The quick curves then go ahead, and the slow one gives way to newer values. */
#define FIRST_LOOK (12 * G_TIME_SPAN_MILLISECOND)
#define PATIENCE (120 * G_TIME_SPAN_MILLISECOND)
/* Progress is a rough guide: a solver may refine several times, and the machine may be busy. */
#define HOPELESS (8 * PATIENCE)
/* With nothing to show yet, giving way that soon would leave a whole drag without a picture. */
#define PATIENCE_FOR_FIRST_CURVE (300 * G_TIME_SPAN_MILLISECOND)
/* Calls to f, times variables: about a frame's worth. */
#define QUICK_SAM_WORK 4e6

typedef struct {
  AppJob *job;
  const AppSolverInput *input;
  gint64 began;
  gint64 curve_began;
  StudyRun *run;
  gboolean has_curve; /* there is something to show for these values */
  gboolean unposted;
} Solving;

AppSolverInput *
app_solver_input_new(const DdeSetup *setup, const StudyRun *start, StudyQuality quality)
{
  AppSolverInput *input = g_new(AppSolverInput, 1);

  *input = (AppSolverInput){dde_setup_ref(setup), start ? study_run_ref(start) : NULL, quality};
  return input;
}

void
app_solver_input_free(gpointer input)
{
  AppSolverInput *self = input;

  dde_setup_unref(self->setup);
  g_clear_pointer(&self->start, study_run_unref);
  g_free(self);
}

void
app_solver_result_free(gpointer result)
{
  AppSolverResult *self = result;

  dde_setup_unref(self->setup);
  g_clear_pointer(&self->run, study_run_unref);
  g_free(self->failure);
  g_free(self);
}

static void
post(Solving *self, const char *failure)
{
  AppSolverResult *result = g_new(AppSolverResult, 1);

  *result = (AppSolverResult){dde_setup_ref(self->input->setup),
                              self->run ? study_run_ref(self->run) : NULL, g_strdup(failure)};
  app_job_post(self->job, result);
  self->unposted = FALSE;
}

static void
progress_cb(double fraction, gpointer data)
{
  Solving *self = data;
  const gint64 now = g_get_monotonic_time();
  const gint64 elapsed = now - self->began;
  const gint64 on_curve = now - self->curve_began;
  const gboolean slow =
      elapsed >= PATIENCE || (on_curve >= FIRST_LOOK && on_curve >= fraction * HOPELESS);
  const gboolean give_way =
      self->input->start != NULL || (self->has_curve ? slow : elapsed >= PATIENCE_FOR_FIRST_CURVE);

  app_job_set_progress(self->job, fraction);
  if (self->unposted && slow)
    post(self, NULL);
  if (give_way && app_job_is_superseded(self->job))
    g_cancellable_cancel(app_job_get_cancellable(self->job));
}

static gboolean
falls_short(const StudyTrace *trace, StudyQuality quality)
{
  return trace->pending || trace->quality < quality;
}

/* SAM comes first, unless a fine step over a long run makes it the slow curve. */
static StudyCurve
first_curve(const SolveProblem *problem)
{
  const guint steps = MIN(problem->steps, problem->max_steps);
  const double work = steps == 0 ? 0
                                 : 2.0 * solve_problem_micro(problem, steps) * steps *
                                       problem->dimension * problem->until / problem->tau;

  return work > QUICK_SAM_WORK ? STUDY_CURVE_AVERAGED : STUDY_CURVE_SAM;
}

void
app_solver_run(AppJob *job, gconstpointer input)
{
  Solving self = {.job = job, .input = input, .began = g_get_monotonic_time()};
  const SolveMonitor monitor = {app_job_get_cancellable(job), progress_cb, &self};
  g_autoptr(GError) error = NULL;

  if (self.input->start != NULL) {
    self.run = study_run_ref(self.input->start);
  } else if ((self.run = study_run_new(self.input->setup, &error)) == NULL) {
    post(&self, error->message);
    return;
  }

  for (guint i = 0; i < STUDY_N_CURVES; i++) {
    const StudyCurve which = (first_curve(self.run->problem) + i) % STUDY_N_CURVES;
    StudyRun *next;

    if (!falls_short(&self.run->traces[which], self.input->quality))
      continue;
    self.curve_began = g_get_monotonic_time();
    next = study_run_add(self.run, which, self.input->quality, &monitor);
    if (next == NULL)
      break;
    study_run_unref(self.run);
    self.run = next;
    self.has_curve = self.unposted = TRUE;
  }
  if (self.unposted)
    post(&self, NULL);
  study_run_unref(self.run);
}

gboolean
app_solver_has_work(const StudyRun *run, StudyQuality quality)
{
  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    if (falls_short(&run->traces[which], quality))
      return TRUE;
  return FALSE;
}

static gboolean
same_option(const DdeSetup *a, const DdeSetup *b, const char *key)
{
  return g_strcmp0(dde_setup_option(a, key), dde_setup_option(b, key)) == 0;
}

gboolean
app_solver_same_values(const DdeSetup *a, const DdeSetup *b)
{
  if (a->model != b->model)
    return FALSE;
  for (guint i = 0; i < a->model->n_params; i++)
    if (a->values[i] != b->values[i])
      return FALSE;
  return a->until == b->until && a->steps == b->steps && a->micro == b->micro && a->tol == b->tol &&
         same_option(a, b, DDE_OPTION_RUN_START) && same_option(a, b, DDE_OPTION_RUN_RESPONSE) &&
         (!dde_setup_option(a, DDE_OPTION_RUN_RESPONSE) ||
          same_option(a, b, DDE_OPTION_VIEW_TRANSIENT)) &&
         same_option(a, b, DDE_OPTION_METHOD_SAM) &&
         same_option(a, b, DDE_OPTION_METHOD_OSCILLATORY);
}
