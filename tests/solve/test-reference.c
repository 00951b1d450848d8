/* Every row of the independently computed values in data/. */
#include <math.h>
#include <string.h>

#include "support.h"

typedef struct {
  const char *file;
  SolveMethod method;
  double method_tol;
  double tolerance;
} Case;

/* A row ends in until, t, variable and value; all before t names the run. */
enum {
  UNTIL = -4,
  TIME,
  VARIABLE,
  VALUE
};

static const char *
field(GStrv row, int from_end)
{
  return row[(int) g_strv_length(row) + from_end];
}

static char *
settings_of(GStrv row)
{
  if (g_strv_length(row) == 8)
    return g_strdup_printf("%s until=%s steps=%s micro=%s", row[1], field(row, UNTIL), row[2],
                           row[3]);
  return g_strdup_printf("%s until=%s", row[1], field(row, UNTIL));
}

static void
check_run(const Case *test, GStrv *rows, guint count)
{
  g_autofree char *settings = settings_of(rows[0]);
  g_autoptr(SolveProblem) problem = support_problem(rows[0][0], settings);
  g_autofree double *times = g_new(double, count);
  g_autofree double *sizes = g_new0(double, problem->dimension);

  /* These take the direct solver seconds, and are what `auto` is for. */
  if (test->method == SOLVE_METHOD_DIRECT && problem->until / problem->period > 1e5)
    return;

  for (guint k = 0; k < count; k++) {
    const int i = dde_model_find_variable(problem->setup->model, field(rows[k], VARIABLE));
    times[k] = g_ascii_strtod(field(rows[k], TIME), NULL);
    sizes[i] = fmax(sizes[i], fabs(g_ascii_strtod(field(rows[k], VALUE), NULL)));
  }

  g_autoptr(SolveCurve) curve =
      solve_run(problem, test->method,
                &(SolveOptions){.tol = test->method_tol, .times = times, .n_times = count}, NULL);
  g_test_message("%s %s", rows[0][0], settings);
  g_assert_nonnull(curve);
  g_assert_null(curve->note);
  for (guint k = 0; k < count; k++) {
    const int i = dde_model_find_variable(problem->setup->model, field(rows[k], VARIABLE));
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, i, times[k]),
                                   g_ascii_strtod(field(rows[k], VALUE), NULL),
                                   test->tolerance * MAX(sizes[i], 1));
  }
  if (test->method == SOLVE_METHOD_SAM)
    g_assert_cmpuint(solve_curve_n_nodes(curve) * problem->dimension, ==, count);
}

static void
test_file(gconstpointer data)
{
  const Case *test = data;
  g_autoptr(GPtrArray) table = support_read_csv(test->file);
  GStrv *rows = (GStrv *) table->pdata;

  for (guint first = 0, next = 0; first < table->len; first = next) {
    while (next < table->len && strcmp(rows[next][0], rows[first][0]) == 0 &&
           strcmp(rows[next][1], rows[first][1]) == 0)
      next++;
    check_run(test, rows + first, next - first);
  }
}

int
main(int argc, char **argv)
{
  static const Case cases[] = {
      {"sam-steps.csv", SOLVE_METHOD_SAM, 0, 1e-11},
      {"averaged.csv", SOLVE_METHOD_AVERAGED, 0, 1e-8},
      {"oscillatory.csv", SOLVE_METHOD_DIRECT, 0, 1e-6},
      {"oscillatory.csv", SOLVE_METHOD_AUTO, 1e-7, 1e-6},
  };

  g_test_init(&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/reference/", solve_method_name(cases[i].method), NULL);
    g_test_add_data_func(path, &cases[i], test_file);
  }
  return g_test_run();
}
