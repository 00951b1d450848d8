/* What a steady state does under a weak force. */
#pragma once

#include "solve/steady/solve-state.h"

/* The amplitude of the watched column at the slow frequency, for each unit of the slow forcing's
 * amplitude: the size of the mean mode of Δ(iω)⁻¹b. Sets its relative @error, or 0. */
const char *solve_response(SolveSite *site, const SolveState *state, double *amplitude,
                           double *error);
