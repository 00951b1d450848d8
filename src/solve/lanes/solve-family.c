/* Compiles a family's programs. */
#include <math.h>

#include "model/eval/dde-calculus.h"
#include "solve/lanes/solve-lanes-private.h"

enum {
  FACT_FAST,
  FACT_SLOW,
  FACT_DELAYS
};

typedef struct {
  const SolveFamily *family;
  const int *delay_index; /* by the model's delay; -1 for one that is always 0 */
  const GArray *reads;
} Binding;

static DdeId
bind_leaf(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const Binding *binding = data;
  const SolveFamily *family = binding->family;

  if (leaf->op == DDE_OP_DELAYED)
    return solve_reads_bind(binding->reads, binding->delay_index, graph, leaf);
  if (leaf->op != DDE_OP_PARAM)
    return DDE_NONE;
  for (guint i = 0; i < family->n_params; i++)
    if (family->params[i] == leaf->index)
      return dde_graph_leaf(graph, DDE_OP_PARAM, i);
  return dde_graph_const(graph, family->setup->values[leaf->index]);
}

/* Delays that are always equal become one, and those that are always 0 go. */
static void
bind_facts(SolveFamily *self, const Binding *binding, int *delay_index)
{
  const DdeModel *model = self->setup->model;
  const DdeId frequencies[] = {[FACT_FAST] = model->fast, [FACT_SLOW] = model->slow};

  self->facts = g_new(DdeId, FACT_DELAYS + model->n_delays);
  for (guint i = 0; i < FACT_DELAYS; i++) {
    self->facts[i] = dde_graph_const(self->graph, 0);
    if (frequencies[i] != DDE_NONE)
      dde_graph_rewrite(self->graph, model->graph, &frequencies[i], 1, bind_leaf, binding,
                        &self->facts[i]);
  }

  DdeId *delays = self->facts + FACT_DELAYS;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  dde_graph_rewrite(self->graph, model->graph, model->delays, model->n_delays, bind_leaf, binding,
                    delays);
  for (guint k = 0; k < model->n_delays; k++) {
    const guint known = GPOINTER_TO_UINT(g_hash_table_lookup(seen, GUINT_TO_POINTER(delays[k])));
    const guint index = known > 0 ? known - 1 : self->n_delays;

    g_hash_table_insert(seen, GUINT_TO_POINTER(delays[k]), GUINT_TO_POINTER(index + 1));
    delay_index[k] = dde_graph_is_const(self->graph, delays[k], 0) ? -1 : (int) index;
    if (delay_index[k] == (int) self->n_delays)
      delays[self->n_delays++] = delays[k];
  }
}

/* Whether every member has the same steps, and so the same times. */
static gboolean
keeps_time(const SolveFamily *self)
{
  for (guint i = 0; i < FACT_DELAYS + self->n_delays; i++)
    if (i != FACT_SLOW && dde_graph_node(self->graph, self->facts[i])->uses != 0)
      return FALSE;
  return TRUE;
}

static gboolean
is_common(const DdeNode *node)
{
  return (node->uses & ~DDE_USES_TIME) == 0;
}

/* What node @id becomes once common forcing is an input. */
static DdeId
as_operand(DdeGraph *graph, DdeId id, DdeId *map, GArray *inputs)
{
  if (map[id] == DDE_NONE) {
    map[id] = dde_graph_leaf(graph, DDE_OP_INPUT, inputs->len);
    g_array_append_val(inputs, id);
  }
  return map[id];
}

/* Rewrites @roots, and gives the nodes that their inputs stand for. */
static GArray *
take_out_common(DdeGraph *graph, DdeId *roots, guint n_roots)
{
  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, n_roots);
  g_autofree DdeId *map = g_new0(DdeId, dde_graph_size(graph));
  GArray *inputs = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    DdeNode node = *dde_graph_node(graph, id);
    const guint arity = dde_op_arity(node.op);

    if (arity == 0 || is_common(&node)) {
      map[id] = arity == 0 ? id : DDE_NONE;
      continue;
    }
    for (guint k = 0; k < arity; k++)
      node.arg[k] = as_operand(graph, node.arg[k], map, inputs);
    map[id] = dde_graph_apply(graph, node.op, node.arg);
  }
  for (guint i = 0; i < n_roots; i++)
    roots[i] = as_operand(graph, roots[i], map, inputs);
  return inputs;
}

static SolveCode
compile(const SolveFamily *self, DdeId *roots)
{
  DdeShape shape = {self->n_params, self->dimension, self->n_reads, 0};
  SolveCode code = {0};

  if (self->keeps_time) {
    g_autoptr(GArray) inputs = take_out_common(self->graph, roots, self->dimension);

    shape.n_inputs = inputs->len;
    if (inputs->len > 0)
      code.shared = dde_program_new(self->graph, &g_array_index(inputs, DdeId, 0), inputs->len,
                                    (DdeShape){0});
  }
  code.own = dde_program_new(self->graph, roots, self->dimension, shape);
  dde_program_pair_up(code.own);
  return code;
}

static void
compile_equations(SolveFamily *self, Binding *binding)
{
  const DdeModel *model = self->setup->model;
  const guint n = self->dimension;
  g_autofree DdeId *rhs = g_new0(DdeId, n);
  g_autofree DdeId *roots = g_new0(DdeId, 2 * (gsize) n);

  for (guint i = 0; i < n; i++) {
    const DdeVariable *variable = &model->variables[i];
    rhs[i] = variable->rhs;
    roots[i] = variable->history;
    roots[n + i] = variable->start != DDE_NONE ? variable->start : variable->history;
  }
  dde_graph_rewrite(self->graph, model->graph, roots, 2 * n, bind_leaf, binding, roots);
  self->history =
      dde_program_new(self->graph, roots, 2 * n, (DdeShape){.n_params = self->n_params});

  GArray *reads = solve_reads_list(model->graph, rhs, n, binding->delay_index, 0);

  binding->reads = reads;
  dde_graph_rewrite(self->graph, model->graph, rhs, n, bind_leaf, binding, roots);
  self->n_reads = reads->len;
  self->reads = (SolveRead *) g_array_free(reads, FALSE);
  self->rhs = g_memdup2(roots, n * sizeof *roots);
  self->code = compile(self, roots);
}

static gboolean
suits_lanes(const SolveFamily *self)
{
  const DdeModel *model = self->setup->model;

  for (guint i = 0; i < model->n_variables; i++)
    if (dde_graph_node(model->graph, model->variables[i].rhs)->uses & DDE_USES_LOOKUP)
      return FALSE;
  return model->n_events == 0 && self->first_watched < model->n_variables;
}

SolveFamily *
solve_family_new(const DdeSetup *setup, const guint *params, guint n_params,
                 const SolveWatch *watch)
{
  SolveFamily *self = g_new0(SolveFamily, 1);
  g_autofree int *delay_index = g_new0(int, setup->model->n_delays + 1);
  Binding binding = {self, delay_index, NULL};

  self->setup = dde_setup_ref(setup);
  self->n_params = n_params;
  for (guint i = 0; i < n_params; i++)
    self->params[i] = params[i];
  self->watch = *watch;
  self->dimension = setup->model->n_variables;
  self->n_watched = watch->variable < 0 ? self->dimension : 1;
  self->first_watched = MAX(watch->variable, 0);
  self->n_rows = self->n_watched + watch->integral;

  self->graph = dde_graph_new();
  bind_facts(self, &binding, delay_index);
  self->keeps_time = keeps_time(self);
  if (suits_lanes(self))
    compile_equations(self, &binding);
  return self;
}

void
solve_family_free(SolveFamily *family)
{
  g_clear_pointer(&family->code.own, dde_program_free);
  g_clear_pointer(&family->code.shared, dde_program_free);
  g_clear_pointer(&family->history, dde_program_free);
  dde_graph_free(family->graph);
  dde_setup_unref(family->setup);
  g_free(family->facts);
  g_free(family->rhs);
  g_free(family->reads);
  g_free(family);
}

gboolean
solve_family_describe(const SolveFamily *family, SolveMember *member)
{
  g_autofree double *facts = g_new(double, FACT_DELAYS + family->n_delays);
  gboolean sound = TRUE;

  dde_graph_eval_many(family->graph, family->facts, FACT_DELAYS + family->n_delays,
                      &(DdePoint){.params = member->values}, facts);
  member->omega = facts[FACT_FAST];
  member->slow = facts[FACT_SLOW];
  member->shortest = member->longest = 0;
  for (guint k = 0; k < family->n_delays; k++) {
    const double delay = facts[FACT_DELAYS + k];

    sound &= delay >= 0 && isfinite(delay);
    member->shortest = k == 0 ? delay : MIN(member->shortest, delay);
    member->longest = MAX(member->longest, delay);
  }
  return sound && isfinite(member->omega) && isfinite(member->slow);
}

void
solve_family_delays(const SolveFamily *family, const SolveMember *member, double *delays)
{
  dde_graph_eval_many(family->graph, family->facts + FACT_DELAYS, family->n_delays,
                      &(DdePoint){.params = member->values}, delays);
}

SolveProblem *
solve_family_problem(const SolveFamily *family, const SolveMember *member,
                     const SolvePrelude *prelude, GError **error)
{
  g_autoptr(DdeSetup) setup =
      dde_setup_with_until(family->setup, member->edges[family->watch.n_windows]);

  for (guint i = 0; i < family->n_params; i++)
    dde_setup_replace(&setup, dde_setup_with_value(setup, family->params[i], member->values[i]));
  return solve_problem_new_after(setup, prelude, error);
}
