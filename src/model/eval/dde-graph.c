#include "model/eval/dde-graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct DdeGraph {
  DdeNode *nodes;
  guint size;
  guint capacity;
  DdeId *slots; /* open addressing, twice the capacity */
};

static double
truth(gboolean holds, double a, double b)
{
  return isunordered(a, b) ? NAN : (double) holds;
}

static double
floored_mod(double a, double b)
{
  const double r = fmod(a, b);
  return r != 0 && (r < 0) != (b < 0) ? r + b : r;
}

double
dde_op_eval(DdeOp op, double a, double b, double c)
{
  switch (op) {
  case DDE_OP_NEG:
    return -a;
  case DDE_OP_ABS:
    return fabs(a);
  case DDE_OP_SQRT:
    return sqrt(a);
  case DDE_OP_CBRT:
    return cbrt(a);
  case DDE_OP_EXP:
    return exp(a);
  case DDE_OP_LOG:
    return log(a);
  case DDE_OP_LOG10:
    return log10(a);
  case DDE_OP_SIN:
    return sin(a);
  case DDE_OP_COS:
    return cos(a);
  case DDE_OP_TAN:
    return tan(a);
  case DDE_OP_ASIN:
    return asin(a);
  case DDE_OP_ACOS:
    return acos(a);
  case DDE_OP_ATAN:
    return atan(a);
  case DDE_OP_SINH:
    return sinh(a);
  case DDE_OP_COSH:
    return cosh(a);
  case DDE_OP_TANH:
    return tanh(a);
  case DDE_OP_ASINH:
    return asinh(a);
  case DDE_OP_ACOSH:
    return acosh(a);
  case DDE_OP_ATANH:
    return atanh(a);
  case DDE_OP_ERF:
    return erf(a);
  case DDE_OP_ERFC:
    return erfc(a);
  case DDE_OP_FLOOR:
    return floor(a);
  case DDE_OP_CEIL:
    return ceil(a);
  case DDE_OP_HEAV:
    return truth(a >= 0, a, 0);
  case DDE_OP_SIGN:
    return truth(a > 0, a, 0) - (a < 0);
  case DDE_OP_ADD:
    return a + b;
  case DDE_OP_SUB:
    return a - b;
  case DDE_OP_MUL:
    return a * b;
  case DDE_OP_DIV:
    return a / b;
  case DDE_OP_POW:
    return pow(a, b);
  case DDE_OP_MOD:
    return floored_mod(a, b);
  case DDE_OP_MIN:
    return isunordered(a, b) ? NAN : MIN(a, b);
  case DDE_OP_MAX:
    return isunordered(a, b) ? NAN : MAX(a, b);
  case DDE_OP_ATAN2:
    return atan2(a, b);
  case DDE_OP_LT:
    return truth(a < b, a, b);
  case DDE_OP_LE:
    return truth(a <= b, a, b);
  case DDE_OP_EQ:
    return truth(a == b, a, b);
  case DDE_OP_NE:
    return truth(a != b, a, b);
  case DDE_OP_IF:
    return isnan(a) ? NAN : a != 0 ? b : c;
  default:
    g_return_val_if_reached(NAN);
  }
}

static guint64
bits_of(double value)
{
  guint64 bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static DdeId *
find_slot(const DdeGraph *graph, const DdeNode *node)
{
  const guint64 fields[] = {node->op,    node->arg[0], node->arg[1],        node->arg[2],
                            node->index, node->delay,  bits_of(node->value)};
  guint64 hash = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(fields); i++) {
    hash = (hash ^ fields[i] ^ (fields[i] >> 32)) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    hash ^= hash >> 29;
  }

  const guint mask = 2 * graph->capacity - 1;
  for (guint i = (guint) hash & mask;; i = (i + 1) & mask) {
    if (graph->slots[i] == DDE_NONE)
      return &graph->slots[i];
    const DdeNode *other = &graph->nodes[graph->slots[i]];
    if (other->op == node->op && memcmp(other->arg, node->arg, sizeof node->arg) == 0 &&
        other->index == node->index && other->delay == node->delay && other->slot == node->slot &&
        bits_of(other->value) == bits_of(node->value))
      return &graph->slots[i];
  }
}

static void
reserve(DdeGraph *graph, guint capacity)
{
  graph->capacity = capacity;
  graph->nodes = g_renew(DdeNode, graph->nodes, capacity);
  graph->slots = g_renew(DdeId, graph->slots, 2 * (gsize) capacity);
  memset(graph->slots, 0xff, 2 * (gsize) capacity * sizeof(DdeId));
  for (DdeId id = 0; id < graph->size; id++)
    *find_slot(graph, &graph->nodes[id]) = id;
}

static DdeId
intern(DdeGraph *graph, DdeNode node)
{
  for (guint i = dde_op_arity(node.op); i < 3; i++)
    node.arg[i] = DDE_NONE;
  if (graph->size == graph->capacity)
    reserve(graph, 2 * graph->capacity);

  DdeId *slot = find_slot(graph, &node);
  if (*slot == DDE_NONE) {
    *slot = graph->size;
    graph->nodes[graph->size++] = node;
  }
  return *slot;
}

DdeGraph *
dde_graph_new(void)
{
  DdeGraph *graph = g_new0(DdeGraph, 1);
  reserve(graph, 64);
  return graph;
}

DdeGraph *
dde_graph_copy(const DdeGraph *graph)
{
  DdeGraph *copy = g_memdup2(graph, sizeof *graph);
  copy->nodes = g_memdup2(graph->nodes, graph->capacity * sizeof(DdeNode));
  copy->slots = g_memdup2(graph->slots, 2 * (gsize) graph->capacity * sizeof(DdeId));
  return copy;
}

void
dde_graph_free(DdeGraph *graph)
{
  g_free(graph->nodes);
  g_free(graph->slots);
  g_free(graph);
}

guint
dde_graph_size(const DdeGraph *graph)
{
  return graph->size;
}

const DdeNode *
dde_graph_node(const DdeGraph *graph, DdeId id)
{
  g_assert(id < graph->size);
  return &graph->nodes[id];
}

gboolean
dde_graph_is_const(const DdeGraph *graph, DdeId id, double value)
{
  return graph->nodes[id].op == DDE_OP_CONST && graph->nodes[id].value == value;
}

DdeId
dde_graph_const(DdeGraph *graph, double value)
{
  return intern(graph, (DdeNode){.op = DDE_OP_CONST, .value = value});
}

DdeId
dde_graph_leaf(DdeGraph *graph, DdeOp op, guint index)
{
  static const guint uses[] = {
      [DDE_OP_PARAM] = DDE_USES_PARAM, [DDE_OP_TIME] = DDE_USES_TIME,
      [DDE_OP_PHASE] = DDE_USES_PHASE, [DDE_OP_STATE] = DDE_USES_STATE,
      [DDE_OP_INPUT] = DDE_USES_INPUT, [DDE_OP_DUMMY] = DDE_USES_DUMMY,
  };
  g_assert(op < G_N_ELEMENTS(uses) && uses[op] != 0);
  return intern(graph, (DdeNode){.op = op, .uses = uses[op], .index = index});
}

DdeId
dde_graph_delayed(DdeGraph *graph, guint variable, guint delay, guint slot)
{
  return intern(graph, (DdeNode){.op = DDE_OP_DELAYED,
                                 .uses = DDE_USES_DELAYED,
                                 .index = variable,
                                 .delay = delay,
                                 .slot = slot});
}

/* Only rules that are exact for every operand, infinities and NaN included. */
static DdeId
simplify(DdeGraph *graph, DdeOp op, const DdeId *arg)
{
  const DdeNode *first = &graph->nodes[arg[0]];

  switch (op) {
  case DDE_OP_NEG:
    return first->op == DDE_OP_NEG ? first->arg[0] : DDE_NONE;
  case DDE_OP_ADD:
  case DDE_OP_MUL: {
    const double identity = op == DDE_OP_MUL;
    if (dde_graph_is_const(graph, arg[0], identity))
      return arg[1];
    return dde_graph_is_const(graph, arg[1], identity) ? arg[0] : DDE_NONE;
  }
  case DDE_OP_SUB:
    return dde_graph_is_const(graph, arg[1], 0) ? arg[0] : DDE_NONE;
  case DDE_OP_DIV:
  case DDE_OP_POW:
    return dde_graph_is_const(graph, arg[1], 1) ? arg[0] : DDE_NONE;
  case DDE_OP_IF:
    if (first->op == DDE_OP_CONST && !isnan(first->value))
      return first->value != 0 ? arg[1] : arg[2];
    return DDE_NONE;
  default:
    return DDE_NONE;
  }
}

DdeId
dde_graph_apply(DdeGraph *graph, DdeOp op, const DdeId *args)
{
  const guint arity = dde_op_arity(op);
  DdeNode node = {.op = op};
  double value[3] = {0};

  g_assert(arity > 0);
  for (guint i = 0; i < arity; i++) {
    const DdeNode *operand = dde_graph_node(graph, args[i]);
    node.arg[i] = args[i];
    node.uses |= operand->uses;
    value[i] = operand->value;
  }
  if (dde_op_is_lookup(op))
    node.uses |= DDE_USES_DELAYED | DDE_USES_LOOKUP;
  if (op == DDE_OP_INTEGRAL)
    node.uses &= ~DDE_USES_DUMMY;
  if (node.uses == 0)
    return dde_graph_const(graph, dde_op_eval(op, value[0], value[1], value[2]));

  const DdeId simpler = simplify(graph, op, node.arg);
  if (simpler != DDE_NONE)
    return simpler;

  if ((op == DDE_OP_ADD || op == DDE_OP_MUL) && node.arg[0] > node.arg[1]) {
    const DdeId later = node.arg[0];
    node.arg[0] = node.arg[1];
    node.arg[1] = later;
  }
  return intern(graph, node);
}

DdeId
dde_graph_unary(DdeGraph *graph, DdeOp op, DdeId a)
{
  return dde_graph_apply(graph, op, (const DdeId[3]){a});
}

DdeId
dde_graph_binary(DdeGraph *graph, DdeOp op, DdeId a, DdeId b)
{
  return dde_graph_apply(graph, op, (const DdeId[3]){a, b});
}

GArray *
dde_graph_reach(const DdeGraph *graph, const DdeId *roots, guint n_roots)
{
  GArray *ids = g_array_new(FALSE, FALSE, sizeof(DdeId));
  guint end = 0;

  for (guint i = 0; i < n_roots; i++)
    end = MAX(end, roots[i] + 1);

  g_autofree guint8 *reached = g_new0(guint8, end + 1);
  for (guint i = 0; i < n_roots; i++)
    reached[roots[i]] = TRUE;
  for (DdeId id = end; id-- > 0;)
    for (guint k = 0; reached[id] && k < dde_op_arity(graph->nodes[id].op); k++)
      reached[graph->nodes[id].arg[k]] = TRUE;
  for (DdeId id = 0; id < end; id++)
    if (reached[id])
      g_array_append_val(ids, id);
  return ids;
}

static int
compare_ids(gconstpointer a, gconstpointer b)
{
  return (*(const DdeId *) a > *(const DdeId *) b) - (*(const DdeId *) a < *(const DdeId *) b);
}

GArray *
dde_graph_reach_using(const DdeGraph *graph, DdeId root, guint uses)
{
  GArray *ids = g_array_new(FALSE, FALSE, sizeof(DdeId));
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);

  g_array_append_vals(ids, &root, (graph->nodes[root].uses & uses) != 0);
  for (guint i = 0; i < ids->len; i++) {
    const DdeNode *node = &graph->nodes[g_array_index(ids, DdeId, i)];

    for (guint k = 0; k < dde_op_arity(node->op); k++)
      if ((graph->nodes[node->arg[k]].uses & uses) &&
          g_hash_table_add(seen, GUINT_TO_POINTER(node->arg[k])))
        g_array_append_val(ids, node->arg[k]);
  }
  g_array_sort(ids, compare_ids);
  return ids;
}

int
dde_ids_find(const GArray *ids, DdeId id)
{
  const DdeId *found =
      ids->len > 0 ? bsearch(&id, ids->data, ids->len, sizeof id, compare_ids) : NULL;

  return found ? (int) (found - &g_array_index(ids, DdeId, 0)) : -1;
}

static double
node_value(const DdeNode *node, const DdePoint *point, const double *known)
{
  double operand[3] = {0};

  switch (node->op) {
  case DDE_OP_CONST:
    return node->value;
  case DDE_OP_PARAM:
    return point->params[node->index];
  case DDE_OP_TIME:
    return point->t;
  case DDE_OP_PHASE:
    return point->theta;
  case DDE_OP_STATE:
    return point->state[node->index];
  case DDE_OP_DELAYED:
    return point->delayed[node->index];
  case DDE_OP_DUMMY:
    return 0;
  case DDE_OP_PAST:
  case DDE_OP_SLOPE:
    return point->delayed[(guint) known[node->arg[1]]];
  case DDE_OP_INTEGRAL:
    return known[node->arg[0]] * (known[node->arg[2]] - known[node->arg[1]]);
  default:
    for (guint k = 0; k < dde_op_arity(node->op); k++)
      operand[k] = known[node->arg[k]];
    return dde_op_eval(node->op, operand[0], operand[1], operand[2]);
  }
}

void
dde_graph_eval_many(const DdeGraph *graph, const DdeId *roots, guint n_roots, const DdePoint *point,
                    double *values)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autofree double *known = g_new(double, graph->size);

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    known[id] = node_value(&graph->nodes[id], point, known);
  }
  for (guint i = 0; i < n_roots; i++)
    values[i] = known[roots[i]];
}

double
dde_graph_eval(const DdeGraph *graph, DdeId id, const DdePoint *point)
{
  double value = NAN;

  if (graph->nodes[id].op == DDE_OP_CONST)
    return graph->nodes[id].value;
  dde_graph_eval_many(graph, &id, 1, point, &value);
  return value;
}
