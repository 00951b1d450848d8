/* The cost of reading, showing and saving a model is linear in its size. */
#include "test-support.h"

#include "model/dde-xpp.h"

#include <math.h>
#include <string.h>
#include <time.h>

#define GROWTH 8
/* Quadratic cost would give 64. The slack over 8 is for caches. */
#define MAX_RATIO 20

typedef struct {
  const char *name;
  gboolean xpp;
  const char *head;
  const char *piece;
  guint count;
  const char *tail; /* a format that takes the count */
} Shape;

static double
thread_seconds(void)
{
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

static void
use_model(const char *text, gboolean xpp)
{
  g_autoptr(DdeXppImport) import = xpp ? dde_xpp_import(text, -1, "bench", NULL, NULL) : NULL;
  g_autoptr(DdeModel) model = xpp ? dde_model_ref(import->model) : test_parse(text);
  g_autoptr(DdeSetup) setup = dde_setup_new(model);

  for (guint i = 0; i < model->n_variables; i++)
    g_free(dde_model_line_markup(model, i));
  g_free(dde_setup_to_text(setup));
}

static double
best_time(const Shape *shape, guint count)
{
  g_autofree char *tail = g_strdup_printf(shape->tail, count);
  g_autofree char *text = test_repeat(shape->head, shape->piece, count, tail);
  double best = INFINITY;

  for (guint round = 0; round < 3; round++) {
    const double start = thread_seconds();
    use_model(text, shape->xpp);
    best = fmin(best, thread_seconds() - start);
  }
  return best;
}

int
main(void)
{
  static const Shape shapes[] = {
      {"variables", FALSE, "", "x@' = x@(t - 1) - x0^2\nhistory x@ = @\n", 2000, "# %u"},
      {"parameters", FALSE, "x' = 1\nstart x = 1\n", "param a@ = @ in -1 .. 1e5\n", 10000, "# %u"},
      {"one long sum", FALSE, "start x = 1\nx' = x", " + @*x", 80000, " + %u"},
      {"one long product", FALSE, "start x = 1\nx' = x", "*x*(@)", 80000, "*%u"},
      {"chain of lets", FALSE, "start x = 1\nx' = a0\n", "let a@ = a$ + 1\n", 40000, "let a%u = x"},
      {"chain of functions", FALSE, "start x = 1\nx' = f0(x)\n", "let f@(u) = f$(u + 1)\n", 24000,
       "let f%u(u) = u"},
      {"XPPAUT variables", TRUE, "", "x@'=a@*sin(@*t)-x0\npar a@=1\ninit x@=1\n", 2000, "# %u"},
      {"XPPAUT quantities", TRUE, "a0=t\n", "a$=a@+1\n", 40000, "x'=a%u"},
  };
  gboolean linear = TRUE;

  for (gsize i = 0; i < G_N_ELEMENTS(shapes); i++) {
    const double small = best_time(&shapes[i], shapes[i].count / GROWTH);
    const double large = best_time(&shapes[i], shapes[i].count);

    g_print("%-20s %6u: %6.1f ms, %4.1f times the cost of 1/%d as many\n", shapes[i].name,
            shapes[i].count, 1e3 * large, large / small, GROWTH);
    linear = linear && large <= MAX_RATIO * small;
  }
  return linear ? 0 : 1;
}
