/* Steps along the last chord, and corrects at a fixed value of the parameter or, where the branch
 * is steep, across the chord. */
#include "solve/steady/solve-branch.h"

#include <glib/gi18n.h>
#include <math.h>

#include "solve/steady/solve-newton.h"

#define MAX_STATIONS 2000 /* in each direction, beyond the stops */
#define LEAST_STEP 1e-7
#define STEEP 0.3    /* the parameter's part in a chord */
#define MAX_BEND 0.3 /* a correction, over the step */
#define SAME_STATE 1e-4
#define FAR 100 /* times a variable's size: the branch is off to infinity */

SolveStation *
solve_station_new(double value, SolveState *state, int stop)
{
  return g_memdup2(&(SolveStation){value, state, stop, .growth = NAN}, sizeof(SolveStation));
}

void
solve_station_free(SolveStation *station)
{
  solve_state_free(station->state);
  g_free(station);
}

static gboolean
is_same(const SolveDiagram *diagram, const SolveStation *a, const SolveStation *b)
{
  return a->stop >= 0 && a->stop == b->stop &&
         (solve_state_distance(diagram->site, a->state, b->state) < SAME_STATE ||
          (a->state->singular && b->state->singular));
}

gboolean
solve_diagram_holds(const SolveDiagram *diagram, const SolveStation *station)
{
  for (guint b = 0; b < diagram->branches->len; b++) {
    const GPtrArray *branch = diagram->branches->pdata[b];

    for (guint k = 0; k < branch->len; k++)
      if (is_same(diagram, station, branch->pdata[k]))
        return TRUE;
  }
  return FALSE;
}

void
solve_diagram_note(SolveDiagram *diagram, const char *why, double where)
{
  diagram->where = diagram->why ? diagram->where : where;
  diagram->why = diagram->why ? diagram->why : why;
}

/* The change in the parameter, near @value, that has the length 1. */
static double
span_at(const SolveDiagram *diagram, double value)
{
  const double low = diagram->stops[0], high = diagram->stops[diagram->n_stops - 1];

  return diagram->log ? fabs(value) * log(high / low) : high - low;
}

static guint
count_numbers(const SolveDiagram *diagram, const SolveStation *a, const SolveStation *b)
{
  return diagram->site->n *
         MIN(diagram->modes, solve_level_modes(MAX(a->state->level, b->state->level)));
}

/* Of the chord from @a to @b. Sets its @normal, in the units of a series, unless that is NULL. */
static double
length_of(const SolveDiagram *diagram, const SolveStation *a, const SolveStation *b, double *normal)
{
  const SolveSite *site = diagram->site;
  double sum = pow((b->value - a->value) / span_at(diagram, a->value), 2);

  for (guint k = 0; k < count_numbers(diagram, a, b); k++) {
    const guint i = k % site->n;
    const double unit = 2 * sqrt(site->n) * MAX(diagram->sizes[i], fabs(a->state->series[i]));
    const double part =
        (solve_state_get(site, b->state, k) - solve_state_get(site, a->state, k)) / unit;

    sum += part * part;
    if (normal)
      normal[k] = part / unit;
  }
  return sqrt(sum);
}

static SolveStation *
guess_along(const SolveDiagram *diagram, const SolveStation *from, const SolveStation *a,
            const SolveStation *b, double share)
{
  const SolveSite *site = diagram->site;
  SolveState *state = solve_state_copy(site, from->state);

  for (guint k = 0; k < site->n * MIN(diagram->modes, solve_level_modes(state->level)); k++)
    state->series[k] +=
        share * (solve_state_get(site, b->state, k) - solve_state_get(site, a->state, k));
  return solve_station_new(from->value + share * (b->value - a->value), state, -1);
}

static const char *
correct_in_place(SolveDiagram *diagram, SolveStation *station)
{
  const char *why = solve_site_move(diagram->site, &station->value);

  return why ? why
             : solve_newton_resolve(diagram->site, station->state, &(SolveNewton){.patience = 1});
}

static const char *
correct_across(SolveDiagram *diagram, SolveStation *station, const SolveStation *a,
               const SolveStation *b)
{
  const guint count = count_numbers(diagram, a, b);
  const double span = span_at(diagram, a->value);
  g_autofree double *normal = g_new(double, count);
  SolveBorder border = {normal, count, (b->value - a->value) / (span * span), station->value,
                        .nudge = 1e-7 * MAX(span, 0.01 * fabs(a->value))};

  length_of(diagram, a, b, normal);

  const char *why = solve_newton_resolve(diagram->site, station->state,
                                         &(SolveNewton){.patience = 1, .border = &border});
  station->value = border.value;
  return why;
}

SolveStation *
solve_branch_beside(SolveDiagram *diagram, const SolveStation *from, const SolveStation *a,
                    const SolveStation *b, double share)
{
  g_autoptr(SolveStation) station = guess_along(diagram, from, a, b, share);

  return correct_across(diagram, station, a, b) ? NULL : g_steal_pointer(&station);
}

/* The first stop after @from, up to @to; or -1. */
static int
find_stop(const SolveDiagram *diagram, double from, double to)
{
  guint low = 0, high = diagram->n_stops;

  while (low < high) {
    const guint middle = (low + high) / 2;

    if (to > from ? diagram->stops[middle] <= from : diagram->stops[middle] < from)
      low = middle + 1;
    else
      high = middle;
  }
  if (to > from)
    return low < diagram->n_stops && diagram->stops[low] <= to ? (int) low : -1;
  return low > 0 && diagram->stops[low - 1] >= to ? (int) low - 1 : -1;
}

static SolveStation *
guess_at_stop(const SolveDiagram *diagram, const SolveStation *from, const SolveStation *a,
              const SolveStation *b, int stop)
{
  const double value = diagram->stops[stop];
  SolveStation *station =
      guess_along(diagram, from, a, b, (value - from->value) / (b->value - a->value));

  station->value = value;
  station->stop = stop;
  return station;
}

/* One step of about @step beyond @last, away from @before. Sets how far it @bends, over the most
 * that it may. */
static SolveStation *
take_step(SolveDiagram *diagram, const SolveStation *before, const SolveStation *last, double step,
          double *bends, const char **why)
{
  const double chord = length_of(diagram, before, last, NULL), rise = last->value - before->value;
  const gboolean steep = fabs(rise) < STEEP * chord * span_at(diagram, before->value);
  int stop = steep ? -1 : find_stop(diagram, last->value, last->value + 1.3 * rise * step / chord);
  g_autoptr(SolveStation) guess = stop < 0 ? guess_along(diagram, last, before, last, step / chord)
                                           : guess_at_stop(diagram, last, before, last, stop);
  g_autoptr(SolveStation) next =
      solve_station_new(guess->value, solve_state_copy(diagram->site, guess->state), stop);

  if ((*why =
           steep ? correct_across(diagram, next, before, last) : correct_in_place(diagram, next)))
    return NULL;
  *bends = length_of(diagram, guess, next, NULL) / (MAX_BEND * step + diagram->step / 200);
  if (!(*bends <= 1))
    return NULL;
  if (!steep || (stop = find_stop(diagram, last->value, next->value)) < 0)
    return g_steal_pointer(&next);

  g_autoptr(SolveStation) landed = guess_at_stop(diagram, last, last, next, stop);
  const gboolean lands =
      !correct_in_place(diagram, landed) && length_of(diagram, last, landed, NULL) < 2 * step &&
      length_of(diagram, landed, next, NULL) < length_of(diagram, last, next, NULL);

  /* A stop may lie at a fold, to the digit. Closer steps get over it. */
  return lands ? g_steal_pointer(&landed) : step < 1e-4 ? g_steal_pointer(&next) : NULL;
}

static gboolean
has_left(const SolveDiagram *diagram, const SolveStation *before, const SolveStation *last)
{
  for (guint i = 0; i < diagram->site->n; i++)
    if (fabs(last->state->series[i]) > FAR * diagram->sizes[i])
      return TRUE;
  return last->value > before->value
             ? last->value >= diagram->stops[diagram->n_stops - 1]
             : last->value < before->value && last->value <= diagram->stops[0];
}

/* Adds to the end of @branch. TRUE if it comes round to its start. */
static gboolean
extend(SolveDiagram *diagram, GPtrArray *branch, const SolveStation *seed, double direction)
{
  /* The first chord is level. */
  const SolveStation level = {seed->value - direction * 1e-3 * span_at(diagram, seed->value),
                              seed->state, .stop = -1};
  const SolveStation *before = &level, *last = seed;
  const guint most = branch->len + MAX_STATIONS + 4 * diagram->n_stops;
  double step = diagram->step / 16, bends = 0;
  gboolean known = FALSE;
  const char *why = NULL;

  while (!has_left(diagram, before, last) &&
         !g_cancellable_is_cancelled(diagram->site->cancellable)) {
    if (step < LEAST_STEP || branch->len >= most) {
      solve_diagram_note(
          diagram,
          why && why != solve_newton_fails() ? why : _("A branch cannot be followed further."),
          last->value);
      break;
    }

    SolveStation *next = take_step(diagram, before, last, step, &bends, &why);
    if (!next) {
      step /= 3;
      continue;
    }
    g_ptr_array_add(branch, next);
    if (is_same(diagram, next, seed))
      return TRUE;
    /* One point in common with another branch is a crossing. */
    if (next->stop >= 0 && known && solve_diagram_holds(diagram, next))
      break;
    known = next->stop >= 0 ? solve_diagram_holds(diagram, next) : known;
    before = last;
    last = next;
    step = MIN(diagram->step, bends < 0.1 ? 4 * step : bends < 0.4 ? 1.5 * step : step);
  }
  return FALSE;
}

GPtrArray *
solve_branch_follow(SolveDiagram *diagram, SolveStation *seed)
{
  GPtrArray *branch = g_ptr_array_new_with_free_func((GDestroyNotify) solve_station_free);

  g_ptr_array_add(branch, seed);
  if (diagram->n_stops < 2 || extend(diagram, branch, seed, -1))
    return branch;
  for (guint k = 0; k < branch->len / 2; k++) {
    gpointer first = branch->pdata[k];

    branch->pdata[k] = branch->pdata[branch->len - 1 - k];
    branch->pdata[branch->len - 1 - k] = first;
  }
  extend(diagram, branch, seed, 1);
  return branch;
}
