/* Binds the parts of a model that read the past at any time: lookups, events and outputs. */
#pragma once

#include "solve/problem/solve-problem-private.h"

/* For a @bound whose f and history are in its graph. */
void solve_lookups_bind(SolveBound *bound);
/* Why a model with such parts cannot be averaged, or NULL. */
const char *solve_lookups_forbid_averaging(const DdeSetup *setup, DdeGraph *graph,
                                           const DdeId *rhs);
/* Whether integral @id reads the past at one time, which goes evenly from @lags[0] ago at its first
 * limit to @lags[1] ago at its second. */
gboolean solve_integral_find_lags(DdeGraph *graph, DdeId id, const double *values, double lags[2]);
/* A DdeLeafFunc that puts in the @values of the parameters, and of integrals of those alone. */
DdeId solve_bind_param(DdeGraph *graph, const DdeNode *leaf, gconstpointer values);
