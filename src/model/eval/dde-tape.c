#include "model/eval/dde-tape.h"

#include <float.h>
#include <math.h>

static const DdeRange everything = {-INFINITY, INFINITY};

DdeTape *
dde_tape_new(const DdeGraph *graph, const DdeId *roots, guint n_roots, guint n_states,
             guint n_delayed)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autofree guint *place = g_new0(guint, dde_graph_size(graph) + 1);
  DdeTape *self = g_new(DdeTape, 1);

  *self = (DdeTape){.states = g_new0(DdeRange, (gsize) n_states + n_delayed),
                    .reads = g_new(guint, ids->len),
                    .n_states = n_states,
                    .length = ids->len,
                    .nodes = g_new(DdeNode, ids->len),
                    .ranges = g_new0(DdeRange, ids->len),
                    .n_roots = n_roots,
                    .roots = g_new(guint, n_roots)};
  for (guint i = 0; i < ids->len; i++) {
    DdeNode *node = &self->nodes[i];

    place[g_array_index(ids, DdeId, i)] = i;
    *node = *dde_graph_node(graph, g_array_index(ids, DdeId, i));
    for (guint k = 0; k < G_N_ELEMENTS(node->arg); k++)
      node->arg[k] = k < dde_op_arity(node->op) ? place[node->arg[k]] : 0;
    if (node->op == DDE_OP_DELAYED)
      node->index = n_states + node->slot;
    if (dde_op_is_lookup(node->op))
      node->index = g_array_index(ids, DdeId, i);
    /* An integral is bounded as a whole. */
    if (node->uses & DDE_USES_DUMMY)
      *node = (DdeNode){.op = DDE_OP_CONST};
    if (node->op == DDE_OP_STATE || node->op == DDE_OP_DELAYED)
      self->reads[self->n_reads++] = node->index;
  }
  for (guint i = 0; i < n_roots; i++)
    self->roots[i] = place[roots[i]];
  return self;
}

void
dde_tape_free(DdeTape *tape)
{
  g_free(tape->states);
  g_free(tape->reads);
  g_free(tape->nodes);
  g_free(tape->ranges);
  g_free(tape->roots);
  g_free(tape);
}

static inline DdeRange
read_leaf(const DdeTape *self, const DdeNode *node)
{
  if (node->op == DDE_OP_CONST)
    return (DdeRange){node->value, node->value};
  if (node->op == DDE_OP_TIME || node->op == DDE_OP_PHASE)
    return node->op == DDE_OP_TIME ? self->t : self->theta;
  return self->states[node->index];
}

static inline DdeRange
between(double a, double b)
{
  return a < b ? (DdeRange){a, b} : (DdeRange){b, a};
}

static inline DdeRange
hull(DdeRange a, DdeRange b)
{
  return (DdeRange){MIN(a.low, b.low), MAX(a.high, b.high)};
}

static DdeRange
magnitude(DdeRange a)
{
  const DdeRange ends = between(fabs(a.low), fabs(a.high));
  return (DdeRange){a.low < 0 && a.high > 0 ? 0 : ends.low, ends.high};
}

static DdeRange
within(DdeRange a, double least, double most)
{
  return (DdeRange){MAX(a.low, least), MIN(a.high, most)};
}

static DdeRange
monotone(DdeOp op, DdeRange a)
{
  const double low = dde_op_eval(op, a.low, 0, 0);
  return between(low, a.low == a.high ? low : dde_op_eval(op, a.high, 0, 0));
}

/* For an operation that is monotone in each operand while the other is held. */
static DdeRange
corners(DdeOp op, DdeRange a, DdeRange b)
{
  return hull(between(dde_op_eval(op, a.low, b.low, 0), dde_op_eval(op, a.high, b.low, 0)),
              between(dde_op_eval(op, a.low, b.high, 0), dde_op_eval(op, a.high, b.high, 0)));
}

/* Whether @a holds @angle plus a multiple of @period. */
static gboolean
passes(DdeRange a, double angle, double period)
{
  return floor((a.low - angle) / period) != floor((a.high - angle) / period);
}

static DdeRange
wave(DdeOp op, DdeRange a)
{
  const double crest = op == DDE_OP_SIN ? G_PI_2 : 0;

  if (a.high - a.low >= 2 * G_PI)
    return (DdeRange){-1, 1};

  const DdeRange ends = monotone(op, a);
  return (DdeRange){passes(a, crest + G_PI, 2 * G_PI) ? -1 : ends.low,
                    passes(a, crest, 2 * G_PI) ? 1 : ends.high};
}

static DdeRange
power(DdeRange a, DdeRange b)
{
  if (b.low != b.high || b.low != floor(b.low))
    return corners(DDE_OP_POW, within(a, 0, INFINITY), b);
  if (fmod(b.low, 2) == 0)
    return corners(DDE_OP_POW, magnitude(a), b);
  return b.low < 0 && a.low < 0 && a.high > 0 ? everything : corners(DDE_OP_POW, a, b);
}

static DdeRange
remainders(DdeRange a, DdeRange b)
{
  const DdeRange turns = corners(DDE_OP_DIV, a, b);

  return floor(turns.low) == floor(turns.high) ? corners(DDE_OP_MOD, a, b)
                                               : hull(b, (DdeRange){0, 0});
}

static DdeRange
enclose_function(DdeOp op, DdeRange a, DdeRange b, DdeRange c)
{
  switch (op) {
  case DDE_OP_ABS:
  case DDE_OP_COSH:
    return monotone(op, magnitude(a));
  case DDE_OP_SQRT:
  case DDE_OP_LOG:
  case DDE_OP_LOG10:
    return monotone(op, within(a, 0, INFINITY));
  case DDE_OP_ASIN:
  case DDE_OP_ACOS:
  case DDE_OP_ATANH:
    return monotone(op, within(a, -1, 1));
  case DDE_OP_ACOSH:
    return monotone(op, within(a, 1, INFINITY));
  case DDE_OP_SIN:
  case DDE_OP_COS:
    return wave(op, a);
  case DDE_OP_TAN:
    return passes(a, G_PI_2, G_PI) ? everything : monotone(op, a);
  case DDE_OP_POW:
    return power(a, b);
  case DDE_OP_MOD:
    return remainders(a, b);
  case DDE_OP_ATAN2:
    return a.low < 0 && a.high >= 0 && b.low <= 0 ? (DdeRange){-G_PI, G_PI} : corners(op, a, b);
  case DDE_OP_EQ:
  case DDE_OP_NE:
    return a.low <= b.high && b.low <= a.high && (a.low < a.high || b.low < b.high)
               ? (DdeRange){0, 1}
               : corners(op, a, b);
  case DDE_OP_IF:
    return a.low > 0 || a.high < 0 ? b : a.low == a.high ? c : hull(b, c);
  default:
    return dde_op_arity(op) == 1 ? monotone(op, a) : corners(op, a, b);
  }
}

static DdeRange
look_up(const DdeTape *tape, const DdeNode *node, DdeRange time)
{
  return tape->look_up(tape, node, time,
                       node->op == DDE_OP_INTEGRAL ? 0 : (guint) tape->nodes[node->arg[1]].value);
}

void
dde_tape_enclose(DdeTape *tape)
{
  DdeRange *const ranges = tape->ranges;

  for (guint i = 0; i < tape->length; i++) {
    const DdeNode *node = &tape->nodes[i];
    DdeRange a = ranges[node->arg[0]], b = ranges[node->arg[1]];

    switch (node->op) {
    case DDE_OP_CONST ... DDE_OP_INPUT:
      ranges[i] = read_leaf(tape, node);
      break;
    case DDE_OP_PAST:
    case DDE_OP_SLOPE:
    case DDE_OP_INTEGRAL:
      ranges[i] = tape->look_up ? look_up(tape, node, a) : everything;
      break;
    case DDE_OP_NEG:
      ranges[i] = (DdeRange){-a.high, -a.low};
      break;
    case DDE_OP_ADD:
      ranges[i] = (DdeRange){a.low + b.low, a.high + b.high};
      break;
    case DDE_OP_SUB:
      ranges[i] = (DdeRange){a.low - b.high, a.high - b.low};
      break;
    case DDE_OP_MUL:
      if (node->arg[0] == node->arg[1])
        a = b = magnitude(a);
      ranges[i] =
          hull(between(a.low * b.low, a.high * b.low), between(a.low * b.high, a.high * b.high));
      break;
    case DDE_OP_DIV:
      ranges[i] = b.low < 0 && b.high >= 0 ? everything
                                           : hull(between(a.low / b.low, a.high / b.low),
                                                  between(a.low / b.high, a.high / b.high));
      break;
    default:
      ranges[i] = enclose_function(node->op, a, b, ranges[node->arg[2]]);
    }
  }
}

typedef struct {
  double value;
  double error;
} Rounded;

/* The error that @result takes over from its operands. */
static double
inherited(DdeOp op, double result, Rounded a, Rounded b, Rounded c)
{
  switch (op) {
  case DDE_OP_NEG:
  case DDE_OP_ABS:
  case DDE_OP_SIN:
  case DDE_OP_COS:
  case DDE_OP_MOD:
    return a.error;
  case DDE_OP_ADD:
  case DDE_OP_SUB:
    return a.error + b.error;
  case DDE_OP_MUL:
    return a.error * fabs(b.value) + b.error * fabs(a.value);
  case DDE_OP_DIV:
    return (a.error + b.error * fabs(result)) / fabs(b.value);
  case DDE_OP_FLOOR ... DDE_OP_SIGN:
  case DDE_OP_LT ... DDE_OP_NE:
    return 0;
  case DDE_OP_IF:
    return a.value != 0 ? b.error : c.error;
  default:
    return fabs(dde_op_eval(op, a.value + a.error, b.value, 0) - result);
  }
}

void
dde_tape_round(DdeTape *tape, double *rounding)
{
  g_autofree Rounded *values = g_new0(Rounded, tape->length + 1);

  for (guint i = 0; i < tape->length; i++) {
    const DdeNode *node = &tape->nodes[i];
    const Rounded a = values[node->arg[0]], b = values[node->arg[1]], c = values[node->arg[2]];
    const gboolean lookup = dde_op_is_lookup(node->op),
                   leaf = lookup || dde_op_arity(node->op) == 0;
    const double value = !leaf           ? dde_op_eval(node->op, a.value, b.value, c.value)
                         : !lookup       ? read_leaf(tape, node).low
                         : tape->look_up ? look_up(tape, node, (DdeRange){a.value, a.value}).low
                                         : 0;
    const DdeRange around = {a.value - a.error, a.value + a.error};
    const DdeRange read =
        tape->look_up && node->op == DDE_OP_PAST ? look_up(tape, node, around) : (DdeRange){0, 0};
    const double error = leaf ? read.high - read.low : inherited(node->op, value, a, b, c);

    values[i].value = value;
    values[i].error = (isfinite(error) ? error : 0) +
                      (node->uses != 0 && isfinite(value) ? DBL_EPSILON / 2 * fabs(value) : 0);
  }
  for (guint i = 0; i < tape->n_roots; i++)
    rounding[i] = values[tape->roots[i]].error;
}
