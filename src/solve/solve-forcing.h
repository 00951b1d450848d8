/* Works out what kind of fast forcing a problem has, by evaluating f at typical states. */
#pragma once

#include "solve/solve-curve.h"
#include "solve/solve-problem-private.h"

/* From @bound's rhs and history, which are still in the graph @symbolic with its parameters, fills
 * in split, strong, gentle, swings, harmonics and problem.forcing. Gives the reason why the problem
 * cannot be averaged, or NULL. */
const char *solve_forcing_analyse(SolveBound *bound, DdeGraph *symbolic);

/* Whether an angle made of the state turns by over a radian in a period of @curve, as a rotor's
 * does. That is a second fast phase, and the stroboscopic values then lie on no slow curve. */
gboolean solve_forcing_spins(const SolveCurve *curve);
