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
  if (node->op == DDE_OP_DELAYED) {
    const DdeId delay = draft->setup->model->delays[node->delay];
    const DdeId then = read_at(graph, DDE_OP_SLOPE, OP(SUB, NOW, delay), node->index);

    return CHOOSE(delay, then, solve_draft_variable(draft, node->index)->rhs);
  }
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

/* The only present state in the @change of an integrand that reads none is the s of rescale(). */
static DdeId
integrate_change(const Variation *self, const DdeId *args, DdeId change)
{
  const SolveDraft *draft = self->draft;
  DdeGraph *graph = draft->graph;
  const gboolean factors = draft->factored && self->along == SOLVE_ALONG_TANGENT &&
                           !(dde_graph_node(graph, args[0])->uses & DDE_USES_STATE);
  const DdeId integrand = factors ? dde_graph_put(graph, change, DDE_USES_STATE, NUM(0)) : change;
  const DdeId integral =
      dde_graph_apply(graph, DDE_OP_INTEGRAL, (const DdeId[]){integrand, args[1], args[2]});

  return factors ? rescale(draft, integral, NUM(0)) : integral;
}

static DdeId
vary_integral(const Variation *self, const DdeId *args, const DdeId *changes)
{
  DdeGraph *graph = self->draft->graph;
  DdeId sum = changes[0] != DDE_NONE ? integrate_change(self, args, changes[0]) : DDE_NONE;

  for (guint k = 1; k <= 2; k++)
    if (changes[k] != DDE_NONE)
      sum = dde_graph_sparse(
          graph, k == 1 ? DDE_OP_SUB : DDE_OP_ADD, sum,
          OP(MUL, dde_graph_put(graph, args[0], DDE_USES_DUMMY, args[k]), changes[k]));
  return sum;
}

static DdeId
stand_in(const Variation *self, DdeNode node)
{
  DdeGraph *graph = self->draft->graph;
  const guint arity = dde_op_arity(node.op);
  DdeId changes[3] = {DDE_NONE, DDE_NONE, DDE_NONE};

  dde_graph_derive(graph, node.arg, arity, direction, self, changes);
  restore(self, changes, arity);
  restore(self, node.arg, arity);
  for (guint k = 0; k < arity; k++)
    changes[k] = dde_graph_is_const(graph, changes[k], 0) ? DDE_NONE : changes[k];

  Input input = {dde_graph_apply(graph, node.op, node.arg), DDE_NONE};

  if (node.op == DDE_OP_INTEGRAL) {
    input.change = vary_integral(self, node.arg, changes);
  } else {
    const DdeId slope = dde_graph_apply(graph, DDE_OP_SLOPE, node.arg);
    const DdeId held = direction(graph, &node, self);

    input.change = OP(ADD, held, OP(MUL, slope, changes[0]));
  }
  g_array_append_val(self->inputs, input);
  return dde_graph_leaf(graph, DDE_OP_INPUT, self->inputs->len - 1);
}

/* dde_graph_rewrite() would make x²·√x of x^2.5, which has no derivative at 0. */
static void
hide_lookups(const Variation *self, const DdeId *roots, guint n_roots, DdeId *results)
{
  DdeGraph *graph = self->draft->graph;
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autofree DdeId *map = g_new0(DdeId, dde_graph_size(graph));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    DdeNode node = *dde_graph_node(graph, id);

    for (guint k = 0; k < dde_op_arity(node.op); k++)
      node.arg[k] = map[node.arg[k]];
    if (dde_op_is_lookup(node.op))
      map[id] = stand_in(self, node);
    else
      map[id] = node.uses & DDE_USES_LOOKUP ? dde_graph_apply(graph, node.op, node.arg) : id;
  }
  for (guint i = 0; i < n_roots; i++)
    results[i] = map[roots[i]];
}

void
solve_vary(const SolveDraft *draft, SolveAlong along, const DdeId *roots, guint n_roots,
           DdeId *results)
{
  g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(Input));
  const Variation self = {draft, along, inputs};

  hide_lookups(&self, roots, n_roots, results);
  dde_graph_derive(draft->graph, results, n_roots, direction, &self, results);
  restore(&self, results, n_roots);
}

typedef struct {
  const SolveDraft *draft;
  DdeId reach;
} Secant;

static DdeId
displace(DdeGraph *graph, const DdeNode *found, gconstpointer data)
{
  const Secant *self = data;
  const DdeNode node = *found;
  const DdeId change = along_tangent(self->draft, &node);

  if (change == DDE_NONE)
    return DDE_NONE;

  const DdeId step = OP(MUL, self->reach, change);

  if (node.op == DDE_OP_DELAYED)
    return OP(ADD, dde_graph_delayed(graph, node.index, node.delay, node.slot), step);
  return OP(ADD,
            node.op == DDE_OP_STATE ? VAR(node.index) : dde_graph_apply(graph, node.op, node.arg),
            step);
}

void
solve_vary_by_secant(const SolveDraft *draft, DdeId reach, const DdeId *roots, guint n_roots,
                     DdeId *results)
{
  DdeGraph *graph = draft->graph;
  g_autofree DdeId *beside = g_new0(DdeId, n_roots);

  dde_graph_rewrite(graph, graph, roots, n_roots, displace, &(Secant){draft, reach}, beside);
  for (guint i = 0; i < n_roots; i++)
    results[i] = OP(DIV, OP(SUB, beside[i], roots[i]), reach);
}
