/* A setup bound to its values and analysed: what every method starts from.
 * Immutable and reference counted. */
#pragma once

#include "model/dde-setup.h"
#include "model/eval/dde-tape.h"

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

/* A solution up to t = 0, which takes the place of a model's history and start. */
typedef struct SolvePrelude SolvePrelude;
struct SolvePrelude {
  const double *start;
  double (*read)(const SolvePrelude *self, guint variable, double t, gboolean slope);
  /* What it would be at @t if the fast phase were @theta then. */
  double (*at_phase)(const SolvePrelude *self, guint variable, double t, double theta);
  /* Widens @range to hold that at all phases, between @from and @to. */
  void (*enclose)(const SolvePrelude *self, guint variable, double from, double to,
                  DdeRange *range);
  /* Where the step that holds @t ends. Sets the @period of the ripple within it, or 0. */
  double (*step_end)(const SolvePrelude *self, double t, double *period);
  /* Appends to @times its corners after @from, and enough other times that nothing brief hides
   * between them. A fast ripple counts as brief if @oscillatory. */
  void (*list_marks)(const SolvePrelude *self, double from, gboolean oscillatory, GArray *times);
};

typedef struct {
  const DdeSetup *setup;
  guint dimension;
  double until;
  const double *start;         /* x(0) */
  const SolvePrelude *prelude; /* or NULL */
  const double *levels;        /* the constant history of DDE_OPTION_RUN_START; or NULL */

  guint n_delays; /* distinct delays above 0, ascending */
  const double *delays;
  double tau;      /* what SAM lays its steps on: the longest delay, or `until` without one */
  double lookback; /* how much of the history is read at the start, by any kind of delay */
  double omega;    /* Ω, or 0 without fast forcing */
  double period;   /* T, or 0 without fast forcing */

  /* Why there is no fast period to work with, and why the methods of the paper and sam4 decline,
   * which take one delay as well. Each is a sentence, or NULL. */
  const char *not_periodic;
  const char *not_averageable;
  SolveForcing forcing;
  gboolean moving_jump; /* f jumps at a phase that depends on t or on the state */

  guint max_steps; /* the largest N with H ≥ T; 0 when τ < T or SAM declines */
  guint steps;     /* N as set, or the default; may exceed max_steps */
} SolveProblem;

SolveProblem *solve_problem_new(const DdeSetup *setup, GError **error);
/* For `auto` and the methods that it runs. @prelude may be NULL. It is borrowed for as long as
 * anything before t = 0 is read. */
SolveProblem *solve_problem_new_after(const DdeSetup *setup, const SolvePrelude *prelude,
                                      GError **error);
BASE_DECLARE_SHARED(SolveProblem, solve_problem)
/* Adds @nudge to x(0), before the problem is shared. */
void solve_problem_nudge(SolveProblem *problem, const double *nudge);

/* φ(t), for all variables. */
void solve_problem_history(const SolveProblem *problem, double t, double *x);
/* ν for @steps macro steps: as set, or 2N. */
guint solve_problem_micro(const SolveProblem *problem, guint steps);

/* Whether the averaged system can be derived: there is at most one delay, and f does not grow
 * with Ω, strong forcing apart. */
gboolean solve_theorem_applies(const SolveProblem *problem);
/* Fail with `not_periodic` and `not_averageable`. */
gboolean solve_problem_check_periodic(const SolveProblem *problem, GError **error);
gboolean solve_problem_check_averageable(const SolveProblem *problem, GError **error);
