/* The averaged curve where Theorem 1 does not give one. */
#pragma once

#include "solve/solve-curve.h"

/* Whether the averaged system can be derived: f does not grow with Ω, strong forcing apart. */
gboolean solve_theorem_applies(const SolveProblem *problem);

/* The smooth curve through the values of @oscillatory at the stroboscopic times. */
SolveCurve *solve_strobe_curve(const SolveCurve *oscillatory);
