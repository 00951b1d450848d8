/* The oscillatory problem as written, integrated through every period. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_direct(const SolveProblem *problem, const SolveOptions *options, GError **error);
