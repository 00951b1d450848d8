#include "model/eval/dde-calculus.h"

#include <math.h>

#define MAX_PRODUCT_POWER 16

DdeId
dde_graph_sparse(DdeGraph *graph, DdeOp op, DdeId a, DdeId b)
{
  if (a != DDE_NONE && b != DDE_NONE)
    return dde_graph_binary(graph, op, a, b);
  if (op == DDE_OP_MUL || op == DDE_OP_DIV)
    return DDE_NONE;
  if (b == DDE_NONE)
    return a;
  return op == DDE_OP_ADD ? b : dde_graph_unary(graph, DDE_OP_NEG, b);
}

static DdeId
power(DdeGraph *graph, DdeId base, DdeId exponent)
{
  const DdeNode node = *dde_graph_node(graph, exponent);
  const double size = fabs(node.value);

  if (node.op != DDE_OP_CONST || !(size <= MAX_PRODUCT_POWER) || 2 * size != floor(2 * size) ||
      dde_graph_node(graph, base)->op == DDE_OP_CONST)
    return dde_graph_binary(graph, DDE_OP_POW, base, exponent);

  const DdeId one = dde_graph_const(graph, 1);
  DdeId product = size == floor(size) ? one : dde_graph_unary(graph, DDE_OP_SQRT, base);
  for (guint n = (guint) size; n > 0; n /= 2) {
    if (n % 2 == 1)
      product = dde_graph_binary(graph, DDE_OP_MUL, product, base);
    if (n > 1)
      base = dde_graph_binary(graph, DDE_OP_MUL, base, base);
  }
  return node.value < 0 ? dde_graph_binary(graph, DDE_OP_DIV, one, product) : product;
}

static DdeId
copy_leaf(DdeGraph *graph, const DdeNode *leaf)
{
  if (leaf->op == DDE_OP_CONST)
    return dde_graph_const(graph, leaf->value);
  if (leaf->op == DDE_OP_DELAYED)
    return dde_graph_delayed(graph, leaf->index, leaf->delay, leaf->slot);
  return dde_graph_leaf(graph, leaf->op, leaf->index);
}

/* @node's operands are already nodes of @graph. */
static DdeId
rebuild(DdeGraph *graph, const DdeNode *node, DdeLeafFunc replace, gconstpointer data)
{
  const gboolean leaf = dde_op_arity(node->op) == 0;
  const DdeId replacement =
      leaf || dde_op_is_lookup(node->op) ? replace(graph, node, data) : DDE_NONE;

  if (replacement != DDE_NONE)
    return replacement;
  if (leaf)
    return copy_leaf(graph, node);
  return node->op == DDE_OP_POW ? power(graph, node->arg[0], node->arg[1])
                                : dde_graph_apply(graph, node->op, node->arg);
}

void
dde_graph_rewrite(DdeGraph *to, const DdeGraph *from, const DdeId *roots, guint n_roots,
                  DdeLeafFunc replace, gconstpointer data, DdeId *results)
{
  g_autoptr(GArray) ids = dde_graph_reach(from, roots, n_roots);
  g_autofree DdeId *map = g_new(DdeId, dde_graph_size(from));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    DdeNode node = *dde_graph_node(from, id);

    for (guint k = 0; k < dde_op_arity(node.op); k++)
      node.arg[k] = map[node.arg[k]];
    map[id] = rebuild(to, &node, replace, data);
  }
  for (guint i = 0; i < n_roots; i++)
    results[i] = map[roots[i]];
}

DdeId
dde_graph_substitute(DdeGraph *graph, DdeId root, guint uses, DdeLeafFunc replace,
                     gconstpointer data)
{
  g_autoptr(GArray) ids = dde_graph_reach_using(graph, root, uses);
  g_autofree DdeId *map = g_new0(DdeId, ids->len + 1);

  for (guint i = 0; i < ids->len; i++) {
    DdeNode node = *dde_graph_node(graph, g_array_index(ids, DdeId, i));

    for (guint k = 0; k < dde_op_arity(node.op); k++) {
      const int place = dde_ids_find(ids, node.arg[k]);

      node.arg[k] = place < 0 ? node.arg[k] : map[place];
    }
    map[i] = rebuild(graph, &node, replace, data);
  }
  return ids->len > 0 ? map[ids->len - 1] : root;
}

static DdeId
put_value(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  return dde_op_is_lookup(leaf->op) ? DDE_NONE : *(const DdeId *) data;
}

DdeId
dde_graph_put(DdeGraph *graph, DdeId root, guint uses, DdeId value)
{
  return dde_graph_substitute(graph, root, uses, put_value, &value);
}

#define NUM(value) dde_graph_const(graph, value)
#define FN(op, a) dde_graph_unary(graph, DDE_OP_##op, a)
#define OP(op, a, b) dde_graph_sparse(graph, DDE_OP_##op, a, b)

static DdeId
choose(DdeGraph *graph, DdeId condition, DdeId a, DdeId b)
{
  if (a == DDE_NONE && b == DDE_NONE)
    return DDE_NONE;
  const DdeId args[] = {condition, a == DDE_NONE ? NUM(0) : a, b == DDE_NONE ? NUM(0) : b};
  return dde_graph_apply(graph, DDE_OP_IF, args);
}

/* @slope times @change, for a slope that may be infinite where nothing changes: sqrt at 0. */
static DdeId
steep(DdeGraph *graph, DdeId slope, DdeId change)
{
  return change == DDE_NONE ? DDE_NONE : choose(graph, change, OP(MUL, slope, change), DDE_NONE);
}

/* The change in y = op(x) when x changes by dx. */
static DdeId
derive_unary(DdeGraph *graph, DdeOp op, DdeId y, DdeId x, DdeId dx)
{
  const DdeId one = NUM(1);

  switch (op) {
  case DDE_OP_NEG:
    return FN(NEG, dx);
  case DDE_OP_ABS:
    return OP(MUL, FN(SIGN, x), dx);
  case DDE_OP_SQRT:
    return steep(graph, OP(DIV, NUM(0.5), y), dx);
  case DDE_OP_CBRT:
    return steep(graph, OP(DIV, NUM(1.0 / 3), OP(MUL, y, y)), dx);
  case DDE_OP_EXP:
    return OP(MUL, y, dx);
  case DDE_OP_LOG:
    return OP(DIV, dx, x);
  case DDE_OP_LOG10:
    return OP(DIV, dx, OP(MUL, NUM(G_LN10), x));
  case DDE_OP_SIN:
    return OP(MUL, FN(COS, x), dx);
  case DDE_OP_COS:
    return FN(NEG, OP(MUL, FN(SIN, x), dx));
  case DDE_OP_TAN:
    return OP(MUL, OP(ADD, one, OP(MUL, y, y)), dx);
  case DDE_OP_ASIN:
  case DDE_OP_ACOS: {
    const DdeId sign = NUM(op == DDE_OP_ASIN ? 1 : -1);
    return steep(graph, OP(DIV, sign, FN(SQRT, OP(SUB, one, OP(MUL, x, x)))), dx);
  }
  case DDE_OP_ATAN:
    return OP(DIV, dx, OP(ADD, one, OP(MUL, x, x)));
  case DDE_OP_SINH:
    return OP(MUL, FN(COSH, x), dx);
  case DDE_OP_COSH:
    return OP(MUL, FN(SINH, x), dx);
  case DDE_OP_TANH:
    return OP(MUL, OP(SUB, one, OP(MUL, y, y)), dx);
  case DDE_OP_ASINH:
    return OP(DIV, dx, FN(COSH, y));
  case DDE_OP_ACOSH:
    return steep(graph, OP(DIV, one, FN(SINH, y)), dx);
  case DDE_OP_ATANH:
    return OP(DIV, dx, OP(SUB, one, OP(MUL, x, x)));
  case DDE_OP_ERF:
  case DDE_OP_ERFC: {
    const DdeId peak = NUM(op == DDE_OP_ERF ? M_2_SQRTPI : -M_2_SQRTPI);
    return OP(MUL, OP(MUL, peak, FN(EXP, FN(NEG, OP(MUL, x, x)))), dx);
  }
  default:
    return DDE_NONE;
  }
}

static DdeId
derive_node(DdeGraph *graph, DdeId y, const DdeNode *node, const DdeId *change)
{
  const DdeId a = node->arg[0], b = node->arg[1];
  const DdeId da = change[0], db = change[1];

  switch (node->op) {
  case DDE_OP_ADD:
    return OP(ADD, da, db);
  case DDE_OP_SUB:
    return OP(SUB, da, db);
  case DDE_OP_MUL:
    return OP(ADD, OP(MUL, da, b), OP(MUL, a, db));
  case DDE_OP_DIV: {
    /* Far out on a sigmoid the divisor's slope overflows, and the quotient is flat. */
    const DdeId counts =
        db == DDE_NONE ? y : dde_graph_binary(graph, DDE_OP_LT, NUM(1e-280), FN(ABS, y));
    return OP(DIV, OP(SUB, da, choose(graph, counts, OP(MUL, y, db), DDE_NONE)), b);
  }
  case DDE_OP_POW: {
    const DdeId by_base = OP(MUL, b, power(graph, a, OP(SUB, b, NUM(1))));
    return OP(ADD, steep(graph, by_base, da), steep(graph, steep(graph, FN(LOG, a), y), db));
  }
  case DDE_OP_MOD:
    return OP(SUB, da, OP(MUL, FN(FLOOR, OP(DIV, a, b)), db));
  case DDE_OP_MIN:
    return choose(graph, dde_graph_binary(graph, DDE_OP_LT, a, b), da, db);
  case DDE_OP_MAX:
    return choose(graph, dde_graph_binary(graph, DDE_OP_LT, a, b), db, da);
  case DDE_OP_ATAN2:
    return OP(DIV, OP(SUB, OP(MUL, b, da), OP(MUL, a, db)), OP(ADD, OP(MUL, a, a), OP(MUL, b, b)));
  case DDE_OP_IF:
    return choose(graph, a, change[1], change[2]);
  case DDE_OP_PAST:
    return OP(MUL, OP(SLOPE, a, b), da);
  default:
    return dde_op_arity(node->op) == 1 ? derive_unary(graph, node->op, y, a, da) : DDE_NONE;
  }
}

void
dde_graph_derive(DdeGraph *graph, const DdeId *roots, guint n_roots, DdeLeafFunc direction,
                 gconstpointer data, DdeId *results)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autofree DdeId *map = g_new(DdeId, dde_graph_size(graph));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(graph, id);
    const guint arity = dde_op_arity(node.op);
    DdeId change[3] = {DDE_NONE, DDE_NONE, DDE_NONE};
    gboolean changes = FALSE;

    for (guint k = 0; k < arity; k++) {
      change[k] = map[node.arg[k]];
      changes |= change[k] != DDE_NONE;
    }
    if (arity == 0)
      map[id] = direction(graph, &node, data);
    else
      map[id] = changes ? derive_node(graph, id, &node, change) : DDE_NONE;
  }
  for (guint i = 0; i < n_roots; i++)
    results[i] = map[roots[i]] != DDE_NONE ? map[roots[i]] : NUM(0);
}

static DdeId
along_time(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  return leaf->op == DDE_OP_TIME ? NUM(1) : DDE_NONE;
}

void
dde_graph_derive_by_time(DdeGraph *graph, const DdeId *roots, guint n_roots, DdeId *results)
{
  dde_graph_derive(graph, roots, n_roots, along_time, NULL, results);
}
