/* The toggle switch written out in the vectors of each instruction set, for the solvers to race. */
#pragma once

#include "model/eval/dde-machine.h"

typedef struct {
  /* Solves up to @until on eight phases, with the error of a window held to @tol, and gives x1 and
   * x2 there. */
  void (*twoscale)(double omega, double until, double tol, double x[static 2]);
  /* RK4 at Ω = 60 with @count steps in a delay. Replaces a value of B in each lane by x1(300). */
  void (*lanes)(guint count, double *values);
} ByHand;

const ByHand *by_hand_baseline(void);
const ByHand *by_hand_avx2(void);
const ByHand *by_hand_avx512(void);
