/* Each node is seen as rate·t + rest, with a rate made of parameters. A rate is a multiple of Ω if
 * its ratio to Ω stays put when the parameters in Ω move. That is tested on numbers, so it does not
 * matter how the user has bracketed or spelled the product. */
#include "model/eval/dde-phase.h"

#include <math.h>

#include "model/eval/dde-calculus.h"

#define MAX_SUM_DEPTH 32

/* The parameter values at which rates are compared. */
enum {
  AT_CURRENT,
  AT_GENERIC,
  AT_OTHER_OMEGA,
  AT_OTHER_ALL,
  N_PLACES
};

typedef struct {
  double at[N_PLACES];
} Samples;

typedef struct {
  DdeId rate; /* DDE_NONE when the node is not of this form */
  DdeId rest;
  DdeId result;
} Form;

typedef struct {
  DdeId multiple; /* of Ω */
  DdeId slow;
} Rate;

typedef struct {
  DdeGraph *graph;
  DdeId fast;
  Samples *params;
  GArray *samples; /* by node, as far as anyone has asked */
} Finder;

static Samples
sample(Finder *finder, DdeId id)
{
  while (finder->samples->len <= id) {
    const DdeNode *node = dde_graph_node(finder->graph, finder->samples->len);
    const guint arity = dde_op_arity(node->op);
    Samples next = {0};

    for (guint p = 0; p < N_PLACES && (node->uses & ~DDE_USES_PARAM) == 0; p++) {
      double arg[3] = {0};
      for (guint k = 0; k < arity; k++)
        arg[k] = g_array_index(finder->samples, Samples, node->arg[k]).at[p];
      if (arity > 0)
        next.at[p] = dde_op_eval(node->op, arg[0], arg[1], arg[2]);
      else
        next.at[p] = node->op == DDE_OP_PARAM ? finder->params[node->index].at[p] : node->value;
    }
    g_array_append_val(finder->samples, next);
  }
  return g_array_index(finder->samples, Samples, id);
}

static gboolean
same(double a, double b)
{
  return fabs(a - b) <= 1e-12 * fabs(a);
}

static gboolean
moves_with_omega(Finder *finder, DdeId id)
{
  const Samples value = sample(finder, id);
  return !same(value.at[AT_GENERIC], value.at[AT_OTHER_OMEGA]);
}

/* @rate / Ω, or DDE_NONE when @rate is no multiple of Ω. */
static DdeId
multiple_of_omega(Finder *finder, DdeId rate)
{
  const DdeId quotient = dde_graph_binary(finder->graph, DDE_OP_DIV, rate, finder->fast);
  const Samples ratio = sample(finder, quotient);

  if (!moves_with_omega(finder, finder->fast)) {
    const double halves = round(2 * ratio.at[AT_CURRENT]);
    const gboolean whole = halves != 0 && same(halves, 2 * ratio.at[AT_CURRENT]);
    return whole ? dde_graph_const(finder->graph, halves / 2) : DDE_NONE;
  }
  if (moves_with_omega(finder, quotient) || ratio.at[AT_GENERIC] == 0)
    return DDE_NONE;
  if (!same(ratio.at[AT_GENERIC], ratio.at[AT_OTHER_ALL]))
    return quotient;

  /* 3Ω/Ω can round to just off 3. */
  const double value = ratio.at[AT_GENERIC], twelfths = round(12 * value);
  return dde_graph_const(finder->graph, same(twelfths, 12 * value) ? twelfths / 12 : value);
}

static Rate
split_rate(Finder *finder, DdeId rate, guint depth)
{
  DdeGraph *graph = finder->graph;
  const DdeNode node = *dde_graph_node(graph, rate);
  const DdeId multiple = multiple_of_omega(finder, rate);

  if (multiple != DDE_NONE)
    return (Rate){multiple, DDE_NONE};
  if (depth == 0 || !moves_with_omega(finder, rate))
    return (Rate){DDE_NONE, rate};

  DdeOp op = node.op;
  Rate a, b;
  if (op == DDE_OP_ADD || op == DDE_OP_SUB) {
    /* Halving the depth on one side bounds the work on a graph that shares its sums. */
    a = split_rate(finder, node.arg[0], node.arg[0] > node.arg[1] ? depth - 1 : depth / 2);
    b = split_rate(finder, node.arg[1], node.arg[0] > node.arg[1] ? depth / 2 : depth - 1);
  } else if (op == DDE_OP_NEG) {
    op = DDE_OP_SUB;
    a = (Rate){DDE_NONE, DDE_NONE};
    b = split_rate(finder, node.arg[0], depth - 1);
  } else if ((op == DDE_OP_MUL || op == DDE_OP_DIV) && !moves_with_omega(finder, node.arg[1])) {
    a = split_rate(finder, node.arg[0], depth - 1);
    b = (Rate){node.arg[1], node.arg[1]};
  } else if (op == DDE_OP_MUL && !moves_with_omega(finder, node.arg[0])) {
    a = (Rate){node.arg[0], node.arg[0]};
    b = split_rate(finder, node.arg[1], depth - 1);
  } else {
    return (Rate){DDE_NONE, rate};
  }
  return (Rate){dde_graph_sparse(graph, op, a.multiple, b.multiple),
                dde_graph_sparse(graph, op, a.slow, b.slow)};
}

/* rate·t + rest in terms of θ, or DDE_NONE when the rate has no fast part. */
static DdeId
with_phase(Finder *finder, DdeId rate, DdeId rest)
{
  DdeGraph *graph = finder->graph;
  const Rate parts = split_rate(finder, rate, MAX_SUM_DEPTH);

  if (parts.multiple == DDE_NONE)
    return DDE_NONE;

  const DdeId theta = dde_graph_leaf(graph, DDE_OP_PHASE, 0),
              t = dde_graph_leaf(graph, DDE_OP_TIME, 0);
  const DdeId slow = dde_graph_sparse(graph, DDE_OP_MUL, parts.slow, t);
  return dde_graph_sparse(graph, DDE_OP_ADD,
                          dde_graph_binary(graph, DDE_OP_MUL, parts.multiple, theta),
                          dde_graph_sparse(graph, DDE_OP_ADD, slow, rest));
}

/* mod(t, 2π/Ω) has its Ω in the divisor: mod(a, b) = (b/2π)·mod(2πa/b, 2π). */
static DdeId
mod_with_phase(Finder *finder, Form a, DdeId b)
{
  DdeGraph *graph = finder->graph;
  const DdeId turn = dde_graph_const(graph, 2 * G_PI);
  const DdeId scale = dde_graph_binary(graph, DDE_OP_DIV, turn, b);
  const DdeId angle = with_phase(finder, dde_graph_binary(graph, DDE_OP_MUL, a.rate, scale),
                                 dde_graph_sparse(graph, DDE_OP_MUL, a.rest, scale));

  if (angle == DDE_NONE)
    return DDE_NONE;
  return dde_graph_binary(graph, DDE_OP_DIV, dde_graph_binary(graph, DDE_OP_MOD, angle, turn),
                          scale);
}

static gboolean
is_fixed(const DdeGraph *graph, DdeId id)
{
  return (dde_graph_node(graph, id)->uses & ~DDE_USES_PARAM) == 0;
}

static Form
form_of(Finder *finder, DdeId id, const Form *forms)
{
  DdeGraph *graph = finder->graph;
  const DdeNode node = *dde_graph_node(graph, id);
  Form form = {DDE_NONE, DDE_NONE, DDE_NONE};

  if ((node.uses & DDE_USES_TIME) == 0)
    return (Form){DDE_NONE, id, id};

  const Form zero = form;
  const Form a = node.op == DDE_OP_TIME ? zero : forms[node.arg[0]];
  const Form b = dde_op_arity(node.op) < 2 ? zero : forms[node.arg[1]];

  if (node.op == DDE_OP_TIME) {
    form.rate = dde_graph_const(graph, 1);
  } else if (node.op == DDE_OP_NEG) {
    form.rate = dde_graph_sparse(graph, DDE_OP_SUB, DDE_NONE, a.rate);
    form.rest = dde_graph_sparse(graph, DDE_OP_SUB, DDE_NONE, a.rest);
  } else if (node.op == DDE_OP_ADD || node.op == DDE_OP_SUB) {
    form.rate = dde_graph_sparse(graph, node.op, a.rate, b.rate);
    form.rest = dde_graph_sparse(graph, node.op, a.rest, b.rest);
  } else if ((node.op == DDE_OP_MUL || node.op == DDE_OP_DIV) && is_fixed(graph, node.arg[1])) {
    form.rate = dde_graph_sparse(graph, node.op, a.rate, b.result);
    form.rest = dde_graph_sparse(graph, node.op, a.rest, b.result);
  } else if (node.op == DDE_OP_MUL && is_fixed(graph, node.arg[0])) {
    form.rate = dde_graph_sparse(graph, node.op, a.result, b.rate);
    form.rest = dde_graph_sparse(graph, node.op, a.result, b.rest);
  } else if (node.op == DDE_OP_MOD && a.rate != DDE_NONE && is_fixed(graph, node.arg[1])) {
    form.result = mod_with_phase(finder, a, b.result);
  }

  if (form.rate != DDE_NONE)
    form.result = with_phase(finder, form.rate, form.rest);
  if (form.result == DDE_NONE) {
    const DdeId args[] = {a.result, b.result,
                          dde_op_arity(node.op) == 3 ? forms[node.arg[2]].result : DDE_NONE};
    form.result = node.op == DDE_OP_TIME ? id : dde_graph_apply(graph, node.op, args);
  }
  if (form.rate == DDE_NONE)
    form.rest = form.result;
  return form;
}

static Samples *
choose_places(const DdeGraph *graph, DdeId fast, const double *values, guint n_params)
{
  Samples *params = g_new0(Samples, n_params + 1);
  g_autoptr(GArray) in_omega = dde_graph_reach(graph, &fast, 1);

  for (guint i = 0; i < n_params; i++) {
    /* Near the current values, where roots and logarithms exist, but never 0 and never alike. */
    const double jitter = fmod((i + 1) * 0.6180339887498949, 1);
    const double generic = (values[i] != 0 ? values[i] : 1) * (1.01 + 0.02 * jitter);
    params[i] = (Samples){{values[i], generic, generic, generic * (1.03 + 0.04 * jitter)}};
  }
  for (guint i = 0; i < in_omega->len; i++) {
    const DdeNode *node = dde_graph_node(graph, g_array_index(in_omega, DdeId, i));
    if (node->op == DDE_OP_PARAM)
      params[node->index].at[AT_OTHER_OMEGA] = params[node->index].at[AT_OTHER_ALL];
  }
  return params;
}

void
dde_graph_find_phase(DdeGraph *graph, DdeId fast, const double *values, guint n_params,
                     const DdeId *roots, guint n_roots, DdeId *results)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Samples));
  g_autofree Samples *params = choose_places(graph, fast, values, n_params);
  g_autofree Form *forms = g_new0(Form, dde_graph_size(graph));
  Finder finder = {graph, fast, params, samples};

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    forms[id] = form_of(&finder, id, forms);
  }
  for (guint i = 0; i < n_roots; i++)
    results[i] = forms[roots[i]].result;
}
