#include "solve/tangent/solve-draft.h"

static void
event_clear(gpointer data)
{
  g_array_unref(((SolveDraftEvent *) data)->resets);
}

SolveDraft
solve_draft_new(const DdeSetup *setup)
{
  const DdeModel *model = setup->model;
  SolveDraft draft = {.setup = setup,
                      .graph = dde_graph_copy(model->graph),
                      .variables = g_array_new(FALSE, FALSE, sizeof(SolveDraftVariable)),
                      .events = g_array_new(FALSE, FALSE, sizeof(SolveDraftEvent))};

  g_array_set_clear_func(draft.events, event_clear);
  for (guint i = 0; i < model->n_variables; i++) {
    const DdeVariable *x = &model->variables[i];
    const SolveDraftVariable copy = {x->rhs,           x->history,        x->start,
                                     x->history_slope, SOLVE_NO_VARIABLE, SOLVE_NO_VARIABLE};

    g_array_append_val(draft.variables, copy);
  }
  for (guint e = 0; e < model->n_events; e++) {
    const DdeEvent *event = &model->events[e];
    SolveDraftEvent copy = solve_draft_event_new(event->side);

    copy.crossing = event->crossing;
    copy.stops = event->stops;
    g_array_append_vals(copy.resets, event->resets, event->n_resets);
    g_array_append_val(draft.events, copy);
  }
  return draft;
}

void
solve_draft_clear(SolveDraft *draft)
{
  g_clear_pointer(&draft->graph, dde_graph_free);
  g_clear_pointer(&draft->variables, g_array_unref);
  g_clear_pointer(&draft->events, g_array_unref);
}

static gpointer
keep(GPtrArray *owned, gpointer block)
{
  g_ptr_array_add(owned, block);
  return block;
}

DdeSetup *
solve_draft_finish(SolveDraft *draft)
{
  DdeModel model = *draft->setup->model;
  GPtrArray *owned = g_ptr_array_new_with_free_func(g_free);
  DdeVariable *variables = keep(owned, g_new(DdeVariable, draft->variables->len));
  DdeEvent *events = keep(owned, g_new(DdeEvent, draft->events->len));

  for (guint i = 0; i < draft->variables->len; i++) {
    const SolveDraftVariable *x = solve_draft_variable(draft, i);
    const gboolean named = i < model.n_variables;

    variables[i] = (DdeVariable){named ? model.variables[i].name : "delta",
                                 named ? model.variables[i].label : "δ",
                                 x->rhs,
                                 x->history,
                                 x->start,
                                 x->history_slope};
  }
  for (guint e = 0; e < draft->events->len; e++) {
    const SolveDraftEvent *event = solve_draft_event(draft, e);
    const GArray *resets = event->resets;

    events[e] = (DdeEvent){event->side, event->crossing, event->stops, resets->len,
                           keep(owned, g_memdup2(resets->data, resets->len * sizeof(DdeReset)))};
  }
  model.graph = g_steal_pointer(&draft->graph);
  model.n_variables = model.n_columns = draft->variables->len;
  model.variables = variables;
  model.n_events = draft->events->len;
  model.events = events;
  return dde_setup_derive(draft->setup, &model, owned);
}

guint
solve_draft_add_variable(SolveDraft *draft, DdeId history)
{
  const SolveDraftVariable variable = {dde_graph_const(draft->graph, 0),
                                       history,
                                       DDE_NONE,
                                       DDE_NONE,
                                       SOLVE_NO_VARIABLE,
                                       SOLVE_NO_VARIABLE};

  g_array_append_val(draft->variables, variable);
  return draft->variables->len - 1;
}

SolveDraftEvent
solve_draft_event_new(DdeId side)
{
  return (SolveDraftEvent){.side = side,
                           .resets = g_array_new(FALSE, FALSE, sizeof(DdeReset)),
                           .boundary = DDE_NONE,
                           .echo = DDE_NONE};
}

void
solve_draft_event_set(const SolveDraftEvent *event, guint variable, DdeId value)
{
  const DdeReset reset = {variable, value};

  g_array_append_vals(event->resets, &reset, 1);
}

DdeId
solve_draft_event_get(const SolveDraftEvent *event, guint variable)
{
  for (guint k = event->resets->len; k-- > 0;)
    if (g_array_index(event->resets, DdeReset, k).variable == variable)
      return g_array_index(event->resets, DdeReset, k).value;
  return DDE_NONE;
}

GArray *
solve_draft_reach(const SolveDraft *draft)
{
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < draft->variables->len; i++)
    g_array_append_val(roots, solve_draft_variable(draft, i)->rhs);
  for (guint e = 0; e < draft->events->len; e++) {
    const SolveDraftEvent *event = solve_draft_event(draft, e);

    g_array_append_val(roots, event->side);
    g_array_append_vals(roots, &event->boundary, event->boundary != DDE_NONE);
    for (guint k = 0; k < event->resets->len; k++)
      g_array_append_val(roots, g_array_index(event->resets, DdeReset, k).value);
  }
  return dde_graph_reach(draft->graph, (const DdeId *) roots->data, roots->len);
}

guint
solve_draft_subject(const SolveDraft *draft, const DdeNode *node)
{
  if (node->op == DDE_OP_PAST || node->op == DDE_OP_SLOPE)
    return (guint) dde_graph_node(draft->graph, node->arg[1])->value;
  return node->op == DDE_OP_STATE || node->op == DDE_OP_DELAYED ? node->index : SOLVE_NO_VARIABLE;
}
