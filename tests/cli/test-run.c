/* The commands models, check and run, as a user calls them. */
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "cli-test.h"
#include "model/dde-open.h"
#include "support.h"

static char *
write_temporary(const char *text)
{
  char *path = NULL;

  g_close(g_file_open_tmp("samscope-XXXXXX.dde", &path, NULL), NULL);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  return path;
}

static void
test_numbers_read_back_exactly(void)
{
  g_auto(CliResult) result = cli_test_run("run toggle");
  g_autoptr(GPtrArray) rows = cli_result_rows(&result);
  g_autoptr(SolveCurve) curve = support_solve("toggle", "", SOLVE_METHOD_SAM);

  g_assert_cmpint(result.code, ==, 0);
  g_assert_cmpstr(result.err, ==, "");
  g_assert_true(g_str_has_prefix(result.out, "t,x1,x2\n0,0.5,2\n0.125,"));
  g_assert_cmpuint(rows->len, ==, 17);
  for (guint k = 0; k < rows->len; k++)
    g_assert_cmpfloat(cli_test_number(rows, k, 2), ==, solve_curve_node_value(curve, k, 1));
}

static void
test_output_times(void)
{
  static const struct {
    const char *arguments;
    guint rows;
    double last;
  } cases[] = {
      {"--at strobe --set Ω=16π --method direct", 17, 2},
      {"--at strobe", 20, 19 * G_PI / 30},
      {"--at=-0.5:2*tau:7 --method auto", 7, 1},
      {"--at 1:1:1 --method averaged", 1, 1},
      {"--method averaged", 17, 2},
      {"--until 1.1", 9, 1},
      {"--method sam4 --set Omega=1024*pi --steps 2", 9, 2},
      {"--method sam4 --set Omega=3000 --steps 2", 13, 2},
      {"--method sam-forward --until 4*tau --steps 2 --micro 5", 9, 2},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(CliResult) result = cli_test_run("run toggle.dde %s", cases[i].arguments);
    g_autoptr(GPtrArray) rows = cli_result_rows(&result);

    g_assert_cmpint(result.code, ==, 0);
    g_assert_cmpuint(rows->len, ==, cases[i].rows);
    g_assert_cmpfloat_with_epsilon(cli_test_number(rows, rows->len - 1, 0), cases[i].last, 1e-14);
    g_assert_true(isfinite(cli_test_number(rows, rows->len - 1, 2)));
  }
}

static void
test_refusals(void)
{
  static const char *const cases[][2] = {
      {"", "Usage"},
      {"frobnicate", "no command"},
      {"run", "Name a MODEL"},
      {"run toggle scalar", "too many"},
      {"run nowhere.dde", "nowhere.dde"},
      {"run toggle --bogus", "--bogus"},
      {"run toggle --method rk4", "rk4"},
      {"run toggle --steps 5", "largest valid N is 4"},
      {"run toggle --set Omega=10", "no N is valid"},
      {"run toggle --steps 2.5", "whole number"},
      {"run toggle --micro 0", "whole number"},
      {"run toggle --until=-1", "above 0"},
      {"run toggle --tol 0", "above 0"},
      {"run toggle --set Omga=3", "Omga"},
      {"run toggle --set tau=-1", "delay"},
      {"run toggle --at often", "often"},
      {"run toggle --at 0:3:4", "--until"},
      {"run toggle --at 1:0:4", "later"},
      {"run toggle --at strobe --set Omega=1e12", "rows"},
      {"run toggle --method direct --set Omega=1e6 --until 300", "memory"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
    cli_test_fails(cases[i][0], 2, cases[i][1]);
}

static void
test_fault_in_a_file(void)
{
  g_autofree char *path = write_temporary("history x = 1\nx' = -x + y\n");
  g_autofree char *place = g_strconcat(path, ":2:11: ", NULL);
  g_auto(CliResult) result = cli_test_run("check '%s'", path);

  g_assert_cmpint(result.code, ==, 2);
  g_assert_true(g_str_has_prefix(result.err, place));
  g_unlink(path);
}

static void
test_blow_up_keeps_its_rows(void)
{
  g_autofree char *path = write_temporary("x' = x^2\nhistory x = 1\nuntil 2.1\n");
  g_auto(CliResult) result = cli_test_run("run '%s' --method direct --at 0:2.1:8", path);
  g_autoptr(GPtrArray) rows = cli_result_rows(&result);

  g_assert_cmpint(result.code, ==, 1);
  g_assert_nonnull(strstr(result.err, "blows up near t = 1."));
  g_assert_cmpuint(rows->len, ==, 4);
  g_assert_cmpfloat_with_epsilon(cli_test_number(rows, 3, 1), 10, 1e-6);
  g_unlink(path);
}

static void
test_writing(void)
{
  g_autofree char *path = write_temporary("precious");
  g_auto(CliResult) refused = cli_test_run("run toggle --steps 99 -o '%s'", path);
  g_autofree char *kept = NULL, *written = NULL;

  g_assert_cmpint(refused.code, ==, 2);
  g_assert_true(g_file_get_contents(path, &kept, NULL, NULL));
  g_assert_cmpstr(kept, ==, "precious");

  g_auto(CliResult) done = cli_test_run("run toggle -o '%s'", path);
  g_assert_cmpstr(done.out, ==, "");
  g_assert_true(g_file_get_contents(path, &written, NULL, NULL));
  g_assert_true(g_str_has_prefix(written, "t,x1,x2\n"));
  g_unlink(path);

  cli_test_fails("run toggle -o no/such/folder.csv", 1, "No such file");
  cli_test_fails("run toggle -o /dev/full", 1, "No space");
}

static void
test_warnings(void)
{
  cli_test_fails("run product.dde --steps 32", 0, "unreliable");
  cli_test_fails("run kapitza.dde --steps 8", 0, "unreliable");
  cli_test_fails("run toggle --set tau=0.891 --set B=11.8 --until 300", 0,
                 "from the true stroboscopic solution");
  cli_test_fails("run toggle --method auto", 0, "error estimate");
  cli_test_fails("run toggle --method auto --tol 1e-17", 0, "not reached from t = 0");
}

/* Fixed steps can pass the end of a solution, or blow up where it does not. */
static void
test_fixed_steps_are_doubted(void)
{
  static const struct {
    const char *slope;
    const char *method;
    int code;
    const char *message;
  } cases[] = {
      {"1/(1 - t)^2", "sam", 0, "true solution ends at t = 1,"},
      {"1/(1 - t)^2", "sam4", 0, "far from the true solution"},
      {"cos(1e3*t)*cos(Omega*t)", "averaged --set Omega=1e3", 0,
       "from the true stroboscopic solution"},
      {"-3000*x", "sam4", 1, "far from the true solution"},
      {"-3000*x", "sam --steps 256", 1, "true solution goes on"},
      {"cos(16*Omega*t)", "sam4 --micro 8", 0, "far from the true solution"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *model = g_strdup_printf(
        "x' = %s + sin(Omega*t)\nhistory x = 1\nparam Omega = 1e8\nuntil 1.7\n", cases[i].slope);
    g_autofree char *path = write_temporary(model);
    g_autofree char *arguments = g_strdup_printf("run '%s' --method %s", path, cases[i].method);

    cli_test_fails(arguments, cases[i].code, cases[i].message);
    g_unlink(path);
  }
}

static void
test_check(void)
{
  static const char *const cases[][2] = {
      {"toggle", "(H1) holds"},      {"toggle", "(H2) fails"},
      {"scalar.dde", "(H1) fails"},  {"scalar.dde", "(H2) holds"},
      {"product.dde", "unreliable"}, {"toggle --steps 9", "largest valid N is 4"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(CliResult) result = cli_test_run("check %s", cases[i][0]);
    g_assert_cmpint(result.code, ==, 0);
    g_assert_nonnull(strstr(result.out, cases[i][1]));
  }
}

static void
test_builtins_run_without_a_warning(void)
{
  g_auto(CliResult) list = cli_test_run("models");

  for (const char *const *name = dde_model_builtins(); *name; name++) {
    g_autoptr(DdeModel) model = dde_model_open_builtin(*name);
    g_auto(CliResult) result = cli_test_run("run %s", *name);

    g_assert_nonnull(strstr(list.out, *name));
    g_assert_cmpint(result.code, ==, 0);
    /* Without averaging, a note names the method. */
    if (model->fast == DDE_NONE || model->n_events > 0) {
      g_assert_null(strstr(result.err, "warning"));
      continue;
    }
    g_assert_cmpstr(result.err, ==, "");

    g_auto(CliResult) fourth = cli_test_run("run %s --method sam4", *name);
    g_assert_cmpstr(fourth.err, ==, "");
  }
}

static void
test_output_to_descriptor(void)
{
  g_autofree char *path = write_temporary("");
  const char *script =
      "(echo before; \"$SAMSCOPE_CLI\" run toggle -o /dev/stdout; echo after) >> \"$0\"";
  const char *argv[] = {"sh", "-c", script, path, NULL};
  g_autofree char *log = NULL;

  g_assert_true(g_spawn_sync(NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL,
                             NULL, NULL, NULL));
  g_assert_true(g_file_get_contents(path, &log, NULL, NULL));
  g_assert_true(g_str_has_prefix(log, "before\nt,x1,x2\n") && g_str_has_suffix(log, "\nafter\n"));
  g_unlink(path);
}

static void
test_without_averaging(void)
{
  g_autofree char *path =
      write_temporary("y'' = -g\ny(0) = 1\ng = 2\noutput e = y'^2/2 + g*y\nwhen y = 0: stop\n");
  g_autofree char *by_sam = g_strdup_printf("run '%s' --method sam", path);
  g_auto(CliResult) run = cli_test_run("run '%s'", path);
  g_auto(CliResult) sweep = cli_test_run("sweep '%s' --vary g=2,8 --measure final:e", path);
  g_autoptr(GPtrArray) rows = cli_result_rows(&run), points = cli_result_rows(&sweep);

  g_assert_cmpint(run.code, ==, 0);
  g_assert_true(g_str_has_prefix(run.out, "t,y,y',e\n0,1,0,2\n"));
  g_assert_nonnull(strstr(run.err, "An event stops the run at t = 1."));
  g_assert_cmpfloat_with_epsilon(cli_test_number(rows, rows->len - 1, 2), -2, 1e-9);
  g_assert_cmpfloat_with_epsilon(cli_test_number(points, 1, 1), 8, 1e-9);
  cli_test_fails(by_sam, 2, "no fast forcing");
  g_unlink(path);
}

/* Fixed steps blow up at all but the first point. */
static void
test_stiff_sweep(void)
{
  g_autofree char *path =
      write_temporary("x' = -k*(x^3 + x - 2*cos(t)^2)\nx(0) = 0\nk = 1\nuntil 10*pi\n");
  g_auto(CliResult) sweep =
      cli_test_run("sweep '%s' --vary k=1,1e7,1e9,1e12 --measure final:x", path);
  g_autoptr(GPtrArray) points = cli_result_rows(&sweep);

  g_assert_null(strstr(sweep.err, "warning"));
  for (guint point = 1; point < 4; point++)
    g_assert_cmpfloat_with_epsilon(cli_test_number(points, point, 1), 1, 1e-5);
  g_unlink(path);
}

/* Fixed steps of any length agree on going straight through 0. */
static void
test_saturated_sweep(void)
{
  g_autofree char *path =
      write_temporary("c' = -10*c^n/(K^n + c^n)\nc(0) = 100\nK = 1, n = 1\nuntil 20\n");
  g_auto(CliResult) sweep =
      cli_test_run("sweep '%s' --vary K=1e-3,1e-5,1e-9 --vary n=1,2 --measure final:c", path);
  g_autoptr(GPtrArray) points = cli_result_rows(&sweep);

  for (guint point = 0; point < 6; point++)
    g_assert_cmpfloat_with_epsilon(cli_test_number(points, point, 2), 0, 1e-7);
  g_unlink(path);
}

static void
test_time_of_a_stop(void)
{
  g_autofree char *path =
      write_temporary("x' = -k\nx(0) = 1\nk = 1\noutput T = t\nwhen x = 0: stop\n");
  g_auto(CliResult) sweep = cli_test_run("sweep '%s' --vary k=1,4 --measure final:T", path);
  g_autoptr(GPtrArray) points = cli_result_rows(&sweep);

  g_assert_cmpfloat_with_epsilon(cli_test_number(points, 1, 1), 0.25, 1e-9);
  g_unlink(path);
}

static void
test_found_frequency(void)
{
  g_autofree char *path = write_temporary("x' = -x(t - 1) + sin(10*t)\nhistory x = 1\n");
  g_autofree char *with_steps = g_strdup_printf("run '%s' --steps 4", path);
  g_auto(CliResult) run = cli_test_run("run '%s'", path);

  g_assert_cmpint(run.code, ==, 0);
  g_assert_nonnull(strstr(run.err, "auto used"));
  cli_test_fails(with_steps, 2, "H ≥ T");
  g_unlink(path);
}

static void
test_mistyped_option(void)
{
  g_autofree char *path = write_temporary("x' = -x\nstart x = 1\noption view.knd = phase\n");
  g_auto(CliResult) result = cli_test_run("check '%s'", path);

  g_assert_cmpint(result.code, ==, 0);
  g_assert_true(g_str_has_suffix(
      result.err, ":3:8: warning: There is no option “view.knd”. Did you mean “view.kind”?\n"));
  g_unlink(path);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/run/numbers-read-back-exactly", test_numbers_read_back_exactly);
  g_test_add_func("/run/output-times", test_output_times);
  g_test_add_func("/run/refusals", test_refusals);
  g_test_add_func("/run/blow-up-keeps-its-rows", test_blow_up_keeps_its_rows);
  g_test_add_func("/run/writing", test_writing);
  g_test_add_func("/run/warnings", test_warnings);
  g_test_add_func("/run/fixed-steps", test_fixed_steps_are_doubted);
  g_test_add_func("/run/builtins", test_builtins_run_without_a_warning);
  g_test_add_func("/run/without-averaging", test_without_averaging);
  g_test_add_func("/run/stiff-sweep", test_stiff_sweep);
  g_test_add_func("/run/saturated-sweep", test_saturated_sweep);
  g_test_add_func("/run/time-of-a-stop", test_time_of_a_stop);
  g_test_add_func("/run/found-frequency", test_found_frequency);
  g_test_add_func("/check/fault-in-a-file", test_fault_in_a_file);
  g_test_add_func("/check/hypotheses", test_check);
  g_test_add_func("/cli/output-to-descriptor", test_output_to_descriptor);
  g_test_add_func("/cli/mistyped-option", test_mistyped_option);
  return g_test_run();
}
