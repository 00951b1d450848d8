/* Sweeps in which each point starts from the end of the one before. */
#include <math.h>
#include <string.h>

#include "sweep-test.h"

#define BISTABLE "x' = r + k*x - x^3\nhistory x = -1\nparam r = 0, k = 1\nuntil 200\n"
#define KICK " + Omega*cos(Omega*t + 1)\nhistory x = 1\nparam Omega = 2*pi*"

/* The folds are at r = ±2/√27 = ±0.3849. */
static void
test_folds(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run(BISTABLE, "", "x=r=0.39,0.38,0,-0.38,-0.39 measure=final carry=both");
  g_autofree char *csv = sweep_test_csv(result);

  for (gsize point = 0; point < 10; point++) {
    const double r = result->sweep->axes[0].values[point % 5], x = result->values[point];

    g_assert_cmpfloat_with_epsilon(r + x - x * x * x, 0, 1e-6);
    g_assert_cmpint(x > 0, ==, r > (point < 5 ? 2 : -2) / sqrt(27));
  }
  g_assert_true(g_regex_match_simple("^r,final,direction\n-0.39,.*,up\n(.*\n){3}0.39,.*,up\n"
                                     "0.39,.*,down\n(.*\n){3}-0.39,.*,down\n$",
                                     csv, 0, 0));
}

/* One harmonic gives a²((1 − ω² + ¾a²)² + d²ω²) = F², with three roots from ω = 1.33 to 1.77. */
static void
test_duffing(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x'' + 0.1*x' + x + x^3 = 0.3*cos(omega*t)\nhistory x = 0\nparam omega = 1\n",
                     "", "x=omega=1.2:1.9:15 measure=amplitude carry=both until=200 transient=170");

  for (gsize point = 0; point < 30; point++) {
    const double omega = result->sweep->axes[0].values[point % 15], a = result->values[point];
    const double force = a * hypot(1 - omega * omega + 0.75 * a * a, 0.1 * omega);

    g_assert_cmpint(a > 0.6, ==, omega < (point < 15 ? 1.77 : 1.33));
    if (a < 0.6)
      g_assert_cmpfloat_with_epsilon(force, 0.3, 0.01);
  }
}

/* Along a parameter that does nothing, the points are stretches of one run. */
static void
test_one_run(void)
{
  static const struct {
    const char *model;
    double until;
    gboolean averaged;
  } cases[] = {
      {"x' = -x(t - 1.5)\nhistory x = 1 + t", 5, FALSE},
      {"x' = -0.15*x(t - 7.5)\nhistory x = cos(t)", 2, FALSE},
      {"x' = -1.4*x(t - 1 - 0.3*sin(x))\nhistory x = 1", 5, FALSE},
      {"x' = -2*integral(x(t - s), s, 0.5, 1.5)\nhistory x = 1", 4, FALSE},
      {"x' = -x(t - 1) + 0.5*x'(t - 0.7)\nhistory x = 1", 3, FALSE},
      {"x' = 1 - 0.3*x(t - 1)\nwhen x > 1: x = 0\nhistory x = 0", 3.3, FALSE},
      {"x' = -1.4*sin(x(t - 1.1))" KICK "4", 4, FALSE},
      {"x' = -1.4*sin(x(t - 1.1)) + cos(omega*t)" KICK "1e6\nparam omega = pi", 4, TRUE},
      {"x' = (cos(Omega*t) - 0.3)*x(t - 5.1)" KICK "1024", 2, TRUE},
      {"x' = -2*integral(sin(x(t - s)), s, 0.5, 1.6)" KICK "64", 3, TRUE},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *model = g_strconcat(cases[i].model, "\nparam p = 0\n", NULL);
    g_autofree char *each = g_strdup_printf("until=%g", cases[i].until);
    g_autofree char *all = g_strdup_printf("until=%g", 3 * cases[i].until);
    g_autoptr(StudySweepResult) result =
        sweep_test_run(model, each, "x=p=1,2,3 measure=final carry=up");
    g_autoptr(SolveCurve) run = support_solve(model, all, SOLVE_METHOD_AUTO);

    g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, 3);
    g_assert_cmpuint(result->check.n_averaged, ==, cases[i].averaged ? 3 : 0);
    for (guint k = 0; k < 3; k++)
      g_assert_cmpfloat_with_epsilon(result->values[k],
                                     solve_curve_value(run, 0, (k + 1) * cases[i].until), 1e-5);
  }
}

/* The first run is x = 1 − t, and the second reads it from t = −½ on, and the history before. */
static void
test_growing_delay(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = -x(t - tau)\nhistory x = 1\nparam tau = 1\nuntil 1\n", "",
                     "x=tau=1,1.5 measure=final carry=up");

  g_assert_cmpfloat_with_epsilon(result->values[1], -0.5 - 0.375, 1e-7);
}

/* Without damping, a jump in the phase of either forcing would stay as an offset. */
static void
test_phases(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = omega*cos(omega*t) + Omega*cos(Omega*t)\nhistory x = 0\nparam omega = 1, Omega = 1e4\n",
      "", "x=omega=1,1.3,1.7 measure=final carry=up until=20");

  for (gsize point = 0; point < 3; point++)
    g_assert_cmpfloat_with_epsilon(result->values[point],
                                   sin(20 * result->sweep->axes[0].values[point]) + sin(2e5), 2e-3);
}

static void
test_leaves_a_repeller(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run(BISTABLE, "", "x=k=-5,-4,0.25 measure=final carry=up");

  g_assert_cmpfloat_with_epsilon(fabs(result->values[2]), 0.5, 1e-5);
}

static void
test_blow_up(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = r + x^2\nhistory x = -1\nparam r = 0\nuntil 30\n", "",
                     "x=r=-4,1 measure=orbit carry=both");

  g_assert_cmpuint(result->counts[STUDY_POINT_FAILED], ==, 2);
  g_assert_cmpfloat_with_epsilon(result->values[0], -2, 1e-6);
  g_assert_cmpfloat_with_epsilon(result->values[2], -2, 1e-6);
}

static void
test_along_the_history(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = x - x^3\nhistory x = a\nparam a = 1\nuntil 20\n", "",
                     "x=a=-1,1 measure=final carry=up");
  g_autofree char *warnings = sweep_test_warnings(result);

  g_assert_cmpfloat_with_epsilon(result->values[1], -1, 1e-5);
  g_assert_nonnull(strstr(warnings, "a shapes the history"));
}

static void
test_shards(void)
{
  g_autoptr(StudySweep) alone = sweep_test_new(BISTABLE, "", "x=r=-1:1:5 measure=mean carry=up");
  g_autoptr(StudySweepResult) map =
      sweep_test_run(BISTABLE, "until=20", "x=r=-1:1:5 y=k=0.5,1,2 measure=mean carry=both");
  g_autoptr(StudySweepResult) family =
      sweep_test_run(BISTABLE, "until=20", "x=r=-1:1:3 family=k=1,2 measure=attractor carry=down");

  g_assert_false(study_sweep_check_shards(alone, NULL));
  g_assert_true(study_sweep_check_shards(family->sweep, NULL));
  sweep_test_assert_merges(map, 2);
  sweep_test_assert_merges(family, 3);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/carry/folds", test_folds);
  g_test_add_func("/carry/duffing", test_duffing);
  g_test_add_func("/carry/one-run", test_one_run);
  g_test_add_func("/carry/growing-delay", test_growing_delay);
  g_test_add_func("/carry/phases", test_phases);
  g_test_add_func("/carry/leaves-a-repeller", test_leaves_a_repeller);
  g_test_add_func("/carry/blow-up", test_blow_up);
  g_test_add_func("/carry/along-the-history", test_along_the_history);
  g_test_add_func("/carry/shards", test_shards);
  return g_test_run();
}
