/* The averaged force on one variable, or on the position of one second-order equation: the mean of
 * x′ or x″ when a steady force holds the mean of x, now and in the past, at a given value. */
#pragma once

#include "solve/steady/solve-state.h"

/* The number of that variable, or -1 if the equations are of another form. */
int solve_force_position(const SolveSteady *steady);
/* At @count ascending values @x. NaN where no such state is found. */
void solve_force(SolveSite *site, const double *x, guint count, double *force);
