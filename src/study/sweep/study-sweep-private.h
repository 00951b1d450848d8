/* What the files of a sweep share. */
#pragma once

#include "solve/lanes/solve-family.h"
#include "study/sweep/study-sweep-run.h"

#define STUDY_LENGTHENING 3

/* All that a point needs besides its own values. */
typedef struct {
  const StudySweep *sweep;
  SolveFamily *family;
  SolveGrain grain;
  StudyCheck check;

  /* For attractors. */
  double horizon; /* a few of the model's own time units */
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

/* study-points.c */

gboolean study_steps_are_feasible(const SolveSteps *steps);
/* How many members with these steps may run together. */
gsize study_steps_batch(const SolveSteps *steps);
/* Fills @records, batching the members as their steps allow. One whose steps are out of reach has a
 * life of NaN. */
void study_points_run(const StudyScheme *scheme, const SolveMember *members,
                      const SolveSteps *steps, gsize count, guint threads,
                      const SolveMonitor *monitor, double *records);
/* Steps that are too long can blow up by themselves. Solves the members whose @records end early
 * again, more finely, until they are sound or their end is confirmed. */
void study_points_retry(const StudyScheme *scheme, const SolveMember *members, gsize count,
                        const SolveMonitor *monitor, double *records);
/* Sets the @states and @features of @members, which it may lengthen. Gives the number of them that
 * are known to miss the tolerance. */
guint study_points_measure(const StudyScheme *scheme, SolveMember *members, gsize count,
                           const SolveMonitor *monitor, guint8 *states, double *features);

/* study-compare.c */

/* A run that reached its end. */
typedef struct {
  const SolveSteps *steps;
  double *record;
} StudyTrial;

/* The error of @coarse, in tolerances. Raises @gaps to the relative distance at each probe. */
double study_compare_trials(const StudyScheme *scheme, const SolveMember *member,
                            const StudyTrial *coarse, const StudyTrial *fine, double *gaps);

/* study-scheme.c */

/* Clear @scheme after a failure too. */
gboolean study_scheme_init(StudyScheme *scheme, const StudySweep *sweep, guint threads,
                           GCancellable *cancellable, GError **error);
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
