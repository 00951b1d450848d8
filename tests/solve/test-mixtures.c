/* Every kind of term beside every other. Each stands in a model less its value on a known solution,
 * which so stays the solution. */
#include <math.h>

#include "support.h"

#define EXACT "let u(s) = 2 + sin(w*s)\nlet du(s) = w*cos(w*s)\nhistory x = u(t)\nuntil 6\n"

static const char *const terms[] = {
    "x(t - 0.7) - u(t - 0.7)",
    "x(t - 0.003) - u(t - 0.003)",
    "x(t - 1 - sin(t)/2) - u(t - 1 - sin(t)/2)",
    "x(t - sin(t)^2/4) - u(t - sin(t)^2/4)",
    "x(t - x/3) - u(t - u(t)/3)",
    "x(t/2) - u(t/2)",
    "(x'(t - 0.4) - du(t - 0.4))/2",
    "(x'(t - sin(t)^2/4) - du(t - sin(t)^2/4))/2",
    "integral(x(t - s), s, 0, 1) - 2 - (cos(w*(t - 1)) - cos(w*t))/w",
    "(integral(x(s), s, 0, t) - 2*t - (1 - cos(w*t))/w)/8",
    "square(t - 0.5)/4 - u(t - 0.5)^2/4",
    "1/(4 - x) - 1/(4 - u(t))",
    "abs(x - 2) - abs(u(t) - 2)",
    "2e5*(x - u(t))",
};

static const char *const extras[] = {
    "",
    "n' = 0\nn(0) = 0\nwhen x = 2.5: n = n + 1\n",
    "when mod(t, 0.9) = 0: x = u(t)\n",
    "y'' + y' + y = x(t - 0.2) + sin(Omega*t)\nhistory y = 0\nOmega = 60\n",
};

static void
test_mixtures(void)
{
  for (guint32 seed = 0; seed < (g_test_thorough() ? 400 : 24); seed++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GString) text = g_string_new("x' = du(t) - (x - u(t))");
    const int omega = g_rand_int_range(rand, 1, 4);

    for (guint k = 0; k < 4; k++)
      g_string_append_printf(text, " - (%s)/4",
                             terms[g_rand_int_range(rand, 0, G_N_ELEMENTS(terms))]);
    g_string_append_printf(text, "\nlet w = %d\nlet square = x^2\n" EXACT "%s", omega,
                           extras[seed % G_N_ELEMENTS(extras)]);
    g_test_message("%u: %s", seed, text->str);

    g_autoptr(SolveCurve) curve = support_solve(text->str, "", SOLVE_METHOD_AUTO);

    g_assert_cmpstr(curve->note, ==, NULL);
    for (guint k = 1; k <= 60; k++)
      g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, k / 10.0),
                                     2 + sin(omega * (k / 10.0)), 3e-6);
  }
}

static void
test_slopes(void)
{
  static const char *const texts[] = {
      "x' = du(t) - (x(t - 0.7) - u(t - 0.7)) - (x'(t - t^2/40) - du(t - t^2/40))/8\nlet w = "
      "1\n" EXACT,
      "x' = du(t) - 5e4*(x - u(t)) - (x'(t/2) - du(t/2))/8 + x(t - x/3) - u(t - u(t)/3)\nlet w = "
      "3\n" EXACT,
  };

  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autoptr(SolveCurve) curve = support_solve(texts[i], "tol=1e-6", SOLVE_METHOD_DIRECT);

    g_assert_cmpuint(solve_curve_n_nodes(curve), <, 5000);
    for (guint k = 1; k <= 3000; k++)
      g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, k / 500.0),
                                     2 + sin((1 + 2 * i) * (k / 500.0)), 1e-4);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/mixtures/known-solution", test_mixtures);
  g_test_add_func("/mixtures/slopes", test_slopes);
  return g_test_run();
}
