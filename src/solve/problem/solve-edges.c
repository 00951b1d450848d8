#include "solve/problem/solve-edges.h"

#include <float.h>
#include <math.h>

#include "base/base-number.h"
#include "solve/problem/solve-problem-private.h"

/* An echo is one derivative smoother than its source: past these, a step is blind to it. */
#define ECHOES 6
/* With several delays the echoes multiply, and the later ones are left to the error control: once
 * the start has this many, or a switch, of which there may be no end, has ECHOES. */
#define START_ECHOES 128
#define MAX_QUEUE 4096
/* With more delays each echo is faint, and all are left to it. */
#define MAX_DELAYS 256
#define RESOLUTION (32 * DBL_EPSILON)

/* The generations of echoes that number @budget at most. The first always counts. */
static guint
generations(guint n_delays, double budget)
{
  double count = n_delays + 1;
  guint depth = 1;

  for (; depth < ECHOES; depth++) {
    count *= (n_delays + depth + 1.0) / (depth + 1);
    if (count - 1 > budget)
      break;
  }
  return depth;
}

void
solve_edges_add(SolveEdges *self, double t, guint echoes)
{
  SolveEdge *queue = (SolveEdge *) self->queue->data;
  const guint place =
      solve_edges_count(self->queue, nextafter(t - RESOLUTION * fabs(t), -INFINITY));

  if (t >= self->problem->until)
    return;
  if (place < self->queue->len && queue[place].t <= t + RESOLUTION * fabs(t))
    queue[place].echoes = MAX(queue[place].echoes, echoes);
  else
    g_array_insert_vals(self->queue, place, &(SolveEdge){t, echoes}, 1);
}

static void
add_echoes(SolveEdges *self, SolveEdge edge)
{
  for (guint k = 0; k < self->n_delays && self->n_delays <= MAX_DELAYS && edge.echoes > 0; k++)
    solve_edges_add(self, edge.t + self->delays[k],
                    self->queue->len < MAX_QUEUE ? edge.echoes - 1 : 0);
}

/* The history is an input too, once a delay has passed. */
static void
add_history(SolveEdges *self)
{
  const SolveProblem *problem = self->problem;
  g_autoptr(SolveGuard) guard =
      solve_guard_new(problem, solve_bound(problem)->history, SOLVE_GUARD_TIME);

  for (double t = -problem->lookback; guard->tape && t < 0 && self->queue->len < MAX_QUEUE;) {
    const double stride = solve_guard_stride(guard, t, 0, 1, FALSE);
    const double flip = solve_guard_find_switch(guard, t, stride);

    t = MIN(flip, stride);
    if (t < -RESOLUTION * problem->lookback)
      solve_edges_add(self, t, flip <= stride ? generations(self->n_echoing, ECHOES) : 1);
    t += RESOLUTION * problem->lookback;
  }
}

static void
add_prelude(SolveEdges *self, gboolean oscillatory)
{
  const SolvePrelude *prelude = self->problem->prelude;
  g_autoptr(GArray) marks = g_array_new(FALSE, FALSE, sizeof(double));

  prelude->list_marks(prelude, -self->problem->lookback, oscillatory, marks);
  /* Room must be left for the echoes. */
  for (guint i = 0; i < marks->len; i += 1 + marks->len * self->n_delays / (MAX_QUEUE / 4))
    solve_edges_add(self, g_array_index(marks, double, i), 1);
}

static void
add_phases(SolveEdges *self)
{
  const GArray *cuts = solve_bound(self->problem)->cuts;

  /* A pulse leaves a blip in x, which a delay makes a pulse again. */
  for (guint k = 0; k <= self->n_delays && k <= ECHOES; k++) {
    const double lag = k > 0 ? solve_problem_phase(self->problem, self->delays[k - 1]) : 0;

    for (guint i = 0; i < cuts->len; i++) {
      const SolveCut cut = g_array_index(cuts, SolveCut, i);
      const double part = fmod((cut.phase + lag) / (2 * G_PI), 1);

      if (k == 0 || cut.sharp)
        g_array_append_val(self->phases, part);
    }
  }
  g_array_sort(self->phases, base_compare_doubles);
}

SolveEdges *
solve_edges_new(const SolveProblem *problem, const double *delays, guint n_delays,
                gboolean oscillatory)
{
  const SolveBound *bound = solve_bound(problem);
  const guint n_lookups = oscillatory ? bound->n_lookups : 0;
  SolveEdges *self = g_new(SolveEdges, 1);

  *self =
      (SolveEdges){.problem = problem,
                   .delays = delays,
                   .n_delays = n_delays,
                   .n_echoing = n_delays + n_lookups,
                   .corners = n_lookups > 0 ? g_array_new(FALSE, FALSE, sizeof(SolveEdge)) : NULL,
                   .guard = solve_guard_new(problem, bound->split, SOLVE_GUARD_TIME),
                   .queue = g_array_new(FALSE, FALSE, sizeof(SolveEdge)),
                   .phases = g_array_new(FALSE, FALSE, sizeof(double))};
  self->shortest_period = self->guard->shortest_period;
  if (oscillatory && !problem->not_periodic) {
    g_autoptr(SolveGuard) whole = solve_guard_new(problem, bound->rhs, SOLVE_GUARD_TIME);

    self->shortest_period = whole->shortest_period;
    add_phases(self);
  }
  if (n_delays > 0 && problem->prelude)
    add_prelude(self, oscillatory);
  else if (n_delays > 0 && !bound->constant_history)
    add_history(self);
  solve_edges_add(self, 0, generations(self->n_echoing, START_ECHOES));
  return self;
}

void
solve_edges_free(SolveEdges *edges)
{
  solve_guard_free(edges->guard);
  g_array_unref(edges->queue);
  g_array_unref(edges->phases);
  g_clear_pointer(&edges->corners, g_array_unref);
  g_free(edges);
}

static double
phase_after(const SolveEdges *self, double after)
{
  const double *parts = &g_array_index(self->phases, double, 0), period = self->problem->period;
  const double turns = floor(after / period);

  for (guint turn = 0; turn < 2; turn++)
    for (guint i = 0; i < self->phases->len; i++)
      if ((turns + turn + parts[i]) * period > after)
        return (turns + turn + parts[i]) * period;
  return INFINITY;
}

double
solve_edges_after(SolveEdges *edges, double t, double horizon)
{
  const double until = edges->problem->until;
  const double after = t * (1 + RESOLUTION);
  double edge = edges->phases->len > 0 ? phase_after(edges, after) : INFINITY;

  while (edges->queue->len > 0 && g_array_index(edges->queue, SolveEdge, 0).t <= after) {
    const SolveEdge passed = g_array_index(edges->queue, SolveEdge, 0);

    g_array_remove_index(edges->queue, 0);
    add_echoes(edges, passed);
    if (edges->corners && passed.t >= 0 && passed.echoes > 0)
      g_array_append_val(edges->corners, passed);
  }
  if (edges->queue->len > 0)
    edge = MIN(edge, g_array_index(edges->queue, SolveEdge, 0).t);

  horizon = MIN(horizon, until);
  if (edges->guard->n_switches > 0 && edges->searched < MIN(edge, horizon)) {
    /* A switch that is just flipping at t = 0 is no edge. */
    const double from = MAX(MAX(edges->searched, after), RESOLUTION * RESOLUTION * horizon);
    const double flip = solve_guard_find_switch(edges->guard, from, horizon);

    edges->searched = MIN(flip, horizon);
    solve_edges_add(edges, flip, generations(edges->n_echoing, ECHOES));
    edge = MIN(edge, flip);
  }
  return edge < until * (1 - RESOLUTION) ? edge : until;
}

double
solve_edges_stride(SolveEdges *edges, double t, double to, double reach)
{
  if (edges->guard->n_bends == 0)
    return to;

  /* An argument may jump at either end. */
  const double margin = MIN(RESOLUTION * to, (to - t) / 4);
  const double stride = solve_guard_stride(edges->guard, t + margin, to - margin, reach, FALSE);
  return stride < to - margin ? stride : to;
}

void
solve_edges_echo(SolveEdges *edges, double t, gboolean jump)
{
  if (edges->n_echoing > 0 && (jump || edges->queue->len < MAX_QUEUE))
    solve_edges_add(edges, t, generations(edges->n_echoing, jump ? ECHOES : 2));
}

double
solve_edges_finest(const SolveProblem *problem)
{
  g_autoptr(SolveEdges) edges = solve_edges_new(problem, NULL, 0, FALSE);
  double finest = edges->shortest_period / 4, t = 0;

  for (guint count = 0; count < MAX_QUEUE && t < problem->until; count++) {
    const double edge = solve_edges_after(edges, t, problem->until);
    const double next = solve_edges_stride(edges, t, edge, 1);

    if (next < problem->until && next - t > 1e-9 * problem->until)
      finest = MIN(finest, next - t);
    t = next;
  }
  return finest;
}
