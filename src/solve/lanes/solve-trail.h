/* Runs laid end to end, as the past from which the next one starts. It belongs to one thread. */
#pragma once

#include "solve/curve/solve-curve.h"

typedef struct SolveTrail SolveTrail;

/* It keeps the last @reach units of time, and no less than a run where the past has lookups. */
SolveTrail *solve_trail_new(double reach);
void solve_trail_free(SolveTrail *trail);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveTrail, solve_trail_free)

/* NULL while the trail is empty. */
const SolvePrelude *solve_trail_prelude(const SolveTrail *trail);
/* How much of its end a run of @problem must keep, if it is to be left at @handover. */
double solve_trail_tail(const SolveTrail *trail, const SolveProblem *problem, double handover);

/* Adds @curve up to @handover, when its fast phase must be 0 if it has averaged. The next start is
 * moved by @nudge of each variable's size, so that it does not stay on a state that has lost its
 * stability. */
void solve_trail_append(SolveTrail *trail, const SolveCurve *curve, double handover, double nudge);
void solve_trail_empty(SolveTrail *trail);
