/* Which variables are read at which constant delays. A network has far fewer such reads than pairs
 * of the two, so only these get a slot in a program. */
#pragma once

#include "model/eval/dde-graph.h"

typedef struct {
  guint variable;
  guint delay;
} SolveRead;

/* Those under @roots, as SolveRead, by delay and then by variable. @delay_index renumbers the
 * graph's delays, with -1 for the present. The first @whole variables are listed for delay 0 even
 * if nothing reads them. */
GArray *solve_reads_list(const DdeGraph *graph, const DdeId *roots, guint n_roots,
                         const int *delay_index, guint whole);
/* What a delayed @leaf becomes with that numbering. */
DdeId solve_reads_bind(const GArray *reads, const int *delay_index, DdeGraph *graph,
                       const DdeNode *leaf);
