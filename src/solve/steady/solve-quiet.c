/* Each slow wave is multiplied by ε. Then ε = 0 gives the quiet equations, and the derivative in ε
 * the drive. */
#include "solve/steady/solve-quiet.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "model/eval/dde-calculus.h"
#include "model/eval/dde-phase.h"
#include "solve/problem/solve-problem.h"

#define MAX_HARMONIC 8
/* A wave that is neither the slow one nor this many times slower than Ω is a second fast one. */
#define CLEARLY_SLOWER 5
#define TRIALS 64
#define USES_SOLUTION (DDE_USES_STATE | DDE_USES_DELAYED)

enum {
  INPUT_TIME,
  INPUT_EPSILON
};

/* How a node depends on t. */
enum {
  BARE = 1 << 0,    /* other than through a wave */
  IN_TUNE = 1 << 1, /* through the slow frequency or a harmonic of it */
  ASTRAY = 1 << 2,  /* through another wave */
};

typedef struct {
  DdeGraph *graph;
  const DdeModel *model;
  const double *values;
  double fast, slow;
  DdeId epsilon;
  SolveQuiet *result;
  gboolean two_tones;
} Pass;

static double
value_of(const Pass *pass, DdeId id, double t)
{
  return id == DDE_NONE
             ? 0
             : dde_graph_eval(pass->graph, id, &(DdePoint){.params = pass->values, .t = t});
}

/* Whether the right-hand sides change with t, at a state of size @scale. */
static gboolean
varies(const Pass *pass, const DdeId *rhs, const double *values, double scale)
{
  const guint n = pass->model->n_variables;
  const double span = pass->slow > 0 ? 2 * G_PI / pass->slow : pass->model->until;
  g_autofree double *state = g_new(double, 3 * (gsize) n);
  double *first = state + n, *later = first + n;

  for (guint i = 0; i < n; i++)
    state[i] = scale * base_spread(i);
  for (guint k = 0; k < TRIALS; k++) {
    const DdePoint point = {values, span * k / TRIALS, 1, state, state};

    dde_graph_eval_many(pass->graph, rhs, n, &point, k == 0 ? first : later);
    for (guint i = 0; k > 0 && i < n; i++)
      if (islessgreater(first[i], later[i]))
        return TRUE;
  }
  return FALSE;
}

static gboolean
is_switch(DdeOp op)
{
  return op == DDE_OP_HEAV || (op >= DDE_OP_LT && op <= DDE_OP_NE);
}

static gboolean
is_abrupt(DdeOp op)
{
  return is_switch(op) || op == DDE_OP_ABS || op == DDE_OP_SIGN || op == DDE_OP_FLOOR ||
         op == DDE_OP_CEIL || op == DDE_OP_MIN || op == DDE_OP_MAX || op == DDE_OP_IF;
}

/* Of a sine, cosine or remainder of t; 0 if its argument comes to rest. */
static double
frequency_of(const Pass *pass, const DdeNode *node)
{
  DdeId slope = DDE_NONE;

  dde_graph_derive_by_time(pass->graph, node->arg, 1, &slope);

  const double rate = fabs(value_of(pass, slope, 1e15));
  return node->op == DDE_OP_MOD ? 2 * G_PI * rate / fabs(value_of(pass, node->arg[1], 1e15)) : rate;
}

static guint
judge_wave(Pass *pass, const DdeNode *node, double frequency)
{
  const double multiple = round(frequency / pass->slow);
  const gboolean in_tune =
      multiple <= MAX_HARMONIC && fabs(frequency - multiple * pass->slow) <= 1e-9 * frequency;

  pass->two_tones |= (node->uses & DDE_USES_PHASE) ||
                     (!in_tune && pass->fast > 0 && CLEARLY_SLOWER * frequency > pass->fast);
  pass->result->abrupt |= node->op == DDE_OP_MOD;
  pass->result->left_out = TRUE;
  return in_tune ? IN_TUNE : ASTRAY;
}

/* @rest + ε(@id - @rest), or @rest alone for a signal that has no part in the drive. */
static DdeId
weaken(const Pass *pass, DdeId id, DdeId rest, guint kind)
{
  DdeGraph *graph = pass->graph;

  if (kind & ASTRAY)
    return rest;

  const DdeId signal =
      dde_graph_put(graph, id, DDE_USES_TIME, dde_graph_leaf(graph, DDE_OP_INPUT, INPUT_TIME));
  const DdeId change = dde_graph_binary(graph, DDE_OP_SUB, signal, rest);
  return dde_graph_binary(graph, DDE_OP_ADD, rest,
                          dde_graph_binary(graph, DDE_OP_MUL, pass->epsilon, change));
}

static void
weaken_waves(Pass *pass, const DdeId *roots, guint n_roots, DdeId *results)
{
  DdeGraph *graph = pass->graph;
  const DdeId zero = dde_graph_const(graph, 0);
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autofree DdeId *map = g_new0(DdeId, dde_graph_size(graph));
  g_autofree guint8 *kinds = g_new0(guint8, dde_graph_size(graph));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(graph, id);
    const gboolean forcing = !(node.uses & USES_SOLUTION);
    DdeId args[3] = {0};

    map[id] = id;
    kinds[id] = node.op == DDE_OP_TIME ? BARE : 0;
    if (!(node.uses & DDE_USES_TIME) || node.op == DDE_OP_TIME)
      continue;
    for (guint k = 0; k < dde_op_arity(node.op); k++) {
      args[k] = map[node.arg[k]];
      kinds[id] |= kinds[node.arg[k]];
    }
    map[id] = dde_graph_apply(graph, node.op, args);

    const gboolean turns = node.op == DDE_OP_SIN || node.op == DDE_OP_COS || node.op == DDE_OP_MOD;
    const double frequency = forcing && turns && (kinds[id] & BARE) ? frequency_of(pass, &node) : 0;

    if (frequency != 0) {
      kinds[id] = judge_wave(pass, &node, frequency);
      map[id] = weaken(pass, id, zero, kinds[id]);
    } else if (forcing && is_abrupt(node.op) && (kinds[id] & (IN_TUNE | ASTRAY)) &&
               !(node.uses & DDE_USES_PHASE)) {
      /* A weak sine does not make a weak square wave. */
      map[id] = weaken(
          pass, id, is_switch(node.op) ? zero : dde_graph_put(graph, map[id], DDE_USES_INPUT, zero),
          kinds[id]);
      pass->result->abrupt = TRUE;
    }
  }
  for (guint i = 0; i < n_roots; i++)
    results[i] = map[roots[i]];
}

typedef struct {
  DdeId leaf;
  DdeId value;
} Swap;

static DdeId
swap_leaf(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const Swap *swap = data;
  const DdeNode *wanted = dde_graph_node(graph, swap->leaf);

  return leaf->op == wanted->op && leaf->index == wanted->index ? swap->value : DDE_NONE;
}

static void
replace(DdeGraph *graph, const DdeId *roots, guint n_roots, DdeId leaf, DdeId value, DdeId *results)
{
  dde_graph_rewrite(graph, graph, roots, n_roots, swap_leaf, &(Swap){leaf, value}, results);
}

static void
derive(DdeGraph *graph, const DdeId *roots, guint n_roots, DdeId leaf, DdeId *results)
{
  const Swap direction = {leaf, dde_graph_const(graph, 1)};

  dde_graph_derive(graph, roots, n_roots, swap_leaf, &direction, results);
}

/* Pulses have no one level to rest at, so their own amplitude decides, if they have one. */
static void
prefer_amplitude(const Pass *pass, const DdeId *roots, guint n_roots, DdeId *results)
{
  DdeGraph *graph = pass->graph;
  const DdeId amplitude = pass->model->slow_amplitude;

  if (amplitude == DDE_NONE || dde_graph_node(graph, amplitude)->op != DDE_OP_PARAM)
    return;

  g_autofree double *values = g_memdup2(pass->values, pass->model->n_params * sizeof(double));
  values[dde_graph_node(graph, amplitude)->index] = 0;
  if (varies(pass, roots, values, 1))
    return;
  replace(graph, roots, n_roots, amplitude,
          dde_graph_binary(graph, DDE_OP_MUL, amplitude, pass->epsilon), results);
  replace(graph, results, n_roots, dde_graph_leaf(graph, DDE_OP_TIME, 0),
          dde_graph_leaf(graph, DDE_OP_INPUT, INPUT_TIME), results);
}

static void
divide_by_amplitude(DdeGraph *graph, DdeId amplitude, DdeId *drive, guint n_roots)
{
  g_autofree DdeId *at_zero = g_new(DdeId, n_roots);
  const gboolean plain = dde_graph_node(graph, amplitude)->op == DDE_OP_PARAM;

  if (plain)
    derive(graph, drive, n_roots, amplitude, at_zero);
  for (guint i = 0; i < n_roots; i++) {
    drive[i] = dde_graph_binary(graph, DDE_OP_DIV, drive[i], amplitude);
    if (plain)
      drive[i] = dde_graph_apply(graph, DDE_OP_IF, (DdeId[]){amplitude, drive[i], at_zero[i]});
  }
}

gboolean
solve_quiet_apply(DdeGraph *graph, const DdeSetup *setup, const double *generic, SolveKeep keep,
                  const DdeId *roots, guint n_roots, DdeId *quiet, DdeId *drive, SolveQuiet *result,
                  GError **error)
{
  const DdeModel *model = setup->model;
  const DdeId zero = dde_graph_const(graph, 0);
  g_autofree DdeId *phased = g_memdup2(roots, n_roots * sizeof *roots);
  Pass pass = {graph, model, generic, .result = result};

  *result = (SolveQuiet){.omega = keep == SOLVE_KEEP_NONE ? DDE_NONE : model->fast};
  pass.epsilon = dde_graph_leaf(graph, DDE_OP_INPUT, INPUT_EPSILON);
  pass.slow = fabs(value_of(&pass, model->slow, 0));
  if (keep == SOLVE_KEEP_PERIOD && model->fast == DDE_NONE && model->slow_was_found &&
      !varies(&pass, roots, generic, 0))
    result->omega = model->slow;
  pass.fast = value_of(&pass, result->omega, 0);
  if (result->omega != DDE_NONE)
    dde_graph_find_phase(graph, result->omega, setup->values, model->n_params, roots, n_roots,
                         phased);

  weaken_waves(&pass, phased, n_roots, quiet);
  if (pass.two_tones)
    return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE,
                     _("The equations have a second fast frequency, so no solution repeats with "
                       "the period 2π/Ω. If they repeat at another frequency, name it on a “fast” "
                       "line."));
  if (result->abrupt && keep != SOLVE_KEEP_NONE)
    prefer_amplitude(&pass, phased, n_roots, quiet);

  derive(graph, quiet, n_roots, pass.epsilon, drive);
  replace(graph, drive, n_roots, pass.epsilon, zero, drive);
  if (model->slow_amplitude != DDE_NONE)
    divide_by_amplitude(graph, model->slow_amplitude, drive, n_roots);
  for (guint i = 0; i < n_roots; i++)
    quiet[i] = dde_graph_put(graph, quiet[i], DDE_USES_INPUT, zero);
  return TRUE;
}
