/* Turns each jump of the equations whose time depends on the state into an event. */
#pragma once

#include "solve/tangent/solve-draft.h"

/* The share of the run after which the held values first catch up, as no event fires at 0. */
#define SOLVE_HOLD_START 1e-11

/* The solution stays the same, the slopes become continuous between events, and each event gets its
 * boundary or its echo. Fails with SOLVE_ERROR where there is a jump that it cannot follow. */
gboolean solve_hold_jumps(SolveDraft *draft, GError **error);

/* Whether each switch that depends on the state is shaken by the fast forcing: through t, where
 * @by_time, or through a variable that @swings. */
gboolean solve_switches_are_shaken(const DdeModel *model, gboolean by_time, const gboolean *swings);
