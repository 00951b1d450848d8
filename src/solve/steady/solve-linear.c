#include "solve/steady/solve-linear.h"

#include <string.h>

SolveLinear *
solve_linear_new(const SolveSite *site, SolveSampling sampling, guint level)
{
  const SolveSteady *steady = site->steady;
  const guint n_entries = steady->n_entries + steady->n_watched_entries;
  SolveLinear *linear = g_new(SolveLinear, 1);

  linear->site = site;
  linear->modes = solve_level_modes(level);
  linear->order = site->n * linear->modes;
  linear->blocks = g_new(double, (gsize) n_entries * linear->modes * linear->modes);
  linear->waves = g_new(gboolean, n_entries);
  for (guint e = 0; e < n_entries; e++)
    linear->waves[e] = solve_rule_multiplier(
        sampling.rule, solve_sampling_entry(site, sampling, e), linear->modes,
        site->turns[steady->entries[e].read.delay], solve_linear_block(linear, e));
  return linear;
}

void
solve_linear_free(SolveLinear *linear)
{
  g_free(linear->blocks);
  g_free(linear->waves);
  g_free(linear);
}

/* Adds Ω ∂θ to a matrix whose rows and columns are @down and @across numbers apart. */
static void
add_derivative(const SolveLinear *linear, double *matrix, gsize down, gsize across)
{
  const gsize n = linear->site->n;

  for (gsize k = 1; 2 * k < linear->modes; k++) {
    for (gsize cosine = (2 * k - 1) * n; cosine < 2 * k * n; cosine++) {
      matrix[cosine * down + (cosine + n) * across] += (double) k * linear->site->omega;
      matrix[(cosine + n) * down + cosine * across] -= (double) k * linear->site->omega;
    }
  }
}

static void
add_block(const SolveLinear *linear, guint e, double factor, double *matrix, gsize down,
          gsize across)
{
  const gsize n = linear->site->n;
  const SolveEntry *entry = &linear->site->steady->entries[e];
  const double *block = solve_linear_block(linear, e);

  for (gsize l = 0; l < linear->modes; l++, block += linear->modes) {
    double *column = matrix + (l * n + entry->read.variable) * across + entry->row * down;

    for (gsize k = 0; k < linear->modes; k++)
      column[k * n * down] += factor * block[k];
  }
}

void
solve_linear_fill(const SolveLinear *linear, gboolean delayed, double *matrix, guint stride)
{
  const SolveSite *site = linear->site;

  memset(matrix, 0, (gsize) stride * linear->order * sizeof *matrix);
  add_derivative(linear, matrix, 1, stride);
  for (guint e = 0; e < site->steady->n_entries; e++)
    if (delayed || site->delays[site->steady->entries[e].read.delay] == 0)
      add_block(linear, e, -1, matrix, 1, stride);
}

void
solve_linear_fill_at(const SolveLinear *linear, double complex lambda, double complex *matrix)
{
  const SolveSite *site = linear->site;
  const gsize order = linear->order;
  double *parts = (double *) matrix;

  memset(matrix, 0, order * order * sizeof *matrix);
  for (gsize i = 0; i < order; i++)
    matrix[i * order + i] = lambda;
  add_derivative(linear, parts, 2, 2 * order);
  for (guint e = 0; e < site->steady->n_entries; e++) {
    const double delay = site->delays[site->steady->entries[e].read.delay];
    const double complex factor = delay > 0 ? -cexp(-lambda * delay) : -1;

    add_block(linear, e, creal(factor), parts, 2, 2 * order);
    if (cimag(factor) != 0)
      add_block(linear, e, cimag(factor), parts + 1, 2, 2 * order);
  }
}

gboolean
solve_linear_apply(const SolveLinear *linear, guint delay, const double *series, double *result)
{
  const SolveSteady *steady = linear->site->steady;
  const gsize n = steady->n;
  gboolean any = FALSE;

  memset(result, 0, linear->order * sizeof *result);
  for (guint e = 0; e < steady->n_entries; e++) {
    const SolveEntry *entry = &steady->entries[e];
    const double *block = solve_linear_block(linear, e);

    for (gsize l = 0; entry->read.delay == delay && l < linear->modes; l++, block += linear->modes)
      for (gsize k = 0; k < linear->modes; k++)
        result[k * n + entry->row] += block[k] * series[l * n + entry->read.variable];
  }
  for (guint i = 0; i < linear->order; i++)
    any |= result[i] != 0;
  return any;
}
