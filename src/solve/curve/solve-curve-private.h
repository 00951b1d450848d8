/* What each kind of curve supplies, and what the kinds share. */
#pragma once

#include "model/eval/dde-tape.h"
#include "solve/curve/solve-curve.h"
#include "solve/problem/solve-quadrature.h"

/* Beyond this size a solution has blown up: its square would soon overflow. */
#define SOLVE_HUGE 1e150

typedef DdeRange SolveRange;

/* Times are within [0, end]. */
typedef struct {
  double (*value)(const SolveCurve *curve, guint variable, double t);
  /* Widens @range to hold the curve between @from and @to. */
  void (*cover)(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range);
  double (*node_time)(const SolveCurve *curve, gsize node);
  double (*node_value)(const SolveCurve *curve, gsize node, guint variable); /* may be NULL */
  void (*clear)(SolveCurve *curve);

  /* Like `cover`, where that is good for a picture only; else NULL. */
  void (*extremes)(const SolveCurve *curve, guint variable, double from, double to,
                   SolveRange *range);
  /* For solve_curve_integrate(), which only the oscillatory solution has. */
  void (*integrate)(const SolveCurve *curve, guint variable, double from, double to, double omega,
                    double *sums);
  /* The value at the phase 0, or the mean over all phases, where the curve knows x at any phase;
   * else NULL. */
  double (*slow_value)(const SolveCurve *curve, guint variable, double t, gboolean mean);
  /* The value at any phase, and the harmonics with the variance over a turn as the result, where it
   * knows those too; else NULL. */
  double (*phase_value)(const SolveCurve *curve, guint variable, double t, double theta);
  double (*harmonics)(const SolveCurve *curve, guint variable, double t, double _Complex *c);
  gboolean has_outputs; /* it takes any column, and not only the variables */
} SolveCurveClass;

/* The first member of each kind's struct. */
typedef struct {
  SolveCurve curve;
  const SolveCurveClass *class;
  gsize n_nodes;
  gsize n_pieces;         /* what the cost of covering the whole curve is proportional to */
  SolveRange **summaries; /* by column: ranges of equal spans of time, made on first use */
  double held_from; /* an event has stopped the run here, and time stands still after it; or 0 */
} SolveCurveBase;

gpointer solve_curve_alloc(gsize size, const SolveCurveClass *class, const SolveProblem *problem,
                           SolveMethod method);
/* Records where and why the run ended. Reaching `until` is success, whatever happened later. */
void solve_curve_finish(SolveCurve *curve, SolveStop stop, double end);
/* Appends @sentence to the note, and frees it. */
void solve_curve_add_note(SolveCurve *curve, char *sentence);

/* Why @x cannot be used, or SOLVE_STOP_DONE. An overflow soon turns into a NaN too, so a NaN is
 * judged by the @count values on the way to it. */
SolveStop solve_check_state(const double *x, guint dimension, const double *way, gsize count);

static inline void
solve_range_add(SolveRange *range, double value)
{
  range->low = value < range->low ? value : range->low;
  range->high = value > range->high ? value : range->high;
}

/* Widens @range to hold a smooth function, from @parts + 1 samples and a look at each turn. */
void solve_range_sample(SolveRange *range, double (*function)(gconstpointer data, double t),
                        gconstpointer data, double from, double to, gsize parts);
/* The same for a curve's own values, sampled at least every @spacing. */
void solve_curve_cover_by_samples(const SolveCurve *curve, guint variable, double from, double to,
                                  double spacing, SolveRange *range);

/* solve_curve_integrate() by one Gauss rule, for a stretch that is smooth. */
void solve_curve_integrate_smooth(const SolveCurve *curve, guint variable, double from, double to,
                                  double omega, double *sums);
/* The periods through which the value at one phase is interpolated. */
#define SOLVE_PHASE_STENCIL 6
/* What a variable would be at @t, were the fast phase @theta there. It reads nothing before @from.
 */
double solve_curve_at_phase(const SolveCurve *curve, guint variable, double from, double t,
                            double theta);
