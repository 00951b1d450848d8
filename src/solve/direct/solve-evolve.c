#include "solve/direct/solve-evolve.h"

#include <float.h>
#include <math.h>

#define MAX_ITERATIONS 8
/* A step that reads more steps of the past than this may miss a spike among them. */
#define MAX_PAST_STEPS 6
/* Rounding is looked for when a step fails: at once if it fails again, else after so many calls. */
#define CALLS_BETWEEN_LISTENS 512
/* While it is this share of what is allowed, it is looked for often, so that no step fails by it:
 * those that pass would be the ones that round one way. */
#define NOISY 0.1
#define CALLS_BETWEEN_NOISY_LISTENS 32
/* Where rounding sets the steps, two runs would take the same ones and agree on their error. So
 * every other pass allows for this many times less of it, and the rest for as much more. */
#define ROUNDING_SPREAD 2.0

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
                .delayed = g_new0(double, n * stepper->n_nodes * system->n_delays + 1),
                .k = g_new0(double, n * stepper->stages),
                .next = g_new0(double, n),
                .error = g_new0(double, n)},
      .past = solve_dense_new(problem->dimension, stepper->terms),
      .guess = g_new0(double, n),
      .cursors = g_new0(gsize, system->n_delays + 1),
  };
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
  g_free(self->cursors);
}

/* Reads the delayed states of the nodes from @first on. */
static void
read_past(SolveEvolve *self, const double *times, double middle, guint first)
{
  const SolveDense *past = &self->past;
  const guint n = self->trial.dimension;

  for (guint d = 0; d < self->trial.system->n_delays; d++) {
    const double delay = self->trial.system->delays[d];
    gsize cursor = MIN(self->cursors[d], past->count - 1);

    for (guint node = first; node < self->stepper->n_nodes; node++) {
      const double t = times[node] - delay;
      double *y = solve_trial_delayed(&self->trial, node) + d * n;

      if (middle < delay) {
        const double before = MIN(t, 0);
        const DdePair *phi =
            solve_field_history(self->trial.system->field, (DdePair){before, before});
        for (guint i = 0; i < n; i++)
          y[i] = phi[i][0];
        continue;
      }
      while (cursor > 0 && solve_dense_step(past, cursor)->t > t)
        cursor--;
      while (cursor + 1 < past->count && solve_dense_step(past, cursor + 1)->t < t)
        cursor++;

      const SolveStep *step = solve_dense_step(past, cursor);
      const double s = (t - step->t) / step->h;
      for (guint i = 0; i < n; i++)
        y[i] = solve_dense_value(past, step, i, s);
    }
    self->cursors[d] = middle < delay ? 0 : cursor;
  }
}

static void
take_step(SolveEvolve *self, SolveStep *step, double h)
{
  step->t = self->t;
  step->h = h;
  self->stepper->step(&self->trial, h);
  self->stepper->dense(&self->trial, h, step->c);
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

/* A step longer than a delay reads its own dense output, so it is repeated until that settles. */
static gboolean
iterate(SolveEvolve *self, SolveStep *step, const double *times, double h)
{
  for (guint iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    double change = 0;

    for (guint i = 0; i < self->trial.dimension; i++)
      self->guess[i] = self->trial.next[i] + solve_dense_value(&self->past, step, i, 0.5);
    read_past(self, times, self->t + h / 2, 1);
    take_step(self, step, h);
    for (guint i = 0; i < self->trial.dimension; i++)
      change =
          worse(change, scaled(self, i, h,
                               self->trial.next[i] + solve_dense_value(&self->past, step, i, 0.5) -
                                   self->guess[i]));
    if (change < 0.05 + 8 * DBL_EPSILON / self->gauge.tol)
      return TRUE;
  }
  return FALSE;
}

double
solve_evolve_try(SolveEvolve *self, double end, gboolean ends_on_edge)
{
  SolveSystem *system = self->trial.system;
  const double t = self->t, h = end - t, middle = t + h / 2;
  /* At an edge, f is taken from just inside the step. */
  const double nudge = MIN(16 * DBL_EPSILON * end, h / 16);
  const guint n_nodes = self->stepper->n_nodes;
  double times[SOLVE_MAX_NODES] = {0}, error = 0;

  for (guint node = 0; node < n_nodes; node++)
    times[node] = t + self->stepper->nodes[node] * h;
  times[0] += nudge;
  times[n_nodes - 1] = ends_on_edge ? end - nudge : end;

  system->begin(system, times, n_nodes, middle);
  read_past(self, times, middle, self->have_first_slope);
  if (!self->have_first_slope) {
    solve_trial_slope(&self->trial, 0, self->trial.x, self->trial.k);
    self->have_first_slope = TRUE;
  }

  SolveStep *step = solve_dense_push(&self->past);
  take_step(self, step, h);
  if (system->n_delays > 0 && h > system->delays[0] * (1 + 1e-9) && !iterate(self, step, times, h))
    error = 32;

  for (guint i = 0; i < self->trial.dimension; i++)
    error = worse(error, scaled(self, i, h, self->trial.error[i]));
  return error;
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
  self->t = end;
  self->rejections = 0;
  self->have_first_slope = !ends_on_edge;
  if (noisy && self->trial.calls >= self->listened + CALLS_BETWEEN_NOISY_LISTENS)
    solve_evolve_listen(self);
}

void
solve_evolve_listen(SolveEvolve *self)
{
  const SolveProblem *problem = self->gauge.problem;
  const SolveTrial *trial = &self->trial;
  DdeTape *tape = solve_gauge_tape(&self->gauge);

  tape->t.low = self->t;
  tape->theta.low = 1;
  for (guint r = 0; r < tape->n_reads; r++) {
    const guint i = tape->reads[r];
    tape->states[i].low = i < problem->dimension
                              ? trial->x[i]
                              : solve_trial_delayed(trial, 1)[i - problem->dimension];
  }
  solve_gauge_listen(&self->gauge);
  self->listened = trial->calls;
}

void
solve_evolve_reject(SolveEvolve *self)
{
  self->past.count--;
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

void
solve_evolve_fill_box(DdeTape *tape, double from, double to, gpointer data)
{
  const SolveEvolve *self = data;
  const SolveProblem *problem = self->gauge.problem;

  tape->t = (DdeRange){from, to};
  tape->theta = (DdeRange){problem->omega * from, problem->omega * to};
  for (guint r = 0; r < tape->n_reads; r++) {
    const guint variable = tape->reads[r] % problem->dimension,
                block = tape->reads[r] / problem->dimension;
    const double delay = block > 0 ? problem->delays[block - 1] : 0;
    SolveRange *range = &tape->states[tape->reads[r]];

    *range = (SolveRange){INFINITY, -INFINITY};
    if (self->t >= delay * (1 - 1e-12))
      solve_dense_cover(&self->past, variable, MAX(from - delay, 0), MAX(to - delay, 0), range);
    else
      *range = solve_problem_history_range(problem, variable, from - delay, MIN(to - delay, 0));
  }
}

double
solve_evolve_stride(const SolveEvolve *self, double end)
{
  const SolveSystem *system = self->trial.system;

  for (guint d = 0; d < system->n_delays; d++) {
    const gsize last = self->cursors[d] + MAX_PAST_STEPS;

    if (last < self->past.count && self->t >= system->delays[d]) {
      const double limit = solve_dense_step(&self->past, last)->t + system->delays[d];
      end = limit > self->t * (1 + 1e-9) ? MIN(end, limit) : end;
    }
  }
  return end;
}

void
solve_evolve_forget(SolveEvolve *self)
{
  const guint n_delays = self->trial.system->n_delays;
  const gsize needed = n_delays > 0 ? self->cursors[n_delays - 1] : self->past.count;

  /* Waiting until half can go keeps the copying linear. */
  if (needed < 2 || needed < self->past.count / 2)
    return;
  solve_dense_drop_first(&self->past, needed - 1);
  for (guint d = 0; d < n_delays; d++)
    self->cursors[d] -= MIN(self->cursors[d], needed - 1);
}
