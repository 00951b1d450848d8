#include "solve/solve-stepper.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MAX_ITERATIONS 8
#define LAST (SOLVE_STAGES - 1)

const SolveTableau solve_dormand_prince = {
    .c = {0, 1. / 5, 3. / 10, 4. / 5, 8. / 9, 1, 1},
    .a =
        {
            {0},
            {1. / 5},
            {3. / 40, 9. / 40},
            {44. / 45, -56. / 15, 32. / 9},
            {19372. / 6561, -25360. / 2187, 64448. / 6561, -212. / 729},
            {9017. / 3168, -355. / 33, 46732. / 5247, 49. / 176, -5103. / 18656},
            {35. / 384, 0, 500. / 1113, 125. / 192, -2187. / 6784, 11. / 84},
        },
    .e = {71. / 57600, 0, -71. / 16695, 71. / 1920, -17253. / 339200, 22. / 525, -1. / 40},
    .d = {-12715105075. / 11282082432, 0, 87487479700. / 32700410799, -10690763975. / 1880347072,
          701980252875. / 199316789632, -1453857185. / 822651844, 69997945. / 29380423},
};

void
solve_stepper_init(SolveStepper *stepper, const SolveProblem *problem, SolveSystem *system,
                   double tol)
{
  const gsize n = problem->dimension;
  double size = 0;

  for (gsize i = 0; i < n; i++)
    size = MAX(size, fabs(solve_bound(problem)->start[i]));
  *stepper = (SolveStepper){
      .system = system,
      .dimension = problem->dimension,
      .tol = tol,
      .span = problem->until,
      .noise = 1e-17 * (size > 0 ? MIN(1e3 * size, 1) : 1),
      .x = g_memdup2(solve_bound(problem)->start, n * sizeof(double)),
      .past = solve_dense_new(problem->dimension),
      .next = g_new0(double, n),
      .k = g_new0(double, SOLVE_STAGES *n),
      .delayed = g_new0(double, SOLVE_STAGES *n * system->n_delays + 1),
      .peak = g_new0(double, n),
      .guess = g_new0(double, n),
      .cursors = g_new0(gsize, system->n_delays + 1),
  };
}

void
solve_stepper_clear(SolveStepper *stepper)
{
  solve_dense_clear(&stepper->past);
  g_free(stepper->x);
  g_free(stepper->next);
  g_free(stepper->k);
  g_free(stepper->delayed);
  g_free(stepper->peak);
  g_free(stepper->guess);
  g_free(stepper->cursors);
}

static inline double *
delayed_at(const SolveStepper *self, guint stage)
{
  return self->delayed + (gsize) stage * self->dimension * self->system->n_delays;
}

/* Reads the delayed states of stages @first to the last but one, whose time the last one shares. */
static void
read_past(SolveStepper *self, const double *times, double middle, guint first)
{
  const SolveDense *past = &self->past;
  const guint n = self->dimension;

  for (guint d = 0; d < self->system->n_delays; d++) {
    const double delay = self->system->delays[d];
    gsize cursor = MIN(self->cursors[d], past->count - 1);

    for (guint stage = first; stage < LAST; stage++) {
      const double t = times[stage] - delay;
      double *y = delayed_at(self, stage) + d * n;

      if (middle < delay) {
        const double before = MIN(t, 0);
        const DdePair *phi = solve_field_history(self->system->field, (DdePair){before, before});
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
        y[i] = solve_step_value(step, i, s);
    }
    self->cursors[d] = middle < delay ? 0 : cursor;
  }
}

static inline double
weigh(const double *weights, guint count, const double *k, gsize stride)
{
  double sum = 0;

#pragma GCC unroll 7
  for (guint j = 0; j < count; j++)
    sum += weights[j] * k[j * stride];
  return sum;
}

static void
run_stages(SolveStepper *self, double h)
{
  const gsize n = self->dimension;

#pragma GCC unroll 6
  for (guint stage = 1; stage < SOLVE_STAGES; stage++) {
    const guint moment = MIN(stage, LAST - 1);

    for (gsize i = 0; i < n; i++)
      self->next[i] = self->x[i] + h * weigh(solve_dormand_prince.a[stage], stage, self->k + i, n);
    self->system->slope(self->system, moment, self->next, delayed_at(self, moment),
                        self->k + stage * n);
  }
  self->calls += LAST;
}

static void
fill_step(const SolveStepper *self, SolveStep *step, double h)
{
  const gsize n = self->dimension;

  step->t = self->t;
  step->h = h;
  for (gsize i = 0; i < n; i++) {
    const double rise = self->next[i] - self->x[i];
    const double first = h * self->k[i], last = h * self->k[LAST * n + i];
    const double quartic = h * weigh(solve_dormand_prince.d, SOLVE_STAGES, self->k + i, n);
    double *c = step->c + i * SOLVE_DENSE_TERMS;

    c[0] = self->x[i];
    c[1] = first;
    c[2] = 3 * rise - 2 * first - last + quartic;
    c[3] = first + last - 2 * rise - 2 * quartic;
    c[4] = quartic;
  }
}

/* Errors are relative, so that units do not matter. Near 0 a variable is measured against its own
 * peak, or the others' size. Only a solution that is still at 0, and so forces tiny steps, is
 * measured against 1. */
static double
size_floor(const SolveStepper *self, double h)
{
  double size = 0;

  if (h <= 1e-9 * self->span)
    return 1;
  for (guint i = 0; i < self->dimension; i++)
    size = MAX(size, MAX(self->peak[i], fabs(self->x[i])));
  return 1e-6 * MIN(size, 1) + self->noise * h / self->tol;
}

static inline double
scaled(const SolveStepper *self, guint i, double floor, double error)
{
  const double now = MAX(fabs(self->x[i]), fabs(self->next[i]));
  const double usual = MAX(MIN(0.1 * self->peak[i], 1), floor);

  return fabs(error) / (self->tol * MAX(now, usual));
}

static inline double
worse(double a, double b)
{
  return a > b || isnan(a) ? a : b;
}

/* A step longer than a delay reads its own dense output, so it is repeated until that settles. */
static gboolean
iterate(SolveStepper *self, SolveStep *step, const double *times, double h, double floor)
{
  for (guint iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    double change = 0;

    for (guint i = 0; i < self->dimension; i++)
      self->guess[i] = self->next[i] + solve_step_value(step, i, 0.5);
    read_past(self, times, self->t + h / 2, 1);
    run_stages(self, h);
    fill_step(self, step, h);
    for (guint i = 0; i < self->dimension; i++)
      change =
          worse(change, scaled(self, i, floor,
                               self->next[i] + solve_step_value(step, i, 0.5) - self->guess[i]));
    if (change < 0.05 + 8 * DBL_EPSILON / self->tol)
      return TRUE;
  }
  return FALSE;
}

double
solve_stepper_try(SolveStepper *stepper, double end, gboolean ends_on_edge)
{
  SolveSystem *system = stepper->system;
  const double t = stepper->t, h = end - t, middle = t + h / 2;
  const double floor = size_floor(stepper, h);
  /* At an edge, f is taken from just inside the step. */
  const double nudge = MIN(16 * DBL_EPSILON * end, h / 16);
  double times[LAST], error = 0;

  for (guint stage = 0; stage < LAST; stage++)
    times[stage] = t + solve_dormand_prince.c[stage] * h;
  times[0] += nudge;
  times[LAST - 1] = ends_on_edge ? end - nudge : end;

  system->begin(system, times, middle);
  read_past(stepper, times, middle, stepper->have_first_slope);
  if (!stepper->have_first_slope) {
    system->slope(system, 0, stepper->x, stepper->delayed, stepper->k);
    stepper->have_first_slope = TRUE;
    stepper->calls++;
  }
  run_stages(stepper, h);

  SolveStep *step = solve_dense_push(&stepper->past);
  fill_step(stepper, step, h);
  if (system->n_delays > 0 && h > system->delays[0] * (1 + 1e-9) &&
      !iterate(stepper, step, times, h, floor))
    error = 32;

  for (guint i = 0; i < stepper->dimension; i++) {
    const double estimate =
        h * weigh(solve_dormand_prince.e, SOLVE_STAGES, stepper->k + i, stepper->dimension);
    error = worse(error, scaled(stepper, i, floor, estimate));
  }
  return error;
}

void
solve_stepper_accept(SolveStepper *stepper, double end, gboolean ends_on_edge)
{
  for (guint i = 0; i < stepper->dimension; i++) {
    stepper->peak[i] = MAX(stepper->peak[i], fabs(stepper->x[i]));
    stepper->x[i] = stepper->next[i];
    stepper->k[i] = stepper->k[LAST * stepper->dimension + i];
  }
  stepper->t = end;
  stepper->have_first_slope = !ends_on_edge;
}

void
solve_stepper_reject(SolveStepper *stepper)
{
  stepper->past.count--;
}

void
solve_stepper_forget(SolveStepper *stepper)
{
  const guint n_delays = stepper->system->n_delays;
  const gsize needed = n_delays > 0 ? stepper->cursors[n_delays - 1] : stepper->past.count;

  /* Waiting until half can go keeps the copying linear. */
  if (needed < 2 || needed < stepper->past.count / 2)
    return;
  solve_dense_drop_first(&stepper->past, needed - 1);
  for (guint d = 0; d < n_delays; d++)
    stepper->cursors[d] -= MIN(stepper->cursors[d], needed - 1);
}
