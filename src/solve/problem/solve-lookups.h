/* Binds the parts of a model that read the past at any time: lookups, events and outputs. */
#pragma once

#include "solve/problem/solve-problem-private.h"

/* For a @bound whose f and history are in its graph. */
void solve_lookups_bind(SolveBound *bound);
/* Why a model with such parts cannot be averaged, or NULL. */
const char *solve_lookups_forbid_averaging(const DdeModel *model, const DdeGraph *graph,
                                           const DdeId *rhs);
