/* A solution as one quartic polynomial for each step and variable: the direct solver's memory of
 * the past, and then its result. */
#pragma once

#include "solve/solve-curve-private.h"

#define SOLVE_DENSE_TERMS 5

typedef struct {
  double t;
  double h;
  double c[]; /* by variable, then by power of (time - t)/h */
} SolveStep;

typedef struct {
  gsize step_bytes;
  gsize count;
  gsize capacity;
  char *data;
} SolveDense;

SolveDense solve_dense_new(guint dimension);
void solve_dense_clear(SolveDense *dense);

/* Adds a step for the caller to fill in. Earlier steps may move. */
SolveStep *solve_dense_push(SolveDense *dense);
void solve_dense_drop_first(SolveDense *dense, gsize count);

/* A curve that takes over the steps of @dense. The caller finishes it. */
SolveCurve *solve_dense_to_curve(SolveDense *dense, const SolveProblem *problem,
                                 SolveMethod method);

static inline SolveStep *
solve_dense_step(const SolveDense *dense, gsize index)
{
  return (SolveStep *) (dense->data + index * dense->step_bytes);
}

/* @s runs from 0 to 1 over the step. */
static inline double
solve_step_value(const SolveStep *step, guint variable, double s)
{
  const double *c = step->c + variable * SOLVE_DENSE_TERMS;
  return c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * c[4])));
}
