/* Follows a steady state as the one open parameter varies, round folds too. */
#pragma once

#include "solve/steady/solve-exponents.h"

typedef enum {
  SOLVE_BIFURCATION_NONE,
  SOLVE_BIFURCATION_FOLD,
  SOLVE_BIFURCATION_BRANCH,
  SOLVE_BIFURCATION_HOPF,
  SOLVE_BIFURCATION_DOUBLING,
  SOLVE_N_BIFURCATIONS
} SolveBifurcation;

/* A point of a branch. A branch is a GPtrArray of them, in their order along it. */
typedef struct {
  double value;
  SolveState *state;
  int stop; /* its place among the stops, or -1 */

  /* From solve_bifurcations_find(). */
  double growth; /* NaN where it has no exponents */
  SolveBifurcation bifurcation;
  double frequency; /* of the exponent that crosses there */
} SolveStation;

/* Takes @state. */
SolveStation *solve_station_new(double value, SolveState *state, int stop);
void solve_station_free(SolveStation *station);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveStation, solve_station_free)

/* What the branches of one diagram share. Lengths count the range of the parameter as 1. */
typedef struct {
  SolveSite *site;
  const double *stops; /* ascending: the values that no branch passes without a point */
  guint n_stops;
  gboolean log;
  double step;   /* the longest */
  double *sizes; /* of the variables */
  guint modes;   /* those that count in a length */
  GPtrArray *branches;

  /* The first trouble met, and where; or NULL. */
  const char *why;
  double where;
} SolveDiagram;

/* Whether a branch of @diagram has @station, which is at a stop. */
gboolean solve_diagram_holds(const SolveDiagram *diagram, const SolveStation *station);
void solve_diagram_note(SolveDiagram *diagram, const char *why, double where);

/* The branch through @seed, which it takes, in both directions. */
GPtrArray *solve_branch_follow(SolveDiagram *diagram, SolveStation *seed);
/* The point of the branch beside @from + @share·(@b − @a), across from that chord; or NULL. */
SolveStation *solve_branch_beside(SolveDiagram *diagram, const SolveStation *from,
                                  const SolveStation *a, const SolveStation *b, double share);
