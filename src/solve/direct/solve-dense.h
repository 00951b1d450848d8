/* A solution as one polynomial for each step and variable: the direct solver's memory of
 * the past, and then its result. */
#pragma once

#include "solve/curve/solve-curve-private.h"
#include "solve/curve/solve-options.h"

typedef struct {
  double t;
  double h;
  double c[]; /* by variable, then by power of (time - t)/h */
} SolveStep;

typedef struct {
  guint terms; /* of each polynomial */
  gsize step_bytes;
  gsize count;
  gsize capacity;
  char *data;
} SolveDense;

SolveDense solve_dense_new(guint dimension, guint terms);
void solve_dense_clear(SolveDense *dense);

/* Adds a step for the caller to fill in. Earlier steps may move. */
SolveStep *solve_dense_push(SolveDense *dense);
/* The same for one that stays at the state @x. */
SolveStep *solve_dense_push_level(SolveDense *dense, double t, double h, const double *x);
void solve_dense_drop_first(SolveDense *dense, gsize count);

/* The last step that starts at or before @t. */
gsize solve_dense_find(const SolveDense *dense, double t);
/* The slope in time, at @s from 0 to 1 over the step. */
double solve_dense_slope(const SolveDense *dense, const SolveStep *step, guint variable, double s);
/* Makes the polynomials of @step those of @source, as they go on over @step's own time. They may be
 * one step, whose start stays. */
void solve_dense_carry(const SolveDense *dense, const SolveStep *source, SolveStep *step, double t,
                       double h);
/* Widens @range to hold @variable between @from and @to. */
void solve_dense_cover(const SolveDense *dense, guint variable, double from, double to,
                       SolveRange *range);
/* Shows @follower the steps between @from and @to. Those after @end hold the state of a run that an
 * event has stopped. */
void solve_dense_show(const SolveDense *dense, const SolveProblem *problem, double from, double to,
                      double end, const SolveFollower *follower);

/* A curve that takes over the steps of @dense. The caller finishes it. */
SolveCurve *solve_dense_to_curve(SolveDense *dense, const SolveProblem *problem,
                                 SolveMethod method);

static inline SolveStep *
solve_dense_step(const SolveDense *dense, gsize index)
{
  return (SolveStep *) (dense->data + index * dense->step_bytes);
}

static inline double
solve_horner(const double *c, guint terms, double s)
{
  double value = c[terms - 1];

#pragma GCC unroll 4
  for (guint power = terms - 1; power-- > 0;)
    value = c[power] + s * value;
  return value;
}

/* @s runs from 0 to 1 over the step. The usual degree gets a loop of its own, which is unrolled. */
static inline double
solve_dense_value(const SolveDense *dense, const SolveStep *step, guint variable, double s)
{
  const double *c = step->c + variable * dense->terms;
  return dense->terms == 5 ? solve_horner(c, 5, s) : solve_horner(c, dense->terms, s);
}
