/* Takes the steps of a delay equation with any stepper: feeds it the past, and weighs its error. */
#pragma once

#include "solve/direct/solve-dense.h"
#include "solve/direct/solve-stepper.h"
#include "solve/problem/solve-gauge.h"

typedef struct {
  const SolveStepper *stepper;
  SolveGauge gauge;

  double t;
  SolveTrial trial;
  gboolean have_first_slope;
  SolveDense past;

  guint64 listened; /* the calls made when rounding was last looked for */
  guint rejections; /* in a row */
  double *guess;
  gsize *cursors; /* where each delay last read the past */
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
/* A SolveBoxFunc for a stretch of the step just tried. */
void solve_evolve_fill_box(DdeTape *tape, double from, double to, gpointer data);
/* The furthest that a step may go, up to @end, without passing over a brief event in the past. */
double solve_evolve_stride(const SolveEvolve *self, double end);

/* Drops the steps that no delay will read again. */
void solve_evolve_forget(SolveEvolve *self);
