/* From statements to a model: what each line may depend on, and the defaults. */
#include "model/dde-model-private.h"

#include "model/text/dde-unroll.h"

#include <glib/gi18n.h>
#include <math.h>

#define DEFAULT_UNTIL 10

/* A slider cannot change the size of an array, so a parameter that an index uses becomes a `let`.
 * Gives whether there was one. */
static gboolean
fix_sizes(const DdeLower *lower)
{
  GHashTableIter iter;
  gpointer key = NULL;

  g_hash_table_iter_init(&iter, lower->fixed);
  while (g_hash_table_iter_next(&iter, &key, NULL)) {
    DdeStatement *line = (DdeStatement *) ((const DdeStatement *) key)->line;

    if (line->kind == DDE_STATEMENT_PARAM && !line->bare)
      dde_report_warn(lower->report, line->name_span,
                      _("“%s” sets an index or the size of an array, so it is fixed, and has no "
                        "slider. Write “let” in place of “param”."),
                      line->written);
    line->kind = DDE_STATEMENT_LET;
  }
  return g_hash_table_size(lower->fixed) > 0;
}

static DdeLower *
lower_system(DdeModelData *data, DdeReport *report)
{
  for (gsize work = 0;;) {
    g_autoptr(DdeLower) lower = dde_lower_new(data->syntax, DDE_PARAMS_FREE, NULL, report);

    lower->work = work;
    if (dde_syntax_unroll(data->syntax, lower) && g_hash_table_size(lower->fixed) == 0)
      dde_model_build_system(data, lower);
    if ((report->fault && report->fault->kind == DDE_DIAGNOSTIC_LIMIT) || !fix_sizes(lower))
      return report->fault == NULL ? g_steal_pointer(&lower) : NULL;
    g_clear_pointer(&report->fault, dde_diagnostic_free);
    work = lower->work + data->syntax->lines->len;
  }
}

/* Sets @open where neither a line nor a name settles it. */
static DdeId
build_frequency(DdeLower *lower, DdeStatementKind kind, const char *usual_name, gboolean *open)
{
  const DdeSyntax *syntax = lower->syntax;
  const DdeStatement *statement = dde_syntax_get(syntax, kind, 0);

  if (statement != NULL) {
    const DdeTerm *root = dde_formula_root(syntax->terms, statement->formula);

    if (root->kind == DDE_TERM_NAME && g_ascii_strcasecmp(root->name, "none") == 0 &&
        dde_syntax_find(syntax, root->name) == NULL)
      return DDE_NONE;
    return dde_model_lower(lower, statement, DDE_USES_PARAM,
                           _("A frequency may use parameters, but not t or the variables."));
  }

  const DdeStatement *usual = dde_syntax_find(syntax, usual_name);
  const DdeId id = usual && !usual->arguments && usual->kind != DDE_STATEMENT_EQUATION
                       ? dde_lower_definition(lower, usual)
                       : DDE_NONE;

  *open = id == DDE_NONE || (dde_graph_node(lower->graph, id)->uses & ~DDE_USES_PARAM);
  return *open ? DDE_NONE : id;
}

/* Also finds the faults in lines that nothing uses. An array may have elements to spare. */
static gboolean
check_unused(DdeLower *lower)
{
  const DdeSyntax *syntax = lower->syntax;
  g_autoptr(GHashTable) lines = g_hash_table_new(NULL, NULL);
  GHashTableIter iter;
  gpointer used = NULL;

  g_hash_table_iter_init(&iter, lower->used);
  while (g_hash_table_iter_next(&iter, &used, NULL))
    g_hash_table_add(lines, (gpointer) ((const DdeStatement *) used)->line);

  for (DdeStatementKind kind = DDE_STATEMENT_PARAM; kind <= DDE_STATEMENT_LET; kind++) {
    for (guint i = 0; i < syntax->statements[kind]->len; i++) {
      const DdeStatement *definition = dde_syntax_get(syntax, kind, i);

      if (g_hash_table_contains(lower->used, definition) ||
          !g_hash_table_add(lines, (gpointer) definition->line))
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

/* Functions ignore case, so a product that lacks its sign can pass for one. */
static void
check_inverses(const DdeSyntax *syntax, DdeReport *report)
{
  static const char *const products[] = {"Asin", "Acos", NULL};

  for (guint i = 0; i < syntax->terms->len; i++) {
    const DdeTerm *term = &g_array_index(syntax->terms, DdeTerm, i);

    if (term->kind == DDE_TERM_CALL && g_strv_contains(products, term->name) &&
        !dde_syntax_find(syntax, term->name))
      dde_report_warn(report, term->span, _("“%s” is read as arc%s. To multiply, write A*%s(…)."),
                      term->written, term->name + 1, term->name + 1);
  }
}

static gboolean
build_range(DdeLower *numbers, const DdeStatement *statement, DdeParam *param)
{
  const GArray *terms = numbers->syntax->terms;
  const DdeSpan span = {statement->min.span.start, statement->max.span.end};

  if (!dde_lower_number(numbers, statement, terms, statement->min, &param->min) ||
      !dde_lower_number(numbers, statement, terms, statement->max, &param->max))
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

    if (statement->n_loops == 0 && names_a_definition(syntax, statement->formula))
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
  if (!dde_lower_number(numbers, statement, numbers->syntax->terms, statement->formula, value))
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
  return g_string_chunk_insert(syntax->strings, text->str);
}

static DdeParam *
name_params(DdeModel *model, DdeSyntax *syntax, DdeLower *numbers)
{
  model->n_params = syntax->statements[DDE_STATEMENT_PARAM]->len;

  DdeParam *params = g_new0(DdeParam, model->n_params);

  model->params = params;
  for (guint i = 0; i < model->n_params; i++) {
    const DdeStatement *statement = dde_syntax_get(syntax, DDE_STATEMENT_PARAM, i);

    params[i].name = statement->name;
    params[i].label = dde_model_keep_label(syntax, statement->written);
    dde_lower_number(numbers, statement, syntax->terms, statement->formula, &params[i].value);
  }
  return params;
}

static GPtrArray *
list_shown(const DdeSyntax *syntax)
{
  static const DdeStatementKind kinds[] = {DDE_STATEMENT_EQUATION, DDE_STATEMENT_LET,
                                           DDE_STATEMENT_WHEN};
  GPtrArray *shown = g_ptr_array_new();

  for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++)
    for (guint i = 0; i < syntax->lines->len; i++)
      if (((const DdeStatement *) syntax->lines->pdata[i])->kind == kinds[k])
        g_ptr_array_add(shown, syntax->lines->pdata[i]);
  return shown;
}

gboolean
dde_model_build(DdeModelData *data, DdeReport *report)
{
  DdeModel *model = &data->model;
  DdeSyntax *syntax = data->syntax;
  g_autoptr(DdeLower) lower = lower_system(data, report);
  g_autoptr(DdeLower) numbers = dde_lower_new(syntax, DDE_PARAMS_DEFAULT, NULL, report);
  double steps = 0;
  double micro = 0;

  if (lower == NULL)
    return FALSE;
  model->fast = build_frequency(lower, DDE_STATEMENT_FAST, "Omega", &data->open_fast);
  model->slow = build_frequency(lower, DDE_STATEMENT_SLOW, "omega", &data->open_slow);

  DdeGraph *graph = dde_graph_copy(lower->graph);

  model->graph = graph;
  if (report->fault != NULL || !check_unused(lower))
    return FALSE;

  check_inverses(syntax, report);

  DdeParam *params = name_params(model, syntax, numbers);

  model->until = DEFAULT_UNTIL;
  if (!build_setting(numbers, DDE_STATEMENT_UNTIL, &model->until) || report->fault != NULL)
    return FALSE;
  dde_model_find_frequencies(data, graph);
  dde_model_assign_roles(model);
  if (!build_params(data, numbers, params) ||
      !build_setting(numbers, DDE_STATEMENT_STEPS, &steps) ||
      !build_setting(numbers, DDE_STATEMENT_MICRO, &micro) ||
      !build_setting(numbers, DDE_STATEMENT_TOL, &model->tol))
    return FALSE;
  model->steps = (guint) steps;
  model->micro = (guint) micro;

  model->written_title = join_text(syntax, DDE_STATEMENT_TITLE);
  model->title = dde_builtin_translate(model->written_title);
  model->about = dde_builtin_translate(join_text(syntax, DDE_STATEMENT_ABOUT));
  model->source = join_text(syntax, DDE_STATEMENT_SOURCE);
  data->shown = list_shown(syntax);
  model->n_lines = data->shown->len;
  return TRUE;
}
