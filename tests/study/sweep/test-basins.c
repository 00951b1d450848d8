/* Attractors are found wherever they lie, and labelled alike in shards. */
#include <math.h>

#include "sweep-test.h"

#define QUADRANTS                                                                                  \
  "x' = x - x^3\ny' = y - y^3\nhistory x = a\nhistory y = b\nparam a = 0\nparam b = 0\nuntil 10\n"

static void
test_quadrants(gconstpointer axes)
{
  g_autofree char *options = g_strconcat("measure=attractor:x ", axes, NULL);
  g_autoptr(StudySweepResult) result = sweep_test_run(QUADRANTS, "", options);

  g_assert_cmpuint(result->n_attractors, ==, 4);
  g_assert_cmpuint(result->n_unsettled, ==, 0);
  for (gsize point = 0; point < result->sweep->n_points; point++) {
    double start[2];

    study_sweep_values(result->sweep, point, start);
    g_assert_cmpfloat(result->values[point], ==, 2 * (start[0] >= 0) + (start[1] >= 0));
  }
}

static void
test_el_nino(void)
{
  static const double ranges[][2] = {{-1.69, 1.61}, {-0.99, 0.99}, {-1.61, 1.69}};
  g_autoptr(StudySweepResult) result = sweep_test_run("el-nino", "Omega=1 B=0.525 until=40",
                                                      "x=a=-2:2:24 y=b=-2:2:24 measure=attractor");

  g_assert_cmpuint(result->n_attractors, ==, 3);
  for (guint i = 0; i < 3; i++) {
    g_assert_cmpfloat_with_epsilon(result->attractors[i].low[0], ranges[i][0], 0.005);
    g_assert_cmpfloat_with_epsilon(result->attractors[i].high[0], ranges[i][1], 0.005);
  }
}

/* Where basins are fractal, a chaotic transient decides the attractor, and two runs that have
 * parted still agree on it one time in three. */
static void
test_no_agreement_by_chance(void)
{
  const char *settings = "Omega=1 B=0.525 until=200";
  const char *options = "x=a=-1.2:0.2:24 y=b=-1.5:-0.7:16 measure=attractor";
  g_autofree char *finer = g_strconcat(options, " tol=1e-7", NULL);
  g_autoptr(StudySweepResult) result = sweep_test_run("el-nino", settings, options);
  g_autoptr(StudySweepResult) truth = sweep_test_run("el-nino", settings, finer);
  gsize wrong = 0;

  for (gsize point = 0; point < result->sweep->n_points; point++)
    wrong +=
        result->states[point] == STUDY_POINT_DONE && result->values[point] != truth->values[point];
  g_assert_cmpuint(result->counts[STUDY_POINT_DONE], >, result->sweep->n_points / 2);
  g_assert_cmpuint(wrong, <=, result->counts[STUDY_POINT_DONE] / 100);
}

/* Runs also part on a limit cycle, in phase, and in a transient that has only one way out. */
static void
test_parting_alone_is_not_marked(void)
{
  static const char *const models[] = {
      "x' = y\ny' = 5*(1 - x^2)*y - x\nhistory x = a\nhistory y = 1\nuntil 600\n",
      "x' = 10*(y - x)\ny' = x*(28*exp(-(t/90)^8) - z) - y\nz' = x*y - 8/3*z\nhistory x = a\n"
      "history y = 1\nhistory z = 20\nuntil 200\n",
  };

  for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
    g_autofree char *model = g_strconcat(models[i], "param a = 1\n", NULL);
    g_autoptr(StudySweepResult) result = sweep_test_run(model, "", "measure=attractor x=a=-3:3:16");

    g_assert_cmpuint(result->n_attractors, ==, 1);
    g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, 16);
  }
}

static void
test_anywhere(void)
{
  static const struct {
    const char *model;
    const char *axis;
    guint count;
  } cases[] = {
      {"x' = (x - 1e4) - (x - 1e4)^3\nhistory x = 1e4 + a\n", "-2:2:20", 2},
      {"x' = x - x^3*1e18\nhistory x = 1e-9*a\n", "-2:2:20", 2},
      {"x' = -x*(x - 0.5)*(x - 1)/(1 + x^2)*tanh(30 - x)*tanh(1000 - x)\nhistory x = a\n",
       "0.1,0.4,0.7,5,990,1010", 3},
      {"x' = -x\nhistory x = a\n", "-2:2:21", 1},
      /* Every phase of one limit cycle. */
      {"x' = y\ny' = (1 - x^2)*y - x\nhistory x = a\nhistory y = 0\n", "-3:3:21", 1},
      {"x' = x - x^3 + 0.1*Omega*sin(Omega*t)\nhistory x = a\nparam Omega = 1e5\n", "-2:2:8", 2},
      {"x' = 2*x(t - 2)/(1 + abs(x(t - 2))^9.65) - x\nhistory x = a\n", "-1.5:1.5:100", 2},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *model = g_strconcat(cases[i].model, "param a = 1\nuntil 60\n", NULL);
    g_autofree char *options = g_strconcat("measure=attractor x=a=", cases[i].axis, NULL);
    g_autoptr(StudySweepResult) result = sweep_test_run(model, "", options);

    g_test_message("%s", cases[i].model);
    g_assert_cmpuint(result->n_attractors, ==, cases[i].count);
  }
}

static void
test_merged(void)
{
  g_autoptr(StudySweep) sweep =
      sweep_test_new("x' = x - x^3 + x^5/9\nhistory x = a + b\nparam a = 0\nparam b = 0\nuntil 9\n",
                     "", "x=a=-3:3:10 y=b=-1:1:4 measure=attractor");
  g_autoptr(StudySweepResult) whole = study_sweep_run(sweep, NULL, NULL);
  g_autoptr(StudyMerge) merge = study_merge_new();

  /* Some shards see one attractor only. */
  for (guint shard = 25; shard-- > 0;) {
    const StudySweepOptions options = {.shard = shard, .n_shards = 25};
    g_autoptr(StudySweepResult) part = study_sweep_run(sweep, &options, NULL);
    g_autoptr(GString) csv = g_string_new(NULL);

    study_sweep_write_shard(part, shard, 25, csv);
    g_assert_true(study_merge_add(merge, csv->str, "shard", NULL));
  }

  g_autoptr(StudySweepResult) merged = study_merge_finish(merge, NULL);
  g_autofree char *expected = sweep_test_csv(whole);
  g_autofree char *found = sweep_test_csv(merged);
  g_assert_cmpuint(whole->n_attractors, ==, 2);
  g_assert_true(g_str_has_suffix(expected, "\n3,1,-1\n"));
  g_assert_cmpstr(found, ==, expected);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/basins/quadrants", "x=a=-2:2:20 y=b=-2:2:20", test_quadrants);
  g_test_add_data_func("/basins/zoomed", "x=a=-0.1:0.1:20 y=b=-0.1:0.1:20", test_quadrants);
  g_test_add_data_func("/basins/on-the-boundary", "x=a=-1:1:11 y=b=-1:1:11", test_quadrants);
  g_test_add_func("/basins/el-nino", test_el_nino);
  g_test_add_func("/basins/no-agreement-by-chance", test_no_agreement_by_chance);
  g_test_add_func("/basins/parting-alone", test_parting_alone_is_not_marked);
  g_test_add_func("/basins/anywhere", test_anywhere);
  g_test_add_func("/basins/merged", test_merged);
  return g_test_run();
}
