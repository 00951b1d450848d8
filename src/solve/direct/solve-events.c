#include "solve/direct/solve-events.h"

#include <math.h>

#include "solve/problem/solve-guard.h"
#include "solve/problem/solve-problem-private.h"

/* A solution that has just met a boundary is on it only to rounding. For this share of the next
 * step, it may come back across without an event. */
#define DEAF 0x1p-10
#define MAX_LOOK_BACK 32
/* Events this close, as a share of t, fall together. */
#define TOGETHER (SOLVE_EVENT_SLACK / 4)
#define MAX_FLIPS 4096
#define MAX_GUARDS 128
/* Events pile up when the gaps between them have kept shrinking, down to this share of the longest.
 * Much shorter ones would be lost in rounding, and a ball would fall through its floor. */
#define PILED_UP 1e-6
#define MAX_CASCADE 64

typedef struct {
  double side;
  gboolean due;
  gboolean deaf;
  SolveFormula *resets; /* made on first use */

  double last; /* the time that it fired, or NaN */
  double gap;  /* before that */
  double longest;
  guint shrinking; /* gaps in a row */
  guint repeats;   /* at one time */
} Watch;

struct SolveEvents {
  SolveEvolve *evolve;
  guint count;
  const DdeEvent *events;
  Watch *watches;
  SolveFormula *formula; /* of the sides */
  double *sides;         /* scratch */
  GPtrArray *guards;     /* each for some of the sides, so that closing in on one is cheap */
  GArray *times;
};

static gboolean
is_between(double side)
{
  return fabs(fmod(side, 2)) == 1;
}

SolveEvents *
solve_events_new(SolveEvolve *evolve)
{
  const SolveProblem *problem = evolve->gauge.problem;
  const SolveBound *bound = solve_bound(problem);
  const guint count = problem->setup->model->n_events;

  if (count == 0)
    return NULL;

  SolveEvents *self = g_new(SolveEvents, 1);
  g_autofree DdeId *roots = g_new(DdeId, count);

  for (guint e = 0; e < count; e++)
    roots[e] = bound->events[e].side;
  *self = (SolveEvents){evolve,
                        count,
                        bound->events,
                        g_new0(Watch, count),
                        solve_formula_new(problem, roots, count),
                        g_new0(double, count),
                        g_ptr_array_new_with_free_func((GDestroyNotify) solve_guard_free),
                        g_array_new(FALSE, FALSE, sizeof(double))};
  for (guint first = 0, each = 1 + count / MAX_GUARDS; first < count; first += each) {
    SolveGuard *guard = solve_guard_new_full(problem, bound->graph, roots + first,
                                             MIN(each, count - first), SOLVE_GUARD_ALL, NULL);

    guard->fill = solve_recall_fill_box;
    guard->data = &evolve->recall;
    g_ptr_array_add(self->guards, guard);
  }

  solve_recall_eval(&evolve->recall, self->formula, 0, self->sides);
  for (guint e = 0; e < count; e++)
    self->watches[e] = (Watch){.side = self->sides[e],
                               .last = NAN,
                               .deaf = bound->events[e].crossing && !is_between(self->sides[e])};
  return self;
}

void
solve_events_free(SolveEvents *self)
{
  for (guint e = 0; e < self->count; e++)
    g_clear_pointer(&self->watches[e].resets, solve_formula_free);
  solve_formula_free(self->formula);
  g_ptr_array_unref(self->guards);
  g_clear_pointer(&self->times, g_array_unref);
  g_free(self->watches);
  g_free(self->sides);
  g_free(self);
}

static gboolean
fires_at(const SolveEvents *self, guint e, double side, gboolean deaf)
{
  const Watch *watch = &self->watches[e];

  return self->events[e].crossing
             ? islessgreater(side, watch->side) && is_between(watch->side) && !(deaf && watch->deaf)
             : side > watch->side;
}

/* Takes note of the sides at @t. Gives whether an event is due there. */
static gboolean
take_sides(SolveEvents *self, double t, gboolean deaf, gboolean at_start)
{
  gboolean due = FALSE;

  solve_recall_eval(&self->evolve->recall, self->formula, t, self->sides);
  for (guint e = 0; e < self->count; e++) {
    Watch *watch = &self->watches[e];

    watch->due |= !at_start && fires_at(self, e, self->sides[e], deaf);
    watch->side = isnan(self->sides[e]) ? watch->side : self->sides[e];
    due |= watch->due;
  }
  return due;
}

static gboolean
has_changed(SolveEvents *self, double t)
{
  solve_recall_eval(&self->evolve->recall, self->formula, t, self->sides);
  for (guint e = 0; e < self->count; e++)
    if (!isnan(self->sides[e]) && self->sides[e] != self->watches[e].side)
      return TRUE;
  return FALSE;
}

/* The very first time at which a side has changed, so that an event at t = 10 is at 10. */
static double
look_back(SolveEvents *self, double from, double t)
{
  for (guint k = 0;
       k < MAX_LOOK_BACK && nextafter(t, from) > from && has_changed(self, nextafter(t, from)); k++)
    t = nextafter(t, from);
  return t;
}

/* Adds the events that follow @t within rounding, as 3 × 0.1 follows 0.3, to those that are due.
 * Gives the time of the last. */
static double
gather(SolveEvents *self, double t)
{
  const double latest = t * (1 + TOGETHER);

  while (t < latest) {
    gboolean more = FALSE;

    solve_recall_eval(&self->evolve->recall, self->formula, latest, self->sides);
    for (guint e = 0; e < self->count; e++)
      more |= !self->watches[e].due && fires_at(self, e, self->sides[e], TRUE);
    if (!more)
      break;
    t = nextafter(t, INFINITY);
    take_sides(self, t, TRUE, FALSE);
  }
  return t;
}

static double
search(SolveEvents *self, double from, double to, gboolean deaf)
{
  for (guint flips = 0; from < to; flips++) {
    double flip = INFINITY;

    for (guint k = 0; k < self->guards->len && flips < MAX_FLIPS; k++)
      flip = fmin(flip, solve_guard_pin_switch(self->guards->pdata[k], from, MIN(flip, to)));

    from = isinf(flip) ? to : look_back(self, from, flip);
    if (take_sides(self, from, deaf, FALSE))
      return from;
  }
  return INFINITY;
}

static double
find_first(SolveEvents *self, double end)
{
  double from = self->evolve->t;
  const double hearing = from + DEAF * (end - from);
  gboolean deaf = FALSE;

  /* A condition that turns true at once, as t > 0 does, would fire at 0. */
  if (from == 0) {
    from = 1e-12 * end;
    take_sides(self, from, TRUE, TRUE);
  }
  /* A side may change between two steps, by rounding or by a jump in the past. */
  const double start = MIN(from * (1 + TOGETHER), end);

  while (from < start && has_changed(self, start)) {
    from = look_back(self, from, start);
    if (take_sides(self, from, TRUE, FALSE))
      return from;
  }
  from = start;
  for (guint e = 0; e < self->count; e++)
    deaf |= self->watches[e].deaf;
  if (!deaf)
    return search(self, from, end, FALSE);

  const double early = search(self, from, hearing, TRUE);

  if (isfinite(early))
    return early;
  for (guint e = 0; e < self->count; e++)
    self->watches[e].deaf &= hearing - from < 1024 * DBL_EPSILON * from;
  return search(self, hearing, end, FALSE);
}

double
solve_events_find(SolveEvents *self, double end)
{
  const double first = find_first(self, end);

  if (isfinite(first))
    return gather(self, first);

  const double last = end < self->evolve->gauge.problem->until ? end : gather(self, end);

  return last > end ? last : INFINITY;
}

/* Gives FALSE once the event is endless. */
static gboolean
keep_time(Watch *watch, double t, SolveFiring *firing)
{
  const double gap = t - (isnan(watch->last) ? 0 : watch->last), ratio = gap / watch->gap;

  watch->repeats = gap <= 1024 * DBL_EPSILON * t ? watch->repeats + 1 : 0;
  watch->last = t;
  if (watch->repeats > 0)
    return watch->repeats < MAX_CASCADE;
  watch->shrinking = ratio < 1 ? watch->shrinking + 1 : 0;
  watch->longest = MAX(watch->longest, gap);
  watch->gap = gap;
  firing->longest = MIN(firing->longest, gap);
  return watch->shrinking < 2 || gap * ratio > PILED_UP * watch->longest;
}

static void
reset(SolveEvents *self, guint e, SolveFiring *firing)
{
  SolveEvolve *evolve = self->evolve;
  const DdeEvent *event = &self->events[e];
  Watch *watch = &self->watches[e];
  g_autofree double *values = g_new(double, event->n_resets + 1);

  if (watch->resets == NULL) {
    g_autofree DdeId *roots = g_new(DdeId, event->n_resets + 1);

    for (guint k = 0; k < event->n_resets; k++)
      roots[k] = event->resets[k].value;
    watch->resets = solve_formula_new(evolve->gauge.problem, roots, event->n_resets);
  }
  solve_recall_eval(&evolve->recall, watch->resets, evolve->t, values);
  for (guint k = 0; k < event->n_resets; k++) {
    firing->jumped |= evolve->trial.x[event->resets[k].variable] != values[k];
    evolve->trial.x[event->resets[k].variable] = values[k];
  }
}

/* After resets. A jump is no crossing, unless it lands right on the boundary, as a counter does. */
static gboolean
settle(SolveEvents *self)
{
  gboolean due = FALSE;

  solve_recall_eval(&self->evolve->recall, self->formula, self->evolve->t, self->sides);
  for (guint e = 0; e < self->count; e++) {
    Watch *watch = &self->watches[e];
    const double side = self->sides[e];
    const gboolean crossing = self->events[e].crossing, fired = watch->last == self->evolve->t;

    watch->due =
        crossing ? !fired && is_between(watch->side) && fmod(side, 2) == 0 : side > watch->side;
    watch->deaf |= crossing && fired && (side == watch->side || !is_between(side));
    watch->side = isnan(side) ? watch->side : side;
    due |= watch->due;
  }
  return due;
}

SolveFiring
solve_events_fire(SolveEvents *self)
{
  SolveEvolve *evolve = self->evolve;
  SolveFiring firing = {SOLVE_STOP_DONE, FALSE, FALSE, INFINITY};

  g_array_append_val(self->times, evolve->t);
  do {
    for (guint e = 0; e < self->count; e++) {
      if (!self->watches[e].due)
        continue;
      if (!keep_time(&self->watches[e], evolve->t, &firing))
        firing.stop = SOLVE_STOP_ENDLESS;
      firing.halted |= self->events[e].stops;
      reset(self, e, &firing);
    }
  } while (settle(self) && firing.stop == SOLVE_STOP_DONE && !firing.halted);

  if (firing.halted)
    firing.stop = SOLVE_STOP_DONE;
  else if (firing.stop == SOLVE_STOP_DONE)
    firing.stop = solve_check_state(evolve->trial.x, evolve->trial.dimension, NULL, 0);
  return firing;
}

void
solve_events_report(SolveEvents *self, SolveCurve *curve)
{
  curve->n_events = self->times->len;
  curve->event_times = (double *) g_array_free(g_steal_pointer(&self->times), FALSE);
}
