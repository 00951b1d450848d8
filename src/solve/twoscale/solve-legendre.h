/* Legendre series on [-1, 1], and their values at the Gauss nodes. */
#pragma once

#include "solve/curve/solve-curve-private.h"

/* The integral of the polynomial through the nodes has one degree more. */
#define SOLVE_TERMS (SOLVE_GAUSS + 1)

typedef struct {
  double synthesis[SOLVE_GAUSS][SOLVE_TERMS];  /* by node, then by degree */
  double analysis[SOLVE_GAUSS][SOLVE_GAUSS];   /* by degree, then by node */
  double transposed[SOLVE_GAUSS][SOLVE_GAUSS]; /* the same by node */
  double integral[SOLVE_GAUSS][SOLVE_GAUSS];   /* from -1 to a node, by the node of the integrand */
} SolveLegendre;

const SolveLegendre *solve_legendre(void);

/* The weights of the nodes in the value at @z. */
void solve_legendre_interpolate(double z, double *weights);

/* The SOLVE_TERMS polynomials at @z. */
static inline void
solve_legendre_at(double z, double *values)
{
  values[0] = 1;
  values[1] = z;
#pragma GCC unroll 8
  for (int j = 1; j + 1 < SOLVE_TERMS; j++)
    values[j + 1] = (2 * j + 1.0) / (j + 1) * z * values[j] - j / (j + 1.0) * values[j - 1];
}

/* @count is a multiple of 4. */
static inline double
solve_dot(const double *a, const double *b, gsize count)
{
  double sums[4] = {0};

  for (gsize j = 0; j < count; j += 4)
#pragma GCC unroll 4
    for (gsize k = 0; k < 4; k++)
      sums[k] += a[j + k] * b[j + k];
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}
