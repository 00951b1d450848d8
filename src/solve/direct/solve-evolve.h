/* Takes the steps of a delay equation with any stepper: feeds it the past, and weighs its error. */
#pragma once

#include "solve/direct/solve-dense.h"
#include "solve/direct/solve-stepper.h"

typedef struct {
  const SolveStepper *stepper;
  double tol;
  double span;  /* the length of the run */
  double noise; /* a slope this small may be rounding alone */

  double t;
  SolveTrial trial;
  gboolean have_first_slope;
  SolveDense past;

  double *peak; /* each variable's largest size so far */
  double *guess;
  gsize *cursors; /* where each delay last read the past */
} SolveEvolve;

void solve_evolve_init(SolveEvolve *self, const SolveProblem *problem, SolveSystem *system,
                       const SolveStepper *stepper, double tol);
void solve_evolve_clear(SolveEvolve *self);

/* Tries a step to @end, and gives its error as a multiple of the tolerance, or NaN. Must be
 * followed by one of the two below. */
double solve_evolve_try(SolveEvolve *self, double end, gboolean ends_on_edge);
void solve_evolve_accept(SolveEvolve *self, double end, gboolean ends_on_edge);
void solve_evolve_reject(SolveEvolve *self);

/* Drops the steps that no delay will read again. */
void solve_evolve_forget(SolveEvolve *self);
