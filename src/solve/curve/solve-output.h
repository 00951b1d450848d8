/* The outputs of a model along a curve. Each is worked out from the curve's variables when it is
 * asked for, so it is as exact as they are, whatever method made them. */
#pragma once

#include "solve/curve/solve-curve-private.h"

/* For the columns past the variables of any curve that has no outputs of its own. */
extern const SolveCurveClass solve_output_class;
