/* The rightmost Floquet exponents of a steady state. */
#pragma once

#include <complex.h>

#include "solve/steady/solve-state.h"

#define SOLVE_MAX_EXPONENTS 48

typedef enum {
  SOLVE_WANT_SIGNS,    /* the unstable ones and the next, only well enough to tell which they are */
  SOLVE_WANT_FIRST,    /* the rightmost */
  SOLVE_WANT_UNSTABLE, /* the unstable ones and the next */
  SOLVE_WANT_PICTURE,  /* those, and a handful more */
} SolveWant;

typedef struct {
  guint count; /* at least 1 */
  /* By falling real part, with 0 ≤ Im λ ≤ Ω/2, and repeated where they are multiple. A real
   * part that is only rounding is 0. */
  double complex values[SOLVE_MAX_EXPONENTS];
  double floor; /* no other is to the right of this, which may be −∞ */
  double error; /* relative; 0 where the resolution is ample */
} SolveExponents;

const char *solve_exponents_find(SolveSite *site, const SolveState *state, SolveWant want,
                                 SolveExponents *exponents);

/* 2 for an exponent that stands for a conjugate pair, and 1 for a real multiplier. */
static inline guint
solve_exponent_weight(double complex value, double omega)
{
  return cimag(value) == 0 || cimag(value) == omega / 2 ? 1 : 2;
}
