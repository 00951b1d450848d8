/* The oscillatory problem as written, integrated through every period. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_direct(const SolveProblem *problem, const SolveOptions *options, GError **error);
/* The same with its longest step multiplied by @shrink. */
SolveCurve *solve_direct_shrunk(const SolveProblem *problem, const SolveOptions *options,
                                double shrink, GError **error);
