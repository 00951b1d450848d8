/* The equations linearised along a series U, on the modes of one level:
 *
 *     Δ(λ) = λ + Ω ∂θ − Σ A_d S_d exp(−λτ_d)
 *
 * The Floquet exponents are the λ at which Δ is singular, and Δ(0) is the matrix of Newton's
 * method.
 */
#pragma once

#include <complex.h>

#include "solve/steady/solve-site.h"

typedef struct {
  const SolveSite *site;
  guint modes;
  guint order;     /* n·modes */
  double *blocks;  /* A·S for each entry, those of a watched column too */
  gboolean *waves; /* by entry: it varies with θ */
} SolveLinear;

/* From a @sampling that has just been run, at @level or above. */
SolveLinear *solve_linear_new(const SolveSite *site, SolveSampling sampling, guint level);
void solve_linear_free(SolveLinear *linear);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveLinear, solve_linear_free)

static inline double *
solve_linear_block(const SolveLinear *linear, guint entry)
{
  return linear->blocks + (gsize) entry * linear->modes * linear->modes;
}

/* Δ(0), or without its @delayed terms. The columns of @matrix are @stride apart. */
void solve_linear_fill(const SolveLinear *linear, gboolean delayed, double *matrix, guint stride);
void solve_linear_fill_at(const SolveLinear *linear, double complex lambda, double complex *matrix);
/* Sets @result to A_d S_d @series, and gives FALSE if that is 0. */
gboolean solve_linear_apply(const SolveLinear *linear, guint delay, const double *series,
                            double *result);
