#include "solve/steady/solve-state.h"

#include <math.h>

SolveState *
solve_state_new(const SolveSite *site, guint level, const double *means)
{
  SolveState *state = g_new0(SolveState, 1);

  state->level = level;
  state->series = g_new0(double, (gsize) site->n *solve_level_modes(level));
  for (guint i = 0; i < site->n; i++)
    state->series[i] = means ? means[i] : site->start[site->steady->variables[i]];
  return state;
}

SolveState *
solve_state_mix(const SolveSite *site, const SolveState *a, const SolveState *b, double share)
{
  SolveState *state = solve_state_new(site, MAX(a->level, b->level), NULL);
  const SolveState *nearer = share < 0.5 ? a : b;

  for (guint k = 0; k < site->n * solve_level_modes(state->level); k++) {
    const double from = solve_state_get(site, a, k);

    state->series[k] = from + share * (solve_state_get(site, b, k) - from);
  }
  state->corners = nearer->corners ? g_array_ref(nearer->corners) : NULL;
  state->singular = nearer->singular;
  state->error = nearer->error;
  return state;
}

void
solve_state_free(SolveState *state)
{
  g_clear_pointer(&state->corners, g_array_unref);
  g_free(state->series);
  g_free(state);
}

void
solve_state_set_level(const SolveSite *site, SolveState *state, guint level)
{
  const guint count = site->n * solve_level_modes(level);

  state->series = g_renew(double, state->series, count);
  for (guint k = site->n * solve_level_modes(state->level); k < count; k++)
    state->series[k] = 0;
  state->level = level;
}

double
solve_state_get(const SolveSite *site, const SolveState *state, guint index)
{
  return index < site->n * solve_level_modes(state->level) ? state->series[index] : 0;
}

double
solve_state_swing(const SolveSite *site, const SolveState *state, guint i)
{
  double swing = 0;

  for (gsize m = 1; m < solve_level_modes(state->level); m += 2) {
    const double a = state->series[m * site->n + i], b = state->series[(m + 1) * site->n + i];

    swing += sqrt(a * a + b * b);
  }
  return swing;
}

void
solve_state_means(const SolveSite *site, const SolveState *state, double *means)
{
  for (guint v = 0; v < site->steady->setup->model->n_variables; v++)
    means[v] = site->start[v];
  for (guint i = 0; i < site->n; i++) {
    const double rounding = 1e-14 * (site->typical[i] + solve_state_swing(site, state, i));

    means[site->steady->variables[i]] = fabs(state->series[i]) < rounding ? 0 : state->series[i];
  }
}

double
solve_state_distance(const SolveSite *site, const SolveState *a, const SolveState *b)
{
  const guint modes = solve_level_modes(MAX(a->level, b->level));
  double distance = 0;

  for (guint i = 0; i < site->n; i++) {
    const double size = (site->angles[i] ? 1 : MAX(fabs(a->series[i]), fabs(b->series[i]))) +
                        solve_state_swing(site, a, i) + 1e-2 * site->typical[i];

    for (guint m = 0; m < modes; m++) {
      const guint k = m * site->n + i;
      const double gap = solve_state_get(site, a, k) - solve_state_get(site, b, k);

      distance =
          fmax(distance, fabs(m == 0 && site->angles[i] ? remainder(gap, 2 * G_PI) : gap) / size);
    }
  }
  return distance;
}

SolveSampling
solve_state_sample(SolveSite *site, const SolveState *state, guint level)
{
  const SolveSampling sampling =
      solve_site_sampling(site, MAX(level, state->level), state->corners);

  solve_site_sample(site, sampling, state->series, solve_level_modes(state->level));
  return sampling;
}

SolveSampling
solve_state_sample_at(const SolveSite *site, const SolveState *state, const double *theta,
                      guint count, SolveRule **rule, DdeMachine **machine)
{
  *rule = solve_rule_new_at(theta, count, solve_level_modes(state->level));
  *machine = solve_site_machine(site, site->steady->field, *rule);
  solve_site_sample(site, (SolveSampling){*rule, *machine}, state->series, (*rule)->modes);
  return (SolveSampling){*rule, *machine};
}
