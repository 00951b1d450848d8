/* The sweep that a model opens on when it names none. */
#include <math.h>

#include "base/base-number.h"
#include "study/sweep/study-sweep.h"

#define POINTS 200
#define SLOW_PERIODS 6
#define DELAYS 100

static gboolean
reaches(const DdeModel *model, const GArray *roots, guint param)
{
  g_autoptr(GArray) ids =
      dde_graph_reach(model->graph, &g_array_index(roots, DdeId, 0), roots->len);

  for (guint i = 0; i < ids->len; i++) {
    const DdeNode *node = dde_graph_node(model->graph, g_array_index(ids, DdeId, i));
    if (node->op == DDE_OP_PARAM && node->index == param)
      return TRUE;
  }
  return FALSE;
}

gboolean
study_param_in_history(const DdeModel *model, guint param)
{
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < model->n_variables; i++) {
    g_array_append_vals(roots, &model->variables[i].history, 1);
    g_array_append_vals(roots, &model->variables[i].start, model->variables[i].start != DDE_NONE);
  }
  return reaches(model, roots, param);
}

gboolean
study_param_in_equations(const DdeModel *model, guint param)
{
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(DdeId));

  g_array_append_vals(roots, model->delays, model->n_delays);
  for (guint i = 0; i < model->n_variables; i++)
    g_array_append_vals(roots, &model->variables[i].rhs, 1);
  return reaches(model, roots, param);
}

DdeSetup *
study_sweep_forget(const DdeSetup *setup)
{
  g_autofree const char **keys = dde_setup_option_keys(setup);
  DdeSetup *result = dde_setup_ref(setup);

  for (const char **key = keys; *key; key++)
    if (g_str_has_prefix(*key, "sweep."))
      dde_setup_put_option(&result, *key, NULL);
  return result;
}

int
study_sweep_usual_per(const DdeModel *model)
{
  const DdeId id = model->slow_amplitude;
  const DdeNode *node = id == DDE_NONE ? NULL : dde_graph_node(model->graph, id);

  return node && node->op == DDE_OP_PARAM ? (int) node->index : -1;
}

guint
study_sweep_usual_param(const DdeModel *model)
{
  if (model->amplitude_param >= 0)
    return model->amplitude_param;
  if (model->delay_param >= 0)
    return model->delay_param;
  for (guint i = 0; i < model->n_params; i++)
    if ((int) i != model->fast_param && study_param_in_equations(model, i))
      return i;
  return 0;
}

static double
value_of(const DdeSetup *setup, DdeId id)
{
  const DdePoint point = {.params = setup->values};
  return id == DDE_NONE ? 0 : fabs(dde_graph_eval(setup->model->graph, id, &point));
}

/* Up to one significant digit. */
static double
round_up(double value)
{
  const double unit = pow(10, floor(log10(value)));
  return ceil(value / unit) * unit;
}

DdeSetup *
study_sweep_suggest(const DdeSetup *setup)
{
  const DdeModel *model = setup->model;
  DdeSetup *result = dde_setup_ref(setup);

  if (model->n_params == 0 || dde_setup_option(setup, DDE_OPTION_SWEEP_X))
    return result;

  const DdeParam *param = &model->params[study_sweep_usual_param(model)];
  const double slow = value_of(setup, model->slow);
  const double delay = model->n_delays > 0 ? value_of(setup, model->delays[0]) : 0;
  const gboolean resonant = slow > 0 && value_of(setup, model->slow_amplitude) > 0;
  const double needed = resonant ? SLOW_PERIODS * 2 * G_PI / slow : 0;
  const double until = fmax(needed, DELAYS * delay);
  g_autofree char *axis = study_axis_format(param, param->min, param->max, POINTS, param->log);
  g_autofree char *measure =
      g_strconcat(resonant ? "q:" : "amplitude:", model->variables[0].name, NULL);
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  dde_setup_put_option(&result, DDE_OPTION_SWEEP_X, axis);
  if (!dde_setup_option(setup, DDE_OPTION_SWEEP_MEASURE))
    dde_setup_put_option(&result, DDE_OPTION_SWEEP_MEASURE, measure);
  if (!dde_setup_option(setup, DDE_OPTION_SWEEP_UNTIL) && until > setup->until && isfinite(until))
    dde_setup_put_option(&result, DDE_OPTION_SWEEP_UNTIL,
                         base_format_number(number, round_up(until)));
  return result;
}
