#include "solve/twoscale/solve-legendre.h"

static void
tabulate(SolveLegendre *self)
{
  for (guint i = 0; i < SOLVE_GAUSS; i++) {
    solve_legendre_at(solve_gauss_nodes[i], self->synthesis[i]);
    for (guint j = 0; j < SOLVE_GAUSS; j++)
      self->analysis[j][i] = self->transposed[i][j] =
          (j + 0.5) * solve_gauss_weights[i] * self->synthesis[i][j];
  }
  for (guint i = 0; i < SOLVE_GAUSS; i++) {
    const double *at = self->synthesis[i];

    for (guint j = 0; j < SOLVE_GAUSS; j++)
      for (guint from = 0; from < SOLVE_GAUSS; from++)
        self->integral[i][from] +=
            self->analysis[j][from] * (at[j + 1] - (j > 0 ? at[j - 1] : -1)) / (2 * j + 1);
  }
}

const SolveLegendre *
solve_legendre(void)
{
  static SolveLegendre table;
  static gsize ready;

  if (g_once_init_enter(&ready)) {
    tabulate(&table);
    g_once_init_leave(&ready, 1);
  }
  return &table;
}

void
solve_legendre_interpolate(double z, double *weights)
{
  const SolveLegendre *table = solve_legendre();
  double at[SOLVE_TERMS];

  solve_legendre_at(z, at);
  for (guint i = 0; i < SOLVE_GAUSS; i++)
    weights[i] = table->analysis[0][i];
  for (guint j = 1; j < SOLVE_GAUSS; j++)
    for (guint i = 0; i < SOLVE_GAUSS; i++)
      weights[i] += at[j] * table->analysis[j][i];
}
