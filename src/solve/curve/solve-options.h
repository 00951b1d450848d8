/* What is asked of a run. The methods behind solve_run() get options that are resolved, and give a
 * curve even when cancelled. */
#pragma once

#include <gio/gio.h>

#include "solve/curve/solve-curve.h"

#define SOLVE_DEFAULT_MAX_CALLS G_GUINT64_CONSTANT(20000000000)
#define SOLVE_DEFAULT_EFFORT G_GUINT64_CONSTANT(600000000)
#define SOLVE_DEFAULT_AUTO_TOL 1e-6
/* The tolerance of one step, where none is given, and the least that rounding allows. */
#define SOLVE_DEFAULT_STEP_TOL 1e-10
#define SOLVE_LEAST_STEP_TOL 1e-15

/* Lets another thread stop a run and follow it. Any field may be NULL. */
typedef struct {
  GCancellable *cancellable;
  void (*progress)(double fraction, gpointer data); /* called on the solving thread, often */
  gpointer data;
} SolveMonitor;

/* Is shown a run as it grows: @run can be read between @from and @to, and nowhere else. */
typedef struct {
  void (*see)(const SolveCurve *run, double from, double to, gpointer data);
  gpointer data;
  gboolean whole; /* after an event has stopped it, it is shown to keep its last state */
} SolveFollower;

/* A field left at zero takes the setup's value, or else the method's default. */
typedef struct {
  guint steps;
  guint micro;
  double tol;
  guint64 max_calls; /* a run that needs more is refused, or stopped */
  gsize max_bytes;
  guint64 effort; /* the calls after which `auto` refines no further */
  /* Ascending times. When given, the curve need answer at these only, so that its memory does
   * not grow with the run. */
  const double *times;
  gsize n_times;
  double tail;                        /* and throughout a stretch of this length at its end */
  const struct SolveStepper *stepper; /* of `direct` and `averaged` */
  SolveMonitor monitor;

  /* Between `auto` and the methods that it runs. */
  guint pass;  /* the runs before this one, whose steps it must not share */
  double pace; /* twoscale gives up when it needs more calls than this for each unit of time */
  SolveFollower follower;
} SolveOptions;

/* With the setup's values and the caps filled in. @options may be NULL. */
SolveOptions solve_options_resolve(const SolveProblem *problem, const SolveOptions *options);

/* The tolerance of one step. */
double solve_options_step_tol(const SolveOptions *options);
/* By how much a run's longest step shrinks with its pass. */
double solve_options_shrink(const SolveOptions *options);

/* Reports progress, and gives FALSE once the run is cancelled. */
gboolean solve_monitor_step(const SolveMonitor *monitor, double fraction);

/* Fails with SOLVE_ERROR_TOO_LARGE when a run of this size is beyond the caps. */
gboolean solve_check_size(const SolveOptions *options, double bytes, double calls, GError **error);
