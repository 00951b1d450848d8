/* What all points of a sweep share, learnt from some spots that are the same in every shard. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

#define MAX_SPOTS 16
#define HORIZON_STEPS 32
#define NUDGE 1e-9
/* A run that has not settled is lengthened so often, and more, up to a limit, while it takes so
 * few calls. */
#define FEW_LENGTHENINGS 2
#define MAX_LENGTHENINGS 6
#define CHEAP_CALLS 1e6

typedef struct {
  guint count;
  SolveMember members[MAX_SPOTS];
} Spots;

/* The corners first, and then points spread evenly between them. */
static gsize
spot_point(const StudySweep *sweep, guint spot)
{
  const guint columns = sweep->axes[0].count, rows = sweep->n_cells / columns;

  if (sweep->n_cells <= MAX_SPOTS)
    return spot;
  if (columns == 1 || rows == 1)
    return spot * (sweep->n_cells - 1) / (MAX_SPOTS - 1);
  if (spot < 4)
    return (gsize) (spot / 2) * (columns - 1) * rows + (gsize) (spot % 2) * (rows - 1);
  return (gsize) ((spot - 3.5) / (MAX_SPOTS - 4) * columns) * rows +
         (gsize) (base_spread(spot) * rows);
}

/* Also finds the size of each variable at the start. */
static gboolean
choose_spots(const StudyScheme *scheme, Spots *spots, double *sizes, GError **error)
{
  const StudySweep *sweep = scheme->sweep;
  g_autoptr(GError) first = NULL;

  for (guint spot = 0; spot < MIN(sweep->n_cells, MAX_SPOTS); spot++) {
    SolveMember *member = &spots->members[spots->count];
    g_autoptr(SolveProblem) problem = NULL;

    if (study_measure_member(scheme, spot_point(sweep, spot), member, first ? NULL : &first))
      problem = solve_family_problem(scheme->family, member, NULL, first ? NULL : &first);
    if (problem == NULL)
      continue;
    for (guint i = 0; i < problem->dimension; i++)
      sizes[i] = MAX(sizes[i], fabs(problem->start[i]));
    spots->count++;
  }
  if (spots->count == 0)
    g_propagate_error(error, g_steal_pointer(&first));
  return spots->count > 0;
}

/* A start that lies exactly on a repeller would stay there, and pass for an attractor. */
static double *
make_nudge(const double *sizes, guint n)
{
  double *nudge = g_new(double, n), largest = 0;

  for (guint i = 0; i < n; i++)
    largest = MAX(largest, sizes[i]);
  for (guint i = 0; i < n; i++)
    nudge[i] = NUDGE * (0.5 + base_spread(i)) * (sizes[i] > 0 ? sizes[i] : largest);
  return nudge;
}

double
study_scheme_calls(const StudyScheme *scheme, const SolveMember *member)
{
  SolveMember slow = *member;

  if (scheme->grain.periodic && solve_family_prefers_single(scheme->family, member, &scheme->grain))
    slow.omega = 0;
  return solve_family_steps(scheme->family, &slow, &scheme->grain, 0).calls;
}

/* Learns the attractors at the spots. Long transients are waited out, unless a spot shows that the
 * wait would be in vain, as it is on a chaotic attractor. */
static void
survey_attractors(StudyScheme *scheme, Spots *spots, double calls, GCancellable *cancellable)
{
  const gsize width = study_measure_n_features(scheme->sweep);
  const gboolean single =
      solve_family_prefers_single(scheme->family, &spots->members[0], &scheme->grain);
  double *features = g_new0(double, MAX_SPOTS *width);
  guint8 states[MAX_SPOTS] = {0};

  scheme->lengthenings = FEW_LENGTHENINGS;
  /* In a lane, a point that is resolved takes some eight times the steps that it starts with. */
  while (!single && scheme->lengthenings < MAX_LENGTHENINGS &&
         8 * calls * pow(STUDY_LENGTHENING, scheme->lengthenings) < CHEAP_CALLS)
    scheme->lengthenings++;
  study_points_measure(scheme, spots->members, spots->count,
                       &(SolveMonitor){.cancellable = cancellable},
                       &(StudyFindings){states, .features = features});

  scheme->known = features;
  for (guint spot = 0; spot < spots->count; spot++) {
    if (!study_point_has_value(states[spot]))
      continue;
    if (features[spot * width] > 1)
      scheme->lengthenings = FEW_LENGTHENINGS;
    else
      memmove(features + scheme->n_known++ * width, features + spot * width,
              width * sizeof(double));
  }
}

static gboolean
prepare_runs(StudyScheme *scheme, const guint *params, GCancellable *cancellable, GError **error)
{
  const StudySweep *sweep = scheme->sweep;
  const guint n = sweep->base->model->n_variables;
  SolveWatch watch = sweep->measure->watch;
  g_autofree double *sizes = g_new0(double, n);
  Spots spots = {0};
  double calls = 0;

  watch.variable = watch.variable < 0 ? -1 : (int) sweep->variable;
  watch.n_samples = sweep->n_samples;
  scheme->family = solve_family_new(sweep->base, params, sweep->n_axes, &watch);
  if (!choose_spots(scheme, &spots, sizes, error))
    return FALSE;

  scheme->grain = solve_family_grain(scheme->family, spots.members, spots.count);
  /* The step of an abrupt model says nothing of its own time scale. */
  scheme->horizon = scheme->grain.abrupt ? 0 : HORIZON_STEPS * scheme->grain.step;
  for (guint spot = 0; spot < spots.count; spot++)
    calls = fmax(calls, study_scheme_calls(scheme, &spots.members[spot]));
  if (!(calls <= (double) SOLVE_DEFAULT_MAX_CALLS))
    return base_fail(
        error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE,
        _("Some points of this sweep would take too many steps, or too much memory. Try a "
          "shorter run, a lower Ω or a longer delay."));

  if (sweep->measure->classes) {
    scheme->nudge = make_nudge(sizes, n);
    survey_attractors(scheme, &spots, calls, cancellable);
  }
  return TRUE;
}

gboolean
study_scheme_init(StudyScheme *scheme, StudySweep *sweep, GCancellable *cancellable, GError **error)
{
  const guint params[] = {sweep->axes[0].param, sweep->axes[1].param};
  const StudyQuestion question = {sweep->base,     params,           sweep->n_axes,
                                  sweep->variable, sweep->transient, sweep->tol};

  *scheme = (StudyScheme){.sweep = sweep};
  if (sweep->measure->analysis == NULL)
    return prepare_runs(scheme, params, cancellable, error);
  scheme->prepared = sweep->measure->analysis->prepare(&question, error);
  return scheme->prepared != NULL;
}

void
study_scheme_clear(StudyScheme *scheme)
{
  if (scheme->prepared)
    scheme->sweep->measure->analysis->free(g_steal_pointer(&scheme->prepared));
  g_clear_pointer(&scheme->sweep, study_sweep_unref);
  g_clear_pointer(&scheme->family, solve_family_free);
  g_clear_pointer(&scheme->nudge, g_free);
  g_clear_pointer(&scheme->known, g_free);
}
