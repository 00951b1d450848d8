/* A setup bound to its values and analysed: what every method starts from.
 * Immutable and reference counted. */
#pragma once

#include "model/dde-setup.h"

#define SOLVE_ERROR (solve_error_quark())
GQuark solve_error_quark(void);

typedef enum {
  SOLVE_ERROR_VALUES,         /* the values make no sense, as a negative delay does */
  SOLVE_ERROR_NOT_APPLICABLE, /* the method does not apply to this problem */
  SOLVE_ERROR_TOO_LARGE,      /* refused before starting */
} SolveError;

/* How f grows with Ω. */
typedef enum {
  SOLVE_FORCING_WEAK,     /* it does not */
  SOLVE_FORCING_STRONG,   /* by an added term Ω·s(θ), which a change of variables removes */
  SOLVE_FORCING_COUPLED,  /* like Ω, in a way that cannot be removed, as in Kapitza's pendulum */
  SOLVE_FORCING_STRONGER, /* faster than Ω */
} SolveForcing;

typedef struct {
  const DdeSetup *setup;
  guint dimension;
  double until;
  const double *start; /* x(0) */

  guint n_delays; /* distinct delays above 0, ascending */
  const double *delays;
  double tau;    /* what SAM lays its steps on: the longest delay, or `until` without one */
  double omega;  /* Ω, or 0 without fast forcing */
  double period; /* T, or 0 without fast forcing */

  /* Why the averaging methods decline, as a sentence; NULL when they apply. */
  const char *not_averageable;
  SolveForcing forcing;

  guint max_steps; /* the largest N with H ≥ T; 0 when τ < T or SAM declines */
  guint steps;     /* N as set, or the default; may exceed max_steps */
} SolveProblem;

SolveProblem *solve_problem_new(const DdeSetup *setup, GError **error);
BASE_DECLARE_SHARED(SolveProblem, solve_problem)

/* φ(t), for all variables. */
void solve_problem_history(const SolveProblem *problem, double t, double *x);
/* ν for @steps macro steps: as set, or 2N. */
guint solve_problem_micro(const SolveProblem *problem, guint steps);

/* Whether the averaged system can be derived: f does not grow with Ω, strong forcing apart. */
gboolean solve_theorem_applies(const SolveProblem *problem);
/* Fails with the reason when the averaging methods decline. */
gboolean solve_problem_check_averageable(const SolveProblem *problem, GError **error);
