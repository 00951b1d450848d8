#include "study/trajectory/study-run.h"

#include <glib/gi18n.h>
#include <math.h>

#include "solve/curve/solve-slow.h"

/* An error beyond this share of a variable's range is plain to see. */
#define LARGE_ERROR 0.1
#define PILOT_PERIODS 24

static const struct {
  double averaged_tol;
  double oscillatory_tol;
  guint64 effort;
} qualities[] = {
    [STUDY_QUALITY_DRAFT] = {1e-6, 2e-4, 4000000},
    [STUDY_QUALITY_FINAL] = {1e-9, SOLVE_DEFAULT_AUTO_TOL, 150000000},
};

static SolveMethod
chosen_method(const DdeSetup *setup, const char *option, SolveMethod usual, SolveMethod other)
{
  return g_strcmp0(dde_setup_option(setup, option), solve_method_name(other)) == 0 ? other : usual;
}

SolveMethod
study_sam_method(const DdeSetup *setup)
{
  return chosen_method(setup, DDE_OPTION_METHOD_SAM, SOLVE_METHOD_SAM, SOLVE_METHOD_SAM_FORWARD);
}

static void
trace_clear(StudyTrace *trace)
{
  if (trace->curve)
    solve_curve_unref((SolveCurve *) trace->curve);
  g_free((gpointer) trace->note);
}

/* Takes over @curve and @note. */
static void
set_trace(StudyRun *run, StudyCurve which, StudyQuality quality, SolveCurve *curve, char *note)
{
  trace_clear(&run->traces[which]);
  run->traces[which] = (StudyTrace){FALSE, quality, curve, note};
}

static void
run_clear(gpointer data)
{
  StudyRun *run = data;

  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    trace_clear(&run->traces[which]);
  study_gap_clear(&run->sam_error);
  study_gap_clear(&run->averaging_error);
  g_free((gpointer) run->warning);
  solve_problem_unref((SolveProblem *) run->problem);
}

BASE_DEFINE_SHARED(StudyRun, study_run, run_clear)

static StudyRun *
run_copy(const StudyRun *run)
{
  StudyRun *copy = g_atomic_rc_box_dup(sizeof *run, (StudyRun *) run);

  solve_problem_ref(run->problem);
  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++) {
    if (run->traces[which].curve)
      solve_curve_ref(run->traces[which].curve);
    copy->traces[which].note = g_strdup(run->traces[which].note);
  }
  copy->sam_error = study_gap_copy(&run->sam_error);
  copy->averaging_error = study_gap_copy(&run->averaging_error);
  copy->warning = g_strdup(run->warning);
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
  if (!problem->not_averageable)
    run->hypotheses =
        solve_hypotheses(problem, study_sam_method(setup) == SOLVE_METHOD_SAM_FORWARD);
  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    run->traces[which].pending = TRUE;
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
  const SolveMethod method = chosen_method(problem->setup, DDE_OPTION_METHOD_OSCILLATORY,
                                           SOLVE_METHOD_AUTO, SOLVE_METHOD_DIRECT);
  const double asked = problem->setup->tol, usual = qualities[quality].oscillatory_tol;

  options->effort = qualities[quality].effort;
  options->tol = quality == STUDY_QUALITY_FINAL && asked > 0 ? asked : usual;
  /* The direct solver's tolerance is for one step, and there are many. */
  if (method == SOLVE_METHOD_DIRECT)
    options->tol /= 100;
  return solve_run(problem, method, options, error);
}

/* Extrapolates from the first periods, at the tolerance that the forced direct solver uses. */
static guint64
estimate_direct_calls(const SolveProblem *problem, const SolveMonitor *monitor)
{
  const double span = MIN(PILOT_PERIODS * problem->period, problem->until);
  const SolveOptions options = {.tol = SOLVE_DEFAULT_AUTO_TOL / 100,
                                .max_calls = 200000,
                                .monitor.cancellable = monitor->cancellable};
  g_autoptr(DdeSetup) setup = dde_setup_with_until(problem->setup, span);
  g_autoptr(SolveProblem) start = solve_problem_new(setup, NULL);
  g_autoptr(SolveCurve) pilot =
      start ? solve_run(start, SOLVE_METHOD_DIRECT, &options, NULL) : NULL;

  if (pilot == NULL || pilot->end == 0)
    return 0;
  return (guint64) MIN((double) pilot->calls * problem->until / pilot->end, 1e18);
}

static void
count_direct_calls(StudyRun *run, const SolveCurve *curve, const SolveMonitor *monitor)
{
  if (curve && curve->method == SOLVE_METHOD_DIRECT) {
    run->direct_calls = curve->final_calls;
    run->direct_calls_estimated = FALSE;
  } else if (run->direct_calls == 0 && run->problem->period > 0) {
    run->direct_calls = estimate_direct_calls(run->problem, monitor);
    run->direct_calls_estimated = TRUE;
  }
}

/* Whether @reference meets the end of the solution, and @curve steps over it. */
static gboolean
ends_before(const SolveCurve *reference, const SolveCurve *curve)
{
  return reference->stop != SOLVE_STOP_DONE && reference->stop != SOLVE_STOP_LIMIT &&
         reference->end < curve->end * (curve->stop == SOLVE_STOP_DONE ? 1 : 0.99);
}

static char *
doubt_averaging(const StudyRun *run)
{
  if (run->averaging_error.relative > LARGE_ERROR)
    return g_strdup_printf(
        _("The averaged solution is off by up to %.2g from the true one, so it and SAM are "
          "unreliable. Ω is too small for this forcing, or the solution is very sensitive."),
        run->averaging_error.largest);
  return NULL;
}

static char *
compose_warning(const StudyRun *run)
{
  const SolveCurve *sam = run->traces[STUDY_CURVE_SAM].curve,
                   *averaged = run->traces[STUDY_CURVE_AVERAGED].curve;

  if (sam == NULL)
    return NULL;
  if (run->hypotheses.warning)
    return g_strdup(run->hypotheses.warning);
  if (averaged && sam->stop != SOLVE_STOP_DONE && averaged->stop == SOLVE_STOP_DONE)
    return g_strdup_printf(_("SAM breaks down at t = %.4g, although the averaged solution goes on. "
                             "Try a smaller H or a larger ν."),
                           sam->end);
  if (averaged && ends_before(averaged, sam))
    return g_strdup_printf(
        _("The averaged solution ends at t = %.6g, so SAM's values after that mean nothing."),
        averaged->end);
  /* SAM is measured against the averaged solution, which must be right before SAM is blamed. */
  if (run->sam_error.relative > LARGE_ERROR && run->averaging_error.relative <= LARGE_ERROR)
    return g_strdup_printf(_("SAM is off by up to %.2g from the averaged solution, so its values "
                             "are unreliable. Try a smaller H, a larger ν or a larger Ω."),
                           run->sam_error.largest);
  return doubt_averaging(run);
}

static void
compare_curves(StudyRun *run, gboolean sam_changed, gboolean strobes_changed)
{
  const SolveCurve *sam = run->traces[STUDY_CURVE_SAM].curve,
                   *averaged = run->traces[STUDY_CURVE_AVERAGED].curve;
  const SolveCurve *oscillatory = run->traces[STUDY_CURVE_OSCILLATORY].curve;

  if (sam_changed) {
    study_gap_clear(&run->sam_error);
    if (sam && averaged)
      run->sam_error = study_gap_at_nodes(sam, averaged);
  }
  if (strobes_changed) {
    study_gap_clear(&run->averaging_error);
    /* A curve drawn through the stroboscopic values has no error at them to measure. */
    if (averaged && oscillatory && !averaged->stroboscopic)
      run->averaging_error = study_gap_at_strobes(averaged, oscillatory);
  }
  g_free((gpointer) run->warning);
  run->warning = compose_warning(run);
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
  const gboolean derived = !problem->not_averageable && !solve_theorem_applies(problem);
  SolveOptions options = {.monitor = monitor ? *monitor : (SolveMonitor){0}};
  g_autoptr(GError) error = NULL;
  g_autoptr(SolveCurve) curve = NULL;
  g_autofree char *remark = NULL;

  if (which == STUDY_CURVE_AVERAGED && derived)
    return study_run_ref(run);

  if (which == STUDY_CURVE_SAM) {
    curve = solve_sam_curve(problem, &options, &remark, &error);
    quality = STUDY_QUALITY_FINAL;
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

  /* A curve sums itself up when first asked for an envelope: better here than while drawing. */
  double low, high;
  if (curve)
    solve_curve_envelope(curve, 0, 0, curve->end, 1, &low, &high);

  if (which == STUDY_CURVE_OSCILLATORY) {
    count_direct_calls(next, curve, &options.monitor);
    if (derived)
      set_trace(next, STUDY_CURVE_AVERAGED, quality,
                curve ? solve_slow_curve(curve, SOLVE_METHOD_AVERAGED) : NULL,
                curve ? NULL : g_strdup(note));
  }
  set_trace(next, which, quality, g_steal_pointer(&curve), note);
  compare_curves(next, which != STUDY_CURVE_OSCILLATORY || derived, which != STUDY_CURVE_SAM);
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

/* Sets a run of sam4 with given steps against a rough run of auto. */
static char *
doubt_sam4(const SolveCurve *curve)
{
  const guint64 effort = qualities[STUDY_QUALITY_DRAFT].effort;
  const SolveOptions options = {
      .tol = LARGE_ERROR / 20, .effort = 4 * effort, .max_calls = 16 * effort};
  g_autoptr(SolveCurve) check = solve_run(curve->problem, SOLVE_METHOD_AUTO, &options, NULL);

  if (check == NULL)
    return NULL;

  StudyGap gap = study_gap_at_strobes(curve, check);
  const gboolean wrong =
      gap.relative > LARGE_ERROR && gap.largest > 10 * MIN(check->error_estimate, options.tol);
  const gboolean ends_early = curve->stop != SOLVE_STOP_DONE && curve->end < 0.9 * check->end;

  study_gap_clear(&gap);
  if (!wrong && !ends_early && !ends_before(check, curve))
    return NULL;
  return g_strdup_printf(_("With N = %u and ν = %u, sam4 is far from the true solution. Raise "
                           "them, or use --method auto."),
                         curve->steps, curve->micro);
}

char *
study_doubt(const SolveCurve *curve)
{
  if (curve->method == SOLVE_METHOD_SAM4 && isnan(curve->error_estimate))
    return doubt_sam4(curve);

  const gboolean is_sam =
      curve->method == SOLVE_METHOD_SAM || curve->method == SOLVE_METHOD_SAM_FORWARD;
  const gboolean is_averaged = curve->method == SOLVE_METHOD_AVERAGED && !curve->stroboscopic;
  g_autoptr(StudyRun) run =
      is_sam || is_averaged ? study_run_new(curve->problem->setup, NULL) : NULL;

  if (run == NULL)
    return NULL;

  if (is_sam)
    set_trace(run, STUDY_CURVE_SAM, STUDY_QUALITY_FINAL, solve_curve_ref(curve), NULL);
  if (is_sam && run->hypotheses.warning)
    return g_strdup(run->hypotheses.warning);
  for (StudyCurve which = STUDY_CURVE_AVERAGED; which < STUDY_N_CURVES; which++) {
    g_autoptr(StudyRun) before = run;
    run = study_run_add(before, which, STUDY_QUALITY_DRAFT, NULL);
  }
  return is_sam ? g_strdup(run->warning) : doubt_averaging(run);
}
