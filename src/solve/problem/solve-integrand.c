#include "solve/problem/solve-integrand.h"

#include <math.h>

#define MAX_CUTS 4096

SolveIntegrand *
solve_integrand_new(const DdeGraph *outer, DdeId integral)
{
  g_autoptr(GArray) ids =
      dde_graph_reach_using(outer, dde_graph_node(outer, integral)->arg[0], DDE_USES_DUMMY);
  g_autofree DdeId *map = g_new0(DdeId, ids->len);
  DdeGraph *graph = dde_graph_new();
  SolveIntegrand *self = g_new0(SolveIntegrand, 1);

  self->parts = g_array_new(FALSE, FALSE, sizeof(DdeId));
  for (guint i = 0; i < ids->len; i++) {
    DdeNode node = *dde_graph_node(outer, g_array_index(ids, DdeId, i));

    for (guint k = 0; k < dde_op_arity(node.op); k++) {
      const DdeNode *operand = dde_graph_node(outer, node.arg[k]);

      if (operand->uses & DDE_USES_DUMMY) {
        node.arg[k] = map[dde_ids_find(ids, node.arg[k])];
      } else if (operand->uses == 0) {
        node.arg[k] = dde_graph_const(graph, operand->value);
      } else {
        g_array_append_val(self->parts, node.arg[k]);
        node.arg[k] = dde_graph_leaf(graph, DDE_OP_INPUT, self->parts->len - 1);
      }
    }
    map[i] = node.op == DDE_OP_DUMMY ? dde_graph_leaf(graph, DDE_OP_TIME, 0)
                                     : dde_graph_apply(graph, node.op, node.arg);
  }
  self->graph = graph;
  self->program =
      dde_program_new(graph, &map[ids->len - 1], 1, (DdeShape){.n_inputs = self->parts->len});
  self->guard = solve_guard_new_full(NULL, graph, &map[ids->len - 1], 1, SOLVE_GUARD_TIME, NULL);
  self->cuts = g_array_new(FALSE, FALSE, sizeof(double));
  self->known = (DdeRange){INFINITY, -INFINITY};
  return self;
}

void
solve_integrand_free(SolveIntegrand *self)
{
  solve_guard_free(self->guard);
  dde_program_free(self->program);
  dde_graph_free(self->graph);
  g_array_unref(self->parts);
  g_array_unref(self->cuts);
  g_free(self);
}

/* Limits that move are given room, so that this is seldom done again. */
void
solve_integrand_find_cuts(SolveIntegrand *self, double low, double high)
{
  if (low >= self->known.low && high <= self->known.high)
    return;

  const double room = self->known.low <= self->known.high ? high - low : 0;

  self->known = (DdeRange){low < self->known.low ? low - room : self->known.low,
                           high > self->known.high ? high + room : self->known.high};
  g_array_set_size(self->cuts, 0);

  const double end = self->known.high, least = 1e-12 * (end - self->known.low);

  for (double at = self->known.low; at < end && self->cuts->len < MAX_CUTS;) {
    const double reach = MIN(end, at + self->guard->shortest_period / 4);
    const double stride = solve_guard_stride(self->guard, at, reach, 1, FALSE);

    at = fmin(solve_guard_find_switch(self->guard, at, stride), stride);
    g_array_append_val(self->cuts, at);
    at += least;
  }
}
