/* From statements to the columns and the events of a model. */
#include "model/dde-model-private.h"

#include "model/eval/dde-calculus.h"
#include "model/text/dde-hints.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

const char *
dde_model_keep_label(DdeSyntax *syntax, const char *written)
{
  g_autofree char *label = dde_name_label(written);

  return g_string_chunk_insert(syntax->strings, label);
}

static DdeId
lower_formula(DdeLower *lower, const DdeStatement *statement, DdeFormula formula)
{
  return dde_lower_formula(lower, statement, dde_formula_root(lower->syntax->terms, formula));
}

static DdeId
check_finite(DdeLower *lower, DdeId id, DdeSpan span)
{
  if (id != DDE_NONE && !isfinite(dde_graph_node(lower->graph, id)->value))
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, span,
                    _("This does not come to a finite number."));
  return id;
}

DdeId
dde_model_lower(DdeLower *lower, const DdeStatement *statement, guint allowed, const char *rule)
{
  if (statement == NULL)
    return DDE_NONE;

  const DdeId id = lower_formula(lower, statement, statement->formula);

  if (id != DDE_NONE && (dde_graph_node(lower->graph, id)->uses & ~allowed))
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, statement->formula.span, "%s",
                    dde_graph_node(lower->graph, id)->uses & DDE_USES_LOOKUP
                        ? _("An integral or a past value cannot stand here.")
                        : rule);
  return check_finite(lower, id, statement->formula.span);
}

static gpointer
keep(DdeSyntax *syntax, gpointer block)
{
  g_ptr_array_add(syntax->blocks, block);
  return block;
}

static DdeVariable
name_column(DdeSyntax *syntax, const DdeStatement *statement, guint order, DdeId rhs)
{
  g_autofree char *name = dde_name_with_primes(statement->name, order);
  g_autofree char *written = dde_name_with_primes(statement->written, order);

  return (DdeVariable){g_string_chunk_insert(syntax->strings, name),
                       dde_model_keep_label(syntax, written),
                       rhs,
                       DDE_NONE,
                       DDE_NONE,
                       DDE_NONE};
}

static void
build_equations(DdeSyntax *syntax, DdeLower *lower, DdeVariable *variables)
{
  for (guint i = 0; i < syntax->statements[DDE_STATEMENT_EQUATION]->len; i++) {
    const DdeStatement *equation = dde_syntax_get(syntax, DDE_STATEMENT_EQUATION, i);
    const DdeId highest =
        check_finite(lower, dde_lower_definition(lower, equation), equation->formula.span);

    for (guint k = 0, column = equation->column; k < equation->order; k++, column++)
      variables[column] = name_column(syntax, equation, k,
                                      k + 1 < equation->order
                                          ? dde_graph_leaf(lower->graph, DDE_OP_STATE, column + 1)
                                          : highest);
  }
}

static void
build_outputs(DdeSyntax *syntax, DdeLower *lower, DdeVariable *variables)
{
  for (guint i = 0; i < syntax->statements[DDE_STATEMENT_LET]->len; i++) {
    const DdeStatement *let = dde_syntax_get(syntax, DDE_STATEMENT_LET, i);

    if (let->output)
      variables[let->column] = name_column(syntax, let, 0, dde_lower_definition(lower, let));
  }
}

/* The equation of the variable @name, whose derivative of this @order must be a column too, or with
 * @highest may be the next. */
static const DdeStatement *
find_subject(const DdeLower *lower, const char *name, guint order, gboolean highest, DdeSpan span)
{
  const DdeStatement *subject = dde_syntax_find(lower->syntax, name);
  const DdeDiagnosticKind kind = DDE_DIAGNOSTIC_MEANING;
  g_autofree char *written = dde_report_quote(lower->report, span);

  if (subject && subject->kind == DDE_STATEMENT_EQUATION) {
    if (order < subject->order + highest)
      return subject;
    dde_report_fail(lower->report, kind, span,
                    _("“%s” follows from the equation, so it cannot be given a value."), written);
    return NULL;
  }

  const DdeStatement *nearest =
      subject
          ? NULL
          : dde_hint_nearest(lower->syntax, name, DDE_STATEMENT_EQUATION, DDE_STATEMENT_EQUATION);

  if (nearest && nearest->n_loops == 0)
    dde_report_fail(lower->report, kind, span, _("“%s” is not a variable. Did you mean “%s”?"),
                    written, nearest->written);
  else
    dde_report_fail(lower->report, kind, span,
                    _("“%s” is not a variable. Give it an equation, such as “%s' = 0”, or remove "
                      "this line."),
                    name, name);
  return NULL;
}

/* mod(t, 24) = 0 is met once in each turn, although its two sides never cross. */
static DdeId
find_side(DdeGraph *graph, DdeId a, DdeId b)
{
  const gboolean swap = dde_graph_node(graph, b)->op == DDE_OP_MOD;
  const DdeNode wrapped = *dde_graph_node(graph, swap ? b : a);

  if (wrapped.op != DDE_OP_MOD)
    return dde_graph_unary(graph, DDE_OP_SIGN, dde_graph_binary(graph, DDE_OP_SUB, a, b));

  const DdeId turns = dde_graph_binary(
      graph, DDE_OP_DIV, dde_graph_binary(graph, DDE_OP_SUB, wrapped.arg[0], swap ? a : b),
      wrapped.arg[1]);

  return dde_graph_binary(graph, DDE_OP_ADD, dde_graph_unary(graph, DDE_OP_FLOOR, turns),
                          dde_graph_unary(graph, DDE_OP_CEIL, turns));
}

static gboolean
build_condition(DdeLower *lower, const DdeStatement *when, DdeEvent *event)
{
  const DdeId left = when->left.end > 0 ? lower_formula(lower, when, when->left) : DDE_NONE;
  const DdeId right = lower_formula(lower, when, when->formula);

  if (right == DDE_NONE)
    return FALSE;

  const DdeNode node = *dde_graph_node(lower->graph, right);

  event->crossing = left != DDE_NONE || node.op == DDE_OP_EQ;
  if (left != DDE_NONE)
    event->side = find_side(lower->graph, left, right);
  else if (event->crossing)
    event->side = find_side(lower->graph, node.arg[0], node.arg[1]);
  else if (node.op >= DDE_OP_LT && node.op <= DDE_OP_NE)
    event->side = right;
  else
    event->side =
        dde_graph_binary(lower->graph, DDE_OP_NE, right, dde_graph_const(lower->graph, 0));

  const DdeNode *side = dde_graph_node(lower->graph, event->side);

  if (side->op == DDE_OP_SIGN && dde_graph_node(lower->graph, side->arg[0])->op == DDE_OP_TIME)
    dde_report_warn(lower->report, when->formula.span,
                    _("No event fires at t = 0. Give the value there with “start x = …”."));
  return TRUE;
}

static gboolean
build_reset(DdeLower *lower, const DdeStatement *when, guint index, DdeReset *resets)
{
  const DdeAssignment *assignment = &g_array_index(when->assignments, DdeAssignment, index);
  const DdeTerm *target = dde_formula_root(lower->syntax->terms, assignment->left);
  g_autofree char *name = dde_lower_name(lower, when, target);
  const DdeStatement *subject =
      name ? find_subject(lower, name, target->order, FALSE, target->span) : NULL;

  if (subject == NULL)
    return FALSE;
  if (target->kind == DDE_TERM_CALL)
    return dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, target->span,
                           _("An event sets the present value. Leave out the brackets."));
  resets[index] = (DdeReset){subject->column + target->order,
                             check_finite(lower, lower_formula(lower, when, assignment->formula),
                                          assignment->formula.span)};
  return lower->report->fault == NULL;
}

static gboolean
build_events(DdeModelData *data, DdeLower *lower)
{
  DdeSyntax *syntax = data->syntax;
  const guint count = syntax->statements[DDE_STATEMENT_WHEN]->len;
  DdeEvent *events = keep(syntax, g_new0(DdeEvent, count));

  data->model.events = events;
  data->model.n_events = count;
  for (guint i = 0; i < count; i++) {
    const DdeStatement *when = dde_syntax_get(syntax, DDE_STATEMENT_WHEN, i);
    DdeReset *resets = keep(syntax, g_new(DdeReset, when->assignments->len));

    events[i] =
        (DdeEvent){.stops = when->stops, .n_resets = when->assignments->len, .resets = resets};
    if (!build_condition(lower, when, &events[i]))
      return FALSE;
    for (guint k = 0; k < events[i].n_resets; k++)
      if (!build_reset(lower, when, k, resets))
        return FALSE;
  }
  return TRUE;
}

/* One flag for each variable: whether anything reads its past. */
static gboolean *
find_delayed(DdeModel *model, const DdeGraph *graph)
{
  gboolean *delayed = g_new0(gboolean, model->n_variables);

  model->reads_past = FALSE;
  for (DdeId id = 0; id < dde_graph_size(graph); id++) {
    const DdeNode *node = dde_graph_node(graph, id);

    if (node->op == DDE_OP_DELAYED)
      model->reads_past = delayed[node->index] = TRUE;
    else if (node->op == DDE_OP_PAST || node->op == DDE_OP_SLOPE)
      model->reads_past = delayed[(guint) dde_graph_node(graph, node->arg[1])->value] = TRUE;
  }
  return delayed;
}

static DdeId
lower_history(DdeLower *lower, const char *name)
{
  return dde_model_lower(lower, g_hash_table_lookup(lower->syntax->histories, name),
                         DDE_USES_PARAM | DDE_USES_TIME,
                         _("A history may use t and parameters, but not the variables."));
}

static DdeId
derive_history(DdeGraph *graph, DdeId history)
{
  if (!(dde_graph_node(graph, history)->uses & DDE_USES_TIME))
    return dde_graph_const(graph, 0);
  dde_graph_derive_by_time(graph, &history, 1, &history);
  return history;
}

static void
build_histories(DdeLower *lower, const DdeStatement *equation, DdeVariable *columns,
                const gboolean *delayed)
{
  g_autofree char *highest = dde_name_with_primes(equation->name, equation->order);

  for (guint k = 0; k < equation->order && lower->report->fault == NULL; k++) {
    DdeVariable *variable = &columns[k];

    variable->history = lower_history(lower, variable->name);
    variable->start = dde_model_lower(
        lower, g_hash_table_lookup(lower->syntax->starts, variable->name), DDE_USES_PARAM,
        _("A starting value may use parameters, but not t or the variables."));
    if (variable->history == DDE_NONE && k > 0 &&
        (delayed[k] || variable->start == DDE_NONE ||
         g_hash_table_contains(lower->syntax->histories, equation->name)))
      variable->history = derive_history(lower->graph, columns[k - 1].history);
    if (variable->history == DDE_NONE && !delayed[k]) {
      variable->history = variable->start;
      variable->start = DDE_NONE;
    }
    if (variable->history == DDE_NONE && lower->report->fault == NULL) {
      dde_report_fail(lower->report, DDE_DIAGNOSTIC_MISSING_HISTORY, equation->name_span,
                      _("“%s” has no history. Give its values up to t = 0 with a line such as "
                        "“history %s = 0”."),
                      equation->written, equation->written);
    }
  }
  columns[equation->order - 1].history_slope = lower_history(lower, highest);
}

gboolean
dde_model_build_system(DdeModelData *data, DdeLower *lower)
{
  DdeSyntax *syntax = data->syntax;
  DdeModel *model = &data->model;
  const GPtrArray *equations = syntax->statements[DDE_STATEMENT_EQUATION];

  if (equations->len == 0)
    return dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, (DdeSpan){0},
                           _("There is no equation. Add one, such as x' = -x(t - 1)."));
  model->n_variables = syntax->n_variables;
  model->n_columns = syntax->n_variables + syntax->n_outputs;

  DdeVariable *variables = keep(syntax, g_new0(DdeVariable, model->n_columns));

  model->variables = variables;
  build_equations(syntax, lower, variables);
  model->n_delays = lower->delays->len;
  build_outputs(syntax, lower, variables);
  if (lower->report->fault != NULL || !build_events(data, lower))
    return FALSE;
  model->delays = keep(syntax, g_memdup2(lower->delays->data, lower->delays->len * sizeof(DdeId)));

  for (DdeStatementKind kind = DDE_STATEMENT_HISTORY; kind <= DDE_STATEMENT_START; kind++) {
    for (guint i = 0; i < syntax->statements[kind]->len; i++) {
      const DdeStatement *line = dde_syntax_get(syntax, kind, i);

      if (!find_subject(lower, line->name, line->order, kind == DDE_STATEMENT_HISTORY,
                        line->name_span))
        return FALSE;
    }
  }

  g_autofree gboolean *delayed = find_delayed(model, lower->graph);

  for (guint i = 0; i < equations->len; i++) {
    const DdeStatement *equation = equations->pdata[i];

    build_histories(lower, equation, variables + equation->column, delayed + equation->column);
  }
  return lower->report->fault == NULL;
}
