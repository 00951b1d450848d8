/* A switch such as sign(x) gives way to a variable that holds its value, and that an event brings
 * up to date. A jump that is read through a delay is taken out of the reading, and put back by an
 * event in the same way. */
#include "solve/tangent/solve-holds.h"

#include <glib/gi18n.h>

#include "base/base-text.h"
#include "solve/problem/solve-problem.h"

typedef struct {
  SolveDraft *draft;
  GArray *events; /* the new ones */
} Holds;

static gboolean
refuse(GError **error, const char *sentence)
{
  return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE, "%s", sentence);
}

/* An equality holds for no time, unless its sides are held themselves. */
static gboolean
is_jump(DdeOp op)
{
  return (op >= DDE_OP_FLOOR && op <= DDE_OP_SIGN) || op == DDE_OP_MOD ||
         (op >= DDE_OP_ATAN2 && op <= DDE_OP_LE);
}

/* What a switch or the side of an event compares with a level. */
static DdeId
find_boundary(DdeGraph *graph, DdeId id)
{
  const DdeNode node = *dde_graph_node(graph, id);

  if (node.op == DDE_OP_ADD) /* floor and ceil of the turns */
    return dde_graph_node(graph, node.arg[0])->arg[0];
  return dde_op_arity(node.op) == 1 ? node.arg[0] : OP(SUB, node.arg[0], node.arg[1]);
}

/* Takes the past for the start: it is only a first guess. */
static DdeId
at_start(DdeGraph *graph, const DdeNode *node, gconstpointer data)
{
  const guint subject = solve_draft_subject(data, node);

  if (node->op == DDE_OP_CONST || node->op == DDE_OP_PARAM)
    return DDE_NONE;
  if (subject == SOLVE_NO_VARIABLE)
    return NUM(0);

  const SolveDraftVariable *x = solve_draft_variable(data, subject);

  return x->start != DDE_NONE ? x->start : dde_graph_put(graph, x->history, DDE_USES_TIME, NUM(0));
}

/* Adds a variable and the event that keeps it equal to @whole, a whole number. */
static DdeId
hold(const Holds *self, DdeId whole)
{
  SolveDraft *draft = self->draft;
  DdeGraph *graph = draft->graph;
  DdeId start;

  dde_graph_rewrite(graph, graph, &whole, 1, at_start, draft, &start);

  const guint held = solve_draft_add_variable(draft, start);
  const DdeId stale = OP(LT, NUM(0.5), FN(ABS, OP(SUB, whole, VAR(held))));
  SolveDraftEvent event = solve_draft_event_new(
      OP(MUL, stale, OP(LT, NUM(SOLVE_HOLD_START * draft->setup->until), NOW)));

  solve_draft_event_set(&event, held, whole);
  if (dde_graph_node(graph, whole)->op == DDE_OP_DELAYED)
    event.echo = whole;
  else if (solve_draft_reads_state(draft, whole))
    event.boundary = find_boundary(graph, whole);
  g_array_append_val(self->events, event);
  return VAR(held);
}

static DdeId
hold_switch(const Holds *self, DdeId id)
{
  DdeGraph *graph = self->draft->graph;
  const DdeNode node = *dde_graph_node(graph, id);
  const DdeId a = node.arg[0], b = node.arg[1];

  if (node.op == DDE_OP_MOD)
    return OP(SUB, a, OP(MUL, b, hold(self, FN(FLOOR, OP(DIV, a, b)))));
  if (node.op == DDE_OP_ATAN2) {
    const DdeId upper = hold(self, FN(HEAV, a));

    return OP(MUL, OP(SUB, OP(ADD, upper, upper), NUM(1)), FN(ABS, id));
  }
  return hold(self, id);
}

static gboolean
is_reset(const SolveDraft *draft, guint variable)
{
  for (guint e = 0; e < draft->events->len; e++)
    if (solve_draft_event_get(solve_draft_event(draft, e), variable) != DDE_NONE)
      return TRUE;
  return FALSE;
}

/* Makes the events log the jumps of @variable, and gives the first variable of that log. */
static guint
start_log(SolveDraft *draft, guint variable)
{
  DdeGraph *graph = draft->graph;
  const guint log = draft->variables->len;

  if (solve_draft_variable(draft, variable)->log != SOLVE_NO_VARIABLE)
    return solve_draft_variable(draft, variable)->log;
  solve_draft_variable(draft, variable)->log = log;
  for (guint k = 0; k < SOLVE_LOG_SIZE; k++)
    solve_draft_add_variable(draft, NUM(0));
  for (guint e = 0; e < draft->events->len; e++) {
    const SolveDraftEvent *event = solve_draft_event(draft, e);
    const DdeId value = solve_draft_event_get(event, variable);

    if (value == DDE_NONE)
      continue;

    const DdeId jump = OP(SUB, value, VAR(variable));

    solve_draft_event_set(event, log + SOLVE_LOG_SUM, OP(ADD, jump, VAR(log + SOLVE_LOG_SUM)));
    solve_draft_event_set(event, log + SOLVE_LOG_COUNT,
                          OP(ADD, VAR(log + SOLVE_LOG_COUNT), NUM(1)));
  }
  return log;
}

static DdeId
hold_echo(const Holds *self, DdeId id)
{
  DdeGraph *graph = self->draft->graph;
  const DdeNode read = *dde_graph_node(graph, id);
  const guint log = start_log(self->draft, read.index);
  const guint held = solve_draft_add_variable(self->draft, NUM(0));
  const DdeId sum = dde_graph_delayed(graph, log + SOLVE_LOG_SUM, read.delay, 0);

  hold(self, dde_graph_delayed(graph, log + SOLVE_LOG_COUNT, read.delay, 0));
  solve_draft_event_set(&g_array_index(self->events, SolveDraftEvent, self->events->len - 1), held,
                        sum);

  const DdeId smooth = OP(SUB, id, sum);

  return OP(ADD, smooth, VAR(held));
}

enum {
  PART_OF_SLOPE = 1 << 0,
  PART_OF_BOUNDARY = 1 << 1,
  PART_OF_CROSSING = 1 << 2,
};

/* By node, what it is a part of. The events get their boundaries on the way. */
static guint8 *
find_parts(SolveDraft *draft)
{
  for (guint e = 0; e < draft->events->len; e++) {
    SolveDraftEvent *event = solve_draft_event(draft, e);

    if (solve_draft_reads_state(draft, event->side))
      event->boundary = find_boundary(draft->graph, event->side);
  }

  guint8 *parts = g_new0(guint8, dde_graph_size(draft->graph));

  for (guint i = 0; i < draft->variables->len; i++)
    parts[solve_draft_variable(draft, i)->rhs] = PART_OF_SLOPE;
  for (guint e = 0; e < draft->events->len; e++) {
    const SolveDraftEvent *event = solve_draft_event(draft, e);

    if (event->boundary != DDE_NONE)
      parts[event->boundary] |= PART_OF_BOUNDARY | (event->crossing ? PART_OF_CROSSING : 0);
  }
  for (DdeId id = dde_graph_size(draft->graph); id-- > 0;) {
    const DdeNode *node = dde_graph_node(draft->graph, id);
    const gboolean switches = is_jump(node->op) && solve_draft_reads_state(draft, id);

    for (guint k = 0; parts[id] && k < dde_op_arity(node->op); k++)
      parts[node->arg[k]] |= parts[id] | (switches ? PART_OF_BOUNDARY : 0);
  }
  return parts;
}

/* A jump in time alone matters only where it can carry a boundary across. */
static gboolean
needs_holding(const SolveDraft *draft, DdeId id, guint parts)
{
  const DdeNode *node = dde_graph_node(draft->graph, id);

  if (parts == 0 || !is_jump(node->op))
    return FALSE;
  return solve_draft_reads_state(draft, id) ||
         ((parts & PART_OF_BOUNDARY) && (node->uses & ~DDE_USES_PARAM) == DDE_USES_TIME);
}

/* Whether a perturbation can move the time of an event or a switch. */
static gboolean
has_boundaries(const guint8 *parts, guint size)
{
  for (DdeId id = 0; id < size; id++)
    if (parts[id] & PART_OF_BOUNDARY)
      return TRUE;
  return FALSE;
}

/* Why node @id is out of reach, or NULL. */
static const char *
find_fault(const SolveDraft *draft, DdeId id, guint parts, gboolean moving)
{
  const DdeNode *node = dde_graph_node(draft->graph, id);
  const gboolean lookup = node->op == DDE_OP_PAST || node->op == DDE_OP_SLOPE;
  const gboolean follows = lookup && solve_draft_reads_state(draft, node->arg[0]);
  const gboolean jumps = (lookup || node->op == DDE_OP_DELAYED) && parts != 0 &&
                         is_reset(draft, solve_draft_subject(draft, node));

  if (node->op == DDE_OP_SLOPE && follows)
    return _("The Lyapunov exponent is not available for a delayed derivative whose delay depends "
             "on the state.");
  if (node->op == DDE_OP_SLOPE && moving)
    return _("The Lyapunov exponent is not available for a delayed derivative together with events "
             "or jumps that depend on the state.");
  if (lookup && jumps && (moving || follows))
    return _("The Lyapunov exponent is not available where an integral or a varying delay reads a "
             "variable that an event resets.");
  if (needs_holding(draft, id, parts) && (node->uses & DDE_USES_DUMMY))
    return _("The Lyapunov exponent is not available where an integrand jumps with the state. Put "
             "a steep smooth function, such as tanh, in place of the jump.");
  if ((parts & PART_OF_CROSSING) && (jumps || needs_holding(draft, id, parts)))
    return _("The Lyapunov exponent is not available for an event whose two sides can jump across "
             "each other. Write its condition with < or >.");
  return NULL;
}

static DdeId
map_operands(DdeGraph *graph, const DdeId *map, DdeId id)
{
  DdeNode node = *dde_graph_node(graph, id);

  for (guint k = 0; k < dde_op_arity(node.op); k++)
    node.arg[k] = map[node.arg[k]];
  return dde_op_arity(node.op) == 0 ? id : dde_graph_apply(graph, node.op, node.arg);
}

/* An event's own comparison is not held, even where a slope has the same one as a switch. */
static DdeId
map_side(DdeGraph *graph, const DdeId *map, DdeId side)
{
  const DdeNode node = *dde_graph_node(graph, side);

  if (node.op != DDE_OP_ADD)
    return map_operands(graph, map, side);

  const DdeId below = map_operands(graph, map, node.arg[0]);

  return OP(ADD, below, map_operands(graph, map, node.arg[1]));
}

gboolean
solve_hold_jumps(SolveDraft *draft, GError **error)
{
  DdeGraph *graph = draft->graph;
  g_autofree guint8 *parts = find_parts(draft);
  const guint size = dde_graph_size(graph);
  const gboolean moving = has_boundaries(parts, size);
  g_autoptr(GArray) ids = solve_draft_reach(draft);

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const char *fault = find_fault(draft, id, parts[id], moving);

    if (fault)
      return refuse(error, fault);
  }
  if (!moving)
    return TRUE;

  g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(SolveDraftEvent));
  g_autofree DdeId *map = g_new0(DdeId, size);
  const Holds self = {draft, events};

  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode node = *dde_graph_node(graph, id);

    map[id] = map_operands(graph, map, id);
    if (node.op == DDE_OP_DELAYED && parts[id] && is_reset(draft, node.index))
      map[id] = hold_echo(&self, id);
    else if (needs_holding(draft, id, parts[id]))
      map[id] = hold_switch(&self, map[id]);
  }

  for (guint i = 0; i < draft->setup->model->n_variables; i++)
    solve_draft_variable(draft, i)->rhs = map[solve_draft_variable(draft, i)->rhs];
  for (guint e = 0; e < draft->events->len; e++) {
    SolveDraftEvent *event = solve_draft_event(draft, e);

    if (event->boundary != DDE_NONE) {
      event->side = map_side(graph, map, event->side);
      event->boundary = map[event->boundary];
    }
  }
  g_array_prepend_vals(draft->events, events->data, events->len);
  return TRUE;
}

gboolean
solve_switches_are_shaken(const DdeModel *model, gboolean by_time, const gboolean *swings)
{
  g_autofree gboolean *shaken = g_new0(gboolean, dde_graph_size(model->graph));
  g_autofree DdeId *slopes = g_new(DdeId, model->n_variables);

  for (guint v = 0; v < model->n_variables; v++)
    slopes[v] = model->variables[v].rhs;

  g_autoptr(GArray) ids = dde_graph_reach(model->graph, slopes, model->n_variables);
  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode *node = dde_graph_node(model->graph, id);

    shaken[id] =
        node->op == DDE_OP_TIME
            ? by_time
            : (node->op == DDE_OP_STATE || node->op == DDE_OP_DELAYED) && swings[node->index];
    for (guint k = 0; k < dde_op_arity(node->op); k++)
      shaken[id] |= shaken[node->arg[k]];
    if (is_jump(node->op) && (node->uses & (DDE_USES_STATE | DDE_USES_DELAYED)) && !shaken[id])
      return FALSE;
  }
  return TRUE;
}
