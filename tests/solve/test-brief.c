/* No adaptive method steps over a brief input, however it is written. */
#include <math.h>

#include "support.h"

static void
assert_ends_at(const char *model, const char *settings, SolveMethod method, double expected,
               double tolerance)
{
  g_autoptr(SolveCurve) curve = support_solve(model, settings, method);

  g_test_message("%s %s: %s", solve_method_name(method), settings, model);
  g_assert_cmpint(curve->stop, ==, SOLVE_STOP_DONE);
  g_assert_true(method != SOLVE_METHOD_AUTO || curve->note == NULL);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, curve->end), expected, tolerance);
}

/* Each adds 1 to x, between the points at which a few long steps would look. */
static void
test_once(void)
{
  static const char *const pulses[] = {
      "exp(-((t - 5.37)/0.01)^2)/(0.01*sqrt(pi))",
      "exp(-1e4*(t*t - 10.74*t + 5.37^2))*100/sqrt(pi)",
      "2^(-1e4*(t - 5.37)^2)*100*sqrt(log(2)/pi)",
      "250/cosh(500*(t - 5.37))^2",
      "25*(tanh(1000*(t - 5.36)) - tanh(1000*(t - 5.38)))",
      "50/(1 + exp(5000*(5.36 - t)))/(1 + exp(5000*(t - 5.38)))",
      "50*heav(t - 5.36)*heav(5.38 - t)",
      "500*((t - 5.37)^2 < 1e-6)",
      "500*(abs(sqrt(t) - 2) < 0.00025)",
      "100*max(0, 1 - 100*abs(t - 5.37))",
      "if(t > 5.37, 300*exp(300*(5.37 - t)), 0)",
      "if(t < 5.37, 0, 9e4*(t - 5.37)*exp(300*(5.37 - t)))",
      "5*heav(mod(t, 1) - 0.36)*heav(0.38 - mod(t, 1))",
      "10*(t - floor(t) > 0.99)",
      "0.2*sin(16*pi*t)^2",
  };
  static const SolveMethod methods[] = {SOLVE_METHOD_DIRECT, SOLVE_METHOD_AUTO, SOLVE_METHOD_AUTO,
                                        SOLVE_METHOD_TWOSCALE, SOLVE_METHOD_AVERAGED};

  for (gsize i = 0; i < G_N_ELEMENTS(pulses); i++) {
    for (gsize k = 0; k < G_N_ELEMENTS(methods); k++) {
      g_autofree char *model =
          g_strdup_printf("x' = %s + 0*x(t - 1)%s\nhistory x = 1\nuntil 10", pulses[i],
                          k >= 2 ? " + sin(Omega*t)\nparam Omega = 1e8" : "");
      assert_ends_at(model, "tol=1e-6", methods[k], 2, 2e-4);
    }
  }
}

/* Each is on for a hundredth of the period, and has the mean 1. In the last ones it is the state,
 * or a slow drift, that takes part in the condition. */
static void
test_in_every_period(void)
{
  static const char *const thresholds[] = {
      "100*heav(sin(Omega*t) - cos(pi/100))",
      "100*(cos(pi/100)/(2 + sin(Omega*t)) < sin(Omega*t)/(2 + sin(Omega*t)))",
      "50*(1 + sign(sin(Omega*t + 1) + cos(Omega*t + 1) - sqrt(2)*cos(pi/100)))",
      "if(sin(Omega*t/2)^2 > cos(pi/200)^2, 100, 0)",
      "100*floor(mod(t, 2*pi/Omega)*Omega/(2*pi) + 0.01)",
      "100*ceil(max(0, cos(Omega*t - 2) - cos(pi/100)))",
      "100*heav(y + sin(Omega*t) - 2*cos(pi/100))",
      "100*heav(z - cos(pi/100))",
      "100*heav(exp(t)*sin(Omega*t) - exp(t)*cos(pi/100))",
  };

  for (gsize i = 0; i < G_N_ELEMENTS(thresholds); i++) {
    g_autofree char *model = g_strdup_printf(
        "x' = %s\ny' = 0\nz' = Omega*cos(Omega*t)\nhistory x = 1\nhistory y = cos(pi/100)\n"
        "history z = 0\nparam Omega = 200*pi\nuntil 1",
        thresholds[i]);

    assert_ends_at(model, "tol=1e-9", SOLVE_METHOD_DIRECT, 2, 1e-4);
    assert_ends_at(model, "tol=1e-3", SOLVE_METHOD_AUTO, 2, 4e-3);
    assert_ends_at(model, "Omega=2e7*pi", SOLVE_METHOD_AUTO, 2, 2e-6);
  }
}

/* Pulses far narrower than any spacing of phases, whose edges move. Each has the mean 1 + sin(t)/2.
 */
static void
test_moving_edges(void)
{
  static const char *const pulses[] = {
      "1e5*heav(1e-5*(1 + sin(t)/2) - mod(Omega*t/(2*pi) + 0.3, 1))",
      "1e5*(mod(Omega*t/(2*pi) + t/7, 1) < 1e-5*(1 + sin(y)/2))",
      "1e3*heav(cos(Omega*t - y) - cos(1e-3*pi*(1 + sin(y(t - 0.4) + 0.4)/2)))",
      "(1 + sin(t)/2)*1e4*sqrt(pi)*exp(-(sin((Omega*t - y)/2)/1e-4)^2)",
  };

  for (gsize i = 0; i < G_N_ELEMENTS(pulses); i++) {
    g_autofree char *model = g_strdup_printf(
        "x' = %s\ny' = 1\nhistory x = 0\nhistory y = t\nparam Omega = 1e10\nfast Omega\nuntil 1",
        pulses[i]);

    assert_ends_at(model, "", SOLVE_METHOD_AUTO, 1.5 - cos(1) / 2, 1e-6);
  }
}

/* Dither makes an arcsine of a relay: u = asin x obeys u' = -2u/π. */
static void
test_dither(void)
{
  const char *model =
      "x' = sign(sin(Omega*t) - x)*sqrt(1 - x^2)\nhistory x = sin(1)\nparam Omega = 1e10\nuntil 3";

  assert_ends_at(model, "tol=1e-8", SOLVE_METHOD_AUTO, sin(exp(-6 / G_PI)), 1e-8);
}

/* The forcing comes to graze a threshold, with ever wider pulses. The value is from their roots. */
static void
test_grazing(void)
{
  const char *model = "x' = -0.01*x + heav(s + sin(100*t) - 1.99999)\ns' = 1 - s\n"
                      "history x = 0.01\nhistory s = 0\nfast 100\nuntil 30";

  assert_ends_at(model, "", SOLVE_METHOD_AUTO, 0.03072676, 4e-8);
  assert_ends_at(model, "", SOLVE_METHOD_DIRECT, 0.03072676, 1e-7);
}

/* It grows by any factor in no time, and yet does not blow up. */
static void
test_leaving_zero(void)
{
  static const char *const models[] = {
      "x' = max(t - 1 - x, 0)\nhistory x = 0",
      "x' = max(y - 1, 0) - x\nhistory x = 0",
      "x' = max(y - 1, 0) - x\nhistory x = 1e-40",
      "x' = abs(y(t - 1))/2 + y(t - 1)/2 - x\nhistory x = 0",
      "x' = max(y - 1, 0)*(1 + sin(Omega*t)) - x\nhistory x = 0\nparam Omega = 1e9",
  };

  for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
    g_autofree char *model = g_strdup_printf("%s\ny' = 1\nhistory y = t\nuntil 3", models[i]);

    assert_ends_at(model, "", SOLVE_METHOD_AUTO, 1 + exp(-2), 1e-6);
    assert_ends_at(model, "tol=1e-10", SOLVE_METHOD_AUTO, 1 + exp(-2), 3e-9);
  }
}

/* A spike in the history, or in the solution, comes back through a delay while all is quiet. */
static void
test_from_the_past(void)
{
  static const char *const models[] = {
      "x' = y(t - 7)\ny' = 0\nhistory y = exp(-((t + 3.3)/0.002)^2)/(0.002*sqrt(pi))",
      "x' = y(t - 7)\ny' = 0\nhistory y = 500*(abs(t + 3.3) < 0.001)",
      "x' = y(t - 7)\ny' = -2*(t - 1.3)/0.01^3/sqrt(pi)*exp(-((t - 1.3)/0.01)^2)\nhistory y = 0",
  };

  for (gsize i = 0; i < 2 * G_N_ELEMENTS(models); i++) {
    g_autofree char *model =
        g_strdup_printf("%s\nhistory x = 1\nuntil 10\n%s", models[i / 2],
                        i % 2 ? "z' = cos(Omega*t)\nhistory z = 1\nparam Omega = 1e8" : "");
    assert_ends_at(model, "tol=1e-4", SOLVE_METHOD_AUTO, 2, 4e-4);
  }
}

/* x' = -sign(x(t - 1)) is a triangle wave of period 4, whatever the tiny ripple does. */
static void
test_relay(void)
{
  const char *model =
      "x' = -sign(x(t - 1)) + cos(Omega*t)\nhistory x = 0.5\nparam Omega = 1e8\nuntil 21.25";

  assert_ends_at(model, "tol=1e-5", SOLVE_METHOD_AUTO, -0.75, 1e-5);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/brief/once", test_once);
  g_test_add_func("/brief/in-every-period", test_in_every_period);
  g_test_add_func("/brief/moving-edges", test_moving_edges);
  g_test_add_func("/brief/dither", test_dither);
  g_test_add_func("/brief/grazing", test_grazing);
  g_test_add_func("/brief/leaving-zero", test_leaving_zero);
  g_test_add_func("/brief/from-the-past", test_from_the_past);
  g_test_add_func("/brief/relay", test_relay);
  return g_test_run();
}
