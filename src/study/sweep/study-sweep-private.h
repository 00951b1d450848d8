/* What the files of a sweep share. */
#pragma once

#include "solve/lanes/solve-family.h"
#include "study/sweep/study-sweep-run.h"

#define STUDY_LENGTHENING 3
/* A few lanes take nearly as long as half of them all, so a batch has points for two runs, and
 * those that need refining share one. */
#define STUDY_MAX_BATCH (2 * SOLVE_MAX_LANES)

/* The frequencies that act on the runs of a sweep. */
typedef struct {
  gboolean slow, fast;
} StudyForcing;

/* What one point of a carried sweep hands to the next. */
typedef struct {
  StudyForcing forcing;
  SolveTrail *trail;
  SolveCurve *curve; /* the point's own run, once it has reached its end */
  double handover;
} StudyBaton;

/* All that a point needs besides its own values. */
typedef struct {
  StudySweep *sweep;   /* without a family */
  gpointer prepared;   /* by an analysis, which needs nothing below */
  const char *refusal; /* in its place: why no point has a value */

  SolveFamily *family;
  SolveGrain grain;
  double horizon; /* a few of the model's own time units: too soon for chaos to part two runs */

  StudyBaton *baton; /* in the copy that one chain of a carried sweep has */

  /* For attractors. */
  double *nudge;
  guint lengthenings; /* how often a run may be made STUDY_LENGTHENING times longer */
  guint n_known;
  double *known; /* the features of the spots that have settled */
} StudyScheme;

/* What has been found at some points, each array by point. */
typedef struct {
  guint8 *states;
  double *features;
  const char **whys; /* for an analysis; each lasts for ever */
  StudyCheck check;
} StudyFindings;

/* study-axis.c */

/* The parameter before the = of @text. */
int study_find_assigned(const DdeModel *model, const char *text, GError **error);
/* The indices by ascending value. The caller frees them. */
guint *study_axis_order(const StudyAxis *axis);

/* study-sweep.c */

/* The sweep of one value of the family alone, whose points follow those of the one before. */
StudySweep *study_sweep_member(const StudySweep *sweep, guint member);
/* The same points, with the theory as their measure. */
StudySweep *study_sweep_limit(const StudySweep *sweep);

/* study-forcing.c */

StudyForcing study_forcing_find(const StudySweep *sweep);
StudyStrobe study_forcing_strobe(StudyForcing forcing);
/* The time near the end of a run at which the forcing is as it was at t = 0. */
double study_forcing_handover(StudyForcing forcing, const SolveMember *member, double until);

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
/* What one unit of the variable counts for in the measure, where the axes have these @values. */
double study_measure_unit(const StudySweep *sweep, const double *values);
/* The same for one unit of the slow forcing's amplitude. */
double study_measure_gain(const StudySweep *sweep, const double *values);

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
  gboolean parted; /* for a value: one started out alike, and parted; for an orbit: the last did */
  double gap;      /* between the last pair's orbits */
  double allowed;  /* what the tolerance came to for the last pair, in the measure's units */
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

/* Measures @members, which it may lengthen. */
void study_points_measure(const StudyScheme *scheme, SolveMember *members, gsize count,
                          const SolveMonitor *monitor, StudyFindings *findings);

/* study-answers.c */

/* Measures up to STUDY_MAX_BATCH @points by the sweep's analysis. */
void study_answers_measure(const StudyScheme *scheme, const guint *points, gsize count,
                           const SolveMonitor *monitor, StudyFindings *findings);

/* study-chain.c: a chain is the points of a carried sweep that follow from one another. */

/* What is dealt out among shards: the chains, or else the points. */
gsize study_sweep_n_units(const StudySweep *sweep);
gsize study_sweep_unit(const StudySweep *sweep, gsize point);

/* A baton for the chain of these @points. */
StudyBaton *study_baton_new(const StudyScheme *scheme, const guint *points, gsize count);
void study_baton_free(StudyBaton *baton);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StudyBaton, study_baton_free)
/* Moves on from a point that has ended in @state. */
void study_baton_pass(StudyBaton *baton, StudyPointState state, double tol);

/* study-batches.c */

/* Some points of one scheme, for one thread: all at once, or in a chain one after another. */
typedef struct {
  guint member;
  guint start; /* among the plan's points */
  guint count;
  double calls;
} StudyBatch;

typedef struct {
  GArray *points;  /* guint, in the numbering of their members' sweeps */
  GArray *batches; /* in the order in which to take them */
  double calls;    /* of them all */
} StudyBatches;

/* Deals out the points of the shard, and marks in @states those with nothing to measure. @schemes
 * has one for each member. */
StudyBatches study_batches_new(const StudySweep *sweep, const StudyScheme *schemes,
                               const StudySweepOptions *options, guint threads, guint8 *states);
void study_batches_clear(StudyBatches *batches);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StudyBatches, study_batches_clear)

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

/* study-orbit.c */

/* Judges two runs by their features, for a variable of this @size. @result comes with their error
 * at the start. */
void study_orbit_compare(const double *coarse, const double *fine, double tol, double size,
                         StudyVotes *votes, StudyComparison *result);

/* study-scheme.c */

/* Takes @sweep. Clear @scheme after a failure too. */
gboolean study_scheme_init(StudyScheme *scheme, StudySweep *sweep, GCancellable *cancellable,
                           GError **error);
/* Roughly the calls to f of the first run of @member. */
double study_scheme_calls(const StudyScheme *scheme, const SolveMember *member);
void study_scheme_clear(StudyScheme *scheme);

/* study-basins.c */

/* Whether two points' features, of @n variables, may be those of one attractor. */
gboolean study_basins_match(const double *a, const double *b, guint n);

/* Labels the points of @result that are done, in @labels, and lists its attractors, in one block
 * that g_free() frees. */
void study_basins_find(StudySweepResult *result, const double *features, double *labels);

/* study-sweep-result.c */

/* For @count points of @sweep, all pending. FALSE when they do not fit in memory. */
gboolean study_findings_init(StudyFindings *findings, const StudySweep *sweep, gsize count);
void study_findings_clear(StudyFindings *findings);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(StudyFindings, study_findings_clear)

/* Takes what @findings holds, but the features only if they are @whole. Only a whole result can be
 * written as a shard. @limit is the result of study_sweep_limit(), or NULL. */
StudySweepResult *study_sweep_result_new(const StudySweep *sweep, StudyFindings *findings,
                                         gboolean whole, const StudySweepResult *limit);

/* study-sweep-csv.c */

void study_csv_append_header(const StudySweep *sweep, GString *csv);
/* The points in the order of their rows. The caller frees them. */
guint *study_csv_list_points(const StudySweep *sweep);
/* How many rows @point has, and one of them without its line end. */
guint study_csv_count_rows(const StudySweepResult *result, gsize point);
void study_csv_append_row(const StudySweepResult *result, gsize point, guint row, GString *csv);
