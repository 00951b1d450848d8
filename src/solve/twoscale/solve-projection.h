/* A switch that depends on the state, or on t as well as θ, flips at phases that move, and no fixed
 * phases can be cut there. So on each piece in which one flips, f is integrated from flip to flip,
 * and its samples are replaced by those of the nearest polynomial. That has the same integral, and
 * the mean of f is exact, however narrow a pulse is. A steep function is treated alike. */
#pragma once

#include "model/eval/dde-machine.h"
#include "solve/problem/solve-guard.h"
#include "solve/twoscale/solve-phases.h"

typedef struct SolveProjection SolveProjection;

/* For f as @program, which reads the states that @tape does. */
SolveProjection *solve_projection_new(const SolveProblem *problem, const DdeProgram *program,
                                      const DdeTape *tape);
void solve_projection_free(SolveProjection *self);

/* Mends the outputs of @f, whose lanes are by time and then by the pieces of @phases, and sets
 * @mended for each time and piece. Gives the cost, in calls to f. */
guint64 solve_projection_apply(SolveProjection *self, const SolvePhases *phases, DdeMachine *f,
                               guint8 *mended);
