#include "solve/problem/solve-reads.h"

#include <stdlib.h>

static int
compare_reads(gconstpointer a, gconstpointer b)
{
  const SolveRead *x = a, *y = b;

  if (x->delay != y->delay)
    return x->delay < y->delay ? -1 : 1;
  return (x->variable > y->variable) - (x->variable < y->variable);
}

GArray *
solve_reads_list(const DdeGraph *graph, const DdeId *roots, guint n_roots, const int *delay_index,
                 guint whole)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  GArray *reads = g_array_new(FALSE, FALSE, sizeof(SolveRead));
  guint kept = 0;

  for (guint i = 0; i < whole; i++)
    g_array_append_vals(reads, &(SolveRead){i, 0}, 1);
  for (guint i = 0; i < ids->len; i++) {
    const DdeNode *node = dde_graph_node(graph, g_array_index(ids, DdeId, i));

    if (node->op == DDE_OP_DELAYED && delay_index[node->delay] >= 0)
      g_array_append_vals(reads, &(SolveRead){node->index, delay_index[node->delay]}, 1);
  }
  g_array_sort(reads, compare_reads);

  SolveRead *all = (SolveRead *) reads->data;
  for (guint i = 0; i < reads->len; i++)
    if (kept == 0 || compare_reads(&all[kept - 1], &all[i]) != 0)
      all[kept++] = all[i];
  return g_array_set_size(reads, kept);
}

DdeId
solve_reads_bind(const GArray *reads, const int *delay_index, DdeGraph *graph, const DdeNode *leaf)
{
  if (delay_index[leaf->delay] < 0)
    return dde_graph_leaf(graph, DDE_OP_STATE, leaf->index);

  const SolveRead key = {leaf->index, delay_index[leaf->delay]};
  const SolveRead *found = bsearch(&key, reads->data, reads->len, sizeof key, compare_reads);

  return dde_graph_delayed(graph, key.variable, key.delay,
                           (guint) (found - &g_array_index(reads, SolveRead, 0)));
}
