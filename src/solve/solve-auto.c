/* Each method has a ladder of ever finer runs, and the error of one is estimated from its distance
 * to the last. A ladder is climbed until that is small enough. Of all runs, the one that is right
 * for longest is kept. */
#include "solve/solve-auto.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/curve/solve-curve-private.h"
#include "solve/direct/solve-direct.h"
#include "solve/problem/solve-problem-private.h"
#include "solve/sam4/solve-sam4.h"
#include "solve/solve-witness.h"
#include "solve/twoscale/solve-twoscale.h"

/* The tolerance of a step on rung 0, the factor from one rung to the next, and the last rung above
 * rounding. They are the same for every global tolerance, so a tighter one only climbs further. */
#define LOOSEST 2.5e-4
#define RUNG 16
#define LAST_RUNG 9
/* Beyond this rung, one that is not right for this much longer than the last ends the climb. */
#define FINE_RUNG 4
#define LONGER 1.005
/* A large gap says little of how many rungs are missing. */
#define MAX_LEAP 3
/* The implicit stepper is of order 7 and its estimate of order 5, so it needs fewer. */
#define STIFF_POWER (5.0 / 7)
/* The finer run's error as a share of the gap: a rung gains less than RUNG at a corner. */
#define FINER_SHARE 0.5
/* No estimate is below this, as rounding is no part of the gap between runs that round alike. */
#define LEAST_ESTIMATE 1e-14
/* Errors that end up this many times larger than all the steps' together have grown by themselves.
 */
#define SENSITIVE 100
/* The windows at the start of a run cost more than following this many periods. */
#define FEW_PERIODS 32
/* A run that is cut short must get this much further than another to count as better. */
#define FURTHER 1.01
/* A function such as exp costs as much as this many other nodes. */
#define FUNCTION_NODES 10

typedef enum {
  CAUSE_SENSITIVE,
  CAUSE_WORK,
  CAUSE_ROUNDING,
  CAUSE_SWITCHING,
} Cause;

typedef struct {
  SolveCurve *(*run)(const SolveProblem *problem, const SolveOptions *options, GError **error);
  double growth; /* of the calls, from one rung to the next */
  /* The cost of a call, in the units of `effort`: so much, and so much for each node of f. */
  double call_cost;
  double node_cost;
} Ladder;

static const Ladder by_twoscale = {solve_twoscale, 1.5, 0.2, 0.01};
static const Ladder by_direct = {solve_direct, 1.75, 2, 0.1};
static const Ladder by_sam4 = {solve_sam4, 8, 0.5, 0.03};

typedef struct {
  const SolveJudge *judge;
  int rung;
  SolveCurve *curve; /* NULL if it was refused */
  SolveWitness witness;
  double *record;
} Run;

typedef struct {
  const SolveProblem *problem;
  const SolveOptions *options;
  const SolveJudge *judge; /* or NULL */
  double tol;
  guint runs;
  guint64 calls;
  GError *refusal;

  SolveCurve *best;
  double *record;
  Cause cause; /* why the best run misses the tolerance */
} Auto;

static void
run_clear(Run *run)
{
  g_clear_pointer(&run->curve, solve_curve_unref);
  g_clear_pointer(&run->record, g_free);
  solve_witness_clear(&run->witness);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static void
run_move(Run *to, Run *from)
{
  run_clear(to);
  *to = *from;
  *from = (Run){0};
}

static double
step_tol(int rung)
{
  return LOOSEST * pow(RUNG, -rung);
}

/* The rungs by which an error of @ratio tolerances must fall. */
static int
count_rungs(double ratio, int most)
{
  return (int) CLAMP(ceil(log(ratio) / log(RUNG)), 0, most);
}

static double
call_cost(const Auto *self, const Ladder *ladder)
{
  return ladder->call_cost + ladder->node_cost * dde_graph_size(solve_bound(self->problem)->graph);
}

/* What the forcing alone makes the direct solver spend on each unit of time. */
static double
direct_rate(const Auto *self, int rung)
{
  const SolveBound *bound = solve_bound(self->problem);
  const double steps = 4 + 0.6 * pow(step_tol(rung), -0.2) + 2 * bound->cuts->len;

  /* An integral is a sum over the steps that it spans. */
  const double terms =
      bound->looks_up ? 4 * steps * self->problem->lookback / self->problem->period : 0;

  return 6 * steps * (1 + terms) * call_cost(self, &by_direct) / self->problem->period;
}

static gboolean
direct_is_affordable(const Auto *self, int rung, double until)
{
  return 2 * direct_rate(self, rung) * until <= (double) self->options->effort;
}

/* Forcing of size Ω that multiplies the state makes twoscale's rounds diverge. A rotor does too,
 * but its stroboscopic values lie on no slow curve. */
static gboolean
may_need_sam4(const SolveProblem *problem)
{
  return problem->forcing >= SOLVE_FORCING_COUPLED && !problem->not_averageable &&
         !solve_bound(problem)->spins;
}

/* The cost of a unit of time at which twoscale should give way to another method, or 0. */
static double
rival_rate(const Auto *self, int rung)
{
  if (direct_is_affordable(self, rung, self->problem->until))
    return direct_rate(self, rung);
  return may_need_sam4(self->problem) ? (double) self->options->effort / 16 / self->problem->until
                                      : 0;
}

/* Each run takes a share of what is left of the bar, since no one knows how many there will be. */
static void
report_progress(double fraction, gpointer data)
{
  const Auto *self = data;
  solve_monitor_step(&self->options->monitor, 1 - pow(0.4, self->runs) * (1 - 0.6 * fraction));
}

static void
see(const SolveCurve *curve, double from, double to, gpointer data)
{
  Run *run = data;

  if (run->judge)
    run->judge->see(curve, from, to, run->record, run->judge->data);
  else
    solve_witness_see(&run->witness, curve, from, to);
}

/* The times at which a run must answer, or NULL for all. One that is @coarser than @last is only
 * compared with it. */
static GArray *
list_times(const Auto *self, const Run *last, gboolean coarser)
{
  const SolveOptions *given = self->options;

  if ((given->times == NULL && self->judge == NULL && !coarser) ||
      solve_bound(self->problem)->keeps_past)
    return NULL;

  GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
  g_array_append_vals(times, given->times, coarser ? 0 : given->n_times);
  if (last)
    g_array_append_vals(times, last->witness.times->data, last->witness.times->len);
  g_array_append_vals(times, &self->problem->until, 1);
  if (given->times && !coarser)
    g_array_sort(times, base_compare_doubles);
  return times;
}

static Run
take_run(Auto *self, const Ladder *ladder, int rung, guint pass, const Run *last)
{
  const SolveProblem *problem = self->problem;
  g_autoptr(GArray) times = list_times(self, last, last && rung < last->rung);
  Run run = {self->judge, rung, NULL, solve_witness_new(),
             g_new0(double, self->judge ? self->judge->size : 0)};
  SolveOptions options = *self->options;

  options.tol = step_tol(rung);
  options.pass = pass;
  options.times = times ? &g_array_index(times, double, 0) : NULL;
  options.n_times = times ? times->len : 0;
  options.monitor.progress = options.monitor.progress ? report_progress : NULL;
  options.monitor.data = self;
  options.follower = (SolveFollower){see, &run, self->judge != NULL};
  if (ladder == &by_sam4)
    solve_sam4_choose_steps(problem, (guint) rung, &options);
  if (ladder == &by_twoscale)
    options.pace = rival_rate(self, rung) / call_cost(self, ladder);

  g_clear_error(&self->refusal);
  if (!g_cancellable_set_error_if_cancelled(options.monitor.cancellable, &self->refusal))
    run.curve = ladder->run(problem, &options, &self->refusal);
  self->calls += run.curve ? run.curve->calls : 0;
  self->runs++;
  return run;
}

/* By the method's own failure, and not by the end of the solution. */
static gboolean
is_cut_short(const SolveCurve *curve)
{
  return curve == NULL || curve->stop >= SOLVE_STOP_STALLED;
}

static gboolean
outlasts(const SolveCurve *curve, const SolveCurve *other)
{
  return curve && is_cut_short(other) &&
         (other == NULL || curve->stop == SOLVE_STOP_DONE || curve->end > FURTHER * other->end);
}

static gboolean
is_better(const SolveCurve *curve, const SolveCurve *best)
{
  if (outlasts(curve, best) || outlasts(best, curve))
    return outlasts(curve, best);
  /* The times of parting are rough. */
  return curve->trusted_until > 1.1 * best->trusted_until || curve->trusted_until >= curve->end ||
         (curve->trusted_until >= 0.9 * best->trusted_until &&
          MIN(curve->error_estimate, 0.1) <= best->error_estimate);
}

static void
offer(Auto *self, Run *run, SolveComparison comparison, Cause cause)
{
  if (run->curve == NULL || run->curve == self->best)
    return;
  run->curve->error_estimate = MAX(FINER_SHARE * comparison.gap, LEAST_ESTIMATE);
  run->curve->trusted_until =
      self->tol < LEAST_ESTIMATE ? 0 : MIN(comparison.parting, run->curve->end);
  if (!is_better(run->curve, self->best))
    return;
  g_clear_pointer(&self->best, solve_curve_unref);
  self->best = solve_curve_ref(run->curve);
  self->cause = cause;
  if (self->judge)
    memcpy(self->record, run->record, self->judge->size * sizeof(double));
}

static SolveComparison
compare(const Auto *self, const Run *earlier, const Run *later)
{
  const double limit = self->tol / FINER_SHARE;

  if (self->judge == NULL)
    return solve_witness_compare(&earlier->witness, earlier->curve, later->curve, limit);

  const gboolean finer = later->rung > earlier->rung;
  const guint ended =
      (earlier->curve->stop != SOLVE_STOP_DONE) + (later->curve->stop != SOLVE_STOP_DONE);
  const double gap =
      ended == 0   ? self->judge->distance((finer ? earlier : later)->record,
                                           (finer ? later : earlier)->record, self->judge->data)
      : ended == 2 ? 0
                   : INFINITY;
  return (SolveComparison){gap, gap <= limit ? INFINITY : 0};
}

static guint
count_functions(const SolveProblem *problem)
{
  const DdeGraph *graph = solve_bound(problem)->graph;
  guint count = 0;

  for (DdeId id = 0; id < dde_graph_size(graph); id++) {
    const DdeNode *node = dde_graph_node(graph, id);

    count += (node->uses & (DDE_USES_STATE | DDE_USES_DELAYED)) &&
             ((node->op >= DDE_OP_CBRT && node->op <= DDE_OP_ERFC) || node->op == DDE_OP_POW);
  }
  return count;
}

/* The highest rung whose run, judged by @run, fits the effort. */
static int
highest_rung(const Auto *self, const Ladder *ladder, const Run *run)
{
  const double cost = ((double) run->curve->calls + 1) *
                      (call_cost(self, ladder) +
                       ladder->node_cost * FUNCTION_NODES * count_functions(self->problem));
  const double rungs = floor(log((double) self->options->effort / 2 / cost) / log(ladder->growth));

  return (int) MIN(run->rung + rungs, LAST_RUNG);
}

static Cause
find_cause(const Run *coarse, const Run *fine, double gap)
{
  const double steps = MIN((double) coarse->curve->calls / 6, 1e4);

  if (fine->curve->switching)
    return CAUSE_SWITCHING;
  if (fine->curve->method != SOLVE_METHOD_SAM4 &&
      MIN(gap, 1) > SENSITIVE * steps * step_tol(coarse->rung))
    return CAUSE_SENSITIVE;
  return fine->rung < LAST_RUNG ? CAUSE_WORK : CAUSE_ROUNDING;
}

/* How a climb is going. */
typedef struct {
  int ceiling; /* no higher rung gets to the end */
  double least_gap;
  int gained;     /* the coarser rung of the last pair that halved the gap */
  double parting; /* of the last pair */
} Climb;

/* Judges two runs and offers the finer. Gives the rung to take next, or G_MININT for none. */
static int
judge_pair(Auto *self, const Ladder *ladder, Climb *climb, Run *earlier, Run *later)
{
  Run *fine = later->rung > earlier->rung ? later : earlier,
      *coarse = fine == later ? earlier : later;
  const SolveComparison comparison = compare(self, earlier, later);
  const int highest = MIN(highest_rung(self, ladder, fine), climb->ceiling);

  offer(self, fine, comparison, find_cause(coarse, fine, comparison.gap));
  if (comparison.gap <= climb->least_gap / 2) {
    climb->least_gap = comparison.gap;
    climb->gained = coarse->rung;
  }

  /* A curve is right for longer with each rung, even in chaos, until rounding decides its fate. A
   * record is right or not. */
  const gboolean in_vain = self->judge ? coarse->rung >= climb->gained + MAX_LEAP
                                       : coarse->rung > MAX(climb->gained, FINE_RUNG) &&
                                             comparison.parting < LONGER * climb->parting;
  climb->parting = comparison.parting;
  if (isinf(comparison.parting) || is_cut_short(fine->curve) || fine->rung >= highest || in_vain)
    return G_MININT;

  /* The rung that should pass as the coarser of a pair. */
  const double ratio =
      pow(FINER_SHARE * comparison.gap / self->tol, fine->curve->stiff ? STIFF_POWER : 1);
  const int wanted = coarse->rung + count_rungs(ratio, MAX_LEAP + 1);
  return MAX(MIN(wanted, highest - 1), fine->rung + 1);
}

/* Starts with the run on @rung, as that is the one to keep if all goes well. With a @rival method
 * waiting, gives up at the first sign that this one does not suit. */
static void
climb_ladder(Auto *self, const Ladder *ladder, int rung, gboolean rival)
{
  g_auto(Run) last = take_run(self, ladder, rung, 1, NULL);
  Climb climb = {LAST_RUNG, INFINITY, rung - 1, 0};

  if (is_cut_short(last.curve) && rung > 1 && !rival) {
    g_auto(Run) looser = take_run(self, ladder, 1, 1, NULL);

    if (outlasts(looser.curve, last.curve)) {
      run_move(&last, &looser);
      climb.ceiling = rung - 1;
    }
  }

  int next = last.curve && !(rival && is_cut_short(last.curve)) ? last.rung - 1 : G_MININT;
  for (guint pass = 0; next != G_MININT; pass += pass == 0 ? 2 : 1) {
    g_auto(Run) run = take_run(self, ladder, next, pass, &last);

    if (next > last.rung && (run.curve == NULL || outlasts(last.curve, run.curve))) {
      climb.ceiling = next - 1;
      next = climb.ceiling > last.rung && !rival ? last.rung + 1 : G_MININT;
      continue;
    }
    next = run.curve ? judge_pair(self, ladder, &climb, &last, &run) : G_MININT;
    if (run.curve && run.rung > last.rung)
      run_move(&last, &run);
    if (rival && last.curve->switching)
      break;
  }
  if (last.curve && isnan(last.curve->error_estimate))
    offer(self, &last, (SolveComparison){INFINITY, 0}, CAUSE_WORK);
}

static gboolean
is_trusted(const SolveCurve *curve)
{
  return !is_cut_short(curve) && curve->trusted_until >= curve->end;
}

/* Gives whether the direct solver has nothing to add. */
static gboolean
try_averaging(Auto *self, int rung)
{
  const SolveProblem *problem = self->problem;
  const gboolean affordable = direct_is_affordable(self, rung, problem->until);

  /* Integrals and end values of a window are far more accurate than its tolerance. */
  climb_ladder(self, &by_twoscale, self->judge ? rung - 1 : rung, affordable);

  const SolveCurve *best = self->best;
  if (best && best->stop == SOLVE_STOP_DONE)
    return is_trusted(best) || self->cause == CAUSE_SENSITIVE || !affordable;
  if (affordable ||
      (best && !is_cut_short(best) && direct_is_affordable(self, rung, 2 * best->end)))
    return FALSE;

  if (is_cut_short(best) && may_need_sam4(problem))
    climb_ladder(self, &by_sam4, 1, FALSE);
  return !is_cut_short(self->best);
}

static void
explain(const Auto *self)
{
  static const char *const sentences[] = {
      [CAUSE_SENSITIVE] = N_("The tolerance %.2g is not reached from t = %.4g on: the solution "
                             "magnifies the smallest errors, as in chaos."),
      [CAUSE_WORK] = N_("The tolerance %.2g is not reached from t = %.4g on: that would cost more "
                        "work than is allowed. Try a shorter run or a looser tolerance."),
      [CAUSE_ROUNDING] = N_("The tolerance %.2g is not reached from t = %.4g on: it is finer than "
                            "rounding allows."),
      [CAUSE_SWITCHING] =
          N_("The tolerance %.2g is not reached from t = %.4g on: a switch flips at a moving point "
             "of each period, and the periods are too many to follow."),
  };
  SolveCurve *curve = self->best;
  const Cause cause = self->tol < LEAST_ESTIMATE ? CAUSE_ROUNDING : self->cause;

  /* The way into a singularity is never sharp. */
  if (curve->stop != SOLVE_STOP_DONE && curve->trusted_until > 0.9 * curve->end)
    curve->trusted_until = curve->end;
  if (curve->trusted_until < curve->end)
    solve_curve_add_note(curve,
                         g_strdup_printf(_(sentences[cause]), self->tol, curve->trusted_until));
}

SolveCurve *
solve_auto_record(const SolveProblem *problem, const SolveOptions *options, const SolveJudge *judge,
                  double *record, GError **error)
{
  Auto self = {.problem = problem,
               .options = options,
               .judge = judge,
               .record = record,
               .tol = options->tol > 0 ? options->tol : SOLVE_DEFAULT_AUTO_TOL};
  const int rung = 1 + count_rungs(LOOSEST / self.tol, LAST_RUNG - 1);

  if (problem->not_periodic || problem->until < FEW_PERIODS * problem->period ||
      !try_averaging(&self, rung))
    climb_ladder(&self, &by_direct, rung, FALSE);

  g_autoptr(GError) refusal = self.refusal;
  g_autoptr(SolveCurve) curve = self.best;
  if (g_cancellable_set_error_if_cancelled(options->monitor.cancellable, error))
    return NULL;
  if (curve == NULL) {
    g_propagate_error(error, g_steal_pointer(&refusal));
    return NULL;
  }
  curve->calls = self.calls;
  explain(&self);
  return g_steal_pointer(&curve);
}

SolveCurve *
solve_auto(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  return solve_auto_record(problem, options, NULL, NULL, error);
}
