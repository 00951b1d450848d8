/* The run so far, read at any time: for lookups, and for the boxes of guards. */
#pragma once

#include "solve/direct/solve-dense.h"
#include "solve/problem/solve-formula.h"

typedef struct {
  SolveSource source;
  const SolveDense *past;
  double t;        /* the run has come this far, */
  const double *x; /* and has this state and slope */
  const double *slope;
  double end; /* of the step being tried, which is the last of `past`; between steps, t */

  double latest;  /* of the times read since this was last cleared */
  double horizon; /* beyond this a lookup has no value, */
  int future;     /* and sets this to its variable */

  GArray *seams; /* SolveEdge: where steps have ended on one */
  gsize cursor;
  GHashTable *integrals; /* SolveFormula by id, for boxes */
} SolveRecall;

SolveRecall solve_recall_new(const SolveProblem *problem, const SolveDense *past, const double *x,
                             const double *slope, double tol);
void solve_recall_clear(SolveRecall *self);
/* After a step to @t is accepted. */
void solve_recall_advance(SolveRecall *self, double t, gboolean on_edge);

/* A SolveBoxFunc for a stretch of the step being tried. */
void solve_recall_fill_box(DdeTape *tape, double from, double to, gpointer data);
/* Sets @tape to bound its lookups from this run. */
void solve_recall_lend(SolveRecall *self, DdeTape *tape);
void solve_recall_eval(SolveRecall *self, SolveFormula *formula, double t, double *values);
