/* Numbers given from outside a model's text. */
#include "model/dde-setup.h"

#include "model/dde-model-private.h"
#include "model/text/dde-lower.h"

#include <glib/gi18n.h>
#include <string.h>

/* Reads the text of @report, and leaves any fault there. */
static gboolean
evaluate(const DdeSetup *setup, DdeReport *report, double *value)
{

  g_autoptr(DdeSyntax) empty = setup == NULL ? dde_syntax_new() : NULL;
  const DdeSyntax *syntax = setup == NULL ? empty : dde_model_data(setup->model)->syntax;
  g_autoptr(GStringChunk) strings = g_string_chunk_new(64);
  g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(DdeTerm));
  DdeLexer lexer = {.report = report, .strings = strings, .literal = TRUE};
  DdeFormula formula = {0};

  dde_lexer_advance(&lexer);
  if (!dde_formula_parse(&lexer, terms, &formula))
    return FALSE;
  dde_lexer_accept(&lexer, DDE_TOKEN_NEWLINE);
  if (lexer.token.kind != DDE_TOKEN_END || report->fault != NULL)
    return dde_formula_refuse_token(&lexer);

  /* A fault inside one of the model's functions has its place in the model's text. */
  for (guint i = 0; i < terms->len; i++)
    g_array_index(terms, DdeTerm, i).span = (DdeSpan){0};
  formula.span = (DdeSpan){0};
  report->text = setup == NULL ? "" : setup->model->text;

  g_autoptr(DdeLower) lower =
      dde_lower_new(syntax, DDE_PARAMS_GIVEN, setup == NULL ? NULL : setup->values, report);
  return dde_lower_number(lower, NULL, terms, formula, value);
}

/* 1,500 is one and a half to some, and fifteen hundred to others. */
static gboolean
could_be_thousands(const char *text)
{
  return g_regex_match_simple("(?<![0-9.,])[1-9][0-9]{0,2},[0-9]{3}(?![0-9eE])", text, 0, 0);
}

gboolean
dde_setup_read_number(const DdeSetup *setup, const char *text, gboolean field, double *value,
                      GError **error)
{
  g_autofree char *clean = g_strstrip(g_utf8_make_valid(text, -1));
  g_auto(DdeReport) report = {.text = clean};
  g_autofree char *shown = dde_report_quote(&report, (DdeSpan){0, strlen(clean)});

  if (*dde_skip_blanks(clean) == '\0' || *clean == '#')
    return dde_refuse(error, _("A number is missing."));
  if (evaluate(setup, &report, value))
    return TRUE;

  if (field && report.fault->kind == DDE_DIAGNOSTIC_DECIMAL_COMMA) {
    if (could_be_thousands(clean))
      return dde_refuse(
          error,
          _("The comma in “%s” could mark decimals or thousands. Write a decimal point, "
            "or leave the comma out."),
          shown);
    for (char *p = clean + 1; *p != '\0'; p++)
      if (*p == ',' && g_ascii_isdigit(p[-1]) && g_ascii_isdigit(p[1]))
        *p = '.';
    dde_report_clear(&report);
    report.text = clean;
    if (evaluate(setup, &report, value))
      return TRUE;
  }

  /* The advice to add a line suits a file only. */
  if (report.fault->name != NULL)
    dde_refuse(error, _("“%s” is neither a number nor a parameter."), report.fault->name);
  else
    dde_refuse(error, _("Cannot read “%s” as a number. %s"), shown, report.fault->message);
  return FALSE;
}

DdeSetup *
dde_setup_with_assignment(const DdeSetup *setup, const char *assignment, GError **error)
{
  g_autofree char *clean = g_utf8_make_valid(assignment, -1);
  g_auto(GStrv) parts = g_strsplit(clean, "=", 2);
  double value = 0;

  if (g_strv_length(parts) != 2 || *g_strstrip(parts[0]) == '\0') {
    dde_refuse(error, _("“%s” is not of the form NAME=VALUE, as in Omega=16*pi."), clean);
    return NULL;
  }

  const int param = dde_model_need_param(setup->model, parts[0], error);
  if (param < 0 || !dde_setup_read_number(setup, parts[1], FALSE, &value, error))
    return NULL;
  return dde_setup_with_value(setup, param, value);
}

double
dde_setup_option_number(const DdeSetup *setup, const char *key, double otherwise)
{
  const char *text = dde_setup_option(setup, key);
  double value;

  return text && dde_setup_read_number(setup, text, FALSE, &value, NULL) ? value : otherwise;
}
