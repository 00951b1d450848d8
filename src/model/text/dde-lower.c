#include "model/text/dde-lower.h"

#include "model/text/dde-hints.h"
#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

/* A formula being worked through. Frames stand in for recursion, so a chain of definitions may be
 * as long as the text allows. */
typedef struct {
  const DdeTerm *next;
  const DdeTerm *root;
  const DdeStatement *definition; /* or NULL */
  guint base;                     /* where its arguments lie on the stack */
} Frame;

typedef struct {
  DdeLower *lower;
  GArray *frames;
  GArray *stack; /* of DdeId */
  GHashTable *active;
} Machine;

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
  g_free(lower);
}

static Frame *
top_frame(const Machine *machine)
{
  return &g_array_index(machine->frames, Frame, machine->frames->len - 1);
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

static GBytes *
memo_key(const DdeStatement *definition, const DdeId *args)
{
  DdeId key[1 + DDE_MAX_ARGUMENTS] = {definition->span.start};

  for (guint i = 0; i < arity(definition); i++)
    key[1 + i] = args[i];
  return g_bytes_new(key, (1 + arity(definition)) * sizeof(DdeId));
}

static gboolean
refuse_circle(const Machine *machine, const DdeStatement *definition, DdeSpan span)
{
  g_autoptr(GString) path = g_string_new(NULL);
  guint shown = 0;

  for (guint i = 0; i < machine->frames->len && shown <= 8; i++) {
    const DdeStatement *link = g_array_index(machine->frames, Frame, i).definition;
    if (link == definition || shown > 0)
      g_string_append_printf(path, "%s → ", shown++ < 8 ? link->written : "…");
  }
  return dde_report_fail(machine->lower->report, DDE_DIAGNOSTIC_CIRCLE, span,
                         _("“%s” is defined in a circle: %s%s. Write one of these without the "
                           "others."),
                         definition->written, path->str, definition->written);
}

/* The arguments are on the stack. */
static gboolean
expand(Machine *machine, const DdeStatement *definition, DdeSpan span)
{
  DdeLower *lower = machine->lower;
  const guint count = arity(definition);
  g_autoptr(GBytes) key = memo_key(definition, operands(machine, count));
  gpointer known = NULL;

  if (g_hash_table_lookup_extended(lower->memo, key, NULL, &known))
    return replace(machine, count, GPOINTER_TO_UINT(known));
  if (!g_hash_table_add(machine->active, (gpointer) definition))
    return refuse_circle(machine, definition, span);

  const DdeTerm *root = dde_formula_root(lower->syntax->terms, definition->formula);
  const Frame frame = {root + 1 - root->size, root, definition, machine->stack->len - count};
  g_array_append_val(machine->frames, frame);
  return TRUE;
}

static void
finish_frame(Machine *machine)
{
  const Frame frame = *top_frame(machine);
  const DdeId result = *operands(machine, 1);
  const guint count = machine->stack->len - frame.base;

  if (frame.definition != NULL) {
    g_hash_table_insert(machine->lower->memo, memo_key(frame.definition, operands(machine, count)),
                        GUINT_TO_POINTER(result));
    g_hash_table_remove(machine->active, frame.definition);
  }
  replace(machine, count, result);
  g_array_set_size(machine->frames, machine->frames->len - 1);
}

static gboolean
push_definition(Machine *machine, const DdeStatement *definition, DdeSpan span)
{
  DdeLower *lower = machine->lower;

  g_hash_table_add(lower->used, (gpointer) definition);
  if (definition->kind == DDE_STATEMENT_EQUATION)
    return replace(machine, 0, dde_graph_leaf(lower->graph, DDE_OP_STATE, definition->index));
  if (definition->kind == DDE_STATEMENT_LET || lower->mode == DDE_PARAMS_DEFAULT)
    return expand(machine, definition, span);
  if (lower->mode == DDE_PARAMS_GIVEN)
    return replace(machine, 0, dde_graph_const(lower->graph, lower->values[definition->index]));
  return replace(machine, 0, dde_graph_leaf(lower->graph, DDE_OP_PARAM, definition->index));
}

static DdeId
find_argument(const Machine *machine, const char *name)
{
  const Frame *frame = top_frame(machine);

  for (guint i = 0; frame->definition != NULL && i < arity(frame->definition); i++)
    if (g_str_equal(((const DdeToken *) frame->definition->arguments->pdata[i])->name, name))
      return g_array_index(machine->stack, DdeId, frame->base + i);
  return DDE_NONE;
}

static gboolean
step_name(Machine *machine, const DdeTerm *term)
{
  DdeLower *lower = machine->lower;
  const DdeId argument = find_argument(machine, term->name);
  const DdeStatement *definition = dde_syntax_find(lower->syntax, term->name);

  if (argument != DDE_NONE)
    return replace(machine, 0, argument);
  if (definition != NULL && arity(definition) == 0)
    return push_definition(machine, definition, term->span);
  if (g_str_equal(term->name, "t"))
    return replace(machine, 0, dde_graph_leaf(lower->graph, DDE_OP_TIME, 0));
  if (definition == NULL && g_ascii_strcasecmp(term->name, "pi") == 0)
    return replace(machine, 0, dde_graph_const(lower->graph, G_PI));
  return dde_hint_name(lower->syntax, term, lower->report);
}

/* Goes by how @id is written, not by its value, so that no slider can make a text unreadable. */
static gboolean
has_minus(const DdeGraph *graph, DdeId id)
{
  const DdeNode *node = dde_graph_node(graph, id);
  gboolean minus = node->op == DDE_OP_NEG || node->op == DDE_OP_SUB || node->value < 0;

  for (guint k = 0; k < dde_op_arity(node->op); k++) {
    const DdeNode *operand = dde_graph_node(graph, node->arg[k]);
    minus |= operand->op == DDE_OP_NEG || operand->op == DDE_OP_SUB || operand->value < 0;
  }
  return minus;
}

/* The d of a @time that is t - d. The terms may come in any order. */
static DdeId
find_delay(DdeLower *lower, const DdeTerm *term, DdeId time)
{
  DdeGraph *graph = lower->graph;
  DdeId delay = dde_graph_const(graph, 0);
  gboolean negated = FALSE;
  gboolean looks_back = FALSE;

  for (DdeNode node = *dde_graph_node(graph, time); node.op != DDE_OP_TIME || negated;
       node = *dde_graph_node(graph, time)) {
    lower->work++;
    if (node.op == DDE_OP_NEG) {
      negated = !negated;
      time = node.arg[0];
      continue;
    }

    const gboolean sum = node.op == DDE_OP_ADD || node.op == DDE_OP_SUB;
    const guint side = sum && (dde_graph_node(graph, node.arg[1])->uses & DDE_USES_TIME);
    if (!sum || (dde_graph_node(graph, node.arg[!side])->uses & DDE_USES_TIME)) {
      dde_report_fail(lower->report, DDE_DIAGNOSTIC_DELAY, term->span,
                      _("The delay changes with time, and only constant delays can be solved. "
                        "Write %s(t - DELAY), with numbers and parameters in DELAY."),
                      term->written);
      return DDE_NONE;
    }

    const DdeId offset = node.arg[!side];

    const gboolean subtracted = negated != (node.op == DDE_OP_SUB && side == 0);
    looks_back |= subtracted || has_minus(graph, offset);
    delay = dde_graph_binary(graph, DDE_OP_ADD, delay,
                             subtracted ? offset : dde_graph_unary(graph, DDE_OP_NEG, offset));
    negated = negated != (node.op == DDE_OP_SUB && side == 1);
    time = node.arg[side];
  }

  const DdeNode *found = dde_graph_node(graph, delay);
  if (found->op == DDE_OP_CONST && !isfinite(found->value))
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_DELAY, term->span,
                    _("The delay is not a finite number."));
  else if (found->op == DDE_OP_CONST ? found->value < 0 : !looks_back)
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_DELAY, term->span,
                    _("This reads “%s” in the future. A delay looks back: write %s(t - DELAY)."),
                    term->written, term->written);
  return lower->report->fault == NULL ? delay : DDE_NONE;
}

static DdeId
lower_delayed(DdeLower *lower, const DdeTerm *term, guint variable, DdeId time)
{
  const guint uses = dde_graph_node(lower->graph, time)->uses;
  const char *name = term->written;

  /* A function that nothing calls has no arguments to judge. */
  if (uses & DDE_USES_INPUT)
    return time;
  if (!(uses & DDE_USES_TIME)) {
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_MISSING_OPERATOR, term->span,
                    _("The brackets after the variable “%s” hold no t. Write %s(t - DELAY) for its "
                      "past value, or %s*(…) to multiply."),
                    name, name, name);
    return DDE_NONE;
  }
  if (uses & (DDE_USES_STATE | DDE_USES_DELAYED)) {
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_DELAY, term->span,
                    _("The delay depends on the state, and only constant delays can be solved. "
                      "Write %s(t - DELAY), with numbers and parameters in DELAY."),
                    name);
    return DDE_NONE;
  }

  const DdeId delay = find_delay(lower, term, time);
  guint index = 0;

  if (delay == DDE_NONE)
    return DDE_NONE;
  if (dde_graph_is_const(lower->graph, delay, 0))
    return dde_graph_leaf(lower->graph, DDE_OP_STATE, variable);
  while (index < lower->delays->len && g_array_index(lower->delays, DdeId, index) != delay)
    index++;
  if (index == DDE_MAX_DELAYS) {
    dde_report_fail(lower->report, DDE_DIAGNOSTIC_LIMIT, term->span,
                    _("The model has more than the limit of %d different delays."), DDE_MAX_DELAYS);
    return DDE_NONE;
  }
  if (index == lower->delays->len)
    g_array_append_val(lower->delays, delay);
  return dde_graph_delayed(lower->graph, variable, index);
}

static gboolean
step_call(Machine *machine, const DdeTerm *term)
{
  DdeLower *lower = machine->lower;
  const DdeId *args = operands(machine, term->n_args);
  const gboolean shadowed = find_argument(machine, term->name) != DDE_NONE;
  const DdeStatement *definition = dde_syntax_find(lower->syntax, term->name);

  if (definition != NULL && arity(definition) > 0) {
    if (term->n_args != arity(definition))
      return dde_hint_arity(term, arity(definition), lower->report);
    return push_definition(machine, definition, term->span);
  }
  if (definition != NULL && definition->kind == DDE_STATEMENT_EQUATION && !shadowed) {
    if (term->n_args != 1)
      return dde_hint_arity(term, 1, lower->report);
    return replace(machine, 1, lower_delayed(lower, term, definition->index, args[0]));
  }

  const DdeFunction *function = dde_function_find(term->name);
  if (function == NULL)
    return dde_hint_call(lower->syntax, term, shadowed, lower->report);
  if (term->n_args != dde_op_arity(function->op))
    return dde_hint_arity(term, dde_op_arity(function->op), lower->report);
  return replace(machine, term->n_args, dde_graph_apply(lower->graph, function->op, args));
}

static gboolean
step(Machine *machine, const DdeTerm *term)
{
  static const DdeOp ops[] = {
      [DDE_TERM_NEG] = DDE_OP_NEG, [DDE_TERM_ADD] = DDE_OP_ADD, [DDE_TERM_SUB] = DDE_OP_SUB,
      [DDE_TERM_MUL] = DDE_OP_MUL, [DDE_TERM_DIV] = DDE_OP_DIV, [DDE_TERM_POW] = DDE_OP_POW,
      [DDE_TERM_LT] = DDE_OP_LT,   [DDE_TERM_LE] = DDE_OP_LE,   [DDE_TERM_GT] = DDE_OP_LT,
      [DDE_TERM_GE] = DDE_OP_LE,   [DDE_TERM_EQ] = DDE_OP_EQ,   [DDE_TERM_NE] = DDE_OP_NE,
  };
  DdeGraph *graph = machine->lower->graph;
  const DdeId *args = operands(machine, term->n_args);

  if (++machine->lower->work > DDE_MAX_EXPANSION)
    return dde_report_fail(machine->lower->report, DDE_DIAGNOSTIC_LIMIT, term->span,
                           _("With its functions written out, the model has more than the limit "
                             "of %d operations."),
                           DDE_MAX_EXPANSION);
  switch (term->kind) {
  case DDE_TERM_NUMBER:
    return replace(machine, 0, dde_graph_const(graph, term->value));
  case DDE_TERM_NAME:
    return step_name(machine, term);
  case DDE_TERM_CALL:
    return step_call(machine, term);
  case DDE_TERM_GT:
  case DDE_TERM_GE:
    return replace(machine, 2, dde_graph_binary(graph, ops[term->kind], args[1], args[0]));
  default:
    return replace(machine, term->n_args, dde_graph_apply(graph, ops[term->kind], args));
  }
}

/* One of @root and @definition is NULL. */
static DdeId
run(DdeLower *lower, const DdeTerm *root, const DdeStatement *definition)
{
  g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(Frame));
  g_autoptr(GArray) stack = g_array_sized_new(FALSE, FALSE, sizeof(DdeId), 16);
  g_autoptr(GHashTable) active = g_hash_table_new(NULL, NULL);
  Machine machine = {lower, frames, stack, active};

  if (lower->report->fault != NULL)
    return DDE_NONE;
  if (root != NULL) {
    const Frame frame = {.next = root + 1 - root->size, .root = root};
    g_array_append_val(frames, frame);
  } else {
    for (guint i = 0; i < arity(definition); i++)
      replace(&machine, 0, dde_graph_leaf(lower->graph, DDE_OP_INPUT, i));
    push_definition(&machine, definition, definition->name_span);
  }

  while (frames->len > 0) {
    Frame *frame = top_frame(&machine);
    if (frame->next > frame->root)
      finish_frame(&machine);
    else if (!step(&machine, frame->next++))
      return DDE_NONE;
  }
  return *operands(&machine, 1);
}

DdeId
dde_lower_formula(DdeLower *lower, const DdeTerm *root)
{
  return run(lower, root, NULL);
}

DdeId
dde_lower_definition(DdeLower *lower, const DdeStatement *definition)
{
  return run(lower, NULL, definition);
}

gboolean
dde_lower_number(DdeLower *lower, const GArray *terms, DdeFormula formula, double *value)
{
  const DdeId id = dde_lower_formula(lower, dde_formula_root(terms, formula));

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
