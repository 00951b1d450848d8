/* Takes guesses to the exponents, by Newton's method on det Δ(λ). */
#pragma once

#include "solve/steady/solve-linear.h"

typedef struct {
  guint
      wanted; /* beyond that many, guesses are taken only while they might come out further right */
  double rate;     /* the size of the roots in question */
  double distance; /* set to the furthest that one of them moved, */
  double error;    /* and to the furthest for its size */
  double noise;    /* raised to the error of a root that does not settle */
} SolvePolish;

/* The @guesses and the result are double complex, on or above the real axis, by falling real part.
 * It ends at the first guess that leads to no root nearby, and so may be empty. */
GArray *solve_polish(const SolveLinear *linear, const GArray *guesses, SolvePolish *polish);
