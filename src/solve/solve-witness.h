/* Values that a run leaves behind for another run to be compared with. They are taken within its
 * own steps, so they are densest where most happens, and their number does not grow with the run.
 */
#pragma once

#include "solve/curve/solve-curve.h"

typedef struct {
  GArray *times;  /* ascending */
  GArray *values; /* by time and variable */
  guint64 count;  /* of the chances so far, of which every `stride`-th is taken */
  guint64 stride;
} SolveWitness;

typedef struct {
  double gap;     /* the largest, with each variable's relative to its size in the run */
  double parting; /* the last time before the gap passes the limit, or infinity */
} SolveComparison;

SolveWitness solve_witness_new(void);
void solve_witness_clear(SolveWitness *witness);

/* Takes the next stretch of a run, as a SolveFollower is shown it. */
void solve_witness_see(SolveWitness *witness, const SolveCurve *run, double from, double to);
/* Sets the run that was seen, which gave @own, against @other. */
SolveComparison solve_witness_compare(const SolveWitness *witness, const SolveCurve *own,
                                      const SolveCurve *other, double limit);
