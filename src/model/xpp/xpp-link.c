#include "model/xpp/xpp-link.h"

#include <glib/gi18n.h>
#include <string.h>

typedef gboolean Step(XppFile *file, XppStatement *statement);

static int
compare_order(gconstpointer first, gconstpointer second)
{
  const XppStatement *a = *(XppStatement *const *) first;
  const XppStatement *b = *(XppStatement *const *) second;

  if (a->group != b->group)
    return a->group < b->group ? -1 : 1;
  return (a->round > b->round) - (a->round < b->round);
}

static void
put_in_order(XppFile *file)
{
  g_ptr_array_extend(file->in_order, file->statements, NULL, NULL);
  g_ptr_array_sort(file->in_order, compare_order);
  for (guint i = 0; i < file->in_order->len; i++)
    ((XppStatement *) file->in_order->pdata[i])->order = i;
}

static gboolean
define(XppFile *file, XppStatement *statement)
{
  static const char *const built_in[] = {"t", "pi", "if", "then", "else", "not", "delay", NULL};

  if (statement->kind < XPP_EQUATION)
    return TRUE;

  g_autofree char *written = xpp_file_expand(file, statement->name, statement->j);
  g_autofree char *key = g_ascii_strdown(written, -1);
  const XppStatement *first = g_hash_table_lookup(file->definitions, key);

  if (strlen(key) > DDE_MAX_NAME_LENGTH)
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_LIMIT, statement->name,
                           _("This name is longer than the limit of %d characters."),
                           DDE_MAX_NAME_LENGTH);
  if (first != NULL)
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_DUPLICATE, statement->name,
                           _("“%s” is defined twice, here and on line %u. XPPAUT ignores case, so "
                             "remove or rename one."),
                           written, dde_report_line(file->report, first->name));
  if (g_strv_contains(built_in, key))
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_DUPLICATE, statement->name,
                           _("“%s” is built in, and cannot be defined. Choose another name."),
                           written);
  return g_hash_table_insert(file->definitions, g_steal_pointer(&key), statement);
}

static gboolean
store(GPtrArray *slots, XppStatement *statement)
{
  statement->slot = slots->len;
  g_ptr_array_add(slots, statement);
  return TRUE;
}

static gboolean
store_unless_fixed(XppFile *file, XppStatement *statement)
{
  if (statement->kind < XPP_EQUATION || statement->kind > XPP_DERIVED)
    return TRUE;
  return store(statement->kind == XPP_EQUATION ? file->variables : file->constants, statement);
}

static gboolean
store_fixed(XppFile *file, XppStatement *statement)
{
  return statement->kind != XPP_FIXED || store(file->variables, statement);
}

static gboolean
spell(XppFile *file, XppStatement *statement)
{
  g_autofree char *written = xpp_file_expand(file, statement->name, statement->j);

  statement->spelling = xpp_file_new_name(file, written);
  g_hash_table_insert(file->taken, (char *) statement->spelling, statement);
  g_hash_table_insert(file->spellings, g_ascii_strdown(written, -1), (char *) statement->spelling);
  return TRUE;
}

/* Columns and sliders have the first claim to their names. */
static gboolean
spell_visible(XppFile *file, XppStatement *statement)
{
  return (statement->kind != XPP_EQUATION && statement->kind != XPP_PARAM) ||
         spell(file, statement);
}

static gboolean
spell_hidden(XppFile *file, XppStatement *statement)
{
  return statement->kind < XPP_EQUATION || statement->spelling != NULL || spell(file, statement);
}

/* `aux q=q` is the way to see the fixed quantity q, and one output does for the two. */
static gboolean
show_quantity(XppFile *file, XppStatement *aux, const char *written)
{
  XppStatement *quantity = xpp_file_find(file, aux->name, aux->j);

  if (quantity == NULL || quantity->kind != XPP_FIXED || quantity->is_shown ||
      quantity != xpp_file_find(file, aux->value, aux->j))
    return FALSE;
  quantity->is_shown = TRUE;
  quantity->spelling = aux->spelling = xpp_file_new_name(file, written);
  aux->shown = quantity;
  g_hash_table_insert(file->taken, (char *) aux->spelling, quantity);
  g_hash_table_insert(file->spellings, g_ascii_strdown(written, -1), (char *) aux->spelling);
  return TRUE;
}

static gboolean
spell_aux(XppFile *file, XppStatement *aux)
{
  if (aux->kind != XPP_AUX)
    return TRUE;

  g_autofree char *whole = xpp_file_expand(file, aux->name, aux->j);
  g_autofree char *written =
      g_utf8_substring(whole, 0, MIN(g_utf8_strlen(whole, -1), DDE_MAX_NAME_LENGTH / 2));
  g_autofree char *wanted =
      g_strconcat(written, g_hash_table_contains(file->taken, written) ? "_aux" : "", NULL);

  if (!g_str_equal(wanted, whole) || !show_quantity(file, aux, written))
    aux->spelling = xpp_file_new_name(file, wanted);
  g_hash_table_insert(file->auxes, g_ascii_strdown(whole, -1), aux);
  return TRUE;
}

static gboolean
spell_arguments(XppFile *file, XppStatement *function)
{
  for (guint i = 0; function->arguments != NULL && i < function->arguments->len; i++) {
    XppArgument *argument = &g_array_index(function->arguments, XppArgument, i);
    g_autofree char *written = xpp_file_expand(file, argument->name, function->j);
    g_autofree char *key = g_ascii_strdown(written, -1);

    if (g_str_equal(key, "t")) {
      /* A delay is written with the true t, which the argument must not hide. */
      g_autofree char *body = xpp_file_key(file, function->value, function->j);
      if (strstr(body, "delay") == NULL) {
        argument->spelling = "t";
        continue;
      }
    }
    argument->spelling = g_hash_table_lookup(file->spellings, key);
    if (argument->spelling == NULL) {
      argument->spelling = xpp_file_new_name(file, written);
      g_hash_table_insert(file->spellings, g_steal_pointer(&key), (char *) argument->spelling);
    }
  }
  return TRUE;
}

static gboolean
initialise(XppFile *file, XppStatement *statement)
{
  if (statement->kind != XPP_INIT && statement->kind != XPP_HISTORY)
    return TRUE;

  XppStatement *variable = xpp_file_find(file, statement->name, statement->j);
  if (variable == NULL || variable->kind != XPP_EQUATION) {
    g_autofree char *name = xpp_file_expand(file, statement->name, statement->j);
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_MEANING, statement->name,
                           _("“%s” has an initial value but no equation."), name);
  }
  variable->start = statement;
  if (statement->kind == XPP_HISTORY)
    variable->history = statement;
  return TRUE;
}

static gboolean
mark_set_parameters(XppFile *file, XppStatement *global)
{
  for (guint i = 0; global->assignments != NULL && i < global->assignments->len; i++) {
    XppStatement *target =
        xpp_file_find(file, g_array_index(global->assignments, XppAssignment, i).name, global->j);

    if (target != NULL && target->kind == XPP_PARAM && target->start_spelling == NULL) {
      g_autofree char *wanted = g_strconcat(target->spelling, "_start", NULL);
      target->start_spelling = xpp_file_new_name(file, wanted);
      g_hash_table_insert(file->taken, (char *) target->start_spelling, target);
    }
  }
  return TRUE;
}

/* Notes @function among the @readers of each name in its formula. */
static void
scan_function(const XppFile *file, XppStatement *function, GHashTable *readers)
{
  static const char *const on_arrays[] = {"sum", "shift", "del_shft", NULL};

  for (guint at = function->value.start; at < function->value.end;) {
    if ((file->text[at] & 0xc0) == 0x80 || xpp_file_scan_name(file, at) == at) {
      function->written_out |= file->text[at++] == '\'';
      continue;
    }

    const DdeSpan word = {at, xpp_file_scan_name(file, at)};
    g_autofree char *key = xpp_file_key(file, word, function->j);
    XppStatement *read = g_hash_table_lookup(file->definitions, key);

    at = word.end;
    if (xpp_file_find_argument(file, function, key) >= 0)
      continue;
    if (read == NULL) {
      function->written_out |= g_strv_contains(on_arrays, key);
      continue;
    }
    if (!g_hash_table_contains(readers, read))
      g_hash_table_insert(readers, read, g_ptr_array_new());
    g_ptr_array_add(g_hash_table_lookup(readers, read), function);
  }
}

/* Passes on to the functions that read @source, at any remove, that it is the latest quantity or
 * that it is written out. */
static void
tell_readers(GHashTable *readers, XppStatement *source)
{
  g_autoptr(GPtrArray) waiting = g_ptr_array_new();

  g_ptr_array_add(waiting, source);
  for (guint next = 0; next < waiting->len; next++) {
    const GPtrArray *functions = g_hash_table_lookup(readers, waiting->pdata[next]);

    for (guint i = 0; functions != NULL && i < functions->len; i++) {
      XppStatement *function = functions->pdata[i];
      if (source->kind == XPP_FIXED ? function->latest != NULL : function->written_out)
        continue;
      if (source->kind == XPP_FIXED)
        function->latest = source;
      else
        function->written_out = TRUE;
      g_ptr_array_add(waiting, function);
    }
  }
}

static void
trace_functions(XppFile *file)
{
  g_autoptr(GHashTable) readers =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < file->in_order->len; i++) {
    XppStatement *statement = file->in_order->pdata[i];
    if (statement->kind == XPP_FUNCTION)
      scan_function(file, statement, readers);
  }
  for (guint i = file->in_order->len; i-- > 0;) {
    XppStatement *statement = file->in_order->pdata[i];
    if (statement->kind == XPP_FIXED || statement->written_out)
      tell_readers(readers, statement);
  }
}

/* Erring on the safe side only costs a name `sum` its spelling. */
static gboolean
has_sums(const char *text)
{
  for (const char *p = text; *p != '\0'; p++)
    if (g_ascii_strncasecmp(p, "sum", 3) == 0 && *dde_skip_blanks(p + 3) == '(')
      return TRUE;
  return FALSE;
}

gboolean
xpp_link(XppFile *file)
{
  static Step *const steps[] = {define,          store_unless_fixed, store_fixed,
                                spell_visible,   spell_aux,          spell_hidden,
                                spell_arguments, initialise,         mark_set_parameters};

  file->has_sums = has_sums(file->text);
  put_in_order(file);
  for (gsize step = 0; step < G_N_ELEMENTS(steps); step++)
    for (guint i = 0; i < file->in_order->len; i++)
      if (!steps[step](file, file->in_order->pdata[i]))
        return FALSE;
  trace_functions(file);
  file->j = xpp_file_new_name(file, g_hash_table_contains(file->taken, "j") ? "jj" : "j");
  return TRUE;
}
