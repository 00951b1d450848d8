/* The solvers' speed goals, on the toggle switch. Peers join in when they are installed. */
#include <glib/gstdio.h>
#include <malloc.h>
#include <math.h>
#include <string.h>

#include "peers/by-hand.h"
#include "support.h"

#define N_TIMES 9
#define LONG_RUN "Omega=1024*pi until=300"

typedef struct {
  SolveProblem *problem;
  SolveMethod method;
  SolveOptions options;
  SolveCurve *curve;
} Job;

typedef struct {
  double seconds;
  double bytes;
  double x[2 * N_TIMES];
} Result;

static void
run_job(gpointer data)
{
  Job *job = data;

  g_clear_pointer(&job->curve, solve_curve_unref);
  job->curve = solve_run(job->problem, job->method, &job->options, NULL);
}

static double
heap_bytes(void)
{
  const struct mallinfo2 heap = mallinfo2();
  return (double) (heap.uordblks + heap.hblkhd);
}

static Result
measure(const char *settings, SolveMethod method, double tol, guint repeats)
{
  g_autoptr(SolveProblem) problem = support_problem("toggle", settings);
  const double before = heap_bytes();
  double times[N_TIMES];
  Job job = {problem, method, {.tol = tol, .times = times, .n_times = N_TIMES}, NULL};

  for (guint k = 0; k < N_TIMES; k++)
    times[k] = problem->until * k / (N_TIMES - 1);

  Result result = {.seconds = support_time(run_job, &job, repeats)};
  result.bytes = heap_bytes() - before;
  for (guint k = 0; k < N_TIMES; k++)
    solve_curve_eval(job.curve, times[k], result.x + 2 * k);
  solve_curve_unref(job.curve);
  return result;
}

static double
show(const char *name, const Result *result, const Result *exact)
{
  double error = 0;

  for (guint k = 0; k < 2 * N_TIMES; k++)
    error = MAX(error, fabs(result->x[k] - exact->x[k]));
  g_print("  %-44s %9.2f ms, error %.1e\n", name, 1e3 * result->seconds, error);
  return error;
}

enum {
  N = 32,
  NU = 64,
  N_STEPS = 600 * N
};

/* One Euler leg, which replaces the delayed values in @u by its own. */
static void
leg_by_hand(double (*u)[2], const double *X, double t, double h, const double *fast, double sign)
{
  double x1 = X[0], x2 = X[1];

  for (int k = 0; k < NU; k++) {
    const double f1 =
        2.5 / (1 + x2 * x2) - u[k][0] + 0.1 * sin(0.1 * (t + sign * k * h)) + sign * fast[k];
    const double f2 = 2.5 / (1 + x1 * x1) - u[k][1];

    u[k][0] = x1;
    u[k][1] = x2;
    x1 += sign * h * f1;
    x2 += sign * h * f2;
  }
  u[NU][0] = x1;
  u[NU][1] = x2;
}

static void
sam_by_hand(gpointer data)
{
  const double T = 2 * G_PI / 1e3, H = 0.5 / N;
  double(*u)[2][NU + 1][2] = g_malloc(N * sizeof *u);
  double *X = data, fast[NU], previous[2] = {0};

  X[0] = 0.5;
  X[1] = 2;
  for (int k = 0; k < NU; k++)
    fast[k] = 4 * sin(2 * G_PI * k / NU);
  for (int k = 0; k < N * 2 * (NU + 1); k++)
    memcpy((double *) u + 2 * k, X, 2 * sizeof *X);

  for (int n = 0; n < N_STEPS; n++) {
    leg_by_hand(u[n % N][0], X, n * H, T / NU, fast, 1);
    if (n > 0)
      leg_by_hand(u[n % N][1], X, n * H, T / NU, fast, -1);
    for (int i = 0; i < 2; i++) {
      const double ahead = u[n % N][0][NU][i], behind = u[n % N][1][NU][i];
      const gboolean euler = n == 0 || n == N;
      const double F = euler ? (ahead - X[i]) / T : (ahead - behind) / (2 * T);

      X[i] += H * (euler ? F : 1.5 * F - 0.5 * previous[i]);
      previous[i] = F;
    }
  }
  g_free(u);
}

static gboolean
bench_sam(void)
{
  const Result slow = measure("Omega=1e3 until=300 steps=32", SOLVE_METHOD_SAM, 0, 9);
  const Result fast = measure("Omega=1e6 until=300 steps=32", SOLVE_METHOD_SAM, 0, 9);
  double X[2];
  const double by_hand = support_time(sam_by_hand, X, 9);

  g_assert_cmpfloat_with_epsilon(X[0], slow.x[2 * N_TIMES - 2], 1e-8);
  g_print("sam: %.1f ns a call, by hand %.1f ns\n", 1e9 * slow.seconds / (2.0 * NU * N_STEPS),
          1e9 * by_hand / (2.0 * NU * N_STEPS));
  return support_goal("sam / hand-written C", slow.seconds / by_hand, 0, 2.5) &
         support_goal("sam at Omega = 1e6 / at 1e3", fast.seconds / slow.seconds, 0, 1.1);
}

static gboolean
bench_scaling(void)
{
  const Result slow = measure("Omega=1e4 until=300", SOLVE_METHOD_AUTO, 1e-6, 30),
               slow_exact = measure("Omega=1e4 until=300", SOLVE_METHOD_AUTO, 1e-9, 1);
  const Result fast = measure("Omega=1e6 until=300", SOLVE_METHOD_AUTO, 1e-6, 30),
               fast_exact = measure("Omega=1e6 until=300", SOLVE_METHOD_AUTO, 1e-9, 1);
  const Result longer = measure("Omega=1e6 until=3000", SOLVE_METHOD_AUTO, 1e-6, 10),
               longer_exact = measure("Omega=1e6 until=3000", SOLVE_METHOD_AUTO, 1e-9, 1);

  show("auto 1e-6, Omega = 1e4", &slow, &slow_exact);
  show("auto 1e-6, Omega = 1e6", &fast, &fast_exact);
  show("auto 1e-6, Omega = 1e6, t to 3000", &longer, &longer_exact);
  return support_goal("auto at Omega = 1e6 / at 1e4", fast.seconds / slow.seconds, 0, 1.5) &
         support_goal("time for ten times the interval", longer.seconds / fast.seconds, 0, 12) &
         support_goal("memory for ten times the interval", longer.bytes / fast.bytes, 0, 12);
}

static char *
peer_file(const char *name)
{
  return g_build_filename(g_getenv("G_TEST_SRCDIR"), "solve", "peers", name, NULL);
}

static gboolean
spawn(const char *folder, const char *const *argv, char **output)
{
  int status;

  return g_spawn_sync(folder, (char **) argv, NULL,
                      G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, output, NULL,
                      &status, NULL) &&
         g_spawn_check_wait_status(status, NULL);
}

static gboolean
run_desolve(Result *result)
{
  g_autofree char *script = peer_file("desolve.R");
  g_autofree char *output = NULL;
  char *next;

  if (!spawn(NULL, (const char *[]){"Rscript", script, "3216.990877275948", "1e-8", "9", "4", NULL},
             &output))
    return FALSE;
  result->seconds = g_ascii_strtod(output, &next);
  for (guint k = 0; k < 2 * N_TIMES; k++)
    result->x[k] = g_ascii_strtod(next, &next);
  return TRUE;
}

static gboolean
run_xppaut(Result *result)
{
  g_autofree char *model = peer_file("toggle.ode"), *folder = g_dir_make_tmp(NULL, NULL);
  g_autofree char *table = g_build_filename(folder, "output.dat", NULL);
  g_autofree char *output = NULL, *text = NULL;
  const gint64 start = g_get_monotonic_time();
  const gboolean ran = spawn(folder, (const char *[]){"xppaut", model, "-silent", NULL}, &output) &&
                       g_file_get_contents(table, &text, NULL, NULL);
  char *next = text;

  result->seconds = (double) (g_get_monotonic_time() - start) / G_USEC_PER_SEC;
  for (guint k = 0; ran && k < 3 * N_TIMES; k++) {
    const double value = g_ascii_strtod(next, &next);
    if (k % 3 > 0)
      result->x[k - k / 3 - 1] = value;
  }
  g_remove(table);
  g_rmdir(folder);
  return ran;
}

/* The two runs that auto takes at a tolerance of 1e-6. */
static void
twoscale_by_hand(gpointer data)
{
  DDE_FOR_ISA(by_hand)()->twoscale(1024 * G_PI, 300, 2.5e-4 / 256, data);
  DDE_FOR_ISA(by_hand)()->twoscale(1024 * G_PI, 300, 2.5e-4 / 4096, data);
}

static gboolean
bench_by_hand(const Result *automatic, const Result *exact)
{
  double x[2];
  const double seconds = support_time(twoscale_by_hand, x, 50);
  const double error =
      fmax(fabs(x[0] - exact->x[2 * N_TIMES - 2]), fabs(x[1] - exact->x[2 * N_TIMES - 1]));

  g_print("  %-44s %9.2f ms, error %.1e\n", "the same two runs in hand-vectorised C", 1e3 * seconds,
          error);
  g_assert_cmpfloat(error, <, 1e-6);
  return support_goal("auto's time / hand-vectorised C's", automatic->seconds / seconds, 0, 2.5);
}

/* Its error is against twoscale at a far finer tolerance. */
static double
time_double_well(const char *name, const char *terms, const char *settings, double tol)
{
  g_autofree char *model =
      g_strdup_printf("x' = x - x^3 + %s\nhistory x = 1\nparam Omega = 1e6\nuntil 1", terms);
  g_autoptr(SolveProblem) problem = support_problem(model, settings);
  g_autoptr(SolveCurve) exact =
      solve_run(problem, SOLVE_METHOD_TWOSCALE, &(SolveOptions){.tol = 1e-11}, NULL);
  Job job = {problem, SOLVE_METHOD_AUTO, {.tol = tol}, NULL};
  const double seconds = support_time(run_job, &job, 50);

  g_print("  %-44s %9.2f ms, error %.1e\n", name, 1e3 * seconds,
          support_relative_distance(job.curve, exact, 1000));
  solve_curve_unref(job.curve);
  return seconds;
}

static gboolean
bench_reach(void)
{
  const double one = time_double_well(
      "double well to 1e-6, one delay",
      "0.1*cos(t) + Omega*cos(Omega*t)/2 - 0.3*x(t - 1) + 0.2*x(t - 1)", "until=50", 1e-6);
  const double two = time_double_well(
      "the same, two delays", "0.1*cos(t) + Omega*cos(Omega*t)/2 - 0.3*x(t - 1) + 0.2*x(t - 1.7)",
      "until=50", 1e-6);
  const double sine = time_double_well("double well to 1e-4, a sine",
                                       "0.3*Omega*sin(Omega*t) - x(t - 1)/2", "until=20", 1e-4);
  const double square = time_double_well(
      "the same, a square wave", "0.3*Omega*sign(sin(Omega*t)) - x(t - 1)/2", "until=20", 1e-4);

  return support_goal("two delays / one", two / one, 0, 3) &
         support_goal("square wave / sine", square / sine, 0, 50);
}

static gboolean
bench_peers(void)
{
  g_autoptr(GPtrArray) rows = support_read_csv("oscillatory.csv");
  const Result automatic = measure(LONG_RUN, SOLVE_METHOD_AUTO, 1e-6, 50);
  const Result sam4 = measure(LONG_RUN " steps=4 micro=8", SOLVE_METHOD_SAM4, 0, 9);
  Result exact = {0}, desolve = {0}, xppaut = {0}, direct;

  for (guint r = 0, k = 0; r < rows->len; r++) {
    GStrv row = rows->pdata[r];
    if (strcmp(row[1], "Omega=1024*pi") == 0)
      exact.x[k++] = g_ascii_strtod(row[5], NULL);
  }

  const double auto_error = show("auto 1e-6, Omega = 1024 pi", &automatic, &exact);
  const gboolean by_hand = bench_by_hand(&automatic, &exact);
  show("sam4, N = 4, nu = 8", &sam4, &exact);
  if (run_xppaut(&xppaut))
    show("XPPAUT, RK4 at 32 steps a period", &xppaut, &exact);
  if (!run_desolve(&desolve)) {
    g_print("deSolve is not installed: its goals are skipped\n");
    return by_hand;
  }

  const double peer_error = show("deSolve dede 1e-8, compiled model", &desolve, &exact);
  for (int digits = 5; digits <= 10; digits++) {
    g_autofree char *name = g_strdup_printf("direct 1e-%d", digits);
    direct = measure(LONG_RUN, SOLVE_METHOD_DIRECT, pow(10, -digits), 2);
    if (show(name, &direct, &exact) <= peer_error)
      break;
  }
  return by_hand &
         support_goal("deSolve's time / auto's", desolve.seconds / automatic.seconds, 500,
                      INFINITY) &
         support_goal("auto's error / deSolve's", auto_error / peer_error, 0, 1) &
         support_goal("direct's time / deSolve's, at no greater error",
                      direct.seconds / desolve.seconds, 0, 1);
}

int
main(void)
{
  const gboolean sam = bench_sam(), scaling = bench_scaling(), reach = bench_reach(),
                 peers = bench_peers();
  return sam && scaling && reach && peers ? 0 : 1;
}
