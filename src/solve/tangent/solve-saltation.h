/* What an event does to the perturbation. */
#pragma once

#include "solve/tangent/solve-draft.h"

/* Adds the resets of y to each event. The jumps must be held, and the variables have partners. */
void solve_add_saltations(SolveDraft *draft);
