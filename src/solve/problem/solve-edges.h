/* The times at which a solution is not smooth, as far as they can be known in advance: 0, switches
 * in t such as heav(t - 1) or sign(sin(Ωt)), and their echoes through the delays. The middle of a
 * narrow pulse such as exp(-(t - 5)²/w) counts as one too. */
#pragma once

#include "solve/problem/solve-problem-private.h"

typedef struct {
  GArray *times;          /* single edges, ascending and above 0 */
  guint next;             /* the first of them not yet passed */
  GArray *series;         /* edges that repeat */
  double shortest_period; /* of anything periodic in t, or infinity */
  double finest; /* the longest step that is sure to meet every feature in t, or infinity */
  double finest_repeated; /* the same for the features that repeat */
} SolveEdges;

/* For the right-hand sides @roots, one for each variable, integrated with these delays. */
SolveEdges *solve_edges_new(const SolveProblem *problem, const DdeId *roots, const double *delays,
                            guint n_delays);
void solve_edges_free(SolveEdges *edges);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveEdges, solve_edges_free)

/* The first edge clearly after @t, or infinity. @t must not fall from call to call. */
double solve_edges_after(SolveEdges *edges, double t);
