/* The stack machine that turns terms into nodes. */
#pragma once

#include "model/text/dde-lower.h"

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

/* dde-lower.c */

gboolean dde_lower_visit(Machine *machine, const Task *task);

/* dde-lower-names.c */

Scope dde_lower_open_scope(Machine *machine, const DdeStatement *within, DdeId now, gboolean fixed);
/* The value of @name; or without one, any value that depends on the variable of an integral. */
DdeId dde_lower_find_bound(const Machine *machine, Scope scope, const char *name);
/* The arguments are on the stack. */
gboolean dde_lower_expand(Machine *machine, const DdeStatement *definition, Scope caller,
                          DdeSpan span);
/* For a `let` or a parameter. */
gboolean dde_lower_push_definition(Machine *machine, const DdeStatement *definition, Scope scope,
                                   DdeSpan span);
/* A function that nothing calls has no arguments to judge. Gives one that has come in as any of
 * these @count values. */
DdeId dde_lower_find_untried(const Machine *machine, const DdeId *values, guint count);
gboolean dde_lower_read_index(const DdeLower *lower, DdeId id, DdeSpan span, double *value);
char *dde_lower_join_indices(const DdeLower *lower, const DdeTerm *term, const DdeId *indices);
/* With the indices and then the arguments on the stack; or, for the operand of past(), which
 * `last` marks, the indices and a time. */
gboolean dde_lower_apply_name(Machine *machine, const Task *task);

static inline const DdeId *
operands(const Machine *machine, guint count)
{
  return &g_array_index(machine->stack, DdeId, machine->stack->len - count);
}

/* Puts @id in place of the top @count values. */
static inline gboolean
replace(Machine *machine, guint count, DdeId id)
{
  g_array_set_size(machine->stack, machine->stack->len - count);
  g_array_append_val(machine->stack, id);
  return id != DDE_NONE;
}

static inline guint
arity(const DdeStatement *definition)
{
  return definition->arguments != NULL ? definition->arguments->len : 0;
}

static inline const DdeNode *
node_of(const Machine *machine, DdeId id)
{
  return dde_graph_node(machine->lower->graph, id);
}

static inline gboolean
push_number(Machine *machine, guint count, double value)
{
  return replace(machine, count, dde_graph_const(machine->lower->graph, value));
}

/* The last task to be planned runs first. */
static inline gboolean
plan(Machine *machine, Task task)
{
  g_array_append_val(machine->tasks, task);
  return TRUE;
}

static inline gboolean
plan_visit(Machine *machine, const DdeTerm *term, Scope scope)
{
  return plan(machine, (Task){dde_lower_visit, term, .scope = scope});
}

static inline Scope
bind_name(Machine *machine, Scope scope, const char *name, DdeId value)
{
  const Binding binding = {name, value, scope.binding};

  scope.binding = (int) machine->bindings->len;
  g_array_append_val(machine->bindings, binding);
  return scope;
}
