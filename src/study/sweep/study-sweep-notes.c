/* A sweep's result in words. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "study/sweep/study-sweep-run.h"

#define NUMBER(format, value)                                                                      \
  g_ascii_formatd((char[G_ASCII_DTOSTR_BUF_SIZE]){0}, G_ASCII_DTOSTR_BUF_SIZE, format, value)

#define MAX_REASONS 8

/* The points that share a state and a reason. */
typedef struct {
  StudyPointState state;
  const char *why;
  gsize first;
  guint count;
} Reason;

static const char *
name_method(const StudySweepResult *result)
{
  const StudyCheck *check = &result->check;

  return result->sweep->measure->analysis        ? _("linearised equations")
         : check->n_averaged == 0                ? _("direct steps")
         : check->n_averaged == check->n_checked ? _("averaging")
                                                 : _("averaging and direct steps");
}

static char *
describe_check(const StudySweepResult *result)
{
  if (result->counts[STUDY_POINT_DONE] == 0)
    return g_strdup(name_method(result));
  /* Translators: the first %s says how the points are solved, and the second is a relative error.
   */
  return g_strdup_printf(result->counts[STUDY_POINT_MISSED] == 0
                             ? _("%s; every point within %s")
                             : _("%s; every unmarked point within %s"),
                         name_method(result), NUMBER("%.1e", result->check.error));
}

char *
study_sweep_describe_steps(const StudySweepResult *result)
{
  static const char *const strobes[] = {
      /* Translators: %s says how the points are solved and checked, as in the next two. */
      [STUDY_STROBE_SLOW] = N_("read once in each slow period; %s"),
      [STUDY_STROBE_FAST] = N_("read once in each fast period; %s"),
      [STUDY_STROBE_MAXIMA] = N_("read at the maxima; %s"),
  };
  g_autofree char *check = result->check.n_checked > 0 ? describe_check(result) : NULL;

  if (check == NULL || !result->sweep->measure->orbit)
    return g_steal_pointer(&check);

  g_autofree char *reading = g_strdup_printf(_(strobes[result->sweep->strobe]), check);
  const guint sampled = result->check.n_sampled;

  /* Translators: %s ends as in "every point within 1e-4". */
  return sampled == 0 ? g_steal_pointer(&reading)
                      : g_strdup_printf(
                            ngettext("%s, but for %u in chaos", "%s, but for %u in chaos", sampled),
                            reading, sampled);
}

/* Such as "B = 2". */
static char *
name_place(const StudySweep *sweep, gsize point)
{
  const DdeParam *params = sweep->base->model->params;
  GString *place = g_string_new(NULL);
  double values[STUDY_MAX_AXES] = {0};

  if (sweep->family.count > 0)
    g_string_append_printf(place, "%s = %s, ", params[sweep->family.param].label,
                           NUMBER("%g", study_sweep_family_value(sweep, point)));
  study_sweep_values(sweep, point, values);
  for (guint i = 0; i < sweep->n_axes; i++)
    g_string_append_printf(place, "%s%s = %s", i > 0 ? ", " : "",
                           params[sweep->axes[i].param].label, NUMBER("%g", values[i]));
  return g_string_free(place, FALSE);
}

static void
warn_of_steps(const StudySweepResult *result, GPtrArray *list)
{
  const StudySweep *sweep = result->sweep;
  const guint missed = result->counts[STUDY_POINT_MISSED];

  if (missed == 0)
    return;

  const guint8 *first = memchr(result->states, STUDY_POINT_MISSED, sweep->n_points);
  g_autofree char *place = name_place(sweep, first - result->states);

  /* Translators: the second %s is a place, such as "B = 2". */
  g_ptr_array_add(
      list, g_strdup_printf(ngettext("%u point misses the tolerance %s, at %s. The solution is too "
                                     "sensitive there, as in chaos, or too costly.",
                                     "%u points miss the tolerance %s, the first at %s. The "
                                     "solution is too sensitive there, as in chaos, or too costly.",
                                     missed),
                            missed, NUMBER("%g", sweep->tol), place));
}

static char *
explain(const StudySweep *sweep, const Reason *reason)
{
  const guint count = reason->count;
  const char *name = sweep->measure->name;
  g_autofree char *place = name_place(sweep, reason->first);
  const char *why = reason->why                           ? reason->why
                    : reason->state == STUDY_POINT_FAILED ? _("The solution blows up there.")
                                                          : "";

  if (reason->state == STUDY_POINT_MISSED)
    /* Translators: a measure, a number, a place such as "B = 2", and a sentence that says why. */
    return g_strchomp(g_strdup_printf(
        ngettext("At %u point %s misses the tolerance %s, at %s. %s",
                 "At %u points %s misses the tolerance %s, the first at %s. %s", count),
        count, name, NUMBER("%g", sweep->tol), place, why));
  /* Translators: a measure, a place such as "B = 2", and a sentence that says why. */
  return g_strchomp(
      g_strdup_printf(ngettext("At %u point %s has no value, at %s. %s",
                               "At %u points %s has no value, the first at %s. %s", count),
                      count, name, place, why));
}

static void
warn_of_answers(const StudySweepResult *result, GPtrArray *list)
{
  Reason reasons[MAX_REASONS];
  guint count = 0;

  for (gsize point = 0; point < result->sweep->n_points; point++) {
    const StudyPointState state = result->states[point];
    guint k = 0;

    if (state == STUDY_POINT_PENDING || state == STUDY_POINT_DONE)
      continue;
    while (k < count &&
           (reasons[k].state != state || g_strcmp0(reasons[k].why, result->whys[point]) != 0))
      k++;
    if (k < count)
      reasons[k].count++;
    else if (count < MAX_REASONS)
      reasons[count++] = (Reason){state, result->whys[point], point, 1};
  }
  for (guint k = 0; k < count; k++)
    g_ptr_array_add(list, explain(result->sweep, &reasons[k]));
}

static void
warn_of_theory(const StudySweepResult *result, GPtrArray *list)
{
  const StudySweep *sweep = result->sweep;
  double from = INFINITY, to = -INFINITY, widest = 0, values[STUDY_MAX_AXES] = {0};
  gsize worst = 0;
  guint count = 0;

  for (gsize point = 0; point < sweep->n_points; point++) {
    const double gap = fabs(result->values[point] - result->theory[point]);

    if (!study_sweep_theory_parts(result, point))
      continue;
    study_sweep_values(sweep, point, values);
    from = MIN(from, values[0]);
    to = MAX(to, values[0]);
    worst = gap > widest ? point : worst;
    widest = MAX(widest, gap);
    count++;
  }

  g_autofree char *place = name_place(sweep, worst);
  /* Translators: the ends of a parameter's range, and a place such as "B = 2". */
  g_autofree char *range = g_strdup_printf(_("%s from %s to %s, and most at %s"),
                                           sweep->base->model->params[sweep->axes[0].param].label,
                                           NUMBER("%g", from), NUMBER("%g", to), place);

  if (count > 0)
    g_ptr_array_add(
        list,
        g_strdup_printf(ngettext("The theory is the limit of a weak signal. It parts from the "
                                 "simulated Q by over %.0f%% at %u point: %s.",
                                 "The theory is the limit of a weak signal. It parts from the "
                                 "simulated Q by over %.0f%% at %u points: %s.",
                                 count),
                        100 * STUDY_THEORY_GAP, count, from < to ? range : place));
  warn_of_answers(result->limit, list);
}

static void
warn_of_basins(const StudySweepResult *result, GPtrArray *list)
{
  const StudySweep *sweep = result->sweep;
  const DdeModel *model = sweep->base->model;
  const guint unsettled = result->n_unsettled;

  for (guint i = 0; i < model->n_params; i++)
    if (study_sweep_varies(sweep, i) && study_param_in_equations(model, i))
      g_ptr_array_add(list,
                      g_strdup_printf(_("%s changes the equations, and so moves the attractors. "
                                        "For basins, vary parameters of the history."),
                                      model->params[i].label));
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

static void
warn_of_carrying(const StudySweep *sweep, GPtrArray *list)
{
  const DdeModel *model = sweep->base->model;
  const guint param = sweep->axes[0].param;

  if (study_param_in_history(model, param) && !study_param_in_equations(model, param))
    g_ptr_array_add(
        list, g_strdup_printf(
                  _("%s shapes the history, which a carried sweep uses at its first point alone."),
                  model->params[param].label));
}

static const char *
excuse(const StudyMeasure *measure, guint count)
{
  if (measure->response)
    return ngettext(
        "%u point has no Q: no whole slow period fits, the divisor is 0, or a delay is negative.",
        "%u points have no Q: no whole slow period fits, the divisor is 0, or a delay is negative.",
        count);
  if (measure->orbit)
    return ngettext("%u point has no orbit: no period ends after the transient, a delay is "
                    "negative, or the run is out of reach.",
                    "%u points have no orbit: no period ends after the transient, a delay is "
                    "negative, or the run is out of reach.",
                    count);
  return ngettext("%u point has no value: a delay is negative, or the run is out of reach.",
                  "%u points have no value: a delay is negative, or the run is out of reach.",
                  count);
}

static void
warn_of_runs(const StudySweepResult *result, GPtrArray *list)
{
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
    g_ptr_array_add(list, g_strdup_printf(excuse(result->sweep->measure, undefined), undefined));
}

GStrv
study_sweep_list_warnings(const StudySweepResult *result)
{
  GPtrArray *list = g_ptr_array_new();

  (result->sweep->measure->analysis ? warn_of_answers : warn_of_runs)(result, list);
  if (result->sweep->measure->classes)
    warn_of_basins(result, list);
  if (result->sweep->carry != STUDY_CARRY_NONE)
    warn_of_carrying(result->sweep, list);
  if (result->limit)
    warn_of_theory(result, list);
  g_ptr_array_add(list, NULL);
  return (GStrv) g_ptr_array_free(list, FALSE);
}
