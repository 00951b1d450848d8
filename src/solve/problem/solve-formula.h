/* Answers the lookups of a program from a solution: its past at any time, and integrals over it.
 * Each of these belongs to one thread. */
#pragma once

#include "model/eval/dde-machine.h"
#include "solve/problem/solve-problem.h"

/* A solution, as far as it is known. */
typedef struct SolveSource SolveSource;
struct SolveSource {
  const SolveProblem *problem;
  /* For @t of 0 or more: before that the history is read. */
  double (*read)(SolveSource *source, guint variable, double t, gboolean slope);
  /* Where the step that holds @t ends, or infinity. */
  double (*step_end)(SolveSource *source, double t);
  double period; /* of the ripple within a step, or 0 */
  double tol;    /* of an integral */
  guint64 calls; /* counts those to integrands */
};

typedef struct SolveHost SolveHost;

/* For a narrow @machine whose program was made from @graph, and whose lanes hold one solution. */
SolveHost *solve_host_new(const DdeGraph *graph, DdeMachine *machine);
void solve_host_free(SolveHost *host);
/* Runs the STATE stage. */
void solve_host_run(SolveHost *host, SolveSource *source);

/* Expressions of the problem's graph that take all their states from a source. */
typedef struct SolveFormula SolveFormula;

SolveFormula *solve_formula_new(const SolveProblem *problem, const DdeId *roots, guint n_roots);
void solve_formula_free(SolveFormula *formula);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveFormula, solve_formula_free)
/* Fills in a value for each root. */
void solve_formula_eval(SolveFormula *formula, SolveSource *source, double t, double theta,
                        double *values);

/* For a rewrite: the value of a @node that is an integral of a kernel alone. Otherwise DDE_NONE. */
DdeId solve_fold_integral(DdeGraph *graph, const DdeNode *node);
