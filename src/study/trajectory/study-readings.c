#include "study/trajectory/study-readings.h"

#include <math.h>

#include "model/dde-options.h"
#include "model/dde-start.h"

/* The cost of a period changes along a run, so a long one is sampled at several places. */
#define PILOTS 5
#define PILOT_PERIODS 10
#define PILOT_CALLS 50000

/* The calls for each unit of time over the first @span of @setup, as far as @most of them reach,
 * which is to @end; 0 if they cannot be counted. */
static double
run_pilot(const DdeSetup *setup, double span, guint64 most, GCancellable *cancellable, double *end)
{
  const SolveOptions options = {.tol = (setup->tol > 0 ? setup->tol : SOLVE_DEFAULT_AUTO_TOL) / 100,
                                .max_calls = most,
                                .monitor.cancellable = cancellable};
  g_autoptr(DdeSetup) brief = dde_setup_with_until(setup, span);
  g_autoptr(SolveProblem) problem = solve_problem_new(brief, NULL);
  g_autoptr(SolveCurve) pilot =
      problem ? solve_run(problem, SOLVE_METHOD_DIRECT, &options, NULL) : NULL;

  *end = pilot ? pilot->end : 0;
  return pilot && *end > 0 ? (double) pilot->calls / *end : 0;
}

guint64
study_count_direct_calls(const SolveCurve *curve, gboolean final, GCancellable *cancellable,
                         gboolean *estimated)
{
  const SolveProblem *problem = curve->problem;
  const double period = problem->period;
  const double length = curve->stop == SOLVE_STOP_LIMIT ? problem->until : curve->end;
  g_autofree double *state = g_new(double, 2 * (gsize) problem->dimension);
  double rate = 0, end = 0;

  *estimated = FALSE;
  if (problem->not_periodic)
    return final ? curve->final_calls : 0;

  const gboolean whole = length <= PILOTS * PILOT_PERIODS * period;
  if (whole)
    rate = run_pilot(problem->setup, length, (guint64) PILOTS * PILOT_CALLS, cancellable, &end);
  for (guint i = 0; !whole && i < PILOTS; i++) {
    const double t = floor((i + 0.5) / PILOTS * curve->end / period) * period;

    solve_curve_eval(curve, t, state);
    solve_curve_eval(curve, problem->n_delays > 0 ? t - problem->tau : t,
                     state + problem->dimension);

    g_autoptr(DdeSetup) there =
        dde_setup_with_start(problem->setup, state + problem->dimension, state);
    rate += run_pilot(there, PILOT_PERIODS * period, PILOT_CALLS, cancellable, &end) / PILOTS;
  }
  *estimated = end < length;
  return (guint64) fmin(round(rate * length), 1e18);
}

double
study_measure_response(const SolveCurve *curve)
{
  const DdeSetup *setup = curve->problem->setup;
  const DdeModel *model = setup->model;
  const char *name = dde_setup_option(setup, DDE_OPTION_RUN_RESPONSE);
  const int column = name ? dde_model_find_column(model, name) : -1;
  const DdePoint point = {.params = setup->values};
  double sums[2] = {0, 0};

  if (column < 0 || model->slow == DDE_NONE || model->slow_amplitude == DDE_NONE ||
      curve->end < setup->until)
    return NAN;

  const double from = dde_setup_option_number(setup, DDE_OPTION_VIEW_TRANSIENT, setup->until / 2);
  const double omega = fabs(dde_graph_eval(model->graph, model->slow, &point));
  const double length =
      floor((setup->until - fmax(from, 0)) * omega / (2 * G_PI)) * 2 * G_PI / omega;
  const double amplitude = fabs(dde_graph_eval(model->graph, model->slow_amplitude, &point));
  if (!(length > 0 && amplitude > 0))
    return NAN;
  solve_curve_integrate(curve, column, setup->until - length, setup->until, omega, sums);
  return 2 * hypot(sums[0], sums[1]) / length / amplitude;
}
