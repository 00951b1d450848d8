#include "model/dde-choice.h"

#include "model/dde-model-private.h"
#include "model/text/dde-names.h"

#include <math.h>
#include <string.h>

#define NONE "none"
#define ROUNDING 1e-12

static const DdeStatement *
find_line(const DdeModel *model, DdePace pace)
{
  return dde_syntax_get(dde_model_data(model)->syntax,
                        pace == DDE_PACE_FAST ? DDE_STATEMENT_FAST : DDE_STATEMENT_SLOW, 0);
}

static DdeId
find_node(const DdeModel *model, DdePace pace)
{
  return pace == DDE_PACE_FAST ? model->fast : model->slow;
}

static const char *
usual_name(DdePace pace)
{
  return pace == DDE_PACE_FAST ? "Omega" : "omega";
}

/* The place in @formulas of the model's own choice, which is added if it is not a candidate. */
static guint
find_chosen(const DdeModel *model, DdePace pace, const GArray *candidates, GPtrArray *formulas)
{
  const DdeId id = find_node(model, pace);

  if (id == DDE_NONE)
    return 0;

  g_autoptr(DdeSetup) setup = dde_setup_new(model);
  g_autofree char *formula = dde_model_print_node(model, id);
  const double value = dde_graph_eval(model->graph, id, &(DdePoint){.params = setup->values});
  const DdeStatement *line = find_line(model, pace);
  guint index = 0;

  if (formula != NULL && g_ptr_array_find_with_equal_func(formulas, formula, g_str_equal, &index))
    return index;
  /* The line may give its factors in another order. */
  for (guint i = 0; i < candidates->len; i++)
    if (fabs(g_array_index(candidates, DdeFrequency, i).value - value) <= ROUNDING * value)
      return i + 1;
  if (formula == NULL && line != NULL)
    formula = g_strndup(model->text + line->formula.span.start,
                        line->formula.span.end - line->formula.span.start);
  g_ptr_array_add(formulas, g_strdup(formula != NULL ? formula : usual_name(pace)));
  return formulas->len - 1;
}

DdePaces
dde_paces_list(const DdeModel *model)
{
  g_autoptr(GArray) candidates = dde_frequencies_find(model, NULL);
  GPtrArray *formulas = g_ptr_array_new();
  DdePaces paces = {0};
  guint named = 0;

  g_ptr_array_add(formulas, g_strdup(NONE));
  for (guint i = 0; i < candidates->len; i++)
    g_ptr_array_add(formulas, g_strdup(g_array_index(candidates, DdeFrequency, i).formula));
  for (DdePace pace = 0; pace < DDE_N_PACES; pace++) {
    const guint chosen = paces.chosen[pace] = find_chosen(model, pace, candidates, formulas);

    named += chosen > 0 && chosen <= candidates->len && find_line(model, pace) == NULL &&
             dde_syntax_find(dde_model_data(model)->syntax, usual_name(pace)) != NULL;
  }
  paces.obvious = named == candidates->len;
  g_ptr_array_add(formulas, NULL);
  paces.formulas = (GStrv) g_ptr_array_free(formulas, FALSE);
  return paces;
}

void
dde_paces_clear(DdePaces *paces)
{
  g_clear_pointer(&paces->formulas, g_strfreev);
}

/* Reads @text in place of the text of @model, whose title may have come from a file's name. */
static DdeModel *
reread(const DdeModel *model, const char *text, GError **error)
{
  g_autofree char *name = g_strconcat(model->title, ".dde", NULL);

  return dde_model_parse(text, -1, name, error);
}

static DdeModel *
write_line(const DdeModel *model, DdePace pace, const char *formula, GError **error)
{
  const DdeStatement *line = find_line(model, pace);
  const char *keyword =
      dde_statement_keyword(pace == DDE_PACE_FAST ? DDE_STATEMENT_FAST : DDE_STATEMENT_SLOW);
  g_autoptr(GString) text = g_string_new(model->text);
  g_autofree char *statement = g_strconcat(keyword, " ", formula, NULL);

  if (line != NULL) {
    g_string_erase(text, line->span.start, line->span.end - line->span.start);
    g_string_insert(text, line->span.start, statement);
  } else {
    if (!g_str_has_suffix(text->str, "\n"))
      g_string_append_c(text, '\n');
    /* A last line with a backslash may run on into the new one. */
    if (strchr(text->str, '\\') != NULL)
      g_string_append_c(text, '\n');
    g_string_append_printf(text, "%s\n", statement);
  }
  return reread(model, text->str, error);
}

/* The model with the values of @setup written in, and no option lines but those that it has. */
static DdeModel *
write_values(const DdeSetup *setup, const char *const *keys, GError **error)
{
  g_autoptr(DdeSetup) plain = dde_setup_ref(setup);

  for (const char *const *key = keys; *key != NULL; key++)
    if (!g_hash_table_contains(dde_model_data(setup->model)->syntax->options, *key))
      dde_setup_put_option(&plain, *key, NULL);

  g_autofree char *text = dde_setup_to_text(plain);
  return reread(setup->model, text, error);
}

DdeSetup *
dde_setup_with_pace(const DdeSetup *setup, DdePace pace, guint index, GError **error)
{
  g_auto(DdePaces) before = dde_paces_list(setup->model);
  g_autofree const char **keys = dde_setup_option_keys(setup);
  const DdePace other = pace == DDE_PACE_FAST ? DDE_PACE_SLOW : DDE_PACE_FAST;
  const gboolean trade = index > 0 && index == before.chosen[other];
  const char *kept = before.formulas[before.chosen[trade ? pace : other]];

  g_return_val_if_fail(index < g_strv_length(before.formulas), NULL);

  g_autoptr(DdeModel) valued = write_values(setup, keys, error);
  g_autoptr(DdeModel) first =
      valued ? write_line(valued, pace, before.formulas[index], error) : NULL;

  if (first == NULL)
    return NULL;

  /* A frequency that was found may have moved with the other, and is then written down too. */
  g_auto(DdePaces) after = dde_paces_list(first);
  g_autoptr(DdeModel) model = g_str_equal(after.formulas[after.chosen[other]], kept)
                                  ? dde_model_ref(first)
                                  : write_line(first, other, kept, error);
  DdeSetup *result = model != NULL ? dde_setup_new(model) : NULL;

  for (const char **key = keys; result != NULL && *key != NULL; key++)
    dde_setup_put_option(&result, *key, dde_setup_option(setup, *key));
  return result;
}

static gboolean
is_name_byte(char c)
{
  return g_ascii_isalnum(c) || c == '_' || (guchar) c >= 0x80;
}

char *
dde_formula_label(const char *formula)
{
  GString *label = g_string_new(NULL);
  gboolean constant = FALSE; /* a number or π came last, and needs no dot before a name */

  for (const char *p = formula, *end = p; *p != '\0'; p = end) {
    if (g_ascii_isdigit(*p)) {
      char digits[G_ASCII_DTOSTR_BUF_SIZE];
      const double value = g_ascii_strtod(p, (char **) &end);

      g_string_append(label, g_ascii_formatd(digits, sizeof digits, "%.6g", value));
      constant = TRUE;
    } else if (is_name_byte(*p)) {
      while (is_name_byte(*end))
        end++;

      g_autofree char *name = g_strndup(p, end - p);
      g_autofree char *part = dde_name_label(name);

      g_string_append(label, part);
      constant = g_str_equal(name, "pi");
    } else {
      if (*p != '*')
        g_string_append_len(label, *p == '-' ? "−" : p, *p == '-' ? -1 : 1);
      else if (!constant || g_ascii_isdigit(p[1]))
        g_string_append(label, "·");
      constant = FALSE;
      end++;
    }
  }
  return g_string_free(label, FALSE);
}
