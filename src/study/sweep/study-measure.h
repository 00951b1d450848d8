/* The measures of a sweep. Each is a row of one table, from which the command line, the page and
 * the figure all read. */
#pragma once

#include "solve/lanes/solve-family.h"
#include "study/dynamics/study-analysis.h"

/* A point's features are its measure; or an orbit's number of values and then those; or, for
 * attractors, how far it is from settled (1 is the limit) and then these for each variable. */
enum {
  STUDY_TRAIT_LOW,
  STUDY_TRAIT_HIGH,
  STUDY_TRAIT_SLACK, /* by how much the other two may be off */
  STUDY_N_TRAITS
};

/* What a measure is read from. The variable is row 0, and its integrals follow. */
typedef struct {
  SolveRecord record;
  guint n_rows;
  const double *before; /* the rows at the start of the first window, and at its end */
  const double *after;
  double length;   /* of that window */
  double unit;     /* what one unit of the variable counts for */
  guint n_samples; /* the room for them */
} StudyReading;

typedef struct {
  const char *name;  /* in an option, on the command line and in a CSV header */
  const char *title; /* in a list; marked with N_(), as is the next */
  const char *label; /* of an axis: a format that may use the variable, and then the end time */
  double tol;        /* the default */
  double least;      /* a value below this share of the variable's size is judged against that */
  SolveWatch watch;  /* what a run must record; the sweep fills in a variable other than -1 */
  void (*read)(const StudyReading *run, double *features);
  /* In place of those two. Such a measure cannot be carried. */
  const StudyAnalysis *analysis;
  guint at_once; /* points for it: more would cost no less, and be longer in showing */

  gboolean response; /* at the slow frequency, and divided by a parameter */
  gboolean timeless; /* of a steady state, so that the transient plays no part */
  gboolean overall;  /* of the whole state, so that it takes no variable */
  gboolean exponent; /* its sign tells growth from decay, so that 0 is a boundary */
  gboolean orbit;    /* a point has several values: see study_sweep_samples() */
  gboolean instant;  /* taken at the end, so that the transient plays no part */
  gboolean classes;  /* it sorts the points into attractors, by the features that they have */
} StudyMeasure;

/* In the order in which to offer them. The last row has no name. */
extern const StudyMeasure study_measures[];

/* The measure that is the limit of @measure for a weak signal, or NULL. */
const StudyMeasure *study_measure_theory(const StudyMeasure *measure);
/* Ends with NULL. The caller frees the array. */
const char **study_measure_names(void);
/* Reads KIND or KIND:VARIABLE. */
gboolean study_measure_parse(const DdeModel *model, const char *text, const StudyMeasure **measure,
                             guint *variable, GError **error);
