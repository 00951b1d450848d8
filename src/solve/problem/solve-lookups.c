#include "solve/problem/solve-lookups.h"

#include "model/eval/dde-calculus.h"
#include "model/eval/dde-linear.h"
#include "model/eval/dde-phase.h"
#include "solve/problem/solve-formula.h"

#include <glib/gi18n.h>
#include <math.h>

/* With more, each corner is too faint to be worth its search, and is left to the error control. */
#define MAX_WATCHED 256

static DdeId
along_dummy(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  return leaf->op == DDE_OP_DUMMY ? dde_graph_const(graph, 1) : DDE_NONE;
}

gboolean
solve_integral_find_lags(DdeGraph *graph, DdeId id, const double *values, double lags[2])
{
  const DdeNode integral = *dde_graph_node(graph, id);
  g_autoptr(GArray) ids = dde_graph_reach_using(graph, integral.arg[0], DDE_USES_DUMMY);
  DdeId time = DDE_NONE, rate = DDE_NONE;

  for (guint i = 0; i < ids->len; i++) {
    const DdeNode *node = dde_graph_node(graph, g_array_index(ids, DdeId, i));

    if (node->op == DDE_OP_SLOPE ||
        (node->op == DDE_OP_PAST && time != DDE_NONE && node->arg[0] != time))
      return FALSE;
    time = node->op == DDE_OP_PAST ? node->arg[0] : time;
  }

  const DdeId lag = time != DDE_NONE ? dde_graph_find_lag(graph, time, NULL, NULL) : DDE_NONE;

  if (lag == DDE_NONE || (dde_graph_node(graph, lag)->uses & ~(DDE_USES_PARAM | DDE_USES_DUMMY)))
    return FALSE;
  dde_graph_derive(graph, &lag, 1, along_dummy, NULL, &rate);
  for (guint k = 0; k < 2; k++) {
    if (dde_graph_node(graph, integral.arg[1 + k])->uses & ~DDE_USES_PARAM)
      return FALSE;
    lags[k] = dde_graph_eval(graph, dde_graph_put(graph, lag, DDE_USES_DUMMY, integral.arg[1 + k]),
                             &(DdePoint){.params = values});
  }
  return !(dde_graph_node(graph, rate)->uses & DDE_USES_DUMMY) && lags[0] >= 0 && lags[1] >= 0 &&
         lags[0] != lags[1] && isfinite(lags[0] + lags[1]);
}

const char *
solve_lookups_forbid_averaging(const DdeSetup *setup, DdeGraph *graph, const DdeId *rhs)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, rhs, setup->model->n_variables);

  if (setup->model->n_events > 0)
    return _("Averaging does not apply to a model with events, so each period is followed.");
  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(graph, id);
    guint uses = 0;

    if (node.op == DDE_OP_SLOPE)
      return _("Averaging does not apply to a delayed derivative, so each period is followed.");
    if (node.op == DDE_OP_PAST && !(node.uses & DDE_USES_DUMMY))
      return _("Averaging needs constant delays, and here one varies, so each period is followed.");
    for (guint k = 0; node.op == DDE_OP_INTEGRAL && k < 3; k++)
      uses |= dde_graph_node(graph, node.arg[k])->uses;
    if ((uses & ~(DDE_USES_PARAM | DDE_USES_DUMMY)) &&
        !solve_integral_find_lags(graph, id, setup->values, (double[2]){0}))
      return _(
          "Averaging takes an integral only over a fixed stretch of the past, read at one time "
          "such as t - s. Here each period is followed.");
  }
  return NULL;
}

/* Any delay becomes a lookup, as it may be none of f's. */
static DdeId
unbind_delay(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const DdeModel *model = data;

  if (leaf->op != DDE_OP_DELAYED)
    return DDE_NONE;
  return dde_graph_binary(graph, DDE_OP_PAST,
                          dde_graph_binary(graph, DDE_OP_SUB, dde_graph_leaf(graph, DDE_OP_TIME, 0),
                                           model->delays[leaf->delay]),
                          dde_graph_const(graph, leaf->index));
}

DdeId
solve_bind_param(DdeGraph *graph, const DdeNode *leaf, gconstpointer values)
{
  return leaf->op == DDE_OP_PARAM ? dde_graph_const(graph, ((const double *) values)[leaf->index])
                                  : solve_fold_integral(graph, leaf);
}

/* The outputs, and then each event's side and resets. */
static GArray *
bind_formulas(SolveBound *bound)
{
  const DdeSetup *setup = bound->problem.setup;
  const DdeModel *model = setup->model;
  g_autoptr(DdeGraph) symbolic = dde_graph_copy(model->graph);
  GArray *all = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = model->n_variables; i < model->n_columns; i++)
    g_array_append_val(all, model->variables[i].rhs);
  for (const DdeEvent *event = model->events; event < model->events + model->n_events; event++) {
    g_array_append_val(all, event->side);
    for (guint k = 0; k < event->n_resets; k++)
      g_array_append_val(all, event->resets[k].value);
  }

  DdeId *roots = &g_array_index(all, DdeId, 0);

  dde_graph_rewrite(symbolic, symbolic, roots, all->len, unbind_delay, model, roots);
  if (!bound->problem.not_periodic)
    dde_graph_find_phase(symbolic, model->fast, setup->values, model->n_params, roots, all->len,
                         roots);
  dde_graph_rewrite(bound->graph, symbolic, roots, all->len, solve_bind_param, setup->values,
                    roots);
  for (guint i = 0; i < all->len; i++)
    bound->keeps_past |= (dde_graph_node(bound->graph, roots[i])->uses & DDE_USES_LOOKUP) != 0;
  return all;
}

static void
bind_events(SolveBound *bound, const DdeId *roots)
{
  const DdeModel *model = bound->problem.setup->model;

  bound->events = g_memdup2(model->events, model->n_events * sizeof(DdeEvent));
  for (guint i = 0; i < model->n_events; i++) {
    DdeEvent *event = &bound->events[i];
    DdeReset *resets = g_memdup2(event->resets, event->n_resets * sizeof(DdeReset));

    event->side = *roots++;
    event->resets = resets;
    for (guint k = 0; k < event->n_resets; k++)
      resets[k].value = *roots++;
  }
}

/* Adds the lookups that @integral makes at its limits. */
static void
add_limits(DdeGraph *graph, DdeNode integral, GArray *found)
{
  g_autoptr(GArray) ids = dde_graph_reach_using(graph, integral.arg[0], DDE_USES_DUMMY);

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);

    for (guint k = 1; k <= 2 && dde_op_is_lookup(dde_graph_node(graph, id)->op); k++) {
      const DdeId end = dde_graph_put(graph, id, DDE_USES_DUMMY, integral.arg[k]);

      if (dde_graph_node(graph, dde_graph_node(graph, end)->arg[0])->op != DDE_OP_TIME)
        g_array_append_val(found, end);
    }
  }
}

static GArray *
list_lookups(SolveBound *bound)
{
  g_autoptr(GArray) ids = dde_graph_reach(bound->graph, bound->rhs, bound->problem.dimension);
  GArray *found = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(bound->graph, id);

    bound->neutral |= node.op == DDE_OP_SLOPE;
    if (node.op == DDE_OP_INTEGRAL)
      add_limits(bound->graph, node, found);
    else if (dde_op_is_lookup(node.op) && !(node.uses & DDE_USES_DUMMY))
      g_array_append_val(found, id);
  }
  return found;
}

static void
measure_lookback(SolveBound *bound, const GArray *lookups)
{
  SolveProblem *problem = &bound->problem;
  g_autofree DdeId *roots = g_new(DdeId, lookups->len + 1);
  g_autofree double *times = g_new(double, lookups->len + 1);

  for (guint i = 0; i < lookups->len; i++)
    roots[i] = dde_graph_node(bound->graph, g_array_index(lookups, DdeId, i))->arg[0];
  dde_graph_eval_many(bound->graph, roots, lookups->len,
                      &(DdePoint){.state = problem->start, .delayed = problem->start}, times);
  for (guint i = 0; i < lookups->len; i++)
    problem->lookback = isfinite(times[i]) ? MAX(problem->lookback, -times[i]) : problem->lookback;
}

static void
watch_lookups(SolveBound *bound)
{
  DdeGraph *graph = bound->graph;
  g_autoptr(GArray) lookups = list_lookups(bound);
  g_autoptr(GHashTable) times = g_hash_table_new(NULL, NULL);

  measure_lookback(bound, lookups);
  /* Slopes first, as their corners never fade. */
  for (guint pass = 0; pass < 2; pass++) {
    for (guint i = 0; i < lookups->len; i++) {
      const DdeNode *node = dde_graph_node(graph, g_array_index(lookups, DdeId, i));

      if ((node->op == DDE_OP_SLOPE) == (pass == 0) &&
          g_hash_table_add(times, GUINT_TO_POINTER(node->arg[0])))
        g_array_append_val(bound->watched, g_array_index(lookups, DdeId, i));
    }
  }
  if (bound->watched->len > MAX_WATCHED)
    g_array_set_size(bound->watched, 0);
  bound->n_lookups = bound->watched->len;

  for (guint i = 0; i < lookups->len && bound->n_lookups > 0; i++) {
    const DdeNode node = *dde_graph_node(graph, g_array_index(lookups, DdeId, i));
    const DdeId *history = node.op == DDE_OP_SLOPE ? bound->history_slope : bound->history;
    const DdeId root = history[(guint) dde_graph_node(graph, node.arg[1])->value];
    const DdeId before =
        dde_graph_binary(graph, DDE_OP_MIN, node.arg[0], dde_graph_const(graph, 0));
    const DdeId then = dde_graph_put(graph, root, DDE_USES_TIME, before);

    g_array_append_val(bound->watched, then);
  }
}

static void
bind_history_slopes(SolveBound *bound)
{
  const DdeSetup *setup = bound->problem.setup;
  const guint n = bound->problem.dimension;

  bound->history_slope = g_new(DdeId, n);
  dde_graph_derive_by_time(bound->graph, bound->history, n, bound->history_slope);
  for (guint i = 0; i < n; i++)
    if (setup->model->variables[i].history_slope != DDE_NONE && !bound->problem.levels)
      dde_graph_rewrite(bound->graph, setup->model->graph,
                        &setup->model->variables[i].history_slope, 1, solve_bind_param,
                        setup->values, &bound->history_slope[i]);
}

void
solve_lookups_bind(SolveBound *bound)
{
  const DdeModel *model = bound->problem.setup->model;
  const guint n_outputs = model->n_columns - model->n_variables;

  for (guint i = 0; i < bound->problem.dimension; i++)
    bound->looks_up |= (dde_graph_node(bound->graph, bound->rhs[i])->uses & DDE_USES_LOOKUP) != 0;
  bound->keeps_past = bound->looks_up;
  bound->watched = g_array_new(FALSE, FALSE, sizeof(DdeId));

  if (n_outputs + model->n_events > 0) {
    bound->outputs = (DdeId *) g_array_free(bind_formulas(bound), FALSE);
    bound->formulas = g_new0(struct SolveFormula *, n_outputs + 1);
    bind_events(bound, bound->outputs + n_outputs);
  }
  if (bound->keeps_past)
    bind_history_slopes(bound);
  if (bound->looks_up)
    watch_lookups(bound);
}
