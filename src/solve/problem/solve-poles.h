/* Keeps a step from jumping the thin layer in which a denominator nearly vanishes.
 *
 * With a small K, c/(K + c) is all but 1 on both sides of c = 0, so no error estimate sees that the
 * solution should have stopped there. A SolvePoles belongs to one thread. */
#pragma once

#include "model/eval/dde-graph.h"

typedef struct SolvePoles SolvePoles;

/* For @roots, one for each of the @dimension variables. NULL if they have no such denominator. */
SolvePoles *solve_poles_new(const DdeGraph *graph, const DdeId *roots, guint dimension,
                            guint n_params);
void solve_poles_free(SolvePoles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolvePoles, solve_poles_free)

/* Whether the next step of a run, from the state @a to @b, must be shorter. */
gboolean solve_poles_block(SolvePoles *self, const double *a, const double *b);
/* Whether a denominator may pass through 0, or close by it, between any two states. */
gboolean solve_poles_between(SolvePoles *self, const double *params, const double *a,
                             const double *b);
