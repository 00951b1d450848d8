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

      /* An equation may still be waiting for its name. */
      if (definition->name == NULL)
        continue;

      const guint cost = dde_name_slip(name, definition->name);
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
  g_autofree char *product = split_product(syntax, name, FALSE);

  /* As a parameter, wt would make a model with constant forcing. */
  if (product == NULL && g_utf8_strlen(name, -1) == 2 && g_str_has_suffix(name, "t") &&
      *name != 'd')
    product = g_strdup_printf("%.*s*t", (int) strlen(name) - 1, name);
  if (product != NULL)
    return dde_report_fail(report, kind, term->span,
                           _("“%s” is not defined. To multiply, write %s."), name, product);
  if (nearest != NULL)
    return dde_report_fail(report, kind, term->span, _("“%s” is not defined. Did you mean “%s”?"),
                           name, nearest->written);
  if (g_str_equal(name, "e")) {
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

gboolean
dde_hint_derivative(const DdeTerm *term, const DdeStatement *definition, DdeReport *report)
{
  const gboolean variable = definition && definition->kind == DDE_STATEMENT_EQUATION;

  return dde_report_fail(report, DDE_DIAGNOSTIC_MEANING, term->span,
                         variable
                             ? _("This derivative of “%s” is of a higher order than its equation.")
                             : _("“%s” has no equation, so it has no derivative to use here."),
                         term->written);
}

gboolean
dde_hint_index(const DdeSyntax *syntax, const DdeTerm *term, DdeReport *report)
{
  const char *name = term->written;

  if (dde_syntax_find(syntax, term->name) != NULL)
    return dde_report_fail(report, DDE_DIAGNOSTIC_MISSING_OPERATOR, term->span,
                           _("“%s” is not an array. To multiply, write %s*[…]."), name, name);
  return dde_function_find(name) == NULL ||
         dde_report_fail(report, DDE_DIAGNOSTIC_SYNTAX, term->span,
                         _("A function needs round brackets: %s(…)."), name);
}

gboolean
dde_hint_element(const DdeSyntax *syntax, const DdeTerm *term, const char *name, DdeReport *report)
{
  return dde_hint_index(syntax, term, report) &&
         dde_report_fail(report, DDE_DIAGNOSTIC_MEANING, term->span,
                         _("“%s” has no element %s. Define it, or keep the index within its range, "
                           "as in x[mod(i, n) + 1] or if(i > 1, x[i - 1], 0)."),
                         term->written, name + strlen(term->name));
}

gboolean
dde_hint_form(const DdeTerm *term, DdeForm form, DdeReport *report)
{
  static const char *const advice[] = {
      [DDE_FORM_PAST] = N_("Write past(x, TIME), where x is a variable or a “let”."),
      [DDE_FORM_SUM] = N_("Write a sum as sum(x[j], j, 1, n)."),
      [DDE_FORM_INTEGRAL] = N_("Write an integral as integral(x(t - s), s, 0, 1)."),
  };

  return dde_report_fail(report, DDE_DIAGNOSTIC_MEANING, term->span, "%s", _(advice[form]));
}
