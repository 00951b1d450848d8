/* The direct solver on problems with known answers, and on ones that have none. */
#include <math.h>
#include <string.h>

#include "support.h"

#define DECAY "x' = -x(t - tau)\nhistory x = 1\nparam tau = 1\n"

static void
test_exact(void)
{
  const struct {
    const char *model;
    const char *settings;
    double value;
  } cases[] = {
      {DECAY, "until=3", -1. / 6},
      {"x' = -1e9*x(t - 1e-9)\nhistory x = 1", "until=3e-9", -1. / 6},
      {"x' = -x(t - 1)\nhistory x = 1e-9", "until=3", -1e-9 / 6},
      {"x' = -x\nhistory x = 1e-9", "until=1", 1e-9 / G_E},
      {"x' = -1e-9*x\nhistory x = 1e9", "until=1e9", 1e9 / G_E},
      {DECAY, "tau=0 until=1", 1 / G_E},
      {DECAY, "tau=1e-30 until=1", 1 / G_E},
      {DECAY, "tau=50 until=3", -2},
      /* The history e^t is the solution too, for any delay. */
      {"x' = exp(d)*x(t - d)\nhistory x = exp(t)\nparam d = 1e-4", "until=1", G_E},
      {"x' = (exp(0.3)*x(t - 0.3) + exp(0.71)*x(t - 0.71))/2\nhistory x = exp(t)", "until=2",
       G_E * G_E},
      {"x' = -x(t - 1)\nhistory x = 0\nstart x = 1", "until=3", -0.5},
      {"x' = x(t - 1)\nhistory x = heav(t + 0.3)", "until=1", 1.3},
      {"x' = 7*t^6\nhistory x = 0", "until=1", 1},
      {"x' = heav(t - 5)*heav(5.001 - t)\nhistory x = 0", "until=100", 0.001},
      {"x' = if(mod(t, 1) < 0.01, 1, 0)\nhistory x = 0", "until=9.5", 0.1},
      {"x' = sign(sin(Omega*t))\nhistory x = 0\nparam Omega = 20*pi", "until=1.05", 0.05},
      {"x' = sin(1000*t)^2\nhistory x = 0", "until=3", 1.5 - sin(6000) / 4000},
      {"x' = if(x < 1, 1, 3)\nhistory x = 0", "until=2", 4},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    for (SolveMethod method = SOLVE_METHOD_DIRECT; method <= SOLVE_METHOD_AUTO; method += 2) {
      g_autoptr(SolveCurve) curve = support_solve(cases[i].model, cases[i].settings, method);
      const double slack = method == SOLVE_METHOD_AUTO ? 1e-6 : 2e-8;

      g_test_message("%s", cases[i].model);
      g_assert_cmpstr(curve->note, ==, NULL);
      g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, curve->end) / cases[i].value, 1,
                                     slack);
    }
  }
}

/* The method of steps gives x(t) = Σ (-1)^k (t - (k - 1)τ)^k / k! over k ≤ t/τ + 1. */
static void
test_short_delay(void)
{
  g_autoptr(SolveCurve) curve = support_solve(DECAY, "tau=1e-4 until=1", SOLVE_METHOD_DIRECT);
  double exact = 0;

  for (int k = 0; k < 30; k++)
    exact += pow(-(1 - (k - 1) * 1e-4), k) / tgamma(k + 1);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 1), exact, 1e-9);
  g_assert_cmpuint(solve_curve_n_nodes(curve), <, 200);
}

static void
test_stops(void)
{
  static const struct {
    const char *model;
    SolveStop stop;
    double end;
  } cases[] = {
      {"x' = x^2\nhistory x = 1", SOLVE_STOP_BLOW_UP, 1},
      {"x' = 1e9*x^2\nhistory x = 1e-9", SOLVE_STOP_BLOW_UP, 1},
      {"x' = 1 + x^2\nhistory x = 0", SOLVE_STOP_BLOW_UP, G_PI_2},
      {"x' = 100*x\nhistory x = 1", SOLVE_STOP_BLOW_UP, 1.5 * G_LN10},
      {"x' = exp(x)\nhistory x = 0", SOLVE_STOP_BLOW_UP, 1},
      {"x' = sqrt(1 - t)\nhistory x = 0", SOLVE_STOP_UNDEFINED, 1},
      {"x' = sqrt(1 - t)\nhistory x = 1e12", SOLVE_STOP_UNDEFINED, 1},
      {"x' = log(x)\nhistory x = -1", SOLVE_STOP_UNDEFINED, 0},
      {"x' = -sign(x)\nhistory x = 1", SOLVE_STOP_STALLED, 1},
      {"x' = 1 + x(t + x - 2)\nhistory x = 0", SOLVE_STOP_FUTURE, 1.575},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(SolveCurve) curve = support_solve(cases[i].model, "until=5", SOLVE_METHOD_DIRECT);

    g_test_message("%s", cases[i].model);
    g_assert_cmpint(curve->stop, ==, cases[i].stop);
    g_assert_cmpfloat_with_epsilon(curve->end, cases[i].end, 0.01);
    g_assert_nonnull(strstr(curve->note, "t = "));
    g_assert_true(isfinite(solve_curve_value(curve, 0, curve->end)));
    g_assert_true(isnan(solve_curve_value(curve, 0, curve->end + 0.1)));
  }
}

static void
test_blow_up_for_every_method(void)
{
  for (SolveMethod method = 0; method < SOLVE_N_METHODS; method++) {
    g_autoptr(SolveCurve) curve =
        support_solve("x' = x^2 + sin(Omega*t)\nhistory x = 1\nparam Omega = 1e6",
                      "until=2 steps=1000 micro=8", method);
    double low, high;

    g_assert_cmpint(curve->stop, ==, SOLVE_STOP_BLOW_UP);
    g_assert_cmpfloat_with_epsilon(curve->end, 1, 0.03);
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 0.5), 2, 1e-3);
    solve_curve_envelope(curve, 0, 0, 2, 1, &low, &high);
    g_assert_cmpfloat(high, >, 100);
  }
}

static void
test_output_times_change_nothing(void)
{
  static const double times[] = {0, 0.1, 0.5, 0.5, 1.2345, 19.99, 20};
  g_autoptr(SolveProblem) problem = support_problem("toggle", "until=20");

  for (SolveMethod method = 0; method < SOLVE_N_METHODS; method++) {
    g_autoptr(SolveCurve) whole = solve_run(problem, method, NULL, NULL);
    g_autoptr(SolveCurve) sparse = solve_run(
        problem, method, &(SolveOptions){.times = times, .n_times = G_N_ELEMENTS(times)}, NULL);

    for (gsize k = 0; k < G_N_ELEMENTS(times); k++)
      g_assert_cmpfloat(solve_curve_value(whole, 1, times[k]), ==,
                        solve_curve_value(sparse, 1, times[k]));
  }
}

static void
test_moving_tau_back_is_a_fresh_run(void)
{
  for (SolveMethod method = 0; method < SOLVE_N_METHODS; method++) {
    g_autoptr(SolveCurve) fresh = support_solve("toggle", "", method);
    g_autoptr(SolveCurve) away = support_solve("toggle", "tau=1", method);
    g_autoptr(DdeSetup) setup = dde_setup_with_assignment(away->problem->setup, "tau=0.5", NULL);
    g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);
    g_autoptr(SolveCurve) back = solve_run(problem, method, NULL, NULL);

    g_assert_cmpfloat(support_distance(fresh, away, 50), >, 1e-3);
    g_assert_cmpfloat(support_distance(fresh, back, 50), ==, 0);
  }
}

static void
test_steps_land_on_echoes(void)
{
  g_autoptr(SolveCurve) curve = support_solve("toggle", "tol=1e-2 B=0", SOLVE_METHOD_DIRECT);
  guint landings = 0;

  for (gsize k = 1; k < solve_curve_n_nodes(curve); k++) {
    const double t = solve_curve_node_time(curve, k);
    landings += fmod(t, 0.5) == 0;
    g_assert_cmpfloat(t - solve_curve_node_time(curve, k - 1), <=,
                      curve->problem->period / 4 * (1 + 1e-8));
  }
  g_assert_cmpuint(landings, ==, 4);
}

static void
test_refusals(void)
{
  g_autoptr(SolveProblem) problem = support_problem("toggle", "Omega=1e6 until=300");
  g_autoptr(SolveProblem) endless = support_problem("toggle", "Omega=1e6 until=1e15");
  g_autoptr(DdeSetup) backwards = support_setup("toggle", "tau=-1");
  g_autoptr(GError) error = NULL;

  g_assert_null(solve_run(problem, SOLVE_METHOD_DIRECT, NULL, &error));
  g_assert_error(error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE);
  for (SolveMethod method = 0; method < SOLVE_N_METHODS; method++) {
    g_clear_error(&error);
    g_assert_null(solve_run(endless, method, NULL, &error));
    g_assert_error(error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE);
  }
  g_clear_error(&error);
  g_assert_null(solve_problem_new(backwards, &error));
  g_assert_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES);
}

static void
cancel_at_once(double fraction, gpointer data)
{
  g_cancellable_cancel(data);
}

static void
test_cancel(void)
{
  g_autoptr(SolveProblem) problem = support_problem("toggle", "Omega=1000 until=3000");

  for (SolveMethod method = 0; method < SOLVE_N_METHODS; method++) {
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    g_assert_null(solve_run(
        problem, method,
        &(SolveOptions){.tol = 1e-4, .monitor = {cancellable, cancel_at_once, cancellable}},
        &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/direct/exact", test_exact);
  g_test_add_func("/direct/short-delay", test_short_delay);
  g_test_add_func("/direct/stops", test_stops);
  g_test_add_func("/direct/steps-land-on-echoes", test_steps_land_on_echoes);
  g_test_add_func("/methods/blow-up", test_blow_up_for_every_method);
  g_test_add_func("/methods/output-times-change-nothing", test_output_times_change_nothing);
  g_test_add_func("/methods/moving-tau-back", test_moving_tau_back_is_a_fresh_run);
  g_test_add_func("/methods/refusals", test_refusals);
  g_test_add_func("/methods/cancel", test_cancel);
  return g_test_run();
}
