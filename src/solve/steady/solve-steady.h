/* The equations whose solutions are a model's steady states: those of period T, or equilibria, with
 * the slow forcing left out. One or two parameters may be left open. Immutable and reference
 * counted, so threads may share it. */
#pragma once

#include "model/eval/dde-program.h"
#include "solve/lanes/solve-family.h"
#include "solve/problem/solve-reads.h"
#include "solve/steady/solve-quiet.h"

/* A partial derivative of f that is not always 0. */
typedef struct {
  guint row;
  SolveRead read; /* delay 0 is the present */
  gboolean fixed; /* by the parameters alone */
} SolveEntry;

/* The outputs of `facts`. The start of every variable follows the delays. */
enum {
  SOLVE_FACT_OMEGA,
  SOLVE_FACT_SLOW,
  SOLVE_FACT_DELAYS
};

typedef struct {
  const DdeSetup *setup;
  const DdeSetup *quiet; /* for runs: without the slow forcing */
  const DdeSetup *bare;  /* nor events, nor a history */
  guint n_open;
  guint open[SOLVE_MAX_OPEN];

  /* A variable that stands still, such as a count of spikes, is held at its start. The others are
   * numbered from 0 to n - 1. */
  guint n;
  const guint *variables; /* the model's, by that number */

  gboolean forced;
  gboolean parametric; /* by what the model takes for its slow forcing */
  gboolean left_out;   /* a slow forcing was */
  gboolean abrupt;     /* that has jumps or corners */
  gboolean reshapes;   /* an open parameter changes the shape of the fast forcing */

  guint n_delays; /* with the present */
  guint n_reads;  /* the delayed ones, by slot */
  const SolveRead *reads;
  guint n_entries; /* of f; those of the watched column follow, in row n */
  guint n_watched_entries;
  const SolveEntry *entries;
  guint n_switches; /* whole numbers that change where f has a corner or a jump in the state */
  guint n_guards;   /* those, and then the sides of the events */

  const DdeProgram *facts;
  /* Gives the part of f that uses the state, the part that does not, the entries and the guards. */
  const DdeProgram *field;
  const DdeProgram *drive; /* n + 1 rows, if a column is watched */
} SolveSteady;

/* @watched is the column whose linear response is wanted, or -1. Fails with SOLVE_ERROR. */
SolveSteady *solve_steady_new(const DdeSetup *setup, const guint *open, guint n_open,
                              SolveKeep keep, int watched, GError **error);
BASE_DECLARE_SHARED(SolveSteady, solve_steady)
