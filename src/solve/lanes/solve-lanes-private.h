/* What the files of the lane solver share. */
#pragma once

#include "model/eval/dde-machine.h"
#include "solve/lanes/solve-family.h"
#include "solve/problem/solve-reads.h"

#define SOLVE_RK_STAGES 4
/* Half steps that the shared forcing is tabulated for at a time. */
#define SOLVE_TABLE_LANES 32
/* A sum of steps may fall this far short of the time that it was meant to reach. */
#define SOLVE_STEP_SLACK (1 + 1e-12)

/* f. Where all members keep the same times, the forcing that they have in common
 * is taken out into `shared`, whose outputs are the inputs of `own`. */
typedef struct {
  DdeProgram *own;
  DdeProgram *shared; /* or NULL */
} SolveCode;

struct SolveFamily {
  DdeSetup *setup;
  guint n_params;
  guint params[SOLVE_MAX_OPEN];
  SolveWatch watch;

  guint dimension;
  guint first_watched; /* the variables that are the first rows of a record */
  guint n_watched;
  guint n_rows;
  guint n_reads;
  SolveRead *reads; /* by slot */

  DdeGraph *graph; /* parameter i is the open parameter i */
  guint n_delays;
  DdeId *facts;        /* Ω, ω and the delays */
  gboolean keeps_time; /* all members have the same steps at each level */
  DdeId *rhs;
  SolveCode code;      /* none where only the adaptive solvers will do */
  DdeProgram *history; /* φ, and then x(0) */
};

/* A cubic in every lane, from its values and slopes at both ends. */
typedef struct {
  const double *x0, *f0, *x1, *f1;
  const double *t0, *h;
} SolvePiece;

typedef struct SolveLanes SolveLanes;

/* The loops that are compiled for each instruction set. */
typedef struct {
  /* RK4 step number @k. It leaves the step's start in `t`, `x0` and `k1`, and moves
   * `slots` on. Steps must come in order. */
  void (*step)(SolveLanes *self, guint64 k);
  /* Extends `life` to the end of the step, in the lanes where the state is still sound. */
  void (*survive)(SolveLanes *self);
  /* Widens @low and @high to the piece's end and turning point, if they are in [@from, @to]. */
  void (*widen)(const SolvePiece *piece, const double *from, const double *to, double *low,
                double *high, gsize width);
} SolveLanesKernel;

const SolveLanesKernel *solve_lanes_baseline(void);
const SolveLanesKernel *solve_lanes_avx2(void);
const SolveLanesKernel *solve_lanes_avx512(void);

/* One run. Every array of doubles is rows of `width` lanes; spare lanes repeat the last member. */
struct SolveLanes {
  const SolveFamily *family;
  const SolveLanesKernel *kernel;
  const SolveMonitor *monitor;
  const SolveMember *members[SOLVE_MAX_LANES];
  const SolveSteps *steps[SOLVE_MAX_LANES];
  SolvePast past;
  gsize width;
  GPtrArray *blocks; /* all that is allocated */

  DdeMachine *machine;
  DdeMachine *table; /* or NULL */
  DdeMachine *history;
  guint64 table_start;

  double *h; /* step k starts at time k·h */
  double *x;
  double *t, *x0, *k1, *sum;
  double *k4; /* the machine's outputs */

  double *ring;  /* by step, stage and read */
  double *slots; /* the next step's part of it */
  double *delays;
  double *segments; /* interpolated past: by step, read and part of a piece */
  gsize n_segments;

  double *life, *failed;
  double *marks; /* the times of the probes, and then of the edges */
  double *due;   /* the first mark that has not been passed */
  double first_due;
  double first_edge[SOLVE_MAX_WINDOWS + 1], last_edge[SOLVE_MAX_WINDOWS + 1];
  double *values, *low, *high; /* as in a record */
  /* Two rows each: e^{iωh}, and the sum of x(s)·e^{iω(s − t)} over the starts s of earlier steps.
   */
  double *turn, *tally;
  double *samples; /* a whole SolveSamples for each lane in turn, or NULL */
  double *strobes; /* the time of the next one */
  double *slopes;  /* of the sampled variable, at the end of the last step */
};

/* solve-family.c */

void solve_family_delays(const SolveFamily *family, const SolveMember *member, double *delays);

/* The frequency against which the watched variable is integrated. */
static inline double
solve_family_wave(const SolveFamily *family, const SolveMember *member)
{
  return family->watch.integral == SOLVE_INTEGRAL_FOURIER ? member->slow : 0;
}

/* solve-lanes.c */

/* Zeros that last as long as the run. */
double *solve_lanes_alloc(SolveLanes *self, gsize rows);

/* solve-lanes-past.c */

/* The doubles in each lane for @steps steps of the past. */
double solve_past_size(const SolveFamily *family, SolvePast past, double steps);
/* Makes room for a delay of @steps steps, if it is replayed. */
void solve_past_init(SolveLanes *self, gsize steps);
/* Fills the slots of step @k from the history. */
void solve_past_read_history(SolveLanes *self, guint64 k);
/* Fills the slots of step @k from the first @known steps, and keeps step @k once it is taken. */
void solve_past_interpolate(SolveLanes *self, guint64 k, guint64 known);
void solve_past_keep(SolveLanes *self, guint64 k);

/* solve-lanes-watch.c */

void solve_watch_init(SolveLanes *self);
/* Whether extremes are wanted for @window between these times. */
gboolean solve_watch_is_open(const SolveLanes *self, guint window, double earliest, double latest);

/* Whether a mark may fall on or before @latest. */
static inline gboolean
solve_watch_is_due(const SolveLanes *self, double latest)
{
  return latest * SOLVE_STEP_SLACK * SOLVE_STEP_SLACK >= self->first_due;
}

/* Records the marks up to the end of the step. */
void solve_watch_pass_marks(SolveLanes *self);
/* Takes the samples of the step. */
void solve_watch_sample(SolveLanes *self);
void solve_watch_write(const SolveLanes *self, gsize lane, double *record);

/* The cubic with these values and slopes at 0 and 1, at @u. */
static inline double
solve_cubic(double x0, double m0, double x1, double m1, double u)
{
  const double rise = x1 - x0;
  return x0 + u * (rise + (1 - u) * ((1 - u) * (m0 - rise) - u * (m1 - rise)));
}
