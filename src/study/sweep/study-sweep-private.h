/* What the files of a sweep share. */
#pragma once

#include "solve/lanes/solve-family.h"
#include "study/sweep/study-sweep-run.h"

#define STUDY_LENGTHENING 3
/* A few lanes take nearly as long as half of them all, so a batch has points for two runs, and
 * those that need refining share one. */
#define STUDY_MAX_BATCH (2 * SOLVE_MAX_LANES)

/* All that a point needs besides its own values. */
typedef struct {
  const StudySweep *sweep;
  SolveFamily *family;
  SolveGrain grain;
  double horizon; /* a few of the model's own time units: too soon for chaos to part two runs */

  /* For attractors. */
  double *nudge;
  guint lengthenings; /* how often a run may be made STUDY_LENGTHENING times longer */
  guint n_known;
  double *known; /* the features of the spots that have settled */
} StudyScheme;

/* study-crew.c */

typedef void (*StudyTask)(gsize task, gpointer data);

/* Runs tasks 0 to @count - 1, taking them in order, until they are done or @cancellable fires.
 * Meanwhile the calling thread calls @tick now and then, unless that is NULL. */
void study_crew_run(guint threads, gsize count, StudyTask task, void (*tick)(gpointer data),
                    gpointer data, GCancellable *cancellable);

/* study-reading.c */

gsize study_measure_n_features(const StudySweep *sweep);
/* Fails when @point has nothing to measure. */
gboolean study_measure_member(const StudyScheme *scheme, gsize point, SolveMember *member,
                              GError **error);
double study_measure_until(const StudySweep *sweep, const SolveMember *member);
void study_measure_read(const StudyScheme *scheme, const SolveMember *member, double *record,
                        double *features);
/* What one unit of the variable counts for in the measure. */
double study_measure_unit(const StudySweep *sweep, const SolveMember *member);

/* study-lanes.c */

/* How many members with these steps may run together. */
gsize study_steps_batch(const SolveSteps *steps);
/* Fills @records, batching the members as their steps allow. */
void study_lanes_run(const StudyScheme *scheme, const SolveMember *members, const SolveSteps *steps,
                     gsize count, const SolveMonitor *monitor, double *records);

/* study-ladder.c */

/* What a point's earlier pairs of runs have shown, for when they part on the way. */
typedef struct {
  guint agreed;    /* so many had the same attractor, or in a row the same value */
  gboolean proven; /* enough of them had the same attractor */
  gboolean torn;   /* one had two attractors */
  gboolean parted; /* for a value: one started out alike, and parted */
} StudyVotes;

/* How a member was solved. */
typedef struct {
  guint level;        /* the level to start from, and afterwards the first that resolves it */
  SolveMethod method; /* SOLVE_METHOD_DIRECT in a lane too */
  double error;       /* in tolerances */
  StudyVotes votes;
} StudyVerdict;

/* Solves up to STUDY_MAX_BATCH members ever more finely, each until two runs agree or never will.
 * Unless @patient, one that is sensitive is not refined at all. A record that is out of reach has a
 * life of NaN. */
void study_ladder_climb(const StudyScheme *scheme, const SolveMember *members, gsize count,
                        gboolean patient, const SolveMonitor *monitor, double *records,
                        StudyVerdict *verdicts);

/* study-points.c */

/* Sets the @states and @features of @members, which it may lengthen, and adds to @check. */
void study_points_measure(const StudyScheme *scheme, SolveMember *members, gsize count,
                          const SolveMonitor *monitor, guint8 *states, double *features,
                          StudyCheck *check);

/* study-compare.c */

typedef struct {
  double error;      /* in tolerances */
  double doubt;      /* above 1, the runs are so far apart on the way that the measures may agree by
                        chance */
  gboolean resolved; /* the two runs start out alike, */
  gboolean parted;   /* and end far apart, as in chaos */
  gboolean pending;  /* they agree, but further runs must bear that out */
} StudyComparison;

/* For two runs that reached their end. */
StudyComparison study_compare_records(const StudyScheme *scheme, const SolveMember *member,
                                      double *coarse, double *fine, StudyVotes *votes);

/* study-scheme.c */

/* Clear @scheme after a failure too. */
gboolean study_scheme_init(StudyScheme *scheme, const StudySweep *sweep, GCancellable *cancellable,
                           GError **error);
/* Roughly the calls to f of the first run of @member. */
double study_scheme_calls(const StudyScheme *scheme, const SolveMember *member);
void study_scheme_clear(StudyScheme *scheme);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StudyScheme, study_scheme_clear)

/* study-basins.c */

/* Whether two points' features, of @n variables, may be those of one attractor. */
gboolean study_basins_match(const double *a, const double *b, guint n);

/* Labels the points of @result that are done, in @labels, and lists its attractors, in one block
 * that g_free() frees. */
void study_basins_find(StudySweepResult *result, const double *features, double *labels);

/* study-sweep-run.c */

/* Takes @states, and @features too if @whole. Only a whole result can be written as a shard. */
StudySweepResult *study_sweep_result_new(const StudySweep *sweep, guint8 *states, double *features,
                                         gboolean whole, const StudyCheck *check);
