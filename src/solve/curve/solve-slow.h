/* The slow curves that an oscillatory solution holds. */
#pragma once

#include "solve/curve/solve-curve.h"

/* For SOLVE_METHOD_AVERAGED, the averaged solution to all orders: the smooth curve through the
 * values at the stroboscopic times. For SOLVE_METHOD_MEAN, the mean over a period. */
SolveCurve *solve_slow_curve(const SolveCurve *oscillatory, SolveMethod method);
