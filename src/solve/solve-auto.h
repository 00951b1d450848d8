/* The oscillatory solution to a global tolerance, by whichever method suits. */
#pragma once

#include "solve/curve/solve-options.h"

SolveCurve *solve_auto(const SolveProblem *problem, const SolveOptions *options, GError **error);

/* For a caller that wants some numbers from a run, and not its curve. */
typedef struct {
  gsize size; /* of a record, in doubles */
  /* Adds the next stretch of a run to its @record, as a SolveFollower. The first starts at 0. */
  void (*see)(const SolveCurve *run, double from, double to, double *record, gconstpointer data);
  /* The distance between the records of two whole runs, in the units of the tolerance. */
  double (*distance)(double *coarse, double *fine, gconstpointer data);
  gconstpointer data;
} SolveJudge;

/* Holds a record to the tolerance, and fills in @record. The curve only says how the run went. */
SolveCurve *solve_auto_record(const SolveProblem *problem, const SolveOptions *options,
                              const SolveJudge *judge, double *record, GError **error);
