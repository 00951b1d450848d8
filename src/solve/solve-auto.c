/* A run's error is estimated from its distance to a coarser run, at a fixed set of times. For sam4
 * the macro and micro errors are separate, and each is refined only while it is the one that fails.
 */
#include "solve/solve-auto.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/curve/solve-curve-private.h"
#include "solve/direct/solve-direct.h"
#include "solve/direct/solve-stepper.h"
#include "solve/sam4/solve-sam4.h"

#define MIN_PROBES 512
#define MAX_PROBES 4096
#define MAX_MICRO 16384
#define MIN_LOCAL_TOL 1e-14
/* From this tolerance up, plain micro steps cost less than the direct solver's. */
#define LOOSE_TOL 1e-4
/* Two runs this far apart say nothing about each other's error. */
#define UNRELATED 0.1
/* From the start, or from the first half of a run to the second. */
#define STEEP_GROWTH 100
/* A call inside the direct solver costs about as much as this many inside sam4. */
#define DIRECT_CALL_COST 4
#define SPIN_TRIALS 16

/* One source of error. */
typedef struct {
  double *at;      /* the estimate at each probe */
  double *gaps;    /* at each probe, between the last two runs that differed in this */
  double distance; /* the largest of them; NaN before there are two runs */
} Source;

enum {
  MACRO,
  MICRO,
  N_SOURCES
};

typedef struct {
  const SolveProblem *problem;
  const SolveOptions *options;
  double tol;
  gsize n_probes;
  double *probes;
  gsize n_judged; /* the probes that count: those well before the solution ends */

  SolveCurve *best;
  double *values; /* of the best run, by probe and variable */
  Source sources[N_SOURCES];
  guint64 calls;
  guint runs;
} Auto;

static void
auto_clear(Auto *self)
{
  g_clear_pointer(&self->best, solve_curve_unref);
  g_free(self->probes);
  g_free(self->values);
  for (guint s = 0; s < N_SOURCES; s++)
    g_free(self->sources[s].at);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Auto, auto_clear)

static void
set_source(Auto *self, guint source, double estimate)
{
  self->sources[source].distance = NAN;
  for (gsize p = 0; p < self->n_probes; p++)
    self->sources[source].at[p] = self->sources[source].gaps[p] = estimate;
}

static void
auto_init(Auto *self, const SolveProblem *problem, const SolveOptions *options)
{
  const double wanted = 2 * problem->until / problem->tau;

  self->problem = problem;
  self->options = options;
  self->tol = options->tol > 0 ? options->tol : SOLVE_DEFAULT_AUTO_TOL;
  self->n_probes = self->n_judged = (gsize) CLAMP(wanted, MIN_PROBES, MAX_PROBES);
  self->probes = g_new(double, self->n_probes);
  self->values = g_new0(double, self->n_probes * problem->dimension);
  /* Unevenly spaced, so that they fall on all phases of the forcing and of the steps. */
  for (gsize p = 0; p < self->n_probes; p++)
    self->probes[p] =
        problem->until * (p + 1 == self->n_probes ? 1 : (p + base_spread(p * p)) / self->n_probes);
  for (guint s = 0; s < N_SOURCES; s++) {
    self->sources[s].at = g_new(double, 2 * self->n_probes);
    self->sources[s].gaps = self->sources[s].at + self->n_probes;
    set_source(self, s, INFINITY);
  }
}

/* Each run takes half of what is left of the bar, since no one knows how many there will be. */
static void
report_progress(double fraction, gpointer data)
{
  const Auto *self = data;
  solve_monitor_step(&self->options->monitor, 1 - pow(0.6, self->runs) * (1 - 0.4 * fraction));
}

static SolveOptions
run_options(Auto *self)
{
  SolveOptions options = *self->options;

  options.monitor.progress = options.monitor.progress ? report_progress : NULL;
  options.monitor.data = self;
  return options;
}

/* Roughly sam4's H, and 0 for the direct solver. */
static double
macro_step(const SolveCurve *curve)
{
  return curve->steps > 0 ? MIN(curve->problem->tau, curve->problem->until) / curve->steps : 0;
}

/* When two runs both end at about the same time, the solution does, and only the approach counts.
 * But sam4's last steps reach past the end time, where trouble is no concern of this run. */
static gsize
count_judged(const Auto *self, const SolveCurve *curve)
{
  const SolveCurve *best = self->best;
  const double step = macro_step(curve);
  gsize count = self->n_probes;

  if (best && best->stop != SOLVE_STOP_DONE && curve->stop != SOLVE_STOP_DONE &&
      fabs(best->end - curve->end) <= 0.005 * curve->end && curve->end >= 100 * step &&
      curve->end + 2 * step < self->problem->until)
    while (count > 0 && self->probes[count - 1] > 0.95 * curve->end)
      count--;
  return count;
}

static double
worse_gap(double gap, double other)
{
  return isnan(other) ? INFINITY : MAX(gap, other);
}

/* A transient can be over between two probes, but not between two steps. The gap in the middle of
 * each step of the coarser run counts for the next probe. */
static void
compare_at_steps(const Auto *self, const SolveCurve *curve, const double *sizes, double *gaps)
{
  const double step = macro_step(self->best);
  const gsize n_steps = (gsize) (curve->end / step);

  for (gsize k = 0, p = 0; k < n_steps && n_steps > self->n_probes; k++) {
    const double t = ((double) k + 0.5) * step;

    while (p + 1 < self->n_probes && self->probes[p] < t)
      p++;
    for (guint i = 0; i < self->problem->dimension; i++)
      gaps[p] = worse_gap(
          gaps[p], fabs(solve_curve_value(curve, i, t) - solve_curve_value(self->best, i, t)) /
                       MAX(sizes[i], 1));
  }
}

/* Long steps understate exponential growth, so two runs can agree only because both are still tiny.
 * A variable that grows like that must also agree roughly on its own scale. */
static void
compare_growth(const Auto *self, const double *values, guint variable, double *gaps)
{
  const gsize n = self->problem->dimension, count = self->n_judged;
  double early = 0, late = 0;

  for (gsize p = 0; p < count; p++) {
    double *size = 2 * p < count ? &early : &late;
    *size = fmax(*size, fabs(values[p * n + variable]));
  }

  const double start = fabs(self->problem->start[variable]), size = MAX(early, late);
  const gboolean steep = size > STEEP_GROWTH * (start > 0 ? MIN(start, early) : early);
  for (gsize p = 0; p < count && steep; p++) {
    const double gap = fabs(values[p * n + variable] - self->values[p * n + variable]) / size;
    gaps[p] = gap > UNRELATED ? MAX(gaps[p], gap) : gaps[p];
  }
}

/* Makes @curve the best run. It is finer than the last in @source, by enough to divide a smooth
 * problem's error by @gain. */
static void
adopt(Auto *self, SolveCurve *curve, guint source, double gain)
{
  const guint n = self->problem->dimension;
  Source *changed = &self->sources[source];
  g_autofree double *values = g_new(double, self->n_probes *n);
  g_autofree double *sizes = g_new0(double, n);
  double distance = 0;

  self->n_judged = count_judged(self, curve);
  for (gsize p = 0; p < self->n_probes; p++) {
    solve_curve_eval(curve, self->probes[p], values + p * n);
    for (guint i = 0; i < n && p < self->n_judged; i++)
      sizes[i] = fmax(sizes[i], fmin(fabs(values[p * n + i]), fabs(self->values[p * n + i])));
  }

  for (gsize p = 0; p < self->n_probes && self->best; p++) {
    changed->at[p] = 0;
    for (guint i = 0; i < n; i++) {
      const double gap = fabs(values[p * n + i] - self->values[p * n + i]) / MAX(sizes[i], 1);
      changed->at[p] = worse_gap(changed->at[p], gap);
    }
  }

  if (self->best) {
    if (curve->method == SOLVE_METHOD_SAM4 && source == MACRO)
      compare_at_steps(self, curve, sizes, changed->at);
    for (guint i = 0; i < n; i++)
      compare_growth(self, values, i, changed->at);
    for (gsize p = 0; p < self->n_judged; p++)
      distance = MAX(distance, changed->at[p]);

    /* Believe the gain that has been seen, up to the one expected; before any is, half of it. */
    const double seen = isfinite(changed->distance) ? changed->distance / distance : gain / 2;
    const double factor = distance > UNRELATED ? 1 : 1.25 / (fmax(fmin(seen, gain), 2) - 1);

    /* At a jump or a corner the order is lower. Steps that do not land on it can also agree by
     * chance, so the comparison before this one counts too. */
    const gboolean rough = solve_bound(self->problem)->rough,
                   blind = rough && curve->method == SOLVE_METHOD_SAM4;
    for (gsize p = 0; p < self->n_probes; p++) {
      const double least = blind ? changed->gaps[p] / 2 : 0;
      changed->gaps[p] = changed->at[p];
      changed->at[p] = MAX(changed->at[p] * (rough ? 1 : factor), least);
    }
    changed->distance = distance;
    solve_curve_unref(self->best);
  }

  memcpy(self->values, values, self->n_probes * n * sizeof *values);
  self->best = curve;
  self->calls += curve->calls;
  self->runs++;
}

/* The first probe at which the sources from @first to @last together exceed @limit. */
static gsize
first_failure(const Auto *self, guint first, guint last, double limit)
{
  for (gsize p = 0; p < self->n_judged; p++)
    if (self->sources[first].at[p] + (last != first ? self->sources[last].at[p] : 0) > limit)
      return p;
  return self->n_probes;
}

static gboolean
is_good_enough(const Auto *self)
{
  return first_failure(self, MACRO, MICRO, self->tol) == self->n_probes;
}

static double
largest_estimate(const Auto *self)
{
  /* Rounding is no part of the distance between runs that round alike. */
  double largest = 1e-14;

  for (gsize p = 0; p < self->n_judged; p++)
    largest = MAX(largest, self->sources[MACRO].at[p] + self->sources[MICRO].at[p]);
  return largest;
}

static gboolean
is_cancelled(const Auto *self)
{
  return g_cancellable_is_cancelled(self->options->monitor.cancellable);
}

/* In calls inside sam4, for the two runs that an estimate takes. */
static double
direct_cost(const Auto *self)
{
  const SolveStepper *stepper = solve_stepper_choose(self->options);
  const double steps_per_period = 10 + 2 * pow(self->tol, -1.0 / stepper->order);

  return self->problem->until / self->problem->period * steps_per_period * stepper->calls *
         DIRECT_CALL_COST;
}

static guint
choose_source(const Auto *self)
{
  const gsize macro = first_failure(self, MACRO, MACRO, self->tol / 2);
  const gsize micro = first_failure(self, MICRO, MICRO, self->tol / 2);

  /* N is cheapest to settle while ν is small, but chaos must not use up all the effort on it. */
  if (isnan(self->sources[MICRO].distance)) {
    const gboolean settled = first_failure(self, MACRO, MACRO, 0.9 * self->tol) == self->n_probes;
    const gboolean long_enough = self->runs > 1 && self->calls > self->options->effort / 16;
    return settled || long_enough ? MICRO : MACRO;
  }
  return micro < macro ? MICRO : MACRO;
}

/* When N has run out of room, whether to go on with micro steps alone. They have no macro error. */
static gboolean
switch_to_plain(Auto *self, SolveOptions *options)
{
  if (self->best == NULL || self->tol < LOOSE_TOL || solve_bound(self->problem)->rough ||
      direct_cost(self) >= (double) options->effort)
    return FALSE;

  g_clear_pointer(&self->best, solve_curve_unref);
  set_source(self, MACRO, 0);
  set_source(self, MICRO, INFINITY);
  options->micro = MAX(options->micro, 16);
  return TRUE;
}

/* Whether an angle made of the state turns by over a radian in a period of @curve, as a rotor's
 * does. That is a second fast phase, and the stroboscopic values then lie on no slow curve. */
static gboolean
spins(const SolveCurve *curve)
{
  const SolveProblem *problem = curve->problem;
  const SolveBound *bound = solve_bound(problem);
  g_autoptr(GArray) ids = dde_graph_reach(bound->graph, bound->split, problem->dimension);
  g_autoptr(GArray) angles = g_array_new(FALSE, FALSE, sizeof(DdeId));

  for (guint i = 0; i < ids->len; i++) {
    const DdeNode *node = dde_graph_node(bound->graph, g_array_index(ids, DdeId, i));
    if (node->op >= DDE_OP_SIN && node->op <= DDE_OP_TAN &&
        (node->uses & (DDE_USES_STATE | DDE_USES_DELAYED)))
      g_array_append_val(angles, node->arg[0]);
  }

  g_autofree double *x = g_new(double, problem->dimension);
  g_autofree double *values = g_new(double, 2 * (gsize) angles->len);
  for (guint trial = 0; trial < SPIN_TRIALS && angles->len > 0; trial++) {
    const double t = 0.9 * curve->end * base_spread(trial);

    for (gsize turn = 0; turn < 2; turn++) {
      solve_curve_eval(curve, t + (double) turn * problem->period, x);
      dde_graph_eval_many(bound->graph, &g_array_index(angles, DdeId, 0), angles->len,
                          &(DdePoint){.t = t, .state = x, .delayed = x},
                          values + turn * angles->len);
    }
    for (guint i = 0; i < angles->len; i++)
      if (fabs(values[angles->len + i] - values[i]) > 1)
        return TRUE;
  }
  return FALSE;
}

/* Gives FALSE when the direct solver should take over. */
static gboolean
refine_sam4(Auto *self)
{
  const SolveProblem *problem = self->problem;
  SolveOptions options = run_options(self);
  guint source = MACRO;
  gboolean plain = FALSE;

  options.steps = solve_sam4_min_steps(problem);
  options.micro = 4;
  while (options.micro < 4 * solve_bound(problem)->harmonics && options.micro < 64)
    options.micro *= 2;

  while (!is_cancelled(self)) {
    if (!plain && options.steps > solve_sam4_max_steps(problem))
      plain = switch_to_plain(self, &options);

    const double cost = solve_sam4_calls(problem, options.steps, options.micro);
    const gboolean estimated = !isnan(self->sources[MICRO].distance);
    const gboolean direct_fits = direct_cost(self) < (double) options.effort;

    if ((!plain && MAX(options.steps, 2) > solve_sam4_max_steps(problem)) ||
        (cost > direct_cost(self) && direct_fits))
      return estimated && !direct_fits;
    if (estimated && (self->calls + cost > (double) options.effort || options.micro > MAX_MICRO))
      return !direct_fits;

    SolveCurve *curve = solve_sam4(problem, &options, NULL);
    if (curve == NULL)
      return self->best != NULL && !direct_fits;

    const gboolean macro_passed = first_failure(self, MACRO, MACRO, self->tol) == self->n_probes;
    adopt(self, curve, plain ? MICRO : source, 16);
    /* N was judged on another solution than the one that this ν reveals. */
    if (!plain && source == MICRO && macro_passed && self->sources[MICRO].distance > UNRELATED)
      set_source(self, MACRO, INFINITY);
    /* Two runs that both miss a feature of the period agree. */
    for (gsize p = 0; p < self->n_probes && options.micro / 2 < solve_bound(problem)->min_micro;
         p++)
      self->sources[MICRO].at[p] = INFINITY;
    if (is_good_enough(self))
      return plain || !spins(curve);

    source = plain ? MICRO : choose_source(self);
    *(source == MACRO ? &options.steps : &options.micro) *= 2;
  }
  return TRUE;
}

static gboolean
refine_direct(Auto *self, GError **error)
{
  const SolveOptions *given = self->options;
  const gsize n_times = self->n_probes + given->n_times;
  g_autofree double *times = g_new(double, n_times);
  SolveOptions options = run_options(self);
  const guint64 calls_before = self->calls;
  /* The step goes as this power of the local tolerance. */
  const double power = 1.0 / solve_stepper_choose(given)->order;
  double shrink = 1, gain = 1;

  memcpy(times, self->probes, self->n_probes * sizeof *times);
  for (gsize k = 0; k < given->n_times; k++)
    times[self->n_probes + k] = given->times[k];
  qsort(times, n_times, sizeof *times, base_compare_doubles);

  g_clear_pointer(&self->best, solve_curve_unref);
  set_source(self, MACRO, INFINITY);
  set_source(self, MICRO, 0);
  options.tol = CLAMP(self->tol, 32 * MIN_LOCAL_TOL, 1e-4);
  options.n_times = n_times;

  for (guint run = 0; !is_cancelled(self) || run == 0; run++) {
    /* The first run is only compared with, so it need not be kept whole. */
    options.times = run == 0 || given->times ? times : NULL;

    SolveCurve *curve =
        solve_direct_shrunk(self->problem, &options, shrink, run < 2 ? error : NULL);
    if (curve == NULL)
      return run >= 2;

    adopt(self, curve, MACRO, gain);
    self->sources[MACRO].distance = NAN;
    if (run > 0 && (is_good_enough(self) || options.tol <= MIN_LOCAL_TOL))
      break;

    /* The longest step shrinks too, or two runs that it limits would be the same run. */
    const double wanted = run == 0 ? 16 : CLAMP(4 * largest_estimate(self) / self->tol, 16, 1024);
    const double tightening = MIN(wanted, options.tol / MIN_LOCAL_TOL);
    const double next_calls = (double) curve->calls * pow(tightening, power);
    if (run > 0 &&
        (self->calls - calls_before + next_calls) * DIRECT_CALL_COST > (double) given->effort)
      break;
    gain = MIN(tightening, 64);
    options.tol = MAX(options.tol / tightening, MIN_LOCAL_TOL);
    shrink *= pow(gain, -power);
  }
  return TRUE;
}

static SolveCurve *
conclude(Auto *self)
{
  SolveCurve *curve = g_steal_pointer(&self->best);
  const gsize failure = self->tol < 1e-14 ? 0 : first_failure(self, MACRO, MICRO, self->tol);

  curve->calls = self->calls;
  curve->error_estimate = largest_estimate(self);
  if (failure == self->n_probes ||
      (curve->stop != SOLVE_STOP_DONE && self->probes[failure] > 0.9 * curve->end))
    return curve;

  curve->trusted_until = failure > 0 ? self->probes[failure - 1] : 0;
  solve_curve_add_note(
      curve,
      g_strdup_printf(solve_bound(self->problem)->rough
                          ? _("The tolerance %.2g is not reached from t = %.4g on: the equations "
                              "have jumps or corners, which refining resolves only slowly.")
                          : _("The tolerance %.2g is not reached from t = %.4g on: the solution is "
                              "too sensitive, as in chaos, or needs more work than is allowed."),
                      self->tol, curve->trusted_until));
  return curve;
}

SolveCurve *
solve_auto(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  g_auto(Auto) self = {0};

  auto_init(&self, problem, options);
  if ((problem->not_averageable || !refine_sam4(&self)) && !refine_direct(&self, error))
    return NULL;
  if (g_cancellable_set_error_if_cancelled(options->monitor.cancellable, error))
    return NULL;
  return conclude(&self);
}
