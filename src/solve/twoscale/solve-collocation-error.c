/* A window's errors, from the highest coefficients of its series in t and in θ. */
#include <math.h>
#include <string.h>

#include "solve/twoscale/solve-collocation.h"

/* The oscillating part of f averages out only if it is slow in t: it might resonate. So its highest
 * degree must be below this share of it, unless even a resonance would not matter. */
#define RESOLVED 0.01
/* The ripple's own errors stir the slow scale a little, so a motion below this share of it is not
 * worth following. */
#define STILL 1e-5

static SolveRange
range_of(const double *values, gsize count)
{
  SolveRange ranges[4] = {{values[0], values[0]},
                          {values[1], values[1]},
                          {values[2], values[2]},
                          {values[3], values[3]}};

  for (gsize k = 4; k < count; k += 4)
#pragma GCC unroll 4
    for (gsize j = 0; j < 4; j++)
      solve_range_add(&ranges[j], values[k + j]);
  for (gsize j = 1; j < 4; j++) {
    solve_range_add(&ranges[0], ranges[j].low);
    solve_range_add(&ranges[0], ranges[j].high);
  }
  return ranges[0];
}

static double
largest(const double *values, gsize count)
{
  const SolveRange range = range_of(values, count);
  return MAX(range.high, -range.low);
}

void
solve_collocation_measure(SolveCollocation *self, const SolveWindow *window)
{
  const gsize size = self->phases->size;

  for (guint v = 0; v < self->problem->dimension; v++) {
    const double *series = solve_window_series(window, v);
    const SolveRange level = range_of(series, size);
    SolveExtent *extent = &self->extents[v];

    extent->ripple = level.high - level.low;
    extent->motion = 2 * largest(series + size, 2 * size) + STILL * extent->ripple;
    extent->size = MAX(level.high, -level.low) + extent->motion / 2;
    extent->allowed = solve_gauge_allowed(&self->gauge, v, extent->size, extent->motion, window->h);
  }
}

/* Twice the mean size, which is about the largest unless that is a narrow spike. */
static double
typical(const SolvePhases *phases, const double *row)
{
  double sum = 0;

  for (guint k = 0; k < phases->size; k++)
    sum += phases->weights[k] * fabs(row[k]);
  return 2 * sum;
}

/* What the phases miss of @row, which is part of a slope, does two things. It bends the waveform,
 * and it is taken in part for a mean, which adds up over the window; not where it is @mended, if
 * that is given. Marks the pieces that are beyond their share of @allowed, and gives the sum. */
static double
phase_error(SolveCollocation *self, const double *row, const guint8 *mended, double h, double noise,
            double allowed)
{
  const SolvePhases *phases = self->phases;
  const guint count = MAX(phases->n_pieces, 1), each = phases->size / count;
  double sum = 0;

  for (guint piece = 0; piece < count; piece++) {
    const SolveRange range = range_of(row + (gsize) piece * each, each);
    const double tail = solve_phases_tail(phases, row, piece) - noise -
                        32 * DBL_EPSILON * MAX(range.high, -range.low);
    const double width =
        phases->n_pieces ? phases->cuts[piece + 1] - phases->cuts[piece] : 2 * G_PI;

    if (!(tail > 0))
      continue;

    const double share = mended && mended[piece] ? 0 : MIN(tail / (range.high - range.low), 1);
    const double error =
        tail * (MIN(h, width / (2 * each * self->problem->omega)) + h * width / (2 * G_PI) * share);
    self->coarse[piece] |= error * count > allowed;
    sum += error;
  }
  return sum;
}

static double
error_in_phase(SolveCollocation *self, const SolveWindow *window, guint v, double allowed)
{
  static const guint times[] = {0, SOLVE_GAUSS / 2, SOLVE_GAUSS - 1};
  const gsize size = self->phases->size;
  const double *slopes = dde_machine_lanes(self->machine, self->program->layout.outputs + v);
  double error = 0;

  for (gsize i = 0; i < G_N_ELEMENTS(times); i++) {
    const double own = phase_error(self, slopes + times[i] * size,
                                   self->mended + times[i] * self->phases->n_pieces, window->h,
                                   self->gauge.scales[v].noise, allowed);
    error = MAX(error, own);
  }
  if (self->problem->forcing != SOLVE_FORCING_WEAK)
    error += phase_error(self, self->strong + v * size, NULL, window->h, 0, allowed);
  return error;
}

static double
error_in_time(const SolveCollocation *self, const SolveWindow *window, guint v, double allowed,
              gboolean dense)
{
  const SolveProblem *problem = self->problem;
  const SolvePhases *phases = self->phases;
  const gsize size = phases->size;
  const double *series = solve_window_series(window, v);
  const double *waves = self->waves + (gsize) v * SOLVE_GAUSS * size;
  /* By symmetry, the highest degree alone can vanish. */
  const double mean = fmax(fabs(series[SOLVE_GAUSS * size]),
                           fabs(solve_phases_mean(phases, series + (SOLVE_GAUSS - 1) * size)) / 16);
  const double top = typical(phases, waves + MIN(self->degrees, SOLVE_GAUSS - 1) * size);
  const double error = (mean + top * MIN(window->h, 1 / problem->omega)) / allowed;

  if (dense || window->h < problem->period || top * problem->until < allowed)
    return error;

  const double highest =
      typical(phases, waves + (SOLVE_GAUSS - 1) * size) - self->gauge.scales[v].noise;
  const double whole = largest(waves, SOLVE_GAUSS * size);
  return fmax(error, fmin(highest / (RESOLVED * whole), highest * problem->until / allowed));
}

void
solve_collocation_judge(SolveCollocation *self, const SolveWindow *window, gboolean dense,
                        SolveOutcome *outcome)
{
  memset(self->coarse, 0, self->phases->n_pieces);
  outcome->in_time = outcome->in_phase = 0;
  for (guint v = 0; v < self->problem->dimension; v++) {
    const SolveExtent *extent = &self->extents[v];
    const double rounding = 8 * DBL_EPSILON * extent->size;
    const double allowed =
        rounding + solve_gauge_allowed(&self->gauge, v, extent->size,
                                       extent->motion + extent->ripple, window->h);
    const double missed = error_in_phase(self, window, v, allowed);

    outcome->in_phase = MAX(outcome->in_phase, missed / allowed);
    outcome->in_time = fmax(
        outcome->in_time,
        error_in_time(self, window, v, extent->allowed + rounding + (dense ? missed : 0), dense));
  }
}
