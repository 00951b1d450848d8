/* Runs a method on a problem. */
#pragma once

#include "solve/curve/solve-options.h"

/* Fails with SOLVE_ERROR before it starts, or with G_IO_ERROR_CANCELLED. A run that stops early
 * for any other reason gives a curve that says why. @options may be NULL. */
SolveCurve *solve_run(const SolveProblem *problem, SolveMethod method, const SolveOptions *options,
                      GError **error);

/* The name on the command line. */
const char *solve_method_name(SolveMethod method);
/* Them all, as "a, b or c". */
char *solve_method_list(void);
gboolean solve_method_from_name(const char *name, SolveMethod *method);
