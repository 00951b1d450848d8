/* Where a steady state meets the switches of the equations, and their events. */
#pragma once

#include "solve/steady/solve-state.h"

/* Sets the corners of @state, and @moved if they are not where they were. Fails where it passes a
 * jump or sets off an event. */
const char *solve_corners_find(SolveSite *site, SolveState *state, gboolean *moved);
/* Fails where @state rests on a switch, so that the equations have no derivative along it. */
const char *solve_corners_check(SolveSite *site, const SolveState *state);
