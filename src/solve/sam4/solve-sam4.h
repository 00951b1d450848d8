/* A phase-exact SAM of fourth order. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_sam4(const SolveProblem *problem, const SolveOptions *options, GError **error);
/* The calls to f that it would make. */
double solve_sam4_calls(const SolveProblem *problem, guint steps, guint micro);

/* For an averageable problem: the least N at which it cannot step over a slow oscillation or a
 * pulse, and the largest at which it still takes macro steps. */
guint solve_sam4_min_steps(const SolveProblem *problem);
guint solve_sam4_max_steps(const SolveProblem *problem);
