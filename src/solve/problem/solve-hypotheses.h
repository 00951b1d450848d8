/* The hypotheses of SAM's error bound, worked out from the model and its current values. */
#pragma once

#include "solve/problem/solve-problem.h"

typedef struct {
  gboolean h1;       /* the oscillating part of f does not depend on the delayed state */
  gboolean h2;       /* τ is a whole number of periods */
  gboolean enough;   /* what holds gives the best bound that there is */
  const char *order; /* the error to expect, such as "H² + 1/Ω" */
  /* Translated sentences, all static. */
  const char *h1_text;
  const char *h2_text;
  const char *order_text;
  const char *warning; /* why SAM may be plainly wrong here, or NULL */
} SolveHypotheses;

/* For a problem that is averageable. @forward is the variant with forward differences only. */
SolveHypotheses solve_hypotheses(const SolveProblem *problem, gboolean forward);
