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
   * oscillating part in @waves, and in @series a solution whose mean has no constant term. */
  void (*solve)(const SolveTransport *transport, guint count, const double *slopes, double *waves,
                double *series);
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
