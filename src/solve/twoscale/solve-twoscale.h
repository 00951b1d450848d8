/* The oscillatory solution by two-scale collocation, a whole period at once. */
#pragma once

#include "solve/curve/solve-options.h"

/* The error of each window is held to options->tol. */
SolveCurve *solve_twoscale(const SolveProblem *problem, const SolveOptions *options,
                           GError **error);
