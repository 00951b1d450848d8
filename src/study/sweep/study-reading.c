/* Lays out the run of a point for its measure, and reads the measure from the record. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

gsize
study_measure_n_features(const StudySweep *sweep)
{
  const gboolean attractor = sweep->measure->classes;
  return 1 + sweep->n_samples + (attractor ? STUDY_N_TRAITS * sweep->base->model->n_variables : 0);
}

double
study_measure_until(const StudySweep *sweep, const SolveMember *member)
{
  return member->edges[sweep->measure->watch.n_windows];
}

/* The values of all parameters, where the axes have these. The caller frees them. */
static double *
complete(const StudySweep *sweep, const double *values)
{
  double *all = g_memdup2(sweep->base->values, sweep->base->model->n_params * sizeof(double));

  for (guint i = 0; i < sweep->n_axes; i++)
    all[sweep->axes[i].param] = values[i];
  return all;
}

static double
size_of(const StudySweep *sweep, DdeId id, const double *params)
{
  return fabs(dde_graph_eval(sweep->base->model->graph, id, &(DdePoint){.params = params}));
}

double
study_measure_unit(const StudySweep *sweep, const double *values)
{
  if (sweep->divisor == DDE_NONE && sweep->per < 0)
    return 1;

  g_autofree double *params = complete(sweep, values);
  return 1 / (sweep->per < 0 ? size_of(sweep, sweep->divisor, params) : fabs(params[sweep->per]));
}

double
study_measure_gain(const StudySweep *sweep, const double *values)
{
  const DdeId amplitude = sweep->base->model->slow_amplitude;
  g_autofree double *params = complete(sweep, values);

  if (sweep->divisor != DDE_NONE)
    return 1;
  if (amplitude == DDE_NONE)
    return NAN;
  /* Where the divisor switches the signal off, the ratio has a limit. */
  if (sweep->per >= 0 && params[sweep->per] == 0 && size_of(sweep, amplitude, params) == 0)
    params[sweep->per] = 0x1p-100;
  return size_of(sweep, amplitude, params) / (sweep->per < 0 ? 1 : fabs(params[sweep->per]));
}

/* As many whole slow periods as fit between the transient and the end. */
static gboolean
fit_periods(const StudySweep *sweep, SolveMember *member, GError **error)
{
  const double until = sweep->base->until, period = 2 * G_PI / fabs(member->slow);
  const double periods = floor((until - sweep->transient) / period * (1 + 1e-12));

  if (!isfinite(study_measure_unit(sweep, member->values)))
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES, _("Q is divided by %s, which is 0."),
                sweep->per < 0 ? _("the amplitude of the slow forcing")
                               : sweep->base->model->params[sweep->per].label);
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

/* A frequency that is 0 at this point gives way to the next. */
static gboolean
set_strobe(const StudySweep *sweep, SolveMember *member, GError **error)
{
  const double frequency = sweep->strobe == STUDY_STROBE_SLOW && member->slow != 0 ? member->slow
                           : sweep->strobe != STUDY_STROBE_MAXIMA                  ? member->omega
                                                                                   : 0;

  member->strobe = frequency != 0 ? 2 * G_PI / fabs(frequency) : 0;
  return frequency == 0 || solve_strobe_count(member->strobe, member->edges) >= 1 ||
         base_fail(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                   _("The orbit is read once in each period, which takes %.4g, and none ends "
                     "between the transient (t = %g) and the end (t = %g). Make the run longer."),
                   member->strobe, sweep->transient, sweep->base->until);
}

gboolean
study_measure_member(const StudyScheme *scheme, gsize point, SolveMember *member, GError **error)
{
  const StudySweep *sweep = scheme->sweep;
  const double until = sweep->base->until, transient = sweep->transient;

  if (sweep->measure->classes)
    *member = (SolveMember){.edges = {0, transient, (transient + until) / 2, until}};
  else
    *member = (SolveMember){.edges = {transient, until}};
  study_sweep_values(sweep, point, member->values);
  if (!solve_family_describe(scheme->family, member))
    return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                     _("A delay is negative, or a delay or a frequency has no finite value."));
  if (sweep->measure->orbit)
    return set_strobe(sweep, member, error);
  return !sweep->measure->response || fit_periods(sweep, member, error);
}

void
study_measure_read(const StudyScheme *scheme, const SolveMember *member, double *record,
                   double *features)
{
  const SolveRecord view = solve_family_record(scheme->family, record);
  const guint n_rows = solve_family_n_rows(scheme->family);
  const StudyReading run = {view,
                            n_rows,
                            view.edges,
                            view.edges + n_rows,
                            member->edges[1] - member->edges[0],
                            study_measure_unit(scheme->sweep, member->values),
                            scheme->sweep->n_samples};

  scheme->sweep->measure->read(&run, features);
}
