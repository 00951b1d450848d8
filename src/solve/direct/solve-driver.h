/* Integrates a SolveSystem over a problem's run: chooses the steps, and decides when to give up. */
#pragma once

#include "solve/curve/solve-options.h"
#include "solve/direct/solve-stepper.h"

/* The local error of a step is held to options->tol. Fails when the run is too large. */
SolveCurve *solve_drive(const SolveProblem *problem, SolveMethod method, SolveSystem *system,
                        const SolveOptions *options, GError **error);
