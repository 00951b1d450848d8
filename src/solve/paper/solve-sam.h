/* The paper's algorithm, and a look inside one of its steps. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_sam(const SolveProblem *problem, const SolveOptions *options, GError **error);
SolveCurve *solve_sam_forward(const SolveProblem *problem, const SolveOptions *options,
                              GError **error);

/* Step n, from X_n to X_{n+1}. Vectors have a value for each variable. */
typedef struct {
  gsize n;
  guint steps; /* N */
  guint micro; /* ν */
  double t;    /* t_n */
  double H;
  gboolean central; /* F_n is the central difference; otherwise the forward one */
  gboolean euler;   /* the macro step is Euler's, at n = 0 and n = N; otherwise Adams-Bashforth's */
  gboolean backward; /* the backward leg was integrated. Step 0 takes it from the history. */

  /* 2ν + 1 vectors each, from t_n - T to t_n + T, with X_n in the middle. A delayed value is NaN
   * where it would lie before the history, and everywhere in a model without delay. */
  double *u;
  double *v; /* the values one delay earlier that fed u */

  double *slope;          /* F_n */
  double *previous_slope; /* F_{n-1}, which an Euler step does not use */
  double *next;           /* X_{n+1} */
} SolveSamStep;

/* Runs SOLVE_METHOD_SAM or SOLVE_METHOD_SAM_FORWARD up to step @n. Fails as solve_run() does, and
 * when the solution ends before that step. */
SolveSamStep *solve_sam_step(const SolveProblem *problem, SolveMethod method,
                             const SolveOptions *options, gsize n, GError **error);
void solve_sam_step_free(SolveSamStep *step);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveSamStep, solve_sam_step_free)
