/* Which of a model's frequencies drive a sweep, and the times that follow from them. */
#include <math.h>

#include "study/sweep/study-sweep-private.h"

/* The last few slow periods are searched for an end at which the fast phase is 0 as well, to this
 * many radians of the slow one. */
#define MAX_TRIES 64
#define SEARCHED_SHARE 0.25
#define IN_PHASE 0.01
#define SLACK (1 + 1e-12)

/* By node: whether it is 0 at every point, as a forcing that is switched off is. */
static gboolean *
find_zeros(const StudySweep *sweep)
{
  const DdeGraph *graph = sweep->base->model->graph;
  gboolean *zero = g_new0(gboolean, dde_graph_size(graph));

  for (DdeId id = 0; id < dde_graph_size(graph); id++) {
    const DdeNode *node = dde_graph_node(graph, id);

    if (node->op == DDE_OP_PARAM)
      zero[id] = sweep->base->values[node->index] == 0 && !study_sweep_varies(sweep, node->index);
    else if (node->op == DDE_OP_MUL)
      zero[id] = zero[node->arg[0]] || zero[node->arg[1]];
    else if (node->op == DDE_OP_DIV || node->op == DDE_OP_NEG)
      zero[id] = zero[node->arg[0]];
    else
      zero[id] = dde_graph_is_const(graph, id, 0);
  }
  return zero;
}

/* By node: whether the equations or the events depend on it. */
static gboolean *
find_live(const DdeModel *model, const gboolean *zero)
{
  gboolean *live = g_new0(gboolean, dde_graph_size(model->graph));

  for (guint i = 0; i < model->n_variables; i++)
    live[model->variables[i].rhs] = TRUE;
  for (guint i = 0; i < model->n_events; i++)
    live[model->events[i].side] = TRUE;
  for (DdeId id = dde_graph_size(model->graph); id-- > 0;) {
    const DdeNode *node = dde_graph_node(model->graph, id);

    live[id] &= !zero[id];
    for (guint k = 0; live[id] && k < dde_op_arity(node->op); k++)
      live[node->arg[k]] = TRUE;
  }
  return live;
}

/* A frequency that is a plain number leaves no trace to follow, and gives @otherwise. */
static gboolean
drives(const DdeGraph *graph, DdeId frequency, const gboolean *live, gboolean otherwise)
{
  if (frequency == DDE_NONE)
    return FALSE;

  g_autoptr(GArray) ids = dde_graph_reach_using(graph, frequency, DDE_USES_PARAM);
  gboolean found = ids->len == 0 && otherwise;

  for (guint i = 0; i < ids->len; i++)
    found |= live[g_array_index(ids, DdeId, i)];
  return found;
}

StudyForcing
study_forcing_find(const StudySweep *sweep)
{
  const DdeModel *model = sweep->base->model;
  g_autofree gboolean *zero = find_zeros(sweep);
  g_autofree gboolean *live = find_live(model, zero);
  const gboolean silent = model->slow_amplitude != DDE_NONE && zero[model->slow_amplitude];

  for (DdeId id = 0; id < dde_graph_size(model->graph); id++)
    if (live[id] && dde_graph_node(model->graph, id)->op == DDE_OP_TIME)
      return (StudyForcing){drives(model->graph, model->slow, live, !silent),
                            drives(model->graph, model->fast, live, TRUE)};
  return (StudyForcing){FALSE, FALSE};
}

StudyStrobe
study_forcing_strobe(StudyForcing forcing)
{
  return forcing.slow ? STUDY_STROBE_SLOW : forcing.fast ? STUDY_STROBE_FAST : STUDY_STROBE_MAXIMA;
}

/* 0 for a forcing that is not there, or that does not come round once in the run. */
static double
period_within(gboolean forced, double frequency, double until)
{
  const double period = 2 * G_PI / fabs(frequency);
  return forced && period <= until * SLACK ? period : 0;
}

double
study_forcing_handover(StudyForcing forcing, const SolveMember *member, double until)
{
  const double slow = period_within(forcing.slow, member->slow, until);
  const double fast = period_within(forcing.fast, member->omega, until);
  const double longer = MAX(slow, fast), count = floor(until / longer * SLACK);
  double best = until, least = INFINITY;

  if (slow == 0 || fast == 0)
    return longer == 0 ? until : MIN(count * longer, until);

  /* The fast phase must be exact, since a jump in it is a kick. */
  for (guint back = 0; back < MAX_TRIES && back <= SEARCHED_SHARE * count && least > IN_PHASE;
       back++) {
    const double periods = MIN(round((count - back) * longer / fast), floor(until / fast * SLACK));
    const double miss = fabs(remainder(periods * fast, slow)) * fabs(member->slow);

    best = miss < least ? periods * fast : best;
    least = MIN(least, miss);
  }
  return MIN(best, until);
}
