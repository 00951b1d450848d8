/* The largest Lyapunov exponent. A point is run with a gentle steering and with its variables in
 * units of 1. Where that proves not to suit, it is run again with what the first run has shown. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-text.h"
#include "solve/lanes/solve-family.h"
#include "study/dynamics/study-lyapunov-run.h"

/* The first gain times the window's length, and the most that it is times the run's. */
#define GAIN 32
#define MOST_GAIN 4096
/* The factor on a gain that has lost y. */
#define GAIN_LEAP 64
/* The share of the transient before the release. The rest turns δ towards the largest mode. */
#define RELEASE 0.25
#define MAX_ATTEMPTS 5
/* The steering takes long to settle on an exponent of more than so many gains. */
#define EASY_RATE 16
/* Units suit variables whose sizes in them are within this factor of each other. */
#define EASY_SPREAD 1e6
#define LEAST_SCALE 1e-100
/* In so many fast periods a secant is tried on switches, and in so many it has the last word. */
#define MANY_PERIODS 1e4
#define MOST_PERIODS 2e5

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

static SolveTangent *
make_tangent(const StudyQuestion *question, double gain, const double *scales, SolveJumps jumps,
             GError **error)
{
  const SolveSteering steering = {gain, RELEASE * question->transient, scales, jumps,
                                  .mild = scales == NULL};

  return solve_tangent_new(question->setup, &steering, error);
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
  SolveTangent *tangent = make_tangent(question, gain, NULL, SOLVE_JUMPS_EXACT, error);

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
rough(double value, double error, const char *why)
{
  return (StudyAnswer){STUDY_ANSWER_ROUGH, value, error, why};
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
judge(const SolveProblem *problem, const StudyQuestion *question, const StudyLyapunovRun *run)
{
  const StudyFit *fit = &run->fit;
  const double error = (fit->scatter + fit->drift + run->steps) / (question->tol * fit->scale);

  if (problem->until - question->transient < problem->lookback)
    return rough(fit->value, MAX(error, 1 / question->tol),
                 _("The Lyapunov exponent needs a run that goes on for several delays after the "
                   "transient."));
  if (error <= 1)
    return (StudyAnswer){STUDY_ANSWER_FOUND, fit->value, error, NULL};
  if (run->steps > MAX(fit->scatter, fit->drift))
    return rough(fit->value, error,
                 _("The Lyapunov exponent changes with the steps, as it does where a run can end "
                   "on several attractors. Try other start values."));
  if (fit->drift > fit->scatter)
    return rough(fit->value, error,
                 _("The Lyapunov exponent still drifts. Lengthen the transient and the run."));
  return rough(fit->value, error,
               _("The Lyapunov exponent has not settled. Lengthen the run: in chaos, four times "
                 "the length halves the error."));
}

/* The least and the greatest of the @peaks above 0, or 1 for both. */
static DdeRange
span_peaks(const double *peaks, guint n)
{
  double least = INFINITY, most = 0;

  for (guint i = 0; i < n; i++) {
    least = peaks[i] > 0 ? MIN(least, peaks[i]) : least;
    most = MAX(most, peaks[i]);
  }
  return most > 0 ? (DdeRange){least, most} : (DdeRange){1, 1};
}

static gboolean
are_even(const double *peaks, guint n)
{
  const DdeRange span = span_peaks(peaks, n);

  return span.high <= EASY_SPREAD * span.low;
}

/* A variable that stays at 0 has no size, and gets one between the others'. */
static double *
choose_scales(const double *peaks, guint n)
{
  const DdeRange span = span_peaks(peaks, n);
  double *scales = g_new(double, n);

  for (guint i = 0; i < n; i++) {
    const double size = peaks[i] > 0 ? peaks[i] : sqrt(span.low) * sqrt(span.high);

    scales[i] = CLAMP(size, LEAST_SCALE, 1 / LEAST_SCALE);
  }
  return scales;
}

static gboolean
is_whole(const StudyLyapunovRun *run)
{
  return run->stop == SOLVE_STOP_DONE && !run->halted;
}

static gboolean
may_be_tangents_fault(const StudyLyapunovRun *run)
{
  return !run->halted && (run->lost || run->stop == SOLVE_STOP_BLOW_UP ||
                          run->stop == SOLVE_STOP_UNDEFINED || run->stop == SOLVE_STOP_STALLED);
}

typedef struct {
  const Lyapunov *self;
  const double *values;
  const SolveMonitor *monitor;
  const SolveProblem *problem; /* the model's own */
  double *peaks;
  gboolean lives; /* its run is known to get to the end */
} Point;

static StudyLyapunovRun
run_model(Point *point)
{
  const StudyLyapunovRun run = study_lyapunov_run(&point->self->question, NULL, point->problem,
                                                  point->monitor, point->peaks);

  point->lives = is_whole(&run);
  return run;
}

/* Unless the @jumps are exact, the peaks must be known. */
static StudyAnswer
measure(Point *point, SolveJumps jumps)
{
  const Lyapunov *self = point->self;
  const StudyQuestion *question = &self->question;
  g_autoptr(SolveTangent) own = NULL;
  double gain = self->gain;

  for (guint attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    if (attempt > 1 || jumps != SOLVE_JUMPS_EXACT) {
      g_autofree double *scales = choose_scales(point->peaks, point->problem->dimension);

      g_clear_pointer(&own, solve_tangent_free);
      own = make_tangent(question, gain, scales, jumps, NULL);
    }

    const SolveTangent *tangent = own ? own : self->tangent;
    g_autoptr(SolveProblem) problem = problem_at(self, tangent->setup, point->values);

    if (problem == NULL)
      break;

    const StudyLyapunovRun run =
        study_lyapunov_run(question, tangent, problem, point->monitor, point->peaks);

    if (is_whole(&run)) {
      const gboolean suits = (own || are_even(point->peaks, point->problem->dimension)) &&
                             fabs(run.fit.value) <= EASY_RATE * gain;

      if (suits || attempt == MAX_ATTEMPTS)
        return judge(point->problem, question, &run);
      point->lives = TRUE;
      gain = MAX(gain, fabs(run.fit.value) / 2);
      continue;
    }
    if (!may_be_tangents_fault(&run) || g_cancellable_is_cancelled(point->monitor->cancellable))
      return explain_end(&run);
    if (!point->lives) {
      const StudyLyapunovRun bare = run_model(point);

      if (!point->lives)
        return explain_end(&bare);
    }
    if (own && !run.lost)
      break;
    gain *= GAIN_LEAP;
  }
  return undefined(_("A perturbation vanishes or becomes infinite in a finite time, so the "
                     "Lyapunov exponent is not a finite number."));
}

/* A secant is as good as the tangent at a switch that flips in every period, since the mean over a
 * period is smooth. At a lone flip the tangent depends on the fast phase, which a secant blurs. */
static StudyAnswer
measure_by_secant(Point *point, gboolean shaken)
{
  const double tol = point->self->question.tol;
  const StudyAnswer secant = measure(point, SOLVE_JUMPS_SECANT);

  if (isnan(secant.value) || shaken)
    return secant;

  const StudyAnswer flat = measure(point, SOLVE_JUMPS_FLAT);
  const double least = 1 / (point->problem->until - point->self->question.transient);

  if (flat.kind == STUDY_ANSWER_FOUND &&
      fabs(secant.value - flat.value) <= tol * MAX(fabs(flat.value), least))
    return flat;
  return rough(secant.value, 1 / tol,
               _("The Lyapunov exponent is that of the averaged motion, as the fast periods are "
                 "too many to follow through a switch."));
}

static StudyAnswer
answer_point(const Lyapunov *self, const double *values, const SolveMonitor *monitor)
{
  const DdeSetup *setup = self->question.setup;
  g_autoptr(SolveProblem) problem = problem_at(self, setup, values);
  g_autofree double *peaks = g_new0(double, setup->model->n_variables);
  Point point = {self, values, monitor, problem, peaks, FALSE};

  if (problem == NULL)
    return undefined(_("A delay is negative, or a start value is not finite."));

  const gboolean switches =
      setup->model->n_events == 0 && self->tangent->setup->model->n_events > 0;
  const double periods = problem->not_periodic ? 0 : setup->until / problem->period;

  if (switches && periods > MANY_PERIODS) {
    const StudyLyapunovRun bare = run_model(&point);

    if (!point.lives)
      return explain_end(&bare);
    if (bare.averaged) {
      const StudyAnswer found = measure_by_secant(&point, bare.shaken);

      if (found.kind == STUDY_ANSWER_FOUND || periods > MOST_PERIODS)
        return found;
    }
  }
  return measure(&point, SOLVE_JUMPS_EXACT);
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
