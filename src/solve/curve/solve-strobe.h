/* The averaged curve where Theorem 1 does not give one. */
#pragma once

#include "solve/curve/solve-curve.h"

/* The smooth curve through the values of @oscillatory at the stroboscopic times. */
SolveCurve *solve_strobe_curve(const SolveCurve *oscillatory);
