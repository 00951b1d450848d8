/* Keeps a step from striding over something brief in f, which its samples would miss and its error
 * estimate with them.
 *
 * Whatever its formula, a brief input passes through a switch, or through a function whose argument
 * moves far in a short time. A guard bounds these conditions and arguments over a whole stretch, by
 * interval arithmetic. It belongs to one thread.
 */
#pragma once

#include "model/eval/dde-tape.h"
#include "solve/problem/solve-problem.h"

/* Which parts of f a guard watches, by what they depend on. */
typedef enum {
  SOLVE_GUARD_TIME,  /* t alone */
  SOLVE_GUARD_PHASE, /* θ alone */
  SOLVE_GUARD_MIXED, /* the state, or both t and θ */
  SOLVE_GUARD_ALL,
} SolveGuardKind;

/* A time at which the solution is not smooth. */
typedef struct {
  double t;
  guint echoes; /* still to come */
} SolveEdge;

/* How many of these ascending SolveEdge lie at or before @t. */
guint solve_edges_count(const GArray *edges, double t);

/* Sets the box of @tape to hold all that happens between @from and @to. */
typedef void (*SolveBoxFunc)(DdeTape *tape, double from, double to, gpointer data);

typedef struct {
  SolveBoxFunc fill; /* a mixed guard's owner sets these two */
  gpointer data;
  const GArray *corners;  /* SolveEdge: a lookup flips when its time passes one */
  double shortest_period; /* of what repeats evenly in t or θ, or infinity */

  DdeTape *tape; /* the first two operands of each node that is watched; NULL without any */
  GArray *ops;
  guint n_switches;
  guint n_bends;
  gboolean abrupt; /* something that it watches jumps, or depends on t or θ */
  gboolean beats;  /* something that it watches jumps, and depends on θ */
} SolveGuard;

/* For one root of the problem's graph for each variable. */
SolveGuard *solve_guard_new(const SolveProblem *problem, const DdeId *roots, SolveGuardKind kind);
/* For any @roots of the problem's graph, or of another @graph without states. Lookups are watched
 * if there are @corners, which must outlive it. */
SolveGuard *solve_guard_new_full(const SolveProblem *problem, const DdeGraph *graph,
                                 const DdeId *roots, guint n_roots, SolveGuardKind kind,
                                 const GArray *corners);
void solve_guard_free(SolveGuard *guard);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveGuard, solve_guard_free)

/* How far the most restless argument moves between @from and @to, where 1 is what one step can
 * resolve; infinity if a switch may flip. */
double solve_guard_reach(SolveGuard *guard, double from, double to);
/* The furthest point up to @to that no argument reaches by moving more than @reach. If @strict, no
 * switch may be able to flip on the way either, and the answer can be @from. */
double solve_guard_stride(SolveGuard *guard, double from, double to, double reach, gboolean strict);
/* The first point after @from and up to @to at which a switch has flipped, or infinity. It is exact
 * to rounding, or for a mixed guard to SOLVE_GUARD_PRECISION of the stretch. */
double solve_guard_find_switch(SolveGuard *guard, double from, double to);
/* The same, but always exact to rounding. */
double solve_guard_pin_switch(SolveGuard *guard, double from, double to);

#define SOLVE_GUARD_PRECISION 0x1p-16
