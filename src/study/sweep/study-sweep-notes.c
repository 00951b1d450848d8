/* A sweep's result in words. */
#include <glib/gi18n.h>

#include "study/sweep/study-sweep-run.h"

#define NUMBER(format, value)                                                                      \
  g_ascii_formatd((char[G_ASCII_DTOSTR_BUF_SIZE]){0}, G_ASCII_DTOSTR_BUF_SIZE, format, value)

char *
study_sweep_describe_steps(const StudySweepResult *result)
{
  const StudyCheck *check = &result->check;
  g_autofree char *how = NULL;

  if (check->single)
    return g_strdup(_("each point by the method auto, as the forcing has jumps"));
  if (check->n_spots == 0)
    return NULL;

  if (check->n_macro == 0)
    how = g_strdup_printf(_("direct steps up to %s"), NUMBER("%.2g", check->step));
  else if (check->n_macro == check->n_spots)
    how = g_strdup_printf(_("sam4 (N ≤ %u, ν = %u)"), check->steps, check->micro);
  else
    how = g_strdup_printf(_("sam4 (N ≤ %u, ν = %u) and direct steps"), check->steps, check->micro);
  if (check->n_missed == check->n_spots)
    return g_steal_pointer(&how);

  const guint passed = check->n_spots - check->n_missed;
  /* Translators: the first %s says how the points are solved, and the second is a relative error.
   */
  return g_strdup_printf(
      ngettext("%s; %u spot check within %s", "%s; %u spot checks within %s", passed), how, passed,
      NUMBER("%.1e", check->error));
}

static void
warn_of_steps(const StudySweepResult *result, GPtrArray *list)
{
  const StudyCheck *check = &result->check;
  const char *tol = NUMBER("%g", result->sweep->tol);

  if (check->n_missed == 0)
    return;
  g_ptr_array_add(
      list, check->single
                ? g_strdup_printf(ngettext("%u point misses the tolerance %s.",
                                           "%u points miss the tolerance %s.", check->n_missed),
                                  check->n_missed, tol)
                : g_strdup_printf(_("The tolerance %s is missed at %u of %u spot checks: there the "
                                    "solution is too sensitive, as in chaos, or needs more steps "
                                    "than are allowed."),
                                  tol, check->n_missed, check->n_spots));
}

static void
warn_of_basins(const StudySweepResult *result, GPtrArray *list)
{
  const StudySweep *sweep = result->sweep;
  const DdeModel *model = sweep->base->model;
  const guint unsettled = result->n_unsettled;

  for (guint i = 0; i < sweep->n_axes; i++)
    if (study_param_in_equations(model, sweep->axes[i].param))
      g_ptr_array_add(list,
                      g_strdup_printf(_("%s changes the equations, and so moves the attractors. "
                                        "For basins, vary parameters of the history."),
                                      model->params[sweep->axes[i].param].label));
  if (unsettled > 0)
    g_ptr_array_add(list,
                    g_strdup_printf(ngettext("%u point has not settled, and its attractor is "
                                             "the nearest guess. A longer run may help.",
                                             "%u points have not settled, and their attractors "
                                             "are the nearest guess. A longer run may help.",
                                             unsettled),
                                    unsettled));
  if (result->n_attractors > STUDY_MAX_ATTRACTORS / 8)
    g_ptr_array_add(list,
                    g_strdup_printf(_("So many attractors (%u) are more likely a continuum of "
                                      "states, cut into classes."),
                                    result->n_attractors));
}

GStrv
study_sweep_list_warnings(const StudySweepResult *result)
{
  GPtrArray *list = g_ptr_array_new();
  const guint failed = result->counts[STUDY_POINT_FAILED];
  const guint undefined = result->counts[STUDY_POINT_UNDEFINED];

  warn_of_steps(result, list);
  if (failed > 0)
    g_ptr_array_add(
        list, g_strdup_printf(ngettext("At %u point the solution blows up or becomes undefined.",
                                       "At %u points the solution blows up or becomes undefined.",
                                       failed),
                              failed));
  if (undefined > 0)
    g_ptr_array_add(
        list, g_strdup_printf(result->sweep->measure->response
                                  ? ngettext("%u point has no Q: no whole slow period fits, the "
                                             "divisor is 0, or a delay is negative.",
                                             "%u points have no Q: no whole slow period fits, the "
                                             "divisor is 0, or a delay is negative.",
                                             undefined)
                                  : ngettext("%u point has no value: a delay is negative, or the "
                                             "run is out of reach.",
                                             "%u points have no value: a delay is negative, or the "
                                             "run is out of reach.",
                                             undefined),
                              undefined));
  if (result->sweep->measure->classes)
    warn_of_basins(result, list);
  g_ptr_array_add(list, NULL);
  return (GStrv) g_ptr_array_free(list, FALSE);
}
