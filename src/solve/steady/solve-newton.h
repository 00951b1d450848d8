/* Finds a steady state from a guess, by Newton's method. */
#pragma once

#include "solve/steady/solve-state.h"

/* One more unknown, and one more equation: no step has a part along the normal. */
typedef struct {
  const double *normal; /* its first `length` numbers, in the order of a series */
  guint length;
  double along; /* and its part in the unknown */
  double value; /* of the unknown: the guess, and then the result */
  /* The unknown is a force that is taken from the mean of equation `row`. With a `nudge` above 0
   * it is the one open parameter, whose effect is found over that step; the site moves along. */
  guint row;
  double nudge;
} SolveBorder;

typedef struct {
  guint patience; /* the steps that may fail to shrink */
  gboolean damped;
  /* The first step leaves the means. Without its ripple, a guess feels the unforced equations. */
  gboolean ripple_first;
  SolveBorder *border; /* or NULL */
} SolveNewton;

/* On the modes that @state has. */
gboolean solve_newton(SolveSite *site, SolveState *state, const SolveNewton *how);
/* The same, and then on more until they are enough. */
const char *solve_newton_resolve(SolveSite *site, SolveState *state, const SolveNewton *how);
/* The sentence for when it does not converge. */
const char *solve_newton_fails(void);
