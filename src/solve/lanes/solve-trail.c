#include "solve/lanes/solve-trail.h"

#include <math.h>

#include "base/base-number.h"
#include "solve/curve/solve-curve-private.h"
#include "solve/curve/solve-output.h"
#include "solve/problem/solve-problem-private.h"
#include "solve/twoscale/solve-windows.h"

/* A step that reads more steps of the past than this may miss a spike among them. */
#define STEPS_BETWEEN_MARKS 4

typedef struct {
  SolveCurve *curve;
  double from; /* it can be read from here on */
  double handover;
} Leg;

struct SolveTrail {
  SolvePrelude prelude;
  double reach;
  GArray *legs; /* the latest first */
  double *start;
  double *sizes; /* by variable: the largest at the start of a run */
};

/* The leg that holds *@t, which becomes a time of that leg's own. */
static const Leg *
find_leg(const SolvePrelude *prelude, double *t)
{
  const GArray *legs = ((const SolveTrail *) prelude)->legs;
  const Leg *leg = &g_array_index(legs, Leg, 0), *last = leg + legs->len - 1;

  *t += leg->handover;
  while (*t < 0 && leg < last)
    *t += (++leg)->handover;
  return leg;
}

/* Before what is kept, and after an event has stopped the run, time stands still. The first run of
 * all has the model's own history. */
static double
confine(const Leg *leg, double t)
{
  const gboolean whole = leg->from == 0 && leg->curve->problem->prelude == NULL;

  return MIN(whole ? t : MAX(t, leg->from), leg->curve->end);
}

static double
read_value(const SolvePrelude *prelude, guint variable, double t, gboolean slope)
{
  const Leg *leg = find_leg(prelude, &t);
  const double at = confine(leg, t);

  if (!slope)
    return solve_curve_value(leg->curve, variable, at);
  if (at != t)
    return 0;
  return t < 0 ? solve_problem_history_at(leg->curve->problem, variable, t, TRUE)
               : solve_curve_slope(leg->curve, variable, t);
}

static double
read_phase(const SolvePrelude *prelude, guint variable, double t, double theta)
{
  const Leg *leg = find_leg(prelude, &t);
  const SolveCurve *curve = leg->curve;
  const double at = confine(leg, t);

  return at < 0 || curve->problem->period == 0
             ? solve_curve_value(curve, variable, at)
             : solve_curve_at_phase(curve, variable, leg->from, at, theta);
}

/* @from and @to are times of the leg's own. */
static void
enclose_leg(const Leg *leg, guint variable, double from, double to, SolveRange *range)
{
  const SolveCurve *curve = leg->curve;
  const double margin = curve->problem->period / 2;

  if (confine(leg, from) < 0) {
    const SolveRange before =
        solve_problem_history_range(curve->problem, variable, from, MIN(to, 0));

    *range = (SolveRange){MIN(range->low, before.low), MAX(range->high, before.high)};
  }
  if (confine(leg, to) < 0)
    return;
  from = MAX(from, 0);
  if (curve->method == SOLVE_METHOD_TWOSCALE)
    solve_windows_enclose((const SolveWindows *) curve, variable, confine(leg, from),
                          confine(leg, to), range);
  else
    solve_curve_extremes(curve, variable, confine(leg, MAX(from - margin, 0)),
                         confine(leg, to + margin), &range->low, &range->high);
}

static void
enclose(const SolvePrelude *prelude, guint variable, double from, double to, SolveRange *range)
{
  const Leg *earliest = find_leg(prelude, &from), *latest = find_leg(prelude, &to);

  for (const Leg *leg = latest; leg <= earliest; leg++)
    enclose_leg(leg, variable, leg == earliest ? from : 0, leg == latest ? to : leg->handover,
                range);
}

static double
step_end(const SolvePrelude *prelude, double t, double *period)
{
  double own = t;
  const Leg *leg = find_leg(prelude, &own);
  /* The change of clocks rounds, and a time at the end of a step must not fall back into it. */
  const double least = 64 * DBL_EPSILON * (leg->handover - t);
  const double end = own + least < leg->from
                         ? leg->from
                         : MIN(solve_curve_step_end(leg->curve, own + least), leg->handover);

  *period = own + least < leg->from ? 0 : solve_curve_ripple(leg->curve);
  return MIN(t + MAX(end - own, least), 0);
}

/* @origin is the time at which @leg starts. */
static void
mark_leg(const Leg *leg, double origin, double from, gboolean steps, GArray *times)
{
  const SolveCurve *curve = leg->curve;
  const double first = MAX(from - origin, leg->from);

  g_array_append_vals(times, &origin, origin > from);
  for (gsize k = 0; k < curve->n_events; k++)
    if (curve->event_times[k] > first && curve->event_times[k] < leg->handover)
      g_array_append_vals(times, &(double){origin + curve->event_times[k]}, 1);
  for (gsize node = solve_curve_find_node(curve, first) + STEPS_BETWEEN_MARKS;
       steps && node + STEPS_BETWEEN_MARKS / 2 < solve_curve_find_node(curve, leg->handover);
       node += STEPS_BETWEEN_MARKS)
    g_array_append_vals(times, &(double){origin + solve_curve_node_time(curve, node)}, 1);
}

static void
list_marks(const SolvePrelude *prelude, double from, gboolean oscillatory, GArray *times)
{
  const GArray *legs = ((const SolveTrail *) prelude)->legs;
  double origin = 0;

  for (guint k = 0; k < legs->len && origin > from; k++) {
    const Leg *leg = &g_array_index(legs, Leg, k);

    origin -= leg->handover;
    mark_leg(leg, origin, from, oscillatory || solve_curve_ripple(leg->curve) > 0, times);
  }
}

static void
leg_clear(gpointer data)
{
  solve_curve_unref(((Leg *) data)->curve);
}

SolveTrail *
solve_trail_new(double reach)
{
  SolveTrail *self = g_new(SolveTrail, 1);

  *self = (SolveTrail){{NULL, read_value, read_phase, enclose, step_end, list_marks},
                       .reach = reach,
                       .legs = g_array_new(FALSE, FALSE, sizeof(Leg))};
  g_array_set_clear_func(self->legs, leg_clear);
  return self;
}

void
solve_trail_empty(SolveTrail *trail)
{
  g_array_set_size(trail->legs, 0);
  g_clear_pointer(&trail->start, g_free);
  g_clear_pointer(&trail->sizes, g_free);
}

void
solve_trail_free(SolveTrail *trail)
{
  solve_trail_empty(trail);
  g_array_unref(trail->legs);
  g_free(trail);
}

const SolvePrelude *
solve_trail_prelude(const SolveTrail *trail)
{
  return trail->legs->len > 0 ? &trail->prelude : NULL;
}

/* How far a lookup will reach is not known beforehand. */
static double
reach_after(const SolveTrail *self, const SolveProblem *problem)
{
  return solve_bound(problem)->keeps_past
             ? MAX(4 * MAX(self->reach, problem->lookback), problem->until)
             : self->reach;
}

double
solve_trail_tail(const SolveTrail *trail, const SolveProblem *problem, double handover)
{
  return problem->until - handover + reach_after(trail, problem) + 1e-9 * problem->until +
         SOLVE_PHASE_STENCIL * problem->period;
}

static void
forget(SolveTrail *self, double reach)
{
  guint count = 0;

  for (double length = 0; count < self->legs->len && length <= reach; count++)
    length += g_array_index(self->legs, Leg, count).handover;
  g_array_set_size(self->legs, count);
}

static void
find_start(SolveTrail *self, const SolveCurve *curve, double nudge)
{
  const SolveProblem *problem = curve->problem;
  const SolveBound *bound = solve_bound(problem);

  if (self->start == NULL) {
    self->prelude.start = self->start = g_new(double, problem->dimension);
    self->sizes = g_new0(double, problem->dimension);
  }
  for (guint i = 0; i < problem->dimension; i++) {
    /* A variable that no state drives may be a flag or a count, which must stay exact. */
    const gboolean driven =
        dde_graph_node(bound->graph, bound->rhs[i])->uses & (DDE_USES_STATE | DDE_USES_DELAYED);

    self->sizes[i] = MAX(self->sizes[i], fabs(problem->start[i]));
    self->start[i] = curve->method == SOLVE_METHOD_TWOSCALE
                         ? read_phase(&self->prelude, i, 0, 0)
                         : read_value(&self->prelude, i, 0, FALSE);
    self->start[i] += driven ? nudge * (0.5 + base_spread(i)) * self->sizes[i] : 0;
  }
}

void
solve_trail_append(SolveTrail *trail, const SolveCurve *curve, double handover, double nudge)
{
  const SolveProblem *problem = curve->problem;
  const Leg leg = {solve_curve_ref(curve),
                   MAX(problem->until - solve_trail_tail(trail, problem, handover), 0), handover};

  g_array_prepend_val(trail->legs, leg);
  forget(trail, reach_after(trail, problem));
  find_start(trail, curve, nudge);
}
