/* Computes a sweep on all cores. A point's value depends on the sweep alone: not on the threads,
 * the shard or the order. */
#pragma once

#include "solve/solve-method.h"
#include "study/sweep/study-sweep.h"

/* More than this are a continuum, and the rest join the nearest. */
#define STUDY_MAX_ATTRACTORS 256
/* Q and its theory have parted when they differ by this share of the larger. */
#define STUDY_THEORY_GAP 0.05

typedef enum {
  STUDY_POINT_PENDING, /* not reached yet, or in another shard */
  STUDY_POINT_DONE,
  STUDY_POINT_FAILED,    /* the solution blows up, or f loses its value */
  STUDY_POINT_UNDEFINED, /* there is nothing to measure, as with a negative delay */
  STUDY_POINT_MISSED,    /* it has a value, but not to the tolerance */
  STUDY_N_POINT_STATES
} StudyPointState;

static inline gboolean
study_point_has_value(StudyPointState state)
{
  return state == STUDY_POINT_DONE || state == STUDY_POINT_MISSED;
}

/* How the points that have a value were solved; all zero where that is not known. */
typedef struct {
  gsize n_checked;
  gsize n_averaged; /* the others took direct steps */
  gsize n_sampled;  /* orbits that are done, although their runs part */
  double error;     /* the largest within the tolerance, and relative as that is */
  double allowed;   /* the largest error that the tolerance allows any, in the measure's units */
} StudyCheck;

typedef struct {
  gsize n_points;
  const double *low, *high; /* the range of each variable */
} StudyAttractor;

/* Immutable and reference counted. */
typedef struct StudySweepResult {
  const StudySweep *sweep;
  const guint8 *states; /* StudyPointState, by point */
  const double *values; /* where it has one: the measure, the attractor's number, or an orbit's last
                           value; else NaN */
  gsize counts[STUDY_N_POINT_STATES];
  StudyCheck check;
  const double *features;  /* by point, for a shard; NULL in a partial result, but for an orbit */
  const char *const *whys; /* by point: NULL, or a sentence on its state. May itself be NULL. */

  /* By point where the sweep has `theory`, and else NULL. They are known before the points are. */
  const guint8 *theory_states;          /* StudyPointState */
  const double *theory;                 /* or NaN */
  const struct StudySweepResult *limit; /* which holds those two */
  double theory_peak;                   /* the largest, or 0 */

  guint n_attractors; /* in the order of their ranges' middles */
  const StudyAttractor *attractors;
  gsize n_unsettled; /* points that are still changing at the end of their longest run */
} StudySweepResult;

/* All zero computes the whole sweep on every core. */
typedef struct {
  guint threads;
  guint shard; /* from 0: every n_shards-th point or carried chain, starting with this one */
  guint n_shards;
  /* These are called on the calling thread: `progress` some twenty times a second, and `partial`
   * less often, with a borrowed result in which the points are spread coarse to fine. */
  SolveMonitor monitor;
  void (*partial)(const StudySweepResult *result, gpointer data);
} StudySweepOptions;

/* Fails with G_IO_ERROR_CANCELLED, or with SOLVE_ERROR when no point has a value to find or the
 * work is out of reach. @options may be NULL. */
StudySweepResult *study_sweep_run(const StudySweep *sweep, const StudySweepOptions *options,
                                  GError **error);
BASE_DECLARE_SHARED(StudySweepResult, study_sweep_result)

/* The values of an orbit at @point, in the order of time. There is at least one if it has a value.
 */
const double *study_sweep_samples(const StudySweepResult *result, gsize point, guint *count);
/* Whether Q and its theory are both known at @point, and visibly differ. */
gboolean study_sweep_theory_parts(const StudySweepResult *result, gsize point);

/* A phrase on the steps and their check, or NULL where nothing is known of them. */
char *study_sweep_describe_steps(const StudySweepResult *result);
/* Sentences on whatever limits the result; often none. */
GStrv study_sweep_list_warnings(const StudySweepResult *result);

/* The family, the axes, the measure, its theory and the direction, for the points that are not
 * pending. A point without a value has nan, or the attractor -1. */
void study_sweep_write_csv(const StudySweepResult *result, GString *csv);

/* Shards */

/* Fails with DDE_ERROR_VALUE if @sweep is carried along the only parameter that it has. */
gboolean study_sweep_check_shards(const StudySweep *sweep, GError **error);
/* The CSV with the columns that study_merge_add() needs. */
void study_sweep_write_shard(const StudySweepResult *result, guint shard, guint n_shards,
                             GString *csv);

typedef struct StudyMerge StudyMerge;

StudyMerge *study_merge_new(void);
void study_merge_free(StudyMerge *merge);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(StudyMerge, study_merge_free)
/* Reads one shard, or several in a row. @name appears in errors, which are DDE_ERROR_VALUE. */
gboolean study_merge_add(StudyMerge *merge, const char *text, const char *name, GError **error);
/* The whole sweep, or an error that names the missing shards. */
StudySweepResult *study_merge_finish(StudyMerge *merge, GError **error);
