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

/* The rightmost roots on and above the real axis, as double complex by falling real part, good to a
 * few digits. There is at least one, all unstable ones are there, and none to the right of the last
 * is missing. @ample asks for a dozen or so. NULL if that takes too large a matrix. */
GArray *solve_terms_roots(const GArray *terms, guint n, gboolean ample);

int solve_compare_roots(gconstpointer a, gconstpointer b);
