/* A linear delay equation with constant coefficients, x′ = Σ A_d x(t − τ_d), as a GArray of its
 * terms: where its characteristic roots can lie, and where they do. */
#pragma once

#include <glib.h>

typedef struct {
  guint row;
  guint column;
  double delay;
  double value;
  double spread; /* for the bounds: how far a periodic coefficient strays from that */
} SolveTerm;

/* Whether every root with Re λ ≥ @re has |Im λ| < @im. With @im = 0, whether there is none. */
gboolean solve_terms_bound(const GArray *terms, guint n, double re, double im);
/* About the least such @im, */
double solve_terms_height(const GArray *terms, guint n, double re);
/* and the least such @re for none. */
double solve_terms_edge(const GArray *terms, guint n);

typedef enum {
  SOLVE_ROOTS_ROUGH, /* the unstable ones to a few per cent, and a guess at the next */
  SOLVE_ROOTS_FEW,   /* to a few digits, and none to the right of the last is missing */
  SOLVE_ROOTS_MANY,  /* the same for a dozen or so */
} SolveRoots;

/* The rightmost roots on and above the real axis, as double complex by falling real part: at least
 * one, and all the unstable ones. NULL if that takes too large a matrix. */
GArray *solve_terms_roots(const GArray *terms, guint n, SolveRoots which);

int solve_compare_roots(gconstpointer a, gconstpointer b);
