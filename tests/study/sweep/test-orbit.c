/* Orbit diagrams. */
#include <math.h>

#include "sweep-test.h"

#define FORCED                                                                                     \
  "x' = -x + A*cos(omega*t) + B*Omega*sin(Omega*t)\nhistory x = 0\n"                               \
  "param A = 1, omega = 2, B = 1, Omega = 14\nuntil 60\n"
#define ROESSLER                                                                                   \
  "x' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - c)\noutput u = x\n"                              \
  "history x = 1\nhistory y = 1\nhistory z = 0\nparam c = 3\nuntil 500\n"
#define MACKEY_GLASS                                                                               \
  "x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x\nhistory x = 0.9\nparam tau = 17\nuntil 2000\n"

/* Gives their number. */
static guint
assert_all_near(const StudySweepResult *result, gsize point, double wanted, double margin)
{
  guint count;
  const double *values = study_sweep_samples(result, point, &count);

  for (guint k = 0; k < count; k++)
    g_assert_cmpfloat_with_epsilon(values[k], wanted, margin);
  return count;
}

static guint
count_branches(const StudySweepResult *result, gsize point)
{
  guint count, branches = 0;
  const double *values = study_sweep_samples(result, point, &count);

  for (guint k = 0; k < count; k++) {
    guint first = 0;

    while (fabs(values[first] - values[k]) > 0.02)
      first++;
    branches += first == k;
  }
  return branches;
}

/* Where both phases are 0, x = A/(1 + ω²) − BΩ²/(1 + Ω²). */
static void
test_periods(void)
{
  g_autoptr(StudySweepResult) slow = sweep_test_run(FORCED, "", "x=Omega=14,2e6 measure=orbit");
  g_autoptr(StudySweepResult) fast = sweep_test_run(FORCED, "A=0", "x=Omega=14,1e13 measure=orbit");

  g_assert_cmpint(slow->sweep->strobe, ==, STUDY_STROBE_SLOW);
  g_assert_cmpuint(assert_all_near(slow, 0, 0.2 - 196.0 / 197, 1e-4), ==, 10);
  g_assert_cmpuint(assert_all_near(slow, 1, 0.2 - 1, 1e-4), ==, 10);
  g_assert_cmpint(fast->sweep->strobe, ==, STUDY_STROBE_FAST);
  g_assert_cmpuint(assert_all_near(fast, 0, -196.0 / 197, 1e-4), ==, 67);
  g_assert_cmpuint(assert_all_near(fast, 1, -1, 1e-4), ==, fast->sweep->n_samples);
}

/* There are twice as many periods as values, and an even pick would see one of the two. */
static void
test_subharmonic(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x'' + pi^2*x = a*cos(Omega*t)\nhistory x = 1\nparam Omega = 2*pi, a = 1\n",
                     "", "x=a=1 measure=orbit until=2000.5 transient=0.5");

  g_assert_cmpuint(count_branches(result, 0), ==, 2);
}

/* In lanes, and by the adaptive solver for the output. */
static void
test_doublings(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run(ROESSLER, "", "x=c=2.5,3.5,4,5.7 measure=orbit:x");
  g_autoptr(StudySweepResult) single = sweep_test_run(ROESSLER, "", "x=c=2.5 measure=orbit:u");

  g_assert_cmpint(result->sweep->strobe, ==, STUDY_STROBE_MAXIMA);
  g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, 4);
  g_assert_cmpuint(result->check.n_sampled, ==, 1);
  for (gsize point = 0; point < 3; point++)
    g_assert_cmpuint(count_branches(result, point), ==, 1U << point);
  g_assert_cmpuint(count_branches(result, 3), >, 20);
  g_assert_cmpuint(assert_all_near(single, 0, result->values[0], 1e-3), >, 40);
}

/* Long steps scatter the maxima of these cycles, as chaos would. */
static void
test_cycles_are_refined(void)
{
  g_autoptr(StudySweepResult) usual =
      sweep_test_run(MACKEY_GLASS, "", "x=tau=14:16:9 measure=orbit");
  g_autoptr(StudySweepResult) fine =
      sweep_test_run(MACKEY_GLASS, "", "x=tau=14:16:9 measure=orbit tol=1e-7");

  g_assert_cmpuint(usual->check.n_sampled + fine->check.n_sampled, ==, 0);
  for (gsize point = 0; point < 9; point++)
    g_assert_cmpfloat_with_epsilon(usual->values[point], fine->values[point], 1.3e-4);
}

/* Any steps are right for the first delay, and long ones make false maxima in the troughs. The true
 * ones lie above 0.6. */
static void
test_chaos_is_resolved(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run(MACKEY_GLASS, "", "x=tau=16:20:32 measure=orbit");

  for (gsize point = 0; point < 32; point++)
    g_assert_cmpuint(assert_all_near(result, point, 1, 0.4), >, 30);
}

static void
test_chaos_is_no_failure(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = 10*(y - x)\ny' = x*(r - z) - y\nz' = x*y - 8/3*z\n"
                     "history x = 1\nhistory y = 1\nhistory z = 0\nparam r = 28\nuntil 100\n",
                     "", "x=r=28:60:8 measure=orbit:z");

  g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, 8);
  assert_all_near(result, 0, 39, 10);
}

static void
test_rest_and_resets(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("v' = I - v\nwhen v > 1: v = 0\nhistory v = 0\nparam I = 2\nuntil 40\n", "",
                     "x=I=0.5,2 measure=orbit");

  g_assert_cmpuint(assert_all_near(result, 0, 0.5, 1e-6), ==, 1);
  g_assert_cmpuint(assert_all_near(result, 1, 1, 1e-6), ==, 29);
}

static void
test_rows(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run(FORCED, "", "x=omega=2,0.01,1 family=B=0,1 measure=orbit");
  g_autofree char *csv = sweep_test_csv(result);
  g_autoptr(GPtrArray) rows = support_parse_csv(csv);

  g_assert_true(g_str_has_prefix(csv, "B,omega,orbit\n"));
  g_assert_cmpuint(result->counts[STUDY_POINT_UNDEFINED], ==, 2);
  g_assert_cmpuint(rows->len, ==, 32);
  sweep_test_assert_merges(result, 4);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/orbit/periods", test_periods);
  g_test_add_func("/orbit/subharmonic", test_subharmonic);
  g_test_add_func("/orbit/doublings", test_doublings);
  g_test_add_func("/orbit/cycles-are-refined", test_cycles_are_refined);
  g_test_add_func("/orbit/chaos-is-resolved", test_chaos_is_resolved);
  g_test_add_func("/orbit/chaos-is-no-failure", test_chaos_is_no_failure);
  g_test_add_func("/orbit/rest-and-resets", test_rest_and_resets);
  g_test_add_func("/orbit/rows", test_rows);
  return g_test_run();
}
