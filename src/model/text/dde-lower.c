#include "model/text/dde-lower-private.h"

#include "model/text/dde-hints.h"
#include "model/text/dde-meaning.h"

#include <glib/gi18n.h>
#include <math.h>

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
  plan(machine,
       (Task){product ? apply_operator : dde_lower_apply_name, term, .scope = task->scope});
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
                    bind_name(machine, task->scope, dde_term_operand(task->term, 1)->name,
                              dde_graph_const(graph, task->next)));
}

static gboolean
start_sum(Machine *machine, const Task *task)
{
  const DdeId *ends = operands(machine, 2), untried = dde_lower_find_untried(machine, ends, 2);
  Task rest = {continue_sum, task->term, .scope = task->scope};

  rest.scope.looped = TRUE;
  if (untried != DDE_NONE)
    return replace(machine, 2, untried);
  return dde_lower_read_index(machine->lower, ends[0], task->term->span, &rest.next) &&
         dde_lower_read_index(machine->lower, ends[1], task->term->span, &rest.last) &&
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

  if (dde_lower_find_bound(machine, scope, NULL) != DDE_NONE ||
      (scope.now != DDE_NONE && (node_of(machine, scope.now)->uses & DDE_USES_DUMMY)))
    return dde_report_fail(machine->lower->report, DDE_DIAGNOSTIC_UNSUPPORTED, task->term->span,
                           _("An integral within another is not solved. Make the inner one a "
                             "variable with an equation of its own."));

  const DdeId dummy = dde_meaning_dummy(machine->lower, (DdeId *) operands(machine, 2));

  plan(machine, (Task){finish_integral, task->term, .scope = scope});
  return plan_visit(machine, dde_term_operand(task->term, 0),
                    bind_name(machine, scope, dde_term_operand(task->term, 1)->name, dummy));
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
    plan(machine, (Task){dde_lower_apply_name, name, .scope = scope, .last = 1});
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

gboolean
dde_lower_visit(Machine *machine, const Task *task)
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
                       : term->name ? dde_lower_apply_name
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
  const Scope scope = dde_lower_open_scope(&machine, statement, DDE_NONE, fixed);

  if (lower->report->fault != NULL)
    return DDE_NONE;
  lower->trial = root == NULL && arity(statement) > 0;
  for (guint i = 0; root == NULL && i < arity(statement); i++)
    replace(&machine, 0, dde_graph_leaf(lower->graph, DDE_OP_INPUT, i));
  if (root != NULL)
    plan_visit(&machine, root, scope);
  else if (statement->kind == DDE_STATEMENT_EQUATION)
    dde_lower_expand(&machine, statement, scope, statement->name_span);
  else
    dde_lower_push_definition(&machine, statement, scope, statement->name_span);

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

  return id != DDE_NONE && dde_lower_read_index(lower, id, root->span, value);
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
  return dde_lower_join_indices(lower, term, indices);
}
