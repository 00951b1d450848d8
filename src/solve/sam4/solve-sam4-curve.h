/* What a run of sam4 records, and the curve that rebuilds x from it.
 *
 * Each delay interval is `periods` whole periods and a remainder. Macro steps cross the periods;
 * or, when they are too few for that to pay, micro steps cross them one by one. Each stretch of
 * micro steps is kept as a block of ν + 1 samples.
 */
#pragma once

#include "solve/curve/solve-curve-private.h"

/* A value and its slope. */
typedef struct {
  double x;
  double slope;
} SolveSample;

typedef struct {
  SolveCurveBase base;
  double length;    /* of an interval: τ, or the run if that is shorter */
  double periods;   /* M */
  double remainder; /* length - MT; may be a hair below 0 */
  gboolean plain;   /* no macro steps */

  /* An interval's blocks are those of the N + 1 macro nodes, or of the M periods, and then that of
   * the remainder. A block belongs to an anchor, the state at its start, and holds changes from it.
   * The last macro node's anchor is at MT, and its block covers the period that ends there. */
  gsize n_intervals;
  gsize blocks_per_interval;
  gsize n_blocks;       /* recorded so far */
  SolveSample *anchors; /* by block and variable; the slope is the macro slope */
  SolveSample *samples; /* by block, variable and micro step */
  SolveRange *swings;   /* by block and variable: the range of the changes, made on first use */
} SolveSam4Curve;

/* The plan of a run, with nothing allocated. */
SolveSam4Curve *solve_sam4_curve_new(const SolveProblem *problem, guint steps, guint micro,
                                     gboolean plain);
/* Ends the run at the last block recorded. */
void solve_sam4_curve_finish(SolveSam4Curve *self, SolveStop stop);

/* The length of an interval, and the whole periods in it. */
double solve_sam4_length(const SolveProblem *problem);
double solve_sam4_periods(const SolveProblem *problem);
