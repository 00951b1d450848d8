/* Chooses the phases on which twoscale holds a period. @pass is that of SolveOptions. */
#pragma once

#include "solve/twoscale/solve-phases.h"

/* The fewest that the forcing allows. */
SolvePhases *solve_mesh_first(const SolveProblem *problem, guint pass);
/* More than @phases has: in the pieces that are @coarse, or in all of a series. NULL at the limit.
 */
SolvePhases *solve_mesh_refine(const SolveProblem *problem, const SolvePhases *phases,
                               const guint8 *coarse, guint pass);
/* Many, and everywhere, for a switch or a steep part that moves through the period. */
SolvePhases *solve_mesh_dense(const SolveProblem *problem, const SolvePhases *phases, guint pass);
