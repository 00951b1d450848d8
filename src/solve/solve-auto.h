/* The oscillatory solution to a global tolerance, by whichever method suits. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_auto(const SolveProblem *problem, const SolveOptions *options, GError **error);
