/* The averaged system of the paper's Theorem 1, for a problem to which that applies. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_averaged(const SolveProblem *problem, const SolveOptions *options,
                           GError **error);
