/* The methods behind solve_run(), and what they share. Each gets options with the setup's values
 * and the caps filled in, and gives a curve even when cancelled. */
#pragma once

#include "solve/solve-curve-private.h"
#include "solve/solve-method.h"
#include "solve/solve-problem-private.h"

SolveCurve *solve_sam(const SolveProblem *problem, const SolveOptions *options, GError **error);
SolveCurve *solve_sam_forward(const SolveProblem *problem, const SolveOptions *options,
                              GError **error);
SolveCurve *solve_averaged(const SolveProblem *problem, const SolveOptions *options,
                           GError **error);
SolveCurve *solve_direct(const SolveProblem *problem, const SolveOptions *options, GError **error);
SolveCurve *solve_sam4(const SolveProblem *problem, const SolveOptions *options, GError **error);
SolveCurve *solve_auto(const SolveProblem *problem, const SolveOptions *options, GError **error);

/* The direct solver with its longest step multiplied by @shrink. */
SolveCurve *solve_direct_shrunk(const SolveProblem *problem, const SolveOptions *options,
                                double shrink, GError **error);
/* The calls to f that sam4 would make. */
double solve_sam4_calls(const SolveProblem *problem, guint steps, guint micro);

SolveOptions solve_options_resolve(const SolveProblem *problem, const SolveOptions *options);

/* Reports progress, and gives FALSE once the run is cancelled. */
gboolean solve_monitor_step(const SolveMonitor *monitor, double fraction);

/* Fails with SOLVE_ERROR_TOO_LARGE when a run of this size is beyond the caps. */
gboolean solve_check_size(const SolveOptions *options, double bytes, double calls, GError **error);
