/* The measure `q-theory`. */
#include <math.h>

#include "stability-test.h"

/* The values are from harmonic balance. */
static void
test_duffing(void)
{
  static const double wanted[] = {0.6161818, 1.0811180, 1.2671631};
  g_autoptr(StudySweepResult) result =
      sweep_test_run("duffing", "", "x=B=1,2,4 measure=q-theory:x");

  for (guint k = 0; k < 3; k++)
    g_assert_cmpfloat_with_epsilon(result->values[k], wanted[k], 1e-5 * wanted[k]);
}

/* As Ω grows the oscillator is linear about its well, whose stiffness has a closed form. The range
 * passes close by the merging of the wells, where a run settles slowly. */
static void
test_fast_limit(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "duffing", "Omega=1e6", "x=B=2.4:3.4:11 family=tau=0.5,1.5 measure=q-theory:x until=300");

  for (gsize point = 0; point < result->sweep->n_points; point++) {
    const double swing = result->sweep->axes[0].values[point % 11];
    const double tau = study_sweep_family_value(result->sweep, point);
    const double slope = 1.3 - 0.15 * swing * swing;
    const double stiffness = 0.3 + (slope > 0 ? 2 * slope : -slope);

    g_assert_cmpfloat_with_epsilon(result->values[point],
                                   1 / cabs(stiffness - 1 + 0.5 * I - 0.3 * cexp(-I * tau)), 1e-5);
  }
}

/* Newton's method goes from 0.1 to the hill at 0, and the run to the well on that side. */
static void
test_settled_state(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = -x*(x + 1)*(x - 2) + A*cos(omega*t)\nhistory x = a\na = 0, A = 0.01, omega = 4\n"
      "until 50\n",
      "", "x=a=-0.1,0.1 measure=q-theory:x");

  g_assert_cmpfloat_with_epsilon(result->values[0], 1 / hypot(3, 4), 1e-7);
  g_assert_cmpfloat_with_epsilon(result->values[1], 1 / hypot(6, 4), 1e-7);
}

/* The origin is stable, and a start beyond 1 goes to the cycle around it. */
static void
test_cycle(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "let g = -(x^2 + y^2 - 1)*(x^2 + y^2 - 4)/8\nx' = g*x - y + A*cos(omega*t)\ny' = g*y + x\n"
      "history x = a\nhistory y = 0\na = 0, A = 0.01, omega = 3\nuntil 60\n",
      "", "x=a=0.5,1.5 measure=q-theory:y");

  g_assert_cmpfloat_with_epsilon(result->values[0], 1 / cabs(cpow(0.5 + 3 * I, 2) + 1), 1e-7);
  g_assert_true(isnan(result->values[1]));
}

/* Ω is too low for averaging, and the signal enters through a product. */
static void
test_weak_signal(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = -x(t - 0.7) - x^3 + 0.5 + B*sin(Omega*t) + A*(1 + x^2)*cos(omega*t)\nhistory x = 0\n"
      "B = 1, Omega = 6, A = 1e-3, omega = 0.5\n",
      "", "x=B=0,2,4 measure=q:x theory=yes until=200 transient=80 tol=1e-5");

  for (gsize point = 0; point < 3; point++)
    g_assert_cmpfloat_with_epsilon(result->values[point], result->theory[point],
                                   1e-4 * result->theory[point]);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/response/duffing", test_duffing);
  g_test_add_func("/response/fast-limit", test_fast_limit);
  g_test_add_func("/response/settled-state", test_settled_state);
  g_test_add_func("/response/cycle", test_cycle);
  g_test_add_func("/response/weak-signal", test_weak_signal);
  return g_test_run();
}
