#include "solve/steady/solve-steady.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "model/dde-options.h"
#include "model/eval/dde-calculus.h"

#define USES_SOLUTION (DDE_USES_STATE | DDE_USES_DELAYED)

typedef struct {
  SolveSteady *steady;
  DdeGraph *graph;  /* in the model's leaves */
  DdeGraph *bound;  /* in the programs' */
  int *places;      /* by variable: its number, or -1 if it is held */
  DdeId *starts;    /* by variable, in `bound` */
  int *delay_index; /* by the model's delay */
  GArray *reads;
} Builder;

static DdeId
bind_leaf(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const Builder *builder = data;
  const SolveSteady *steady = builder->steady;

  if (leaf->op == DDE_OP_PARAM) {
    for (guint i = 0; i < steady->n_open; i++)
      if (steady->open[i] == leaf->index)
        return dde_graph_leaf(graph, DDE_OP_PARAM, i);
    return dde_graph_const(graph, steady->setup->values[leaf->index]);
  }
  if (leaf->op != DDE_OP_STATE && leaf->op != DDE_OP_DELAYED)
    return DDE_NONE;

  const int place = builder->places[leaf->index];
  if (place < 0)
    return builder->starts[leaf->index];
  if (leaf->op == DDE_OP_STATE)
    return dde_graph_leaf(graph, DDE_OP_STATE, place);

  const DdeId id = solve_reads_bind(builder->reads, builder->delay_index, graph, leaf);
  const DdeNode read = *dde_graph_node(graph, id);
  return dde_graph_delayed(graph, place, read.delay, read.slot);
}

static void
bind(Builder *builder, const DdeId *roots, guint n_roots, DdeId *results)
{
  dde_graph_rewrite(builder->bound, builder->graph, roots, n_roots, bind_leaf, builder, results);
}

static DdeId
start_of(DdeGraph *graph, const DdeVariable *variable)
{
  return variable->start != DDE_NONE
             ? variable->start
             : dde_graph_put(graph, variable->history, DDE_USES_TIME, dde_graph_const(graph, 0));
}

static void
number_variables(Builder *builder)
{
  SolveSteady *steady = builder->steady;
  const DdeModel *model = steady->setup->model;
  guint *variables = g_new(guint, model->n_variables);

  for (guint v = 0; v < model->n_variables; v++) {
    const gboolean only = steady->n == 0 && v + 1 == model->n_variables;
    const gboolean held = dde_graph_is_const(model->graph, model->variables[v].rhs, 0) && !only;

    builder->places[v] = held ? -1 : (int) steady->n;
    if (!held)
      variables[steady->n++] = v;
    builder->starts[v] = start_of(builder->graph, &model->variables[v]);
  }
  steady->variables = variables;
  bind(builder, builder->starts, model->n_variables, builder->starts);
}

/* Outputs and events may have delays that the equations have not. */
static void
list_reads(Builder *builder, const DdeId *roots, guint n_roots)
{
  SolveSteady *steady = builder->steady;
  guint count = 0;

  for (DdeId id = 0; id < dde_graph_size(builder->graph); id++)
    if (dde_graph_node(builder->graph, id)->op == DDE_OP_DELAYED)
      count = MAX(count, dde_graph_node(builder->graph, id)->delay + 1);
  builder->delay_index = g_new(int, count + 1);
  for (guint d = 0; d < count; d++)
    builder->delay_index[d] = (int) d + 1;
  builder->reads = solve_reads_list(builder->graph, roots, n_roots, builder->delay_index, 0);

  SolveRead *reads = g_memdup2(builder->reads->data, builder->reads->len * sizeof(SolveRead));
  for (guint r = 0; r < builder->reads->len; r++)
    reads[r].variable = MAX(builder->places[reads[r].variable], 0);
  steady->n_delays = count + 1;
  steady->n_reads = builder->reads->len;
  steady->reads = reads;
}

static void
compile_facts(Builder *builder, DdeId omega)
{
  SolveSteady *steady = builder->steady;
  const DdeModel *model = steady->setup->model;
  const DdeId zero = dde_graph_const(builder->graph, 0);
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(DdeId));
  const DdeId first[] = {omega == DDE_NONE ? zero : omega,
                         model->slow == DDE_NONE ? zero : model->slow, zero};

  g_array_append_vals(roots, first, G_N_ELEMENTS(first));
  g_array_append_vals(roots, model->delays, steady->n_delays - 1);
  bind(builder, (DdeId *) roots->data, roots->len, (DdeId *) roots->data);
  g_array_append_vals(roots, builder->starts, model->n_variables);
  steady->facts = dde_program_new(builder->bound, (DdeId *) roots->data, roots->len,
                                  (DdeShape){.n_params = steady->n_open});
}

typedef struct {
  DdeId own;  /* uses the state */
  DdeId push; /* added to that, and does not */
} Parts;

/* A push of size Ω² would drown the mean of the rest in its rounding. */
static void
split_pushes(DdeGraph *graph, const DdeId *rhs, guint n, GArray *outputs)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, rhs, n);
  g_autofree Parts *parts = g_new0(Parts, dde_graph_size(graph));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(graph, id);
    Parts a = {DDE_NONE, DDE_NONE}, b = {DDE_NONE, DDE_NONE};
    DdeOp op = node.op;

    parts[id] = (Parts){id, DDE_NONE};
    if (!(node.uses & DDE_USES_PHASE))
      continue;
    if (!(node.uses & USES_SOLUTION)) {
      parts[id] = (Parts){DDE_NONE, id};
      continue;
    }
    if (op == DDE_OP_NEG) {
      op = DDE_OP_SUB;
      b = parts[node.arg[0]];
    } else if (op == DDE_OP_ADD || op == DDE_OP_SUB) {
      a = parts[node.arg[0]];
      b = parts[node.arg[1]];
    } else if (op == DDE_OP_MUL || op == DDE_OP_DIV) {
      const guint factor =
          op == DDE_OP_DIV || (dde_graph_node(graph, node.arg[0])->uses & USES_SOLUTION);

      if (dde_graph_node(graph, node.arg[factor])->uses & USES_SOLUTION)
        continue;
      a = parts[node.arg[1 - factor]];
      b = (Parts){node.arg[factor], node.arg[factor]};
    } else {
      continue;
    }
    parts[id] = (Parts){dde_graph_sparse(graph, op, a.own, b.own),
                        dde_graph_sparse(graph, op, a.push, b.push)};
  }
  for (guint i = 0; i < 2 * n; i++) {
    const DdeId part = i < n ? parts[rhs[i]].own : parts[rhs[i - n]].push;
    const DdeId output = part == DDE_NONE ? dde_graph_const(graph, 0) : part;

    g_array_append_val(outputs, output);
  }
}

static DdeId
along_read(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const SolveRead *read = data;
  const gboolean same = leaf->op == (read->delay > 0 ? DDE_OP_DELAYED : DDE_OP_STATE) &&
                        leaf->index == read->variable && leaf->delay == read->delay;

  return same ? dde_graph_const(graph, 1) : DDE_NONE;
}

/* Of @count rows from @first on. */
static void
add_entries(Builder *builder, const DdeId *rhs, guint first, guint count, GArray *entries,
            GArray *outputs)
{
  g_autoptr(GArray) ids = dde_graph_reach(builder->bound, rhs + first, count);
  g_autofree DdeId *slopes = g_new(DdeId, count + 1);

  for (guint k = 0; k < ids->len; k++) {
    const DdeNode *leaf = dde_graph_node(builder->bound, g_array_index(ids, DdeId, k));
    const SolveRead read = {leaf->index, leaf->delay};

    if (leaf->op != DDE_OP_STATE && leaf->op != DDE_OP_DELAYED)
      continue;
    dde_graph_derive(builder->bound, rhs + first, count, along_read, &read, slopes);
    for (guint i = 0; i < count; i++) {
      if (!dde_graph_is_const(builder->bound, slopes[i], 0)) {
        const guint uses = dde_graph_node(builder->bound, slopes[i])->uses;

        g_array_append_vals(entries, &(SolveEntry){first + i, read, !(uses & ~DDE_USES_PARAM)}, 1);
        g_array_append_val(outputs, slopes[i]);
      }
    }
  }
}

static DdeId
switch_of(DdeGraph *graph, DdeId id)
{
  const DdeNode node = *dde_graph_node(graph, id);

  switch (node.op) {
  case DDE_OP_ABS:
    return dde_graph_unary(graph, DDE_OP_SIGN, node.arg[0]);
  case DDE_OP_MIN:
  case DDE_OP_MAX:
    return dde_graph_binary(graph, DDE_OP_LT, node.arg[0], node.arg[1]);
  case DDE_OP_MOD:
    return dde_graph_unary(graph, DDE_OP_FLOOR,
                           dde_graph_binary(graph, DDE_OP_DIV, node.arg[0], node.arg[1]));
  default:
    return (node.op >= DDE_OP_FLOOR && node.op <= DDE_OP_SIGN) ||
                   (node.op >= DDE_OP_LT && node.op <= DDE_OP_NE)
               ? id
               : DDE_NONE;
  }
}

static void
survey(Builder *builder, const DdeId *rhs, GArray *outputs)
{
  SolveSteady *steady = builder->steady;
  g_autoptr(GArray) ids = dde_graph_reach(builder->bound, rhs, steady->n);

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(builder->bound, id);
    const gboolean arithmetic =
        node.op == DDE_OP_NEG || (node.op >= DDE_OP_ADD && node.op <= DDE_OP_DIV);
    const DdeId guard = node.uses & USES_SOLUTION ? switch_of(builder->bound, id) : DDE_NONE;

    steady->forced |= node.op == DDE_OP_PHASE;
    steady->reshapes |=
        !arithmetic && (node.uses & ~DDE_USES_TIME) == (DDE_USES_PHASE | DDE_USES_PARAM);
    if (guard != DDE_NONE) {
      g_array_append_val(outputs, guard);
      steady->n_switches++;
    }
  }
}

/* @quiet and @drive have the model's variables, the watched column, and the events' sides. */
static void
compile_field(Builder *builder, DdeId *quiet, DdeId *drive, gboolean watching)
{
  SolveSteady *steady = builder->steady;
  const DdeModel *model = steady->setup->model;
  const guint n = steady->n;
  const DdeShape shape = {steady->n_open, n, steady->n_reads, 1};
  g_autoptr(GArray) outputs = g_array_new(FALSE, FALSE, sizeof(DdeId));
  GArray *entries = g_array_new(FALSE, FALSE, sizeof(SolveEntry));

  for (guint i = 0; i <= n + model->n_events; i++) {
    const guint from = i < n ? steady->variables[i] : model->n_variables + i - n;

    quiet[i] = quiet[from];
    drive[i] = drive[from];
  }
  bind(builder, quiet, n + 1 + model->n_events, quiet);
  split_pushes(builder->bound, quiet, n, outputs);
  add_entries(builder, quiet, 0, n, entries, outputs);
  steady->n_entries = entries->len;
  add_entries(builder, quiet, n, 1, entries, outputs);
  steady->n_watched_entries = entries->len - steady->n_entries;
  steady->entries = (SolveEntry *) g_array_free(entries, FALSE);
  survey(builder, quiet, outputs);
  g_array_append_vals(outputs, quiet + n + 1, model->n_events);
  steady->n_guards = steady->n_switches + model->n_events;
  steady->field = dde_program_new(builder->bound, (DdeId *) outputs->data, outputs->len, shape);
  if (watching) {
    bind(builder, drive, n + 1, drive);
    steady->drive = dde_program_new(builder->bound, drive, n + 1, shape);
  }
}

static DdeSetup *
derive_setup(const Builder *builder, const DdeId *quiet, DdeId omega, gboolean bare)
{
  const DdeSetup *setup = builder->steady->setup;
  DdeModel model = *setup->model;
  DdeGraph *graph = dde_graph_copy(builder->graph);
  DdeVariable *variables = g_memdup2(model.variables, model.n_columns * sizeof *variables);
  GPtrArray *owned = g_ptr_array_new_with_free_func(g_free);
  const DdeId phase =
      dde_graph_sparse(graph, DDE_OP_MUL, omega, dde_graph_leaf(graph, DDE_OP_TIME, 0));

  for (guint v = 0; v < model.n_variables; v++) {
    variables[v].rhs = dde_graph_put(graph, quiet[v], DDE_USES_PHASE, phase);
    if (bare)
      variables[v].history = start_of(graph, &variables[v]);
  }
  g_ptr_array_add(owned, variables);
  model.graph = graph;
  model.variables = variables;
  model.n_events = bare ? 0 : model.n_events;
  model.fast = omega;
  model.slow = DDE_NONE;

  g_autoptr(DdeSetup) derived = dde_setup_derive(setup, &model, owned);
  return dde_setup_with_option(derived, DDE_OPTION_RUN_START, NULL);
}

static gboolean
check_lookups(const DdeGraph *graph, const DdeId *roots, guint n_roots, GError **error)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  const char *why = NULL;

  for (guint i = 0; i < ids->len; i++) {
    const DdeOp op = dde_graph_node(graph, g_array_index(ids, DdeId, i))->op;

    if (op == DDE_OP_INTEGRAL)
      why = _("Steady states are analysed for constant delays, and this model has an integral.");
    else if (op == DDE_OP_SLOPE)
      why = _("Steady states are not analysed for a model with a delayed derivative.");
    else if (op == DDE_OP_PAST && !why)
      why = _("Steady states are analysed for constant delays, and here one varies.");
  }
  return !why || base_fail(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE, "%s", why);
}

static gboolean
build(Builder *builder, SolveKeep keep, int watched, GError **error)
{
  SolveSteady *steady = builder->steady;
  const DdeSetup *setup = steady->setup;
  const DdeModel *model = setup->model;
  const guint n_roots = model->n_variables + 1 + model->n_events;
  g_autofree DdeId *roots = g_new0(DdeId, 3 * (gsize) n_roots);
  g_autofree double *generic = g_memdup2(setup->values, model->n_params * sizeof(double));
  DdeId *quiet = roots + n_roots, *drive = quiet + n_roots;
  SolveQuiet kept;

  for (guint i = 0; i < steady->n_open; i++) {
    double *value = &generic[steady->open[i]];

    *value = (*value != 0 ? *value : 1) * (1 + 0.01 * base_spread(i));
  }
  for (guint v = 0; v < model->n_variables; v++)
    roots[v] = model->variables[v].rhs;
  roots[model->n_variables] = watched < 0 ? dde_graph_const(builder->graph, 0)
                              : (guint) watched < model->n_variables
                                  ? dde_graph_leaf(builder->graph, DDE_OP_STATE, watched)
                                  : model->variables[watched].rhs;
  for (guint k = 0; k < model->n_events; k++)
    roots[model->n_variables + 1 + k] = model->events[k].side;
  if (!check_lookups(builder->graph, roots, n_roots, error) ||
      !solve_quiet_apply(builder->graph, setup, generic, keep, roots, n_roots, quiet, drive, &kept,
                         error))
    return FALSE;

  steady->quiet = derive_setup(builder, quiet, kept.omega, FALSE);
  steady->bare = derive_setup(builder, quiet, kept.omega, TRUE);
  steady->parametric = kept.omega != DDE_NONE && model->fast == DDE_NONE;
  steady->left_out = kept.left_out;
  steady->abrupt = kept.abrupt;
  number_variables(builder);
  list_reads(builder, roots, n_roots);
  compile_field(builder, quiet, drive, watched >= 0);
  compile_facts(builder, steady->forced ? kept.omega : DDE_NONE);
  return TRUE;
}

SolveSteady *
solve_steady_new(const DdeSetup *setup, const guint *open, guint n_open, SolveKeep keep,
                 int watched, GError **error)
{
  g_autoptr(SolveSteady) steady = g_atomic_rc_box_new0(SolveSteady);
  g_autoptr(DdeGraph) graph = dde_graph_copy(setup->model->graph);
  g_autoptr(DdeGraph) bound = dde_graph_new();
  g_autofree int *places = g_new0(int, setup->model->n_variables);
  g_autofree DdeId *starts = g_new0(DdeId, setup->model->n_variables);
  Builder builder = {steady, graph, bound, places, starts, NULL, NULL};

  steady->setup = dde_setup_ref(setup);
  steady->n_open = n_open;
  for (guint i = 0; i < n_open; i++)
    steady->open[i] = open[i];

  const gboolean built = build(&builder, keep, watched, error);
  g_free(builder.delay_index);
  g_clear_pointer(&builder.reads, g_array_unref);
  return built ? g_steal_pointer(&steady) : NULL;
}

static void
steady_clear(gpointer data)
{
  SolveSteady *steady = data;

  g_clear_pointer((DdeSetup **) &steady->setup, dde_setup_unref);
  g_clear_pointer((DdeSetup **) &steady->quiet, dde_setup_unref);
  g_clear_pointer((DdeSetup **) &steady->bare, dde_setup_unref);
  g_clear_pointer((DdeProgram **) &steady->facts, dde_program_free);
  g_clear_pointer((DdeProgram **) &steady->field, dde_program_free);
  g_clear_pointer((DdeProgram **) &steady->drive, dde_program_free);
  g_free((gpointer) steady->variables);
  g_free((gpointer) steady->reads);
  g_free((gpointer) steady->entries);
}

BASE_DEFINE_SHARED(SolveSteady, solve_steady, steady_clear)
