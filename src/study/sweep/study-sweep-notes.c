/* A sweep's result in words. */
#include <glib/gi18n.h>
#include <string.h>

#include "study/sweep/study-sweep-run.h"

#define NUMBER(format, value)                                                                      \
  g_ascii_formatd((char[G_ASCII_DTOSTR_BUF_SIZE]){0}, G_ASCII_DTOSTR_BUF_SIZE, format, value)

char *
study_sweep_describe_steps(const StudySweepResult *result)
{
  const StudyCheck *check = &result->check;
  const char *how = check->n_averaged == 0                  ? _("direct steps")
                    : check->n_averaged == check->n_checked ? _("averaging")
                                                            : _("averaging and direct steps");

  if (check->n_checked == 0)
    return NULL;
  if (result->counts[STUDY_POINT_DONE] == 0)
    return g_strdup(how);
  /* Translators: the first %s says how the points are solved, and the second is a relative error.
   */
  return g_strdup_printf(result->counts[STUDY_POINT_MISSED] == 0
                             ? _("%s; every point within %s")
                             : _("%s; every unmarked point within %s"),
                         how, NUMBER("%.1e", check->error));
}

static void
warn_of_steps(const StudySweepResult *result, GPtrArray *list)
{
  const StudySweep *sweep = result->sweep;
  const guint missed = result->counts[STUDY_POINT_MISSED];
  g_autoptr(GString) place = g_string_new(NULL);
  double values[STUDY_MAX_AXES] = {0};

  if (missed == 0)
    return;
  study_sweep_values(sweep,
                     (const guint8 *) memchr(result->states, STUDY_POINT_MISSED, sweep->n_points) -
                         result->states,
                     values);
  for (guint i = 0; i < sweep->n_axes; i++)
    g_string_append_printf(place, "%s%s = %s", i > 0 ? ", " : "",
                           sweep->base->model->params[sweep->axes[i].param].label,
                           NUMBER("%g", values[i]));
  /* Translators: the second %s is a place, such as "B = 2". */
  g_ptr_array_add(
      list, g_strdup_printf(ngettext("%u point misses the tolerance %s, at %s. The solution is too "
                                     "sensitive there, as in chaos, or too costly.",
                                     "%u points miss the tolerance %s, the first at %s. The "
                                     "solution is too sensitive there, as in chaos, or too costly.",
                                     missed),
                            missed, NUMBER("%g", sweep->tol), place->str));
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
