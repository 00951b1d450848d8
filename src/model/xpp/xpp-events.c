/* XPPAUT assigns to the variables in turn, so each formula sees those before it, while parameters
 * and fixed quantities keep their old values to the end. A `when` line assigns all at once, so the
 * earlier formulas are put into the later ones. */
#include "model/xpp/xpp-events.h"

#include "model/text/dde-print.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  const XppStatement *definition;
  const char *written;
} Target;

/* What the assignments of some globals come to. */
typedef struct {
  GArray *targets;       /* of Target, each once */
  GHashTable *variables; /* definitions to their new terms */
  GHashTable *params;
  GArray *stop; /* the terms of `arret`, or NULL */
} Effect;

static Effect
effect_new(GHashTable *values)
{
  return (Effect){.targets = g_array_new(FALSE, FALSE, sizeof(Target)),
                  .variables = g_hash_table_ref(values),
                  .params = xpp_formula_values_new(NULL)};
}

static void
effect_clear(Effect *effect)
{
  g_array_unref(effect->targets);
  g_hash_table_unref(effect->variables);
  g_hash_table_unref(effect->params);
  g_clear_pointer(&effect->stop, g_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Effect, effect_clear)

static gboolean
assign(XppFile *file, const XppScope *scope, const XppAssignment *assignment, Effect *effect)
{
  const DdeSpan name = assignment->name;
  const int j = scope->statement->j;
  g_autofree char *key = xpp_file_key(file, name, j);
  XppStatement *definition = g_hash_table_lookup(file->definitions, key);
  const gboolean is_aux = g_hash_table_contains(file->auxes, key);
  g_autoptr(GArray) terms = xpp_formula_read(file, scope, assignment->value);

  if (terms == NULL)
    return FALSE;
  if (definition != NULL && (definition->kind == XPP_EQUATION || definition->kind == XPP_PARAM)) {
    const Target target = {
        definition, xpp_file_write_name(file, name, j, definition->spelling, scope->keeps_j)};
    const gboolean is_param = definition->kind == XPP_PARAM;

    if (is_param && is_aux)
      xpp_file_warn(file, name,
                    _("XPPAUT would take this for the aux of that name, and change nothing. "
                      "SamScope sets the parameter."));
    if (g_hash_table_insert(is_param ? effect->params : effect->variables, definition,
                            g_steal_pointer(&terms)) ||
        scope->time == XPP_AT_START)
      g_array_append_val(effect->targets, target);
  } else if (is_aux) {
    xpp_file_warn(file, name, _("This means nothing to XPPAUT, and is left out."));
  } else if (g_str_equal(key, "arret")) {
    g_clear_pointer(&effect->stop, g_array_unref);
    effect->stop = g_steal_pointer(&terms);
  } else if (!g_str_equal(key, "out_put")) {
    g_autofree char *written = xpp_file_expand(file, name, j);
    return dde_report_fail(
        file->report, DDE_DIAGNOSTIC_MEANING, name,
        _("An event can set only a variable or a parameter, and “%s” is neither."), written);
  }
  return TRUE;
}

static gboolean
assign_all(XppFile *file, const GPtrArray *globals, XppScope scope, Effect *effect)
{
  scope.values = effect->variables;
  for (guint i = 0; i < globals->len; i++) {
    const XppStatement *global = scope.statement = globals->pdata[i];

    for (guint k = 0; k < global->assignments->len; k++)
      if (!assign(file, &scope, &g_array_index(global->assignments, XppAssignment, k), effect))
        return FALSE;
  }
  return TRUE;
}

static GArray *
new_value(const Effect *effect, const XppStatement *definition)
{
  return g_hash_table_lookup(definition->kind == XPP_PARAM ? effect->params : effect->variables,
                             definition);
}

static void
append_operand(GString *text, const DdeTerm *term, gboolean bracketed)
{
  g_autofree char *formula = dde_print_formula(term);

  g_string_append_printf(text, bracketed || xpp_formula_is_comparison(term) ? "(%s)" : "%s",
                         formula);
}

static gboolean
is_mod(const XppFile *file, const DdeTerm *term)
{
  return term->kind == DDE_TERM_CALL && (term->name == file->mod || g_str_equal(term->name, "mod"));
}

static void
append_condition(XppFile *file, GString *text, const XppStatement *global, const DdeTerm *root)
{
  static const char *const signs[] = {" <= ", " = ", " >= "};
  const XppRange range = xpp_formula_range(file, root, XPP_SLIDERS_AS_SET);
  const gboolean only_touches = is_mod(file, root) || (range.low == 0 && !range.constant);

  if (global->sign == 0)
    xpp_file_warn(file, global->value,
                  _("With the sign 0, XPPAUT fires only if a step happens to end exactly on 0. "
                    "SamScope fires whenever the condition reaches 0."));
  else if (only_touches)
    xpp_file_warn(file, global->value,
                  _("This condition is never negative, so XPPAUT would never fire. SamScope fires "
                    "when it leaves 0, or with the sign -1, when it reaches 0."));

  if (is_mod(file, root)) {
    /* It is 0 only at its jumps, which are the roots of this. */
    const DdeTerm *dividend = dde_term_operand(root, 0);
    const DdeTerm *divisor = dde_term_operand(root, 1);

    g_string_append(text, "sin(pi*");
    append_operand(text, dividend, dividend->size > 1);
    g_string_append_c(text, '/');
    append_operand(text, divisor, divisor->size > 1);
    g_string_append(text, ") = 0");
  } else if (only_touches) {
    append_operand(text, root, FALSE);
    g_string_append(text, global->sign > 0 ? " > 0" : " <= 0");
  } else if (root->kind == DDE_TERM_SUB) {
    append_operand(text, dde_term_operand(root, 0), FALSE);
    g_string_append(text, signs[global->sign + 1]);
    append_operand(text, dde_term_operand(root, 1), FALSE);
  } else {
    append_operand(text, root, FALSE);
    g_string_append_printf(text, "%s0", signs[global->sign + 1]);
  }
}

static void
append_assignment(GString *text, const char *name, const GArray *terms)
{
  g_autofree char *formula = dde_print_formula(xpp_formula_root(terms));

  g_string_append_printf(text, "%s%s = %s", text->len > 0 ? ", " : "", name, formula);
}

static char *
write_actions(XppEvents *events, const Effect *effect)
{
  GString *text = g_string_new(NULL);
  const XppRange stop =
      effect->stop != NULL
          ? xpp_formula_range(events->file, xpp_formula_root(effect->stop), XPP_SLIDERS_ANYWHERE)
          : (XppRange){0};

  /* XPPAUT's output ends before the event, so nothing else that it does can be seen. */
  if (stop.low > 0)
    return g_string_free(g_string_append(text, "stop"), FALSE);
  for (guint i = 0; i < effect->targets->len; i++) {
    const Target *target = &g_array_index(effect->targets, Target, i);
    append_assignment(text, target->written, new_value(effect, target->definition));
  }
  if (effect->stop != NULL && stop.high > 0) {
    if (events->stop == NULL)
      events->stop = xpp_file_new_name(events->file, "arret");
    append_assignment(text, events->stop, effect->stop);
  }
  return g_string_free(text, FALSE);
}

/* `global 0 t {…}` is the way to work out starting values. */
static gboolean
is_only_for_start(const XppFile *file, const XppStatement *global)
{
  g_autofree char *key = xpp_file_key(file, global->value, global->j);
  return global->sign == 0 && file->t0 == 0 && (g_str_equal(key, "t") || g_str_equal(key, "(t)"));
}

char *
xpp_events_write(XppEvents *events, const XppStatement *global, gboolean keeps_j)
{
  XppFile *file = events->file;
  const GPtrArray *group = g_hash_table_lookup(events->groups, global);

  if (group == NULL || is_only_for_start(file, global))
    return g_strdup("");
  for (guint i = 0; i < group->len; i++)
    keeps_j &= ((const XppStatement *) group->pdata[i])->j == global->j;

  const XppScope scope = {.statement = global, .keeps_j = keeps_j};
  g_autoptr(GHashTable) values = xpp_formula_values_new(NULL);
  g_auto(Effect) effect = effect_new(values);
  g_autoptr(GArray) condition = xpp_formula_read(file, &scope, global->value);

  if (condition == NULL || !assign_all(file, group, scope, &effect))
    return NULL;

  g_autofree char *actions = write_actions(events, &effect);
  if (*actions == '\0')
    return g_steal_pointer(&actions);

  GString *line = g_string_new("when ");
  append_condition(file, line, global, xpp_formula_root(condition));
  g_string_append_printf(line, ": %s", actions);
  return g_string_free(line, FALSE);
}

/* Applies @globals to @values, and gives all the new values as one text. NULL after a fault. */
static char *
apply(XppFile *file, const GPtrArray *globals, GHashTable *values, GHashTable *changed)
{
  g_auto(Effect) effect = effect_new(values);
  g_autoptr(GString) text = g_string_new(NULL);

  if (!assign_all(file, globals, (XppScope){.time = XPP_AT_START}, &effect))
    return NULL;
  for (guint i = 0; i < effect.targets->len; i++) {
    XppStatement *definition = (XppStatement *) g_array_index(effect.targets, Target, i).definition;
    GArray *terms = new_value(&effect, definition);

    if (!xpp_file_spend(file, definition->name, terms->len))
      return NULL;
    append_assignment(text, "", terms);
    g_hash_table_insert(values, definition, g_array_ref(terms));
    g_hash_table_add(changed, definition);
  }
  return g_string_free(g_steal_pointer(&text), FALSE);
}

static gboolean
fires_at_start(XppFile *file, const XppStatement *global, GHashTable *values)
{
  const XppScope scope = {
      .statement = global, .values = values, .time = XPP_AT_START, .quiet = TRUE};
  g_autoptr(GArray) terms = xpp_formula_read(file, &scope, global->value);

  if (terms == NULL)
    return FALSE;

  const XppRange range = xpp_formula_range(file, xpp_formula_root(terms), XPP_SLIDERS_AS_SET);
  return range.constant && range.low == 0;
}

gboolean
xpp_events_apply_at_start(XppEvents *events, GHashTable *values, GHashTable *changed)
{
  XppFile *file = events->file;
  g_autoptr(GPtrArray) globals = g_ptr_array_new();

  for (guint i = 0; i < file->in_order->len && file->report->fault == NULL; i++) {
    XppStatement *global = file->in_order->pdata[i];
    if (global->kind == XPP_GLOBAL && global->sign == 0 && fires_at_start(file, global, values))
      g_ptr_array_add(globals, global);
  }
  if (globals->len == 0)
    return file->report->fault == NULL;

  g_autofree char *once = apply(file, globals, values, changed);
  g_autoptr(GHashTable) copy = xpp_formula_values_new(values);
  g_autofree char *twice = once != NULL ? apply(file, globals, copy, changed) : NULL;

  if (twice != NULL && !g_str_equal(once, twice))
    xpp_file_warn(file, ((const XppStatement *) globals->pdata[0])->name,
                  _("At the start, XPPAUT would fire this event twice. SamScope fires it once."));
  return twice != NULL;
}

XppEvents *
xpp_events_new(XppFile *file)
{
  g_autoptr(XppEvents) events = g_new0(XppEvents, 1);
  g_autoptr(GHashTable) by_condition = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  events->file = file;
  events->groups = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);
  for (guint i = 0; i < file->in_order->len; i++) {
    XppStatement *global = file->in_order->pdata[i];
    if (global->kind != XPP_GLOBAL)
      continue;

    g_autofree char *condition =
        xpp_formula_finish(xpp_formula_read(file, &(XppScope){.statement = global}, global->value));
    if (condition == NULL)
      return NULL;

    g_autofree char *key = g_strdup_printf("%d %s", global->sign, condition);
    GPtrArray *group = g_hash_table_lookup(by_condition, key);
    if (group == NULL) {
      group = g_ptr_array_new();
      g_hash_table_insert(by_condition, g_steal_pointer(&key), group);
      g_hash_table_insert(events->groups, global, group);
    }
    g_ptr_array_add(group, global);
  }
  return g_steal_pointer(&events);
}

void
xpp_events_free(XppEvents *events)
{
  g_hash_table_unref(events->groups);
  g_free(events);
}
