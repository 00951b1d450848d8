/* Newton's method for the mean of U. The plain rounds need about three for each e-fold of the
 * system's fastest mode, whereas the oscillating part settles at once when Ω is large. */
#include <math.h>
#include <string.h>

#include "solve/twoscale/solve-collocation.h"

/* In e-folds or radians of the fastest mode: in a shorter window, plain rounds are as quick. */
#define SHORT_WINDOW 0.5
/* The e-folds in a run, for each pair of variables, from which on a large system takes this method.
 */
#define STIFF 20

/* How a Legendre term of the mean slope, by row, shows in the terms of what the state reads at the
 * Gauss times from @first on, whose Legendre polynomials are @at. */
static void
respond(const SolveCollocation *self, const double (*at)[SOLVE_TERMS], guint first, double h,
        double response[SOLVE_GAUSS][SOLVE_GAUSS])
{
  double integrals[SOLVE_GAUSS][SOLVE_GAUSS] = {{0}};

  for (guint k = 0; k < SOLVE_GAUSS; k++) {
    const double scale = h / (4 * k + 2);

    for (guint i = first; i < SOLVE_GAUSS; i++)
      integrals[k][i] = scale * (at[i][k + 1] - (k > 0 ? at[i][k - 1] : -1));
  }
  self->past->kernel->multiply(solve_legendre()->transposed[0], SOLVE_GAUSS, integrals[0],
                               response[0], SOLVE_GAUSS);
}

static void
factor(SolveCollocation *self, double h)
{
  const SolveJacobian *jacobian = self->jacobian;
  const gsize n = self->problem->dimension, size = n * SOLVE_GAUSS;
  double response[SOLVE_GAUSS][SOLVE_GAUSS] = {{0}};
  guint block = G_MAXUINT;

  memset(self->inverse, 0, size * size * sizeof(double));
  for (gsize i = 0; i < size; i++)
    self->inverse[i * size + i] = 1;
  for (guint r = 0; r < jacobian->n_reads; r++) {
    const SolveLag *lag = jacobian->blocks[r] > 0 ? &self->lags[jacobian->blocks[r] - 1] : NULL;

    if (lag && lag->n_past == SOLVE_GAUSS)
      continue;
    if (jacobian->blocks[r] != block)
      respond(self, lag ? lag->weights : solve_legendre()->synthesis, lag ? lag->n_past : 0, h,
              response);
    block = jacobian->blocks[r];
    for (gsize i = 0; i < n; i++) {
      const double slope = jacobian->columns[r * n + i];
      double *restrict row =
          self->inverse + jacobian->variables[r] * size * SOLVE_GAUSS + i * SOLVE_GAUSS;

      for (guint k = 0; k < SOLVE_GAUSS && slope != 0; k++, row += size)
#pragma GCC unroll 8
        for (guint j = 0; j < SOLVE_GAUSS; j++)
          row[j] -= slope * response[k][j];
    }
  }
  self->past->kernel->invert(self->inverse, size);
}

/* A window follows a mode that is too small for its error estimate to see, as long as it is no
 * longer than `resolution` of the mode's e-folds or radians. A faster one it keeps from growing. */
static double
find_longest(const SolveCollocation *self, double h)
{
  const double radius = self->resolution / h;

  if (isnan(self->jacobian->rate) || solve_jacobian_damps(self->jacobian, radius / 1.5))
    return INFINITY;
  return solve_jacobian_damps(self->jacobian, radius)
             ? 1.2 * h
             : MAX(0.7 * h, self->resolution / self->jacobian->rate);
}

double
solve_collocation_linearise(SolveCollocation *self, const SolveWindow *window)
{
  self->newton = FALSE;
  if (self->jacobian == NULL)
    return INFINITY;
  solve_jacobian_update(self->jacobian, self->phases, self->machine);

  const double n = self->problem->dimension;

  if (n > SOLVE_JACOBIAN_FEW && !self->stiff) {
    self->stiff = self->jacobian->rate * (self->problem->until - window->t) > STIFF * n * n;
    if (!self->stiff)
      g_clear_pointer(&self->jacobian, solve_jacobian_free);
    return solve_collocation_linearise(self, window);
  }

  const double reach = window->h * self->jacobian->rate;
  const double longest = find_longest(self, window->h);

  self->newton = reach > SHORT_WINDOW && window->h <= longest;
  if (self->newton)
    factor(self, window->h);
  return longest;
}

void
solve_collocation_correct(SolveCollocation *self)
{
  const gsize size = (gsize) self->problem->dimension * SOLVE_GAUSS;
  double step[SOLVE_JACOBIAN_MAX * SOLVE_GAUSS];

  if (!self->newton) {
    memcpy(self->slopes, self->means, size * sizeof(double));
    return;
  }
  for (gsize i = 0; i < size; i++)
    self->means[i] -= self->slopes[i];
  self->past->kernel->multiply(self->inverse, size, self->means, step, 1);
  for (gsize i = 0; i < size; i++)
    self->slopes[i] += step[i];
}
