/* Which steady states are found, what is said of them, their potential, and runs beside them. */
#include <math.h>
#include <string.h>

#include "model/dde-start.h"
#include "stability-test.h"

#define WELLS "x' = x - x^3\nhistory x = -0.8\n"

static void
assert_says(const char *model, const char *part)
{
  g_autoptr(StudyStability) stability = stability_test_run(model, "", "states");
  g_autofree char *verdict = study_stability_verdict(stability);
  g_auto(GStrv) notes = study_stability_list_notes(stability);
  g_auto(GStrv) warnings = study_stability_list_warnings(stability);
  g_autofree char *noted = g_strjoinv(" ", notes), *warned = g_strjoinv(" ", warnings);
  g_autofree char *all = g_strjoin(" ", verdict, noted, warned, NULL);

  if (!strstr(all, part))
    g_error("“%s” lacks “%s”", all, part);
}

/* State 0 is the one that Newton's method reaches from the start. */
static void
test_search(void)
{
  g_autoptr(StudyStability) wells = stability_test_run(WELLS, "", "states");
  g_autoptr(StudyStability) small =
      stability_test_run("x' = x - 1e12*x^3\nhistory x = 2e-6\n", "", "states");
  g_autoptr(StudyStability) none =
      stability_test_run("x' = 1 + x^2\nhistory x = 0\n", "", "states");

  g_assert_cmpuint(wells->states->len, ==, 3);
  g_assert_cmpfloat_with_epsilon(stability_test_state(wells, 0)->means[0], -1, 1e-12);
  for (guint s = 0; s < 3; s++) {
    const StudyState *state = stability_test_state(wells, s);

    g_assert_cmpfloat_with_epsilon(state->growth, 1 - 3 * pow(state->means[0], 2), 1e-10);
  }
  g_assert_cmpuint(small->states->len, ==, 3);
  g_assert_cmpfloat_with_epsilon(stability_test_state(small, 0)->means[0], 1e-6, 1e-16);
  g_assert_cmpuint(none->states->len, ==, 0);
}

/* Up, down, and a saddle on either side: once each, though the angle repeats. The saddles swing far
 * more than state 0, and rounding at π is no sign of a continuum. */
static void
test_pendulum(void)
{
  for (guint power = 2; power <= 8; power++) {
    g_autofree char *settings = g_strdup_printf("Omega=1e%u", power);
    g_autoptr(StudyStability) stability = stability_test_run("kapitza", settings, "states");

    g_assert_cmpuint(stability->states->len, ==, 4);
    g_assert_cmpfloat_with_epsilon(stability_test_state(stability, 2)->means[0], acos(0.245), 0.01);
    g_assert_false(stability->continuum);
  }
}

static void
test_words(void)
{
  assert_says(WELLS, "Of the 3 steady states found, 2 are stable and 1 is unstable.");
  assert_says("x' = -x(t - 1)\nhistory x = 1\n",
              "stable: an oscillation of period 4.6986 dies away at the rate 0.31813.");
  assert_says("x' = 2*x\nhistory x = 1\n", "unstable: a small disturbance grows at the rate 2.");
  assert_says("x'' + x = 0\nhistory x = 1\n", "neutral");
  assert_says("x' = 1 + x^2\nhistory x = 0\n", "No steady state");
  assert_says("duffing", "The slow forcing is left out.");
  assert_says("x' = x(t - 1) - x\nhistory x = 1\n", "continuum");
  assert_says("x' = -sign(x)\nhistory x = 0\n", "not smooth");
}

static void
test_refusals(void)
{
  static const char *const rows[][3] = {
      {"x' = -x(t - 1 - x^2)", "states", "here one varies"},
      {"x' = -integral(x(t - s), s, 0, 1)", "states", "an integral"},
      {"x' = -x + 0.5*x'(t - 1)", "states", "delayed derivative"},
      {"x' = -x + t", "states", "go on changing"},
      {"x' = -x + cos(Omega*t) + cos(sqrt(2)*Omega*t)\nOmega = 50", "states", "period 2π/Ω"},
      {"x' = -x(t - tau)\ntau = -1", "states", "delay"},
      {"x' = -x", "branches", "need a parameter"},
      {"x' = -x*y\ny' = x - y^2\nhistory y = 1", "potential", "one variable"},
  };

  for (guint k = 0; k < G_N_ELEMENTS(rows); k++) {
    g_autofree char *model = g_strconcat(rows[k][0], "\nhistory x = 1\n", NULL);
    g_autoptr(DdeSetup) setup = stability_test_setup(model, "", rows[k][1]);
    g_autoptr(GError) error = NULL;

    g_assert_null(study_stability_new(setup, FALSE, NULL, &error));
    if (!strstr(error->message, rows[k][2]))
      g_error("“%s” lacks “%s”", error->message, rows[k][2]);
  }
}

static void
test_cancel(void)
{
  g_autoptr(GCancellable) cancellable = g_cancellable_new();

  g_cancellable_cancel(cancellable);
  for (const char *const *view = study_stability_views; *view; view++) {
    g_autoptr(DdeSetup) setup = stability_test_setup("duffing", "", *view);
    g_autoptr(GError) error = NULL;

    g_assert_null(
        study_stability_new(setup, FALSE, &(SolveMonitor){.cancellable = cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  }
}

/* As Ω grows, a swing of B turns the force (1 − γ)x − βx³ into (1 − γ − 3βB²/2)x − βx³. */
static void
test_potential(void)
{
  for (guint swing = 1; swing <= 4; swing += 3) {
    g_autofree char *settings = g_strdup_printf("Omega=1e5 B=%u", swing);
    g_autoptr(StudyStability) stability = stability_test_run("duffing", settings, "potential");
    const StudyPotential *potential = &stability->potential;

    g_assert_cmpuint(stability->states->len, ==, swing == 1 ? 3 : 1);
    g_assert_cmpfloat(potential->to, >, sqrt(13));
    for (guint k = 0; k < potential->count; k++) {
      for (StudyForce which = 0; which < STUDY_N_FORCES; which++) {
        const double slope = 1.3 - (which == STUDY_FORCE_AVERAGED ? 0.15 * swing * swing : 0);
        const double x = potential->x[k];

        g_assert_cmpfloat_with_epsilon(potential->force[which][k], x * (slope - 0.1 * x * x), 1e-6);
        g_assert_cmpfloat_with_epsilon(potential->potential[which][k],
                                       x * x * (0.025 * x * x - slope / 2), 1e-5);
      }
    }
  }
}

/* The pivot's speed B adds −(B/l)²·sin(2q)/4 to the force. */
static void
test_pendulum_force(void)
{
  g_autoptr(StudyStability) stability = stability_test_run("kapitza", "Omega=1e6", "potential");
  const StudyPotential *potential = &stability->potential;

  g_assert_cmpuint(potential->count, >, 100);
  for (guint k = 0; k < potential->count; k++)
    g_assert_cmpfloat_with_epsilon(potential->force[STUDY_FORCE_AVERAGED][k],
                                   49 * sin(potential->x[k]) - 100 * sin(2 * potential->x[k]),
                                   1e-4);
}

static void
test_run_beside(void)
{
  g_autoptr(StudyStability) stability =
      stability_test_run("x' = x(t - 1) - x^3\nhistory x = -0.8\nuntil 1\n", "", "states");

  g_assert_cmpuint(stability->states->len, ==, 3);
  for (guint s = 0; s < 3; s++) {
    const StudyState *state = stability_test_state(stability, s);
    g_autoptr(DdeSetup) setup = study_stability_run_beside(stability, state, stability->setup);
    g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);
    g_autoptr(SolveCurve) curve = solve_run(problem, SOLVE_METHOD_DIRECT, NULL, NULL);
    g_autoptr(StudyStability) again = study_stability_new(setup, FALSE, NULL, NULL);
    const double first = solve_curve_value(curve, 0, 0);
    const double last = solve_curve_value(curve, 0, setup->until);

    g_assert_cmpfloat_with_epsilon(first, state->means[0], 0.05);
    if (state->growth < 0)
      g_assert_cmpfloat(fabs(last - state->means[0]), <, 0.01 * fabs(first - state->means[0]));
    else
      g_assert_cmpfloat(fabs(last - state->means[0]), >, 0.5);
    /* The states keep their numbers. */
    g_assert_cmpfloat(stability_test_state(again, s)->means[0], ==, state->means[0]);
  }
}

static void
test_start_option(void)
{
  static const char *const misfits[] = {"x 1 2", "x 1 2, y 3 4", "x 1 2, v 3", "x 1 2, v 3 <b>"};
  g_autoptr(DdeSetup) plain = support_setup("duffing", "");
  g_autoptr(DdeSetup) setup = dde_setup_with_start(plain, (double[]){0.1, 2}, (double[]){3, -1e-9});
  double history[2], start[2];

  g_assert_false(dde_setup_get_start(plain, NULL, NULL));
  g_assert_true(dde_setup_get_start(setup, history, start));
  g_assert_true(history[0] == 0.1 && history[1] == 2 && start[0] == 3 && start[1] == -1e-9);
  for (guint k = 0; k < G_N_ELEMENTS(misfits); k++) {
    dde_setup_put_option(&setup, DDE_OPTION_RUN_START, misfits[k]);
    g_assert_false(dde_setup_get_start(setup, history, start));
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/states/search", test_search);
  g_test_add_func("/states/pendulum", test_pendulum);
  g_test_add_func("/states/words", test_words);
  g_test_add_func("/states/refusals", test_refusals);
  g_test_add_func("/states/cancel", test_cancel);
  g_test_add_func("/states/potential", test_potential);
  g_test_add_func("/states/pendulum-force", test_pendulum_force);
  g_test_add_func("/states/run-beside", test_run_beside);
  g_test_add_func("/states/start-option", test_start_option);
  return g_test_run();
}
