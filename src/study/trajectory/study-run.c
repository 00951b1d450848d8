#include "study/trajectory/study-run.h"

#include <glib/gi18n.h>
#include <math.h>

#include "solve/curve/solve-slow.h"
#include "study/trajectory/study-readings.h"
#include "study/trajectory/study-verdict.h"

/* A curve on its own is set against a rough run of auto. */
#define CHECK_TOL 1e-3
#define CHECK_EFFORT 30000000
#define MANY_DELAYS 400
#define MANY_PERIODS 100

static const struct {
  double averaged_tol;
  double oscillatory_tol;
  guint64 effort;
  gsize compared; /* of SAM's points */
} qualities[] = {
    [STUDY_QUALITY_DRAFT] = {1e-6, 2.5e-4, 4000000, 2000},
    [STUDY_QUALITY_FINAL] = {1e-9, SOLVE_DEFAULT_AUTO_TOL, 150000000, 20000},
};

static SolveMethod
chosen_method(const DdeSetup *setup, const char *option, SolveMethod usual, SolveMethod other)
{
  return g_strcmp0(dde_setup_option(setup, option), solve_method_name(other)) == 0 ? other : usual;
}

static SolveMethod
oscillatory_method(const DdeSetup *setup)
{
  return chosen_method(setup, DDE_OPTION_METHOD_OSCILLATORY, SOLVE_METHOD_AUTO,
                       SOLVE_METHOD_DIRECT);
}

SolveMethod
study_sam_method(const DdeSetup *setup)
{
  return chosen_method(setup, DDE_OPTION_METHOD_SAM, SOLVE_METHOD_SAM, SOLVE_METHOD_SAM_FORWARD);
}

/* Samples of a moving jump make a staircase of the averaged system, which is slow and rough. */
static gboolean
has_theorem(const SolveProblem *problem)
{
  return problem->not_periodic || (solve_theorem_applies(problem) && !problem->moving_jump);
}

/* Over many delays of many periods each, Theorem 1's curve costs more than the other two together,
 * and looks like the one to all orders. So that stands in for it in a draft. */
static gboolean
defers_theorem(const SolveProblem *problem)
{
  return problem->until > MANY_DELAYS * problem->tau && problem->max_steps > MANY_PERIODS &&
         oscillatory_method(problem->setup) == SOLVE_METHOD_AUTO;
}

static void
trace_clear(StudyTrace *trace)
{
  if (trace->curve)
    solve_curve_unref((SolveCurve *) trace->curve);
  g_free((gpointer) trace->note);
  g_free((gpointer) trace->warning);
}

/* Takes over @curve and @note. */
static void
set_trace(StudyTrace *trace, StudyQuality quality, SolveCurve *curve, char *note)
{
  trace_clear(trace);
  *trace = (StudyTrace){FALSE, quality, curve, note, NULL};
}

static StudyTrace
trace_copy(const StudyTrace *trace)
{
  return (StudyTrace){trace->pending, trace->quality,
                      trace->curve ? solve_curve_ref(trace->curve) : NULL, g_strdup(trace->note),
                      g_strdup(trace->warning)};
}

static void
run_clear(gpointer data)
{
  StudyRun *run = data;

  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    trace_clear(&run->traces[which]);
  study_gap_clear(&run->sam_error);
  study_gap_clear(&run->averaging_error);
  trace_clear(&run->theorem);
  if (run->mean)
    solve_curve_unref((SolveCurve *) run->mean);
  solve_problem_unref((SolveProblem *) run->problem);
}

BASE_DEFINE_SHARED(StudyRun, study_run, run_clear)

static StudyRun *
run_copy(const StudyRun *run)
{
  StudyRun *copy = g_atomic_rc_box_dup(sizeof *run, (StudyRun *) run);

  solve_problem_ref(run->problem);
  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    copy->traces[which] = trace_copy(&run->traces[which]);
  copy->theorem = trace_copy(&run->theorem);
  if (run->mean)
    solve_curve_ref(run->mean);
  copy->sam_error = study_gap_copy(&run->sam_error);
  copy->averaging_error = study_gap_copy(&run->averaging_error);
  return copy;
}

StudyRun *
study_run_new(const DdeSetup *setup, GError **error)
{
  SolveProblem *problem = solve_problem_new(setup, error);

  if (problem == NULL)
    return NULL;

  StudyRun *run = g_atomic_rc_box_new0(StudyRun);
  run->problem = problem;
  run->response = NAN;
  if (!problem->not_averageable)
    run->hypotheses =
        solve_hypotheses(problem, study_sam_method(setup) == SOLVE_METHOD_SAM_FORWARD);
  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    run->traces[which].pending = TRUE;
  run->theorem.pending = has_theorem(problem);
  return run;
}

static SolveCurve *
solve_sam_curve(const SolveProblem *problem, SolveOptions *options, char **note, GError **error)
{
  if (problem->max_steps > 0 && problem->steps > problem->max_steps) {
    options->steps = problem->max_steps;
    *note = g_strdup_printf(_("H = %.3g is shorter than the period T = %.3g, so SAM is drawn with "
                              "the largest valid N, %u."),
                            problem->tau / problem->steps, problem->period, problem->max_steps);
  }
  return solve_run(problem, study_sam_method(problem->setup), options, error);
}

static SolveCurve *
solve_oscillatory_curve(const SolveProblem *problem, StudyQuality quality, SolveOptions *options,
                        GError **error)
{
  const SolveMethod method = oscillatory_method(problem->setup);
  const double asked = problem->setup->tol, usual = qualities[quality].oscillatory_tol;

  options->effort = qualities[quality].effort;
  options->tol = quality == STUDY_QUALITY_FINAL && asked > 0 ? asked : usual;
  /* The direct solver's tolerance is for one step, and there are many. */
  if (method == SOLVE_METHOD_DIRECT)
    options->tol /= 100;
  return solve_run(problem, method, options, error);
}

/* A curve sums itself up when first asked for an envelope: better here than while drawing. */
static void
sum_up(const SolveCurve *curve)
{
  double low, high;

  for (guint i = 0; curve && i < curve->problem->dimension; i++)
    solve_curve_envelope(curve, i, 0, curve->end, 1, &low, &high);
}

static char *
explain_all_orders(const SolveProblem *problem, const char *fault)
{
  if (fault)
    /* Translators: %s is a sentence on Theorem 1. */
    return g_strdup_printf(_("%s The averaged solution is drawn to all orders instead."), fault);
  return problem->not_averageable
             ? g_strdup(_("With several delays, the averaged solution is drawn to all orders."))
             : NULL;
}

static void
choose_averaged(StudyRun *run, SolveCurve *truth)
{
  const StudyTrace *oscillatory = &run->traces[STUDY_CURVE_OSCILLATORY];
  StudyTrace *averaged = &run->traces[STUDY_CURVE_AVERAGED];
  g_autofree char *fault =
      run->theorem.curve && truth
          ? study_judge_theorem(run->theorem.curve, oscillatory->curve, &run->averaging_error)
          : NULL;

  if (fault == NULL && has_theorem(run->problem) &&
      (run->theorem.pending ? !defers_theorem(run->problem)
                            : run->theorem.curve || truth == NULL)) {
    trace_clear(averaged);
    *averaged = trace_copy(&run->theorem);
  } else if (truth) {
    set_trace(averaged, has_theorem(run->problem) ? run->theorem.quality : oscillatory->quality,
              solve_curve_ref(truth), explain_all_orders(run->problem, fault));
    sum_up(truth);
  } else if (!oscillatory->pending) {
    set_trace(averaged, oscillatory->quality, NULL, g_strdup(oscillatory->note));
  }
}

/* Works out all that follows from the curves. */
static void
compare_curves(StudyRun *run, StudyQuality quality)
{
  const gsize most = qualities[quality].compared;
  const SolveCurve *oscillatory = run->traces[STUDY_CURVE_OSCILLATORY].curve;
  StudyTrace *sam = &run->traces[STUDY_CURVE_SAM];
  g_autoptr(SolveCurve) truth = oscillatory && !run->problem->not_periodic
                                    ? solve_slow_curve(oscillatory, SOLVE_METHOD_AVERAGED)
                                    : NULL;

  study_gap_clear(&run->averaging_error);
  if (run->theorem.curve && oscillatory)
    run->averaging_error = study_gap_at_strobes(run->theorem.curve, oscillatory);
  choose_averaged(run, truth);

  study_gap_clear(&run->sam_error);
  if (sam->curve && run->traces[STUDY_CURVE_AVERAGED].curve)
    run->sam_error = study_gap_at_nodes(sam->curve, run->traces[STUDY_CURVE_AVERAGED].curve, most);
  g_free((gpointer) sam->warning);
  sam->warning = NULL;
  if (sam->curve == NULL || run->traces[STUDY_CURVE_OSCILLATORY].pending)
    return;

  g_auto(StudyGap) gap = truth ? study_gap_at_nodes(sam->curve, truth, most) : (StudyGap){0};
  sam->warning = study_judge_sam(sam->curve, truth, &gap, run->hypotheses.warning,
                                 run->traces[STUDY_CURVE_AVERAGED].curve == run->theorem.curve);
}

static char *
compose_note(const char *first, const SolveCurve *curve, const GError *error, StudyQuality quality)
{
  const char *second = curve ? curve->note : error->message;

  /* A draft's tolerance is not the user's, so missing it is no news. */
  if (curve && quality == STUDY_QUALITY_DRAFT && curve->stop == SOLVE_STOP_DONE &&
      curve->trusted_until < curve->end)
    second = NULL;
  return first && second ? g_strconcat(first, " ", second, NULL) : g_strdup(first ? first : second);
}

StudyRun *
study_run_add(const StudyRun *run, StudyCurve which, StudyQuality quality,
              const SolveMonitor *monitor)
{
  const SolveProblem *problem = run->problem;
  SolveOptions options = {.monitor = monitor ? *monitor : (SolveMonitor){0}};
  g_autoptr(GError) error = NULL;
  g_autoptr(SolveCurve) curve = NULL;
  g_autofree char *remark = NULL;

  if (which == STUDY_CURVE_AVERAGED &&
      (!has_theorem(problem) || (quality == STUDY_QUALITY_DRAFT && defers_theorem(problem))))
    return study_run_ref(run);

  if (which == STUDY_CURVE_SAM) {
    curve = solve_sam_curve(problem, &options, &remark, &error);
  } else if (which == STUDY_CURVE_AVERAGED) {
    options.tol = qualities[quality].averaged_tol;
    curve = solve_run(problem, SOLVE_METHOD_AVERAGED, &options, &error);
  } else {
    curve = solve_oscillatory_curve(problem, quality, &options, &error);
  }
  if (g_cancellable_is_cancelled(options.monitor.cancellable))
    return NULL;

  StudyRun *next = run_copy(run);
  char *note = compose_note(remark, curve, error, quality);

  sum_up(curve);
  if (which == STUDY_CURVE_OSCILLATORY) {
    /* A count from the draft stands, so that the reading keeps still when a drag ends. */
    if (next->direct_calls == 0 && curve)
      next->direct_calls =
          study_count_direct_calls(curve, quality == STUDY_QUALITY_FINAL,
                                   options.monitor.cancellable, &next->direct_calls_estimated);
    next->response = curve ? study_measure_response(curve) : NAN;
    if (next->mean)
      solve_curve_unref((SolveCurve *) next->mean);
    next->mean =
        curve && !problem->not_periodic ? solve_slow_curve(curve, SOLVE_METHOD_MEAN) : NULL;
  }
  set_trace(which == STUDY_CURVE_AVERAGED ? &next->theorem : &next->traces[which],
            which == STUDY_CURVE_SAM ? STUDY_QUALITY_FINAL : quality, g_steal_pointer(&curve),
            note);
  compare_curves(next, quality);
  return next;
}

StudyRun *
study_run_solve(const DdeSetup *setup, const SolveMonitor *monitor, GError **error)
{
  StudyRun *run = study_run_new(setup, error);

  for (StudyCurve which = 0; run && which < STUDY_N_CURVES; which++) {
    g_autoptr(StudyRun) before = run;

    run = study_run_add(before, which, STUDY_QUALITY_FINAL, monitor);
    if (run == NULL)
      g_cancellable_set_error_if_cancelled(monitor->cancellable, error);
  }
  return run;
}

static char *
doubt_sam(const SolveCurve *sam, SolveCurve *truth)
{
  g_autoptr(StudyRun) run = study_run_new(sam->problem->setup, NULL);

  set_trace(&run->traces[STUDY_CURVE_SAM], STUDY_QUALITY_FINAL, solve_curve_ref(sam), NULL);
  set_trace(&run->traces[STUDY_CURVE_OSCILLATORY], STUDY_QUALITY_DRAFT,
            truth ? solve_curve_ref(truth) : NULL, NULL);
  compare_curves(run, STUDY_QUALITY_FINAL);
  if (run->traces[STUDY_CURVE_SAM].warning == NULL)
    return NULL;

  /* The advice depends on Theorem 1's curve. */
  g_autoptr(StudyRun) whole = study_run_add(run, STUDY_CURVE_AVERAGED, STUDY_QUALITY_DRAFT, NULL);
  return g_strdup(whole->traces[STUDY_CURVE_SAM].warning);
}

char *
study_doubt(const SolveCurve *curve)
{
  const SolveOptions options = {
      .tol = CHECK_TOL, .effort = CHECK_EFFORT, .max_calls = 4 * CHECK_EFFORT};

  if (!isnan(curve->error_estimate) || curve->method == SOLVE_METHOD_DIRECT)
    return NULL;
  if (curve->method == SOLVE_METHOD_TWOSCALE)
    return curve->switching ? g_strdup(_("A switch flips at a moving point of each period, and "
                                         "twoscale rounds the corner that it makes. The method "
                                         "auto estimates the error."))
                            : NULL;

  g_autoptr(SolveCurve) truth = solve_run(curve->problem, SOLVE_METHOD_AUTO, &options, NULL);
  if (curve->method == SOLVE_METHOD_SAM || curve->method == SOLVE_METHOD_SAM_FORWARD)
    return doubt_sam(curve, truth);
  if (truth == NULL)
    return NULL;
  if (curve->method == SOLVE_METHOD_SAM4)
    return study_judge_sam4(curve, truth);

  g_auto(StudyGap) gap = study_gap_at_strobes(curve, truth);
  return study_judge_theorem(curve, truth, &gap);
}
