/* Leaves the slow forcing out of a model's equations. */
#pragma once

#include "model/dde-setup.h"

/* Which forcing stays. */
typedef enum {
  SOLVE_KEEP_NONE,
  SOLVE_KEEP_FAST,
  /* The fast one; or, without one, a forcing that no name marks as slow and that only varies a
   * coefficient, as in Mathieu's equation. To leave that out would answer another question. */
  SOLVE_KEEP_PERIOD,
} SolveKeep;

typedef struct {
  DdeId omega;       /* the frequency of what stays, or DDE_NONE */
  gboolean left_out; /* anything was */
  gboolean abrupt;   /* and it has jumps or corners */
} SolveQuiet;

/* Rewrites @roots of @graph, which began as a copy of the model's. The first are the right-hand
 * sides. @quiet is in θ, and in t for what settles with time, such as a step. @drive is what a weak
 * slow forcing adds for each unit of its amplitude, with input 0 as its time.
 *
 * @generic is like the setup's values, but free of coincidences in those that will vary. */
gboolean solve_quiet_apply(DdeGraph *graph, const DdeSetup *setup, const double *generic,
                           SolveKeep keep, const DdeId *roots, guint n_roots, DdeId *quiet,
                           DdeId *drive, SolveQuiet *result, GError **error);
