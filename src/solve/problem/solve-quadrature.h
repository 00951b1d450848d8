/* Integrals of a function that is known by its values. */
#pragma once

#include <glib.h>

#define SOLVE_GAUSS 8

/* The Gauss-Legendre rule on [-1, 1]. */
extern const double solve_gauss_nodes[SOLVE_GAUSS], solve_gauss_weights[SOLVE_GAUSS];

/* The Lagrange weights at @x of @count distinct @nodes. */
void solve_lagrange(const double *nodes, guint count, double x, double *weights);

/* An integral that is gathered stretch by stretch. */
typedef struct {
  double (*function)(gconstpointer data, double x);
  gconstpointer data;
  double tol;    /* relative to the integral of the function's size */
  double period; /* of a ripple on it whose shape changes slowly, or 0 */

  double sum; /* NaN if the function has no value, or no integral that can be found */
  double size;
  guint64 calls;
} SolveQuadrature;

/* Adds a stretch, in which anything brief must be wide enough for seven samples to see. The cost
 * does not follow its periods. */
void solve_quadrature_add(SolveQuadrature *self, double from, double to);
