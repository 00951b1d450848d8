/* The part of a problem that only the methods see. */
#pragma once

#include "model/eval/dde-machine.h"
#include "model/eval/dde-tape.h"
#include "solve/problem/solve-problem.h"
#include "solve/problem/solve-reads.h"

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

  GArray *reads; /* SolveRead, by slot: with one delay or none, a slot for each variable */
  DdeId *history_slope;

  /* For the lookups of f: one for each time that is read, with those at the limits of an integral;
   * and then the histories at those times. A step must not pass over their corners. */
  GArray *watched;
  guint n_lookups;
  gboolean looks_up;              /* f has lookups */
  gboolean neutral;               /* one of them reads a slope */
  gboolean keeps_past;            /* anything has one, so no run may forget */
  DdeEvent *events;               /* the model's, in this graph */
  DdeId *outputs;                 /* in t and θ */
  struct SolveFormula **formulas; /* of the outputs, made on first use */
  GMutex lock;                    /* for those */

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

/* What place @place among a tape's or a program's states holds: a variable, @delay ago. */
static inline guint
solve_problem_place(const SolveProblem *problem, guint place, double *delay)
{
  if (place < problem->dimension) {
    *delay = 0;
    return place;
  }

  const SolveRead read =
      g_array_index(solve_bound(problem)->reads, SolveRead, place - problem->dimension);

  *delay = problem->n_delays > 0 ? problem->delays[read.delay] : 0;
  return read.variable;
}

/* φ or φ′ of one variable. */
double solve_problem_history_at(const SolveProblem *problem, guint variable, double t,
                                gboolean slope);

/* φ at @t for @count @phases, each less @lag. Only a prelude depends on the phase. */
void solve_problem_history_row(const SolveProblem *problem, guint variable, double t,
                               const double *phases, guint count, double lag, double *row);

/* The range of a variable's history between two times that no edge parts, from a few samples. */
DdeRange solve_problem_history_range(const SolveProblem *problem, guint variable, double from,
                                     double to);

/* A tape for some roots. */
DdeTape *solve_problem_tape(const SolveProblem *problem, const DdeId *roots, guint n_roots);
/* A program for one root for each variable. */
DdeProgram *solve_problem_compile(const SolveProblem *problem, const DdeId *roots);

/* τ/T, with more digits than a double has: its fraction is the phase at which a delay starts. */
long double solve_problem_cycles(const SolveProblem *problem, double duration);

/* Ω·@t less its whole turns, with all the digits that @t has. */
double solve_problem_phase(const SolveProblem *problem, double t);
