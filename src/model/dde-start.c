/* The text is "x HISTORY START, v HISTORY START", with the variables in their order. */
#include "model/dde-start.h"

#include "base/base-number.h"
#include "base/base-text.h"
#include "model/dde-options.h"

DdeSetup *
dde_setup_with_start(const DdeSetup *setup, const double *history, const double *start)
{
  g_autoptr(GString) text = g_string_new(NULL);
  char before[G_ASCII_DTOSTR_BUF_SIZE], at[G_ASCII_DTOSTR_BUF_SIZE];

  for (guint v = 0; v < setup->model->n_variables; v++)
    g_string_append_printf(text, "%s%s %s %s", v > 0 ? ", " : "", setup->model->variables[v].name,
                           base_format_number(before, history[v]),
                           base_format_number(at, start[v]));
  return dde_setup_with_option(setup, DDE_OPTION_RUN_START, text->str);
}

static gboolean
read_item(const DdeModel *model, guint variable, const char *item, double *values)
{
  g_auto(GStrv) words = g_strsplit(item, " ", -1);

  return g_strv_length(words) == 3 && dde_model_find_variable(model, words[0]) == (int) variable &&
         dde_setup_read_number(NULL, words[1], FALSE, &values[0], NULL) &&
         dde_setup_read_number(NULL, words[2], FALSE, &values[1], NULL);
}

gboolean
dde_setup_get_start(const DdeSetup *setup, double *history, double *start)
{
  const char *text = dde_setup_option(setup, DDE_OPTION_RUN_START);
  const gsize count = setup->model->n_variables;
  g_auto(GStrv) items = text ? base_split_list(text) : NULL;
  g_autofree double *values = text ? g_new0(double, 2 * count) : NULL;
  gboolean fits = text && g_strv_length(items) == count;

  for (gsize v = 0; fits && v < count; v++)
    fits = read_item(setup->model, v, items[v], values + 2 * v);
  for (gsize v = 0; fits && history && v < count; v++)
    history[v] = values[2 * v];
  for (gsize v = 0; fits && start && v < count; v++)
    start[v] = values[2 * v + 1];
  return fits;
}
