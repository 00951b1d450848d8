/* Finds the switches and the steep parts within a period of the forcing. */
#pragma once

#include "solve/problem/solve-problem-private.h"

/* Fills in cuts and min_micro, and raises harmonics to match: samples of a period miss a narrow
 * pulse, and overlook a faint harmonic that a grid of steps would take for a constant. */
void solve_cuts_find(SolveBound *bound);
