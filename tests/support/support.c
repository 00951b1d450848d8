#include "support.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/base-number.h"
#include "model/dde-open.h"

static DdeSetup *
with_setting(const DdeSetup *setup, const char *setting)
{
  const double value = g_ascii_strtod(strchr(setting, '=') + 1, NULL);
  g_autoptr(GError) error = NULL;

  if (g_str_has_prefix(setting, "until="))
    return dde_setup_with_until(setup, value);
  if (g_str_has_prefix(setting, "steps="))
    return dde_setup_with_steps(setup, (guint) value, setup->micro);
  if (g_str_has_prefix(setting, "micro="))
    return dde_setup_with_steps(setup, setup->steps, (guint) value);
  if (g_str_has_prefix(setting, "tol="))
    return dde_setup_with_tol(setup, value);

  DdeSetup *next = dde_setup_with_assignment(setup, setting, &error);
  g_assert_no_error(error);
  return next;
}

DdeSetup *
support_setup(const char *model, const char *settings)
{
  g_autofree char *path =
      g_strdup_printf("%s/data/models/%s.dde", g_getenv("G_TEST_SRCDIR"), model);
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeModel) parsed = strchr(model, '=') ? dde_model_parse(model, -1, "test", &error)
                                                  : dde_model_open(path, &error);
  g_auto(GStrv) items = g_strsplit(settings, " ", -1);

  g_assert_no_error(error);

  DdeSetup *setup = dde_setup_new(parsed);
  for (char **item = items; *item; item++) {
    g_autoptr(DdeSetup) before = setup;
    setup = with_setting(before, *item);
  }
  return setup;
}

SolveProblem *
support_problem(const char *model, const char *settings)
{
  g_autoptr(DdeSetup) setup = support_setup(model, settings);
  g_autoptr(GError) error = NULL;
  SolveProblem *problem = solve_problem_new(setup, &error);

  g_assert_no_error(error);
  return problem;
}

SolveCurve *
support_solve(const char *model, const char *settings, SolveMethod method)
{
  g_autoptr(SolveProblem) problem = support_problem(model, settings);
  g_autoptr(GError) error = NULL;
  SolveCurve *curve = solve_run(problem, method, NULL, &error);

  g_assert_no_error(error);
  return curve;
}

GPtrArray *
support_parse_csv(const char *text)
{
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify) g_strfreev);

  for (guint i = 1; lines[0] && lines[i] && lines[i][0]; i++)
    g_ptr_array_add(rows, g_strsplit(g_strchomp(lines[i]), ",", -1));
  g_assert_cmpuint(rows->len, >, 0);
  return rows;
}

GPtrArray *
support_read_csv(const char *name)
{
  g_autofree char *path = g_build_filename(g_getenv("G_TEST_SRCDIR"), "data", name, NULL);
  g_autofree char *text = NULL;

  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  return support_parse_csv(text);
}

static double
distance(const SolveCurve *a, const SolveCurve *b, guint count, double least_size)
{
  double largest = 0;

  for (guint i = 0; i < a->problem->dimension; i++) {
    double gap = 0, low, high;

    for (guint k = 0; k <= count; k++) {
      const double t = a->problem->until * (k == count ? 1 : (k + base_spread(k)) / count);
      const double own = fabs(solve_curve_value(a, i, t) - solve_curve_value(b, i, t));

      gap = isnan(own) ? INFINITY : MAX(gap, own);
    }
    solve_curve_envelope(b, i, 0, b->end, 1, &low, &high);
    largest = fmax(largest, gap / MAX(MAX(high, -low), least_size));
  }
  return largest;
}

double
support_distance(const SolveCurve *a, const SolveCurve *b, guint count)
{
  return distance(a, b, count, 1);
}

double
support_relative_distance(const SolveCurve *a, const SolveCurve *b, guint count)
{
  return distance(a, b, count, 0);
}

static double
thread_seconds(void)
{
  struct timespec now;

  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double) now.tv_sec + 1e-9 * (double) now.tv_nsec;
}

double
support_time(void (*run)(gpointer data), gpointer data, guint repeats)
{
  double least = INFINITY;

  for (guint k = 0; k < repeats; k++) {
    const double start = thread_seconds();
    run(data);
    least = fmin(least, thread_seconds() - start);
  }
  return least;
}

gboolean
support_goal(const char *what, double value, double least, double most)
{
  const gboolean met = value >= least && value <= most;

  g_print("%-58s %8.3g  (goal %s %g) %s\n", what, value,
          least > 0 ? ">=" : "<=", least > 0 ? least : most, met ? "met" : "MISSED");
  return met;
}
