/* Writes a setup back into its model's text, touching only what has changed. */
#include "model/dde-setup.h"

#include "base/base-number.h"
#include "model/dde-model-private.h"
#include "model/text/dde-lower.h"

#include <math.h>
#include <string.h>

typedef struct {
  DdeSpan span;
  char *text;
} Edit;

typedef struct {
  const DdeSetup *setup;
  const DdeSyntax *syntax;
  DdeLower *numbers; /* formulas as they will read with the new values */
  GArray *edits;
  GString *added; /* new lines, for the end of the text */
} Writer;

static void
edit(Writer *writer, DdeSpan span, const char *text)
{
  const Edit change = {span, g_strdup(text)};
  g_array_append_val(writer->edits, change);
}

/* A comment after the statement stays, on a line of its own. */
static void
remove_statement(Writer *writer, const DdeStatement *statement)
{
  const char *text = writer->setup->model->text;
  DdeSpan span = statement->span;

  span.end = dde_skip_blanks(text + span.end) - text;
  if (text[span.end] == '\n') {
    span.end++;
    while (span.start > 0 && text[span.start - 1] != '\n')
      span.start--;
  }
  edit(writer, span, "");
}

/* Frequencies are often whole multiples of π, and are easier to recognise so. */
static char *
format_value(double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  const double multiple = round(value / G_PI);

  if (multiple == 0 || fabs(multiple) > 1e9 || multiple * G_PI != value)
    return g_strdup(base_format_number(buffer, value));
  return multiple == 1 ? g_strdup("pi")
                       : g_strconcat(base_format_number(buffer, multiple), "*pi", NULL);
}

static gboolean
reads_as(Writer *writer, const DdeStatement *statement, DdeFormula formula, double value)
{
  double written = NAN;

  dde_lower_number(writer->numbers, statement, writer->syntax->terms, formula, &written);
  dde_report_clear(writer->numbers->report);
  return written == value;
}

static void
write_number(Writer *writer, const DdeStatement *statement, DdeFormula formula, double value)
{
  if (reads_as(writer, statement, formula, value))
    return;

  g_autofree char *text = format_value(value);
  /* What is replaced may have ended in a bracket, right against the next word. */
  const char next = writer->setup->model->text[formula.span.end];
  const char previous = writer->setup->model->text[formula.span.start - 1];
  g_autofree char *spaced = g_strconcat(strchr(" \t=:", previous) != NULL ? "" : " ", text,
                                        strchr(" \t\n,;", next) != NULL ? "" : " ", NULL);

  edit(writer, formula.span, spaced);
}

/* One element of a loop gets a line of its own, which takes its place. */
static void
write_element(Writer *writer, const DdeStatement *statement, const DdeParam *param)
{
  const gboolean ranged = statement->max.end > 0;

  if (reads_as(writer, statement, statement->formula, param->value) &&
      (!ranged || (reads_as(writer, statement, statement->min, param->min) &&
                   reads_as(writer, statement, statement->max, param->max))))
    return;

  g_autofree char *value = format_value(param->value);
  g_autofree char *min = format_value(param->min), *max = format_value(param->max);

  g_string_append_printf(writer->added, "param %s = %s", statement->written, value);
  if (ranged)
    g_string_append_printf(writer->added, " in %s .. %s", min, max);
  g_string_append(writer->added, param->log && statement->log.end > 0 ? " log\n" : "\n");
}

/* A frequency that was found is written down once the new values would lead to another. */
static void
write_frequencies(Writer *writer)
{
  const DdeSetup *setup = writer->setup;
  const char *const *found = dde_model_data(setup->model)->found;

  if (found[0] == NULL && found[1] == NULL)
    return;

  g_autoptr(GArray) candidates = dde_frequencies_find(setup->model, setup->values);
  const DdeChoice choice =
      dde_model_choose_frequencies(setup->model, candidates, setup->values, setup->until);

  if ((!found[0] || g_str_equal(found[0], choice.fast ? choice.fast->formula : "none")) &&
      (!found[1] || g_str_equal(found[1], choice.slow ? choice.slow->formula : "none")))
    return;
  for (guint k = 0; k < 2; k++)
    if (found[k])
      g_string_append_printf(writer->added, "%s %s\n",
                             dde_statement_keyword(DDE_STATEMENT_FAST + k), found[k]);
}

static void
write_param(Writer *writer, guint index)
{
  const DdeStatement *statement = dde_syntax_get(writer->syntax, DDE_STATEMENT_PARAM, index);
  DdeParam param = writer->setup->model->params[index];

  param.value = writer->setup->values[index];
  dde_param_widen(&param);
  if (statement->n_loops > 0) {
    write_element(writer, statement, &param);
    return;
  }
  write_number(writer, statement, statement->formula, param.value);
  if (statement->max.end == 0)
    return;
  write_number(writer, statement, statement->min, param.min);
  write_number(writer, statement, statement->max, param.max);
  if (statement->log.end > 0 && !param.log)
    edit(writer, statement->log, "");
}

/* A value of 0 means that there is no such line. */
static void
write_setting(Writer *writer, DdeStatementKind kind, double value, double unwritten)
{
  const DdeStatement *statement = dde_syntax_get(writer->syntax, kind, 0);

  if (statement != NULL && value == 0) {
    remove_statement(writer, statement);
  } else if (statement != NULL) {
    write_number(writer, statement, statement->formula, value);
  } else if (value != unwritten) {
    g_autofree char *text = format_value(value);
    g_string_append_printf(writer->added, "%s %s\n", dde_statement_keyword(kind), text);
  }
}

/* Bare where that reads back the same, and else in quotes. */
static char *
format_option(const char *value)
{
  GString *quoted = g_string_new("\"");
  gboolean plain = *value != '\0' && *value != ' ' && !g_str_has_suffix(value, " ");

  for (const char *p = value; *p != '\0'; p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);
    const gboolean visible = c == ' ' || (g_unichar_isgraph(c) && !g_unichar_isspace(c));

    plain = plain && visible && c != '#' && c != '"';
    if (c == '"' || c == '\\')
      g_string_append_c(quoted, '\\');
    if (visible || c > 0xffff)
      g_string_append_unichar(quoted, c);
    else
      g_string_append_printf(quoted, "\\u%04x", c);
  }
  if (plain)
    g_string_assign(quoted, value);
  else
    g_string_append_c(quoted, '"');
  return g_string_free(quoted, FALSE);
}

static void
write_options(Writer *writer)
{
  const DdeSyntax *syntax = writer->syntax;
  g_autofree const char **keys = dde_setup_option_keys(writer->setup);

  for (guint i = 0; i < syntax->statements[DDE_STATEMENT_OPTION]->len; i++) {
    const DdeStatement *option = dde_syntax_get(syntax, DDE_STATEMENT_OPTION, i);
    const char *value = dde_setup_option(writer->setup, option->name);

    if (value == NULL) {
      remove_statement(writer, option);
    } else if (!g_str_equal(value, option->text)) {
      g_autofree char *text = format_option(value);
      const gboolean commented = writer->setup->model->text[option->formula.span.end] == '#';
      const char *rest = writer->setup->model->text + option->formula.span.end;
      const char *comment = dde_skip_blanks(rest);
      DdeSpan span = option->formula.span;

      /* After bare text, only a # between blanks starts a comment. */
      if (*comment == '#' && (commented || !g_ascii_isspace(comment[1]))) {
        g_autofree char *spaced = g_strconcat(text, " # ", NULL);
        span.end += comment + 1 - rest;
        edit(writer, span, spaced);
      } else {
        edit(writer, span, text);
      }
    }
  }
  for (const char **key = keys; *key != NULL; key++) {
    if (!g_hash_table_contains(syntax->options, *key)) {
      g_autofree char *text = format_option(dde_setup_option(writer->setup, *key));
      g_string_append_printf(writer->added, "option %s = %s\n", *key, text);
    }
  }
}

/* Such a line may run on into the next one added. @text ends with a line break. */
static gboolean
last_line_has_backslash(const GString *text)
{
  for (gsize i = text->len - 1; i-- > 0 && text->str[i] != '\n';)
    if (text->str[i] == '\\')
      return TRUE;
  return FALSE;
}

static int
compare_edits(gconstpointer a, gconstpointer b)
{
  return (int) ((const Edit *) a)->span.start - (int) ((const Edit *) b)->span.start;
}

char *
dde_setup_to_text(const DdeSetup *setup)
{
  const DdeModel *model = setup->model;
  const DdeSyntax *syntax = dde_model_data(model)->syntax;
  g_auto(DdeReport) report = {.text = model->text};
  g_autoptr(DdeLower) numbers = dde_lower_new(syntax, DDE_PARAMS_GIVEN, setup->values, &report);
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(Edit));
  g_autoptr(GString) added = g_string_new(NULL);
  Writer writer = {setup, syntax, numbers, edits, added};

  for (guint i = 0; i < model->n_params; i++)
    write_param(&writer, i);
  write_setting(&writer, DDE_STATEMENT_UNTIL, setup->until, model->until);
  write_setting(&writer, DDE_STATEMENT_STEPS, setup->steps, 0);
  write_setting(&writer, DDE_STATEMENT_MICRO, setup->micro, 0);
  write_setting(&writer, DDE_STATEMENT_TOL, setup->tol, 0);
  write_frequencies(&writer);
  write_options(&writer);

  GString *out = g_string_new(NULL);
  guint done = 0;

  g_array_sort(edits, compare_edits);
  for (guint i = 0; i < edits->len; i++) {
    const Edit *change = &g_array_index(edits, Edit, i);
    g_string_append_len(out, model->text + done, change->span.start - done);
    g_string_append(out, change->text);
    g_free(change->text);
    done = change->span.end;
  }
  g_string_append(out, model->text + done);
  if (added->len > 0 && !g_str_has_suffix(out->str, "\n"))
    g_string_append_c(out, '\n');
  if (added->len > 0 && last_line_has_backslash(out))
    g_string_append_c(out, '\n');
  return g_string_free(g_string_append(out, added->str), FALSE);
}
