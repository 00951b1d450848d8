/* What a method returns: a solution that can be read at any time.
 * Immutable and reference counted, so threads may share it. */
#pragma once

#include <float.h>

#include "solve/problem/solve-problem.h"

/* A time this little before an event, as a share of itself, is meant to be the event's. */
#define SOLVE_EVENT_SLACK (16 * DBL_EPSILON)

typedef enum {
  SOLVE_METHOD_SAM,
  SOLVE_METHOD_SAM_FORWARD,
  SOLVE_METHOD_AVERAGED,
  SOLVE_METHOD_DIRECT,
  SOLVE_METHOD_SAM4,
  SOLVE_METHOD_AUTO,
  SOLVE_METHOD_TWOSCALE,
  SOLVE_METHOD_MEAN,
  SOLVE_N_METHODS
} SolveMethod;

/* Why a run ended. */
typedef enum {
  SOLVE_STOP_DONE,
  SOLVE_STOP_BLOW_UP,   /* the solution grows without bound */
  SOLVE_STOP_UNDEFINED, /* f has no value, as at the root of a negative number */
  SOLVE_STOP_FUTURE,    /* a delay has turned negative */
  SOLVE_STOP_ENDLESS,   /* there are endless events in a finite time */
  SOLVE_STOP_STALLED,   /* the steps became too short to go on */
  SOLVE_STOP_LIMIT,     /* the cap on work or memory was reached, or would be */
  SOLVE_STOP_TOO_FAST,  /* the solution's own rates are not well below Ω, as averaging needs */
  SOLVE_STOP_CANCELLED,
} SolveStop;

typedef struct {
  const SolveProblem *problem;
  SolveMethod method; /* what made it: never SOLVE_METHOD_AUTO */
  SolveStop stop;
  double end;    /* the curve is defined up to here: `until` when the run is done, unless halted */
  guint64 calls; /* to f or their worth in other work, those of discarded trial runs included */
  guint64 final_calls; /* those of the run that was kept */
  guint steps;         /* N and ν, or 0 where the method has none */
  guint micro;
  guint phases;          /* the most that twoscale took in a period, or 0 */
  gboolean switching;    /* twoscale could not follow the corner that a moving switch makes */
  gboolean stroboscopic; /* the averaged solution to all orders: the curve through x(kT) */

  gboolean stiff; /* the direct solver took implicit steps */

  gsize n_events;
  const double *event_times; /* ascending */
  gboolean halted;           /* by an event: the run is done, and `end` is its time */

  /* From `auto`; otherwise NaN and `end`. */
  double error_estimate; /* global, relative to each variable's largest size in the run */
  double trusted_until;  /* the tolerance holds up to here */

  /* Translated sentences on an early stop or a missed tolerance, with the time; or NULL. */
  const char *note;
} SolveCurve;

BASE_DECLARE_SHARED(SolveCurve, solve_curve)

/* All variables at @t: the history before 0, and NaN after `end`. */
void solve_curve_eval(const SolveCurve *curve, double t, double *x);
/* One variable at @t. Here and below, @variable may be any column: an output too. */
double solve_curve_value(const SolveCurve *curve, guint variable, double t);

/* The least and greatest value of @variable in each of @columns equal parts of [@from, @to], cut to
 * [0, end]; NaN for a part outside. The cost follows the columns, not the periods in them. */
void solve_curve_envelope(const SolveCurve *curve, guint variable, double from, double to,
                          guint columns, double *low, double *high);

/* Widens [@low, @high] to hold @variable between @from and @to, to all the digits that it has. */
void solve_curve_extremes(const SolveCurve *curve, guint variable, double from, double to,
                          double *low, double *high);
/* Adds the integrals of x·cos(ωt) and x·sin(ωt) between @from and @to to the two @sums. */
void solve_curve_integrate(const SolveCurve *curve, guint variable, double from, double to,
                           double omega, double *sums);

/* The method's own step points in [0, end], ascending from 0. */
gsize solve_curve_n_nodes(const SolveCurve *curve);
double solve_curve_node_time(const SolveCurve *curve, gsize node);
/* The last step point at or before @t. */
gsize solve_curve_find_node(const SolveCurve *curve, double t);
/* The value at a step point: solve_curve_value() at its time, without the search. */
double solve_curve_node_value(const SolveCurve *curve, gsize node, guint variable);
