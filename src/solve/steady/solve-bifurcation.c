#include "solve/steady/solve-bifurcation.h"

#include <math.h>

#define MAX_TRIALS 45
#define MAX_SPLITS 4 /* of one step, in which several exponents cross */

typedef struct {
  SolveDiagram *diagram;
  SolveWant want;
  double tol; /* as a share of one step */
  const SolveStation *a, *b;
  GPtrArray *found;
} Locator;

typedef struct {
  const SolveStation *station;
  double share; /* of the way from a to b */
  double omega;
  int unstable; /* the dimension, or -1 where it is not known */
  SolveExponents exponents;
} Reading;

static Reading
read_station(const Locator *self, SolveStation *station, double share)
{
  SolveSite *site = self->diagram->site;
  Reading reading = {station, share, .unstable = -1};
  const char *why = solve_site_move(site, &station->value);

  if (why || (why = solve_exponents_find(site, station->state, self->want, &reading.exponents))) {
    solve_diagram_note(self->diagram, why, station->value);
    return reading;
  }
  station->growth = creal(reading.exponents.values[0]);
  reading.omega = site->omega;
  reading.unstable = 0;
  for (guint k = 0; k < reading.exponents.count && creal(reading.exponents.values[k]) > 0; k++)
    reading.unstable = k + 1 == SOLVE_MAX_EXPONENTS
                           ? -1
                           : reading.unstable + (int) solve_exponent_weight(
                                                    reading.exponents.values[k], site->omega);
  return reading;
}

/* The exponent that follows @skipped dimensions; NaN if it is too far to the left to be listed. */
static double complex
critical(const Reading *reading, int skipped)
{
  for (guint k = 0; k < reading->exponents.count; k++)
    if ((skipped -= (int) solve_exponent_weight(reading->exponents.values[k], reading->omega)) < 0)
      return reading->exponents.values[k];
  return NAN;
}

static gboolean
turns_back(const Locator *self, const SolveStation *station)
{
  g_autoptr(SolveStation) before =
      solve_branch_beside(self->diagram, station, self->a, self->b, -0.2);
  g_autoptr(SolveStation) after =
      solve_branch_beside(self->diagram, station, self->a, self->b, 0.2);

  return ((before ? before : self->a)->value - station->value) *
             ((after ? after : self->b)->value - station->value) >
         0;
}

static void
add_bifurcation(const Locator *self, const Reading *at, const Reading *witness, int skipped)
{
  const SolveStation *near = at->station;
  SolveStation *station =
      solve_station_new(near->value, solve_state_copy(self->diagram->site, near->state), -1);

  station->growth = skipped == 0 ? 0 : near->growth;
  station->frequency = cimag(critical(witness, skipped));
  if (station->frequency == 0)
    station->bifurcation =
        turns_back(self, station) ? SOLVE_BIFURCATION_FOLD : SOLVE_BIFURCATION_BRANCH;
  else
    station->bifurcation = station->frequency == witness->omega / 2 ? SOLVE_BIFURCATION_DOUBLING
                                                                    : SOLVE_BIFURCATION_HOPF;
  g_ptr_array_add(self->found, station);
}

/* By false position on the real part that crosses; by halving where that stays 0 on one side, as it
 * does without damping. */
static void
locate(const Locator *self, Reading low, Reading high, guint splits)
{
  g_autoptr(GPtrArray) trials = g_ptr_array_new_with_free_func((GDestroyNotify) solve_station_free);
  const int skipped = MIN(low.unstable, high.unstable);
  Reading *ends[] = {&low, &high};
  const Reading *unstable = ends[high.unstable > low.unstable],
                *stable = ends[high.unstable < low.unstable];
  double heights[] = {creal(critical(&low, skipped)), creal(critical(&high, skipped))};
  const gboolean level = !(creal(critical(stable, skipped)) < 0);
  const Reading *latest = ends[fabs(heights[1]) < fabs(heights[0])];

  for (guint trial = 0; trial < MAX_TRIALS; trial++) {
    const double part = level || trial > 10 ? 0.5 : heights[0] / (heights[0] - heights[1]);
    const double share = low.share + part * (high.share - low.share);

    if (!(fabs(share - latest->share) > self->tol))
      break;

    SolveStation *station =
        solve_branch_beside(self->diagram, low.station, low.station, high.station, part);
    if (!station)
      break;
    g_ptr_array_add(trials, station);

    const Reading middle = read_station(self, station, share);
    if (middle.unstable < 0)
      break;
    if (middle.unstable != low.unstable && middle.unstable != high.unstable &&
        splits < MAX_SPLITS) {
      locate(self, low, middle, splits + 1);
      locate(self, middle, high, splits + 1);
      return;
    }

    const guint side = (middle.unstable > skipped) == (high.unstable > skipped);
    heights[1 - side] /= latest == ends[side] && trial > 0 ? 2 : 1;
    heights[side] = creal(critical(&middle, skipped));
    *ends[side] = middle;
    latest = ends[side];
  }
  add_bifurcation(self, level ? stable : latest, level ? unstable : latest, skipped);
}

void
solve_bifurcations_find(SolveDiagram *diagram, GPtrArray *branch, gboolean draft)
{
  g_autoptr(GPtrArray) found = g_ptr_array_new();
  Locator self = {diagram, draft ? SOLVE_WANT_SIGNS : SOLVE_WANT_UNSTABLE, draft ? 5e-3 : 1e-8,
                  .found = found};
  Reading before = {.unstable = -1};

  for (guint k = 0; k < branch->len && !g_cancellable_is_cancelled(diagram->site->cancellable);
       k++) {
    const Reading next = read_station(&self, branch->pdata[k], 1);

    if (before.unstable >= 0 && next.unstable >= 0 && before.unstable != next.unstable) {
      self.a = before.station;
      self.b = next.station;
      locate(&self, before, next, 0);
      while (found->len > 0)
        g_ptr_array_insert(branch, (int) k++, g_ptr_array_steal_index(found, 0));
    }
    before = next;
    before.share = 0;
  }
}
