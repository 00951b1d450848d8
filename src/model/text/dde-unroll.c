#include "model/text/dde-unroll.h"

#include "model/text/dde-meaning.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <string.h>

#define UNLISTED G_MAXUINT

typedef struct {
  DdeSyntax *syntax;
  DdeLower *lower;
  DdeReport *report;
  guint count;
  GPtrArray *unclear; /* equations whose left side has derivatives of several variables */
} Unroller;

static const DdeTerm *
root_of(const Unroller *self, DdeFormula formula)
{
  return dde_formula_root(self->syntax->terms, formula);
}

static GHashTable *
table_of(const DdeSyntax *syntax, DdeStatementKind kind)
{
  return kind == DDE_STATEMENT_HISTORY  ? syntax->histories
         : kind == DDE_STATEMENT_START  ? syntax->starts
         : kind == DDE_STATEMENT_OPTION ? syntax->options
                                        : syntax->definitions;
}

static const char *
key_of(DdeSyntax *syntax, const DdeStatement *statement)
{
  if (statement->kind == DDE_STATEMENT_EQUATION || statement->order == 0)
    return statement->name;

  g_autofree char *key = dde_name_with_primes(statement->name, statement->order);
  return g_string_chunk_insert(syntax->strings, key);
}

static gboolean
take_name(Unroller *self, DdeStatement *statement, const DdeTerm *term)
{
  g_autofree char *name = dde_lower_name(self->lower, statement, term);

  if (name == NULL)
    return FALSE;
  if (strchr(name, '-'))
    return dde_report_fail(self->report, DDE_DIAGNOSTIC_MEANING, term->span,
                           _("An index cannot be negative."));

  g_autofree char *written = g_strconcat(term->written, name + strlen(term->name), NULL);
  statement->name = g_string_chunk_insert(self->syntax->strings, name);
  statement->written = g_string_chunk_insert(self->syntax->strings, written);
  return TRUE;
}

/* The derivatives in @formula that are taken at the present time, from left to right. */
static GPtrArray *
list_derivatives(const Unroller *self, DdeFormula formula)
{
  const DdeTerm *root = root_of(self, formula);
  GPtrArray *found = g_ptr_array_new();

  for (guint back = 0; back < root->size; back++) {
    const DdeTerm *term = root - back;
    const gboolean now = term->kind == DDE_TERM_NAME ||
                         (term->kind == DDE_TERM_CALL && term->n_args == term->n_indices + 1 &&
                          g_strcmp0(term[-1].name, "t") == 0 && term[-1].size == 1);

    if (term->order > 0 && now)
      g_ptr_array_add(found, (gpointer) term);
    if (term->order > 0 || dde_syntax_form(self->syntax, term) != DDE_FORM_NONE)
      back += term->size - 1;
  }
  for (guint i = 0, j = found->len; i + 1 < j; i++, j--) {
    gpointer first = found->pdata[i];

    found->pdata[i] = found->pdata[j - 1];
    found->pdata[j - 1] = first;
  }
  return found;
}

/* Raises the order of @equation to that of the highest derivative of its variable among @terms. */
static gboolean
raise_order(Unroller *self, DdeStatement *equation, const DdeTerm *subject, const GPtrArray *terms)
{
  for (guint i = 0; i < terms->len; i++) {
    const DdeTerm *term = terms->pdata[i];

    if (term->order > equation->order && g_str_equal(term->name, subject->name)) {
      g_autofree char *name = dde_lower_name(self->lower, equation, term);

      if (g_strcmp0(name, equation->name) == 0)
        equation->order = term->order;
    }
  }
  return self->report->fault == NULL;
}

/* An equation is for the variable with the highest derivative on its left, or else on its right.
 * Where there are several, it waits until the others have their names, and is then @forced to take
 * the best one left. */
static gboolean
name_equation(Unroller *self, DdeStatement *equation, gboolean forced)
{
  g_autoptr(GPtrArray) left = list_derivatives(self, equation->left);
  g_autoptr(GPtrArray) right = list_derivatives(self, equation->formula);
  const GPtrArray *terms = left->len > 0 ? left : right;
  g_autofree char *first = NULL;
  const DdeTerm *best = NULL;
  guint merit = 0;

  for (guint i = 0; i < terms->len; i++) {
    const DdeTerm *term = terms->pdata[i];
    g_autofree char *name = dde_lower_name(self->lower, equation, term);

    if (name == NULL || !dde_meaning_spend(self->lower, 1, term->span))
      return FALSE;
    if (!forced && first && !g_str_equal(name, first))
      return TRUE;

    const guint own = term->order + (dde_syntax_find(self->syntax, name) ? 0 : DDE_MAX_ORDER);
    best = own > merit ? term : best;
    merit = MAX(merit, own);
    first = first ? first : g_steal_pointer(&name);
  }
  if (best == NULL)
    return dde_report_fail(self->report, DDE_DIAGNOSTIC_UNSUPPORTED, equation->span,
                           _("This equation has no derivative at the present time. Algebraic "
                             "equations and maps are not solved. To name a quantity, write "
                             "“let y = …”."));
  equation->order = best->order;
  equation->name_span = best->span;
  if (best->n_args == 0 && !best->leibniz)
    equation->name_span.end -= strspn(self->report->text + best->span.end - best->order, "'");
  return take_name(self, equation, best) && raise_order(self, equation, best, right);
}

static gboolean
refuse_twice(const Unroller *self, const DdeStatement *one, const DdeStatement *other)
{
  const DdeStatement *later = one->span.start > other->span.start ? one : other;
  const guint line = dde_report_line(self->report, (later == one ? other : one)->span);
  const char *keyword = dde_statement_keyword(later->kind);
  DdeReport *report = self->report;

  if (later->name == NULL)
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, later->span,
                           _("“%s” is given twice, here and on line %u. Remove one."), keyword,
                           line);
  if (one->line == other->line)
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, later->name_span,
                           _("The loop gives “%s” twice. Put its index in the name, as in x[i]."),
                           later->written);
  if (later->kind > DDE_STATEMENT_LET)
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, later->name_span,
                           _("“%s %s” is given twice, here and on line %u. Remove one."), keyword,
                           later->written, line);
  if (later->bare && later->arguments)
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, later->name_span,
                           _("“%s” is defined twice, here and on line %u. For the past of a "
                             "variable, write “history %s = …”."),
                           later->written, line, later->written);
  return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, later->name_span,
                         _("“%s” is defined twice, here and on line %u. Remove or rename one."),
                         later->written, line);
}

/* Gives the statement that now holds the name of @statement. That is another where a line of its
 * own takes the place of one element of a loop. */
static DdeStatement *
enter(Unroller *self, DdeStatement *statement)
{
  GHashTable *table = table_of(self->syntax, statement->kind);
  const char *key = key_of(self->syntax, statement);
  DdeStatement *first = g_hash_table_lookup(table, key);

  if (first && first->n_loops == 0 && statement->n_loops > 0 &&
      (first->kind == DDE_STATEMENT_EQUATION) == (statement->kind == DDE_STATEMENT_EQUATION))
    return first;
  if (first)
    refuse_twice(self, first, statement);
  else if (table == self->syntax->definitions && (g_str_equal(key, "t") || g_str_equal(key, "pi")))
    dde_report_fail(self->report, DDE_DIAGNOSTIC_DUPLICATE, statement->name_span,
                    _("“%s” is built in, and cannot be defined. Choose another name."),
                    statement->written);
  else
    g_hash_table_insert(table, (gpointer) key, statement);
  return self->report->fault == NULL ? statement : NULL;
}

static DdeStatement *
make(Unroller *self, const DdeStatement *pattern)
{
  DdeStatement *statement = g_memdup2(pattern, sizeof *pattern);

  g_ptr_array_add(self->syntax->blocks, statement);
  statement->index = UNLISTED;
  if (statement->kind == DDE_STATEMENT_EQUATION) {
    if (!name_equation(self, statement, FALSE))
      return NULL;
    if (statement->name == NULL)
      g_ptr_array_add(self->unclear, statement);
  } else if (statement->kind <= DDE_STATEMENT_START &&
             root_of(self, statement->left)->n_indices > 0 &&
             !take_name(self, statement, root_of(self, statement->left))) {
    return NULL;
  }
  return statement->name ? enter(self, statement) : statement;
}

static gboolean
list(Unroller *self, DdeStatement *statement)
{
  if (statement == NULL || statement->index != UNLISTED)
    return statement != NULL;

  const DdeStatementKind kind = statement->kind;
  GPtrArray *others = self->syntax->statements[kind];

  if (kind > DDE_STATEMENT_WHEN && kind < DDE_STATEMENT_ABOUT && others->len > 0)
    return refuse_twice(self, others->pdata[0], statement);
  if (kind == DDE_STATEMENT_PARAM && others->len == DDE_MAX_PARAMS)
    return dde_report_fail(self->report, DDE_DIAGNOSTIC_LIMIT, statement->name_span,
                           _("The model has more than the limit of %d parameters."),
                           DDE_MAX_PARAMS);
  statement->index = others->len;
  g_ptr_array_add(others, statement);
  return TRUE;
}

static gboolean
refuse_variables(const Unroller *self, DdeSpan span)
{
  return dde_report_fail(self->report, DDE_DIAGNOSTIC_LIMIT, span,
                         _("The model has more than the limit of %d variables."),
                         DDE_MAX_VARIABLES);
}

/* The first `n_loops` of @pattern's loops have their values. */
static gboolean
run_loops(Unroller *self, DdeStatement pattern)
{
  if (pattern.n_loops == pattern.line->n_loops)
    return list(self, make(self, &pattern));

  const DdeLoop *loop = &pattern.loops[pattern.n_loops];
  const DdeSpan span = {loop->from.span.start, loop->to.span.end};
  double from, to;

  if (!dde_lower_index(self->lower, &pattern, root_of(self, loop->from), &from) ||
      !dde_lower_index(self->lower, &pattern, root_of(self, loop->to), &to))
    return FALSE;
  if (pattern.kind == DDE_STATEMENT_EQUATION && to - from >= DDE_MAX_VARIABLES)
    return refuse_variables(self, span);
  if (to - from >= DDE_MAX_STATEMENTS - self->count)
    return dde_report_fail(self->report, DDE_DIAGNOSTIC_LIMIT, span,
                           _("With its loops written out, the model has more than the limit of %d "
                             "lines."),
                           DDE_MAX_STATEMENTS);

  const guint count = (guint) MAX(to - from + 1, 0), depth = pattern.n_loops++;

  self->count += count;
  for (guint k = 0; k < count; k++) {
    pattern.values[depth] = from + k;
    if (!run_loops(self, pattern))
      return FALSE;
  }
  return TRUE;
}

static gboolean
has_indices(const Unroller *self, const DdeStatement *line)
{
  for (guint side = 0; side < 1 + (line->kind == DDE_STATEMENT_EQUATION) && line->left.end > 0;
       side++) {
    const DdeTerm *root = root_of(self, side == 0 ? line->left : line->formula);

    for (const DdeTerm *term = root + 1 - root->size; term <= root; term++)
      if (term->n_indices > 0)
        return TRUE;
  }
  return FALSE;
}

static DdeStatement
pattern_of(const DdeStatement *line)
{
  DdeStatement pattern = *line;

  pattern.line = line;
  pattern.n_loops = 0;
  return pattern;
}

static gboolean
number_columns(Unroller *self)
{
  DdeSyntax *syntax = self->syntax;
  const GPtrArray *equations = syntax->statements[DDE_STATEMENT_EQUATION];
  const GPtrArray *lets = syntax->statements[DDE_STATEMENT_LET];

  syntax->n_variables = syntax->n_outputs = 0;
  for (guint i = 0; i < equations->len; i++) {
    DdeStatement *equation = equations->pdata[i];

    equation->column = syntax->n_variables;
    syntax->n_variables += equation->order;
    if (syntax->n_variables > DDE_MAX_VARIABLES)
      return refuse_variables(self, equation->name_span);
  }
  for (guint i = 0; i < lets->len; i++) {
    DdeStatement *let = lets->pdata[i];

    let->column = syntax->n_variables + syntax->n_outputs;
    syntax->n_outputs += let->output;
    if (syntax->n_outputs > DDE_MAX_VARIABLES)
      return refuse_variables(self, let->name_span);
  }
  return TRUE;
}

gboolean
dde_syntax_unroll(DdeSyntax *syntax, DdeLower *lower)
{
  const GPtrArray *lines = syntax->lines;
  g_autoptr(GPtrArray) unclear = g_ptr_array_new();
  g_autofree DdeStatement **singles = g_new0(DdeStatement *, lines->len + 1);
  Unroller self = {syntax, lower, lower->report, 0, unclear};

  for (DdeStatementKind kind = 0; kind < DDE_N_STATEMENTS; kind++) {
    g_ptr_array_set_size(syntax->statements[kind], 0);
    g_hash_table_remove_all(table_of(syntax, kind));
  }

  /* An index may use a name from any line, and a loop gives way to a line of any place. */
  for (gboolean indexed = FALSE; indexed <= TRUE; indexed++) {
    for (guint i = 0; i < lines->len && self.report->fault == NULL; i++) {
      const DdeStatement *line = lines->pdata[i], pattern = pattern_of(line);

      if (line->n_loops == 0 && has_indices(&self, line) == indexed)
        singles[i] = make(&self, &pattern);
    }
  }
  for (guint i = 0; i < lines->len && self.report->fault == NULL; i++) {
    if (singles[i])
      list(&self, singles[i]);
    else
      run_loops(&self, pattern_of(lines->pdata[i]));
  }
  for (guint i = 0; i < unclear->len && self.report->fault == NULL; i++) {
    DdeStatement *equation = unclear->pdata[i];
    const DdeStatement *holder =
        name_equation(&self, equation, TRUE) ? enter(&self, equation) : NULL;

    if (holder && holder != equation)
      refuse_twice(&self, holder, equation);
  }
  return self.report->fault == NULL && number_columns(&self);
}
