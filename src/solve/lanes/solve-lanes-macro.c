/* sam4 in lanes; solve-sam4.c describes the method.
 *
 * The integrals are further variables, so they come out to the same order. Within a macro step the
 * solution is the cubic through its stroboscopic values plus a ripple, which is periodic and 0 at
 * those times. Each slope's first period shows the ripple at its own place in the step.
 */
#include <math.h>
#include <string.h>

#include "solve/lanes/solve-lanes-private.h"

#define PI_LONG 3.14159265358979323846264338327950288L
#define EDGE_SAMPLES 256

typedef enum {
  LEGS_BOTH,
  LEGS_FORWARD,
  LEGS_BACKWARD,
} Legs;

typedef struct {
  SolveLanes *lanes;
  guint nu;
  gboolean early;    /* the delayed states are the history's */
  gboolean sampling; /* this step's ripple is wanted */
  gboolean backward; /* its last stage sampled the period before it */

  double *length, *period, *H;
  double *remainder; /* of an interval, after its whole periods */
  double *start;     /* the time of this macro step */
  double *X0, *X1, *F1, *F, *sum;
  double *ripple; /* by stage, row, micro step, and value or slope */
  double *scratch;
} Macro;

enum {
  SCRATCH_LOW,
  SCRATCH_HIGH = SCRATCH_LOW + SOLVE_RK_STAGES,
  SCRATCH_PIECE = SCRATCH_HIGH + SOLVE_RK_STAGES,
  SCRATCH_FROM = SCRATCH_PIECE + 4,
  SCRATCH_TO,
  SCRATCH_H,
  SCRATCH_UNUSED,
  N_SCRATCH
};

static double *
ripple_at(const Macro *self, guint stage, guint row, guint k)
{
  const SolveLanes *lanes = self->lanes;
  return self->ripple +
         ((stage * lanes->family->n_rows + row) * (gsize) (self->nu + 1) + k) * 2 * lanes->width;
}

static void
sample(Macro *self, guint stage, guint k)
{
  const SolveLanes *lanes = self->lanes;
  const gsize width = lanes->width, bytes = width * sizeof(double);

  for (guint row = 0; row < lanes->family->n_rows; row++) {
    const gsize i = lanes->family->rows[row] * width;
    double *before = ripple_at(self, stage, row, k), *after = before + 2 * width;

    if (k == 0)
      memset(before, 0, bytes);
    memcpy(before + width, lanes->k1 + i, bytes);
    memcpy(after, lanes->d + i, bytes);
    memcpy(after + width, lanes->k4 + i, bytes);
  }
}

/* Takes the stroboscopic curve, as a parabola, out of the samples. Slopes become per period. */
static void
isolate_ripple(Macro *self, guint stage, double direction)
{
  const gsize width = self->lanes->width;

  for (guint row = 0; row < self->lanes->family->n_rows; row++) {
    const double *F = self->F + self->lanes->family->rows[row] * width;
    const double *whole = ripple_at(self, stage, row, self->nu);

    for (guint k = 0; k <= self->nu; k++) {
      const double u = (double) k / self->nu;
      double *x = ripple_at(self, stage, row, k), *slope = x + width;

      for (gsize lane = 0; lane < width; lane++) {
        const double T = direction * self->period[lane];
        const double line = T * F[lane], bend = whole[lane] - line;

        x[lane] -= u * (line + u * bend);
        slope[lane] = T * slope[lane] - line - 2 * u * bend;
      }
    }
  }
}

/* Adds to F what the changes over @periods periods in @direction contribute. */
static void
run_leg(Macro *self, double direction, const double *weights, guint periods, int sampled_stage)
{
  SolveLanes *lanes = self->lanes;
  const gsize width = lanes->width, size = lanes->family->n_outputs * width;

  for (gsize lane = 0; lane < width; lane++) {
    lanes->h[lane] = direction * self->period[lane] / self->nu;
    lanes->turn[lane] = direction * 2 * G_PI / self->nu;
  }
  memset(lanes->d, 0, size * sizeof(double));
  for (guint period = 0, k = 0; period < periods; period++) {
    const double weight = direction * weights[period];

    for (guint step = 0; step < self->nu; step++, k++) {
      if (self->early)
        solve_past_read_history(lanes, k);
      lanes->kernel->step(lanes, k);
      if (sampled_stage >= 0 && period == 0)
        sample(self, sampled_stage, k);
    }
    for (gsize i = 0; i < size; i++)
      self->F[i] += weight * lanes->d[i];
  }
}

/* Sets F to the slope of the stroboscopic curve through W, at @place in the macro step. */
static void
find_slope(Macro *self, guint stage, double place, Legs legs)
{
  static const double central[] = {8, -1}, one_sided[] = {48, -36, 16, -3};
  SolveLanes *lanes = self->lanes;
  const gsize width = lanes->width, size = lanes->family->n_outputs * width;
  const double direction = legs == LEGS_BACKWARD ? -1 : 1;
  const int sampled_stage = self->sampling ? (int) stage : -1;

  for (gsize lane = 0; lane < width; lane++)
    lanes->t0[lane] = self->start[lane] + place * self->H[lane];
  memset(self->F, 0, size * sizeof(double));
  if (legs == LEGS_BOTH) {
    run_leg(self, 1, central, G_N_ELEMENTS(central), sampled_stage);
    run_leg(self, -1, central, G_N_ELEMENTS(central), -1);
  } else {
    run_leg(self, direction, one_sided, G_N_ELEMENTS(one_sided), sampled_stage);
  }
  for (gsize i = 0; i < size; i += width)
    for (gsize lane = 0; lane < width; lane++)
      self->F[i + lane] /= 12 * self->period[lane];
  if (self->sampling)
    isolate_ripple(self, stage, direction);
}

static double
read_ripple(const Macro *self, guint stage, guint row, gsize lane, double phase)
{
  const gsize width = self->lanes->width;
  const guint k = MIN((guint) (phase * self->nu), self->nu - 1);
  const double *at = ripple_at(self, stage, row, k) + lane;

  return solve_cubic(at[0], at[width] / self->nu, at[2 * width], at[3 * width] / self->nu,
                     phase * self->nu - k);
}

static double
read_macro(gconstpointer data, guint row, gsize lane, double t)
{
  const Macro *self = data;
  const SolveLanes *lanes = self->lanes;
  const gsize i = lanes->family->rows[row] * lanes->width + lane;
  const double H = self->H[lane], u = (t - self->start[lane]) / H;
  const long double cycles = (long double) t * lanes->members[lane]->omega / (2 * PI_LONG) -
                             lanes->theta0[lane] / (2 * G_PI);
  const double phase = (double) (cycles - floorl(cycles)), lag = self->period[lane] / H;

  /* The two middle stages err in opposite ways. */
  const double first = read_ripple(self, 0, row, lane, phase);
  const double middle =
      (read_ripple(self, 1, row, lane, phase) + read_ripple(self, 2, row, lane, phase)) / 2;
  const double last = read_ripple(self, 3, row, lane, self->backward ? 1 - phase : phase);
  const double v = u - phase * lag, end = self->backward ? 1 - lag : 1;
  const double rise = 2 * (middle - first), bend = ((last - middle) / (end - 0.5) - rise) / end;

  return solve_cubic(self->X0[i], H * self->F1[i], self->X1[i], H * self->F[i], u) + first +
         v * (rise + (v - 0.5) * bend);
}

static double *
scratch(const Macro *self, guint row)
{
  return self->scratch + row * self->lanes->width;
}

/* Leaves the least and greatest ripple of each stage in the scratch rows. */
static void
measure_ripple(Macro *self, guint row)
{
  const SolveLanes *lanes = self->lanes;
  const gsize width = lanes->width;

  memset(self->scratch, 0, SCRATCH_PIECE * width * sizeof(double));
  for (gsize lane = 0; lane < width; lane++) {
    scratch(self, SCRATCH_FROM)[lane] = -INFINITY;
    scratch(self, SCRATCH_TO)[lane] = INFINITY;
    scratch(self, SCRATCH_H)[lane] = 1.0 / self->nu;
  }
  for (guint stage = 0; stage < SOLVE_RK_STAGES; stage++) {
    for (guint k = 0; k < self->nu; k++) {
      const double *at = ripple_at(self, stage, row, k);
      const SolvePiece piece = {
          at, at + width, at + 2 * width, at + 3 * width, self->start, scratch(self, SCRATCH_H)};

      lanes->kernel->widen(&piece, scratch(self, SCRATCH_FROM), scratch(self, SCRATCH_TO),
                           scratch(self, SCRATCH_LOW + stage), scratch(self, SCRATCH_HIGH + stage),
                           width);
    }
  }
}

/* Widens a window's extremes to the envelope on @side, a period or more from the window's ends. */
static void
widen_to_envelope(Macro *self, guint window, guint row, guint side)
{
  const SolveLanes *lanes = self->lanes;
  const gsize width = lanes->width, i = lanes->family->rows[row] * width;
  const gsize to = (window * lanes->family->n_rows + row) * width;
  const double *edges = lanes->marks + (SOLVE_N_PROBES + window) * width, *r = scratch(self, side);
  double *p = scratch(self, SCRATCH_PIECE), *unused = scratch(self, SCRATCH_UNUSED);

  for (gsize lane = 0; lane < width; lane++) {
    const double first = r[lane], last = r[3 * width + lane];
    const double middle = (r[width + lane] + r[2 * width + lane]) / 2;

    p[lane] = self->X0[i + lane] + first;
    p[width + lane] = self->F1[i + lane] + (4 * middle - 3 * first - last) / self->H[lane];
    p[2 * width + lane] = self->X1[i + lane] + last;
    p[3 * width + lane] = self->F[i + lane] + (3 * last + first - 4 * middle) / self->H[lane];
    scratch(self, SCRATCH_FROM)[lane] = edges[lane] + self->period[lane];
    scratch(self, SCRATCH_TO)[lane] = edges[width + lane] - self->period[lane];
  }
  lanes->kernel->widen(
      &(SolvePiece){p, p + width, p + 2 * width, p + 3 * width, self->start, self->H},
      scratch(self, SCRATCH_FROM), scratch(self, SCRATCH_TO),
      side == SCRATCH_LOW ? lanes->low + to : unused,
      side == SCRATCH_HIGH ? lanes->high + to : unused, width);
}

/* Follows the waveform through what this step holds of a window's first and last period. */
static void
widen_at_edges(Macro *self, guint window, guint row, gsize lane)
{
  const SolveLanes *lanes = self->lanes;
  const double *edges = lanes->members[lane]->edges + window, T = self->period[lane];
  const gsize i = (window * lanes->family->n_rows + row) * lanes->width + lane;

  for (guint side = 0; side < 2; side++) {
    const double from = MAX(self->start[lane], MAX(edges[0], edges[side] - T));
    const double to = MIN(self->start[lane] + self->H[lane], MIN(edges[1], edges[side] + T));

    for (guint k = 0; from < to && k <= EDGE_SAMPLES; k++) {
      const double x = read_macro(self, row, lane, from + (to - from) * k / EDGE_SAMPLES);
      lanes->low[i] = MIN(lanes->low[i], x);
      lanes->high[i] = MAX(lanes->high[i], x);
    }
  }
}

static void
watch_step(Macro *self, double earliest, double latest)
{
  SolveLanes *lanes = self->lanes;
  const SolveWatch *watch = &lanes->family->watch;

  for (guint row = 0; watch->extremes && row < lanes->family->n_watched; row++) {
    measure_ripple(self, row);
    for (guint window = 0; window < watch->n_windows; window++) {
      if (!solve_watch_is_open(lanes, window, earliest, latest))
        continue;
      widen_to_envelope(self, window, row, SCRATCH_LOW);
      widen_to_envelope(self, window, row, SCRATCH_HIGH);
      for (gsize lane = 0; watch->sharp_edges && lane < lanes->width; lane++)
        widen_at_edges(self, window, row, lane);
    }
  }
  solve_watch_pass_marks(lanes, self->H, read_macro, self);
}

/* Sets @to to X0 + @reach·H·@slope. */
static void
move(const Macro *self, double *to, double reach, const double *slope)
{
  const gsize width = self->lanes->width, size = self->lanes->family->n_outputs * width;

  for (gsize i = 0; i < size; i += width)
    for (gsize lane = 0; lane < width; lane++)
      to[i + lane] = self->X0[i + lane] + reach * self->H[lane] * slope[i + lane];
}

/* One step of RK4 from X1, in the interval that starts after @interval others. */
static void
macro_step(Macro *self, double interval, guint node, guint count)
{
  static const double places[SOLVE_RK_STAGES] = {0, 0.5, 0.5, 1};
  SolveLanes *lanes = self->lanes;
  const gsize size = lanes->family->n_outputs * lanes->width, bytes = size * sizeof(double);
  double earliest = INFINITY, latest = 0;

  for (gsize lane = 0; lane < lanes->width; lane++) {
    self->start[lane] = interval * self->length[lane] + node * self->H[lane];
    earliest = MIN(earliest, self->start[lane]);
    latest = MAX(latest, self->start[lane] + self->H[lane]);
  }
  self->backward = node + 1 == count;
  self->sampling = solve_watch_is_due(lanes, latest);
  for (guint window = 0; window < lanes->family->watch.n_windows; window++)
    self->sampling |= solve_watch_is_open(lanes, window, earliest, latest);

  memcpy(self->X0, self->X1, bytes);
  memcpy(lanes->W, self->X0, bytes);
  find_slope(self, 0, 0, node == 0 ? LEGS_FORWARD : LEGS_BOTH);
  memcpy(self->F1, self->F, bytes);
  memcpy(self->sum, self->F, bytes);
  for (guint stage = 1; stage < SOLVE_RK_STAGES; stage++) {
    const gboolean last = stage + 1 == SOLVE_RK_STAGES;

    move(self, lanes->W, places[stage], self->F);
    find_slope(self, stage, places[stage], last && self->backward ? LEGS_BACKWARD : LEGS_BOTH);
    for (gsize i = 0; i < size; i++)
      self->sum[i] += (last ? 1 : 2) * self->F[i];
  }
  move(self, self->X1, 1.0 / 6, self->sum);

  memcpy(lanes->t, self->start, lanes->width * sizeof(double));
  lanes->kernel->survive(lanes, self->X1, self->H);
  if (self->sampling)
    watch_step(self, earliest, latest);
}

static void
cross_remainder(Macro *self, double interval)
{
  SolveLanes *lanes = self->lanes;
  const gsize bytes = lanes->family->n_outputs * lanes->width * sizeof(double);
  double earliest = INFINITY, latest = 0;

  for (gsize lane = 0; lane < lanes->width; lane++) {
    const double end = (interval + 1) * self->length[lane];

    lanes->t0[lane] = end - self->remainder[lane];
    lanes->h[lane] = self->remainder[lane] / self->nu;
    lanes->turn[lane] = lanes->h[lane] * lanes->members[lane]->omega;
    earliest = MIN(earliest, lanes->t0[lane]);
    latest = MAX(latest, end);
  }
  memset(lanes->W, 0, bytes);
  memcpy(lanes->d, self->X1, bytes);
  for (guint k = 0; k < self->nu; k++) {
    if (self->early)
      solve_past_read_history(lanes, k);
    solve_lanes_advance(lanes, k, earliest, latest);
  }
  memcpy(self->X1, lanes->d, bytes);
}

static void
macro_init(Macro *self, guint count)
{
  SolveLanes *lanes = self->lanes;
  const SolveFamily *family = lanes->family;
  double **single[] = {&self->length, &self->period, &self->H, &self->remainder, &self->start};
  double **by_output[] = {&self->X0, &self->X1, &self->F1, &self->F, &self->sum};

  for (gsize i = 0; i < G_N_ELEMENTS(single); i++)
    *single[i] = solve_lanes_alloc(lanes, 1);
  for (gsize i = 0; i < G_N_ELEMENTS(by_output); i++)
    *by_output[i] = solve_lanes_alloc(lanes, family->n_outputs);
  self->scratch = solve_lanes_alloc(lanes, N_SCRATCH);
  self->ripple =
      solve_lanes_alloc(lanes, 2 * (self->nu + (gsize) 1) * SOLVE_RK_STAGES * family->n_rows);
  memcpy(self->X1, lanes->d, family->n_outputs * lanes->width * sizeof(double));
  solve_past_init(lanes, (4 * (gsize) count * SOLVE_RK_STAGES + 1) * self->nu);

  for (gsize lane = 0; lane < lanes->width; lane++) {
    const SolveMember *member = lanes->members[lane];
    const double length = lanes->past == SOLVE_PAST_REPLAYED
                              ? member->longest
                              : member->edges[family->watch.n_windows];
    const long double cycles = (long double) length * member->omega / (2 * PI_LONG);

    self->length[lane] = length;
    self->period[lane] = 2 * G_PI / member->omega;
    self->remainder[lane] = (double) (cycles - floorl(cycles)) * self->period[lane];
    self->H[lane] = (length - self->remainder[lane]) / count;
  }
}

void
solve_lanes_run_macro(SolveLanes *lanes)
{
  const guint count = lanes->steps[0]->count;
  Macro self = {.lanes = lanes, .nu = lanes->steps[0]->micro};

  macro_init(&self, count);
  for (guint64 whole = 0;; whole++) {
    const double interval = (double) whole;

    self.early =
        lanes->past == SOLVE_PAST_HISTORY || (lanes->past == SOLVE_PAST_REPLAYED && whole == 0);
    lanes->slots = lanes->ring;
    for (gsize lane = 0; lane < lanes->width; lane++) {
      const double cycles = interval * (self.remainder[lane] / self.period[lane]);
      lanes->theta0[lane] = 2 * G_PI * (cycles - floor(cycles));
    }
    for (guint node = 0; node < count; node++) {
      if (!solve_lanes_go_on(lanes))
        return;
      macro_step(&self, interval, node, count);
    }
    cross_remainder(&self, interval);
  }
}
