#include "solve/steady/solve-algebra.h"

#include <lapack.h>
#include <math.h>

/* Below this order, the unblocked routines are the faster. */
#define SMALL 96

G_STATIC_ASSERT(sizeof(lapack_int) == sizeof(int));

gboolean
solve_all_finite(const double *values, gsize count)
{
  for (gsize i = 0; i < count; i++)
    if (!isfinite(values[i]))
      return FALSE;
  return TRUE;
}

gboolean
solve_factor(double *matrix, guint order, int *pivots)
{
  const lapack_int n = (lapack_int) order;
  lapack_int info = 0;

  (order < SMALL ? LAPACK_dgetf2 : LAPACK_dgetrf)(&n, &n, matrix, &n, pivots, &info);
  return info == 0;
}

gboolean
solve_factor_complex(double complex *matrix, guint order, int *pivots)
{
  const lapack_int n = (lapack_int) order;
  lapack_int info = 0;

  (order < SMALL ? LAPACK_zgetf2 : LAPACK_zgetrf)(&n, &n, matrix, &n, pivots, &info);
  return info == 0;
}

gboolean
solve_invert_complex(double complex *matrix, guint order, int *pivots)
{
  const lapack_int n = (lapack_int) order;
  g_autofree double complex *work = g_new(double complex, order);
  lapack_int info = 1;

  if (solve_factor_complex(matrix, order, pivots))
    LAPACK_zgetri(&n, matrix, &n, pivots, work, &n, &info);
  return info == 0;
}

void
solve_factored(const double *factors, guint order, const int *pivots, double *sides, guint count)
{
  const lapack_int n = (lapack_int) order, columns = (lapack_int) count;
  lapack_int info = 0;

  LAPACK_dgetrs("N", &n, &columns, factors, &n, pivots, sides, &n, &info);
}

void
solve_factored_complex(const double complex *factors, guint order, const int *pivots,
                       double complex *side)
{
  const lapack_int n = (lapack_int) order, one = 1;
  lapack_int info = 0;

  LAPACK_zgetrs("N", &n, &one, factors, &n, pivots, side, &n, &info);
}

GArray *
solve_eigenvalues(double *matrix, guint order)
{
  /* LAPACK ends the process on a NaN. */
  if (!solve_all_finite(matrix, (gsize) order * order))
    return NULL;

  const lapack_int n = (lapack_int) order, one = 1, room = n * (order < SMALL ? 4 : 64);
  g_autofree double *re = g_new(double, 2 * (gsize) order + room);
  double *im = re + order;
  lapack_int info = 0;

  LAPACK_dgeev("N", "N", &n, matrix, &n, re, im, NULL, &one, NULL, &one, im + order, &room, &info);
  if (info != 0)
    return NULL;

  GArray *values = g_array_sized_new(FALSE, FALSE, sizeof(double complex), order);
  for (guint i = 0; i < order; i++) {
    const double complex value = CMPLX(re[i], fabs(im[i]));

    if (im[i] >= 0)
      g_array_append_val(values, value);
  }
  return values;
}

/* In the barycentric formula. */
static double
node_weight(guint degree, guint j)
{
  return (j % 2 ? -1 : 1) * (j == 0 || j == degree ? 0.5 : 1);
}

void
solve_chebyshev(guint degree, double *nodes, double *slopes)
{
  const gsize count = degree + 1;

  for (guint j = 0; j < count; j++)
    nodes[j] = (1 - cos(G_PI * j / degree)) / 2;
  for (guint i = 0; i < count; i++) {
    double sum = 0;

    for (guint j = 0; j < count; j++) {
      if (j != i) {
        slopes[j * count + i] =
            node_weight(degree, j) / (node_weight(degree, i) * (nodes[i] - nodes[j]));
        sum += slopes[j * count + i];
      }
    }
    slopes[i * count + i] = -sum;
  }
}

void
solve_chebyshev_weights(guint degree, const double *nodes, double x, double *weights)
{
  double sum = 0;

  for (guint j = 0; j <= degree; j++) {
    weights[j] = node_weight(degree, j) / (x == nodes[j] ? 1e-100 : x - nodes[j]);
    sum += weights[j];
  }
  for (guint j = 0; j <= degree; j++)
    weights[j] /= sum;
}
