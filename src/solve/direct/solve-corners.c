#include "solve/direct/solve-corners.h"

#include <math.h>

#include "solve/problem/solve-problem-private.h"

#define RESOLUTION (32 * DBL_EPSILON)
#define MAX_PAST_STEPS 12
/* Corners can multiply without end. Within one delay there may be this many of the faintest, and
 * twice as many of each sharper kind. */
#define FAINTEST 8
/* Those this close to their source, as a share of the run, are where a delay vanishes. */
#define CLOSEST 1e-9

struct SolveCorners {
  SolveEvolve *evolve;
  SolveEdges *edges;
  guint count;
  const DdeId *lookups;
  SolveFormula *formula; /* their times */
  double *times;         /* scratch, for two moments */
  guint *sides;          /* the corners at or before each time */

  SolveGuard *guard;
  double next;
  guint known; /* the corners that `next` allows for */
};

SolveCorners *
solve_corners_new(SolveEvolve *evolve, SolveEdges *edges)
{
  const SolveProblem *problem = evolve->gauge.problem;
  const SolveBound *bound = solve_bound(problem);
  const guint count = bound->n_lookups;
  const DdeId *watched = (const DdeId *) bound->watched->data;

  if (count == 0)
    return NULL;

  SolveCorners *self = g_new(SolveCorners, 1);
  g_autofree DdeId *times = g_new(DdeId, count);

  for (guint i = 0; i < count; i++)
    times[i] = dde_graph_node(bound->graph, watched[i])->arg[0];
  *self = (SolveCorners){evolve,
                         edges,
                         count,
                         watched,
                         solve_formula_new(problem, times, count),
                         g_new0(double, 2 * (gsize) count),
                         g_new0(guint, count),
                         solve_guard_new_full(problem, bound->graph, watched, bound->watched->len,
                                              SOLVE_GUARD_TIME, edges->corners),
                         0,
                         0};
  solve_recall_eval(&evolve->recall, self->formula, 0, self->times);
  for (guint i = 0; i < count; i++)
    self->sides[i] = self->times[i] >= 0;
  return self;
}

void
solve_corners_free(SolveCorners *self)
{
  solve_formula_free(self->formula);
  solve_guard_free(self->guard);
  g_free(self->times);
  g_free(self->sides);
  g_free(self);
}

double
solve_corners_after(SolveCorners *self, double horizon)
{
  const double after = MAX(self->evolve->t * (1 + RESOLUTION), RESOLUTION * RESOLUTION * horizon);

  if (self->next <= after || isinf(self->next) || self->known != self->edges->corners->len)
    self->next = solve_guard_find_switch(self->guard, after, horizon);
  self->known = self->edges->corners->len;
  return self->next;
}

double
solve_corners_leap(SolveCorners *self, double end)
{
  SolveEvolve *evolve = self->evolve;
  const double inset = (end - evolve->t) / 1024;
  double most = 0;

  solve_recall_eval(&evolve->recall, self->formula, evolve->t + inset, self->times);
  solve_recall_eval(&evolve->recall, self->formula, end - inset, self->times + self->count);
  for (guint i = 0; i < self->count; i++)
    most = fmax(most, fabs((double) solve_dense_find(&evolve->past, self->times[i]) -
                           (double) solve_dense_find(&evolve->past, self->times[self->count + i])));
  return most / MAX_PAST_STEPS;
}

static double
bend(const SolveDense *past, const SolveStep *step, guint variable)
{
  return fabs(solve_dense_slope(past, step, variable, 1) -
              solve_dense_slope(past, step, variable, 0)) /
         step->h;
}

/* A delayed slope hands a jump on whole, for as long as it matters. */
static gboolean
still_jumps(const SolveCorners *self, const DdeNode *lookup, double t)
{
  const SolveEvolve *evolve = self->evolve;
  const SolveDense *past = &evolve->past;
  const guint variable =
      (guint) dde_graph_node(solve_bound(evolve->gauge.problem)->graph, lookup->arg[1])->value;
  const gsize index = solve_dense_find(past, t);

  if (lookup->op != DDE_OP_SLOPE || index == 0)
    return lookup->op == DDE_OP_SLOPE;

  const SolveStep *after = solve_dense_step(past, index);
  const SolveStep *last = solve_dense_step(past, index - 1);
  const SolveStep *earlier = solve_dense_step(past, MAX(index, 2) - 2);
  const double slope = solve_dense_slope(past, after, variable, 0);
  const double drift = last->h * fmax(bend(past, after, variable), bend(past, earlier, variable));
  /* The last step may be the one that crossed the jump. */
  const double jump = fmax(fabs(slope - solve_dense_slope(past, last, variable, 1)),
                           fabs(slope - solve_dense_slope(past, earlier, variable, 1)) - 2 * drift);

  return jump * (evolve->t - t) > evolve->gauge.tol * evolve->gauge.scales[variable].peak;
}

gboolean
solve_corners_pass(SolveCorners *self)
{
  const SolveProblem *problem = self->evolve->gauge.problem;
  const GArray *corners = self->edges->corners;
  const double t = self->evolve->t;
  gboolean passed = FALSE;

  solve_recall_eval(&self->evolve->recall, self->formula, t * (1 + 2 * RESOLUTION), self->times);
  for (guint i = 0; i < self->count; i++) {
    const guint side = solve_edges_count(corners, self->times[i]), before = self->sides[i];
    const DdeNode *lookup = dde_graph_node(solve_bound(problem)->graph, self->lookups[i]);

    self->sides[i] = side;
    for (guint k = MIN(side, before); k < MAX(side, before); k++) {
      const SolveEdge source = g_array_index(corners, SolveEdge, k);
      const guint echoes = source.echoes - !still_jumps(self, lookup, source.t);

      passed = TRUE;
      if (t - source.t > CLOSEST * problem->until && corners->len - k < (guint) FAINTEST << echoes)
        solve_edges_add(self->edges, t, echoes);
    }
  }
  return passed;
}
