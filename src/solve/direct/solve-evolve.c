#include "solve/direct/solve-evolve.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MAX_ITERATIONS 8
/* A slope that reads itself settles no sooner in a shorter step. */
#define MAX_NEUTRAL_ITERATIONS 64
/* The error of a step that did not settle, which halves the next. */
#define UNSETTLED 32
/* A guess goes on from the last step only for so many times its length. */
#define MAX_CARRY 8
/* By so many tolerances of t, up to a limit, a delay may be negative through the run's own error.
 */
#define FUTURE_SLACK 100
#define MAX_FUTURE_SLACK 1e-3
/* A matrix that costs more calls than this is kept while Newton's method needs few iterations. */
#define DEAR_MATRIX 60
#define FEW_ITERATIONS 3
/* An implicit step knows its state only to so many units of rounding. */
#define IMPLICIT_ROUNDING 64
/* Rounding is looked for when a step fails: at once if it fails again, else after so many calls. */
#define CALLS_BETWEEN_LISTENS 512
/* While it is this share of what is allowed, it is looked for often, so that no step fails by it:
 * those that pass would be the ones that round one way. */
#define NOISY 0.1
#define CALLS_BETWEEN_NOISY_LISTENS 32
/* Where rounding sets the steps, two runs would take the same ones and agree on their error. So
 * every other pass allows for this many times less of it, and the rest for as much more. */
#define ROUNDING_SPREAD 2.0

static const SolveImplicit implicit;

void
solve_evolve_init(SolveEvolve *self, const SolveProblem *problem, SolveSystem *system,
                  const SolveOptions *options)
{
  const SolveStepper *stepper = solve_stepper_choose(options);
  const gsize n = problem->dimension;

  *self = (SolveEvolve){
      .stepper = stepper,
      .gauge = solve_gauge_new(problem, system->roots, solve_options_step_tol(options),
                               options->pass % 2 ? 1 / ROUNDING_SPREAD : ROUNDING_SPREAD),
      .trial = {.system = system,
                .dimension = problem->dimension,
                .x = g_memdup2(problem->start, n * sizeof(double)),
                .delayed = g_new0(
                    double,
                    (gsize) MAX(stepper->n_nodes, solve_radau.n_nodes) * system->n_reads + 1),
                .k = g_new0(double, n *MAX(stepper->stages, solve_radau.stages)),
                .next = g_new0(double, n),
                .error = g_new0(double, n),
                .implicit = &implicit},
      .past = solve_dense_new(problem->dimension, stepper->terms),
      .guess = g_new0(double, n),
      .slope = solve_bound(problem)->neutral ? g_new0(double, n) : NULL,
      .cursors = g_new0(gsize, system->n_delays + 1),
      .stale = TRUE,
  };
  self->recall =
      solve_recall_new(problem, &self->past, self->trial.x, self->trial.k, self->gauge.tol);
  system->source = &self->recall.source;
}

void
solve_evolve_clear(SolveEvolve *self)
{
  solve_dense_clear(&self->past);
  g_free(self->trial.x);
  g_free(self->trial.next);
  g_free(self->trial.error);
  g_free(self->trial.k);
  g_free(self->trial.delayed);
  solve_gauge_clear(&self->gauge);
  g_free(self->guess);
  g_free(self->slope);
  g_free(self->cursors);
  g_free(self->trial.work);
  g_free(self->noise);
  g_clear_pointer(&self->matrix, solve_matrix_free);
  solve_recall_clear(&self->recall);
}

static void
take_step(SolveEvolve *self, SolveStep *step)
{
  self->stepper->step(&self->trial, step->h);
  self->stepper->dense(&self->trial, step->h, step->c);
}

/* For a step that reads itself, or that solves for itself. */
static void
guess_step(SolveEvolve *self, SolveStep *step)
{
  const SolveProblem *problem = self->gauge.problem;
  const SolveDense *past = &self->past;
  const SolveStep *last = past->count > 1 ? solve_dense_step(past, past->count - 2) : NULL;
  const gboolean carries = last && self->have_first_slope && self->h < MAX_CARRY * last->h;

  if (carries)
    solve_dense_carry(past, last, step, self->t, self->h);
  else
    memset(step->c, 0, past->step_bytes - sizeof *step);
  for (gsize i = 0; i < self->trial.dimension; i++) {
    step->c[i * past->terms] = self->trial.x[i];
    if (!carries && !self->stepper->implicit && isfinite(self->trial.k[i]))
      step->c[i * past->terms + 1] = self->h * self->trial.k[i];

    /* An f that reads its own slope may have no value where that is 0. */
    const double before = self->t == 0 && solve_bound(problem)->neutral
                              ? solve_problem_history_at(problem, i, 0, TRUE)
                              : NAN;

    if (isfinite(before))
      step->c[i * past->terms + 1] = self->h * before;
  }
}

static inline double
motion(const SolveEvolve *self, guint i, double h)
{
  const SolveTrial *trial = &self->trial;
  const double first = fabs(trial->k[i]),
               last = fabs(trial->k[(self->stepper->stages - 1) * trial->dimension + i]);

  return h * MAX(first, last);
}

static inline double
scaled(const SolveEvolve *self, guint i, double h, double error)
{
  const double size = MAX(fabs(self->trial.x[i]), fabs(self->trial.next[i]));

  return fabs(error) / solve_gauge_allowed(&self->gauge, i, size, motion(self, i, h), h);
}

static inline double
worse(double a, double b)
{
  return a > b || isnan(a) ? a : b;
}

/* A step that reads its own dense output is repeated until that settles. */
static gboolean
iterate(SolveEvolve *self, SolveStep *step)
{
  const gboolean neutral = solve_bound(self->gauge.problem)->neutral;
  double last = INFINITY;

  for (guint i = 0; i < self->trial.dimension; i++)
    self->guess[i] =
        solve_dense_value(&self->past, step, i, 1) + solve_dense_value(&self->past, step, i, 0.5);

  for (guint iteration = 0; iteration <= (neutral ? MAX_NEUTRAL_ITERATIONS : MAX_ITERATIONS);
       iteration++) {
    double change = 0;

    if (iteration > 0 && self->overlaps)
      solve_evolve_read_delays(self, 1, self->past.count);
    if (iteration > 0 && neutral)
      solve_trial_slope(&self->trial, 0, self->trial.x, self->trial.k);
    take_step(self, step);
    if (!self->overlaps && self->recall.latest <= self->t)
      return TRUE;
    for (guint i = 0; i < self->trial.dimension; i++) {
      const double mark = self->trial.next[i] + solve_dense_value(&self->past, step, i, 0.5);

      change = worse(change, scaled(self, i, step->h, mark - self->guess[i]));
      self->guess[i] = mark;
    }
    if (change < 0.05 + 8 * DBL_EPSILON / self->gauge.tol)
      return TRUE;
    if (iteration >= MAX_ITERATIONS && !(change < last))
      break;
    last = change;
  }
  return FALSE;
}

static gboolean
solve_shifted(SolveTrial *trial, guint matrix, double complex shift, double complex *b)
{
  SolveEvolve *self = (SolveEvolve *) trial;

  self->algebra += solve_matrix_solve_cost(self->matrix);
  return solve_matrix_solve(self->matrix, matrix, shift, b);
}

static double
review(SolveTrial *trial, const double *change)
{
  SolveEvolve *self = (SolveEvolve *) trial;
  double size = 0;

  if (self->overlaps)
    solve_evolve_read_delays(self, 1, self->past.count);
  for (guint i = 0; i < trial->dimension; i++)
    size = worse(size, scaled(self, i, self->h, change[i]));
  return size;
}

static const SolveImplicit implicit = {solve_shifted, review};

gboolean
solve_evolve_linearise(SolveEvolve *self, double h)
{
  SolveTrial *trial = &self->trial;

  if (self->noise == NULL) {
    self->noise = g_new0(double, trial->dimension);
    self->matrix = solve_matrix_new(self->gauge.problem, trial->system);
    trial->work = g_new0(double, (gsize) SOLVE_WORK * trial->dimension);
  }
  if (self->matrix) {
    solve_matrix_update(self->matrix, self->t, trial->x, solve_trial_delayed(trial, 1), h);
    self->algebra += solve_matrix_update_cost(self->matrix);
  }
  self->stale = FALSE;
  return self->matrix != NULL;
}

void
solve_evolve_change(SolveEvolve *self, const SolveStepper *stepper)
{
  self->stepper = stepper;
  solve_gauge_forget(&self->gauge);
  /* An implicit step's slope is its polynomial's, and not quite f. */
  self->have_first_slope &= stepper->implicit;
}

static gboolean
take_implicit_step(SolveEvolve *self, SolveStep *step)
{
  SolveTrial *trial = &self->trial;

  if ((self->stale || solve_matrix_update_cost(self->matrix) < DEAR_MATRIX) &&
      !solve_evolve_linearise(self, self->h))
    return FALSE;
  /* A stiff variable forgets its rounding long before the step ends. */
  for (guint i = 0; i < trial->dimension; i++)
    self->gauge.scales[i].noise =
        self->noise[i] / (1 + self->h * solve_matrix_damping(self->matrix, i)) +
        IMPLICIT_ROUNDING * DBL_EPSILON * fabs(trial->x[i]) / self->h;
  trial->c = step->c;
  take_step(self, step);
  self->stale = trial->iterations == 0 || trial->iterations > FEW_ITERATIONS;
  return trial->iterations > 0;
}

/* Whether f needs the future at the end of the step, and not just in a branch that it does not
 * take. */
static gboolean
needs_future(SolveEvolve *self, double end)
{
  SolveRecall *recall = &self->recall;
  const double slack = MIN(FUTURE_SLACK * self->gauge.tol, MAX_FUTURE_SLACK) + 16 * DBL_EPSILON;
  const double horizon = end + slack * MAX(end, self->gauge.problem->lookback);
  gboolean undefined = FALSE;

  if (recall->latest <= horizon)
    return FALSE;
  recall->horizon = horizon;
  solve_trial_slope(&self->trial, self->stepper->n_nodes - 1, self->trial.next, self->guess);
  recall->horizon = INFINITY;
  for (guint i = 0; i < self->trial.dimension; i++)
    undefined |= isnan(self->guess[i]);
  recall->future = undefined ? recall->future : -1;
  return recall->future >= 0;
}

double
solve_evolve_try(SolveEvolve *self, double end, gboolean ends_on_edge)
{
  SolveSystem *system = self->trial.system;
  const double t = self->t, h = end - t;
  /* At an edge, f is taken from just inside the step. */
  const double nudge = MIN(16 * DBL_EPSILON * end, h / 16);
  const guint n_nodes = self->stepper->n_nodes;
  SolveStep *step = solve_dense_push(&self->past);
  gboolean settled = TRUE;

  for (guint node = 0; node < n_nodes; node++)
    self->times[node] = t + self->stepper->nodes[node] * h;
  self->times[0] += nudge;
  self->times[n_nodes - 1] = ends_on_edge ? end - nudge : end;
  system->begin(system, self->times, n_nodes, t + h / 2);

  step->t = t;
  step->h = self->h = h;
  self->overlaps = system->n_delays > 0 && h > system->delays[0] * (1 + 1e-9);
  self->recall.end = end;
  self->recall.latest = 0;
  self->recall.future = -1;

  const gboolean reads_itself = self->overlaps || solve_bound(self->gauge.problem)->looks_up;

  if (reads_itself || self->stepper->implicit)
    guess_step(self, step);
  /* A slope that reads itself is worked out again. */
  solve_evolve_read_delays(self,
                           self->have_first_slope && !solve_bound(self->gauge.problem)->neutral,
                           self->past.count - !self->overlaps);
  if (!self->have_first_slope)
    solve_trial_slope(&self->trial, 0, self->trial.x, self->trial.k);

  if (self->stepper->implicit)
    settled = take_implicit_step(self, step);
  else if (reads_itself)
    settled = iterate(self, step);
  else
    take_step(self, step);
  self->have_first_slope |= !reads_itself && !self->stepper->implicit;

  double error = settled ? 0 : UNSETTLED;

  for (guint i = 0; i < self->trial.dimension; i++)
    error = worse(error, scaled(self, i, h, self->trial.error[i]));
  return self->recall.latest > end && needs_future(self, end) ? NAN : error;
}

void
solve_evolve_leap(SolveEvolve *self, double end, double h)
{
  SolveStep *step = solve_dense_push_level(&self->past, self->t, end - self->t, self->trial.x);

  self->recall.end = end;
  for (gsize i = 0; i < self->trial.dimension; i++) {
    step->c[i * self->past.terms + 1] = h * self->trial.k[i];
    self->trial.next[i] = self->trial.x[i] + h * self->trial.k[i];
    self->trial.k[(self->stepper->stages - 1) * self->trial.dimension + i] = self->trial.k[i];
  }
}

void
solve_evolve_cut(SolveEvolve *self, double end)
{
  SolveStep *step = solve_dense_step(&self->past, self->past.count - 1);

  if (end == self->recall.end)
    return;
  for (guint i = 0; i < self->trial.dimension; i++)
    self->trial.next[i] = solve_dense_value(&self->past, step, i, (end - step->t) / step->h);
  solve_dense_carry(&self->past, step, step, step->t, end - step->t);
}

void
solve_evolve_accept(SolveEvolve *self, double end, gboolean ends_on_edge)
{
  gboolean noisy = FALSE;

  for (guint i = 0; i < self->trial.dimension; i++) {
    const double noise = self->gauge.scales[i].noise * (end - self->t);

    noisy |= noise > 0 && scaled(self, i, end - self->t, noise) > NOISY;
    solve_gauge_pass(&self->gauge, i, fabs(self->trial.next[i]), motion(self, i, end - self->t),
                     end - self->t);
    self->trial.x[i] = self->trial.next[i];
    self->trial.k[i] = self->trial.k[(self->stepper->stages - 1) * self->trial.dimension + i];
  }
  if (self->slope)
    memcpy(self->slope, self->trial.k, self->trial.dimension * sizeof(double));
  self->t = end;
  solve_recall_advance(&self->recall, end, ends_on_edge);
  self->rejections = 0;
  self->have_first_slope = !ends_on_edge;
  if ((noisy || self->stepper->implicit) &&
      self->trial.calls >= self->listened + CALLS_BETWEEN_NOISY_LISTENS)
    solve_evolve_listen(self);
}

void
solve_evolve_listen(SolveEvolve *self)
{
  const SolveProblem *problem = self->gauge.problem;
  const SolveTrial *trial = &self->trial;
  DdeTape *tape = solve_gauge_tape(&self->gauge);

  solve_recall_lend(&self->recall, tape);
  tape->t = (DdeRange){self->t, self->t};
  tape->theta.low = 1;
  for (guint r = 0; r < tape->n_reads; r++) {
    const guint i = tape->reads[r];
    tape->states[i].low = i < problem->dimension
                              ? trial->x[i]
                              : solve_trial_delayed(trial, 1)[i - problem->dimension];
  }
  if (self->stepper->implicit)
    solve_gauge_forget(&self->gauge);
  solve_gauge_listen(&self->gauge);
  for (guint i = 0; self->noise && i < problem->dimension; i++)
    self->noise[i] = self->gauge.scales[i].noise;
  self->listened = trial->calls;
}

void
solve_evolve_reject(SolveEvolve *self)
{
  self->past.count--;
  self->recall.end = self->t;
  if (self->slope)
    memcpy(self->trial.k, self->slope, self->trial.dimension * sizeof(double));
  if (++self->rejections % 4 == 2 || self->trial.calls >= self->listened + CALLS_BETWEEN_LISTENS)
    solve_evolve_listen(self);
}

double
solve_evolve_rough_error(const SolveEvolve *self, double end)
{
  const guint n = self->trial.dimension;
  double error = 0;

  for (guint i = 0; i < n; i++) {
    SolveRange slopes = {INFINITY, -INFINITY};

    for (guint stage = 0; stage < self->stepper->stages; stage++)
      solve_range_add(&slopes, self->trial.k[stage * n + i]);
    error = worse(error, (end - self->t) * (slopes.high - slopes.low) /
                             solve_gauge_allowed(&self->gauge, i, fabs(self->trial.next[i]),
                                                 INFINITY, end - self->t));
  }
  return error;
}
