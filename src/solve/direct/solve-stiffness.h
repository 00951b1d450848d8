/* Changes between the explicit stepper and the implicit one, by which goes further for its cost. */
#pragma once

#include "solve/direct/solve-evolve.h"

typedef struct {
  SolveEvolve *evolve;
  gboolean fixed;    /* the caller chose the stepper */
  gboolean was_used; /* the implicit one was worth keeping at some time */
  guint64 due;       /* the tries at which to look again */
  guint64 since;     /* and those at the last look, */
  double t;          /* with its time */
  double rescued;    /* the time at which the implicit one last gave up */
  double grace;      /* what the implicit one may still waste */
  guint patience;    /* the explicit tries between looks */
  double stride;     /* of an explicit step, in units of the fastest mode's time */
} SolveStiffness;

SolveStiffness solve_stiffness_new(SolveEvolve *evolve, const SolveOptions *options);
/* Between steps, once @tries has come to `due`. No step can be longer than @max_step. */
void solve_stiffness_review(SolveStiffness *self, guint64 tries, double max_step);
/* For a step of @h that fails and cannot shrink: changes the stepper, if the other may do better.
 */
gboolean solve_stiffness_rescue(SolveStiffness *self, guint64 tries, double h);
