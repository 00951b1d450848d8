/* Takes apart expressions that are linear in one leaf. */
#pragma once

#include "model/eval/dde-graph.h"

/* Writes @root as `factor`·@leaf + `rest`, for a DDE_OP_INPUT. Either may be DDE_NONE, for 0. FALSE
 * where it is not of that form. */
typedef struct {
  DdeId factor;
  DdeId rest;
} DdeLinear;
gboolean dde_graph_split_linear(DdeGraph *graph, DdeId root, DdeId leaf, DdeLinear *result);

/* The d of a @time that is t - d with no t in d, or DDE_NONE. The terms may come in any order.
 * @looks_back tells whether any of them is written with a minus, and @length how many were looked
 * at. Either may be NULL. */
DdeId dde_graph_find_lag(DdeGraph *graph, DdeId time, gboolean *looks_back, guint *length);
