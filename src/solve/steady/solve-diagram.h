/* All the branches of steady states over a range of the one open parameter. */
#pragma once

#include "solve/steady/solve-branch.h"

typedef struct {
  const double *values; /* each branch has a point at those that it passes; any order */
  guint count;
  gboolean log;
  gboolean draft; /* coarser, and passes over the values */
  const SolveMonitor *monitor;
} SolveRange;

/* Branches are numbered as they are met from the first value on, so branch 0 holds state 0 there.
 * Only the points at the values keep a `stop` of 0 or more. It borrows @site. */
SolveDiagram *solve_diagram_new(SolveSite *site, const SolveRange *range);
void solve_diagram_free(SolveDiagram *diagram);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveDiagram, solve_diagram_free)
