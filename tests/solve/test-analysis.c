/* Finding the phase, the kind of forcing and the hypotheses, however a model is written. */
#include <math.h>
#include <string.h>

#include "solve/paper/solve-sam.h"
#include "solve/problem/solve-hypotheses.h"
#include "support.h"

static SolveProblem *
problem_with(const char *terms, const char *settings)
{
  g_autofree char *text = g_strdup_printf(
      "x' = -x(t - tau) + %s\nhistory x = 1\nparam tau = 0.5\nparam Omega = 200\nparam f = 100/pi\n"
      "param k = 3\nparam omega = 0.7\nuntil 2",
      terms);
  return support_problem(text, settings);
}

static void
test_spellings_of_the_phase(void)
{
  static const char *const pairs[][2] = {
      {"x*cos(t*Omega + 1)", "x*(cos(Omega*t)*cos(1) - sin(Omega*t)*sin(1))"},
      {"x*sin(Omega*(t - tau))", "x*sin(Omega*t - 100)"},
      {"x*sin(k*Omega*t)", "x*sin(Omega*t + 2*(t*Omega))"},
      {"x*sin(2*pi*f*t)\nfast 2*pi*f", "x*sin(Omega*t)"},
      {"x*sin(200*t)\nfast 200", "x*sin(Omega*t)"},
      {"x*sin(2*pi*t/P)\nlet P = 2*pi/Omega", "-x*sin(-t/(1/Omega))"},
      {"x*sin((Omega + omega)*t)", "x*(sin(Omega*t)*cos(omega*t) + cos(Omega*t)*sin(omega*t))"},
      {"x*sin(Omega*t/2)^2", "x*(1 - cos(Omega*t))/2"},
      {"x*sin(Omega*mod(t, 2*pi/Omega))", "x*sin(Omega*t)"},
      {"x*sin(k*omega*t) + sin(omega*t)\nfast k*omega", "x*sin(Omega*t) + sin(omega*t)"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
    const char *settings = strstr(pairs[i][0], "fast k") ? "k=200/0.7" : "";
    g_autoptr(SolveProblem) a = problem_with(pairs[i][0], settings);
    g_autoptr(SolveProblem) b = problem_with(pairs[i][1], settings);

    g_test_message("%s", pairs[i][0]);
    g_assert_cmpstr(a->not_averageable, ==, NULL);

    g_autoptr(SolveCurve) one = solve_run(a, SOLVE_METHOD_SAM, NULL, NULL);
    g_autoptr(SolveCurve) other = solve_run(b, SOLVE_METHOD_SAM, NULL, NULL);
    g_assert_cmpfloat(support_distance(one, other, 20), <, 1e-11);
  }
}

static void
test_declined(void)
{
  static const char *const cases[][3] = {
      {"sin(Omega*t/2)", "", "2π-periodic"},
      {"sin(k*Omega*t)", "k=1.001", "2π-periodic"},
      {"Omega*t", "", "2π-periodic"},
      {"exp(-400*(t - 0.6)^2)*sin(Omega*t/2)", "", "2π-periodic"},
      {"heav(Omega*t - 100)", "", "2π-periodic"},
      {"sin(Omega*t^2)", "", "not a multiple"},
      {"sin(Omega^2*t)", "", "not a multiple"},
      {"sin(x*t*Omega)", "", "not a multiple"},
      {"x(t - 0.3)*sin(Omega*t)", "", "one delay"},
      {"sin(Omega*t)", "Omega=0", "above 0"},
      {"y\ny' = x\nhistory y = sin(Omega*t)", "", "history"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(SolveProblem) problem = problem_with(cases[i][0], cases[i][1]);
    g_autoptr(SolveCurve) direct =
        solve_run(problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = 1e-4}, NULL);
    static const SolveMethod methods[] = {SOLVE_METHOD_SAM, SOLVE_METHOD_AVERAGED,
                                          SOLVE_METHOD_SAM4};

    g_test_message("%s", cases[i][0]);
    g_assert_cmpint(direct->stop, ==, SOLVE_STOP_DONE);
    for (gsize m = 0; m < G_N_ELEMENTS(methods); m++) {
      g_autoptr(GError) error = NULL;
      g_assert_null(solve_run(problem, methods[m], NULL, &error));
      g_assert_error(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE);
      g_assert_nonnull(strstr(error->message, cases[i][2]));
    }
  }
}

static void
test_hypotheses(void)
{
  static const struct {
    const char *terms;
    SolveForcing forcing;
    gboolean h1;
    gboolean warns;
  } cases[] = {
      {"sin(Omega*t)", SOLVE_FORCING_WEAK, TRUE, FALSE},
      {"x*(x(t - tau) + sin(Omega*t))", SOLVE_FORCING_WEAK, TRUE, FALSE},
      {"(x(t - tau) + 1)*sin(Omega*t) - x(t - tau)*sin(Omega*t)", SOLVE_FORCING_WEAK, TRUE, FALSE},
      {"x(t - 0.5)*(sin(Omega*t)^2 + cos(Omega*t)^2)", SOLVE_FORCING_WEAK, TRUE, FALSE},
      {"0*k*x(t - tau)*sin(Omega*t)", SOLVE_FORCING_WEAK, TRUE, FALSE},
      {"x(t - tau)*sin(Omega*t)", SOLVE_FORCING_WEAK, FALSE, FALSE},
      {"sin(Omega*t + x(t - tau))", SOLVE_FORCING_WEAK, FALSE, FALSE},
      {"heav(x(t - tau) - 4)*sin(Omega*t)", SOLVE_FORCING_WEAK, FALSE, FALSE},
      {"sin(Omega*t)/Omega + Omega/(1 + Omega)", SOLVE_FORCING_WEAK, TRUE, FALSE},
      {"Omega*sin(Omega*t)", SOLVE_FORCING_STRONG, TRUE, FALSE},
      {"k*(x - Omega*(sin(Omega*t) + cos(2*Omega*t)))/2", SOLVE_FORCING_STRONG, TRUE, FALSE},
      {"2*pi*f*cos(2*pi*f*t)\nfast 2*pi*f", SOLVE_FORCING_STRONG, TRUE, FALSE},
      {"x*x(t - tau) + Omega*sin(Omega*t)", SOLVE_FORCING_STRONG, FALSE, TRUE},
      {"x*Omega*sin(Omega*t)", SOLVE_FORCING_COUPLED, TRUE, FALSE},
      {"x*Omega*sin(Omega*t) + x*x(t - tau)", SOLVE_FORCING_COUPLED, FALSE, TRUE},
      {"Omega*sin(Omega*t)^2", SOLVE_FORCING_COUPLED, TRUE, FALSE},
      {"y\ny' = Omega^2*cos(Omega*t)\nhistory y = 0", SOLVE_FORCING_STRONGER, TRUE, TRUE},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(SolveProblem) problem = problem_with(cases[i].terms, "");
    const SolveHypotheses hypotheses = solve_hypotheses(problem, FALSE);

    g_test_message("%s", cases[i].terms);
    g_assert_cmpint(problem->forcing, ==, cases[i].forcing);
    g_assert_cmpint(hypotheses.h1, ==, cases[i].h1);
    g_assert_false(hypotheses.h2);
    g_assert_cmpint(hypotheses.warning != NULL, ==, cases[i].warns);
  }
}

static void
test_orders_to_expect(void)
{
  static const char *const cases[][3] = {
      {"toggle", "", "H² + H/Ω + 1/Ω²"},
      {"scalar", "Omega=32*pi", "H² + H/Ω + 1/Ω²"},
      {"scalar", "Omega=32.0625*pi", "H² + 1/Ω"},
      {"toggle-strong", "Omega=60", "H² + 1/Ω"},
      {"product", "Omega=256*pi", "H² + H/Ω + 1/Ω²"},
      {"product", "Omega=801", "O(1)"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(SolveProblem) problem = support_problem(cases[i][0], cases[i][1]);
    g_assert_cmpstr(solve_hypotheses(problem, FALSE).order, ==, cases[i][2]);
  }
}

static void
test_largest_valid_steps(void)
{
  g_autoptr(SolveProblem) exact = support_problem("toggle", "Omega=16*pi steps=4");
  g_autoptr(SolveProblem) too_many = support_problem("toggle", "steps=5");
  g_autoptr(SolveProblem) too_slow = support_problem("toggle", "Omega=10");
  g_autoptr(SolveCurve) curve = solve_run(exact, SOLVE_METHOD_SAM, NULL, NULL);
  g_autoptr(GError) first = NULL, second = NULL;

  g_assert_nonnull(curve);
  g_assert_null(solve_run(too_many, SOLVE_METHOD_SAM, NULL, &first));
  g_assert_nonnull(strstr(first->message, "largest valid N is 4"));
  g_assert_null(solve_run(too_slow, SOLVE_METHOD_SAM, NULL, &second));
  g_assert_nonnull(strstr(second->message, "no N is valid"));
}

static void
test_one_step(void)
{
  g_autoptr(SolveCurve) curve = support_solve("scalar", "steps=4 micro=6", SOLVE_METHOD_SAM);
  const double T = curve->problem->period;

  for (gsize n = 0; n < 10; n++) {
    g_autoptr(SolveSamStep) step = solve_sam_step(curve->problem, SOLVE_METHOD_SAM, NULL, n, NULL);

    g_assert_cmpfloat(step->u[6], ==, solve_curve_node_value(curve, n, 0));
    g_assert_cmpfloat(step->next[0], ==, solve_curve_node_value(curve, n + 1, 0));
    g_assert_cmpint(step->euler, ==, n == 0 || n == 4);
    g_assert_cmpfloat_with_epsilon(step->slope[0],
                                   step->central ? (step->u[12] - step->u[0]) / (2 * T)
                                                 : (step->u[12] - step->u[6]) / T,
                                   1e-13);
    if (n >= 4) {
      g_autoptr(SolveSamStep) earlier =
          solve_sam_step(curve->problem, SOLVE_METHOD_SAM, NULL, n - 4, NULL);
      g_assert_cmpmem(step->v, 13 * sizeof(double), earlier->u, 13 * sizeof(double));
    }
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/analysis/spellings-of-the-phase", test_spellings_of_the_phase);
  g_test_add_func("/analysis/declined", test_declined);
  g_test_add_func("/analysis/hypotheses", test_hypotheses);
  g_test_add_func("/analysis/orders-to-expect", test_orders_to_expect);
  g_test_add_func("/sam/largest-valid-steps", test_largest_valid_steps);
  g_test_add_func("/sam/one-step", test_one_step);
  return g_test_run();
}
