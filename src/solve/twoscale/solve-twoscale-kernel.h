/* The linear algebra of a window, on rows that hold a value for each phase. It is compiled for each
 * instruction set, and all give the same bits. */
#pragma once

#include "model/eval/dde-machine.h"
#include "solve/twoscale/solve-legendre.h"
#include "solve/twoscale/solve-phases.h"

/* ∂ₜU + Ω ∂θU = F on a window, for one variable. */
typedef struct {
  const SolvePhases *phases;
  double h;
  double omega;
  guint degrees; /* of the oscillating part that are kept */
} SolveTransport;

typedef struct {
  /* Row i of @to is the sum over j of @weights[i][j] times row j of @series. */
  void (*synthesise)(const double (*weights)[SOLVE_TERMS], guint n_rows, const double *series,
                     double *to, gsize size);
  /* Applies @map to @n_rows rows of @size values. */
  void (*map)(const SolveMap *map, const double *from, gsize size, double *to, guint n_rows);
  /* For each of @count variables, from F at the Gauss times in @slopes. Leaves the series of F's
   * mean in @means, of the rest in @waves, and of the oscillating part of U in @series. */
  void (*solve)(const SolveTransport *transport, guint count, const double *slopes, double *means,
                double *waves, double *series);
  /* Adds the integrals of @means to @series, without a constant term. */
  void (*lift)(const SolveTransport *transport, guint count, const double *means, double *series);
  /* Sets @n_rows rows of @to to those of @from times a square @matrix; and inverts one in place,
   * without pivoting. */
  void (*multiply)(const double *matrix, gsize size, const double *from, double *to, guint n_rows);
  void (*invert)(double *matrix, gsize size);
  /* Adds @shift to @series, and replaces @values by its own at the Gauss times. Gives the largest
   * change in them, or NaN. */
  double (*advance)(double *series, double shift, double *values, gsize size);
} SolveTwoscaleKernel;

const SolveTwoscaleKernel *solve_twoscale_baseline(void);
const SolveTwoscaleKernel *solve_twoscale_avx2(void);
const SolveTwoscaleKernel *solve_twoscale_avx512(void);

static inline const SolveTwoscaleKernel *
solve_twoscale_kernel(void)
{
  return DDE_FOR_ISA(solve_twoscale)();
}
