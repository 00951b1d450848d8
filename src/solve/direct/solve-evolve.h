/* Takes the steps of a delay equation with any stepper: feeds it the past, and weighs its error. */
#pragma once

#include "solve/direct/solve-dense.h"
#include "solve/direct/solve-matrix.h"
#include "solve/direct/solve-recall.h"
#include "solve/direct/solve-stepper.h"
#include "solve/problem/solve-gauge.h"

typedef struct {
  SolveTrial trial;
  const SolveStepper *stepper;
  SolveGauge gauge;
  double t;
  gboolean have_first_slope;
  SolveDense past;
  SolveRecall recall;

  guint64 listened; /* the calls made when rounding was last looked for */
  guint rejections; /* in a row */
  double *guess;
  double *slope;  /* at t, where f reads a slope: a step that fails has spoiled its own */
  gsize *cursors; /* where each delay last read the past */

  /* The step being tried. */
  double h;
  double times[SOLVE_MAX_NODES];
  gboolean overlaps; /* it is longer than a delay */

  SolveMatrix *matrix; /* made on first use */
  double algebra;      /* the work on it so far, in calls to f */
  gboolean stale;      /* it must be updated for the next implicit step */
  double *noise;       /* in the slopes, before stiffness damps it */
} SolveEvolve;

void solve_evolve_init(SolveEvolve *self, const SolveProblem *problem, SolveSystem *system,
                       const SolveOptions *options);
void solve_evolve_clear(SolveEvolve *self);

/* Tries a step to @end, and gives its error as a multiple of the tolerance, or NaN. Must be
 * followed by one of the two below. */
double solve_evolve_try(SolveEvolve *self, double end, gboolean ends_on_edge);
void solve_evolve_accept(SolveEvolve *self, double end, gboolean ends_on_edge);
void solve_evolve_reject(SolveEvolve *self);
/* Allows for the rounding in f at the present state. Steps that fail do so now and then. */
void solve_evolve_listen(SolveEvolve *self);

/* The error of the step just tried, as that too, if f has a jump or a corner anywhere in it. */
double solve_evolve_rough_error(const SolveEvolve *self, double end);
/* In place of a try: a step to @end that goes straight along the present slope, as far as that
 * would take it in the time @h. */
void solve_evolve_leap(SolveEvolve *self, double end, double h);
/* Cuts the step just tried short, at @end. */
void solve_evolve_cut(SolveEvolve *self, double end);
/* Between steps: brings the matrix up to date, for a step of @h. FALSE if there can be none. */
gboolean solve_evolve_linearise(SolveEvolve *self, double h);
/* Between steps: goes on with another @stepper, of as many terms. */
void solve_evolve_change(SolveEvolve *self, const SolveStepper *stepper);

/* solve-evolve-delays.c */

/* Reads the delayed states of the nodes from @first on, from the first @count steps. */
void solve_evolve_read_delays(SolveEvolve *self, guint first, gsize count);
/* The furthest that a step may go, up to @end, without passing over a brief event in the past. */
double solve_evolve_stride(const SolveEvolve *self, double end);

/* Drops the steps that no delay will read again. */
void solve_evolve_forget(SolveEvolve *self);
