/* Finds the fast phase in expressions that are written in t alone. */
#pragma once

#include "model/eval/dde-graph.h"

/* Rewrites @roots so that every multiple of Ωt is a multiple of θ, where node @fast is Ω.
 * With θ = Ωt each result equals its root. @values are the @n_params parameters' current values,
 * which matter only when Ω is a plain number. */
void dde_graph_find_phase(DdeGraph *graph, DdeId fast, const double *values, guint n_params,
                          const DdeId *roots, guint n_roots, DdeId *results);
