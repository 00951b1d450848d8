/* What there is to say of the steady states. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-text.h"
#include "solve/steady/solve-newton.h"
#include "study/stability/study-stability.h"

#define MAX_NAMED 4 /* changes of stability in a verdict */

const char *
study_growth_word(double growth)
{
  /* Translators: of a steady state. */
  return growth < 0    ? _("stable")
         : growth > 0  ? _("unstable")
         : growth == 0 ? _("neutral")
                       : _("unknown");
}

const char *
study_bifurcation_word(SolveBifurcation bifurcation)
{
  static const char *const words[SOLVE_N_BIFURCATIONS] = {
      /* Translators: kinds of bifurcation. */
      [SOLVE_BIFURCATION_FOLD] = N_("fold"),
      [SOLVE_BIFURCATION_BRANCH] = N_("branch point"),
      [SOLVE_BIFURCATION_HOPF] = N_("Hopf"),
      [SOLVE_BIFURCATION_DOUBLING] = N_("doubling"),
  };

  return _(words[bifurcation]);
}

static char *
format_value(double value)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  GString *text = g_string_new(g_ascii_formatd(number, sizeof number, "%.5g", value + 0.0));

  g_string_replace(text, "-", "−", 0);
  return g_string_free(text, FALSE);
}

static char *
format_place(const StudyStability *stability, double value)
{
  g_autofree char *number = format_value(value);

  return g_strdup_printf("%s\u00a0=\u00a0%s",
                         stability->setup->model->params[stability->axis.param].label, number);
}

static char *
judge_one(const StudyStability *stability, const StudyState *state)
{
  g_autofree char *rate = format_value(fabs(state->growth));
  g_autofree char *period = format_value(2 * G_PI / state->frequency);

  if (state->why)
    return g_strdup(_("The one steady state found has no exponents."));
  if (state->growth == 0)
    return g_strdup(_("The one steady state found is neutral: to first order, a disturbance "
                      "neither grows nor dies away."));
  /* Near Ω, a frequency is known only up to its multiples. */
  if (state->frequency == 0 || (stability->omega > 0 && state->frequency > stability->omega / 10))
    return g_strdup_printf(state->growth < 0 ? _("The one steady state found is stable: a small "
                                                 "disturbance dies away at the rate %s.")
                                             : _("The one steady state found is unstable: a small "
                                                 "disturbance grows at the rate %s."),
                           rate);
  return g_strdup_printf(state->growth < 0 ? _("The one steady state found is stable: an "
                                               "oscillation of period %s dies away at the rate %s.")
                                           : _("The one steady state found is unstable: an "
                                               "oscillation of period %s grows at the rate %s."),
                         period, rate);
}

static char *
judge_states(const StudyStability *stability)
{
  const guint count = stability->states->len;
  guint stable = 0, neutral = 0, unstable = 0;

  if (count < 2)
    return count == 0 ? g_strdup(solve_newton_fails())
                      : judge_one(stability, &g_array_index(stability->states, StudyState, 0));
  for (guint s = 0; s < count; s++) {
    const double growth = g_array_index(stability->states, StudyState, s).growth;

    stable += growth < 0;
    neutral += growth == 0;
    unstable += growth > 0;
  }

  const guint unknown = count - stable - neutral - unstable;
  g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(4, g_free, TRUE);
  if (stable > 0)
    g_ptr_array_add(parts,
                    g_strdup_printf(ngettext("%u is stable", "%u are stable", stable), stable));
  if (neutral > 0)
    g_ptr_array_add(parts,
                    g_strdup_printf(ngettext("%u is neutral", "%u are neutral", neutral), neutral));
  if (unstable > 0)
    g_ptr_array_add(
        parts, g_strdup_printf(ngettext("%u is unstable", "%u are unstable", unstable), unstable));
  if (unknown > 0)
    g_ptr_array_add(
        parts,
        g_strdup_printf(ngettext("%u has no exponents", "%u have no exponents", unknown), unknown));

  g_autofree char *list = base_join_words((const char *const *) parts->pdata, TRUE);
  /* Translators: %u is 2 or more, and %s is such as "2 are stable and 1 is unstable". */
  return g_strdup_printf(_("Of the %u steady states found, %s."), count, list);
}

static char *
judge_branches(const StudyStability *stability)
{
  g_autoptr(GPtrArray) changes = g_ptr_array_new_null_terminated(0, g_free, TRUE);

  for (guint b = 0; b < stability->branches->len; b++) {
    const GArray *branch = stability->branches->pdata[b];

    for (guint k = 0; k < branch->len; k++) {
      const StudyState *state = &g_array_index(branch, StudyState, k);

      if (state->bifurcation == SOLVE_BIFURCATION_NONE || state->growth != 0)
        continue;

      g_autofree char *place = format_place(stability, state->value);
      g_autofree char *change =
          g_strdup_printf("%s (%s)", place, study_bifurcation_word(state->bifurcation));
      if (!g_ptr_array_find_with_equal_func(changes, change, g_str_equal, NULL))
        g_ptr_array_add(changes, g_steal_pointer(&change));
    }
  }
  if (stability->branches->len == 0)
    return g_strdup(solve_newton_fails());
  if (changes->len == 0)
    return g_strdup(_("No steady state gains or loses its stability in this range."));
  if (changes->len > MAX_NAMED)
    /* Translators: %u is 5 or more. */
    return g_strdup_printf(_("Stability changes at %u points in this range."), changes->len);

  g_autofree char *list = base_join_words((const char *const *) changes->pdata, TRUE);
  /* Translators: %s is such as "τ = 1.07 (Hopf) and τ = 2 (fold)". */
  return g_strdup_printf(_("Stability changes at %s."), list);
}

char *
study_stability_verdict(const StudyStability *stability)
{
  return stability->view == STUDY_STABILITY_BRANCHES ? judge_branches(stability)
                                                     : judge_states(stability);
}

GStrv
study_stability_list_notes(const StudyStability *stability)
{
  g_autoptr(GStrvBuilder) notes = g_strv_builder_new();

  if (stability->left_out)
    g_strv_builder_add(notes, _("The slow forcing is left out."));
  if (stability->parametric)
    g_strv_builder_add(notes, _("The states repeat with the period of the varying coefficient."));
  if (stability->continuum)
    g_strv_builder_add(notes, _("A state with an exponent 0 may be one of a continuum."));
  return g_strv_builder_end(notes);
}

GStrv
study_stability_list_warnings(const StudyStability *stability)
{
  GPtrArray *warnings = g_ptr_array_new();

  if (stability->full)
    g_ptr_array_add(warnings, g_strdup(_("There may be more steady states than are shown.")));
  for (guint s = 0; s < stability->states->len; s++) {
    const StudyState *state = &g_array_index(stability->states, StudyState, s);

    if (state->why)
      /* Translators: %s is a whole sentence. */
      g_ptr_array_add(warnings, g_strdup_printf(_("State %u: %s"), s, state->why));
    else if (state->exponents->error > 1e-6 && !stability->draft)
      g_ptr_array_add(warnings,
                      g_strdup_printf(_("The exponents of state %u are good to about %.0e only."),
                                      s, state->exponents->error));
    else if (creal(state->exponents->values[state->exponents->count - 1]) > 0 &&
             state->exponents->count == SOLVE_MAX_EXPONENTS)
      g_ptr_array_add(
          warnings, g_strdup_printf(_("State %u has more unstable exponents than are shown."), s));
  }
  if (stability->why) {
    g_autofree char *place = format_place(stability, stability->where);

    /* Translators: such as "τ = 1.07", and a whole sentence. */
    g_ptr_array_add(warnings, g_strdup_printf(_("At %s: %s"), place, stability->why));
  }
  g_ptr_array_add(warnings, NULL);
  return (GStrv) g_ptr_array_free(warnings, FALSE);
}
