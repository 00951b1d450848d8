/* Floquet exponents from the map over one period, for forcing that is no faster than the system. */
#pragma once

#include "solve/steady/solve-state.h"

/* The exponents with 0 ≤ Im λ ≤ Ω/2, as double complex by falling real part, on a mesh that is
 * made for those near @shift and that grows finer with @pass. Sets the frequency that it can
 * @reach. @bounds is from solve_reduce_roughly(). NULL if the map is too large, or overflows. */
GArray *solve_monodromy(const SolveSite *site, const SolveState *state, const GArray *bounds,
                        double shift, guint pass, double *reach);
