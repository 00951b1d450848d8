#include "model/dde-frequencies.h"

#include "model/dde-model-private.h"
#include "model/text/dde-names.h"
#include "model/text/dde-print.h"

#include <math.h>

#define MAX_CANDIDATES 16
#define MAX_HARMONIC 8
#define MAX_FACTORS 8
/* To be taken for the fast one unasked, a forcing must be this many times faster than the next. A
 * lone one must be this many times faster than the system, and have so many periods in the run. */
#define CLEARLY_FASTER 5
#define ABOVE_SYSTEM 3
#define FEW_PERIODS 4
#define ROUNDING 1e-9
#define MAX_TERMS 64 /* of a frequency that is worth offering; it also bounds the recursion */

/* The derivative in t of node @id, where that uses parameters only; else DDE_NONE. */
static DdeId
find_slope(DdeGraph *graph, const DdeId *slopes, DdeId id)
{
  const DdeNode node = *dde_graph_node(graph, id);

  if (node.op == DDE_OP_TIME || !(node.uses & DDE_USES_TIME))
    return dde_graph_const(graph, node.op == DDE_OP_TIME);
  for (guint k = 0; k < dde_op_arity(node.op); k++)
    if (slopes[node.arg[k]] == DDE_NONE)
      return DDE_NONE;

  const DdeId first = slopes[node.arg[0]];
  switch (node.op) {
  case DDE_OP_NEG:
    return dde_graph_unary(graph, DDE_OP_NEG, first);
  case DDE_OP_ADD:
  case DDE_OP_SUB:
    if (node.op == DDE_OP_SUB && dde_graph_is_const(graph, first, 0))
      return dde_graph_unary(graph, DDE_OP_NEG, slopes[node.arg[1]]);
    return dde_graph_binary(graph, node.op, first, slopes[node.arg[1]]);
  case DDE_OP_MUL:
  case DDE_OP_DIV:
    if (!(dde_graph_node(graph, node.arg[1])->uses & ~DDE_USES_PARAM))
      return dde_graph_binary(graph, node.op, first, node.arg[1]);
    if (node.op == DDE_OP_MUL && !(dde_graph_node(graph, node.arg[0])->uses & ~DDE_USES_PARAM))
      return dde_graph_binary(graph, node.op, node.arg[0], slopes[node.arg[1]]);
    return DDE_NONE;
  default:
    return DDE_NONE;
  }
}

/* Adds the first sine or cosine of each one to @waves. */
static GArray *
find_frequencies(const DdeModel *model, DdeGraph *graph, GArray *waves)
{
  g_autofree DdeId *roots = g_new(DdeId, model->n_variables);
  g_autofree DdeId *slopes = g_new(DdeId, dde_graph_size(graph));
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  GArray *found = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < model->n_variables; i++)
    roots[i] = model->variables[i].rhs;

  g_autoptr(GArray) ids = dde_graph_reach(graph, roots, model->n_variables);
  for (guint i = 0; i < ids->len && found->len < MAX_CANDIDATES; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(graph, id);

    slopes[id] = find_slope(graph, slopes, id);
    if ((node.op == DDE_OP_SIN || node.op == DDE_OP_COS) && (node.uses & DDE_USES_TIME) &&
        slopes[node.arg[0]] != DDE_NONE &&
        g_hash_table_add(seen, GUINT_TO_POINTER(slopes[node.arg[0]]))) {
      g_array_append_val(found, slopes[node.arg[0]]);
      g_array_append_val(waves, id);
    }
  }
  return found;
}

static void
push_constant(GArray *terms, double value)
{
  const double multiple = round(fabs(value) / G_PI);
  const gboolean of_pi = multiple > 0 && multiple < 1e6 && multiple * G_PI == fabs(value);

  if (!of_pi || multiple > 1)
    dde_terms_push(terms,
                   (DdeTerm){.kind = DDE_TERM_NUMBER, .value = of_pi ? multiple : fabs(value)});
  if (of_pi)
    dde_terms_push(terms, (DdeTerm){.kind = DDE_TERM_NAME, .written = "pi"});
  if (of_pi && multiple > 1)
    dde_terms_push(terms, (DdeTerm){.kind = DDE_TERM_MUL, .n_args = 2});
  if (value < 0)
    dde_terms_push(terms, (DdeTerm){.kind = DDE_TERM_NEG, .n_args = 1});
}

static gboolean
push_node(const DdeModel *model, const DdeGraph *graph, DdeId id, GArray *terms, guint *count)
{
  static const DdeTermKind kinds[DDE_N_OPS] = {
      [DDE_OP_PARAM] = DDE_TERM_NAME, [DDE_OP_NEG] = DDE_TERM_NEG, [DDE_OP_ADD] = DDE_TERM_ADD,
      [DDE_OP_SUB] = DDE_TERM_SUB,    [DDE_OP_MUL] = DDE_TERM_MUL, [DDE_OP_DIV] = DDE_TERM_DIV,
      [DDE_OP_POW] = DDE_TERM_POW,    [DDE_OP_LT] = DDE_TERM_LT,   [DDE_OP_LE] = DDE_TERM_LE,
      [DDE_OP_EQ] = DDE_TERM_EQ,      [DDE_OP_NE] = DDE_TERM_NE,
  };
  const DdeNode *node = dde_graph_node(graph, id);
  DdeTerm term = {.kind = kinds[node->op], .n_args = dde_op_arity(node->op)};
  const guint swap = node->op == DDE_OP_MUL && dde_graph_node(graph, node->arg[1])->uses == 0;

  if (++*count > MAX_TERMS || !isfinite(node->value))
    return FALSE;
  if (node->op == DDE_OP_CONST) {
    push_constant(terms, node->value);
    return TRUE;
  }
  for (guint k = 0; k < term.n_args; k++)
    if (!push_node(model, graph, node->arg[k ^ swap], terms, count))
      return FALSE;
  if (node->op == DDE_OP_PARAM)
    term.written = model->params[node->index].name;
  for (const DdeFunction *function = dde_functions(); term.kind == DDE_TERM_NUMBER; function++) {
    if (function->op == node->op) {
      term.kind = DDE_TERM_CALL;
      term.written = function->name;
    }
  }
  dde_terms_push(terms, term);
  return TRUE;
}

/* A harmonic stays the same multiple when the parameters move. Of two equal ones, the first stays.
 */
static gboolean
is_harmonic(const double *values, const double *moved, guint count, guint i)
{
  for (guint j = 0; j < count; j++) {
    const double multiple = round(fabs(values[i] / values[j]));
    if (multiple >= (j < i ? 1 : 2) && multiple <= MAX_HARMONIC &&
        fabs(fabs(values[i] / values[j]) - multiple) < 1e-12 &&
        fabs(fabs(moved[i] / moved[j]) - multiple) < 1e-12)
      return TRUE;
  }
  return FALSE;
}

static int
faster_first(gconstpointer a, gconstpointer b)
{
  const double x = ((const DdeFrequency *) a)->value;
  const double y = ((const DdeFrequency *) b)->value;
  return (x < y) - (x > y);
}

static double *
copy_values(const DdeModel *model, const double *values)
{
  double *copy = g_new0(double, model->n_params + 1);

  for (guint i = 0; i < model->n_params; i++)
    copy[i] = values ? values[i] : model->params[i].value;
  return copy;
}

static void
clear_frequency(gpointer frequency)
{
  g_free(((DdeFrequency *) frequency)->formula);
}

static GArray *
list_candidates(const DdeModel *model, DdeGraph *graph, const double *given)
{
  g_autoptr(GArray) waves = g_array_new(FALSE, FALSE, sizeof(DdeId));
  g_autoptr(GArray) ids = find_frequencies(model, graph, waves);
  g_autofree double *params = copy_values(model, given);
  const DdePoint point = {.params = params};
  GArray *candidates = g_array_new(FALSE, FALSE, sizeof(DdeFrequency));
  double values[MAX_CANDIDATES];
  double moved[MAX_CANDIDATES];

  g_array_set_clear_func(candidates, clear_frequency);
  dde_graph_eval_many(graph, (const DdeId *) ids->data, ids->len, &point, values);
  for (guint i = 0; i < model->n_params; i++)
    params[i] *= 1 + 0.1 * sin(1 + i);
  dde_graph_eval_many(graph, (const DdeId *) ids->data, ids->len, &point, moved);

  for (guint i = 0; i < ids->len; i++) {
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(DdeTerm));
    const DdeId rate = g_array_index(ids, DdeId, i);
    const DdeId id = values[i] > 0 ? rate : dde_graph_unary(graph, DDE_OP_NEG, rate);
    guint count = 0;

    if (values[i] == 0 || !isfinite(values[i]) || is_harmonic(values, moved, ids->len, i) ||
        !push_node(model, graph, id, terms, &count))
      continue;

    const DdeFrequency candidate = {
        dde_print_formula(&g_array_index(terms, DdeTerm, terms->len - 1)), fabs(values[i]), id};
    g_array_append_val(candidates, candidate);
  }
  g_array_sort(candidates, faster_first);
  return candidates;
}

char *
dde_model_print_node(const DdeModel *model, DdeId id)
{
  g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(DdeTerm));
  guint count = 0;

  if (id == DDE_NONE || !push_node(model, model->graph, id, terms, &count))
    return NULL;
  return dde_print_formula(&g_array_index(terms, DdeTerm, terms->len - 1));
}

GArray *
dde_frequencies_find(const DdeModel *model, const double *values)
{
  g_autoptr(DdeGraph) graph = dde_graph_copy(model->graph);

  return list_candidates(model, graph, values);
}

DdeChoice
dde_frequencies_choose(const DdeModel *model, const GArray *candidates, const double *values,
                       double until, double fast, double slow)
{
  const DdeFrequency *all = (const DdeFrequency *) candidates->data;
  const guint count = candidates->len;
  DdeChoice choice = {0};

  if (isnan(fast) && count > 0 && !(all[0].value <= fabs(slow) * (1 + ROUNDING))) {
    g_autofree double *params = copy_values(model, values);
    const double rival = count > 1 ? CLEARLY_FASTER * all[1].value
                                   : fmax(ABOVE_SYSTEM * dde_model_rate(model, params),
                                          FEW_PERIODS * 2 * G_PI / until);

    choice.fast = all[0].value >= rival ? &all[0] : NULL;
    choice.unclear = count > 1 && choice.fast == NULL;
    fast = choice.fast ? choice.fast->value : 0;
  }
  for (guint i = count; isnan(slow) && i-- > 0;)
    if (fast > 0 ? all[i].value < fast * (1 - ROUNDING) : count == 1)
      choice.slow = &all[i];
  return choice;
}

static double
value_of(const DdeModel *model, DdeId id, const double *values)
{
  return id == DDE_NONE ? 0 : dde_graph_eval(model->graph, id, &(DdePoint){.params = values});
}

DdeChoice
dde_model_choose_frequencies(const DdeModel *model, const GArray *candidates, const double *values,
                             double until)
{
  const DdeModelData *data = dde_model_data(model);

  return dde_frequencies_choose(model, candidates, values, until,
                                data->open_fast ? NAN : value_of(model, model->fast, values),
                                data->open_slow ? NAN : value_of(model, model->slow, values));
}

/* The product of the factors of @id that are parameters. */
static DdeId
fixed_factor(DdeGraph *graph, DdeId id, guint depth)
{
  const DdeNode node = *dde_graph_node(graph, id);

  if (!(node.uses & ~DDE_USES_PARAM))
    return node.op == DDE_OP_NEG ? node.arg[0] : id;
  if (depth == 0 || (node.op != DDE_OP_MUL && node.op != DDE_OP_DIV && node.op != DDE_OP_NEG))
    return dde_graph_const(graph, 1);

  const DdeId first = fixed_factor(graph, node.arg[0], depth - 1);
  return node.op == DDE_OP_NEG
             ? first
             : dde_graph_binary(graph, node.op, first, fixed_factor(graph, node.arg[1], depth - 1));
}

/* Of the first term that holds the slow wave. */
static DdeId
find_slow_amplitude(const DdeModel *model, DdeGraph *graph, const double *values)
{
  const int usual = dde_model_find_param(model, "A");

  if (usual >= 0 || model->slow == DDE_NONE)
    return usual >= 0 ? dde_graph_leaf(graph, DDE_OP_PARAM, usual) : DDE_NONE;

  g_autoptr(GArray) waves = g_array_new(FALSE, FALSE, sizeof(DdeId));
  g_autoptr(GArray) rates = find_frequencies(model, graph, waves);
  const double slow = fabs(value_of(model, model->slow, values));
  DdeId term = DDE_NONE;

  for (guint i = rates->len; i-- > 0;)
    if (fabs(fabs(value_of(model, g_array_index(rates, DdeId, i), values)) - slow) <=
        ROUNDING * slow)
      term = g_array_index(waves, DdeId, i);
  if (term == DDE_NONE)
    return DDE_NONE;
  for (DdeId id = term + 1; id < dde_graph_size(graph); id++) {
    const DdeNode *node = dde_graph_node(graph, id);
    const gboolean scales = node->op == DDE_OP_MUL || node->op == DDE_OP_DIV ||
                            node->op == DDE_OP_NEG || node->op == DDE_OP_SIGN;

    if (scales && (node->arg[0] == term || (node->op == DDE_OP_MUL && node->arg[1] == term)))
      term = id;
  }
  return fixed_factor(graph, term, MAX_FACTORS);
}

void
dde_model_find_frequencies(DdeModelData *data, DdeGraph *graph)
{
  DdeModel *model = &data->model;
  g_autofree double *values = copy_values(model, NULL);
  gboolean forced = FALSE;

  for (guint i = 0; i < model->n_variables; i++)
    forced |= (dde_graph_node(graph, model->variables[i].rhs)->uses & DDE_USES_TIME) != 0;
  if (forced && (data->open_fast || data->open_slow)) {
    g_autoptr(GArray) candidates = list_candidates(model, graph, values);
    const DdeChoice choice = dde_model_choose_frequencies(model, candidates, values, model->until);

    model->fast = choice.fast ? choice.fast->id : model->fast;
    model->fast_was_found = choice.fast != NULL;
    model->slow = choice.slow ? choice.slow->id : model->slow;
    model->slow_was_found = choice.slow != NULL;
    if (data->open_fast)
      data->found[0] =
          g_string_chunk_insert(data->syntax->strings, choice.fast ? choice.fast->formula : "none");
    if (data->open_slow)
      data->found[1] =
          g_string_chunk_insert(data->syntax->strings, choice.slow ? choice.slow->formula : "none");
  }
  model->slow_amplitude = find_slow_amplitude(model, graph, values);
}
