/* f's derivative J by the state, from the graph, and the linear systems of an implicit step.
 * The variables are put in an order that makes J a band, so a chain or a ring costs in proportion
 * to its length. */
#pragma once

#include "solve/direct/solve-stepper.h"

typedef struct SolveMatrix SolveMatrix;

/* NULL for a system whose band is too large to hold. */
SolveMatrix *solve_matrix_new(const SolveProblem *problem, const SolveSystem *system);
void solve_matrix_free(SolveMatrix *self);

/* At @t, @x and @delayed. A delay that is short against @h counts as the present. */
void solve_matrix_update(SolveMatrix *self, double t, const double *x, const double *delayed,
                         double h);
/* As in SolveImplicit. */
gboolean solve_matrix_solve(SolveMatrix *self, guint which, double complex shift,
                            double complex *b);

/* No mode is much faster than this. No unit changes it. */
double solve_matrix_rate(const SolveMatrix *self);
/* The rate at which @variable by itself forgets a change. */
double solve_matrix_damping(const SolveMatrix *self, guint variable);
/* The cost of an update with its two factorings, and that of a solution, in calls to f. */
double solve_matrix_update_cost(const SolveMatrix *self);
double solve_matrix_solve_cost(const SolveMatrix *self);
