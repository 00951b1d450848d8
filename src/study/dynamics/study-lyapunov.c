/* The largest Lyapunov exponent. A point is run with a gentle steering and with its variables in
 * units of 1. Where that proves not to suit, it is run again with what the first run has shown. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-text.h"
#include "solve/lanes/solve-family.h"
#include "study/dynamics/study-lyapunov-run.h"

/* The first gain, over the length of the window; and the most that this is, over that of the run.
 */
#define GAIN 32
#define MOST_GAIN 4096
/* The factor on a gain that has lost y. */
#define GAIN_LEAP 64
#define MAX_ATTEMPTS 5
/* The steering takes long to settle on an exponent of more than so many gains. */
#define EASY_RATE 16
/* Units suit variables whose sizes in them are within this factor of each other. */
#define EASY_SPREAD 1e6
#define LEAST_SCALE 1e-100

typedef struct {
  StudyQuestion question;
  guint params[SOLVE_MAX_OPEN];
  double gain;
  SolveTangent *tangent; /* with that gain */
} Lyapunov;

static void
lyapunov_free(gpointer data)
{
  Lyapunov *self = data;

  solve_tangent_free(self->tangent);
  dde_setup_unref((DdeSetup *) self->question.setup);
  g_free(self);
}

static gpointer
prepare(const StudyQuestion *question, GError **error)
{
  const double until = question->setup->until;

  if (!(question->transient >= 0 && question->transient < until)) {
    base_fail(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
              _("The Lyapunov exponent needs a transient that ends before the run does."));
    return NULL;
  }

  const double gain = MIN(GAIN / (until - question->transient), MOST_GAIN / until);
  SolveTangent *tangent = solve_tangent_new(question->setup, &(SolveSteering){gain, NULL}, error);

  if (tangent == NULL)
    return NULL;

  Lyapunov *self = g_new(Lyapunov, 1);

  *self = (Lyapunov){.question = *question, .gain = gain, .tangent = tangent};
  self->question.setup = dde_setup_ref(question->setup);
  self->question.params = self->params;
  for (guint k = 0; k < question->n_params; k++)
    self->params[k] = question->params[k];
  return self;
}

static SolveProblem *
problem_at(const Lyapunov *self, const DdeSetup *from, const double *values)
{
  g_autoptr(DdeSetup) setup = dde_setup_ref(from);

  for (guint k = 0; k < self->question.n_params; k++)
    dde_setup_replace(&setup, dde_setup_with_value(setup, self->params[k], values[k]));
  return solve_problem_new(setup, NULL);
}

static StudyAnswer
undefined(const char *why)
{
  return (StudyAnswer){STUDY_ANSWER_UNDEFINED, NAN, 0, why};
}

static StudyAnswer
explain_end(const StudyLyapunovRun *run)
{
  if (run->halted)
    return undefined(_("An event stops the run, so it has no Lyapunov exponent."));
  switch (run->stop) {
  case SOLVE_STOP_BLOW_UP:
  case SOLVE_STOP_UNDEFINED:
    return (StudyAnswer){STUDY_ANSWER_BLOWS_UP, NAN, 0, NULL};
  case SOLVE_STOP_FUTURE:
    return undefined(_("The equations ask for a time in the future."));
  case SOLVE_STOP_ENDLESS:
  case SOLVE_STOP_STALLED:
    return undefined(_("The run cannot go on: its events pile up, it slides along a switch, or its "
                       "equations are singular."));
  default:
    return undefined(_("The run would cost more work or memory than is allowed. Shorten it."));
  }
}

static StudyAnswer
judge(const StudyFit *fit, double steps, double tol)
{
  const double error = (fit->scatter + fit->drift + steps) / (tol * fit->scale);

  if (error <= 1)
    return (StudyAnswer){STUDY_ANSWER_FOUND, fit->value, error, NULL};

  const char *why =
      steps > MAX(fit->scatter, fit->drift)
          ? _("The Lyapunov exponent changes with the steps, as it does where a run "
              "can end on several attractors. Try other start values.")
      : fit->drift > fit->scatter
          ? _("The Lyapunov exponent still drifts. Lengthen the transient and the run.")
          : _("The Lyapunov exponent has not settled. Lengthen the run: in chaos, "
              "four times the length halves the error.");

  return (StudyAnswer){STUDY_ANSWER_ROUGH, fit->value, error, why};
}

/* Turns @peaks into units. Gives whether they are too far apart for units of 1 to do. A variable
 * that stays at 0 has no size, and gets one between the others'. */
static gboolean
choose_scales(double *peaks, guint n)
{
  double least = INFINITY, most = 0;

  for (guint i = 0; i < n; i++) {
    if (peaks[i] > 0) {
      peaks[i] = CLAMP(peaks[i], LEAST_SCALE, 1 / LEAST_SCALE);
      least = MIN(least, peaks[i]);
      most = MAX(most, peaks[i]);
    }
  }
  for (guint i = 0; i < n; i++)
    peaks[i] = peaks[i] > 0 ? peaks[i] : most > 0 ? sqrt(least * most) : 1;
  return most > EASY_SPREAD * least;
}

static gboolean
is_whole(const StudyLyapunovRun *run)
{
  return run->stop == SOLVE_STOP_DONE && !run->halted;
}

static StudyAnswer
answer_point(const Lyapunov *self, const double *values, const SolveMonitor *monitor)
{
  const StudyQuestion *question = &self->question;
  const guint n = question->setup->model->n_variables;
  g_autofree double *peaks = g_new0(double, n);
  g_autoptr(SolveTangent) own = NULL;
  double gain = self->gain;
  gboolean lives = FALSE;

  for (guint attempt = 1; !g_cancellable_is_cancelled(monitor->cancellable); attempt++) {
    const SolveTangent *tangent = own ? own : self->tangent;
    g_autoptr(SolveProblem) problem = problem_at(self, tangent->setup, values);

    if (problem == NULL)
      return undefined(_("A delay is negative, or a start value is not finite."));

    const StudyLyapunovRun run = study_lyapunov_run(question, tangent, problem, monitor, peaks);

    if (run.halted ||
        (!run.lost && run.stop >= SOLVE_STOP_FUTURE && run.stop != SOLVE_STOP_STALLED))
      return explain_end(&run);
    if (!is_whole(&run) && !lives) {
      g_autoptr(SolveProblem) model = problem_at(self, question->setup, values);
      const StudyLyapunovRun bare = study_lyapunov_run(question, NULL, model, monitor, peaks);

      if (!is_whole(&bare))
        return explain_end(&bare);
    }
    lives = TRUE;

    const gboolean uneven = choose_scales(peaks, n) && own == NULL;

    if (is_whole(&run) &&
        (attempt == MAX_ATTEMPTS || (!uneven && fabs(run.fit.value) <= EASY_RATE * gain)))
      return judge(&run.fit, run.steps, question->tol);
    if (attempt == MAX_ATTEMPTS || (attempt > 1 && !is_whole(&run) && !run.lost))
      break;
    gain = is_whole(&run) ? MAX(gain, fabs(run.fit.value) / 2) : gain * GAIN_LEAP;
    g_clear_pointer(&own, solve_tangent_free);
    own = solve_tangent_new(question->setup, &(SolveSteering){gain, peaks}, NULL);
  }
  return undefined(_("A perturbation vanishes or becomes infinite in a finite time, so the "
                     "Lyapunov exponent is not a finite number."));
}

static void
answer(gconstpointer prepared, const double *values, gsize count, const SolveMonitor *monitor,
       StudyAnswer *answers)
{
  const Lyapunov *self = prepared;

  for (gsize i = 0; i < count; i++)
    answers[i] = answer_point(self, values + i * self->question.n_params, monitor);
}

const StudyAnalysis study_lyapunov = {prepare, answer, lyapunov_free};
