/* twoscale against the direct solver, and the kinds of model that defeat fixed steps. */
#include <math.h>

#include "solve/curve/solve-slow.h"
#include "support.h"

#define WELL "history x = 1\nparam Omega = 700\nuntil 6\nx' = x - x^3 + "

static const char *const models[] = {
    WELL "0.2*x(t - 1.7) - 0.3*x(t - 1) + 0.1*x(t - 0.003) + Omega*cos(Omega*t)/2",
    WELL "0.3*Omega*sign(sin(Omega*t)) - x(t - 1)/2",
    WELL "30*x(t - 0.4)*(mod(Omega*t, 2*pi) < 0.1)",
    WELL "0.2*Omega*asin(sin(Omega*t)) + sin(x(t - 1e-4) + 9*cos(Omega*t))",
    WELL "40*exp(300*(cos(Omega*t) - 1))*cos(x(t - 2))",
};

static void
test_against_direct(void)
{
  for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
    g_autoptr(SolveCurve) direct = support_solve(models[i], "tol=1e-13", SOLVE_METHOD_DIRECT);
    g_autoptr(SolveCurve) loose = support_solve(models[i], "tol=1e-5", SOLVE_METHOD_TWOSCALE);
    g_autoptr(SolveCurve) tight = support_solve(models[i], "tol=1e-8", SOLVE_METHOD_TWOSCALE);
    double sums[2][2] = {{0}}, low[] = {INFINITY, INFINITY}, high[] = {-INFINITY, -INFINITY};

    g_test_message("%s", models[i]);
    g_assert_cmpfloat(support_distance(loose, direct, 500), <, 1e-4);
    g_assert_cmpfloat(support_distance(tight, direct, 500), <, 1e-7);
    for (guint k = 0; k < 2; k++) {
      solve_curve_integrate(k ? direct : tight, 0, 0.99, 5.5, 3, sums[k]);
      solve_curve_extremes(k ? direct : tight, 0, 0.99, 5.5, &low[k], &high[k]);
    }
    g_assert_cmpfloat(hypot(sums[0][0] - sums[1][0], sums[0][1] - sums[1][1]), <, 1e-7);
    g_assert_cmpfloat_with_epsilon(low[0], low[1], 3e-7);
    g_assert_cmpfloat_with_epsilon(high[0], high[1], 3e-7);
  }
}

static void
test_cost_is_free_of_omega(void)
{
  for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
    g_autoptr(SolveCurve) fast =
        support_solve(models[i], "Omega=1e5 tol=1e-6", SOLVE_METHOD_TWOSCALE);
    g_autoptr(SolveCurve) faster =
        support_solve(models[i], "Omega=1e8 tol=1e-6", SOLVE_METHOD_TWOSCALE);

    g_test_message("%s", models[i]);
    g_assert_cmpint(faster->stop, ==, SOLVE_STOP_DONE);
    g_assert_cmpuint(faster->calls, <, 2 * fast->calls);
  }
}

static void
test_instruction_sets(void)
{
  for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
    g_autoptr(SolveCurve) best = support_solve(models[i], "tol=1e-7", SOLVE_METHOD_TWOSCALE);

    g_setenv("SAMSCOPE_ISA", "avx2", TRUE);
    g_autoptr(SolveCurve) middle = support_solve(models[i], "tol=1e-7", SOLVE_METHOD_TWOSCALE);
    g_setenv("SAMSCOPE_ISA", "baseline", TRUE);
    g_autoptr(SolveCurve) plain = support_solve(models[i], "tol=1e-7", SOLVE_METHOD_TWOSCALE);
    g_unsetenv("SAMSCOPE_ISA");

    g_assert_cmpfloat(support_distance(best, middle, 100), ==, 0);
    g_assert_cmpfloat(support_distance(best, plain, 100), <, 1e-9);
  }
}

/* x = e^-t + sin Ωt, so the stroboscopic curve and the mean are both e^-t; y has another phase. */
static void
test_slow_curves(void)
{
  const char *model =
      "x' = Omega*cos(Omega*t) + sin(Omega*t) - x\ny' = -Omega*sin(Omega*t) + cos(Omega*t) - y\n"
      "history x = 1\nhistory y = 2\nparam Omega = 2000\nuntil 2";
  static const SolveMethod methods[] = {SOLVE_METHOD_DIRECT, SOLVE_METHOD_TWOSCALE};

  for (gsize i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(SolveCurve) curve = support_solve(model, "", methods[i]);
    g_autoptr(SolveCurve) strobe = solve_slow_curve(curve, SOLVE_METHOD_AVERAGED);
    g_autoptr(SolveCurve) mean = solve_slow_curve(curve, SOLVE_METHOD_MEAN);

    for (guint k = 0; k <= 40; k++) {
      g_assert_cmpfloat_with_epsilon(solve_curve_value(strobe, 0, k / 20.0), exp(k / -20.0), 1e-6);
      g_assert_cmpfloat_with_epsilon(solve_curve_value(strobe, 1, k / 20.0), exp(k / -20.0) + 1,
                                     1e-6);
      g_assert_cmpfloat_with_epsilon(solve_curve_value(mean, 1, k / 20.0), exp(k / -20.0), 1e-6);
    }
  }
}

/* A power of two changes no digit, so it must change no step either. */
static void
test_units(void)
{
  const char *model = "x' = s*(4/(1 + (y(t - 3)*s)^4)) - x*(1 + sin(Omega*t)/2)\ny' = x/s/s - y\n"
                      "history x = s\nhistory y = 1/s\nparam s = 1\nparam Omega = 300\nuntil 30";
  static const SolveMethod methods[] = {SOLVE_METHOD_DIRECT, SOLVE_METHOD_TWOSCALE,
                                        SOLVE_METHOD_AVERAGED, SOLVE_METHOD_AUTO};

  for (gsize i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(SolveCurve) plain = support_solve(model, "tol=1e-5", methods[i]);
    g_autoptr(SolveCurve) scaled = support_solve(model, "tol=1e-5 s=2^-40", methods[i]);

    g_assert_cmpfloat_with_epsilon(solve_curve_value(scaled, 0, 30) * 0x1p40,
                                   solve_curve_value(plain, 0, 30), 1e-12);
    g_assert_cmpuint(scaled->calls, ==, plain->calls);
  }
}

/* u = 1e-9·e^(t/2)·cos 20t, on top of 1 or of a slow swing that hides it for most of the run. */
static void
test_hidden_growth(void)
{
  static const char *const model = "let u = x - 1 - b*sin(t/9)\nx' = u/2 + 20*y + b*cos(t/9)/9\n"
                                   "y' = y/2 - 20*u + 1e-20*cos(Omega*t)\nhistory x = 1 + "
                                   "1e-9\nhistory y = 0\nparam b = 0\nparam Omega = 1\nuntil 41";
  static const char *const settings[] = {"tol=0.1", "tol=1e-3 b=1", "tol=0.1 Omega=1e6",
                                         "tol=1e-3 b=1 Omega=1e6"};

  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++) {
    g_autoptr(SolveCurve) curve = support_solve(model, settings[i], SOLVE_METHOD_AUTO);

    g_assert_null(curve->note);
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 1, 41), -1e-9 * exp(20.5) * sin(820),
                                   curve->problem->setup->tol);
  }
}

/* y is nothing but rounding, which no step is short enough to resolve. */
static void
test_rounding_is_no_error(void)
{
  const char *model = "x' = cos(t) - x + sin(Omega*t)\ny' = (x + 0.1)*3 - 3*x - 0.3\nhistory x = "
                      "1\nhistory y = 0\nparam Omega = 3\nuntil 20";

  for (guint fast = 0; fast < 2; fast++) {
    g_autoptr(SolveCurve) curve = support_solve(model, fast ? "Omega=1e7" : "", SOLVE_METHOD_AUTO);

    g_assert_cmpstr(curve->note, ==, NULL);
    g_assert_cmpuint(curve->calls, <, 100000);
  }
}

static void
test_says_when_forcing_is_not_fast(void)
{
  const char *model = "x' = v\nv' = -400*x + x*sin(Omega*t)\nhistory x = 1\nhistory v = 0\nparam "
                      "Omega = 7\nuntil 100";
  g_autoptr(SolveCurve) curve = support_solve(model, "", SOLVE_METHOD_TWOSCALE);
  g_autoptr(SolveCurve) automatic = support_solve(model, "", SOLVE_METHOD_AUTO);

  g_assert_cmpint(curve->stop, ==, SOLVE_STOP_TOO_FAST);
  g_assert_cmpint(automatic->method, ==, SOLVE_METHOD_DIRECT);
  g_assert_null(automatic->note);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_unsetenv("SAMSCOPE_ISA");
  g_test_add_func("/twoscale/against-direct", test_against_direct);
  g_test_add_func("/twoscale/cost", test_cost_is_free_of_omega);
  g_test_add_func("/twoscale/instruction-sets", test_instruction_sets);
  g_test_add_func("/twoscale/slow-curves", test_slow_curves);
  g_test_add_func("/twoscale/not-fast", test_says_when_forcing_is_not_fast);
  g_test_add_func("/tolerance/units", test_units);
  g_test_add_func("/tolerance/hidden-growth", test_hidden_growth);
  g_test_add_func("/tolerance/rounding", test_rounding_is_no_error);
  return g_test_run();
}
