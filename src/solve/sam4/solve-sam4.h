/* A phase-exact SAM of fourth order. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_sam4(const SolveProblem *problem, const SolveOptions *options, GError **error);

/* For an averageable problem: the largest N at which it still takes macro steps. */
guint solve_sam4_max_steps(const SolveProblem *problem);
/* Sets N and ν. At level 0 they just meet every oscillation and pulse, and each level is finer. */
void solve_sam4_choose_steps(const SolveProblem *problem, guint level, SolveOptions *options);
