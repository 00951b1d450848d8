/* From statements to a model: what each line may depend on, and the defaults. */
#include "model/dde-model-private.h"

#include "model/text/dde-hints.h"
#include "model/text/dde-lower.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

#define DEFAULT_UNTIL 10

static const char *
keep_label(DdeSyntax *syntax, const DdeStatement *statement)
{
  g_autofree char *label = dde_name_label(statement->written);
  return g_string_chunk_insert(syntax->strings, label);
}

/* DDE_NONE without a statement, and after a fault. */
static DdeId
lower_statement(DdeLower *lower, const DdeStatement *statement, guint allowed, const char *rule)
{
  if (statement == NULL)
    return DDE_NONE;

  const DdeId id =
      dde_lower_formula(lower, dde_formula_root(lower->syntax->terms, statement->formula));
  if (id == DDE_NONE)
    return DDE_NONE;

  const DdeNode *node = dde_graph_node(lower->graph, id);
  if (node->uses & ~allowed)
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, statement->formula.span, "%s", rule);
  else if (node->op == DDE_OP_CONST && !isfinite(node->value))
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, statement->formula.span,
                    _("This does not come to a finite number."));
  return id;
}

static gboolean
check_subjects(const DdeSyntax *syntax, DdeStatementKind kind, DdeReport *report)
{
  for (guint i = 0; i < syntax->statements[kind]->len; i++) {
    const DdeStatement *statement = dde_syntax_get(syntax, kind, i);
    const DdeStatement *subject = dde_syntax_find(syntax, statement->name);
    if (subject != NULL && subject->kind == DDE_STATEMENT_EQUATION)
      continue;

    const DdeStatement *nearest =
        dde_hint_nearest(syntax, statement->name, DDE_STATEMENT_EQUATION, DDE_STATEMENT_EQUATION);
    if (nearest != NULL)
      return dde_report_fail(report, DDE_DIAGNOSTIC_MEANING, statement->name_span,
                             _("“%s” is not a variable. Did you mean “%s”?"), statement->written,
                             nearest->written);
    return dde_report_fail(report, DDE_DIAGNOSTIC_MEANING, statement->name_span,
                           _("“%s” is not a variable. Add an equation “%s' = …”, or remove this "
                             "line."),
                           statement->written, statement->written);
  }
  return TRUE;
}

/* One flag for each variable: whether an equation reads its past. */
static gboolean *
find_delayed(const DdeModel *model, const DdeGraph *graph)
{
  gboolean *delayed = g_new0(gboolean, model->n_variables);

  for (DdeId id = 0; id < dde_graph_size(graph); id++)
    if (dde_graph_node(graph, id)->op == DDE_OP_DELAYED)
      delayed[dde_graph_node(graph, id)->index] = TRUE;
  return delayed;
}

static gboolean
build_variables(DdeModelData *data, DdeLower *lower)
{
  DdeSyntax *syntax = data->syntax;
  DdeReport *report = lower->report;
  const guint count = syntax->statements[DDE_STATEMENT_EQUATION]->len;
  DdeVariable *variables = g_new0(DdeVariable, count);

  data->model.variables = variables;
  data->model.n_variables = count;
  if (count == 0)
    return dde_report_fail(report, DDE_DIAGNOSTIC_MEANING, (DdeSpan){0},
                           _("There is no equation. Add one, such as x' = -x(t - 1)."));
  for (guint i = 0; i < count; i++) {
    const DdeStatement *equation = dde_syntax_get(syntax, DDE_STATEMENT_EQUATION, i);
    variables[i].name = equation->name;
    variables[i].label = keep_label(syntax, equation);
    variables[i].rhs = lower_statement(lower, equation, G_MAXUINT, "");
  }
  if (report->fault != NULL || !check_subjects(syntax, DDE_STATEMENT_HISTORY, report) ||
      !check_subjects(syntax, DDE_STATEMENT_START, report))
    return FALSE;

  g_autofree gboolean *delayed = find_delayed(&data->model, lower->graph);
  for (guint i = 0; i < count && report->fault == NULL; i++) {
    const DdeStatement *equation = dde_syntax_get(syntax, DDE_STATEMENT_EQUATION, i);
    DdeVariable *variable = &variables[i];

    variable->history =
        lower_statement(lower, g_hash_table_lookup(syntax->histories, variable->name),
                        DDE_USES_PARAM | DDE_USES_TIME,
                        _("A history may use t and parameters, but not the variables."));
    variable->start =
        lower_statement(lower, g_hash_table_lookup(syntax->starts, variable->name), DDE_USES_PARAM,
                        _("A starting value may use parameters, but not t or the variables."));
    if (variable->history == DDE_NONE && !delayed[i]) {
      variable->history = variable->start;
      variable->start = DDE_NONE;
    }
    if (variable->history == DDE_NONE && report->fault == NULL) {
      dde_report_fail(report, DDE_DIAGNOSTIC_MISSING_HISTORY, equation->name_span,
                      _("“%s” has no history. Give its values up to t = 0 with a line such as "
                        "“history %s = 0”."),
                      equation->written, equation->written);
      report->fault->name = g_strdup(equation->written);
    }
  }
  return report->fault == NULL;
}

static DdeId
build_frequency(DdeLower *lower, DdeStatementKind kind, const char *usual_name)
{
  const DdeSyntax *syntax = lower->syntax;
  const DdeStatement *statement = dde_syntax_get(syntax, kind, 0);

  if (statement != NULL) {
    const DdeTerm *root = dde_formula_root(syntax->terms, statement->formula);
    if (root->kind == DDE_TERM_NAME && g_ascii_strcasecmp(root->name, "none") == 0 &&
        dde_syntax_find(syntax, root->name) == NULL)
      return DDE_NONE;
    return lower_statement(lower, statement, DDE_USES_PARAM,
                           _("A frequency may use parameters, but not t or the variables."));
  }

  const DdeStatement *usual = dde_syntax_find(syntax, usual_name);
  if (usual == NULL || usual->arguments != NULL)
    return DDE_NONE;

  const DdeId id = dde_lower_definition(lower, usual);
  if (id == DDE_NONE || (dde_graph_node(lower->graph, id)->uses & ~DDE_USES_PARAM))
    return DDE_NONE;
  return id;
}

/* Also finds the faults in lines that nothing uses. */
static gboolean
check_unused(DdeLower *lower)
{
  const DdeSyntax *syntax = lower->syntax;

  for (DdeStatementKind kind = DDE_STATEMENT_PARAM; kind <= DDE_STATEMENT_LET; kind++) {
    for (guint i = 0; i < syntax->statements[kind]->len; i++) {
      const DdeStatement *definition = dde_syntax_get(syntax, kind, i);
      if (g_hash_table_contains(lower->used, definition))
        continue;
      dde_report_warn(lower->report, definition->name_span,
                      _("“%s” has no effect, as no equation or history uses it."),
                      definition->written);
      if (dde_lower_definition(lower, definition) == DDE_NONE)
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean
build_range(DdeLower *numbers, const DdeStatement *statement, DdeParam *param)
{
  const GArray *terms = numbers->syntax->terms;
  const DdeSpan span = {statement->min.span.start, statement->max.span.end};

  if (!dde_lower_number(numbers, terms, statement->min, &param->min) ||
      !dde_lower_number(numbers, terms, statement->max, &param->max))
    return FALSE;
  if (param->min >= param->max)
    return dde_report_fail(numbers->report, DDE_DIAGNOSTIC_MEANING, span,
                           _("A range runs from a smaller number to a larger one."));
  if (param->log && param->min <= 0)
    return dde_report_fail(numbers->report, DDE_DIAGNOSTIC_MEANING, span,
                           _("A logarithmic range lies above 0. Raise its lower end, or remove "
                             "“log”."));
  if (param->value < param->min || param->value > param->max)
    dde_report_warn(numbers->report, span,
                    _("The value of “%s” lies outside this range, which is widened to hold it."),
                    statement->written);
  dde_param_widen(param);
  return TRUE;
}

static gboolean
names_a_definition(const DdeSyntax *syntax, DdeFormula formula)
{
  const DdeTerm *root = dde_formula_root(syntax->terms, formula);

  for (const DdeTerm *term = root + 1 - root->size; term <= root; term++) {
    const DdeStatement *named = term->name != NULL ? dde_syntax_find(syntax, term->name) : NULL;
    if (named != NULL)
      return TRUE;
  }
  return FALSE;
}

static gboolean
build_params(DdeModelData *data, DdeLower *numbers, DdeParam *params)
{
  const DdeSyntax *syntax = data->syntax;

  for (guint i = 0; i < data->model.n_params; i++) {
    const DdeStatement *statement = dde_syntax_get(syntax, DDE_STATEMENT_PARAM, i);
    DdeParam *param = &params[i];

    param->log = statement->log.end > 0;
    if (!dde_lower_number(numbers, syntax->terms, statement->formula, &param->value))
      return FALSE;
    if (names_a_definition(syntax, statement->formula))
      dde_report_warn(numbers->report, statement->formula.span,
                      _("This only sets the first value of “%s”. To make it follow the other "
                        "parameters, write “let” in place of “param”."),
                      statement->written);
    if (statement->max.end == 0)
      dde_model_choose_range(&data->model, i, param);
    else if (!build_range(numbers, statement, param))
      return FALSE;
  }
  return TRUE;
}

/* Leaves @value alone where the text has no such line. */
static gboolean
build_setting(DdeLower *numbers, DdeStatementKind kind, double *value)
{
  const DdeStatement *statement = dde_syntax_get(numbers->syntax, kind, 0);

  if (statement == NULL)
    return TRUE;
  if (!dde_lower_number(numbers, numbers->syntax->terms, statement->formula, value))
    return FALSE;
  if ((kind == DDE_STATEMENT_STEPS || kind == DDE_STATEMENT_MICRO) &&
      (*value < 1 || *value > G_MAXUINT || *value != floor(*value)))
    return dde_report_fail(numbers->report, DDE_DIAGNOSTIC_MEANING, statement->formula.span,
                           _("“%s” takes a whole number from 1 to %u."),
                           dde_statement_keyword(kind), G_MAXUINT);
  if (*value <= 0)
    return dde_report_fail(numbers->report, DDE_DIAGNOSTIC_MEANING, statement->formula.span,
                           _("“%s” takes a number above 0."), dde_statement_keyword(kind));
  return TRUE;
}

/* The lines of one kind as a paragraph, or NULL. */
static const char *
join_text(DdeSyntax *syntax, DdeStatementKind kind)
{
  g_autoptr(GString) text = g_string_new(NULL);

  for (guint i = 0; i < syntax->statements[kind]->len; i++)
    g_string_append_printf(text, " %s", dde_syntax_get(syntax, kind, i)->text);
  if (*g_strstrip(text->str) == '\0')
    return NULL;
  return g_string_chunk_insert(syntax->strings, dde_builtin_translate(text->str));
}

gboolean
dde_model_build(DdeModelData *data, DdeReport *report)
{
  DdeModel *model = &data->model;
  DdeSyntax *syntax = data->syntax;
  g_autoptr(DdeLower) lower = dde_lower_new(syntax, DDE_PARAMS_FREE, NULL, report);
  g_autoptr(DdeLower) numbers = dde_lower_new(syntax, DDE_PARAMS_DEFAULT, NULL, report);
  double steps = 0;
  double micro = 0;

  model->n_params = syntax->statements[DDE_STATEMENT_PARAM]->len;
  DdeParam *params = g_new0(DdeParam, model->n_params);
  model->params = params;
  for (guint i = 0; i < model->n_params; i++) {
    const DdeStatement *statement = dde_syntax_get(syntax, DDE_STATEMENT_PARAM, i);
    params[i].name = statement->name;
    params[i].label = keep_label(syntax, statement);
  }

  if (!build_variables(data, lower))
    return FALSE;
  model->n_delays = lower->delays->len;
  model->delays = g_memdup2(lower->delays->data, model->n_delays * sizeof(DdeId));
  model->fast = build_frequency(lower, DDE_STATEMENT_FAST, "Omega");
  model->slow = build_frequency(lower, DDE_STATEMENT_SLOW, "omega");
  model->graph = dde_graph_copy(lower->graph);
  if (report->fault != NULL || !check_unused(lower))
    return FALSE;

  dde_model_assign_roles(model);
  model->until = DEFAULT_UNTIL;
  if (!build_params(data, numbers, params) ||
      !build_setting(numbers, DDE_STATEMENT_UNTIL, &model->until) ||
      !build_setting(numbers, DDE_STATEMENT_STEPS, &steps) ||
      !build_setting(numbers, DDE_STATEMENT_MICRO, &micro) ||
      !build_setting(numbers, DDE_STATEMENT_TOL, &model->tol))
    return FALSE;
  model->steps = (guint) steps;
  model->micro = (guint) micro;

  model->title = join_text(syntax, DDE_STATEMENT_TITLE);
  model->about = join_text(syntax, DDE_STATEMENT_ABOUT);
  model->source = join_text(syntax, DDE_STATEMENT_SOURCE);
  model->n_lets = syntax->statements[DDE_STATEMENT_LET]->len;
  return TRUE;
}
