/* dde_graph_derive() asks for the change of leaves only. So each lookup, from the innermost out,
 * gives way to an input that stands for it, and whose change is worked out here. */
#include "solve/tangent/solve-variation.h"

typedef struct {
  DdeId lookup;
  DdeId change;
} Input;

typedef struct {
  const SolveDraft *draft;
  SolveAlong along;
  GArray *inputs;
} Variation;

static DdeId
read_at(DdeGraph *graph, DdeOp op, DdeId time, guint variable)
{
  return dde_graph_binary(graph, op, time, NUM(variable));
}

/* Brings @y, which was read when s was @level, to the present unit. */
static DdeId
rescale(const SolveDraft *draft, DdeId y, DdeId level)
{
  DdeGraph *graph = draft->graph;

  return OP(MUL, y, FN(EXP, OP(SUB, level, VAR(draft->level))));
}

static DdeId
along_tangent(const SolveDraft *draft, const DdeNode *node)
{
  DdeGraph *graph = draft->graph;
  const guint subject = solve_draft_subject(draft, node);
  const guint y =
      subject != SOLVE_NO_VARIABLE ? solve_draft_variable(draft, subject)->partner : subject;

  if (y == SOLVE_NO_VARIABLE)
    return DDE_NONE;
  if (node->op == DDE_OP_STATE)
    return VAR(y);
  if (node->op == DDE_OP_DELAYED) {
    const DdeId level = dde_graph_delayed(graph, draft->level, node->delay, 0);

    return rescale(draft, dde_graph_delayed(graph, y, node->delay, 0), level);
  }

  const DdeId time = node->arg[0], level = read_at(graph, DDE_OP_PAST, time, draft->level);
  const DdeId then = read_at(graph, DDE_OP_PAST, time, y);

  if (node->op == DDE_OP_PAST)
    return rescale(draft, then, level);

  const DdeId steered = OP(MUL, then, read_at(graph, DDE_OP_SLOPE, time, draft->level));

  return rescale(draft, OP(ADD, steered, read_at(graph, DDE_OP_SLOPE, time, y)), level);
}

static DdeId
along_flow(const SolveDraft *draft, const DdeNode *node)
{
  DdeGraph *graph = draft->graph;

  if (node->op == DDE_OP_STATE)
    return solve_draft_variable(draft, node->index)->rhs;
  if (node->op == DDE_OP_DELAYED)
    return read_at(graph, DDE_OP_SLOPE, OP(SUB, NOW, draft->setup->model->delays[node->delay]),
                   node->index);
  return node->op == DDE_OP_TIME ? NUM(1) : DDE_NONE;
}

/* The change of a leaf, or of a lookup whose time is held. */
static DdeId
direction(DdeGraph *graph, const DdeNode *node, gconstpointer data)
{
  const Variation *self = data;

  if (node->op == DDE_OP_INPUT)
    return g_array_index(self->inputs, Input, node->index).change;
  return (self->along == SOLVE_ALONG_TANGENT ? along_tangent : along_flow)(self->draft, node);
}

static DdeId
restore_input(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const Variation *self = data;

  return leaf->op == DDE_OP_INPUT ? g_array_index(self->inputs, Input, leaf->index).lookup
                                  : DDE_NONE;
}

static void
restore(const Variation *self, DdeId *roots, guint n_roots)
{
  DdeGraph *graph = self->draft->graph;

  if (self->inputs->len > 0)
    dde_graph_rewrite(graph, graph, roots, n_roots, restore_input, self, roots);
}

static DdeId
vary_integral(DdeGraph *graph, const DdeId *args, const DdeId *changes)
{
  DdeId sum = DDE_NONE;

  if (changes[0] != DDE_NONE)
    sum = dde_graph_apply(graph, DDE_OP_INTEGRAL, (const DdeId[]){changes[0], args[1], args[2]});
  for (guint k = 1; k <= 2; k++)
    if (changes[k] != DDE_NONE)
      sum = dde_graph_sparse(
          graph, k == 1 ? DDE_OP_SUB : DDE_OP_ADD, sum,
          OP(MUL, dde_graph_put(graph, args[0], DDE_USES_DUMMY, args[k]), changes[k]));
  return sum;
}

static DdeId
stand_in(DdeGraph *graph, const DdeNode *found, gconstpointer data)
{
  const Variation *self = data;
  const guint arity = dde_op_arity(found->op);
  DdeNode node = *found;
  DdeId changes[3] = {DDE_NONE, DDE_NONE, DDE_NONE};

  if (!dde_op_is_lookup(node.op))
    return DDE_NONE;
  dde_graph_derive(graph, node.arg, arity, direction, self, changes);
  restore(self, changes, arity);
  restore(self, node.arg, arity);
  for (guint k = 0; k < arity; k++)
    changes[k] = dde_graph_is_const(graph, changes[k], 0) ? DDE_NONE : changes[k];

  Input input = {dde_graph_apply(graph, node.op, node.arg), DDE_NONE};

  if (node.op == DDE_OP_INTEGRAL) {
    input.change = vary_integral(graph, node.arg, changes);
  } else {
    const DdeId slope = dde_graph_apply(graph, DDE_OP_SLOPE, node.arg);
    const DdeId held = direction(graph, &node, self);

    input.change = OP(ADD, held, OP(MUL, slope, changes[0]));
  }
  g_array_append_val(self->inputs, input);
  return dde_graph_leaf(graph, DDE_OP_INPUT, self->inputs->len - 1);
}

void
solve_vary(const SolveDraft *draft, SolveAlong along, const DdeId *roots, guint n_roots,
           DdeId *results)
{
  g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(Input));
  const Variation self = {draft, along, inputs};

  dde_graph_rewrite(draft->graph, draft->graph, roots, n_roots, stand_in, &self, results);
  dde_graph_derive(draft->graph, results, n_roots, direction, &self, results);
  restore(&self, results, n_roots);
}
