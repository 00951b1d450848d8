#include "model/text/dde-hints.h"

#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <string.h>

const DdeStatement *
dde_hint_nearest(const DdeSyntax *syntax, const char *name, DdeStatementKind first,
                 DdeStatementKind last)
{
  const DdeStatement *nearest = NULL;
  guint least = G_MAXUINT;

  for (DdeStatementKind kind = first; kind <= last; kind++) {
    for (guint i = 0; i < syntax->statements[kind]->len; i++) {
      const DdeStatement *definition = dde_syntax_get(syntax, kind, i);
      const guint edits = dde_name_distance(name, definition->name, 0);
      /* Between omega and Omega, the first letter decides. */
      const guint cost = edits == G_MAXUINT ? edits : 2 * edits + (*name != *definition->name);
      if (cost < least) {
        least = cost;
        nearest = definition;
      }
    }
  }
  return nearest;
}

static gboolean
is_known(const DdeSyntax *syntax, const char *written, gsize length, gboolean called)
{
  g_autofree char *part = g_strndup(written, length);
  g_autofree char *name = dde_name_canonical(part);

  return dde_syntax_find(syntax, name) != NULL || g_str_equal(name, "t") ||
         g_str_equal(name, "pi") || (called && dde_function_find(name) != NULL);
}

/* "Ωt" as "Ω*t", or NULL where @written is not known names run together. */
static char *
split_product(const DdeSyntax *syntax, const char *written, gboolean called)
{
  const gsize length = strlen(written);
  g_autofree gsize *next = g_new0(gsize, length + 1);

  for (gsize start = length; start-- > 0;) {
    const gboolean whole_char = (written[start] & 0xc0) != 0x80;
    for (gsize end = length; whole_char && end > start && next[start] == 0; end--)
      if ((end == length || next[end] != 0) &&
          is_known(syntax, written + start, end - start, called && end == length))
        next[start] = end;
  }
  if (next[0] == 0)
    return NULL;

  GString *product = g_string_new(NULL);
  for (gsize start = 0; start < length; start = next[start])
    g_string_append_printf(product, "%s%.*s", start > 0 ? "*" : "", (int) (next[start] - start),
                           written + start);
  return g_string_free(product, FALSE);
}

gboolean
dde_hint_name(const DdeSyntax *syntax, const DdeTerm *term, DdeReport *report)
{
  const DdeDiagnosticKind kind = DDE_DIAGNOSTIC_UNKNOWN_NAME;
  const char *name = term->written;

  if (dde_syntax_find(syntax, term->name) != NULL)
    return dde_report_fail(report, DDE_DIAGNOSTIC_MEANING, term->span,
                           _("“%s” is a function, and needs its arguments: %s(…)."), name, name);

  const DdeStatement *nearest =
      dde_hint_nearest(syntax, term->name, DDE_STATEMENT_EQUATION, DDE_STATEMENT_LET);
  char *suggestion = split_product(syntax, name, FALSE);

  if (suggestion != NULL) {
    dde_report_fail(report, kind, term->span, _("“%s” is not defined. To multiply, write %s."),
                    name, suggestion);
  } else if (nearest != NULL) {
    suggestion = g_strdup(nearest->written);
    dde_report_fail(report, kind, term->span, _("“%s” is not defined. Did you mean “%s”?"), name,
                    suggestion);
  } else if (g_str_equal(name, "e")) {
    dde_report_fail(report, kind, term->span,
                    _("“e” is not defined. Write exp(x) for e^x, or add the line “param e = 1”."));
  } else if (dde_function_find(name) != NULL) {
    dde_report_fail(report, kind, term->span,
                    _("“%s” is a function, and needs its arguments: %s(…)."), name, name);
  } else {
    dde_report_fail(report, kind, term->span,
                    _("“%s” is not defined. To make it a parameter, add the line “param %s = 1”."),
                    name, name);
  }
  report->fault->name = g_strdup(name);
  report->fault->suggestion = suggestion;
  return FALSE;
}

static const char *
nearest_callable(const DdeSyntax *syntax, const char *name)
{
  const DdeStatement *definition =
      dde_hint_nearest(syntax, name, DDE_STATEMENT_EQUATION, DDE_STATEMENT_LET);

  if (definition != NULL &&
      (definition->kind == DDE_STATEMENT_EQUATION || definition->arguments != NULL))
    return definition->written;
  for (const DdeFunction *function = dde_functions(); function->name != NULL; function++)
    if (dde_name_distance(name, function->name, 0) != G_MAXUINT)
      return function->name;
  return NULL;
}

gboolean
dde_hint_call(const DdeSyntax *syntax, const DdeTerm *term, gboolean is_argument, DdeReport *report)
{
  const char *name = term->written;
  const DdeStatement *definition = dde_syntax_find(syntax, term->name);

  if (definition != NULL && definition->kind == DDE_STATEMENT_LET && !is_argument)
    return dde_report_fail(report, DDE_DIAGNOSTIC_MISSING_OPERATOR, term->span,
                           _("“%s” is not a function. To multiply, write %s*(…). To take it at "
                             "other times, define it as “let %s(t) = …”."),
                           name, name, name);
  if (is_argument || is_known(syntax, name, strlen(name), FALSE))
    return dde_report_fail(report, DDE_DIAGNOSTIC_MISSING_OPERATOR, term->span,
                           _("“%s” is not a function. To multiply, write %s*(…)."), name, name);

  g_autofree char *product = split_product(syntax, name, TRUE);
  const char *nearest = nearest_callable(syntax, term->name);

  if (product != NULL)
    return dde_report_fail(report, DDE_DIAGNOSTIC_MISSING_OPERATOR, term->span,
                           _("“%s” is not defined. To multiply, write %s."), name, product);
  if (nearest != NULL)
    return dde_report_fail(report, DDE_DIAGNOSTIC_UNKNOWN_FUNCTION, term->span,
                           _("“%s” is not defined. Did you mean “%s”?"), name, nearest);
  return dde_report_fail(report, DDE_DIAGNOSTIC_UNKNOWN_FUNCTION, term->span,
                         _("“%s” is neither a function nor a variable. Define it with “let %s(u) "
                           "= …”, or give it an equation."),
                         name, name);
}

gboolean
dde_hint_arity(const DdeTerm *term, guint arity, DdeReport *report)
{
  if (term->has_comma && term->n_args > arity)
    return dde_report_fail(report, DDE_DIAGNOSTIC_DECIMAL_COMMA, term->span,
                           _("“%s” has too many arguments, as a comma separates them. Write "
                             "numbers with a decimal point: 0.5, not 0,5."),
                           term->written);
  return dde_report_fail(
      report, DDE_DIAGNOSTIC_MEANING, term->span,
      ngettext("“%s” takes %u argument, not %u.", "“%s” takes %u arguments, not %u.", arity),
      term->written, arity, term->n_args);
}
