/* Lays out the run of a point for its measure, and reads the measure from the record. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

gsize
study_measure_n_features(const StudySweep *sweep)
{
  const gboolean attractor = sweep->measure->classes;
  return 1 + (attractor ? STUDY_N_TRAITS * sweep->base->model->n_variables : 0);
}

double
study_measure_until(const StudySweep *sweep, const SolveMember *member)
{
  return member->edges[sweep->measure->watch.n_windows];
}

static double
divisor_at(const StudySweep *sweep, const SolveMember *member)
{
  const DdeModel *model = sweep->base->model;
  g_autofree double *values = g_memdup2(sweep->base->values, model->n_params * sizeof(double));

  for (guint i = 0; i < sweep->n_axes; i++)
    values[sweep->axes[i].param] = member->values[i];
  return dde_graph_eval(model->graph, sweep->divisor, &(DdePoint){.params = values});
}

double
study_measure_unit(const StudySweep *sweep, const SolveMember *member)
{
  if (sweep->divisor != DDE_NONE)
    return 1 / fabs(divisor_at(sweep, member));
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
                            study_measure_unit(scheme->sweep, member)};

  scheme->sweep->measure->read(&run, features);
}
