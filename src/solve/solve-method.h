/* Runs a method on a problem. */
#pragma once

#include <gio/gio.h>

#include "solve/solve-curve.h"

#define SOLVE_DEFAULT_MAX_CALLS G_GUINT64_CONSTANT(20000000000)
#define SOLVE_DEFAULT_EFFORT G_GUINT64_CONSTANT(600000000)
#define SOLVE_DEFAULT_AUTO_TOL 1e-6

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
  guint64 max_calls; /* a run that needs more is refused, or stopped */
  gsize max_bytes;
  guint64 effort; /* the calls after which `auto` refines no further */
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

/* For an averageable problem: the least N at which sam4 cannot step over a slow oscillation or a
 * pulse, and the largest at which it still takes macro steps. */
guint solve_sam4_min_steps(const SolveProblem *problem);
guint solve_sam4_max_steps(const SolveProblem *problem);
