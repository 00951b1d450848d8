/* samscope-cli stability: its columns, its pictures, and what it refuses. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "cli-test.h"

static void
test_states(void)
{
  g_auto(CliResult) result = cli_test_run("stability toggle --set B=0 --set tau=1");
  g_autoptr(GPtrArray) rows = cli_result_rows(&result);

  g_assert_cmpint(result.code, ==, 0);
  g_assert_true(g_str_has_prefix(result.out, "state,re,im,x1,x2\n0,"));
  g_assert_nonnull(strstr(result.err, "Of the 3 steady states found"));
  g_assert_cmpfloat_with_epsilon(cli_test_number(rows, 0, 3), 0.5, 1e-10);
  g_assert_cmpfloat_with_epsilon(cli_test_number(rows, 0, 4), 2, 1e-10);
  for (guint k = 1; k < rows->len; k++) {
    g_assert_cmpfloat(cli_test_number(rows, k, 2), >=, 0);
    g_assert_true(cli_test_number(rows, k, 0) == cli_test_number(rows, k - 1, 0) + 1 ||
                  cli_test_number(rows, k, 1) <= cli_test_number(rows, k - 1, 1));
  }
}

static void
test_branches(void)
{
  g_auto(CliResult) result = cli_test_run("stability toggle --set B=0 --vary tau=0.5:1.3:5");
  g_autoptr(GPtrArray) rows = cli_result_rows(&result);
  const double wanted[] = {0.5, 0.7, 0.9, acos(0.8) / 0.6, 1.1, 1.3};

  g_assert_true(g_str_has_prefix(result.out, "tau,state,growth,event,x1,x2\n"));
  for (guint k = 0; k < G_N_ELEMENTS(wanted); k++) {
    g_assert_cmpfloat_with_epsilon(cli_test_number(rows, k, 0), wanted[k], 1e-8);
    g_assert_cmpfloat(cli_test_number(rows, k, 1), ==, 0);
    g_assert_cmpint(cli_test_number(rows, k, 2) > 0, ==, k > 3);
    g_assert_cmpstr(((char **) rows->pdata[k])[3], ==, k == 3 ? "hopf" : "");
  }
}

/* A picture carries its view, from which the same picture is drawn again. */
static void
test_pictures(gconstpointer arguments)
{
  g_autofree char *folder = g_dir_make_tmp("samscope-XXXXXX", NULL);
  g_autofree char *first = g_build_filename(folder, "first.png", NULL);
  g_autofree char *second = g_build_filename(folder, "second.png", NULL);
  g_auto(CliResult) drawn = cli_test_run("stability %s -o '%s'", (const char *) arguments, first);
  g_auto(CliResult) again = cli_test_run("stability '%s' -o '%s'", first, second);
  g_auto(CliResult) numbers = cli_test_run("stability '%s'", first);
  g_autofree char *a = NULL, *b = NULL;
  gsize a_size = 0, b_size = 0;

  g_assert_cmpint(drawn.code, ==, 0);
  g_assert_cmpstr(again.err, ==, drawn.err);
  g_assert_true(g_file_get_contents(first, &a, &a_size, NULL));
  g_assert_true(g_file_get_contents(second, &b, &b_size, NULL));
  g_assert_cmpmem(a, a_size, b, b_size);
  g_assert_true(g_str_has_prefix(numbers.out, "state,re,im,"));
  g_assert_true(g_unlink(first) == 0 && g_unlink(second) == 0 && g_rmdir(folder) == 0);
}

static void
test_refusals(void)
{
  static const char *const rows[][2] = {
      {"toggle --view sideways", "not “sideways”"},
      {"toggle --vary B=0,1 --vary tau=1,2", "sweep --measure growth"},
      {"toggle --vary B=0,1 --view states", "branches only"},
      {"toggle --vary C=0:1:5", "“C”"},
      {"toggle --variable y", "“y”"},
      {"toggle --view potential", "one variable"},
      {"toggle --set tau=-1", "delay"},
  };

  for (guint k = 0; k < G_N_ELEMENTS(rows); k++) {
    g_autofree char *arguments = g_strconcat("stability ", rows[k][0], NULL);

    cli_test_fails(arguments, 2, rows[k][1]);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/cli/stability/states", test_states);
  g_test_add_func("/cli/stability/branches", test_branches);
  g_test_add_data_func("/cli/stability/pictures/states", "kapitza --set B=3", test_pictures);
  g_test_add_data_func("/cli/stability/pictures/branches", "toggle --vary beta=1:3:9 --variable x2",
                       test_pictures);
  g_test_add_data_func("/cli/stability/pictures/potential", "duffing --view potential",
                       test_pictures);
  g_test_add_func("/cli/stability/refusals", test_refusals);
  return g_test_run();
}
