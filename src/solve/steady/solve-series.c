#include "solve/steady/solve-series.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "solve/problem/solve-quadrature.h"

#define TURN (2 * G_PI)
#define MAX_HARMONICS 90
/* The radians of a wave that one Gauss panel integrates to ten digits. */
#define PANEL 6.0
/* An even rule starts off the round phases, where a switch in the state likes to be. */
#define OFFSET 0.0123

guint
solve_level_harmonics(guint level)
{
  static const guint harmonics[SOLVE_N_LEVELS] = {0, 2, 3, 5, 8, 12, 18, 27, 40, 60, MAX_HARMONICS};

  return harmonics[level];
}

static void
turn_by(double *wave, const double *turn)
{
  const double cosine = wave[0] * turn[0] - wave[1] * turn[1];

  wave[1] = wave[1] * turn[0] + wave[0] * turn[1];
  wave[0] = cosine;
}

SolveRule *
solve_rule_new_at(const double *theta, guint count, guint modes)
{
  SolveRule *rule = g_new0(SolveRule, 1);

  rule->count = count;
  rule->modes = modes;
  rule->theta = g_memdup2(theta, count * sizeof *theta);
  rule->by_mode = g_new0(double, (gsize) count *modes);
  for (gsize q = 0; q < count; q++) {
    const double turn[] = {cos(theta[q]), sin(theta[q])};
    double wave[] = {1, 0};

    rule->by_mode[q] = 1;
    for (gsize m = 1; m < modes; m += 2) {
      turn_by(wave, turn);
      rule->by_mode[m * count + q] = wave[0];
      rule->by_mode[(m + 1) * count + q] = wave[1];
    }
  }
  return rule;
}

static void
add_node(GArray *theta, GArray *weights, double at, double weight)
{
  g_array_append_val(theta, at);
  g_array_append_val(weights, weight);
}

SolveRule *
solve_rule_new(guint level, const GArray *cuts)
{
  const guint harmonics = solve_level_harmonics(level);
  const guint even = cuts->len > 0 ? 0 : level == 0 ? 1 : 8 * ((harmonics + 1) / 2 + 1);
  g_autoptr(GArray) theta = g_array_new(FALSE, FALSE, sizeof(double));
  GArray *weights = g_array_new(FALSE, FALSE, sizeof(double));

  for (guint q = 0; q < even; q++)
    add_node(theta, weights, OFFSET + TURN * q / even, 1.0 / even);
  for (guint c = 0; c < cuts->len; c++) {
    const double from = g_array_index(cuts, double, c);
    const double to =
        g_array_index(cuts, double, (c + 1) % cuts->len) + TURN * (c + 1 == cuts->len);
    const guint panels = (guint) ceil((to - from) * 3 * (harmonics + 1) / PANEL);

    for (guint p = 0; p < panels; p++)
      for (guint g = 0; g < SOLVE_GAUSS; g++)
        add_node(theta, weights, from + (to - from) * (p + (solve_gauss_nodes[g] + 1) / 2) / panels,
                 solve_gauss_weights[g] * (to - from) / (2 * TURN * panels));
  }

  SolveRule *rule = solve_rule_new_at((double *) theta->data, theta->len, 4 * harmonics + 1);
  rule->weights = (double *) g_array_free(weights, FALSE);
  rule->by_phase = g_new(double, (gsize) rule->count * rule->modes);
  for (gsize q = 0; q < rule->count; q++)
    for (gsize m = 0; m < rule->modes; m++)
      rule->by_phase[q * rule->modes + m] =
          (m > 0 ? 2 : 1) * rule->weights[q] * rule->by_mode[m * rule->count + q];
  return rule;
}

void
solve_rule_free(SolveRule *rule)
{
  g_free(rule->theta);
  g_free(rule->weights);
  g_free(rule->by_mode);
  g_free(rule->by_phase);
  g_free(rule);
}

void
solve_rule_read(const SolveRule *rule, const double *series, guint stride, guint modes,
                const double *turn, double *restrict values)
{
  double shift[] = {1, 0};

  for (guint q = 0; q < rule->count; q++)
    values[q] = series[0];
  for (gsize m = 1; m < modes; m += 2) {
    const double *cosine = rule->by_mode + m * rule->count, *sine = cosine + rule->count;
    double factors[] = {series[m * stride], series[(m + 1) * stride]};

    turn_by(shift, turn);
    turn_by(factors, shift);
    for (guint q = 0; q < rule->count; q++)
      values[q] += factors[0] * cosine[q] + factors[1] * sine[q];
  }
}

static gboolean
is_constant(const SolveRule *rule, const double *values)
{
  for (guint q = 1; q < rule->count; q++)
    if (values[q] != values[0])
      return FALSE;
  return TRUE;
}

void
solve_rule_project(const SolveRule *rule, const double *values, guint modes,
                   double *restrict series)
{
  double largest = 0;

  memset(series, 0, modes * sizeof *series);
  if (is_constant(rule, values)) {
    series[0] = values[0];
    return;
  }
  for (gsize q = 0; q < rule->count; q++) {
    const double *waves = rule->by_phase + q * rule->modes;

    largest = MAX(largest, fabs(values[q]));
    for (guint m = 0; m < modes; m++)
      series[m] += values[q] * waves[m];
  }
  for (guint m = 0; m < modes; m++)
    if (fabs(series[m]) < 16 * DBL_EPSILON * largest)
      series[m] = 0;
}

gboolean
solve_rule_multiplier(const SolveRule *rule, const double *values, guint modes, const double *turn,
                      double *matrix)
{
  double a[4 * MAX_HARMONICS + 1], c[2 * MAX_HARMONICS + 1], s[2 * MAX_HARMONICS + 1];
  double shift[] = {1, 0};

  /* The means of a·cos jθ and of a·sin jθ. */
  solve_rule_project(rule, values, 2 * modes - 1, a);
  c[0] = a[0];
  s[0] = 0;
  for (gsize j = 1; j < modes; j++) {
    c[j] = a[2 * j - 1] / 2;
    s[j] = a[2 * j] / 2;
  }

  memcpy(matrix, a, modes * sizeof *a);
  for (gsize l = 1; 2 * l < modes; l++) {
    double *of_cosine = matrix + (2 * l - 1) * modes, *of_sine = of_cosine + modes;

    turn_by(shift, turn);
    of_cosine[0] = c[l];
    of_sine[0] = s[l];
    for (gsize k = 1; 2 * k < modes; k++) {
      const double even = c[k > l ? k - l : l - k], odd = k > l ? s[k - l] : -s[l - k];

      of_cosine[2 * k - 1] = even + c[k + l];
      of_cosine[2 * k] = s[k + l] + odd;
      of_sine[2 * k - 1] = s[k + l] - odd;
      of_sine[2 * k] = even - c[k + l];
    }
    for (guint m = 0; m < modes; m++) {
      const double cosine = of_cosine[m];

      of_cosine[m] = shift[0] * cosine + shift[1] * of_sine[m];
      of_sine[m] = shift[0] * of_sine[m] - shift[1] * cosine;
    }
  }
  return !is_constant(rule, values);
}
