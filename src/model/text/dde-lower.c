#include "model/text/dde-lower.h"

#include "model/text/dde-hints.h"
#include "model/text/dde-meaning.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_INDEX 1e15

/* The value of an argument, or of the variable of a loop, a sum or an integral. */
typedef struct {
  const char *name;
  DdeId value;
  int outer; /* the binding that was in force before, or -1 */
} Binding;

typedef struct {
  int binding;
  DdeId now;       /* what t stands for, or DDE_NONE for the present */
  gboolean fixed;  /* within an index, where a parameter has its first value */
  gboolean looped; /* within a loop, where a branch that is never taken may name no variable */
} Scope;

typedef struct Machine Machine;
typedef struct Task Task;

/* Tasks stand in for recursion, so a sum or a chain of definitions may be as long as the text
 * allows. Each takes its operands from the stack, and leaves its result there. */
struct Task {
  gboolean (*run)(Machine *machine, const Task *task);
  const DdeTerm *term;
  Scope scope;
  const DdeStatement *definition;
  double next; /* of a sum */
  double last;
};

struct Machine {
  DdeLower *lower;
  GArray *tasks;
  GArray *stack; /* of DdeId */
  GArray *bindings;
  GHashTable *active;
};

static gboolean visit(Machine *machine, const Task *task);
static gboolean finish_definition(Machine *machine, const Task *task);

static void
unref_bytes(gpointer bytes)
{
  g_bytes_unref(bytes);
}

DdeLower *
dde_lower_new(const DdeSyntax *syntax, DdeParamMode mode, const double *values, DdeReport *report)
{
  const DdeLower lower = {
      .syntax = syntax,
      .report = report,
      .mode = mode,
      .values = values,
      .graph = dde_graph_new(),
      .delays = g_array_new(FALSE, FALSE, sizeof(DdeId)),
      .delay_index = g_hash_table_new(NULL, NULL),
      .fixed = g_hash_table_new(NULL, NULL),
      .solved = g_hash_table_new(NULL, NULL),
      .used = g_hash_table_new(NULL, NULL),
      .memo = g_hash_table_new_full(g_bytes_hash, g_bytes_equal, unref_bytes, NULL),
  };
  return g_memdup2(&lower, sizeof lower);
}

void
dde_lower_free(DdeLower *lower)
{
  dde_graph_free(lower->graph);
  g_array_unref(lower->delays);
  g_hash_table_unref(lower->used);
  g_hash_table_unref(lower->memo);
  g_hash_table_unref(lower->delay_index);
  g_hash_table_unref(lower->fixed);
  g_hash_table_unref(lower->solved);
  g_free(lower);
}

static const DdeId *
operands(const Machine *machine, guint count)
{
  return &g_array_index(machine->stack, DdeId, machine->stack->len - count);
}

/* Puts @id in place of the top @count values. */
static gboolean
replace(Machine *machine, guint count, DdeId id)
{
  g_array_set_size(machine->stack, machine->stack->len - count);
  g_array_append_val(machine->stack, id);
  return id != DDE_NONE;
}

static guint
arity(const DdeStatement *definition)
{
  return definition->arguments != NULL ? definition->arguments->len : 0;
}

static const DdeNode *
node_of(const Machine *machine, DdeId id)
{
  return dde_graph_node(machine->lower->graph, id);
}

static gboolean
push_number(Machine *machine, guint count, double value)
{
  return replace(machine, count, dde_graph_const(machine->lower->graph, value));
}

/* The last task to be planned runs first. */
static gboolean
plan(Machine *machine, Task task)
{
  g_array_append_val(machine->tasks, task);
  return TRUE;
}

static gboolean
plan_visit(Machine *machine, const DdeTerm *term, Scope scope)
{
  return plan(machine, (Task){visit, term, .scope = scope});
}

/* Those from @first up to @end. */
static gboolean
plan_operands(Machine *machine, const DdeTerm *term, guint first, guint end, Scope scope)
{
  const DdeTerm *operand = term - 1;

  for (guint i = term->n_args; i-- > first; operand -= i > 0 ? operand->size : 0) {
    Scope own = scope;

    own.fixed |= i < term->n_indices;
    if (i < end)
      plan_visit(machine, operand, own);
  }
  return TRUE;
}

static Scope
bind(Machine *machine, Scope scope, const char *name, DdeId value)
{
  const Binding binding = {name, value, scope.binding};

  scope.binding = (int) machine->bindings->len;
  g_array_append_val(machine->bindings, binding);
  return scope;
}

static Scope
open_scope(Machine *machine, const DdeStatement *within, DdeId now, gboolean fixed)
{
  Scope scope = {-1, now, fixed, within && within->n_loops > 0};

  for (guint k = 0; within && k < within->n_loops; k++)
    scope = bind(machine, scope, within->loops[k].name,
                 dde_graph_const(machine->lower->graph, within->values[k]));
  return scope;
}

/* The value of @name; or without one, any value that depends on the variable of an integral. */
static DdeId
find_bound(const Machine *machine, Scope scope, const char *name)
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

/* The arguments are on the stack. */
static gboolean
expand(Machine *machine, const DdeStatement *definition, Scope caller, DdeSpan span)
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

  Scope scope = open_scope(machine, definition, caller.now, caller.fixed);

  for (guint i = 0; i < count; i++)
    scope = bind(machine, scope, ((const DdeToken *) definition->arguments->pdata[i])->name,
                 operands(machine, count)[i]);
  scope.looped |= count > 0 && caller.looped;
  plan(machine, (Task){finish_definition, .scope = scope, .definition = definition});
  plan_visit(machine, dde_formula_root(terms, definition->formula), scope);
  return !equation || plan_visit(machine, dde_formula_root(terms, definition->left), scope);
}

/* For a `let` or a parameter. */
static gboolean
push_definition(Machine *machine, const DdeStatement *definition, Scope scope, DdeSpan span)
{
  DdeLower *lower = machine->lower;
  const gboolean param = definition->kind == DDE_STATEMENT_PARAM;

  g_hash_table_add(lower->used, (gpointer) definition);
  if (param && scope.fixed)
    g_hash_table_add(lower->fixed, (gpointer) definition);
  if (param && lower->mode == DDE_PARAMS_GIVEN)
    return push_number(machine, 0, lower->values[definition->index]);
  if (!param || scope.fixed || lower->mode == DDE_PARAMS_DEFAULT)
    return expand(machine, definition, scope, span);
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
    return term->order == 0 ? push_definition(machine, definition, scope, term->span)
                            : dde_hint_derivative(term, definition, lower->report);
  if (term->order > definition->order)
    return dde_hint_derivative(term, definition, lower->report);

  const gboolean slope = term->order == definition->order;
  const guint column = definition->column + term->order - slope;

  if (scope.now != DDE_NONE)
    return replace(machine, 0, dde_meaning_read(lower, term, column, slope, scope.now));
  if (slope && !scope.fixed)
    return expand(machine, definition, scope, term->span);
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

/* A function that nothing calls has no arguments to judge. Gives one that has come in as any of
 * these @count values. */
static DdeId
find_untried(const Machine *machine, const DdeId *values, guint count)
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

static gboolean
read_index(const DdeLower *lower, DdeId id, DdeSpan span, double *value)
{
  *value = dde_graph_node(lower->graph, id)->value;
  return is_index(lower, id) ||
         dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, span,
                         _("An index, or an end of its range, must be a whole number that is fixed "
                           "when the model is read."));
}

static char *
join_indices(const DdeLower *lower, const DdeTerm *term, const DdeId *indices)
{
  g_autoptr(GString) name = g_string_new(term->name);

  for (guint i = 0; i < term->n_indices; i++) {
    double index;

    if (!is_index(lower, indices[i]) && !dde_hint_index(lower->syntax, term, lower->report))
      return NULL;
    if (!read_index(lower, indices[i], term->span, &index))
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
      return dde_hint_call(lower->syntax, term, find_bound(machine, scope, term->name) != DDE_NONE,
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

/* With the indices and then the arguments on the stack; or, for the operand of past(), which
 * `last` marks, the indices and a time. */
static gboolean
apply_name(Machine *machine, const Task *task)
{
  DdeLower *lower = machine->lower;
  const DdeTerm *term = task->term;
  const gboolean past = task->last != 0;
  const guint count = term->n_args + past, n_args = count - term->n_indices;
  const DdeId bound =
      term->n_indices == 0 ? find_bound(machine, task->scope, term->name) : DDE_NONE;
  const DdeId untried = find_untried(machine, operands(machine, count), term->n_indices);
  const DdeStatement *definition = dde_syntax_find(lower->syntax, term->name);

  if (untried != DDE_NONE)
    return replace(machine, count, untried);
  if (term->n_indices > 0) {
    g_autofree char *name = join_indices(lower, term, operands(machine, count));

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

static gboolean
apply_operator(Machine *machine, const Task *task)
{
  static const DdeOp ops[] = {
      [DDE_TERM_NEG] = DDE_OP_NEG, [DDE_TERM_ADD] = DDE_OP_ADD, [DDE_TERM_MUL] = DDE_OP_MUL,
      [DDE_TERM_DIV] = DDE_OP_DIV, [DDE_TERM_POW] = DDE_OP_POW, [DDE_TERM_LT] = DDE_OP_LT,
      [DDE_TERM_LE] = DDE_OP_LE,   [DDE_TERM_GT] = DDE_OP_LT,   [DDE_TERM_GE] = DDE_OP_LE,
      [DDE_TERM_EQ] = DDE_OP_EQ,   [DDE_TERM_NE] = DDE_OP_NE,
  };
  DdeGraph *graph = machine->lower->graph;
  const DdeTerm *term = task->term;
  const DdeId *args = operands(machine, term->n_args);

  if (term->kind == DDE_TERM_SUB)
    return replace(machine, 2, dde_meaning_subtract(machine->lower, args[0], args[1]));
  if (term->kind == DDE_TERM_GT || term->kind == DDE_TERM_GE)
    return replace(machine, 2, dde_graph_binary(graph, ops[term->kind], args[1], args[0]));
  return replace(machine, term->n_args, dde_graph_apply(graph, ops[term->kind], args));
}

/* After the first operand of an if() or a product in a loop: if(i > 1, x[i - 1], 0). */
static gboolean
choose(Machine *machine, const Task *task)
{
  const DdeTerm *term = task->term;
  const DdeNode *first = node_of(machine, *operands(machine, 1));
  const gboolean product = term->kind == DDE_TERM_MUL;

  if (product && first->op == DDE_OP_CONST && first->value == 0)
    return TRUE;
  if (!product && first->op == DDE_OP_CONST && !isnan(first->value)) {
    g_array_set_size(machine->stack, machine->stack->len - 1);
    return plan_visit(machine, dde_term_operand(term, first->value != 0 ? 1 : 2), task->scope);
  }
  plan(machine, (Task){product ? apply_operator : apply_name, term, .scope = task->scope});
  return plan_operands(machine, term, 1, term->n_args, task->scope);
}

/* The sum so far and its last term are on the stack. */
static gboolean
continue_sum(Machine *machine, const Task *task)
{
  DdeGraph *graph = machine->lower->graph;
  const DdeId *parts = operands(machine, 2);
  Task rest = *task;

  replace(machine, 2, dde_graph_binary(graph, DDE_OP_ADD, parts[0], parts[1]));
  if (task->next > task->last)
    return TRUE;
  rest.next++;
  plan(machine, rest);
  return plan_visit(machine, dde_term_operand(task->term, 0),
                    bind(machine, task->scope, dde_term_operand(task->term, 1)->name,
                         dde_graph_const(graph, task->next)));
}

static gboolean
start_sum(Machine *machine, const Task *task)
{
  const DdeId *ends = operands(machine, 2), untried = find_untried(machine, ends, 2);
  Task rest = {continue_sum, task->term, .scope = task->scope};

  rest.scope.looped = TRUE;
  if (untried != DDE_NONE)
    return replace(machine, 2, untried);
  return read_index(machine->lower, ends[0], task->term->span, &rest.next) &&
         read_index(machine->lower, ends[1], task->term->span, &rest.last) &&
         dde_meaning_spend(machine->lower, rest.last - rest.next, task->term->span) &&
         push_number(machine, 2, 0) && push_number(machine, 0, 0) && plan(machine, rest);
}

static gboolean
finish_integral(Machine *machine, const Task *task)
{
  const DdeId *parts = operands(machine, 3);

  return replace(machine, 3, dde_meaning_integral(machine->lower, parts[2], parts));
}

static gboolean
start_integral(Machine *machine, const Task *task)
{
  const Scope scope = task->scope;

  if (find_bound(machine, scope, NULL) != DDE_NONE ||
      (scope.now != DDE_NONE && (node_of(machine, scope.now)->uses & DDE_USES_DUMMY)))
    return dde_report_fail(machine->lower->report, DDE_DIAGNOSTIC_UNSUPPORTED, task->term->span,
                           _("An integral within another is not solved. Make the inner one a "
                             "variable with an equation of its own."));

  const DdeId dummy = dde_meaning_dummy(machine->lower, (DdeId *) operands(machine, 2));

  plan(machine, (Task){finish_integral, task->term, .scope = scope});
  return plan_visit(machine, dde_term_operand(task->term, 0),
                    bind(machine, scope, dde_term_operand(task->term, 1)->name, dummy));
}

static gboolean
visit_form(Machine *machine, const DdeTerm *term, DdeForm form, Scope scope)
{
  const gboolean past = form == DDE_FORM_PAST;
  const DdeTerm *name = term->n_args == (past ? 2 : 4) ? dde_term_operand(term, !past) : NULL;

  if (name == NULL || name->kind != DDE_TERM_NAME ||
      (!past && (name->n_args > 0 || name->order > 0)))
    return dde_hint_form(term, form, machine->lower->report);
  if (past) {
    plan(machine, (Task){apply_name, name, .scope = scope, .last = 1});
    plan_operands(machine, term, 1, 2, scope);
    return plan_operands(machine, name, 0, name->n_args, scope);
  }
  plan(machine, (Task){form == DDE_FORM_SUM ? start_sum : start_integral, term, .scope = scope});
  scope.fixed |= form == DDE_FORM_SUM;
  return plan_operands(machine, term, 2, 4, scope);
}

static gboolean
is_builtin_if(const DdeSyntax *syntax, const DdeTerm *term)
{
  return term->kind == DDE_TERM_CALL && term->n_args == 3 && term->n_indices == 0 &&
         g_ascii_strcasecmp(term->name, "if") == 0 && !dde_syntax_find(syntax, term->name);
}

static gboolean
visit(Machine *machine, const Task *task)
{
  DdeLower *lower = machine->lower;
  const DdeTerm *term = task->term;
  const DdeForm form = dde_syntax_form(lower->syntax, term);
  const gboolean lazy =
      task->scope.looped && (term->kind == DDE_TERM_MUL || is_builtin_if(lower->syntax, term));

  if (!dde_meaning_spend(lower, 1, term->span))
    return FALSE;
  if (term->kind == DDE_TERM_NUMBER)
    return push_number(machine, 0, term->value);
  if (form != DDE_FORM_NONE)
    return visit_form(machine, term, form, task->scope);
  plan(machine, (Task){lazy         ? choose
                       : term->name ? apply_name
                                    : apply_operator,
                       term, .scope = task->scope});
  return plan_operands(machine, term, 0, lazy ? 1 : term->n_args, task->scope);
}

/* Works out @root within @statement, or without a root what that defines. */
static DdeId
run(DdeLower *lower, const DdeStatement *statement, const DdeTerm *root, gboolean fixed)
{
  g_autoptr(GArray) tasks = g_array_new(FALSE, FALSE, sizeof(Task));
  g_autoptr(GArray) stack = g_array_sized_new(FALSE, FALSE, sizeof(DdeId), 16);
  g_autoptr(GArray) bindings = g_array_new(FALSE, FALSE, sizeof(Binding));
  g_autoptr(GHashTable) active = g_hash_table_new(NULL, NULL);
  Machine machine = {lower, tasks, stack, bindings, active};
  const Scope scope = open_scope(&machine, statement, DDE_NONE, fixed);

  if (lower->report->fault != NULL)
    return DDE_NONE;
  lower->trial = root == NULL && arity(statement) > 0;
  for (guint i = 0; root == NULL && i < arity(statement); i++)
    replace(&machine, 0, dde_graph_leaf(lower->graph, DDE_OP_INPUT, i));
  if (root != NULL)
    plan_visit(&machine, root, scope);
  else if (statement->kind == DDE_STATEMENT_EQUATION)
    expand(&machine, statement, scope, statement->name_span);
  else
    push_definition(&machine, statement, scope, statement->name_span);

  while (tasks->len > 0) {
    const Task task = g_array_index(tasks, Task, tasks->len - 1);

    g_array_set_size(tasks, tasks->len - 1);
    if (!task.run(&machine, &task))
      return DDE_NONE;
  }
  return lower->trial ? *operands(&machine, 1)
                      : dde_meaning_resolve(lower, *operands(&machine, 1),
                                            root ? root->span : statement->name_span);
}

DdeId
dde_lower_formula(DdeLower *lower, const DdeStatement *within, const DdeTerm *root)
{
  return run(lower, within, root, FALSE);
}

DdeId
dde_lower_definition(DdeLower *lower, const DdeStatement *definition)
{
  return run(lower, definition, NULL, FALSE);
}

gboolean
dde_lower_number(DdeLower *lower, const DdeStatement *within, const GArray *terms,
                 DdeFormula formula, double *value)
{
  const DdeId id = dde_lower_formula(lower, within, dde_formula_root(terms, formula));

  if (id == DDE_NONE)
    return FALSE;

  const DdeNode *node = dde_graph_node(lower->graph, id);
  if (node->op != DDE_OP_CONST)
    return dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, formula.span,
                           _("This must be a fixed number, so it cannot use t or a variable."));
  if (!isfinite(node->value))
    return dde_report_fail(lower->report, DDE_DIAGNOSTIC_MEANING, formula.span,
                           _("This does not come to a finite number."));
  *value = node->value;
  return TRUE;
}

gboolean
dde_lower_index(DdeLower *lower, const DdeStatement *within, const DdeTerm *root, double *value)
{
  const DdeId id = run(lower, within, root, TRUE);

  return id != DDE_NONE && read_index(lower, id, root->span, value);
}

char *
dde_lower_name(DdeLower *lower, const DdeStatement *within, const DdeTerm *term)
{
  DdeId indices[DDE_MAX_ARGUMENTS];

  for (guint i = 0; i < term->n_indices; i++) {
    indices[i] = run(lower, within, dde_term_operand(term, i), TRUE);
    if (indices[i] == DDE_NONE)
      return NULL;
  }
  return join_indices(lower, term, indices);
}
