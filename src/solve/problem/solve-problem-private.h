/* The part of a problem that only the methods see. */
#pragma once

#include "model/eval/dde-machine.h"
#include "model/eval/dde-tape.h"
#include "solve/problem/solve-problem.h"

/* `harmonics` of an f whose Fourier coefficients do not die away, such as a square wave. */
#define SOLVE_UNRESOLVED 100
/* The phases at which f is tried: a prime number, so that no harmonic looks like a constant. */
#define SOLVE_TRIAL_PHASES 251

/* A phase at which f jumps or has a corner, or else one of those that lead through a steep part. */
typedef struct {
  double phase;
  gboolean sharp;
} SolveCut;

typedef struct {
  SolveProblem problem;

  /* The parameters are folded in, a zero delay is the present state, and DdeNode.delay indexes
   * problem.delays. Each array has a root for every variable. */
  DdeGraph *graph;
  DdeId *rhs; /* f as written, in t alone */
  DdeId *history;
  DdeId *split;  /* f in t and θ, or as written where there is no fast period */
  DdeId *strong; /* the added terms in θ alone that grow with Ω, or 0 */
  DdeId *gentle; /* split - strong */

  gboolean *swings; /* by variable: its slope grows with Ω, so its oscillation does not shrink */
  gboolean spins;   /* a slope has a mean that grows with Ω, as a rotor's does */

  gboolean constant_history;
  guint harmonics;      /* the highest multiple of θ that matters in f at a typical state */
  guint min_micro;      /* with fewer steps in a period, a harmonic or a pulse may go unseen */
  double shortest_wave; /* the period in θ of the highest harmonic that is written, or infinity */
  GArray *cuts; /* SolveCut, ascending in [0, 2π); none where the forcing is made of even waves */
} SolveBound;

static inline const SolveBound *
solve_bound(const SolveProblem *problem)
{
  return (const SolveBound *) problem;
}

/* The range of a variable's history between two times that no edge parts, from a few samples. */
DdeRange solve_problem_history_range(const SolveProblem *problem, guint variable, double from,
                                     double to);

/* A program for one root for each variable. */
DdeProgram *solve_problem_compile(const SolveProblem *problem, const DdeId *roots);

/* τ/T, with more digits than a double has: its fraction is the phase at which a delay starts. */
long double solve_problem_cycles(const SolveProblem *problem, double duration);

/* Ω·@t less its whole turns, with all the digits that @t has. */
double solve_problem_phase(const SolveProblem *problem, double t);
