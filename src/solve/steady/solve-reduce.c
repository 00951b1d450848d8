/* Write Δ(λ) = L + λ − Σ B_d exp(−λτ_d), where L has no delay. The columns P have unit means, and
 * harmonics that L maps to nothing. Δ is projected on them, to first order in λ and to second order
 * in the B_d. */
#include "solve/steady/solve-reduce.h"

#include <math.h>
#include <string.h>

#include "solve/steady/solve-algebra.h"
#include "solve/steady/solve-terms.h"

#define WELL_ABOVE 4
#define MAGNIFIED 1e3
#define MAX_PAIRED 8 /* with more delays than this, their sums are left out */

GArray *
solve_reduce_roughly(const SolveSite *site, SolveSampling sampling)
{
  const SolveSteady *steady = site->steady;
  GArray *terms = g_array_new(FALSE, FALSE, sizeof(SolveTerm));

  for (guint e = 0; e < steady->n_entries; e++) {
    const SolveEntry *entry = &steady->entries[e];
    const double *values = solve_sampling_entry(site, sampling, e);
    SolveTerm term = {entry->row, entry->read.variable, site->delays[entry->read.delay], 0, 0};

    solve_rule_project(sampling.rule, values, 1, &term.value);
    for (guint q = 0; q < sampling.rule->count; q++)
      term.spread = MAX(term.spread, fabs(values[q] - term.value));
    g_array_append_vals(terms, &term, term.value != 0 || term.spread != 0);
  }
  return terms;
}

gboolean
solve_reduce_is_fast(const SolveSite *site, const GArray *terms)
{
  return solve_terms_bound(terms, site->n, 0, site->omega / WELL_ABOVE);
}

typedef struct {
  const SolveLinear *linear;
  gsize n, order;
  double *means;  /* L's first n rows, by column */
  double *pinned; /* the factors of L with the identity in those rows */
  int *pivots;
  double *mass; /* the factors of what multiplies λ */
  int *mass_pivots;
  GArray *terms;
  GArray *pairs; /* those of second order */
} Reduction;

/* Takes from @mean what L makes of @series there. */
static void
subtract_coupling(const Reduction *self, const double *series, double *mean)
{
  for (gsize k = 0; k < self->order; k++)
    for (gsize i = 0; i < self->n; i++)
      mean[i] -= self->means[k * self->n + i] * series[k];
}

/* Gives the @mean that a force @series amounts to, and leaves in it the harmonics that it raises.
 */
static void
eliminate(const Reduction *self, double *series, double *mean)
{
  memcpy(mean, series, self->n * sizeof *mean);
  memset(series, 0, self->n * sizeof *series);
  solve_factored(self->pinned, self->order, self->pivots, series, 1);
  subtract_coupling(self, series, mean);
}

static void
add_column(const Reduction *self, GArray *terms, guint column, double delay, double *mean)
{
  solve_factored(self->mass, self->n, self->mass_pivots, mean, 1);
  for (guint i = 0; i < self->n; i++)
    g_array_append_vals(terms, (&(SolveTerm){i, column, delay, mean[i], 0}), mean[i] != 0);
}

/* What each delayed term makes of @series, which is itself @delay old. */
static void
add_delayed(const Reduction *self, guint column, const double *series, double delay)
{
  const SolveSite *site = self->linear->site;
  g_autofree double *force = g_new(double, self->order + self->n);
  double *mean = force + self->order;

  for (guint d = 1; d < site->steady->n_delays; d++) {
    if (site->delays[d] == 0 || !solve_linear_apply(self->linear, d, series, force))
      continue;
    eliminate(self, force, mean);
    add_column(self, delay > 0 ? self->pairs : self->terms, column, delay + site->delays[d], mean);
    if (delay == 0 && site->steady->n_delays <= MAX_PAIRED + 1)
      add_delayed(self, column, force, site->delays[d]);
  }
}

/* They double the length of the past, so they are left out unless they would move the bound on the
 * roots when magnified. */
static gboolean
pairs_matter(const Reduction *self)
{
  g_autoptr(GArray) all = g_array_copy(self->terms);

  for (guint k = 0; k < self->pairs->len; k++) {
    SolveTerm pair = g_array_index(self->pairs, SolveTerm, k);

    pair.spread = MAGNIFIED * fabs(pair.value);
    g_array_append_val(all, pair);
  }
  return !solve_terms_bound(all, self->n, 0, 1.3 * solve_terms_height(self->terms, self->n, 0));
}

GArray *
solve_reduce(const SolveLinear *linear)
{
  const gsize n = linear->site->n, order = linear->order;
  g_autofree double *pinned = g_new0(double, (order + 2 * n + 1) * order + n * n);
  g_autofree int *pivots = g_new(int, order + n);
  g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(SolveTerm));
  g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(SolveTerm));
  double *means = pinned + order * order, *p = means + n * order, *work = p + n * order;
  const Reduction self = {linear,         n,     order, means, pinned, pivots, work + order,
                          pivots + order, terms, pairs};

  solve_linear_fill(linear, FALSE, pinned, order);
  for (gsize k = 0; k < order; k++) {
    for (gsize i = 0; i < n; i++) {
      means[k * n + i] = pinned[k * order + i];
      pinned[k * order + i] = p[i * order + k] = k == i;
    }
  }
  if (!solve_factor(pinned, order, pivots))
    return NULL;
  solve_factored(pinned, order, pivots, p, n);
  for (gsize j = 0; j < n; j++) {
    memcpy(work, p + j * order, order * sizeof *work);
    eliminate(&self, work, self.mass + j * n);
  }
  if (!solve_factor(self.mass, n, self.mass_pivots))
    return NULL;
  for (guint j = 0; j < n; j++) {
    memset(work, 0, n * sizeof *work);
    subtract_coupling(&self, p + j * order, work);
    add_column(&self, terms, j, 0, work);
    add_delayed(&self, j, p + j * order, 0);
  }
  if (pairs->len > 0 && pairs_matter(&self))
    g_array_append_vals(terms, pairs->data, pairs->len);
  return g_steal_pointer(&terms);
}
