/* What a sweep varies and measures, read from a setup's options. Immutable and reference counted.
 */
#pragma once

#include "model/dde-options.h"
#include "study/sweep/study-measure.h"

#define STUDY_MAX_AXES 2
#define STUDY_MAX_POINTS 4194304

typedef struct {
  guint param;
  guint count;
  double *values;
  gboolean listed; /* given one by one, and so not evenly spaced */
  gboolean log;
} StudyAxis;

typedef struct {
  const DdeSetup *setup; /* as given */
  const DdeSetup *base;  /* with the held values and the sweep's end time */
  guint n_axes;
  StudyAxis axes[STUDY_MAX_AXES];
  gsize n_points; /* numbered with the last axis changing fastest */
  guint n_held;
  guint *held; /* the parameters that DDE_OPTION_SWEEP_SET gives a value, unless they are varied */

  const StudyMeasure *measure;
  guint variable; /* attractors are told apart by all variables, and described by this one */
  int per;        /* the parameter that divides Q, or -1 */
  DdeId divisor;  /* in its place, a slow amplitude that is no plain parameter; or DDE_NONE */
  double transient;
  double tol;
} StudySweep;

/* Fails with DDE_ERROR_VALUE and a sentence that names the cause. */
StudySweep *study_sweep_new(const DdeSetup *setup, GError **error);
BASE_DECLARE_SHARED(StudySweep, study_sweep)

/* The varied parameters' values at @point. */
void study_sweep_values(const StudySweep *sweep, gsize point, double *values);
/* The exploration of which @point is the run. */
DdeSetup *study_sweep_point_setup(const StudySweep *sweep, gsize point);
/* Whether the two give the same numbers. */
gboolean study_sweep_equal(const StudySweep *a, const StudySweep *b);

/* Expressions may use the parameters of @setup. The caller frees `values`, after a failure too. */
gboolean study_axis_parse(const DdeSetup *setup, const char *text, StudyAxis *axis, GError **error);
char *study_axis_format(const DdeParam *param, double from, double to, guint count, gboolean log);

/* A new setup in which the sweep no longer holds @param at a value of its own. */
DdeSetup *study_sweep_release(const DdeSetup *setup, guint param);
/* A new setup without a sweep. */
DdeSetup *study_sweep_forget(const DdeSetup *setup);
/* A new setup, with a sweep that suits the model if @setup has none. */
DdeSetup *study_sweep_suggest(const DdeSetup *setup);
/* The parameter that divides Q unless an option names one, or -1 if the slow amplitude is none. */
int study_sweep_usual_per(const DdeModel *model);
/* Whether @param shapes the history or the start, and whether it appears anywhere else. */
gboolean study_param_in_history(const DdeModel *model, guint param);
gboolean study_param_in_equations(const DdeModel *model, guint param);
