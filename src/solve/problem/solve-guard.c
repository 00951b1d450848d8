#include "solve/problem/solve-guard.h"

#include <float.h>
#include <math.h>

#include "base/base-number.h"
#include "solve/problem/solve-problem-private.h"

/* Past this argument, exp and its kin are 0 or have saturated, to rounding. */
#define SATURATED 40.0
/* What the samples of one step resolve: e-folds of an exponential, those of a denominator, whose
 * pulses are narrower, and radians. */
#define EXPONENT_STRIDE 8.0
#define DENOMINATOR_STRIDE 3.0
#define ANGLE_STRIDE G_PI_2
/* The binary digits to which a stride is found. */
#define STRIDE_DIGITS 10
/* Lower powers make no narrow pulse. */
#define STEEP_POWER 16
/* Where bounds are too loose to rule a switch out, as at a tangent, the search goes by the ends of
 * ever longer cells: after so many looks, they double in every LOOKS_TO_DOUBLE. */
#define PATIENT_LOOKS 256
#define LOOKS_TO_DOUBLE 16

typedef enum {
  ROLE_NONE,
  ROLE_SWITCH,
  ROLE_BEND,
} Role;

static gboolean
is_of_kind(guint uses, SolveGuardKind kind)
{
  if (kind == SOLVE_GUARD_ALL || (uses & DDE_USES_DUMMY))
    return !(uses & DDE_USES_DUMMY);
  if (uses == DDE_USES_TIME || uses == DDE_USES_PHASE)
    return kind == (uses == DDE_USES_TIME ? SOLVE_GUARD_TIME : SOLVE_GUARD_PHASE);
  return uses != 0 && kind == SOLVE_GUARD_MIXED;
}

/* The slope of a node that is a straight line in the leaf @axis, or NaN. */
static double
rate_of(const DdeGraph *graph, const DdeNode *node, DdeOp axis, const double *rates)
{
  if (dde_op_arity(node->op) == 0)
    return node->op == axis;
  if (!(node->uses & (axis == DDE_OP_TIME ? DDE_USES_TIME : DDE_USES_PHASE)))
    return 0;

  const double a = rates[node->arg[0]];
  if (dde_op_arity(node->op) == 1)
    return node->op == DDE_OP_NEG ? -a : NAN;

  const double b = rates[node->arg[1]];
  const DdeNode *left = dde_graph_node(graph, node->arg[0]),
                *right = dde_graph_node(graph, node->arg[1]);
  if (node->op == DDE_OP_ADD || node->op == DDE_OP_SUB)
    return node->op == DDE_OP_ADD ? a + b : a - b;
  if ((node->op == DDE_OP_MUL || node->op == DDE_OP_DIV) && right->uses == 0)
    return dde_op_eval(node->op, a, right->value, 0);
  return node->op == DDE_OP_MUL && left->uses == 0 ? left->value * b : NAN;
}

/* The period of a node in its first operand, or NaN. */
static double
modulus_of(const DdeGraph *graph, const DdeNode *node)
{
  if (node->op >= DDE_OP_SIN && node->op <= DDE_OP_TAN)
    return 2 * G_PI;
  if (node->op == DDE_OP_MOD && dde_graph_node(graph, node->arg[1])->uses == 0)
    return dde_graph_node(graph, node->arg[1])->value;
  return node->op == DDE_OP_FLOOR || node->op == DDE_OP_CEIL ? 1 : NAN;
}

/* An even wave is no bend, as its period limits the steps more cheaply. Nor are a wave and a
 * quotient of the state: they have no flat stretch, so the error estimate sees them coming. */
static Role
role_of(const DdeGraph *graph, const DdeNode *node, gboolean even, SolveGuardKind kind)
{
  switch (node->op) {
  case DDE_OP_ABS:
  case DDE_OP_TAN:
  case DDE_OP_FLOOR ... DDE_OP_SIGN:
  case DDE_OP_MOD ... DDE_OP_NE:
    return ROLE_SWITCH;
  case DDE_OP_EXP:
  case DDE_OP_SINH ... DDE_OP_TANH:
  case DDE_OP_ERF:
  case DDE_OP_ERFC:
    return ROLE_BEND;
  case DDE_OP_POW: {
    const DdeNode *exponent = dde_graph_node(graph, node->arg[1]);
    return exponent->uses != 0 || fabs(exponent->value) > STEEP_POWER ? ROLE_BEND : ROLE_NONE;
  }
  case DDE_OP_SIN:
  case DDE_OP_COS:
    return kind != SOLVE_GUARD_MIXED && !even ? ROLE_BEND : ROLE_NONE;
  case DDE_OP_ATAN:
    return kind != SOLVE_GUARD_MIXED ? ROLE_BEND : ROLE_NONE;
  case DDE_OP_DIV:
    return kind != SOLVE_GUARD_MIXED && dde_graph_node(graph, node->arg[1])->uses != 0 ? ROLE_BEND
                                                                                       : ROLE_NONE;
  default:
    return ROLE_NONE;
  }
}

static void
fill_axis(DdeTape *tape, double from, double to, gpointer data)
{
  tape->t = tape->theta = (DdeRange){from, to};
}

SolveGuard *
solve_guard_new(const SolveProblem *problem, const DdeId *roots, SolveGuardKind kind)
{
  return solve_guard_new_full(problem, solve_bound(problem)->graph, roots, problem->dimension, kind,
                              NULL);
}

SolveGuard *
solve_guard_new_full(const SolveProblem *problem, const DdeGraph *graph, const DdeId *roots,
                     guint n_roots, SolveGuardKind kind, const GArray *corners)
{
  const DdeOp axis = kind == SOLVE_GUARD_PHASE ? DDE_OP_PHASE : DDE_OP_TIME;
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autoptr(GArray) operands = g_array_new(FALSE, FALSE, sizeof(DdeId));
  g_autofree double *rates = g_new0(double, dde_graph_size(graph));
  SolveGuard *self = g_new0(SolveGuard, 1);

  self->fill = fill_axis;
  self->corners = corners;
  self->shortest_period = INFINITY;
  self->ops = g_array_new(FALSE, FALSE, sizeof(DdeOp));
  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode *node = dde_graph_node(graph, id);
    const guint arity = dde_op_arity(node->op);

    rates[id] = rate_of(graph, node, axis, rates);
    if (arity == 0)
      continue;

    const double period = fabs(modulus_of(graph, node) / rates[node->arg[0]]);
    const gboolean turns = corners && (node->op == DDE_OP_PAST || node->op == DDE_OP_SLOPE);
    const Role role = turns ? ROLE_SWITCH : role_of(graph, node, period > 0, kind);
    if (period > 0)
      self->shortest_period = MIN(self->shortest_period, period);
    if (role == ROLE_NONE ||
        !is_of_kind((turns ? dde_graph_node(graph, node->arg[0]) : node)->uses, kind))
      continue;

    /* The switches come first. */
    const guint place = role == ROLE_SWITCH ? self->n_switches++ : self->ops->len;
    const DdeId pair[] = {node->arg[0], node->arg[arity > 1]};
    g_array_insert_val(self->ops, place, node->op);
    g_array_insert_vals(operands, 2 * place, pair, 2);

    const gboolean jumps = role == ROLE_SWITCH && node->op != DDE_OP_ABS &&
                           node->op != DDE_OP_MIN && node->op != DDE_OP_MAX;
    self->abrupt |= jumps || (node->uses & (DDE_USES_TIME | DDE_USES_PHASE));
    self->beats |= jumps && (node->uses & DDE_USES_PHASE);
  }
  self->n_bends = self->ops->len - self->n_switches;
  if (operands->len > 0)
    self->tape = dde_tape_new(graph, &g_array_index(operands, DdeId, 0), operands->len,
                              problem ? problem->dimension : 0,
                              problem ? solve_bound(problem)->reads->len : 0);
  return self;
}

void
solve_guard_free(SolveGuard *guard)
{
  g_clear_pointer(&guard->tape, dde_tape_free);
  g_array_unref(guard->ops);
  g_free(guard);
}

static void
look(SolveGuard *self, double from, double to)
{
  self->fill(self->tape, from, to, self->data);
  dde_tape_enclose(self->tape);
}

guint
solve_edges_count(const GArray *edges, double t)
{
  guint count = 0;

  for (guint end = edges->len; count < end;) {
    const guint middle = (count + end) / 2;

    if (g_array_index(edges, SolveEdge, middle).t <= t)
      count = middle + 1;
    else
      end = middle;
  }
  return count;
}

/* The number of the branch that a switch takes. It is monotone in each operand. */
static double
branch(const SolveGuard *self, DdeOp op, double a, double b)
{
  switch (op) {
  case DDE_OP_PAST:
  case DDE_OP_SLOPE:
    return solve_edges_count(self->corners, a);
  case DDE_OP_ABS:
  case DDE_OP_ATAN2:
    return a >= 0;
  case DDE_OP_TAN:
    return floor(a / G_PI + 0.5);
  case DDE_OP_MOD:
    return floor(a / b);
  case DDE_OP_MIN:
  case DDE_OP_MAX:
    return a < b;
  case DDE_OP_EQ:
  case DDE_OP_NE:
    return (a > b) - (a < b);
  default:
    return dde_op_eval(op, a, b, 0);
  }
}

static gboolean
may_flip(const SolveGuard *self)
{
  for (guint i = 0; i < self->n_switches; i++) {
    const DdeOp op = g_array_index(self->ops, DdeOp, i);
    const DdeRange a = dde_tape_range(self->tape, 2 * i), b = dde_tape_range(self->tape, 2 * i + 1);

    if (isunordered(a.low, a.high) || isunordered(b.low, b.high))
      continue;
    if (islessgreater(branch(self, op, a.low, b.high), branch(self, op, a.high, b.low)) ||
        (op == DDE_OP_MOD &&
         islessgreater(branch(self, op, a.low, b.low), branch(self, op, a.high, b.high))))
      return TRUE;
  }
  return FALSE;
}

/* A number that changes when any switch flips. */
static double
branches_at(SolveGuard *self, double at)
{
  double sum = 0;

  look(self, at, at);
  for (guint i = 0; i < self->n_switches; i++) {
    const double taken =
        branch(self, g_array_index(self->ops, DdeOp, i), dde_tape_range(self->tape, 2 * i).low,
               dde_tape_range(self->tape, 2 * i + 1).low);
    sum += isfinite(taken) ? taken * (1 + base_spread((guint64) (i + 1) * (i + 1))) : 0;
  }
  return sum;
}

static double
exponent_reach(double a, double b)
{
  return fabs(CLAMP(a, -SATURATED, SATURATED) - CLAMP(b, -SATURATED, SATURATED)) / EXPONENT_STRIDE;
}

static double
bend_reach(DdeOp op, DdeRange a, DdeRange b)
{
  switch (op) {
  case DDE_OP_SIN:
  case DDE_OP_COS:
    return (a.high - a.low) / ANGLE_STRIDE;
  case DDE_OP_ATAN:
    return (asinh(a.high) - asinh(a.low)) / DENOMINATOR_STRIDE;
  case DDE_OP_DIV:
    /* A pole is for the error estimate to find. */
    return b.low * b.high > 0 ? exponent_reach(log(fabs(b.low)), log(fabs(b.high))) *
                                    EXPONENT_STRIDE / DENOMINATOR_STRIDE
                              : 0;
  case DDE_OP_POW: {
    const double least = log(a.low * a.high > 0 ? MIN(fabs(a.low), fabs(a.high)) : 0);
    const double most = log(MAX(fabs(a.low), fabs(a.high)));
    return fmax(exponent_reach(least * b.low, most * b.high),
                exponent_reach(least * b.high, most * b.low));
  }
  default:
    return exponent_reach(a.low, a.high);
  }
}

static double
reach_between(SolveGuard *self, double from, double to, gboolean strict)
{
  double reach = 0;

  look(self, from, to);
  if (strict && may_flip(self))
    return INFINITY;
  for (guint i = self->n_switches; i < self->ops->len; i++) {
    const double own =
        bend_reach(g_array_index(self->ops, DdeOp, i), dde_tape_range(self->tape, 2 * i),
                   dde_tape_range(self->tape, 2 * i + 1));
    reach = own > reach ? own : reach;
  }
  return reach;
}

double
solve_guard_reach(SolveGuard *guard, double from, double to)
{
  return guard->tape ? reach_between(guard, from, to, TRUE) : 0;
}

double
solve_guard_stride(SolveGuard *guard, double from, double to, double reach, gboolean strict)
{
  const double least = 0x1p-42 * MAX(fabs(from), to - from);
  double length = to - from;

  if ((strict ? guard->ops->len : guard->n_bends) == 0)
    return to;
  while (reach_between(guard, from, from + length, strict) > reach) {
    length /= 2;
    /* No step is short enough for a singularity. */
    if (length < least)
      return strict ? from : to;
  }
  if (length == to - from)
    return to;

  double more = length;
  for (guint digit = 0; digit < STRIDE_DIGITS; digit++) {
    more /= 2;
    if (reach_between(guard, from, from + length + more, strict) <= reach)
      length += more;
  }
  return from + length;
}

double
solve_guard_find_switch(SolveGuard *guard, double from, double to)
{
  const gboolean mixed = guard->fill != fill_axis;
  const double rounding = 2 * DBL_EPSILON * MAX(fabs(from), 0x1p-20 * (to - from));
  double cell = mixed ? SOLVE_GUARD_PRECISION * (to - from) : rounding, width = to - from,
         at = from;

  for (guint looks = 1; guard->n_switches > 0 && at < to; looks++) {
    const double next = MIN(at + width, to);
    const double finest = MAX(MAX(rounding, 2 * DBL_EPSILON * fabs(next)),
                              mixed ? SOLVE_GUARD_PRECISION * (to - from) : 0);

    if (looks > PATIENT_LOOKS && looks % LOOKS_TO_DOUBLE == 0)
      cell *= 2;
    look(guard, at, next);
    if (!may_flip(guard) ||
        (width <= MAX(cell, finest) && branches_at(guard, at) == branches_at(guard, next))) {
      at = next;
      width *= 2;
    } else if (width <= finest) {
      return next;
    } else {
      width /= 2;
    }
  }
  return INFINITY;
}

double
solve_guard_pin_switch(SolveGuard *guard, double from, double to)
{
  double after = solve_guard_find_switch(guard, from, to);

  if (isinf(after))
    return after;

  const double rounding = 2 * DBL_EPSILON * MAX(fabs(from), fabs(to));
  double before = MAX(after - SOLVE_GUARD_PRECISION * (to - from), from);
  const double branches = branches_at(guard, before);
  while (after - before > rounding) {
    const double middle = (before + after) / 2;
    *(branches_at(guard, middle) == branches ? &before : &after) = middle;
  }
  return after;
}
