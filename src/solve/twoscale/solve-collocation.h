/* Solves for U on one window, and weighs the result's errors.
 *
 * With x(t) = U(t, Ωt), the equation is ∂ₜU + Ω ∂θU = f(U, U delayed in t and in θ, t, θ). Each
 * round evaluates f at the Gauss times by all phases, in one call of a wide machine, and takes the
 * solution that is a polynomial in t. Only x is carried in from the window before.
 */
#pragma once

#include "solve/curve/solve-options.h"
#include "solve/problem/solve-gauge.h"
#include "solve/problem/solve-problem-private.h"
#include "solve/twoscale/solve-jacobian.h"
#include "solve/twoscale/solve-memory.h"
#include "solve/twoscale/solve-projection.h"
#include "solve/twoscale/solve-windows.h"

/* How one delay reads U. */
typedef struct {
  guint n_reads;
  guint *reads;             /* the places among the states */
  double phase;             /* Ωτ */
  SolveMap maps[2];         /* from the present phases, and from `other` */
  const SolvePhases *other; /* the last other phases that it met in the past */
  guint n_past;             /* the Gauss times that look back before the window */
  double weights[SOLVE_GAUSS][SOLVE_TERMS];
} SolveLag;

/* What is known of one variable in the window just tried. */
typedef struct {
  double size;
  double motion; /* on the slow scale */
  double ripple;
  double allowed;
  double change; /* in the last round */
} SolveExtent;

typedef struct {
  const SolveProblem *problem;
  SolveWindows *past; /* the window being tried is its last */
  SolveGauge gauge;
  DdeProgram *program;
  DdeProgram *strong_program;
  SolveProjection *projection; /* made on first use */
  SolveMemory *memory;         /* if f has integrals */
  guint64 calls;
  gboolean listen;    /* look for rounding in the next window */
  gboolean undefined; /* f had no value in the first round of the last window */

  double t;
  double *x;
  double *history; /* scratch */
  SolveExtent *extents;
  SolveLag *lags;

  /* By variable and degree: f's mean in this round, and the mean slope that U is given. */
  double *means;
  double *slopes;
  SolveJacobian *jacobian; /* or NULL */
  double resolution;
  gboolean stiff;  /* enough for a large system to keep it */
  gboolean newton; /* `inverse` holds for this window */
  double *inverse;

  /* These follow the phases. */
  const SolvePhases *phases;
  DdeMachine *machine;
  double *strong; /* by variable: the forcing that is taken out of f, */
  double *swing;  /* the oscillation that it makes, */
  double *drift;  /* and its mean */
  double *waves;  /* the series of the oscillating part of the rest */
  double *rows;   /* scratch */
  guint8 *coarse; /* by piece: too wide for the window just tried */
  guint8 *mended; /* by Gauss time and piece: the mean of f is exact there */
  guint degrees;
} SolveCollocation;

/* Errors are multiples of what is allowed. */
typedef struct {
  guint rounds; /* 0 if they did not converge */
  double in_time;
  double in_phase;
  double longest; /* a longer window might keep a small oscillation from growing */
} SolveOutcome;

void solve_collocation_init(SolveCollocation *self, SolveWindows *past,
                            const SolveOptions *options);
void solve_collocation_clear(SolveCollocation *self);
/* The memory that these phases would take. */
double solve_collocation_bytes(const SolveCollocation *self, const SolvePhases *phases);
void solve_collocation_set_phases(SolveCollocation *self, const SolvePhases *phases);

/* Adds a window up to @end to the past. If @dense, switches may flip between the phases, which are
 * as many as there will be, and what they miss counts as noise. Must be followed by one of the two
 * below. */
SolveOutcome solve_collocation_try(SolveCollocation *self, double end, guint max_rounds,
                                   gboolean dense);
void solve_collocation_accept(SolveCollocation *self, double end, const double *x);
void solve_collocation_reject(SolveCollocation *self);
/* Before either: sets @x to the state at @end, for the first to go on from. */
void solve_collocation_end_state(SolveCollocation *self, double end, double *x);

/* solve-collocation-error.c */

/* Fills in `extents` from the window being tried. */
void solve_collocation_measure(SolveCollocation *self, const SolveWindow *window);
void solve_collocation_judge(SolveCollocation *self, const SolveWindow *window, gboolean dense,
                             SolveOutcome *outcome);

/* solve-collocation-newton.c */

/* Prepares Newton's method from the states that f has at the first Gauss time. Gives `longest`. */
double solve_collocation_linearise(SolveCollocation *self, const SolveWindow *window);
/* Sets `slopes` from `means`. */
void solve_collocation_correct(SolveCollocation *self);
