/* Runs a method on a problem. */
#pragma once

#include <gio/gio.h>

#include "solve/solve-curve.h"

/* Lets another thread stop a run and follow it. Any field may be NULL. */
typedef struct {
  GCancellable *cancellable;
  void (*progress)(double fraction, gpointer data); /* called on the solving thread, often */
  gpointer data;
} SolveMonitor;

/* A field left at zero takes the setup's value, or else the method's default. */
typedef struct {
  guint steps;
  guint micro;
  double tol;
  guint64 max_calls; /* a cap on the work */
  gsize max_bytes;   /* a cap on the memory */
  /* Ascending times. When given, the curve need answer at these only, so that the memory of the
   * direct solver does not grow with the run. */
  const double *times;
  gsize n_times;
  SolveMonitor monitor;
} SolveOptions;

/* Fails with SOLVE_ERROR before it starts, or with G_IO_ERROR_CANCELLED. A run that stops early
 * for any other reason gives a curve that says why. @options may be NULL. */
SolveCurve *solve_run(const SolveProblem *problem, SolveMethod method, const SolveOptions *options,
                      GError **error);

/* The name on the command line. */
const char *solve_method_name(SolveMethod method);
gboolean solve_method_from_name(const char *name, SolveMethod *method);
