/* What is known in advance of where a solution is not smooth in time: 0, the switches of f and of
 * the history, and their echoes through the delays. They are found as a run comes to them. */
#pragma once

#include "solve/problem/solve-guard.h"

typedef struct {
  const SolveProblem *problem;
  const double *delays;
  guint n_delays;
  guint n_echoing; /* with the lookups */
  GArray *corners; /* the SolveEdge that have been passed, if there are lookups to echo them */
  double shortest_period; /* of anything that repeats evenly in t, or infinity */

  SolveGuard *guard;
  double searched; /* the guard's switches are known up to here */
  GArray *queue;   /* single edges, ascending */
  GArray *phases;  /* edges in every fast period, as parts of one, ascending */
} SolveEdges;

/* For a solution that is integrated with these delays: @oscillatory through each fast period, or
 * else on the slow scale, where what depends on θ is left out. */
SolveEdges *solve_edges_new(const SolveProblem *problem, const double *delays, guint n_delays,
                            gboolean oscillatory);
void solve_edges_free(SolveEdges *edges);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveEdges, solve_edges_free)

/* The first edge clearly after @t, or the end of the run. An answer beyond @horizon only says that
 * there is none up to there. @t must not fall from call to call. */
double solve_edges_after(SolveEdges *edges, double t, double horizon);
/* How far from @t towards @to a step may go, if it resolves @reach times what a plain one does. */
double solve_edges_stride(SolveEdges *edges, double t, double to, double reach);
/* Adds the echoes of a switch that the solution itself has flipped at @t, or of a @jump in it. */
void solve_edges_echo(SolveEdges *edges, double t, gboolean jump);
/* Adds an edge with so many echoes. */
void solve_edges_add(SolveEdges *self, double t, guint echoes);

/* For a method of fixed steps on the slow scale: the longest that meets every feature in t. */
double solve_edges_finest(const SolveProblem *problem);
