#include "solve/tangent/solve-tangent.h"

#include <math.h>

#include "base/base-number.h"
#include "solve/tangent/solve-holds.h"
#include "solve/tangent/solve-saltation.h"
#include "solve/tangent/solve-variation.h"

/* The length of a secant, as a share of the variables' sizes. */
#define SECANT_REACH 1e-5

static void
mark_reads(const SolveDraft *draft, DdeId root, gboolean *counts)
{
  g_autoptr(GArray) ids =
      dde_graph_reach_using(draft->graph, root, DDE_USES_STATE | DDE_USES_DELAYED);

  for (guint k = 0; k < ids->len; k++) {
    const guint subject =
        solve_draft_subject(draft, dde_graph_node(draft->graph, g_array_index(ids, DdeId, k)));

    if (subject != SOLVE_NO_VARIABLE)
      counts[subject] = TRUE;
  }
}

/* Whether @reset only adds to its variable, and what it adds is no state. */
static gboolean
tallies(const SolveDraft *draft, const DdeReset *reset)
{
  DdeGraph *graph = draft->graph;
  const DdeId own = VAR(reset->variable);
  const DdeNode *node = dde_graph_node(graph, reset->value);

  return (node->op == DDE_OP_ADD || node->op == DDE_OP_SUB) &&
         ((node->arg[0] == own && !solve_draft_reads_state(draft, node->arg[1])) ||
          (node->arg[1] == own && !solve_draft_reads_state(draft, node->arg[0])));
}

/* By variable, whether it is perturbed. A counter, which no state drives and which nothing reads,
 * is not: its exponent of 0 would hide every negative one. */
static gboolean *
choose_perturbed(const SolveDraft *draft)
{
  const guint n = draft->variables->len;
  gboolean *counts = g_new0(gboolean, n), any = FALSE;

  for (guint i = 0; i < n; i++) {
    counts[i] |= solve_draft_reads_state(draft, solve_draft_variable(draft, i)->rhs);
    mark_reads(draft, solve_draft_variable(draft, i)->rhs, counts);
  }
  for (guint e = 0; e < draft->events->len; e++) {
    const SolveDraftEvent *event = solve_draft_event(draft, e);

    mark_reads(draft, event->side, counts);
    for (guint k = 0; k < event->resets->len; k++) {
      const DdeReset *reset = &g_array_index(event->resets, DdeReset, k);

      if (!tallies(draft, reset))
        mark_reads(draft, reset->value, counts);
    }
  }
  for (guint i = 0; i < n; i++)
    any |= counts[i];
  for (guint i = 0; i < n; i++)
    counts[i] |= !any;
  return counts;
}

/* Numbers of like size in no pattern, so that no symmetry of a network hides a mode from them. */
static double
scatter(guint64 index)
{
  const double spread = 2 * base_spread(index * index * index + 7 * index) - 1;

  return spread + copysign(0.3, spread);
}

/* The history and the start differ, as a constant can be a mode of its own. So do the units: on a
 * circle |y| would move by the steps' errors alone, and no step could resolve that motion. */
static void
add_partners(SolveDraft *draft, const gboolean *perturbed, const double *scales,
             SolveTangent *tangent)
{
  DdeGraph *graph = draft->graph;
  const guint n = draft->setup->model->n_variables;
  double square = 0;

  tangent->first = draft->variables->len;
  tangent->scales = g_new(double, n);
  for (guint i = 0; i < n; i++)
    square += perturbed[i] ? pow(scatter(2 * (guint64) i), 2) : 0;
  for (guint i = 0; i < n; i++) {
    if (!perturbed[i])
      continue;

    const double scale = (scales ? scales[i] : 1) * (1 + base_spread(i + 1) / 2);
    const double unit = scale / sqrt(square);
    const guint y = solve_draft_add_variable(draft, NUM(unit * scatter(2 * (guint64) i + 1)));

    solve_draft_variable(draft, y)->start = NUM(unit * scatter(2 * (guint64) i));
    solve_draft_variable(draft, i)->partner = y;
    tangent->scales[tangent->count++] = scale;
  }
}

static void
add_slopes(SolveDraft *draft, const SolveSteering *steering, const SolveTangent *tangent)
{
  DdeGraph *graph = draft->graph;
  const guint n = draft->setup->model->n_variables;
  const double gain = steering->gain;
  const DdeId m = VAR(tangent->square), u = OP(MUL, FN(LOG, m), NUM(0.5));
  const DdeId rate = OP(MUL, u, NUM(gain)), uu = OP(MUL, u, u);
  const DdeId root = FN(SQRT, OP(ADD, uu, NUM(4))), kappa = OP(MUL, root, NUM(2 * gain));
  g_autofree DdeId *changes = g_new0(DdeId, n);
  DdeId square = DDE_NONE;

  for (guint i = 0; i < n; i++)
    changes[i] = solve_draft_variable(draft, i)->rhs;
  if (steering->jumps == SOLVE_JUMPS_SECANT)
    solve_vary_by_secant(draft, OP(DIV, NUM(SECANT_REACH), FN(SQRT, m)), changes, n, changes);
  else
    solve_vary(draft, SOLVE_ALONG_TANGENT, changes, n, changes);
  for (guint i = 0; i < n; i++) {
    const guint y = solve_draft_variable(draft, i)->partner;

    if (y == SOLVE_NO_VARIABLE)
      continue;

    const DdeId share = OP(MUL, VAR(y), NUM(1 / tangent->scales[y - tangent->first]));

    square = OP(ADD, square, OP(MUL, share, share));
    /* It grows as it waits, or its past would be constant. */
    const DdeId change = CHOOSE(draft->released, changes[i], OP(MUL, NUM(gain), VAR(y)));

    solve_draft_variable(draft, y)->rhs = OP(SUB, change, OP(MUL, rate, VAR(y)));
  }
  solve_draft_variable(draft, tangent->square)->rhs = OP(MUL, kappa, OP(SUB, square, m));
  solve_draft_variable(draft, draft->level)->rhs = rate;
  solve_draft_variable(draft, tangent->area)->rhs = OP(ADD, u, VAR(draft->level));
}

static gboolean
has_integral(const SolveDraft *draft)
{
  g_autoptr(GArray) ids = solve_draft_reach(draft);

  for (guint i = 0; i < ids->len; i++)
    if (dde_graph_node(draft->graph, g_array_index(ids, DdeId, i))->op == DDE_OP_INTEGRAL)
      return TRUE;
  return FALSE;
}

SolveTangent *
solve_tangent_new(const DdeSetup *setup, const SolveSteering *steering, GError **error)
{
  g_auto(SolveDraft) draft = solve_draft_new(setup);
  g_autofree gboolean *perturbed = choose_perturbed(&draft);
  DdeGraph *graph = draft.graph;

  if (steering->jumps == SOLVE_JUMPS_EXACT && !solve_hold_jumps(&draft, error))
    return NULL;

  SolveTangent *self = g_new0(SolveTangent, 1);

  self->jumps = steering->jumps;
  draft.released = steering->release > 0 ? OP(LE, NUM(steering->release), NOW) : NUM(1);
  draft.factored = self->mild = steering->mild && has_integral(&draft);
  draft.level = self->level = solve_draft_add_variable(&draft, NUM(0));
  self->square = solve_draft_add_variable(&draft, NUM(1));
  self->area = solve_draft_add_variable(&draft, NUM(0));
  add_partners(&draft, perturbed, steering->scales, self);
  add_slopes(&draft, steering, self);
  solve_add_saltations(&draft);
  self->setup = solve_draft_finish(&draft);
  return self;
}

void
solve_tangent_free(SolveTangent *tangent)
{
  dde_setup_unref(tangent->setup);
  g_free(tangent->scales);
  g_free(tangent);
}
