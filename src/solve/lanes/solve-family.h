/* A model in which one or two parameters are left open, solved for many of their values at once,
 * one in each lane of a wide machine.
 *
 * No solution is kept: a run leaves only a record of what was watched. A member's record depends on
 * that member and its steps alone, to the bit. A family is immutable, so threads may share it.
 */
#pragma once

#include "solve/curve/solve-options.h"
#include "solve/lanes/solve-samples.h"
#include "solve/lanes/solve-trail.h"

#define SOLVE_MAX_OPEN 2
#define SOLVE_MAX_WINDOWS 3
/* Times at which every record holds the state, for comparing runs on the way. */
#define SOLVE_N_PROBES 7
#define SOLVE_MAX_LANES 64
#define SOLVE_LEVEL 1.5

typedef struct SolveFamily SolveFamily;

typedef enum {
  SOLVE_INTEGRAL_NONE,
  SOLVE_INTEGRAL_PLAIN,   /* of x: one more row */
  SOLVE_INTEGRAL_FOURIER, /* of x·cos(ωt) and x·sin(ωt): two more rows */
} SolveIntegral;

/* A record has a row for each watched variable, and then one for each integral, which is known up
 * to a constant. */
typedef struct {
  int variable; /* or -1 for all of them, without integrals */
  SolveIntegral integral;
  guint n_windows;
  gboolean extremes;
  gboolean roughly; /* extremes that are good enough to draw will do */
  guint n_samples;  /* the room for those of the variable in the first window */
} SolveWatch;

typedef struct {
  double values[SOLVE_MAX_OPEN];
  double edges[SOLVE_MAX_WINDOWS + 1]; /* of the windows, ascending; the run ends at the last */
  double strobe;                       /* the period of the samples, or 0 for maxima */

  /* From solve_family_describe(). */
  double omega; /* Ω and ω, or 0 */
  double slow;
  double shortest; /* delays, or 0 */
  double longest;
} SolveMember;

/* The values of the other parameters are @setup's. */
SolveFamily *solve_family_new(const DdeSetup *setup, const guint *params, guint n_params,
                              const SolveWatch *watch);
void solve_family_free(SolveFamily *family);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveFamily, solve_family_free)

/* Completes @member from its values. FALSE when a delay or a frequency makes no sense. */
gboolean solve_family_describe(const SolveFamily *family, SolveMember *member);
/* @member as a problem for the methods that solve one at a time. @prelude may be NULL. */
SolveProblem *solve_family_problem(const SolveFamily *family, const SolveMember *member,
                                   const SolvePrelude *prelude, GError **error);

/* Records */

double solve_probe_time(double until, guint probe);
/* In doubles. */
gsize solve_family_record_size(const SolveFamily *family);
guint solve_family_n_rows(const SolveFamily *family);

/* A view of a record. Each array is by time or window, and then by row. */
typedef struct {
  double *life; /* the time up to which the solution is finite: at least the end, unless it fails */
  double *probes; /* by variable; a run on its own leaves those that are not watched at 0, and gives
                   * a watched output the place of the last */
  double *edges;
  double *low;
  double *high;
  SolveSamples *samples; /* if they are watched */
} SolveRecord;

SolveRecord solve_family_record(const SolveFamily *family, double *data);

/* Steps */

/* The coarsest steps worth trying, in terms that suit every member. */
typedef struct {
  double step;       /* the longest on the slow scale */
  guint micro;       /* the fewest in a fast period */
  gboolean periodic; /* twoscale applies */
  gboolean abrupt;   /* lanes will not do: f has jumps or brief inputs, which fixed steps would
                      * stride over, or there are lookups or events, or an output is watched */
} SolveGrain;

/* Where the delayed states come from. */
typedef enum {
  SOLVE_PAST_PRESENT,      /* there is no delay, or it is 0 */
  SOLVE_PAST_HISTORY,      /* the run is no longer than the delay */
  SOLVE_PAST_REPLAYED,     /* the same call, one delay earlier */
  SOLVE_PAST_INTERPOLATED, /* several delays, or one shorter than a step */
} SolvePast;

typedef struct {
  SolvePast past;
  guint count; /* steps in a delay, where members that run together must agree on it; else 0 */
  double h;
  gboolean in_step; /* members that run together share their forcing, and so must agree on h */
  double calls;     /* to f */
  double bytes;     /* for each lane */
} SolveSteps;

/* Judged from some typical members. */
SolveGrain solve_family_grain(const SolveFamily *family, const SolveMember *members, gsize count);
/* At level 0 the grain's own, and SOLVE_LEVEL times shorter at each level above. */
SolveSteps solve_family_steps(const SolveFamily *family, const SolveMember *member,
                              const SolveGrain *grain, guint level);
/* Whether @member is better solved on its own than in a lane. */
gboolean solve_family_prefers_single(const SolveFamily *family, const SolveMember *member,
                                     const SolveGrain *grain);
/* Orders steps so that 0 means that their members can run together. */
int solve_steps_compare(const SolveSteps *a, const SolveSteps *b);

/* Running */

/* Fills @records for up to SOLVE_MAX_LANES members that can run together. @nudge is added to the
 * state at t = 0, unless it is NULL. FALSE when cancelled. */
gboolean solve_family_run(const SolveFamily *family, const SolveMember *members,
                          const SolveSteps *steps, gsize count, const double *nudge,
                          const SolveMonitor *monitor, double *records);

/* The distance between two records of @member, in the units of the tolerance. */
typedef double (*SolveDistance)(const SolveMember *member, double *coarse, double *fine,
                                gconstpointer data);

typedef struct {
  double tol;
  SolveDistance distance;
  gconstpointer data;
  /* The run goes on from this, and keeps what that needs to take it up to @handover; or NULL. */
  const SolveTrail *trail;
  double handover;
} SolveDemand;

/* One member by the method `auto`, whose curve says how it went but has no other values. A run that
 * is out of reach has a life of NaN, and may have no curve. */
SolveCurve *solve_family_run_single(const SolveFamily *family, const SolveMember *member,
                                    const SolveDemand *demand, const double *nudge,
                                    const SolveMonitor *monitor, double *record);
