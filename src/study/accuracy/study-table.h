/* The errors of a method over N (rows) and Ω (columns). Immutable and reference counted.
 *
 * An error is the largest difference from the reference in one variable, over the step points.
 */
#pragma once

#include "solve/problem/solve-hypotheses.h"
#include "solve/solve-method.h"
#include "study/accuracy/study-plan.h"

/* The tolerances at which the direct solver is measured. */
#define STUDY_DIRECT_RUNS 7

typedef enum {
  STUDY_CELL_PENDING,
  STUDY_CELL_ABSENT, /* H < T, or the paper leaves it out */
  STUDY_CELL_DONE,
  STUDY_CELL_REFUSED, /* it cannot start, or is too much work */
  STUDY_CELL_FAILED,  /* the run or its reference stopped early */
} StudyCellState;

/* Why an error that was measured does not tell the method's accuracy. */
typedef enum {
  STUDY_DOUBT_NONE,
  STUDY_DOUBT_OFF_STROBE, /* compared with x at times that are not stroboscopic */
  STUDY_DOUBT_UNRESOLVED, /* the reference is not much more accurate than this */
  STUDY_DOUBT_LOST,       /* comparable to the whole swing of the solution */
} StudyDoubt;

typedef struct {
  StudyCellState state;
  StudyDoubt doubt;
  guint steps; /* N and ν; 0 for the direct solver */
  guint micro;
  gboolean plain; /* sam4 crossed every period, as that was cheaper than N macro steps */
  double error;   /* NaN unless done */
  guint64 calls;
  double order;    /* observed from the next smaller N; or NaN */
  double printed;  /* in the paper; or NaN */
  const char *why; /* a translated sentence for a cell that is refused or failed */
} StudyCell;

typedef enum {
  STUDY_SERIES_MAIN,   /* the plan's method: a cell for each row */
  STUDY_SERIES_BESIDE, /* the paper's method beside sam4, likewise; otherwise none */
  STUDY_SERIES_DIRECT, /* against x, by tolerance, when the plan asks for cost; otherwise none */
  STUDY_N_SERIES
} StudySeries;

typedef struct {
  double omega;
  const SolveProblem *problem; /* NULL when there is none at this Ω: the cells say why */
  SolveHypotheses hypotheses;
  StudyCell *cells[STUDY_N_SERIES];
  double order;     /* of the line fitted to the main series; or NaN */
  const char *note; /* translated, on the reference; or NULL */
} StudyColumn;

/* Where a row meets the diagonal, along which N and Ω grow in proportion. */
typedef struct {
  int column;   /* -1 where it does not */
  double order; /* observed from the row of the next smaller N; or NaN */
} StudyDiagonal;

typedef struct {
  const DdeSetup *setup;
  StudyPlan plan;
  guint lengths[STUDY_N_SERIES];
  StudyColumn *columns;
  StudyDiagonal diagonal[STUDY_PLAN_MAX];
  double diagonal_order; /* at its finest end; or NaN */
  gboolean printed;      /* this is the paper's table number plan.table */
  double progress;       /* the share of the cells that are not pending */
} StudyTable;

/* A field left at zero takes its default. */
typedef struct {
  guint threads;     /* one for each core */
  guint64 max_calls; /* of one run */
  GCancellable *cancellable;
  /* Called on the calling thread about ten times a second, with the table so far, borrowed. */
  void (*update)(const StudyTable *table, gpointer data);
  gpointer data;
} StudyTableOptions;

/* Computes the table that the options of @setup plan; the result does not depend on the threads.
 * Fails as study_plan_load() does, and when cancelled. @options may be NULL. */
StudyTable *study_table_compute(const DdeSetup *setup, const StudyTableOptions *options,
                                GError **error);
BASE_DECLARE_SHARED(StudyTable, study_table)

/* Whether the two setups give the same table. */
gboolean study_table_same_inputs(const DdeSetup *a, const DdeSetup *b);
SolveMethod study_table_method(const StudyTable *table, StudySeries series);
/* How many cells of the main series are in @state. */
guint study_table_count(const StudyTable *table, StudyCellState state);
/* @setup with the Ω, N, ν and variant of SAM of one cell; NULL when it cannot take that Ω. */
DdeSetup *study_table_cell_setup(const StudyTable *table, const DdeSetup *setup, guint row,
                                 guint column);

/* Whether @cell has an error above 0 that can be taken at its word. */
gboolean study_cell_is_sound(const StudyCell *cell);
