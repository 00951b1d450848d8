/* A sweep repeated for some values of another parameter. */
#include <math.h>
#include <string.h>

#include "sweep-test.h"

#define CURVE "x=B=0:20:5 measure=mean:x1 until=20"

static void
test_equals_its_members(void)
{
  static const char *const delays[] = {"tau=0.3", "tau=0.7"};
  g_autoptr(StudySweepResult) all = sweep_test_run("toggle", "", CURVE " family=tau=0.3,0.7");
  g_autofree char *csv = sweep_test_csv(all);

  g_assert_true(g_str_has_prefix(csv, "tau,B,mean\n0.3,0,"));
  for (guint sheet = 0; sheet < G_N_ELEMENTS(delays); sheet++) {
    g_autoptr(StudySweepResult) one = sweep_test_run("toggle", delays[sheet], CURVE);

    for (gsize cell = 0; cell < 5; cell++)
      g_assert_cmpfloat(all->values[sheet * 5 + cell], ==, one->values[cell]);
  }
  sweep_test_assert_merges(all, 3);
}

static void
test_of_maps(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("x' = a + 10*b + 100*c\nhistory x = 0\nparam a = 0, b = 0, c = 0\nuntil 1\n",
                     "", "x=a=1,2,3 y=b=4,5 family=c=6,7 measure=final");
  g_autofree char *csv = sweep_test_csv(result);
  g_autoptr(GPtrArray) rows = support_parse_csv(csv);
  g_autoptr(DdeSetup) last = study_sweep_point_setup(result->sweep, 11);

  g_assert_true(g_str_has_prefix(csv, "c,a,b,final\n6,1,4,"));
  g_assert_cmpuint(rows->len, ==, 12);
  for (guint i = 0; i < rows->len; i++) {
    double cells[4];

    for (guint k = 0; k < G_N_ELEMENTS(cells); k++)
      cells[k] = g_ascii_strtod(((char **) rows->pdata[i])[k], NULL);
    g_assert_cmpfloat_with_epsilon(cells[3], 100 * cells[0] + cells[1] + 10 * cells[2], 1e-9);
  }
  g_assert_cmpfloat(last->values[0] + 10 * last->values[1] + 100 * last->values[2], ==, 753);
  sweep_test_assert_merges(result, 5);
}

static void
test_member_without_values(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run("toggle", "", CURVE " family=tau=-1,0.5");

  g_assert_cmpuint(result->counts[STUDY_POINT_UNDEFINED], ==, 5);
  g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, 5);
  g_assert_true(isnan(result->values[0]));
}

static void
test_equality(void)
{
  g_autoptr(StudySweep) sweep = sweep_test_new("toggle", "", CURVE " family=tau=0.3,0.7");
  g_autoptr(StudySweep) moved = sweep_test_new("toggle", "tau=0.9", CURVE " family=tau=0.3,0.7");
  g_autoptr(StudySweep) other = sweep_test_new("toggle", "", CURVE " family=tau=0.3,0.8");
  g_autoptr(StudySweep) carried =
      sweep_test_new("toggle", "", CURVE " family=tau=0.3,0.7 carry=up");

  g_assert_true(study_sweep_equal(sweep, moved));
  g_assert_false(study_sweep_equal(sweep, other));
  g_assert_false(study_sweep_equal(sweep, carried));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/family/equals-its-members", test_equals_its_members);
  g_test_add_func("/family/of-maps", test_of_maps);
  g_test_add_func("/family/member-without-values", test_member_without_values);
  g_test_add_func("/family/equality", test_equality);
  return g_test_run();
}
