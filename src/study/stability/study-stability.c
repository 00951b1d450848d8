#include "study/stability/study-stability.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "model/dde-start.h"
#include "solve/steady/solve-diagram.h"
#include "solve/steady/solve-search.h"
#include "study/stability/study-potential.h"

#define TOL 1e-10
#define DRAFT_TOL 1e-5
#define MAX_POINTS 100000
#define NUDGE 0.02
#define LIFETIMES 7 /* of the rightmost exponent, in a run beside a state */
#define MAX_LENGTHENING 50

const char *const study_stability_views[] = {"states", "branches", "potential", NULL};

StudyStabilityView
study_stability_view(const DdeSetup *setup)
{
  StudyStabilityView view = STUDY_N_STABILITY_VIEWS - 1;

  while (view > 0 && g_strcmp0(dde_setup_option(setup, DDE_OPTION_STABILITY_VIEW),
                               study_stability_views[view]) != 0)
    view--;
  return view;
}

gboolean
study_stability_axis(const DdeSetup *setup, StudyAxis *axis, GError **error)
{
  const DdeModel *model = setup->model;
  const char *given = dde_setup_option(setup, DDE_OPTION_STABILITY_X);

  *axis = (StudyAxis){0};
  if (model->n_params == 0)
    return dde_refuse(error, _("Branches need a parameter to vary, and this model has none."));

  const int named =
      !given ? (int) study_sweep_usual_param(model) : dde_model_find_param(model, given);
  const DdeParam *param = &model->params[MAX(named, 0)];
  g_autofree char *whole =
      study_axis_format(param, param->min, param->max, STUDY_STABILITY_POINTS, param->log);

  return study_axis_parse(setup, named < 0 ? given : whole, axis, error) &&
         (axis->count <= MAX_POINTS ||
          dde_refuse(error, _("A branch can be given at up to %u values."), MAX_POINTS));
}

gboolean
study_stability_same(const DdeSetup *a, const DdeSetup *b)
{
  const gboolean branches = study_stability_view(a) == STUDY_STABILITY_BRANCHES;
  StudyAxis axes[2] = {0};
  gboolean same = a->model == b->model && study_stability_view(a) == study_stability_view(b);

  if (same && branches)
    same = study_stability_axis(a, &axes[0], NULL) && study_stability_axis(b, &axes[1], NULL) &&
           axes[0].param == axes[1].param && axes[0].count == axes[1].count &&
           memcmp(axes[0].values, axes[1].values, axes[0].count * sizeof(double)) == 0;
  for (guint i = 0; same && i < a->model->n_params; i++)
    same = a->values[i] == b->values[i] || (branches && i == axes[0].param);
  g_free(axes[0].values);
  g_free(axes[1].values);
  return same;
}

static void
clear_state(gpointer data)
{
  StudyState *state = data;

  g_free(state->means);
  g_free(state->exponents);
}

static GArray *
new_states(void)
{
  GArray *states = g_array_new(FALSE, FALSE, sizeof(StudyState));

  g_array_set_clear_func(states, clear_state);
  return states;
}

static StudyState
describe(const SolveSite *site, const SolveState *found)
{
  const gsize count = site->steady->setup->model->n_variables;
  StudyState state = {g_new0(double, 3 * count), .growth = NAN};

  state.starts = state.means + count;
  state.nudges = state.starts + count;
  solve_state_means(site, found, state.means);
  memcpy(state.starts, state.means, count * sizeof(double));
  for (guint i = 0; i < site->n; i++) {
    const guint v = site->steady->variables[i];

    for (gsize m = 1; m < solve_level_modes(found->level); m += 2)
      state.starts[v] += found->series[m * site->n + i];
    /* Unequal, so as to leave any symmetry. */
    state.nudges[v] =
        NUDGE * (site->angles[i] ? 2 : MAX(fabs(state.means[v]), site->typical[i])) / (1 + 2 * i);
  }
  return state;
}

static gboolean
find_states(StudyStability *self, SolveSite *site, const SolveMonitor *monitor, GError **error)
{
  const char *why = solve_site_move(site, NULL);
  g_autoptr(GPtrArray) found = why ? NULL : solve_search_all(site, NULL, &why);
  const gboolean potential = self->view == STUDY_STABILITY_POTENTIAL;

  if (!found || (why && why != solve_newton_fails()))
    return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE, "%s", why);
  self->omega = site->omega;
  self->full = found->len == SOLVE_MAX_STATES;
  for (guint k = 0; k < found->len && solve_monitor_step(monitor, (k + 1.0) / (found->len + 1));
       k++) {
    StudyState state = describe(site, found->pdata[k]);
    SolveExponents exponents;

    state.why = solve_exponents_find(site, found->pdata[k],
                                     potential ? SOLVE_WANT_FIRST : SOLVE_WANT_PICTURE, &exponents);
    if (!state.why) {
      state.exponents = g_memdup2(&exponents, sizeof exponents);
      state.growth = creal(exponents.values[0]);
      state.frequency = cimag(exponents.values[0]);
    }
    self->continuum |= !state.why && ((const SolveState *) found->pdata[k])->singular;
    g_array_append_val(self->states, state);
  }
  return !potential || study_potential_find(&self->potential, site, found, self->draft, error);
}

static gboolean
find_branches(StudyStability *self, SolveSite *site, const SolveMonitor *monitor, GError **error)
{
  const SolveRange range = {self->axis.values, self->axis.count, self->axis.log, self->draft,
                            monitor};
  g_autoptr(SolveDiagram) diagram = solve_diagram_new(site, &range);

  if (diagram->branches->len == 0 && diagram->why)
    return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE, "%s", diagram->why);
  self->why = diagram->why;
  self->where = diagram->where;
  for (guint b = 0; b < diagram->branches->len; b++) {
    const GPtrArray *stations = diagram->branches->pdata[b];
    GArray *branch = new_states();

    for (guint k = 0; k < stations->len; k++) {
      const SolveStation *station = stations->pdata[k];

      solve_site_move(site, &station->value);

      StudyState state = describe(site, station->state);
      state.value = station->value;
      state.listed = station->stop >= 0;
      state.growth = station->growth;
      state.frequency = station->frequency;
      state.bifurcation = station->bifurcation;
      g_array_append_val(branch, state);
    }
    g_ptr_array_add(self->branches, branch);
  }
  self->omega = site->omega;
  return TRUE;
}

StudyStability *
study_stability_new(const DdeSetup *setup, gboolean draft, const SolveMonitor *monitor,
                    GError **error)
{
  g_autoptr(StudyStability) self = g_atomic_rc_box_new0(StudyStability);
  const SolveMonitor watch = monitor ? *monitor : (SolveMonitor){0};

  self->setup = dde_setup_ref(setup);
  self->view = study_stability_view(setup);
  self->draft = draft;
  self->states = new_states();
  self->branches = g_ptr_array_new_with_free_func((GDestroyNotify) g_array_unref);

  const gboolean varies = self->view == STUDY_STABILITY_BRANCHES;
  if (varies && !study_stability_axis(setup, &self->axis, error))
    return NULL;

  g_autoptr(SolveSteady) steady =
      solve_steady_new(setup, &self->axis.param, varies, SOLVE_KEEP_PERIOD, -1, error);
  if (!steady)
    return NULL;

  g_autoptr(SolveSite) site = solve_site_new(steady, draft ? DRAFT_TOL : TOL, watch.cancellable);
  self->parametric = steady->parametric && steady->forced;
  self->left_out = steady->left_out;
  if (!(varies ? find_branches : find_states)(self, site, &watch, error) ||
      g_cancellable_set_error_if_cancelled(watch.cancellable, error))
    return NULL;
  return g_steal_pointer(&self);
}

static void
stability_clear(gpointer data)
{
  StudyStability *self = data;

  dde_setup_unref((DdeSetup *) self->setup);
  g_array_unref(self->states);
  g_ptr_array_unref(self->branches);
  g_free(self->axis.values);
  study_potential_clear(&self->potential);
}

BASE_DEFINE_SHARED(StudyStability, study_stability, stability_clear)

DdeSetup *
study_stability_run_beside(const StudyStability *stability, const StudyState *state,
                           const DdeSetup *setup)
{
  const gsize count = setup->model->n_variables;
  const double wanted = state->growth != 0 ? LIFETIMES / fabs(state->growth) : 0;
  const double until = fmin(wanted, MAX_LENGTHENING * setup->model->until);
  g_autofree double *values = g_new(double, 2 * count);

  for (gsize v = 0; v < count; v++) {
    values[v] = state->means[v] + state->nudges[v];
    values[count + v] = state->starts[v] + state->nudges[v];
  }

  DdeSetup *result = dde_setup_with_start(setup, values, values + count);
  if (stability->view == STUDY_STABILITY_BRANCHES)
    dde_setup_replace(&result, dde_setup_with_value(result, stability->axis.param, state->value));
  if (isfinite(state->growth) && until > setup->until)
    dde_setup_replace(&result, dde_setup_with_until(result, base_round_up(until)));
  return result;
}
