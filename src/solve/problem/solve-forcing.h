/* Works out what kind of fast forcing a problem has, by evaluating f at typical states. */
#pragma once

#include "solve/problem/solve-problem-private.h"

/* From @bound's rhs and history, which are still in the graph @symbolic with its parameters, fills
 * in split, strong, gentle, swings, harmonics and problem.forcing. Gives the reason why the problem
 * has no fast period, or NULL. */
const char *solve_forcing_analyse(SolveBound *bound, DdeGraph *symbolic);
