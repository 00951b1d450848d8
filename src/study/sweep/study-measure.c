/* What each measure asks of a run, and makes of its record. */
#include <glib/gi18n.h>
#include <math.h>

#include "study/sweep/study-sweep-private.h"

/* An attractor's run has three windows: the transient, and the two halves of the rest. */
enum {
  WINDOW_TRANSIENT,
  WINDOW_EARLIER,
  WINDOW_LATER,
  N_WINDOWS
};

SolveWatch
study_measure_watch(const StudySweep *sweep)
{
  const StudyMeasure measure = sweep->measure;

  if (measure == STUDY_MEASURE_ATTRACTOR)
    return (SolveWatch){.variable = -1, .n_windows = N_WINDOWS, .extremes = TRUE};
  return (SolveWatch){
      .variable = (int) sweep->variable,
      .integral = measure == STUDY_MEASURE_Q      ? SOLVE_INTEGRAL_FOURIER
                  : measure == STUDY_MEASURE_MEAN ? SOLVE_INTEGRAL_PLAIN
                                                  : SOLVE_INTEGRAL_NONE,
      .n_windows = 1,
      .extremes = measure == STUDY_MEASURE_AMPLITUDE,
      .sharp_edges = TRUE,
  };
}

gsize
study_measure_n_features(const StudySweep *sweep)
{
  const gboolean attractor = sweep->measure == STUDY_MEASURE_ATTRACTOR;
  return 1 + (attractor ? STUDY_N_TRAITS * sweep->base->model->n_variables : 0);
}

double
study_measure_until(const StudySweep *sweep, const SolveMember *member)
{
  return member->edges[sweep->measure == STUDY_MEASURE_ATTRACTOR ? N_WINDOWS : 1];
}

double
study_measure_unit(const StudySweep *sweep, const SolveMember *member)
{
  for (guint i = 0; i < sweep->n_axes; i++)
    if ((int) sweep->axes[i].param == sweep->per)
      return 1 / fabs(member->values[i]);
  return sweep->per < 0 ? 1 : 1 / fabs(sweep->base->values[sweep->per]);
}

/* As many whole slow periods as fit between the transient and the end. */
static gboolean
fit_periods(const StudySweep *sweep, SolveMember *member, GError **error)
{
  const double until = sweep->base->until, period = 2 * G_PI / fabs(member->slow);
  const double periods = floor((until - sweep->transient) / period * (1 + 1e-12));

  if (!isfinite(study_measure_unit(sweep, member)))
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES, _("Q is divided by %s, which is 0."),
                sweep->base->model->params[sweep->per].label);
  else if (member->slow == 0)
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                _("Q needs a slow frequency other than 0."));
  else if (periods < 1)
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                _("Q needs a whole slow period, which takes %.4g, between the transient (t = %g) "
                  "and the end (t = %g). Make the run longer."),
                period, sweep->transient, until);
  else {
    member->edges[0] = MAX(until - periods * period, 0);
    return TRUE;
  }
  return FALSE;
}

gboolean
study_measure_member(const StudyScheme *scheme, gsize point, SolveMember *member, GError **error)
{
  const StudySweep *sweep = scheme->sweep;
  const double until = sweep->base->until, transient = sweep->transient;

  if (sweep->measure == STUDY_MEASURE_ATTRACTOR)
    *member = (SolveMember){.edges = {0, transient, (transient + until) / 2, until}};
  else
    *member = (SolveMember){.edges = {transient, until}};
  study_sweep_values(sweep, point, member->values);
  if (!solve_family_describe(scheme->family, member)) {
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                _("A delay is negative, or a delay or a frequency has no finite value."));
    return FALSE;
  }
  return sweep->measure != STUDY_MEASURE_Q || fit_periods(sweep, member, error);
}

/* Everything is judged against the run's own sizes, so that attractors may lie anywhere and have
 * any units. */
static void
read_traits(const SolveRecord *record, guint n, double *features)
{
  features[0] = 0;
  for (guint i = 0; i < n; i++) {
    const double *low = record->low + i, *high = record->high + i;
    const double bottom = low[WINDOW_LATER * n], top = high[WINDOW_LATER * n];
    const double drift =
        MAX(fabs(bottom - low[WINDOW_EARLIER * n]), fabs(top - high[WINDOW_EARLIER * n]));
    const double travel = MAX(top, high[WINDOW_TRANSIENT]) - MIN(bottom, low[WINDOW_TRANSIENT]);
    const double rounding = 1e-12 * MAX(fabs(bottom), fabs(top));
    const double allowed = 2e-3 * (top - bottom) + 1e-5 * travel + rounding;
    double *traits = features + 1 + i * STUDY_N_TRAITS;

    features[0] = MAX(features[0], drift > 0 ? drift / allowed : 0);
    traits[STUDY_TRAIT_LOW] = bottom;
    traits[STUDY_TRAIT_HIGH] = top;
    traits[STUDY_TRAIT_SLACK] =
        3 * drift + 2.5e-3 * (top - bottom) + 1e-6 * travel + 1e3 * rounding;
  }
}

void
study_measure_read(const StudyScheme *scheme, const SolveMember *member, double *record,
                   double *features)
{
  const SolveRecord view = solve_family_record(scheme->family, record);
  const guint n_rows = solve_family_n_rows(scheme->family);
  const double *before = view.edges, *after = view.edges + n_rows;
  const double length = member->edges[1] - member->edges[0];

  switch (scheme->sweep->measure) {
  case STUDY_MEASURE_Q:
    features[0] = 2 * hypot(after[1] - before[1], after[2] - before[2]) / length *
                  study_measure_unit(scheme->sweep, member);
    break;
  case STUDY_MEASURE_MEAN:
    features[0] = (after[1] - before[1]) / length;
    break;
  case STUDY_MEASURE_AMPLITUDE:
    features[0] = (view.high[0] - view.low[0]) / 2;
    break;
  case STUDY_MEASURE_FINAL:
    features[0] = after[0];
    break;
  default:
    read_traits(&view, n_rows, features);
  }
}
