/* sam4 and auto against the direct solver, and the envelope against the curve. */
#include <math.h>
#include <string.h>

#include "support.h"

static void
assert_sam4_agrees(const char *model, const char *settings, double tolerance)
{
  g_autoptr(SolveCurve) sam4 = support_solve(model, settings, SOLVE_METHOD_SAM4);
  g_autoptr(SolveCurve) direct = support_solve(model, settings, SOLVE_METHOD_DIRECT);

  g_test_message("%s", settings);
  g_assert_cmpfloat(support_distance(sam4, direct, 400), <, tolerance);
  for (gsize k = 1; k < solve_curve_n_nodes(sam4); k++) {
    const double t = solve_curve_node_time(sam4, k);
    g_assert_cmpfloat(t, >, solve_curve_node_time(sam4, k - 1));
    g_assert_cmpfloat_with_epsilon(solve_curve_node_value(sam4, k, 0),
                                   solve_curve_value(direct, 0, t), 3 * tolerance);
  }
}

static void
test_without_hypotheses(void)
{
  assert_sam4_agrees("product", "Omega=12345 steps=16 micro=128", 1e-7);
  assert_sam4_agrees("product", "Omega=801 steps=3 micro=64", 2e-5);
  assert_sam4_agrees("scalar", "Omega=2001 steps=8 micro=32", 1e-8);
  assert_sam4_agrees("el-nino", "Omega=1000 b=0.4 until=3.3 steps=8 micro=16", 1e-5);
  assert_sam4_agrees("toggle", "Omega=5000 until=0.3 steps=4 micro=16", 1e-7);
  assert_sam4_agrees(
      "x' = -x(t - 1) + x*sin(Omega*t)\nhistory x = 0\nstart x = 1\nparam Omega = 999",
      "until=3 steps=4 micro=32", 1e-7);
}

static void
test_whole_number_of_periods(void)
{
  static const double periods[] = {0.3,        1 - 1e-9, 1,          2.5,       64 - 1e-3,
                                   64 - 1e-13, 64,       64 + 1e-13, 64 + 1e-3, 100.5};

  for (gsize i = 0; i < G_N_ELEMENTS(periods); i++) {
    g_autofree char *settings = g_strdup_printf("Omega=4*pi*%.17g steps=4 micro=64", periods[i]);
    assert_sam4_agrees("scalar", settings, 1e-7);
  }
}

/* Up to terms of size 1/Ω, the solution is e^t + sin(Ωt). */
static void
test_huge_omega(void)
{
  const char *model = "x' = exp(tau)*x(t - tau) + Omega*cos(Omega*t)\nhistory x = exp(t)\nparam "
                      "tau = 0.7\nparam Omega = 1e9\nuntil 3";
  g_autoptr(SolveCurve) curve = support_solve(model, "tol=1e-6", SOLVE_METHOD_AUTO);
  g_autoptr(SolveCurve) slower = support_solve(model, "tol=1e-6 Omega=1e7", SOLVE_METHOD_AUTO);

  g_assert_cmpint(curve->method, ==, SOLVE_METHOD_TWOSCALE);
  g_assert_null(curve->note);
  g_assert_cmpuint(curve->calls, <=, slower->calls);
  for (guint k = 1; k <= 300; k++) {
    const double t = k / 100.0 - 0.00123;
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, t), exp(t) + (double) sinl(1e9L * t),
                                   1e-6 * exp(3));
  }
}

static void
append_random_equation(GString *text, GRand *rand, guint i, guint n, gboolean delayed)
{
  static const char *const terms[] = {
      "sin(x%u)",
      "tanh(x%u)*cos(Omega*t + 1)",
      "x%u*sin(2*Omega*t)",
      "cos(t)/(1 + x%u^2)",
      "sin(Omega*t)*t*cos(x%u)",
      "tanh(x%u(t - tau))",
      "x%u(t - tau)*cos(Omega*t)",
      "sin(x%u(t - tau) + Omega*(t - tau))",
  };

  g_string_append_printf(text, "x%u' = -x%u/2", i, i);
  for (guint k = 0; k < 3; k++) {
    g_string_append_printf(text, " + (%.3f)*", g_rand_double_range(rand, -1.5, 1.5));
    const char *term = terms[g_rand_int_range(rand, 0, delayed ? 8 : 5)];
    g_string_append_printf(text, term, (guint) g_rand_int_range(rand, 0, (gint32) n));
  }
  if (g_rand_int_range(rand, 0, 3) == 0)
    g_string_append_printf(text, " + %.3f*Omega*sin(Omega*t)", g_rand_double(rand));
  g_string_append_printf(text, "\nhistory x%u = %.3f + sin(t)\n", i,
                         g_rand_double_range(rand, -1, 1));
}

static void
test_estimates(void)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(4);
  const guint trials = g_test_thorough() ? 1000 : 24;
  guint averaged = 0;

  for (guint trial = 0; trial < trials; trial++) {
    const guint n = 1 + trial % 3;
    const double tol = pow(10, -3.0 - trial % 4);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < n; i++)
      append_random_equation(text, rand, i, n, trial % 5 != 0);
    g_string_append_printf(text, "param tau = %.4f\n", g_rand_double_range(rand, 0.3, 1));
    g_string_append_printf(text, "param Omega = %.2f\nuntil 2.5\n",
                           exp(g_rand_double_range(rand, log(200), log(6000))));

    g_autoptr(SolveProblem) problem = support_problem(text->str, "");
    g_autoptr(SolveCurve) curve =
        solve_run(problem, SOLVE_METHOD_AUTO, &(SolveOptions){.tol = tol}, NULL);
    g_autoptr(SolveCurve) direct =
        solve_run(problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = tol * 1e-6}, NULL);
    const double error = support_distance(curve, direct, 300);

    g_test_message("%s: error %.2g, estimate %.2g, tolerance %.2g",
                   solve_method_name(curve->method), error, curve->error_estimate, tol);
    g_assert_null(curve->note);
    g_assert_cmpfloat(curve->error_estimate, <=, tol);
    g_assert_cmpfloat(error, <=, 10 * curve->error_estimate);
    g_assert_cmpfloat(error, <=, 3 * tol);
    averaged += curve->method == SOLVE_METHOD_TWOSCALE;
  }
  g_assert_cmpuint(averaged, >=, trials / 3);
}

static SolveCurve *
solve_with_little_effort(const char *model, const char *settings)
{
  g_autoptr(SolveProblem) problem = support_problem(model, settings);
  return solve_run(problem, SOLVE_METHOD_AUTO, &(SolveOptions){.effort = 4000000}, NULL);
}

static void
test_chaos(void)
{
  const char *lorenz =
      "x' = 10*(y - x) + sin(Omega*t)\ny' = x*(28 - z) - y\nz' = x*y - 8/3*z\nhistory x = "
      "1\nhistory y = 1\nhistory z = 20\nparam Omega = 1\nuntil 80";
  static const char *const settings[] = {"Omega=1", "Omega=1e8"};

  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
    g_autoptr(SolveCurve) curve = solve_with_little_effort(lorenz, settings[i]);

    g_assert_cmpint(curve->stop, ==, SOLVE_STOP_DONE);
    g_assert_nonnull(strstr(curve->note, "not reached from t = "));
    g_assert_nonnull(strstr(curve->note, "as in chaos"));
    g_assert_cmpfloat(curve->trusted_until, <, 50);
    g_assert_cmpfloat(curve->error_estimate, >, 0.1);
  }
}

/* The pulses fill three tenths of each period, which no grid of 2^k steps gets right. */
static void
test_square_wave(void)
{
  const char *model = "x' = -x + if(mod(Omega*t, 2*pi) < 0.6*pi, 1, 0)\nhistory x = 0.3\nparam "
                      "Omega = 1e7\nuntil 3";
  g_autoptr(SolveCurve) fast = solve_with_little_effort(model, "");
  g_autoptr(SolveCurve) slow = solve_with_little_effort(model, "Omega=100");

  g_assert_null(fast->note);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(fast, 0, 3), 0.3, 3e-7);
  g_assert_null(slow->note);
}

static void
assert_end_value(const char *model, const char *settings, SolveMethod method, double expected,
                 double tolerance)
{
  g_autoptr(SolveCurve) curve = support_solve(model, settings, method);

  g_test_message("%s", model);
  g_assert_null(curve->note);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, curve->problem->until), expected,
                                 tolerance);
}

/* Each run is a whole number of periods, so x gains the mean of its forcing. */
static void
test_fine_features_of_a_period(void)
{
  static const struct {
    const char *forcing;
    SolveMethod method;
    double mean;
  } cases[] = {
      {"cos(Omega*t) + 5e-4*cos(16*Omega*t)", SOLVE_METHOD_AUTO, 0},
      {"cos(Omega*t) + 5e-4*cos(16*Omega*t)", SOLVE_METHOD_AVERAGED, 0},
      {"1000*(mod(Omega*t + 2, 2*pi) < 0.002*pi)", SOLVE_METHOD_AUTO, 1},
      {"exp(-1e5*(1 - cos(Omega*t - 1)))*sqrt(2e5*pi)", SOLVE_METHOD_DIRECT, 1 + 1 / 8e5},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *model =
        g_strdup_printf("x' = %s\nhistory x = 1\nparam Omega = 400*pi\nuntil 1", cases[i].forcing);
    assert_end_value(model, "", cases[i].method, 1 + cases[i].mean, 1e-6);
  }
}

static void
test_short_transient(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("x' = -300*x + 1e-9*sin(Omega*t)\nhistory x = 1\nparam Omega = 1e8\nuntil 20",
                    "tol=1e-4", SOLVE_METHOD_AUTO);

  g_assert_null(curve->note);
  for (guint k = 1; k < 100; k++)
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, k * 2e-4), exp(-0.06 * k), 1e-4);
}

static void
test_growth_from_a_tiny_start(void)
{
  const char *model =
      "x' = 3*x*(1 - x) + x*cos(Omega*t)\nhistory x = 1e-20\nparam Omega = 1e9\nuntil 30";

  assert_end_value(model, "", SOLVE_METHOD_AUTO, 1, 1e-6);
  assert_end_value(model, "until=15", SOLVE_METHOD_AVERAGED, 1 / (1 + 1e20 * exp(-45)), 1e-7);
}

/* Rounding sets the steps here, and the errors that it leaves must not go unseen. About 0, the same
 * equation has all its digits. */
static void
test_growth_out_of_rounding(void)
{
  const char *model = "x' = v\nv' = -2500*(1 + 0.04*cos(100*t))*(x - c)\nhistory x = c + a\n"
                      "history v = 0\nparam c = 1\nparam a = 1\nuntil 16";
  g_autoptr(SolveCurve) exact = support_solve(model, "c=0", SOLVE_METHOD_DIRECT);

  for (int bits = 30; bits <= 42; bits += 2) {
    g_autofree char *settings = g_strdup_printf("a=2^-%d tol=1e-5", bits);
    g_autoptr(SolveCurve) curve = support_solve(model, settings, SOLVE_METHOD_AUTO);
    const double error =
        ldexp(solve_curve_value(curve, 0, 16) - 1, bits) / solve_curve_value(exact, 0, 16) - 1;

    g_test_message("2^-%d: off by %.2g, estimated %.2g", bits, error, curve->error_estimate);
    g_assert_true(fabs(error) < 1e-4 || (bits > 34 && curve->note));
  }
}

static void
test_blow_up_just_after_the_end(void)
{
  assert_end_value(
      "x' = x^2 + 0*x(t - 0.3) + 1e-9*cos(Omega*t)\nhistory x = 1\nparam Omega = 1e7\nuntil 0.999",
      "tol=1e-4", SOLVE_METHOD_AUTO, 1000, 0.1);
}

/* The lag u = x - Ωt obeys u' = sin u, so tan(u/2) grows like e^t. */
static void
test_rotor(void)
{
  assert_end_value("x' = Omega + sin(x - Omega*t)\nhistory x = 1\nparam Omega = 2e4\nuntil 2", "",
                   SOLVE_METHOD_AUTO, 4e4 + 2 * atan(tan(0.5) * exp(2)), 0.04);
}

/* x is e^(sin Ωt) times the solution of u' = -u, which twoscale's rounds cannot find. */
static void
test_falls_back_on_sam4(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("x' = (Omega*cos(Omega*t) - 1)*x\nhistory x = 1\nparam Omega = 1e7\nuntil 2",
                    "tol=1e-4", SOLVE_METHOD_AUTO);

  g_assert_cmpint(curve->method, ==, SOLVE_METHOD_SAM4);
  g_assert_null(curve->note);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 2), exp(sin(2e7) - 2), 1e-4);
}

static void
test_causes(void)
{
  static const struct {
    const char *model;
    const char *settings;
    const char *cause;
  } cases[] = {
      {"x' = v\nv' = -x\nhistory x = 1\nhistory v = 0", "until=1e4 tol=1e-7",
       "more work than is allowed"},
      {"toggle", "tol=1e-16", "finer than rounding"},
      {"x' = sign(sin(Omega*t) - x) + 0.3\nhistory x = 0\nparam Omega = 1e6", "until=3 tol=1e-11",
       "switch flips"},
      {"x' = 1e5*v\nv' = -1e5*x\nhistory x = 1\nhistory v = 0", "until=1000",
       "the rest would cost more"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(SolveCurve) curve = solve_with_little_effort(cases[i].model, cases[i].settings);

    g_assert_nonnull(curve->note);
    g_test_message("%s", curve->note);
    g_assert_nonnull(strstr(curve->note, cases[i].cause));
    g_assert_null(strstr(curve->note, "chaos"));
  }
}

/* In chaos and at a cap on work alike, asking for more must not give less. */
static void
test_tighter_is_no_worse(void)
{
  g_autoptr(SolveProblem) problem =
      support_problem("x' = 2*x(t - 2)/(1 + x(t - 2)^10) - x\nhistory x = 0.5\nuntil 150", "");
  g_autoptr(SolveCurve) exact =
      solve_run(problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = 1e-15}, NULL);
  double last = INFINITY;

  for (int digits = 2; digits <= 16; digits += 2) {
    const SolveOptions options = {.tol = pow(10, -digits), .max_bytes = 400000};
    g_autoptr(SolveCurve) curve = solve_run(problem, SOLVE_METHOD_AUTO, &options, NULL);
    const double error = support_distance(curve, exact, 300);

    g_test_message("1e-%d: %.2g", digits, error);
    g_assert_cmpint(curve->stop, ==, SOLVE_STOP_DONE);
    g_assert_cmpfloat(error, <=, 2 * last);
    last = error;
  }
}

static void
test_more_periods_than_digits(void)
{
  assert_end_value("x' = -x(t - 1) + sin(Omega*t)\nhistory x = 1\nparam Omega = 1e30\nuntil 2.5",
                   "", SOLVE_METHOD_AUTO, -19.0 / 48, 1e-6);
}

static void
test_loose_tolerance_with_few_periods(void)
{
  g_autoptr(SolveCurve) curve = support_solve("kapitza", "Omega=3200 tol=2e-4", SOLVE_METHOD_AUTO);
  g_autoptr(SolveCurve) direct = support_solve("kapitza", "Omega=3200", SOLVE_METHOD_DIRECT);

  g_assert_cmpint(curve->method, ==, SOLVE_METHOD_TWOSCALE);
  g_assert_cmpfloat(support_distance(curve, direct, 400), <, MIN(2e-4, 10 * curve->error_estimate));
}

static void
assert_envelope(const SolveCurve *curve, guint variable, double from, double to, guint columns)
{
  g_autofree double *low = g_new(double, columns), *high = g_new(double, columns);
  const double width = (to - from) / columns;
  const guint samples = 400 + (guint) (100 * width / curve->problem->period);
  /* A fiftieth of the swing, or the drift in one period. */
  const double slack =
      variable == 0 ? 0.02 * 8 / curve->problem->omega : 0.02 * curve->problem->period;

  solve_curve_envelope(curve, variable, from, to, columns, low, high);
  for (guint c = 0; c < columns; c++) {
    double least = INFINITY, most = -INFINITY;

    for (guint k = 0; k <= samples; k++) {
      const double x =
          solve_curve_value(curve, variable, from + width * (c + (double) k / samples));
      least = MIN(least, x);
      most = MAX(most, x);
    }
    g_assert_cmpfloat_with_epsilon(low[c], least, slack);
    g_assert_cmpfloat_with_epsilon(high[c], most, slack);
  }
}

static void
test_envelope(void)
{
  static const struct {
    const char *settings;
    SolveMethod method;
  } cases[] = {
      {"Omega=1500 steps=4 micro=16", SOLVE_METHOD_SAM4},
      {"Omega=1500 steps=16 micro=16", SOLVE_METHOD_SAM4},
      {"Omega=1500", SOLVE_METHOD_DIRECT},
      {"Omega=1500", SOLVE_METHOD_TWOSCALE},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(SolveCurve) curve = support_solve("toggle", cases[i].settings, cases[i].method);
    double low[2], high[2];

    for (guint variable = 0; variable < 2; variable++) {
      assert_envelope(curve, variable, 0, 2, 3);
      assert_envelope(curve, variable, 0.4, 0.6, 37);
      assert_envelope(curve, variable, 0.99, 1.01, 20);
    }
    solve_curve_envelope(curve, 0, 1, 5, 2, low, high);
    g_assert_true(isfinite(low[0]) && isnan(low[1]) && isnan(high[1]));
  }
}

/* Over one period, x1 is its start plus the integral of B sin(Ωt), up to a drift of order T. */
static void
test_waveform_late_in_a_fast_run(void)
{
  g_autoptr(SolveCurve) curve = support_solve("toggle", "Omega=1e6 until=300", SOLVE_METHOD_AUTO);
  const double T = curve->problem->period, start = T * round(299 / T);
  const double first = solve_curve_value(curve, 0, start),
               drift = solve_curve_value(curve, 0, start + T) - first;

  for (guint k = 0; k <= 50; k++) {
    const double wave = 4e-6 * (1 - cos(2 * G_PI * k / 50));
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, start + T * k / 50),
                                   first + drift * k / 50 + wave, 0.002 * 8e-6);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/sam4/without-hypotheses", test_without_hypotheses);
  g_test_add_func("/sam4/whole-number-of-periods", test_whole_number_of_periods);
  g_test_add_func("/auto/huge-omega", test_huge_omega);
  g_test_add_func("/auto/estimates", test_estimates);
  g_test_add_func("/auto/chaos", test_chaos);
  g_test_add_func("/auto/square-wave", test_square_wave);
  g_test_add_func("/auto/fine-features", test_fine_features_of_a_period);
  g_test_add_func("/auto/short-transient", test_short_transient);
  g_test_add_func("/auto/tiny-start", test_growth_from_a_tiny_start);
  g_test_add_func("/auto/growth-out-of-rounding", test_growth_out_of_rounding);
  g_test_add_func("/auto/blow-up-after-the-end", test_blow_up_just_after_the_end);
  g_test_add_func("/auto/loose-tolerance", test_loose_tolerance_with_few_periods);
  g_test_add_func("/auto/sam4", test_falls_back_on_sam4);
  g_test_add_func("/auto/causes", test_causes);
  g_test_add_func("/auto/tighter", test_tighter_is_no_worse);
  g_test_add_func("/auto/rotor", test_rotor);
  g_test_add_func("/auto/more-periods-than-digits", test_more_periods_than_digits);
  g_test_add_func("/auto/waveform", test_waveform_late_in_a_fast_run);
  g_test_add_func("/curve/envelope", test_envelope);
  return g_test_run();
}
