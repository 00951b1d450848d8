/* What a name stands for: an argument, a definition written out, an element, or a built-in. */
#include "model/text/dde-lower-private.h"

#include "model/text/dde-hints.h"
#include "model/text/dde-meaning.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_INDEX 1e15

static gboolean finish_definition(Machine *machine, const Task *task);

Scope
dde_lower_open_scope(Machine *machine, const DdeStatement *within, DdeId now, gboolean fixed)
{
  Scope scope = {-1, now, fixed, within && within->n_loops > 0};

  for (guint k = 0; within && k < within->n_loops; k++)
    scope = bind_name(machine, scope, within->loops[k].name,
                      dde_graph_const(machine->lower->graph, within->values[k]));
  return scope;
}

DdeId
dde_lower_find_bound(const Machine *machine, Scope scope, const char *name)
{
  for (int i = scope.binding; i >= 0;) {
    const Binding *binding = &g_array_index(machine->bindings, Binding, i);

    if (name ? g_str_equal(binding->name, name)
             : (node_of(machine, binding->value)->uses & DDE_USES_DUMMY) != 0)
      return binding->value;
    i = binding->outer;
  }
  return DDE_NONE;
}

static GBytes *
memo_key(const Machine *machine, const DdeStatement *definition, Scope scope, guint above)
{
  const DdeId *args = operands(machine, arity(definition) + above);
  gsize key[3 + DDE_MAX_ARGUMENTS] = {GPOINTER_TO_SIZE(definition), scope.now, scope.fixed};

  for (guint i = 0; i < arity(definition); i++)
    key[3 + i] = args[i];
  return g_bytes_new(key, (3 + arity(definition)) * sizeof *key);
}

static gboolean
refuse_circle(const Machine *machine, const DdeStatement *definition, DdeSpan span)
{
  g_autoptr(GString) path = g_string_new(NULL);
  guint shown = 0;

  for (guint i = 0; i < machine->tasks->len && shown <= 8; i++) {
    const Task *task = &g_array_index(machine->tasks, Task, i);
    const DdeStatement *link = task->run == finish_definition ? task->definition : NULL;
    if (link && (link == definition || shown > 0))
      g_string_append_printf(path, "%s → ", shown++ < 8 ? link->written : "…");
  }
  return dde_report_fail(machine->lower->report, DDE_DIAGNOSTIC_CIRCLE, span,
                         _("“%s” is defined in a circle: %s%s. Write one of these without the "
                           "others."),
                         definition->written, path->str, definition->written);
}

static gboolean
finish_definition(Machine *machine, const Task *task)
{
  const DdeStatement *definition = task->definition;

  if (definition->kind == DDE_STATEMENT_EQUATION) {
    const DdeId *sides = operands(machine, 2);

    if (!replace(machine, 2, dde_meaning_solve(machine->lower, definition, sides[0], sides[1])))
      return FALSE;
  }

  const DdeId result = *operands(machine, 1);

  g_hash_table_insert(machine->lower->memo, memo_key(machine, definition, task->scope, 1),
                      GUINT_TO_POINTER(result));
  g_hash_table_remove(machine->active, definition);
  return replace(machine, 1 + arity(definition), result);
}

gboolean
dde_lower_expand(Machine *machine, const DdeStatement *definition, Scope caller, DdeSpan span)
{
  DdeLower *lower = machine->lower;
  const GArray *terms = lower->syntax->terms;
  const gboolean equation = definition->kind == DDE_STATEMENT_EQUATION;
  const guint count = arity(definition);
  g_autoptr(GBytes) key = memo_key(machine, definition, caller, 0);
  gpointer known = NULL;

  if (g_hash_table_lookup_extended(lower->memo, key, NULL, &known))
    return replace(machine, count, GPOINTER_TO_UINT(known));
  if (!g_hash_table_add(machine->active, (gpointer) definition))
    return equation ? replace(machine, 0, dde_meaning_unknown(lower, definition))
                    : refuse_circle(machine, definition, span);

  Scope scope = dde_lower_open_scope(machine, definition, caller.now, caller.fixed);

  for (guint i = 0; i < count; i++)
    scope = bind_name(machine, scope, ((const DdeToken *) definition->arguments->pdata[i])->name,
                      operands(machine, count)[i]);
  scope.looped |= count > 0 && caller.looped;
  plan(machine, (Task){finish_definition, .scope = scope, .definition = definition});
  plan_visit(machine, dde_formula_root(terms, definition->formula), scope);
  return !equation || plan_visit(machine, dde_formula_root(terms, definition->left), scope);
}

gboolean
dde_lower_push_definition(Machine *machine, const DdeStatement *definition, Scope scope,
                          DdeSpan span)
{
  DdeLower *lower = machine->lower;
  const gboolean param = definition->kind == DDE_STATEMENT_PARAM;

  g_hash_table_add(lower->used, (gpointer) definition);
  if (param && scope.fixed)
    g_hash_table_add(lower->fixed, (gpointer) definition);
  if (param && lower->mode == DDE_PARAMS_GIVEN)
    return push_number(machine, 0, lower->values[definition->index]);
  if (!param || scope.fixed || lower->mode == DDE_PARAMS_DEFAULT)
    return dde_lower_expand(machine, definition, scope, span);
  return replace(machine, 0, dde_graph_leaf(lower->graph, DDE_OP_PARAM, definition->index));
}

/* Brackets after a constant are a product that lacks its sign. */
static gboolean
check_varies(Machine *machine, const Task *task)
{
  return (node_of(machine, *operands(machine, 1))->uses & ~DDE_USES_PARAM) ||
         dde_hint_call(machine->lower->syntax, task->term, FALSE, machine->lower->report);
}

/* What @term names, at the time scope.now. */
static gboolean
push_named(Machine *machine, const DdeTerm *term, const DdeStatement *definition, Scope scope)
{
  DdeLower *lower = machine->lower;

  if (definition->kind != DDE_STATEMENT_EQUATION)
    return term->order == 0 ? dde_lower_push_definition(machine, definition, scope, term->span)
                            : dde_hint_derivative(term, definition, lower->report);
  if (term->order > definition->order)
    return dde_hint_derivative(term, definition, lower->report);

  const gboolean slope = term->order == definition->order;
  const guint column = definition->column + term->order - slope;

  if (scope.now != DDE_NONE)
    return replace(machine, 0, dde_meaning_read(lower, term, column, slope, scope.now));
  if (slope && !scope.fixed)
    return dde_lower_expand(machine, definition, scope, term->span);
  return replace(machine, 0, dde_graph_leaf(lower->graph, DDE_OP_STATE, column));
}

/* The same at the time on the stack. */
static gboolean
push_named_then(Machine *machine, const DdeTerm *term, const DdeStatement *definition, Scope scope)
{
  const DdeId time = *operands(machine, 1);

  g_array_set_size(machine->stack, machine->stack->len - 1);
  scope.now = dde_meaning_is_present(machine->lower, time) ? DDE_NONE : time;
  return push_named(machine, term, definition, scope);
}

DdeId
dde_lower_find_untried(const Machine *machine, const DdeId *values, guint count)
{
  for (guint i = 0; machine->lower->trial && i < count; i++)
    if (node_of(machine, values[i])->uses & DDE_USES_INPUT)
      return values[i];
  return DDE_NONE;
}

static gboolean
is_index(const DdeLower *lower, DdeId id)
{
  const DdeNode *node = dde_graph_node(lower->graph, id);

  return node->op == DDE_OP_CONST && fabs(node->value) < MAX_INDEX &&
         node->value == floor(node->value);
}

gboolean
dde_lower_read_index(const DdeLower *lower, DdeId id, DdeSpan span, double *value)
{
  *value = dde_graph_node(lower->graph, id)->value;
  return is_index(lower, id) ||
         dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, span,
                         _("An index, or an end of its range, must be a whole number that is fixed "
                           "when the model is read."));
}

char *
dde_lower_join_indices(const DdeLower *lower, const DdeTerm *term, const DdeId *indices)
{
  g_autoptr(GString) name = g_string_new(term->name);

  for (guint i = 0; i < term->n_indices; i++) {
    double index;

    if (!is_index(lower, indices[i]) && !dde_hint_index(lower->syntax, term, lower->report))
      return NULL;
    if (!dde_lower_read_index(lower, indices[i], term->span, &index))
      return NULL;
    g_string_append_printf(name, "%s%" G_GINT64_FORMAT, i > 0 ? "_" : "", (gint64) index);
  }
  return g_string_free(g_steal_pointer(&name), FALSE);
}

/* For a name that has no meaning in the model. */
static gboolean
apply_builtin(Machine *machine, const DdeTerm *term, Scope scope)
{
  DdeLower *lower = machine->lower;

  if (term->order > 0)
    return dde_hint_derivative(term, NULL, lower->report);
  if (term->kind == DDE_TERM_CALL) {
    const DdeFunction *function = dde_function_find(term->name);

    if (function == NULL)
      return dde_hint_call(lower->syntax, term,
                           dde_lower_find_bound(machine, scope, term->name) != DDE_NONE,
                           lower->report);

    const gboolean folds =
        (function->op == DDE_OP_MIN || function->op == DDE_OP_MAX) && !term->has_comma;
    guint count = term->n_args;

    for (; folds && count > 2; count--)
      replace(machine, 2, dde_graph_apply(lower->graph, function->op, operands(machine, 2)));
    if (count != dde_op_arity(function->op))
      return dde_hint_arity(term, dde_op_arity(function->op), lower->report);
    return replace(machine, count,
                   dde_graph_apply(lower->graph, function->op, operands(machine, count)));
  }
  if (g_str_equal(term->name, "t"))
    return replace(machine, 0,
                   scope.now != DDE_NONE ? scope.now
                                         : dde_graph_leaf(lower->graph, DDE_OP_TIME, 0));
  if (g_ascii_strcasecmp(term->name, "pi") == 0 && !dde_syntax_find(lower->syntax, term->name))
    return push_number(machine, 0, G_PI);
  return dde_hint_name(lower->syntax, term, lower->report);
}

gboolean
dde_lower_apply_name(Machine *machine, const Task *task)
{
  DdeLower *lower = machine->lower;
  const DdeTerm *term = task->term;
  const gboolean past = task->last != 0;
  const guint count = term->n_args + past, n_args = count - term->n_indices;
  const DdeId bound =
      term->n_indices == 0 ? dde_lower_find_bound(machine, task->scope, term->name) : DDE_NONE;
  const DdeId untried = dde_lower_find_untried(machine, operands(machine, count), term->n_indices);
  const DdeStatement *definition = dde_syntax_find(lower->syntax, term->name);

  if (untried != DDE_NONE)
    return replace(machine, count, untried);
  if (term->n_indices > 0) {
    g_autofree char *name = dde_lower_join_indices(lower, term, operands(machine, count));

    definition = name ? dde_syntax_find(lower->syntax, name) : NULL;
    if (definition == NULL)
      return name && dde_hint_element(lower->syntax, term, name, lower->report);
    g_array_remove_range(machine->stack, machine->stack->len - count, term->n_indices);
  }

  const gboolean function = definition && arity(definition) > 0;
  const gboolean timed =
      definition && !function && bound == DDE_NONE && definition->kind != DDE_STATEMENT_PARAM;

  if (past)
    return timed ? push_named_then(machine, term, definition, task->scope)
                 : dde_hint_form(term, DDE_FORM_PAST, lower->report);
  if (n_args == 0 && bound != DDE_NONE && term->order == 0)
    return replace(machine, 0, bound);
  if (n_args == 0 && definition && !function && bound == DDE_NONE)
    return push_named(machine, term, definition, task->scope);
  if (n_args > 0 && function)
    return n_args == arity(definition) ? push_named(machine, term, definition, task->scope)
                                       : dde_hint_arity(term, arity(definition), lower->report);
  /* A `let` called sin does not hide the function. */
  if (n_args == 0 || !timed ||
      (definition->kind == DDE_STATEMENT_LET && term->n_indices == 0 &&
       dde_function_find(term->name)))
    return term->n_indices > 0 ? dde_hint_call(lower->syntax, term, TRUE, lower->report)
                               : apply_builtin(machine, term, task->scope);
  if (n_args != 1)
    return dde_hint_arity(term, 1, lower->report);
  if (definition->kind == DDE_STATEMENT_LET)
    plan(machine, (Task){check_varies, term, .scope = task->scope});
  return dde_meaning_check_time(lower, term, *operands(machine, 1)) &&
         push_named_then(machine, term, definition, task->scope);
}
