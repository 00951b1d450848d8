/* Follows the corners that lookups spread: when the time that one reads passes a corner of the
 * solution, there is a new one. Where that time depends on t alone, the root is found ahead and a
 * step lands on it. Otherwise it is a switch for solve-crossing.h. */
#pragma once

#include "solve/direct/solve-evolve.h"
#include "solve/problem/solve-edges.h"

typedef struct SolveCorners SolveCorners;

/* NULL without lookups to follow. */
SolveCorners *solve_corners_new(SolveEvolve *evolve, SolveEdges *edges);
void solve_corners_free(SolveCorners *self);

/* The next one that is known in advance, if it comes by @horizon; else infinity. */
double solve_corners_after(SolveCorners *self, double horizon);
/* Above 1, the step just tried reads so many times too much of the past to see a spike in it. */
double solve_corners_leap(SolveCorners *self, double end);
/* After a step is accepted: notes a new corner at its end, and gives whether there is one. */
gboolean solve_corners_pass(SolveCorners *self);
