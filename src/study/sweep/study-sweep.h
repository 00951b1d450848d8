/* What a sweep varies and measures, read from a setup's options. Immutable and reference counted.
 */
#pragma once

#include "model/dde-options.h"
#include "study/sweep/study-measure.h"

#define STUDY_MAX_AXES 2
#define STUDY_MAX_POINTS 4194304
#define STUDY_MAX_FAMILY 64

typedef struct {
  guint param;
  guint count;
  double *values;
  gboolean listed; /* given one by one, and so not evenly spaced */
  gboolean log;
} StudyAxis;

/* The way in which each point hands its end to the next, along the first axis. */
typedef enum {
  STUDY_CARRY_NONE,
  STUDY_CARRY_UP, /* through ascending values */
  STUDY_CARRY_DOWN,
  STUDY_CARRY_BOTH, /* up, and then down from there */
  STUDY_N_CARRIES
} StudyCarry;

/* As DDE_OPTION_SWEEP_CARRY and the CSV spell them. The first is NULL. */
extern const char *const study_carry_names[STUDY_N_CARRIES];

/* When an orbit is read. */
typedef enum {
  STUDY_STROBE_SLOW, /* once in each slow period */
  STUDY_STROBE_FAST,
  STUDY_STROBE_MAXIMA,
} StudyStrobe;

/* A sheet is one curve or one map: the axes' whole grid, for one value of the family and one
 * direction. */
typedef struct {
  guint member;         /* among the family's values; 0 without one */
  StudyCarry direction; /* never STUDY_CARRY_BOTH */
} StudySheet;

typedef struct {
  const DdeSetup *setup; /* as given */
  const DdeSetup *base;  /* with the held values and the sweep's end time */
  guint n_axes;
  StudyAxis axes[STUDY_MAX_AXES];
  StudyAxis family; /* its count is 0 where there is none */
  StudyCarry carry; /* none for a measure that cannot be carried, whatever the option says */
  guint n_sheets;   /* by member, and within that up before down */
  gsize n_cells;    /* in a sheet, numbered with the last axis changing fastest */
  gsize n_points;   /* a point's number is sheet·n_cells + cell, in either direction */
  guint n_held;
  guint *held; /* the parameters that DDE_OPTION_SWEEP_SET gives a value, unless they are varied */

  const StudyMeasure *measure;
  guint variable;     /* attractors are told apart by all variables, and described by this one */
  int per;            /* the parameter that divides Q, or -1 */
  DdeId divisor;      /* in its place, a slow amplitude that is no plain parameter; or DDE_NONE */
  gboolean theory;    /* is asked for, and study_measure_theory() has one */
  StudyStrobe strobe; /* for an orbit, */
  guint n_samples;    /* and the most values that a point of it has; else 0 */
  double transient;
  double tol;
} StudySweep;

/* Fails with DDE_ERROR_VALUE and a sentence that names the cause. */
StudySweep *study_sweep_new(const DdeSetup *setup, GError **error);
BASE_DECLARE_SHARED(StudySweep, study_sweep)

StudySheet study_sweep_sheet(const StudySweep *sweep, guint sheet);
/* Whether @param is that of an axis or of the family. */
gboolean study_sweep_varies(const StudySweep *sweep, guint param);
/* The values of the axes at @point. */
void study_sweep_values(const StudySweep *sweep, gsize point, double *values);
/* That of the family, which must be there. */
double study_sweep_family_value(const StudySweep *sweep, gsize point);
/* The exploration of which @point is the run; in a carried sweep, but for its history. */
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
/* The parameter that is varied unless an option names one. The model must have some. */
guint study_sweep_usual_param(const DdeModel *model);
/* The parameter that divides Q unless an option names one, or -1 if the slow amplitude is none. */
int study_sweep_usual_per(const DdeModel *model);
/* Whether @param shapes the history or the start, and whether it appears anywhere else. */
gboolean study_param_in_history(const DdeModel *model, guint param);
gboolean study_param_in_equations(const DdeModel *model, guint param);
