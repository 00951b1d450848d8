/* Equations with constant coefficients that stand for the linearised ones, as SolveTerm. */
#pragma once

#include "solve/steady/solve-linear.h"

/* The means of the entries and their spread: for bounds. */
GArray *solve_reduce_roughly(const SolveSite *site, SolveSampling sampling);
/* Whether Ω is well above every exponent of @terms that is not stable. */
gboolean solve_reduce_is_fast(const SolveSite *site, const GArray *terms);
/* The equation of the mean mode, with the harmonics eliminated. Its roots are near the exponents
 * that are well below Ω, however strong the forcing. NULL at a resonance. */
GArray *solve_reduce(const SolveLinear *linear);
