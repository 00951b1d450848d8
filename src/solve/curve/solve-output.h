/* The outputs of a model along a curve. Each is worked out from the curve's variables when it is
 * asked for, so it is as exact as they are, whatever method made them. */
#pragma once

#include "solve/curve/solve-curve-private.h"

/* For the columns past the variables of any curve that has no outputs of its own. */
extern const SolveCurveClass solve_output_class;

/* solve_curve_at_phase() for an output. */
double solve_output_at_phase(const SolveCurve *curve, guint column, double t, double theta);

/* What a formula, or a later run, needs to read a curve as its past. */

/* The period of the ripple within each step, or 0. */
double solve_curve_ripple(const SolveCurve *curve);
/* Where the step that holds @t ends, or infinity. */
double solve_curve_step_end(const SolveCurve *curve, double t);
/* By differences within the step that holds @t, where the curve is smooth. */
double solve_curve_slope(const SolveCurve *curve, guint variable, double t);
