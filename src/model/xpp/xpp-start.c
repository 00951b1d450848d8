#include "model/xpp/xpp-start.h"

#include "base/base-number.h"

#include <glib/gi18n.h>
#include <math.h>

/* The first three tables give the terms of definitions, each at a later stage than the last. */
struct XppStart {
  XppFile *file;
  GHashTable *params; /* those that a global sets */
  GHashTable *plain;  /* and the variables */
  GHashTable *final;
  GHashTable *arrays; /* a variable to the formula for its whole array */
  GHashTable *fired;  /* the set of what a global changes at the start */
};

XppScope
xpp_start_scope(const XppStart *start, const XppStatement *statement, gboolean keeps_j)
{
  return (XppScope){
      .statement = statement, .keeps_j = keeps_j, .values = start->params, .time = XPP_BEFORE};
}

/* x(0)=FORMULA starts x at the number that the formula begins with, whatever follows it. */
static GArray *
read_plain(const XppStart *start, const XppStatement *variable, gboolean keeps_j)
{
  XppFile *file = start->file;
  const XppStatement *source = variable->start;
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  double number = 0;

  if (source == NULL)
    return xpp_formula_number(0);

  const XppScope scope = xpp_start_scope(start, source, keeps_j);
  if (source->kind == XPP_INIT ||
      xpp_file_leading_number(file, source->value, source->j, &number) || !isfinite(number))
    return xpp_formula_read_item(file, &scope);
  if (!g_hash_table_contains(start->arrays, variable))
    xpp_file_warn(file, source->value,
                  _("As in XPPAUT, this formula is the history only, and “%s” starts at %s. Add "
                    "an “init” line after it to start elsewhere."),
                  variable->spelling, base_format_number(buffer, number));
  return xpp_formula_number(number);
}

static GArray *
read_array(const XppStart *start, const XppStatement *source, gboolean keeps_j)
{
  const XppScope scope = {
      .statement = source, .keeps_j = keeps_j, .values = start->plain, .time = XPP_AT_START};

  return xpp_formula_read(start->file, &scope, source->value);
}

static void
find_sources(XppStart *start)
{
  XppFile *file = start->file;

  for (guint i = 0; i < file->in_order->len; i++) {
    XppStatement *statement = file->in_order->pdata[i];

    if (statement->start_spelling != NULL)
      g_hash_table_insert(start->params, statement, xpp_formula_name(statement->start_spelling));
    if (statement->kind != XPP_ARRAY_START)
      continue;

    XppStatement *variable = xpp_file_find(file, statement->name, statement->j);
    if (variable != NULL && variable->kind == XPP_EQUATION)
      g_hash_table_insert(start->arrays, variable, statement);
    else
      xpp_file_warn(file, statement->name,
                    _("This range has elements without an equation, which are left out."));
  }
}

static gboolean
read_variables(XppStart *start, GHashTable *values, gboolean with_arrays)
{
  const GPtrArray *variables = start->file->variables;

  for (guint i = 0; i < variables->len; i++) {
    XppStatement *variable = variables->pdata[i];
    const XppStatement *array = g_hash_table_lookup(start->arrays, variable);

    if (variable->kind != XPP_EQUATION || (with_arrays && array == NULL))
      continue;

    GArray *terms =
        with_arrays ? read_array(start, array, FALSE) : read_plain(start, variable, FALSE);
    if (terms == NULL)
      return FALSE;
    g_hash_table_insert(values, variable, terms);
  }
  return TRUE;
}

XppStart *
xpp_start_new(XppEvents *events)
{
  g_autoptr(XppStart) start = g_new0(XppStart, 1);

  start->file = events->file;
  start->params = xpp_formula_values_new(NULL);
  start->arrays = g_hash_table_new(NULL, NULL);
  start->fired = g_hash_table_new(NULL, NULL);
  find_sources(start);
  start->plain = xpp_formula_values_new(start->params);
  if (!read_variables(start, start->plain, FALSE))
    return NULL;
  start->final = xpp_formula_values_new(start->plain);
  if (!read_variables(start, start->final, TRUE) ||
      !xpp_events_apply_at_start(events, start->final, start->fired))
    return NULL;
  return g_steal_pointer(&start);
}

void
xpp_start_free(XppStart *start)
{
  g_hash_table_unref(start->params);
  g_hash_table_unref(start->plain);
  g_clear_pointer(&start->final, g_hash_table_unref);
  g_hash_table_unref(start->arrays);
  g_hash_table_unref(start->fired);
  g_free(start);
}

const XppStatement *
xpp_start_source(const XppStart *start, const XppStatement *variable)
{
  const XppStatement *array = g_hash_table_lookup(start->arrays, variable);
  return array != NULL ? array : variable->start;
}

char *
xpp_start_value(const XppStart *start, const XppStatement *variable, gboolean keeps_j)
{
  const XppStatement *source = xpp_start_source(start, variable);

  if (!keeps_j || source == NULL || source->elements == 0 || source->j != variable->j ||
      g_hash_table_contains(start->fired, variable))
    return xpp_formula_finish(g_array_ref(g_hash_table_lookup(start->final, variable)));
  return xpp_formula_finish(source->kind == XPP_ARRAY_START ? read_array(start, source, TRUE)
                                                            : read_plain(start, variable, TRUE));
}

char *
xpp_start_history(const XppStart *start, const XppStatement *variable, gboolean keeps_j)
{
  XppFile *file = start->file;
  const XppStatement *history = variable->history;
  const XppStatement *array = g_hash_table_lookup(start->arrays, variable);

  if (variable->kind == XPP_PARAM)
    return g_strdup(variable->start_spelling);
  if (history == NULL && array != NULL && variable->delayed)
    xpp_file_warn(file, array->name,
                  _("As in XPPAUT, this sets only the values at 0, and the history stays 0."));
  if (history == NULL)
    return g_strdup("0");

  const XppScope scope = xpp_start_scope(
      start, history, keeps_j && history->elements > 0 && history->j == variable->j);
  return xpp_formula_finish(xpp_formula_read(file, &scope, history->value));
}
