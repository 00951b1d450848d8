#include "solve/steady/solve-corner.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"

#define TURN (2 * G_PI)
#define SCAN 256
#define ROUNDS 5 /* of scanning, each within one gap of the last */
#define MAX_CORNERS 64
#define SAME_PHASE 1e-7
#define NUDGE 1e-9

/* The first guard from @from on that differs between sample @q and the next, or `n_guards`. */
static guint
changed_guard(const SolveSite *site, SolveSampling sampling, guint q, guint from)
{
  while (from < site->steady->n_guards) {
    const double *guard = solve_sampling_guard(site, sampling, from);

    if (islessgreater(guard[q], guard[q + 1]))
      break;
    from++;
  }
  return from;
}

/* Whether f changes more from sample @q to the next than smooth motion could explain. */
static gboolean
jumps(const SolveSite *site, SolveSampling sampling, guint q, const double *sizes)
{
  for (guint i = 0; i < site->n; i++) {
    const double *f = solve_sampling_output(sampling, i);

    if (fabs(f[q + 1] - f[q]) > 1e-6 * sizes[i])
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_cut(const SolveSite *site, double phase)
{
  for (guint c = 0; c < site->cuts->len; c++)
    if (fabs(remainder(g_array_index(site->cuts, double, c) - phase, TURN)) < SAME_PHASE)
      return TRUE;
  return FALSE;
}

static const char *
scan(const SolveSite *site, const SolveState *state, double from, double to, guint round,
     double *sizes, GArray *corners)
{
  const SolveSteady *steady = site->steady;
  const guint gaps = round == 0 ? SCAN : 63;
  double theta[SCAN + 1];
  g_autoptr(SolveRule) rule = NULL;
  g_autoptr(DdeMachine) machine = NULL;
  const char *why = NULL;

  for (guint q = 0; q <= gaps; q++)
    theta[q] = from + (to - from) * q / gaps;

  const SolveSampling sampling =
      solve_state_sample_at(site, state, theta, gaps + 1, &rule, &machine);
  for (guint k = 0; round == 0 && k < site->n * gaps; k++)
    sizes[k / gaps] =
        fmax(sizes[k / gaps], fabs(solve_sampling_output(sampling, k / gaps)[k % gaps]));
  for (guint q = 0; q < gaps && !why; q++) {
    if (changed_guard(site, sampling, q, steady->n_switches) < steady->n_guards)
      return _("The solution sets off an event in each period, and steady states with events are "
               "not analysed.");
    if (changed_guard(site, sampling, q, 0) == steady->n_guards || corners->len >= MAX_CORNERS)
      continue;

    const double phase = fmod(theta[q], TURN);
    if (round < ROUNDS)
      why = scan(site, state, theta[q], theta[q + 1], round + 1, sizes, corners);
    else if (is_cut(site, phase))
      continue;
    else if (jumps(site, sampling, q, sizes))
      why = _("The solution passes a jump of the equations in each period, where they cannot be "
              "linearised. A steep tanh in place of the jump can.");
    else
      g_array_append_val(corners, phase);
  }
  return why;
}

const char *
solve_corners_find(SolveSite *site, SolveState *state, gboolean *moved)
{
  *moved = FALSE;
  if (site->steady->n_guards == 0 || state->level == 0)
    return NULL;

  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(double));
  g_autofree double *sizes = g_new0(double, site->n);
  const char *why = scan(site, state, 0.0123, 0.0123 + TURN, 0, sizes, corners);

  g_array_sort(corners, base_compare_doubles);
  *moved = corners->len != (state->corners ? state->corners->len : 0);
  for (guint c = 0; !*moved && c < corners->len; c++)
    *moved = fabs(g_array_index(corners, double, c) - g_array_index(state->corners, double, c)) >
             MAX(SAME_PHASE, site->tol);
  if (*moved) {
    g_clear_pointer(&state->corners, g_array_unref);
    state->corners = corners->len > 0 ? g_steal_pointer(&corners) : NULL;
  }
  return why;
}

const char *
solve_corners_check(SolveSite *site, const SolveState *state)
{
  const SolveSteady *steady = site->steady;
  const guint n_outputs = 2 * site->n + steady->n_entries;
  const char *why = _("The equations are not smooth at this state, so it has no exponents.");
  g_autofree double *means = g_new0(double, 3 * (gsize) n_outputs);
  double rate = 0, size = 0;

  for (guint side = 0; side < (steady->n_switches > 0 ? 3 : 1); side++) {
    g_autoptr(SolveState) near = solve_state_copy(site, state);

    for (guint i = 0; side > 0 && i < site->n; i++) {
      const double own = fabs(state->series[i]) + site->typical[i];

      near->series[i] += (side == 1 ? NUDGE : -NUDGE) * own * (1 + base_spread(i));
      size = MAX(size, own);
    }

    const SolveSampling sampling = solve_state_sample(site, near, 0);
    for (guint k = 0; k < n_outputs; k++) {
      double *mean = &means[side * n_outputs + k];

      solve_rule_project(sampling.rule, solve_sampling_output(sampling, k), 1, mean);
      if (side == 0 && !isfinite(*mean))
        return why;
      rate = k < 2 * site->n ? rate : fmax(rate, fabs(*mean));
    }
  }
  for (guint k = 0; steady->n_switches > 0 && k < n_outputs; k++)
    if (fabs(means[n_outputs + k] - means[2 * n_outputs + k]) >
        1e-5 * (rate + 1e-2) * (k < 2 * site->n ? size : 1))
      return why;
  return NULL;
}
