/* samscope-cli convergence, as a user runs it. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "cli-test.h"

#define TOGGLE "convergence toggle.dde "

static void
test_columns(void)
{
  g_auto(CliResult) result = cli_test_run(TOGGLE "--omega '25,16*pi' --steps 1,2,4");
  g_autoptr(GPtrArray) rows = cli_result_rows(&result);

  g_assert_cmpint(result.code, ==, 0);
  g_assert_cmpstr(result.err, ==, "");
  g_assert_true(g_str_has_prefix(result.out, "Omega,steps,micro,error\n25,1,2,0.062"));
  /* H = T is valid, and H < T is not. */
  g_assert_cmpuint(rows->len, ==, 4);
  g_assert_cmpfloat(cli_test_number(rows, 2, 0), ==, 16 * G_PI);
  g_assert_cmpfloat_with_epsilon(cli_test_number(rows, 2, 3), 7.6212e-3, 1e-7);
}

static void
test_paper(void)
{
  g_auto(CliResult) five = cli_test_run("convergence --table 5");
  g_auto(CliResult) changed = cli_test_run("convergence --set B=3 --table=2");
  g_auto(CliResult) latex = cli_test_run("convergence --table 7 --format latex");
  g_autoptr(GPtrArray) rows = cli_result_rows(&five);

  g_assert_true(g_str_has_prefix(five.out, "Omega,steps,micro,error,printed\n"));
  g_assert_cmpuint(rows->len, ==, 28);
  g_assert_cmpfloat_with_epsilon(cli_test_number(rows, 0, 3), 2.2239e-2, 1e-6);
  g_assert_cmpfloat(cli_test_number(rows, 0, 4), ==, 3.08e-2);
  g_assert_nonnull(strstr(five.err, "does not recompute"));

  g_assert_true(g_str_has_prefix(changed.out, "Omega,steps,micro,error\n"));
  g_assert_nonnull(strstr(changed.err, "differ from those of the paper"));
  g_assert_nonnull(strstr(latex.out, "$\\Omega=1024\\pi$"));
  g_assert_nonnull(strstr(latex.out, "$(1.63{\\cdot}10^{-6})$"));
}

static void
test_comparisons(void)
{
  g_auto(CliResult) sam4 = cli_test_run(TOGGLE "--method sam4 --omega 256*pi --steps 4");
  g_auto(CliResult) cost =
      cli_test_run(TOGGLE "--method sam4 --omega 256*pi --steps 4 --view cost");
  g_auto(CliResult) off = cli_test_run(TOGGLE "--against direct --omega 100 --steps 2");

  g_assert_true(g_str_has_prefix(sam4.out, "Omega,steps,micro,error\n"));
  g_assert_nonnull(strstr(sam4.err, "SAM reaches 2.21e-4"));
  g_assert_nonnull(strstr(cost.out, ",sam4,"));
  g_assert_nonnull(strstr(cost.out, ",sam,"));
  g_assert_nonnull(strstr(cost.out, ",direct,"));
  g_assert_cmpint(off.code, ==, 0);
  g_assert_nonnull(strstr(off.err, "not stroboscopic"));
}

static void
test_picture_reopens(void)
{
  g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
  g_autofree char *path = g_build_filename(folder, "errors.svg", NULL);
  g_auto(CliResult) table = cli_test_run(TOGGLE "--set Omega=1000 --steps 1,2 --set B=2");
  g_auto(CliResult) drawn =
      cli_test_run(TOGGLE "--set Omega=1000 --steps 1,2 --set B=2 -o '%s'", path);
  g_auto(CliResult) again = cli_test_run("convergence '%s'", path);

  g_assert_cmpint(drawn.code, ==, 0);
  g_assert_cmpstr(again.out, ==, table.out);
  g_unlink(path);
  g_rmdir(folder);
}

static void
test_refusals(void)
{
  cli_test_fails(TOGGLE "--omega 60 --steps 8,16", 2, "largest valid N is 4");
  cli_test_fails(TOGGLE "--omega 1", 2, "Raise Ω");
  cli_test_fails(TOGGLE "--omega 60,-1", 2, "--omega");
  cli_test_fails(TOGGLE "--steps 1,,2", 2, "--steps");
  cli_test_fails(TOGGLE "--steps 2.5", 2, "whole number");
  cli_test_fails(TOGGLE "--method direct", 2, "sam, sam-forward or sam4");
  cli_test_fails(TOGGLE "--against sam", 2, "averaged or direct");
  cli_test_fails(TOGGLE "--variable z", 2, "no variable");
  cli_test_fails(TOGGLE "--omega 1e9 --steps 1e6", 2, "limit");
  cli_test_fails(TOGGLE "-o /nonexistent/table.csv", 1, "Could not write");
  cli_test_fails(TOGGLE "-o errors.jpg", 2, "errors.jpg");
  cli_test_fails(TOGGLE "--size 9x9cm", 2, "need -o");
  cli_test_fails("convergence --table 1", 2, "from 2 to 7");
  cli_test_fails("convergence --table", 2, "--table");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/convergence/columns", test_columns);
  g_test_add_func("/convergence/paper", test_paper);
  g_test_add_func("/convergence/comparisons", test_comparisons);
  g_test_add_func("/convergence/picture-reopens", test_picture_reopens);
  g_test_add_func("/convergence/refusals", test_refusals);
  return g_test_run();
}
