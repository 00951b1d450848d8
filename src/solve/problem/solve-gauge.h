/* How large an error each variable may have in one step. It is relative to the variable itself,
 * so a model in nanomoles takes the steps of the same model in moles. */
#pragma once

#include <float.h>

#include "model/eval/dde-tape.h"
#include "solve/problem/solve-problem.h"

/* A variable that moves by less than its size over this is judged by how far it moves. So a small
 * oscillation is resolved on top of a large value, and so is a trough before it recovers. */
#define SOLVE_GAUGE_MOTION 1000
/* Not so in a step this many times shorter than the recent ones: it is crossing a corner, where the
 * error does not fall faster than the motion. */
#define SOLVE_GAUGE_SHORT 16
/* The usual `brief`, as a share of the run. */
#define SOLVE_GAUGE_BRIEF 1e-9
/* Well clear of the denormal numbers, which are slow and have few digits. */
#define SOLVE_LEAST_SIZE 1e-280

typedef struct {
  double peak;   /* the largest size so far */
  double motion; /* what is remembered of the last steps' */
  double noise;  /* a slope this small may be rounding alone */
  double floor;  /* a share of `largest` that counts as 0 */
} SolveScale;

typedef struct {
  const SolveProblem *problem;
  const DdeId *roots;
  double tol;
  double rounding; /* a factor on what is allowed for it */
  SolveScale *scales;
  double largest; /* of all peaks */
  double first; /* the most that a variable may err in leaving 0 at the start: a long run can have a
                 * whole transient within a step that counts as short */
  double brief; /* a step this short is judged by the largest size so far */
  double stride; /* what is remembered of the last steps' length */
  DdeTape *tape; /* of the slopes, made on first use */
} SolveGauge;

SolveGauge solve_gauge_new(const SolveProblem *problem, const DdeId *roots, double tol,
                           double rounding);
void solve_gauge_clear(SolveGauge *gauge);

/* To find the rounding in the slopes, set the point on this tape, and then listen. */
DdeTape *solve_gauge_tape(SolveGauge *gauge);
void solve_gauge_listen(SolveGauge *gauge);
/* Forgets the rounding found so far, when it no longer says anything of the next steps. */
void solve_gauge_forget(SolveGauge *gauge);

/* For a step of length @h, in which @variable has this @size and moves by @motion. */
static inline double
solve_gauge_allowed(const SolveGauge *gauge, guint variable, double size, double motion, double h)
{
  const SolveScale *scale = &gauge->scales[variable];
  const double peak = MAX(scale->peak, size);
  const double moved = SOLVE_GAUGE_MOTION * MAX(motion, scale->motion) +
                       (SOLVE_GAUGE_SHORT * h < gauge->stride ? size : 0);
  const double floor = scale->floor * gauge->largest + SOLVE_LEAST_SIZE;

  /* Steps this short cross a jump, or leave 0 as a high power of t, and no shorter one has a
   * smaller error for its motion. */
  if (h <= gauge->brief)
    return (scale->peak > 0 ? gauge->tol * peak
                            : MIN(peak, gauge->stride > 0 ? peak : gauge->first)) +
           scale->noise * h + floor;
  return gauge->tol * MAX(MIN(peak, moved), floor) + gauge->rounding * DBL_EPSILON * size +
         scale->noise * h;
}

/* Takes note of a step that was accepted, for each variable in turn. */
static inline void
solve_gauge_pass(SolveGauge *gauge, guint variable, double size, double motion, double h)
{
  SolveScale *scale = &gauge->scales[variable];

  scale->peak = MAX(scale->peak, size);
  scale->motion = MAX(MAX(motion, scale->motion / 4), SOLVE_LEAST_SIZE);
  gauge->stride = variable > 0 ? gauge->stride : MAX(h, 0.9 * gauge->stride);
  gauge->largest = MAX(gauge->largest, size);
  scale->noise = scale->noise > SOLVE_LEAST_SIZE ? 0.9 * scale->noise : 0;
}
