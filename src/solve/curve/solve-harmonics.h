/* An oscillatory solution as a Fourier series in the fast phase, x(t) = Σ cₖ(t)·exp(ikΩt), whose
 * coefficients change slowly. It is meant for curves whose steps each hold many periods. */
#pragma once

#include <complex.h>

#include "solve/curve/solve-curve.h"

#define SOLVE_HARMONICS 6

typedef struct {
  double complex c[SOLVE_HARMONICS];
  double variance; /* over a turn of the phase, which the higher harmonics add to */
  double error;    /* an estimate, for each of `c` */
} SolveHarmonics;

/* Of any column, at @t in [0, end]. */
SolveHarmonics solve_curve_harmonics(const SolveCurve *curve, guint column, double t);

/* Adds @value·exp(−ik·@theta) to each of the first @count of @c. */
void solve_harmonics_add(double complex *c, guint count, double value, double theta);
/* Ω·@t less its whole turns. */
double solve_curve_phase(const SolveCurve *curve, double t);
