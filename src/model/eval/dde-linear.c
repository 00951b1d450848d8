#include "model/eval/dde-linear.h"

#include "model/eval/dde-calculus.h"

static gboolean
split_node(DdeGraph *graph, DdeOp op, DdeLinear a, DdeLinear b, DdeLinear *result)
{
  if (op == DDE_OP_NEG) {
    op = DDE_OP_SUB;
    b = a;
    a = (DdeLinear){DDE_NONE, DDE_NONE};
  } else if ((op == DDE_OP_MUL || op == DDE_OP_DIV) && b.factor == DDE_NONE) {
    b.factor = b.rest;
  } else if (op == DDE_OP_MUL && a.factor == DDE_NONE) {
    a.factor = a.rest;
  } else if (op != DDE_OP_ADD && op != DDE_OP_SUB) {
    return FALSE;
  }
  result->factor = dde_graph_sparse(graph, op, a.factor, b.factor);
  result->rest = dde_graph_sparse(graph, op, a.rest, b.rest);
  return TRUE;
}

gboolean
dde_graph_split_linear(DdeGraph *graph, DdeId root, DdeId leaf, DdeLinear *result)
{
  g_autoptr(GArray) ids = dde_graph_reach_using(graph, root, DDE_USES_INPUT);
  g_autofree DdeLinear *parts = g_new0(DdeLinear, ids->len + 1);

  *result = (DdeLinear){DDE_NONE, root};
  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(graph, id);
    DdeLinear operands[3] = {{0}};
    gboolean holds_leaf = FALSE;

    for (guint k = 0; k < dde_op_arity(node.op); k++) {
      const int place = dde_ids_find(ids, node.arg[k]);

      operands[k] = place < 0 ? (DdeLinear){DDE_NONE, node.arg[k]} : parts[place];
      holds_leaf |= operands[k].factor != DDE_NONE;
    }
    parts[i] =
        id == leaf ? (DdeLinear){dde_graph_const(graph, 1), DDE_NONE} : (DdeLinear){DDE_NONE, id};
    if (holds_leaf && !split_node(graph, node.op, operands[0], operands[1], &parts[i]))
      return FALSE;
    *result = parts[i];
  }
  return TRUE;
}

/* Goes by how @id is written, not by its value, so that no slider can make a text unreadable. */
static gboolean
has_minus(const DdeGraph *graph, DdeId id)
{
  const DdeNode *node = dde_graph_node(graph, id);
  gboolean minus = node->op == DDE_OP_NEG || node->op == DDE_OP_SUB || node->value < 0;

  for (guint k = 0; k < dde_op_arity(node->op); k++) {
    const DdeNode *operand = dde_graph_node(graph, node->arg[k]);
    minus |= operand->op == DDE_OP_NEG || operand->op == DDE_OP_SUB || operand->value < 0;
  }
  return minus;
}

DdeId
dde_graph_find_lag(DdeGraph *graph, DdeId time, gboolean *looks_back, guint *length)
{
  DdeId lag = dde_graph_const(graph, 0);
  gboolean negated = FALSE, minus = FALSE;

  for (DdeNode node = *dde_graph_node(graph, time); node.op != DDE_OP_TIME || negated;
       node = *dde_graph_node(graph, time)) {
    if (length)
      ++*length;
    if (node.op == DDE_OP_NEG) {
      negated = !negated;
      time = node.arg[0];
      continue;
    }
    if (node.op != DDE_OP_ADD && node.op != DDE_OP_SUB)
      return DDE_NONE;

    const guint side = (dde_graph_node(graph, node.arg[1])->uses & DDE_USES_TIME) != 0;
    const DdeId offset = node.arg[!side];
    const gboolean subtracted = negated != (node.op == DDE_OP_SUB && side == 0);

    if (dde_graph_node(graph, offset)->uses & DDE_USES_TIME)
      return DDE_NONE;
    minus |= subtracted || has_minus(graph, offset);
    lag = dde_graph_binary(graph, DDE_OP_ADD, lag,
                           subtracted ? offset : dde_graph_unary(graph, DDE_OP_NEG, offset));
    negated = negated != (node.op == DDE_OP_SUB && side == 1);
    time = node.arg[side];
  }
  if (looks_back)
    *looks_back = minus;
  return lag;
}
