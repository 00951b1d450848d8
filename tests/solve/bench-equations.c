/* The speed goals for stiff models and for networks. deSolve joins in when it is installed. */
#include <malloc.h>
#include <math.h>

#include "support.h"

#define N_TIMES 11
#define N_VALUES (3 * N_TIMES)

#define RING                                                                                       \
  "x[i]'' + 0.1*x[i]' + x[i] + x[i]^3 = 0.2*(x[mod(i, n) + 1](t - 1) - x[i]) for i in 1 .. n\n"    \
  "history x[i] = sin(2*pi*i/100) for i in 1 .. n\nuntil 100\n"
#define LINKS                                                                                      \
  "a[i]' = i/n + sum(sin(a[j](t - 1 - sqrt(i*n + j)/n) - a[i]), j, 1, n)/n for i in 1 .. n\n"      \
  "history a[i] = i for i in 1 .. n\nlet n = 100\nuntil 10\n"

typedef struct {
  const char *text;
  SolveProblem *problem; /* or NULL, to read the text each time */
  SolveOptions options;
  SolveCurve *curve;
} Job;

static void
run_job(gpointer data)
{
  Job *job = data;
  g_autoptr(SolveProblem) problem =
      job->problem ? solve_problem_ref(job->problem) : support_problem(job->text, "");

  g_clear_pointer(&job->curve, solve_curve_unref);
  job->curve = solve_run(problem, SOLVE_METHOD_AUTO, &job->options, NULL);
  g_assert_true(job->curve->stop == SOLVE_STOP_DONE && job->curve->note == NULL);
}

/* Relative to each variable's largest size among the values. */
static double
distance(const double *values, const double *exact)
{
  double sizes[3] = {0}, error = 0;

  for (guint k = 0; k < N_VALUES; k++)
    sizes[k % 3] = MAX(sizes[k % 3], fabs(exact[k]));
  for (guint k = 0; k < N_VALUES; k++)
    error = MAX(error, fabs(values[k] - exact[k]) / sizes[k % 3]);
  return error;
}

static void
read_values(const SolveCurve *curve, const double *times, double *values)
{
  for (gsize k = 0; k < N_TIMES; k++)
    solve_curve_eval(curve, times[k], values + 3 * k);
}

/* Against deSolve's quickest run that is no less accurate, or else its most accurate. */
static gboolean
bench_stiff(const char *name, const char *text, const char *until)
{
  g_autofree char *settings = g_strconcat("until=", until, NULL), *output = NULL;
  g_autofree char *script =
      g_build_filename(g_getenv("G_TEST_SRCDIR"), "solve", "peers", "stiff.R", NULL);
  g_autofree char *goal = g_strdup_printf("%s: auto's time / deSolve's", name);
  g_autoptr(SolveProblem) problem = support_problem(text, settings);
  g_autoptr(SolveCurve) fine =
      solve_run(problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = 1e-13}, NULL);
  double times[N_TIMES], exact[N_VALUES], values[N_VALUES], least = INFINITY, peer = INFINITY;
  Job job = {text, problem, {.times = times, .n_times = N_TIMES}, NULL};
  const char *argv[] = {"Rscript", script, name, until, G_STRINGIFY(N_TIMES), NULL};
  int status = 0;

  for (guint k = 0; k < N_TIMES; k++)
    times[k] = problem->until * k / (N_TIMES - 1);

  const double seconds = support_time(run_job, &job, 20);

  read_values(fine, times, exact);
  read_values(job.curve, times, values);
  solve_curve_unref(job.curve);

  const double error = distance(values, exact);

  g_print("  %-12s auto    %7.2f ms, error %.1e\n", name, 1e3 * seconds, error);
  if (!g_spawn_sync(NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL,
                    NULL, NULL, &output, NULL, &status, NULL) ||
      status != 0) {
    g_print("deSolve is not installed: its goal is skipped\n");
    return TRUE;
  }
  for (char *next = output; *g_strchug(next) != '\0' && least > error;) {
    const double own = g_ascii_strtod(next, &next);

    for (guint k = 0; k < N_VALUES; k++)
      values[k] = g_ascii_strtod(next, &next);
    peer = distance(values, exact) < least ? own : peer;
    least = fmin(least, distance(values, exact));
  }
  g_print("  %-12s deSolve %7.2f ms, error %.1e\n", name, 1e3 * peer, least);
  return support_goal(goal, seconds / peer, 0, 1);
}

static double
heap_bytes(void)
{
  const struct mallinfo2 heap = mallinfo2();

  return (double) (heap.uordblks + heap.hblkhd);
}

static void
note_peak(double fraction, gpointer peak)
{
  *(double *) peak = MAX(*(double *) peak, heap_bytes());
}

/* From the text to the whole curve. */
static double
time_network(const char *name, const char *text, double *bytes)
{
  const double before = heap_bytes();
  Job job = {text, NULL, {.monitor = {.progress = note_peak, .data = bytes}}, NULL};

  *bytes = 0;
  run_job(&job);
  *bytes -= before;
  job.options.monitor.progress = NULL;

  const double seconds = support_time(run_job, &job, 5);

  g_print("  %-44s %9.2f ms, %.1f MB\n", name, 1e3 * seconds, 1e-6 * *bytes);
  solve_curve_unref(job.curve);
  return seconds;
}

static gboolean
bench_networks(void)
{
  double small_bytes, large_bytes, bytes;
  const double small = time_network("a ring of 100", RING "let n = 100", &small_bytes);
  const double large = time_network("a ring of 1,000", RING "let n = 1000", &large_bytes);

  time_network("100 oscillators with 10,000 delays", LINKS, &bytes);
  return support_goal("a ring of 1,000 / of 100, in time", large / small, 0, 12) &
         support_goal("the same in memory", large_bytes / small_bytes, 0, 12);
}

int
main(void)
{
  const gboolean oregonator = bench_stiff(
      "oregonator",
      "x' = 77.27*(y + x*(1 - 8.375e-6*x - y))\ny' = (z - (1 + x)*y)/77.27\nz' = 0.161*(x - z)\n"
      "start x = 1, y = 2, z = 3",
      "1000");
  const gboolean kinetics =
      bench_stiff("kinetics",
                  "a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*(1 - b(t - 1))*b^2\n"
                  "c' = 3e7*(1 - b(t - 1))*b^2\nhistory a = 1, b = 0, c = 0",
                  "1e5");

  return bench_networks() && oregonator && kinetics ? 0 : 1;
}
