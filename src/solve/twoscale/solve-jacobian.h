/* The derivatives of f by the present and the delayed states, as their means over a period. They
 * are the averaged system's, near enough to speed up the rounds and to judge its fastest modes. */
#pragma once

#include "model/eval/dde-machine.h"
#include "model/eval/dde-tape.h"
#include "solve/twoscale/solve-phases.h"

/* The work on it grows as the cube of the variables. Beyond the first number it pays only in a
 * stiff system, and beyond the second in none. */
#define SOLVE_JACOBIAN_FEW 8
#define SOLVE_JACOBIAN_MAX 32
#define SOLVE_JACOBIAN_READS 96

typedef struct {
  const SolveProblem *problem;
  guint n_reads;
  const guint *reads;
  guint variables[SOLVE_JACOBIAN_READS]; /* of each read, */
  guint blocks[SOLVE_JACOBIAN_READS];    /* and 0 for the present or one more than its delay */
  DdeProgram *program;
  DdeMachine *machine; /* a row of phases for each read */
  const SolvePhases *phases;

  double *columns; /* by read, then by equation */
  double rate;     /* no mode that grows is faster than this; NaN where f has no derivative */
} SolveJacobian;

/* For the states that @tape reads, which must outlive it. NULL for a system that is too large. */
SolveJacobian *solve_jacobian_new(const SolveProblem *problem, const DdeTape *tape);
void solve_jacobian_free(SolveJacobian *self);

/* At the time and the states of the first row of @f, the machine of f on these @phases. */
void solve_jacobian_update(SolveJacobian *self, const SolvePhases *phases, const DdeMachine *f);
/* Whether every mode e^(λt) with |λ| above @radius is sure to decay, if the derivatives stay as
 * they are. */
gboolean solve_jacobian_damps(const SolveJacobian *self, double radius);
