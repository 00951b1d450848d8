/* A model that is being rewritten into one with a tangent equation. */
#pragma once

#include "model/dde-setup.h"
#include "model/eval/dde-calculus.h"

#define SOLVE_NO_VARIABLE G_MAXUINT

/* For formulas, where `graph` is at hand. DDE_NONE is an exact zero to OP(). */
#define NUM(value) dde_graph_const(graph, value)
#define VAR(index) dde_graph_leaf(graph, DDE_OP_STATE, index)
#define NOW dde_graph_leaf(graph, DDE_OP_TIME, 0)
#define FN(op, a) dde_graph_unary(graph, DDE_OP_##op, a)
#define OP(op, a, b) dde_graph_sparse(graph, DDE_OP_##op, a, b)
#define CHOOSE(condition, a, b) dde_graph_apply(graph, DDE_OP_IF, (const DdeId[]){condition, a, b})

typedef struct {
  DdeId rhs;
  DdeId history;
  DdeId start;
  DdeId history_slope;
  guint partner; /* its y, or SOLVE_NO_VARIABLE where it is not perturbed */
  /* Where its jumps are read through a delay, the first of the SOLVE_LOG_* variables. */
  guint log;
} SolveDraftVariable;

/* What is kept of a variable's jumps. */
enum {
  SOLVE_LOG_COUNT,
  SOLVE_LOG_SUM,
  SOLVE_LOG_SHIFT, /* by how much the perturbation delayed the last one, over eˢ */
  SOLVE_LOG_LEVEL, /* s at that time */
  SOLVE_LOG_SIZE
};

typedef struct {
  DdeId side;
  gboolean crossing;
  gboolean stops;
  GArray *resets; /* DdeReset */
  /* It fires where this smooth function passes a level; DDE_NONE where no state moves its time. */
  DdeId boundary;
  /* Or where a jump comes round through a delay: the delayed SOLVE_LOG_COUNT; else DDE_NONE. */
  DdeId echo;
} SolveDraftEvent;

typedef struct {
  const DdeSetup *setup;
  DdeGraph *graph;
  GArray *variables; /* SolveDraftVariable: first the model's */
  GArray *events;    /* SolveDraftEvent */
  guint level;       /* s */
  gboolean factored; /* integrals hold δ itself, and are divided by eˢ afterwards */
  DdeId released;    /* 1 once y follows the tangent equation */
} SolveDraft;

SolveDraft solve_draft_new(const DdeSetup *setup);
void solve_draft_clear(SolveDraft *draft);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SolveDraft, solve_draft_clear)
/* Takes the graph. */
DdeSetup *solve_draft_finish(SolveDraft *draft);

/* These are valid until the next one is added. */
static inline SolveDraftVariable *
solve_draft_variable(const SolveDraft *draft, guint index)
{
  return &g_array_index(draft->variables, SolveDraftVariable, index);
}

static inline SolveDraftEvent *
solve_draft_event(const SolveDraft *draft, guint index)
{
  return &g_array_index(draft->events, SolveDraftEvent, index);
}

/* One that keeps the value @history until it is given a slope. Gives its index. */
guint solve_draft_add_variable(SolveDraft *draft, DdeId history);
/* One that fires when @side rises, and is not yet among the draft's. */
SolveDraftEvent solve_draft_event_new(DdeId side);
void solve_draft_event_set(const SolveDraftEvent *event, guint variable, DdeId value);
/* What @event sets @variable to, or DDE_NONE. */
DdeId solve_draft_event_get(const SolveDraftEvent *event, guint variable);

/* The nodes of the slopes and the events, ascending. */
GArray *solve_draft_reach(const SolveDraft *draft);

static inline gboolean
solve_draft_reads_state(const SolveDraft *draft, DdeId id)
{
  return (dde_graph_node(draft->graph, id)->uses & (DDE_USES_STATE | DDE_USES_DELAYED)) != 0;
}

/* The variable whose present or past @node reads, or SOLVE_NO_VARIABLE. */
guint solve_draft_subject(const SolveDraft *draft, const DdeNode *node);
