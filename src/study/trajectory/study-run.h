/* One exploration solved: the three curves of the trajectory view, and how far apart they are.
 *
 * Immutable and reference counted. A run starts with no curve, and each study_run_add() gives a new
 * run with one more, so that quick curves can be shown while a slow one is on its way.
 */
#pragma once

#include "model/dde-options.h"
#include "solve/problem/solve-hypotheses.h"
#include "solve/solve-method.h"
#include "study/trajectory/study-gap.h"

/* In the order in which to add them. */
typedef enum {
  STUDY_CURVE_SAM,
  STUDY_CURVE_AVERAGED,
  STUDY_CURVE_OSCILLATORY,
  STUDY_N_CURVES
} StudyCurve;

typedef enum {
  STUDY_QUALITY_DRAFT, /* good to the pixel and quick, for use during a drag */
  STUDY_QUALITY_FINAL,
} StudyQuality;

typedef struct {
  gboolean pending; /* not tried yet */
  StudyQuality quality;
  const SolveCurve *curve; /* NULL while pending, or when the note says why there is none */
  const char *note;        /* translated plain text that the user should see, or NULL */
  const char *warning;     /* why the curve should not be trusted, to show prominently; or NULL */
} StudyTrace;

typedef struct {
  const SolveProblem *problem;
  SolveHypotheses hypotheses; /* meaningful unless problem->not_averageable */
  StudyTrace traces[STUDY_N_CURVES];
  /* Theorem 1's curve. It is the averaged trace too, unless it is missing or off: that is then the
   * averaged solution to all orders, which comes with the oscillatory one. */
  StudyTrace theorem;
  const SolveCurve *mean;   /* the oscillatory curve's over a period, or NULL */
  StudyGap sam_error;       /* SAM against the averaged curve, at SAM's step points */
  StudyGap averaging_error; /* Theorem 1's against oscillatory, at stroboscopic times (a sample) */
  /* See study-readings.h. */
  guint64 direct_calls;
  gboolean direct_calls_estimated;
  double response;
} StudyRun;

/* Fails when the values make no sense; the message then stands in for the picture. */
StudyRun *study_run_new(const DdeSetup *setup, GError **error);

/* Solves one curve, or solves it again. NULL only when cancelled. @monitor may be NULL.
 *
 * SAM takes the largest valid N when the setup's is too large. Where Theorem 1 does not apply, or
 * is too slow for a draft, the averaged curve stays pending until the oscillatory one is added. */
StudyRun *study_run_add(const StudyRun *run, StudyCurve which, StudyQuality quality,
                        const SolveMonitor *monitor);

/* All three curves at final quality. */
StudyRun *study_run_solve(const DdeSetup *setup, const SolveMonitor *monitor, GError **error);

/* For a curve that was made on its own, by a method that does not check itself: why not to trust
 * it. Otherwise NULL. */
char *study_doubt(const SolveCurve *curve);

/* The variant of SAM that the setup's options choose. */
SolveMethod study_sam_method(const DdeSetup *setup);

BASE_DECLARE_SHARED(StudyRun, study_run)
