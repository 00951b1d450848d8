/* Lanes against single runs, in every way of stepping and with every measure. */
#include <math.h>

#include "sweep-test.h"

#define SAMPLES 40000

typedef struct {
  const char *name;
  const char *model;
  const char *settings;
  const char *axis;
  gboolean averaged; /* some points take twoscale */
} Case;

#define FORCED "param A = 0.5\nparam omega = 7\nparam tau = 0.7\nuntil 4\n"

static const Case cases[] = {
    {"amplitude", "toggle", "omega=7 until=3", "B=0:20:3", FALSE},
    {"delay", "toggle", "omega=7 until=3", "tau=0,1e-4,0.03,0.31,0.5,5", FALSE},
    {"frequency", "toggle", "omega=7 until=3", "Omega=0,1,60,411,3000", TRUE},
    {"slow-frequency", "toggle", "Omega=12000 until=3", "omega=4.5,7,20", TRUE},
    {"fast-delay", "toggle-strong", "omega=7 Omega=3000 until=3", "tau=0,0.02,0.37,0.5,5", TRUE},
    {"both-ends-of-a-period", "toggle-strong", "omega=7 until=3",
     "Omega=1024*pi-1e-9,1024*pi,1024*pi+1e-9", TRUE},
    {"no-delay",
     "x' = p\np' = (49 + 5*B*Omega*cos(Omega*t))*sin(x) + A*sin(omega*t)\nhistory x = 0.25\n"
     "history p = 0\nparam B = 4\nparam Omega = 6400\n" FORCED,
     "until=2", "B=3.5,4", TRUE},
    {"product",
     "x' = 1 - x*x(t - tau) + A*sin(omega*t) + B*Omega*sin(Omega*t)\nhistory x = 0.1 + t\n"
     "start x = 0.4\nparam B = 0.8\nparam Omega = 2801\n" FORCED,
     "", "B=0.1,0.8", TRUE},
    {"start-jump", "x' = -x(t - tau) + A*sin(omega*t)\nhistory x = cos(3*t)\nstart x = -1\n" FORCED,
     "", "tau=0.01,0.7,1.3", FALSE},
    {"several-delays",
     "x' = -x(t - tau) + y(t - s)/2 + A*sin(omega*t)\ny' = x(t - 2*tau) - y\nhistory x = 1 + t\n"
     "history y = 0\nparam s = 1\n" FORCED,
     "", "s=0,1e-3,0.33,0.7,9", FALSE},
    {"square-wave",
     "x' = -x(t - tau) + A*sin(omega*t) + B*sign(sin(Omega*t))\nhistory x = 1\nparam B = 1\n"
     "param Omega = 20\n" FORCED,
     "", "B=1,5", FALSE},
    {"narrow-pulse",
     "x' = -x + A*sin(omega*t) + 100*exp(-(t - tau)^2/1e-5)\nhistory x = 0\n" FORCED, "",
     "tau=1.21,2.73", FALSE},
    {"half-harmonic",
     "x' = -x + A*sin(omega*t) + Omega*sin(k*Omega*t)\nhistory x = 0\nparam k = 1\n"
     "param Omega = 900\n" FORCED,
     "until=2", "k=1,1.5,2", FALSE},
};

/* By the midpoint rule, but for the extremes. */
static double
measure_curve(const SolveCurve *curve, const StudyMeasure *measure, double transient)
{
  const DdeSetup *setup = curve->problem->setup;
  const double omega = setup->values[dde_model_find_param(setup->model, "omega")];
  const double period = 2 * G_PI / omega, until = setup->until;
  const double length = g_str_equal(measure->name, "q")
                            ? floor((until - transient) / period) * period
                            : until - transient;
  double sum = 0, re = 0, im = 0, low = INFINITY, high = -INFINITY;

  if (g_str_equal(measure->name, "final"))
    return solve_curve_value(curve, 0, until);
  if (g_str_equal(measure->name, "amplitude")) {
    solve_curve_extremes(curve, 0, transient, until, &low, &high);
    return (high - low) / 2;
  }
  for (guint k = 0; k < SAMPLES; k++) {
    const double t = until - length * (k + 0.5) / SAMPLES;
    const double x = solve_curve_value(curve, 0, t) / SAMPLES;

    sum += x;
    re += x * cos(omega * t);
    im += x * sin(omega * t);
  }
  return g_str_equal(measure->name, "mean")
             ? sum
             : 2 * hypot(re, im) / setup->values[dde_model_find_param(setup->model, "A")];
}

static SolveCurve *
solve_point(const StudySweep *sweep, gsize point)
{
  g_autoptr(DdeSetup) setup = study_sweep_point_setup(sweep, point);
  g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);

  return solve_run(problem, problem->omega < 1e5 ? SOLVE_METHOD_DIRECT : SOLVE_METHOD_SAM4,
                   &(SolveOptions){.tol = 1e-9, .steps = 16, .micro = 64}, NULL);
}

static void
test_case(gconstpointer data)
{
  const Case *self = data;
  g_autoptr(GPtrArray) curves = g_ptr_array_new_with_free_func((GDestroyNotify) solve_curve_unref);

  for (const StudyMeasure *measure = study_measures; !measure->classes; measure++) {
    g_autofree char *options =
        g_strdup_printf("x=%s measure=%s transient=0.937", self->axis, measure->name);
    g_autoptr(StudySweepResult) result = sweep_test_run(self->model, self->settings, options);
    const StudySweep *sweep = result->sweep;

    g_assert_cmpuint(result->counts[STUDY_POINT_MISSED], ==, 0);
    g_assert_cmpint(result->check.n_averaged > 0, ==, self->averaged);
    for (gsize point = 0; point < sweep->n_points; point++) {
      if (point == curves->len)
        g_ptr_array_add(curves, solve_point(sweep, point));

      const double expected = measure_curve(curves->pdata[point], measure, sweep->transient);
      g_test_message("%s at %zu: %.9g, and alone %.9g", measure->name, point, result->values[point],
                     expected);
      g_assert_cmpfloat_with_epsilon(result->values[point], expected,
                                     3 * sweep->tol * MAX(fabs(expected), 1));
    }
  }
}

/* Neither batch-mates nor threads change a bit, and the wider instruction sets agree too. */
static void
test_repeatable(void)
{
  static const char *const sweeps[] = {
      "x=B=0:20:70 measure=q",
      "x=tau=0:1:12 y=Omega=10:1e4:9:log measure=amplitude tol=1e-3",
      "x=tau=0:1:5 y=omega=5:9:5 measure=q",
  };

  for (gsize i = 0; i < G_N_ELEMENTS(sweeps); i++) {
    g_autoptr(StudySweep) sweep = sweep_test_new("toggle", "omega=7 until=3", sweeps[i]);
    g_autoptr(StudySweepResult) whole =
        study_sweep_run(sweep, &(StudySweepOptions){.threads = 1}, NULL);

    for (guint shard = 0; shard < 3; shard++) {
      const StudySweepOptions options = {.threads = 2 + shard, .shard = shard, .n_shards = 3};

      if (shard == 2)
        g_setenv("SAMSCOPE_ISA", "avx2", FALSE);

      g_autoptr(StudySweepResult) part = study_sweep_run(sweep, &options, NULL);
      g_unsetenv("SAMSCOPE_ISA");
      for (gsize point = shard; point < sweep->n_points; point += 3)
        g_assert_cmpfloat(part->values[point], ==, whole->values[point]);
    }

    g_setenv("SAMSCOPE_ISA", "baseline", TRUE);
    g_autoptr(StudySweepResult) plain = study_sweep_run(sweep, NULL, NULL);
    g_unsetenv("SAMSCOPE_ISA");
    for (gsize point = 0; point < sweep->n_points; point++)
      g_assert_cmpfloat_with_epsilon(plain->values[point], whole->values[point], 1e-10);
  }
}

/* The runs of one point differ in their steps, and must not share a forcing. */
static void
test_checks_keep_apart(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run(
      "x' = a*Omega*cos(Omega*t)\nhistory x = 0\nparam a = 1\nparam Omega = 9\nuntil 10\n", "",
      "x=a=1 measure=final");

  g_assert_cmpuint(result->counts[STUDY_POINT_MISSED], ==, 0);
  g_assert_cmpfloat_with_epsilon(result->values[0], sin(90), 1e-5);
}

/* In each of these, two runs can agree on a wrong value. */
static void
test_no_false_agreement(void)
{
  static const struct {
    const char *model;
    const char *options;
  } sweeps[] = {
      /* Long steps damp an oscillation in variables that are not measured. */
      {"z' = x^2 + y^2 - z + sin(3*t)\nx' = x/2 - w*y - x*(x^2 + y^2)\ny' = w*x + y/2 - y*(x^2 + "
       "y^2)\n"
       "history x = 1e-12\nhistory y = 0\nhistory z = 1\nparam w = 3\nuntil 70",
       "x=w=3,60,200 measure=final"},
      /* A variable stands for the time. */
      {"x' = sin(w*t) - x/100 + 100*exp(-((s - 37.3)/1e-3)^2)\ns' = 1\nhistory x = 1\nhistory s = "
       "0\n"
       "param w = 1\nuntil 50",
       "x=w=1,10 measure=final"},
      /* Steps too long for the steep function agree by chance at some of many points. */
      {"x' = cos(2*pi*t) - tanh(10*x(t - tau))\nhistory x = 1\nparam tau = 0.2\nuntil 50",
       "x=tau=0.05:0.3:126 measure=final"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(sweeps); i++) {
    g_autoptr(StudySweepResult) result = sweep_test_run(sweeps[i].model, "", sweeps[i].options);

    g_assert_cmpuint(result->counts[STUDY_POINT_DONE], ==, result->sweep->n_points);
    for (gsize point = 0; point < result->sweep->n_points; point++) {
      g_autoptr(SolveCurve) curve = solve_point(result->sweep, point);
      g_assert_cmpfloat_with_epsilon(result->values[point], solve_curve_value(curve, 0, curve->end),
                                     2e-5);
    }
  }
}

static void
test_very_fast(void)
{
  g_autoptr(StudySweepResult) result =
      sweep_test_run("toggle-strong", "", "x=Omega=1e6,1e9 measure=final:x1");

  for (gsize point = 0; point < 2; point++) {
    g_autoptr(SolveCurve) curve = solve_point(result->sweep, point);
    g_assert_cmpfloat_with_epsilon(result->values[point], solve_curve_value(curve, 0, 2), 3e-5);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_unsetenv("SAMSCOPE_ISA");
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/lanes/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_case);
  }
  g_test_add_func("/lanes/repeatable", test_repeatable);
  g_test_add_func("/lanes/checks-keep-apart", test_checks_keep_apart);
  g_test_add_func("/lanes/no-false-agreement", test_no_false_agreement);
  g_test_add_func("/lanes/very-fast", test_very_fast);
  return g_test_run();
}
