/* The dense linear algebra of steady states, by LAPACK. Matrices are square and held by column. */
#pragma once

#include <complex.h>
#include <glib.h>

/* The largest order that is taken on: LAPACK cannot be interrupted. */
#define SOLVE_MAX_ORDER 900

gboolean solve_all_finite(const double *values, gsize count);

/* Overwrite @matrix with its factors, and give FALSE if a pivot is 0. */
gboolean solve_factor(double *matrix, guint order, int *pivots);
gboolean solve_factor_complex(double complex *matrix, guint order, int *pivots);
/* The same with its inverse. */
gboolean solve_invert_complex(double complex *matrix, guint order, int *pivots);
/* Overwrite the @count right-hand sides with the solutions. */
void solve_factored(const double *factors, guint order, const int *pivots, double *sides,
                    guint count);
void solve_factored_complex(const double complex *factors, guint order, const int *pivots,
                            double complex *side);

/* The eigenvalues on and above the real axis, as double complex; or NULL. Spoils @matrix. */
GArray *solve_eigenvalues(double *matrix, guint order);

/* The @degree + 1 Chebyshev points of [0, 1], ascending, and the matrix that takes a polynomial's
 * values there to its slopes. */
void solve_chebyshev(guint degree, double *nodes, double *slopes);
/* The weights of those values in the polynomial at @x. */
void solve_chebyshev_weights(guint degree, const double *nodes, double x, double *weights);
