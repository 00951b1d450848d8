/* The stability along a branch, and the points at which it changes. */
#pragma once

#include "solve/steady/solve-branch.h"

/* Sets the growth at each point of @branch, and puts in a point wherever an exponent crosses the
 * axis. A @draft gets the signs right, and few digits. */
void solve_bifurcations_find(SolveDiagram *diagram, GPtrArray *branch, gboolean draft);
