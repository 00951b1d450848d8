/* How formulas change with the solution, through every reading of its past. */
#pragma once

#include "solve/tangent/solve-draft.h"

typedef enum {
  SOLVE_ALONG_TANGENT, /* under the perturbation y, at a fixed time */
  SOLVE_ALONG_FLOW,    /* with time */
} SolveAlong;

/* A jump counts as flat. A delayed derivative may be taken along the tangent only, and its time
 * must not depend on the state. @results may be @roots. */
void solve_vary(const SolveDraft *draft, SolveAlong along, const DdeId *roots, guint n_roots,
                DdeId *results);
/* The change along the tangent over a finite step, @reach times y, for each unit of @reach. A jump
 * shows in it as a narrow pulse. */
void solve_vary_by_secant(const SolveDraft *draft, DdeId reach, const DdeId *roots, guint n_roots,
                          DdeId *results);
