/* The measures that come from an analysis, and the theory beside Q. */
#include <math.h>
#include <string.h>

#include "sweep-test.h"

/* For a weak signal, Q = 1/√(k² + ω²) where k > 0. */
#define RELAXING                                                                                   \
  "x' = -k*x - x^3 + A*c*cos(omega*t)\nhistory x = 0\nparam k = 1, A = 1e-3, c = 1, omega = 2\n"   \
  "until 60\n"
#define LINEAR                                                                                     \
  "x' = -k*x + A*cos(omega*t)\nhistory x = 0\nparam k = 1, A = 1, omega = 2\nuntil 60\n"

static void
assert_warns(const StudySweepResult *result, const char *part)
{
  g_autofree char *warnings = sweep_test_warnings(result);

  g_assert_nonnull(strstr(warnings, part));
}

static void
test_exponents(gconstpointer measure)
{
  g_autofree char *options =
      g_strconcat("x=k=0.5:2:40 family=c=1,2 carry=up measure=", measure, ":none", NULL);
  g_autofree char *header = g_strconcat("c,k,", measure, "\n", NULL);
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = -c*k*x\nhistory x = 1\nparam k = 1, c = 1\nuntil 40\n", "", options);
  g_autofree char *csv = sweep_test_csv(result);

  g_assert_true(g_str_has_prefix(csv, header));
  g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, 80);
  for (gsize point = 0; point < 80; point++) {
    const double rate =
        study_sweep_family_value(result->sweep, point) * result->sweep->axes[0].values[point % 40];

    g_assert_cmpfloat_with_epsilon(result->values[point], -rate, result->sweep->tol * rate);
  }
  sweep_test_assert_merges(result, 3);
}

static void
test_divisors(void)
{
  g_autoptr(StudySweepResult) usual = sweep_test_run(LINEAR, "", "x=A=0,3 measure=q-theory");
  g_autoptr(StudySweepResult) none = sweep_test_run(LINEAR, "", "x=A=0,-3 measure=q-theory per=1");
  g_autoptr(StudySweepResult) other =
      sweep_test_run(LINEAR "param d = 1\n", "", "x=d=0,4 measure=q-theory per=d");

  g_assert_cmpfloat_with_epsilon(usual->values[0], 1 / sqrt(5), 1e-6);
  g_assert_cmpfloat_with_epsilon(usual->values[1], 1 / sqrt(5), 1e-6);
  g_assert_cmpfloat(none->values[0], ==, 0);
  g_assert_cmpfloat_with_epsilon(none->values[1], 3 / sqrt(5), 3e-6);
  g_assert_cmpfloat_with_epsilon(other->values[1], 0.25 / sqrt(5), 1e-6);
  assert_warns(other, "The divisor of Q is 0");
}

static void
test_no_theory(void)
{
  g_autoptr(StudySweepResult) unstable = sweep_test_run(LINEAR, "", "x=k=-1,-2 measure=q-theory");
  g_autofree char *csv = sweep_test_csv(unstable);

  g_assert_cmpstr(csv, ==, "k,q-theory\n-1,nan\n-2,nan\n");
  g_assert_nonnull(unstable->whys[0]);
  assert_warns(unstable, unstable->whys[0]);
  sweep_test_assert_merges(unstable, 2);
}

static void
test_beside_q(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run(RELAXING, "", "x=k=1,2,3 family=A=1e-3,10 measure=q theory=yes");
  g_autoptr(StudySweepResult) carried =
      sweep_test_run(RELAXING, "", "x=k=1,2 family=c=1,2 measure=q theory=yes carry=both");
  g_autoptr(StudySweep) mean = sweep_test_new(RELAXING, "", "x=k=1,2 measure=mean theory=yes");
  g_autofree char *csv = sweep_test_csv(carried);

  for (gsize point = 0; point < 6; point++) {
    g_assert_cmpfloat_with_epsilon(result->theory[point], 1 / hypot(point % 3 + 1, 2), 1e-6);
    g_assert_cmpint(study_sweep_theory_parts(result, point), ==, point >= 3);
  }
  assert_warns(result, "at 3 points: k from 1 to 3, and most at A = 10, k = 1.");
  g_assert_true(g_str_has_prefix(csv, "c,k,q,q-theory,direction\n"));
  g_assert_false(mean->theory);
  sweep_test_assert_merges(result, 4);
  sweep_test_assert_merges(carried, 2);
}

/* Under a fast force and a delay, in either well and after they have merged. */
static void
test_weak_signal(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "duffing", "A=1e-4", "x=B=1,2,4 family=tau=0.5,1 measure=q theory=yes until=200");

  for (gsize point = 0; point < 6; point++)
    g_assert_cmpfloat_with_epsilon(result->values[point], result->theory[point],
                                   1e-3 * result->theory[point]);
}

/* At c = 0 the square has no linear response, and the simulated one is noise. */
static void
test_unseen_gap(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = c - x + A*cos(omega*t)\noutput e = x^2\nhistory x = 1\nparam c = 0, A = "
                     "1e-3, omega = 2\nuntil 40\n",
                     "", "x=c=0,1 measure=q:e theory=yes");
  g_autofree char *warnings = sweep_test_warnings(result);

  g_assert_cmpfloat_with_epsilon(result->theory[1], 2 / sqrt(5), 1e-6);
  g_assert_cmpstr(warnings, ==, "");
}

static void
note_partial(const StudySweepResult *result, gpointer data)
{
  *(gboolean *) data |= result->counts[STUDY_POINT_PENDING] == result->sweep->n_points &&
                        result->limit->counts[STUDY_POINT_DONE] == result->sweep->n_points;
}

static void
test_theory_first(void)
{
  g_autoptr(StudySweep) sweep = sweep_test_new(LINEAR, "", "x=k=1:2:20 measure=q theory=yes");
  gboolean seen = FALSE;
  g_autoptr(StudySweepResult) result = study_sweep_run(
      sweep, &(StudySweepOptions){.monitor.data = &seen, .partial = note_partial}, NULL);

  g_assert_nonnull(result);
  g_assert_true(seen);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/answers/growth", "growth", test_exponents);
  g_test_add_data_func("/answers/lyapunov", "lyapunov", test_exponents);
  g_test_add_func("/answers/divisors", test_divisors);
  g_test_add_func("/answers/no-theory", test_no_theory);
  g_test_add_func("/answers/beside-q", test_beside_q);
  g_test_add_func("/answers/weak-signal", test_weak_signal);
  g_test_add_func("/answers/unseen-gap", test_unseen_gap);
  g_test_add_func("/answers/theory-first", test_theory_first);
  return g_test_run();
}
