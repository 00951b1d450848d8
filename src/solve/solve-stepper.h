/* One step of the Dormand-Prince 5(4) pair for a delay equation, with its dense output.
 * Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, II.5 and II.6. */
#pragma once

#include "solve/solve-dense.h"
#include "solve/solve-field.h"

#define SOLVE_STAGES 7

typedef struct {
  double c[SOLVE_STAGES];
  double a[SOLVE_STAGES][SOLVE_STAGES]; /* the last row is also the solution's weights */
  double e[SOLVE_STAGES];               /* the weights of the error estimate */
  double d[SOLVE_STAGES];               /* the weights of the dense output's quartic term */
} SolveTableau;

extern const SolveTableau solve_dormand_prince;

typedef struct SolveSystem SolveSystem;

/* x' = F(t, x, x delayed), for the problem's variables and history. */
struct SolveSystem {
  const DdeId *roots; /* the expressions whose switches in t the steps should land on */
  guint n_delays;
  const double *delays; /* ascending */
  SolveField *field;    /* for the history */
  double max_step;

  /* Announces the times of a step's stages, and its middle: a step never straddles an edge, so
   * the middle tells on which side of one all the stages belong. */
  void (*begin)(SolveSystem *system, const double *times, double middle);
  /* @delayed is by delay, then by variable. */
  void (*slope)(SolveSystem *system, guint stage, const double *x, const double *delayed,
                double *slope);
  gboolean abandon; /* the system may set this, and the run then stops as if cancelled */
};

typedef struct {
  SolveSystem *system;
  guint dimension;
  double tol;
  double span;  /* the length of the run */
  double noise; /* a slope this small may be rounding alone */

  double t;
  double *x;
  SolveDense past;
  guint64 calls;

  /* The step being tried. */
  double *next;
  double *k;
  gboolean have_first_slope;

  double *delayed;
  double *peak; /* each variable's largest size so far */
  double *guess;
  gsize *cursors; /* where each delay last read the past */
} SolveStepper;

void solve_stepper_init(SolveStepper *stepper, const SolveProblem *problem, SolveSystem *system,
                        double tol);
void solve_stepper_clear(SolveStepper *stepper);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SolveStepper, solve_stepper_clear)

/* Tries a step to @end, and gives its error as a multiple of the tolerance, or NaN. Must be
 * followed by one of the two below. */
double solve_stepper_try(SolveStepper *stepper, double end, gboolean ends_on_edge);
void solve_stepper_accept(SolveStepper *stepper, double end, gboolean ends_on_edge);
void solve_stepper_reject(SolveStepper *stepper);

/* Drops the steps that no delay will read again. */
void solve_stepper_forget(SolveStepper *stepper);
