/* The speed and memory of sweeps, on the toggle switch at Ω = 60 up to t = 300.
 * With any argument it leaves out the slow parts: the large map and deSolve. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "base/base-number.h"
#include "model/eval/dde-machine.h"
#include "peers/by-hand.h"
#include "solve/lanes/solve-family.h"
#include "sweep-test.h"

#define LANES SOLVE_MAX_LANES
#define MICRO 12
#define CURVE "x=B=0:24:200 measure=q:x1 until=300 transient=100"

typedef struct {
  SolveFamily *family;
  SolveMember members[LANES];
  SolveSteps steps[LANES];
  double *records;
  SolveProblem *problem;
  double single_calls;
  double by_hand[LANES];
} Race;

static void
run_lanes(gpointer data)
{
  Race *race = data;
  solve_family_run(race->family, race->members, race->steps, LANES, NULL, &(SolveMonitor){0},
                   race->records);
}

/* With so many macro steps asked for, sam4 takes the same plain steps of RK4 as the lanes do. */
static void
run_single(gpointer data)
{
  Race *race = data;
  g_autoptr(SolveCurve) curve = solve_run(race->problem, SOLVE_METHOD_SAM4,
                                          &(SolveOptions){.steps = 64, .micro = MICRO}, NULL);

  race->single_calls = (double) curve->calls;
}

static void
run_by_hand(gpointer data)
{
  Race *race = data;

  for (guint lane = 0; lane < LANES; lane++)
    race->by_hand[lane] = race->members[lane].values[0];
  DDE_FOR_ISA(by_hand)()->lanes(race->steps[0].count, race->by_hand);
}

static gboolean
race_on_one_core(void)
{
  static const double goals[] = {
      [DDE_ISA_BASELINE] = 1, [DDE_ISA_AVX2] = 3.5, [DDE_ISA_AVX512] = 6};
  g_autoptr(DdeSetup) setup = support_setup("toggle", "until=300");
  const guint B = dde_model_find_param(setup->model, "B");
  g_autoptr(SolveFamily) family = solve_family_new(setup, &B, 1, &(SolveWatch){.n_windows = 1});
  g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);
  g_autofree double *records = g_new(double, LANES *solve_family_record_size(family));
  Race race = {.family = family, .records = records, .problem = problem};
  gboolean met = TRUE;

  for (guint lane = 0; lane < LANES; lane++) {
    race.members[lane] = (SolveMember){.values = {24.0 * lane / LANES}, .edges = {100, 300}};
    solve_family_describe(family, &race.members[lane]);
    race.steps[lane] = solve_family_steps(family, &race.members[lane],
                                          &(SolveGrain){.step = 1, .micro = MICRO}, 0);
  }

  const double calls = race.steps[0].calls * LANES;
  const double single_seconds = support_time(run_single, &race, 9);
  const double single = single_seconds / race.single_calls;
  const DdeIsa best = dde_isa();

  for (int isa = best; isa >= MIN(DDE_ISA_AVX2, (int) best); isa--) {
    g_setenv("SAMSCOPE_ISA", dde_isa_name(isa), TRUE);

    const double by_hand = support_time(run_by_hand, &race, 9) / calls;
    const double lanes = support_time(run_lanes, &race, 9) / calls;
    g_autofree char *what =
        g_strdup_printf("%s lanes, times one point at a time", dde_isa_name(isa));

    printf("ns a call: %.2f in lanes, %.2f by hand, %.1f alone\n", 1e9 * lanes, 1e9 * by_hand,
           1e9 * single);
    g_assert_cmpfloat_with_epsilon(solve_family_record(family, records).edges[1], race.by_hand[0],
                                   1e-8);
    met &= support_goal(what, single / lanes, goals[isa], INFINITY);
    if (isa == (int) best)
      met &= support_goal("lanes over hand-vectorised C", lanes / by_hand, 0, 3);
  }
  g_setenv("SAMSCOPE_ISA", dde_isa_name(best), TRUE);
  return met;
}

/* The least time on the clock, every check included. */
static double
time_model(const char *model, const char *options, guint threads, guint repeats)
{
  g_autoptr(StudySweep) sweep = sweep_test_new(model, "", options);
  double least = INFINITY;

  for (guint i = 0; i < repeats; i++) {
    const gint64 start = g_get_monotonic_time();

    study_sweep_result_unref(
        study_sweep_run(sweep, &(StudySweepOptions){.threads = threads}, NULL));
    least = MIN(least, (double) (g_get_monotonic_time() - start) / G_USEC_PER_SEC);
  }
  return least;
}

static double
time_sweep(const char *options, guint threads, guint repeats)
{
  return time_model("toggle", options, threads, repeats);
}

/* Its error is the largest against the same sweep at a far finer tolerance. */
static double
time_curve(const char *name, const char *options)
{
  g_autofree char *finer = g_strconcat(options, " tol=1e-6", NULL);
  g_autoptr(StudySweepResult) result = sweep_test_run("toggle", "", options);
  g_autoptr(StudySweepResult) exact = sweep_test_run("toggle", "", finer);
  const double seconds = time_sweep(options, 0, 15);
  double error = 0;

  for (gsize point = 0; point < result->sweep->n_points; point++)
    error = fmax(error, fabs(result->values[point] / exact->values[point] - 1));
  g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, result->sweep->n_points);
  printf("200-point Q curve %s: %.1f ms, error %.1e\n", name, 1e3 * seconds, error);
  return seconds;
}

static void
run_lorenz_points(gpointer data)
{
  const StudySweep *sweep = data;

  for (gsize point = 0; point < sweep->n_points; point++) {
    g_autoptr(DdeSetup) setup = study_sweep_point_setup(sweep, point);
    g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);

    solve_curve_unref(solve_run(problem, SOLVE_METHOD_DIRECT, NULL, NULL));
  }
}

/* Two stable points and a chaotic attractor share the space, and no step is fine enough. */
static gboolean
race_in_chaos(void)
{
  const char *model = "x' = 10*(y - x)\ny' = x*(24.3 - z) - y\nz' = x*y - 8/3*z\nhistory x = a\n"
                      "history y = b\nhistory z = 23\nparam a = 1\nparam b = 1\nuntil 200\n";
  const char *options = "x=a=-15:15:12 y=b=-15:15:12 measure=attractor";
  g_autoptr(StudySweepResult) result = sweep_test_run(model, "", options);
  const double basins = time_model(model, options, 1, 3);
  const double singles = support_time(run_lorenz_points, (gpointer) result->sweep, 1);

  printf(
      "Lorenz basins on one thread: %.2f s, %u attractors, %zu points marked; 144 runs: %.2f s\n",
      basins, result->n_attractors, result->counts[STUDY_POINT_MISSED], singles);
  return support_goal("basins / 144 runs of direct", basins / singles, 0, 1);
}

/* NaN where R or deSolve is missing. The tolerance is deSolve's default. */
static double
time_desolve(void)
{
  g_autofree char *script = g_test_build_filename(G_TEST_DIST, "solve", "peers", "desolve.R", NULL);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_autofree char *output = NULL;
  char B[G_ASCII_DTOSTR_BUF_SIZE];
  int status;

  g_strv_builder_add_many(builder, "Rscript", script, "60", "1e-6", "3001", NULL);
  for (guint i = 0; i < 200; i++)
    g_strv_builder_add(builder, base_format_number(B, 24.0 * i / 199));

  g_auto(GStrv) argv = g_strv_builder_end(builder);
  if (!g_spawn_sync(NULL, argv, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL,
                    &output, NULL, &status, NULL) ||
      status != 0)
    return NAN;
  return g_ascii_strtod(output, NULL);
}

static double
peak_megabytes(void)
{
  struct rusage usage;

  getrusage(RUSAGE_SELF, &usage);
  return (double) usage.ru_maxrss / 1024;
}

/* First, while the peak is still the sweeps' own. */
static gboolean
weigh(void)
{
  time_sweep("x=B=0:24:256 measure=q:x1 until=300 transient=100", 0, 1);
  const double brief = peak_megabytes();
  time_sweep("x=B=0:24:256 measure=q:x1 until=6000 transient=100", 0, 1);
  const double lasting = peak_megabytes();
  const double seconds =
      time_sweep("x=B=0:24:256 y=tau=0.05:1:256 measure=q:x1 until=300 transient=100", 0, 1);

  printf("256×256 map of Q over B and τ: %.1f s\n", seconds);
  return support_goal("more MB for runs 20 times as long", lasting - brief, 0, 2) &
         support_goal("MB for a 256×256 map", peak_megabytes(), 0, 200);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);

  const char *map = "x=B=0:24:64 y=A=0.05:0.5:32 measure=q:x1 until=300 transient=100";
  gboolean met = argc > 1 || weigh();
  met &= race_on_one_core();
  if (g_get_num_processors() > 1)
    met &= support_goal("two threads, times one", time_sweep(map, 1, 3) / time_sweep(map, 2, 3),
                        1.7, INFINITY);

  met &= race_in_chaos();

  const double curve = time_curve("at Omega = 60", CURVE),
               fast = time_curve("at Omega = 1e6", CURVE " set=Omega=1e6");
  const double desolve = argc > 1 ? NAN : time_desolve();
  met &= support_goal("that curve at 1e6 / at 60", fast / curve, 0, 1);
  if (isnan(desolve))
    printf("deSolve is not run\n");
  else
    met &= support_goal("at 60, times as fast as deSolve", desolve / curve, 75, INFINITY);
  return !met;
}
