/* A perturbed solution meets the boundary g later by δt = −δg/ġ. With R for the reset, and f⁺ for
 * the slope after it,
 *
 *     y⁺ = δR + (Ṙ − f⁺) δt
 *
 * An event that another one sets off has that one's δt. */
#include "solve/tangent/solve-saltation.h"

#include "solve/tangent/solve-holds.h"
#include "solve/tangent/solve-variation.h"

/* Two variables of an event whose boundary others move: when one last did, and its δt. */
enum {
  PUSH_TIME,
  PUSH_SHIFT
};

typedef struct {
  SolveDraft *draft;
  GPtrArray **pushed; /* by event: the events whose boundaries it moves, as indices */
  guint *pushes;      /* by event: its first PUSH_* variable, or 0 */
} Saltations;

static gboolean
moves(const SolveDraft *draft, const SolveDraftEvent *event, const GArray *boundary)
{
  for (guint i = 0; i < boundary->len; i++) {
    const DdeNode *node = dde_graph_node(draft->graph, g_array_index(boundary, DdeId, i));

    if (node->op == DDE_OP_STATE && solve_draft_event_get(event, node->index) != DDE_NONE)
      return TRUE;
  }
  return FALSE;
}

static void
find_pushes(const Saltations *self, guint e)
{
  SolveDraft *draft = self->draft;
  DdeGraph *graph = draft->graph;
  g_autoptr(GArray) boundary =
      dde_graph_reach_using(graph, solve_draft_event(draft, e)->boundary, DDE_USES_STATE);

  for (guint other = 0; other < draft->events->len; other++) {
    if (other == e || !moves(draft, solve_draft_event(draft, other), boundary))
      continue;
    g_ptr_array_add(self->pushed[other], GUINT_TO_POINTER(e));
    if (self->pushes[e] == 0) {
      self->pushes[e] = solve_draft_add_variable(draft, NUM(-1));
      solve_draft_add_variable(draft, NUM(0));
    }
  }
}

static DdeId
echo_shift(const SolveDraft *draft, DdeId echo)
{
  DdeGraph *graph = draft->graph;
  const DdeNode count = *dde_graph_node(graph, echo);
  const guint log = count.index - SOLVE_LOG_COUNT;
  const DdeId shift = dde_graph_delayed(graph, log + SOLVE_LOG_SHIFT, count.delay, 0);
  const DdeId level = dde_graph_delayed(graph, log + SOLVE_LOG_LEVEL, count.delay, 0);

  return OP(MUL, shift, FN(EXP, OP(SUB, level, VAR(draft->level))));
}

/* δt, or DDE_NONE. */
static DdeId
find_shift(const Saltations *self, guint e)
{
  const SolveDraft *draft = self->draft;
  const SolveDraftEvent *event = solve_draft_event(draft, e);
  DdeGraph *graph = draft->graph;
  DdeId change, speed;

  if (event->boundary == DDE_NONE)
    return event->echo != DDE_NONE ? echo_shift(draft, event->echo) : DDE_NONE;
  solve_vary(draft, SOLVE_ALONG_TANGENT, &event->boundary, 1, &change);
  solve_vary(draft, SOLVE_ALONG_FLOW, &event->boundary, 1, &speed);

  const DdeId begun = OP(LT, NUM(2 * SOLVE_HOLD_START * draft->setup->until), NOW);
  const DdeId counts = OP(MUL, OP(MUL, begun, draft->released), speed);
  const DdeId own = CHOOSE(counts, FN(NEG, OP(DIV, change, speed)), NUM(0));
  const guint push = self->pushes[e];

  return push ? CHOOSE(OP(EQ, VAR(push + PUSH_TIME), NOW), VAR(push + PUSH_SHIFT), own) : own;
}

static DdeId
after_reset(DdeGraph *graph, const DdeNode *leaf, gconstpointer event)
{
  return leaf->op == DDE_OP_STATE ? solve_draft_event_get(event, leaf->index) : DDE_NONE;
}

static void
add_saltation(const Saltations *self, guint e)
{
  const SolveDraft *draft = self->draft;
  const SolveDraftEvent *event = solve_draft_event(draft, e);
  DdeGraph *graph = draft->graph;
  const guint n = draft->setup->model->n_variables;
  const DdeId shift = find_shift(self, e), stored = shift != DDE_NONE ? shift : NUM(0);
  g_autofree DdeId *block = g_new0(DdeId, 4 * (gsize) n);
  DdeId *values = block, *changes = values + n, *drifts = changes + n, *slopes = drifts + n;

  for (guint i = 0; i < n; i++) {
    const DdeId value = solve_draft_event_get(event, i);

    values[i] = value != DDE_NONE ? value : VAR(i);
    slopes[i] = solve_draft_variable(draft, i)->rhs;
  }
  solve_vary(draft, SOLVE_ALONG_TANGENT, values, n, changes);
  if (shift != DDE_NONE) {
    solve_vary(draft, SOLVE_ALONG_FLOW, values, n, drifts);
    for (guint i = 0; i < n; i++)
      slopes[i] = dde_graph_substitute(graph, slopes[i], DDE_USES_STATE, after_reset, event);
  }

  for (guint i = 0; i < n; i++) {
    const SolveDraftVariable *x = solve_draft_variable(draft, i);
    const DdeId kink =
        shift == DDE_NONE || drifts[i] == slopes[i] ? DDE_NONE : OP(SUB, drifts[i], slopes[i]);
    const DdeId y = OP(ADD, changes[i], OP(MUL, kink, shift));
    /* A latch that is set before the release has no perturbation after it. */
    const gboolean latch = dde_graph_is_const(graph, x->rhs, 0) && dde_graph_is_const(graph, y, 0);

    if (x->partner != SOLVE_NO_VARIABLE && y != VAR(x->partner))
      solve_draft_event_set(event, x->partner,
                            latch ? y : CHOOSE(draft->released, y, VAR(x->partner)));
    if (x->log != SOLVE_NO_VARIABLE && solve_draft_event_get(event, i) != DDE_NONE) {
      solve_draft_event_set(event, x->log + SOLVE_LOG_SHIFT, stored);
      solve_draft_event_set(event, x->log + SOLVE_LOG_LEVEL, VAR(draft->level));
    }
  }
  for (guint k = 0; k < self->pushed[e]->len; k++) {
    const guint push = self->pushes[GPOINTER_TO_UINT(self->pushed[e]->pdata[k])];

    solve_draft_event_set(event, push + PUSH_TIME, NOW);
    solve_draft_event_set(event, push + PUSH_SHIFT, stored);
  }
}

void
solve_add_saltations(SolveDraft *draft)
{
  const guint count = draft->events->len;
  g_autofree GPtrArray **pushed = g_new0(GPtrArray *, count + 1);
  g_autofree guint *pushes = g_new0(guint, count + 1);
  const Saltations self = {draft, pushed, pushes};

  for (guint e = 0; e < count; e++)
    pushed[e] = g_ptr_array_new();
  for (guint e = 0; e < count; e++)
    if (solve_draft_event(draft, e)->boundary != DDE_NONE)
      find_pushes(&self, e);
  for (guint e = 0; e < count; e++) {
    add_saltation(&self, e);
    g_ptr_array_unref(pushed[e]);
  }
}
