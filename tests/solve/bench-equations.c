/* The speed goals for stiff models and for networks. deSolve joins in when it is installed. */
#include <malloc.h>
#include <math.h>
#include <string.h>

#include "support.h"

#define N_TIMES 11
#define N_VALUES (3 * N_TIMES)
/* The exact values are followed by the largest size of each variable in the run. */
#define N_EXACT (N_VALUES + 3)

#define RING                                                                                       \
  "x[i]'' + 0.1*x[i]' + x[i] + x[i]^3 = 0.2*(x[mod(i, n) + 1](t - 1) - x[i]) for i in 1 .. n\n"    \
  "history x[i] = sin(2*pi*i/100) for i in 1 .. n\nuntil 100\n"
#define LINKS                                                                                      \
  "a[i]' = i/n + sum(sin(a[j](t - 1 - sqrt(i*n + j)/n) - a[i]), j, 1, n)/n for i in 1 .. n\n"      \
  "history a[i] = i for i in 1 .. n\nlet n = 100\nuntil 10\n"

typedef struct {
  const char *text;
  SolveProblem *problem; /* or NULL, to read the text each time */
  SolveMethod method;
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
  job->curve = solve_run(problem, job->method, &job->options, NULL);
  g_assert_true(job->curve->stop == SOLVE_STOP_DONE && job->curve->note == NULL);
}

static double
distance(const double *values, const double *exact)
{
  double error = 0;

  for (guint k = 0; k < N_VALUES; k++)
    error = MAX(error, fabs(values[k] - exact[k]) / exact[N_VALUES + k % 3]);
  return error;
}

static void
read_values(const SolveCurve *curve, const double *times, double *values)
{
  for (gsize k = 0; k < N_TIMES; k++)
    solve_curve_eval(curve, times[k], values + 3 * k);
}

typedef struct {
  double seconds;
  double error;
} Result;

static Result
measure(Job job, SolveMethod method, double tol, const double *exact)
{
  double values[N_VALUES];

  job.method = method;
  job.options.tol = tol;

  const double seconds = support_time(run_job, &job, 20);

  read_values(job.curve, job.options.times, values);
  solve_curve_unref(job.curve);
  return (Result){seconds, distance(values, exact)};
}

/* The quickest of the runs that the script has printed in @output that is off by no more than
 * @error, or else the most accurate. */
static Result
find_peer(char *output, const double *exact, double error)
{
  Result best = {INFINITY, INFINITY};

  for (char *next = output; next[strspn(next, " \n")] != '\0' && best.error > error;) {
    const double seconds = g_ascii_strtod(next, &next);
    double values[N_VALUES];

    for (guint k = 0; k < N_VALUES; k++)
      values[k] = g_ascii_strtod(next, &next);
    best = distance(values, exact) < best.error ? (Result){seconds, distance(values, exact)} : best;
  }
  return best;
}

static gboolean
compare(const char *name, const char *method, Result own, Result peer)
{
  g_autofree char *goal = g_strdup_printf("%s: %s's time / deSolve's", name, method);

  g_print("  %.2f ms, error %.1e; deSolve %.2f ms, error %.1e\n", 1e3 * own.seconds, own.error,
          1e3 * peer.seconds, peer.error);
  return support_goal(goal, own.seconds / peer.seconds, 0, 1);
}

/* One run of the direct solver is like for like. auto adds the runs that check it. */
static gboolean
bench_stiff(const char *name, const char *text, const char *until)
{
  g_autofree char *settings = g_strconcat("until=", until, NULL), *output = NULL;
  g_autofree char *script =
      g_build_filename(g_getenv("G_TEST_SRCDIR"), "solve", "peers", "stiff.R", NULL);
  g_autoptr(SolveProblem) problem = support_problem(text, settings);
  g_autoptr(SolveCurve) fine =
      solve_run(problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = 1e-13}, NULL);
  double times[N_TIMES], exact[N_EXACT];
  const Job job = {text, problem, .options = {.times = times, .n_times = N_TIMES}};
  const char *argv[] = {"Rscript", script, name, until, G_STRINGIFY(N_TIMES), NULL};
  int status = 0;

  if (!g_spawn_sync(NULL, (char **) argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL,
                    NULL, NULL, &output, NULL, &status, NULL) ||
      status != 0) {
    g_print("deSolve is not installed: its goals are skipped\n");
    return TRUE;
  }
  for (guint k = 0; k < N_TIMES; k++)
    times[k] = problem->until * k / (N_TIMES - 1);
  read_values(fine, times, exact);
  for (guint i = 0; i < 3; i++)
    solve_curve_envelope(fine, i, 0, fine->end, 1, &(double){0}, &exact[N_VALUES + i]);

  const Result direct = measure(job, SOLVE_METHOD_DIRECT, 1e-9, exact);
  const Result automatic = measure(job, SOLVE_METHOD_AUTO, 1e-6, exact);

  return compare(name, "direct", direct, find_peer(output, exact, direct.error)) &
         compare(name, "auto", automatic, find_peer(output, exact, automatic.error));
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
  Job job = {
      text, NULL, SOLVE_METHOD_AUTO, {.monitor = {.progress = note_peak, .data = bytes}}, NULL};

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
