#include <math.h>

#include "app-test.h"
#include "app/core/app-solver.h"

enum {
  OMEGA,
  B,
  TAU
};

#define PARAMS                                                                                     \
  "history x = 1\nparam Omega = 60 in 1 .. 1e6 log\nparam B = 4\nparam tau = 0.5\nuntil 2\n"
#define MODEL "x' = -x(t - tau) + B*sin(Omega*t)\n" PARAMS

static void
settle(AppSession *session)
{
  APP_TEST_WAIT(!app_session_is_busy(session));
}

static AppSession *
new_session(const char *text)
{
  g_autoptr(DdeSetup) setup = app_test_parse(text);
  AppSession *session = app_session_new(setup);

  settle(session);
  return session;
}

static double
solved_value(AppSession *session, guint param)
{
  return app_session_get_run(session)->problem->setup->values[param];
}

static void
check_order_cb(AppSession *session, double *latest)
{
  g_assert_cmpfloat(solved_value(session, B), >=, *latest);
  *latest = solved_value(session, B);
}

static void
test_last_value_wins(void)
{
  g_autoptr(AppSession) session = new_session(MODEL);
  double latest = 0;

  g_signal_connect(session, "run-changed", G_CALLBACK(check_order_cb), &latest);
  app_session_set_dragging(session, TRUE);
  for (int value = 5; value <= 300; value++) {
    app_session_set_value(session, B, value);
    g_usleep(g_test_rand_int_range(0, 300));
    g_main_context_iteration(NULL, FALSE);
  }
  app_session_set_dragging(session, FALSE);
  settle(session);
  g_assert_cmpfloat(latest, ==, 300);
  g_assert_false(app_solver_has_work(app_session_get_run(session), STUDY_QUALITY_FINAL));
}

static void
test_there_and_back(void)
{
  g_autoptr(AppSession) session = new_session(MODEL);

  app_session_set_value(session, B, 9);
  app_session_set_value(session, B, 4);
  settle(session);
  g_assert_cmpfloat(solved_value(session, B), ==, 4);
}

static void
test_draft_then_final(void)
{
  g_autoptr(AppSession) session = new_session(MODEL);

  app_session_set_dragging(session, TRUE);
  app_session_set_value(session, OMEGA, 1e5);
  settle(session);
  g_assert_cmpint(app_session_get_run(session)->traces[STUDY_CURVE_OSCILLATORY].quality, ==,
                  STUDY_QUALITY_DRAFT);
  app_session_set_dragging(session, FALSE);
  settle(session);
  g_assert_cmpint(app_session_get_run(session)->traces[STUDY_CURVE_OSCILLATORY].quality, ==,
                  STUDY_QUALITY_FINAL);
}

static void
test_slow_sam(void)
{
  g_autoptr(AppSession) session = new_session(MODEL);
  g_autoptr(DdeSetup) fast = dde_setup_with_value(app_session_get_setup(session), OMEGA, 1e6);
  g_autoptr(DdeSetup) fine = dde_setup_with_steps(fast, 5000, 2000);

  app_session_set_setup(session, fine);
  APP_TEST_WAIT(solved_value(session, OMEGA) == 1e6);
  g_assert_true(app_session_get_run(session)->traces[STUDY_CURVE_SAM].pending);
  g_assert_nonnull(app_session_get_run(session)->traces[STUDY_CURVE_AVERAGED].curve);
}

static void
test_view_does_not_solve(void)
{
  g_autoptr(AppSession) session = new_session(MODEL);

  app_session_set_option(session, "view.kind", "phase");
  g_assert_false(app_session_is_busy(session));
  app_session_set_option(session, DDE_OPTION_METHOD_SAM, "sam-forward");
  g_assert_true(app_session_is_busy(session));
  settle(session);
  g_assert_cmpint(app_session_get_run(session)->traces[STUDY_CURVE_SAM].curve->method, ==,
                  SOLVE_METHOD_SAM_FORWARD);
}

static void
test_unwanted_run(void)
{
  g_autoptr(AppSession) session = new_session(MODEL);

  app_session_set_run_wanted(session, FALSE);
  app_session_set_value(session, B, 9);
  g_assert_false(app_session_is_busy(session));
  app_session_set_run_wanted(session, TRUE);
  settle(session);
  g_assert_cmpfloat(solved_value(session, B), ==, 9);
}

static void
test_failure(void)
{
  g_autoptr(AppSession) session = new_session(MODEL);

  app_session_set_value(session, TAU, -1);
  settle(session);
  g_assert_null(app_session_get_run(session));
  g_assert_nonnull(app_session_get_failure(session));
  app_session_reset(session);
  settle(session);
  g_assert_null(app_session_get_failure(session));
  g_assert_cmpfloat(solved_value(session, TAU), ==, 0.5);
}

static void
assert_periods(AppSession *session, double periods)
{
  const SolveProblem *problem = app_session_get_problem(session);

  g_assert_cmpfloat_with_epsilon(problem->tau / problem->period, periods, 1e-12 * periods);
}

static void
test_whole_periods(void)
{
  g_autoptr(DdeSetup) broken = NULL;
  g_autoptr(AppSession) session = new_session(MODEL);

  app_session_set_option(session, DDE_OPTION_LOCK_PERIODS, "yes");
  assert_periods(session, 5);
  g_assert_cmpfloat(app_session_get_setup(session)->values[OMEGA], ==, 60);

  /* τ stays by the 0.5 that was chosen, however small the steps of Ω. */
  for (int omega = 61; omega <= 400; omega++) {
    app_session_set_value(session, OMEGA, omega);
    g_assert_cmpfloat(app_session_get_setup(session)->values[OMEGA], ==, omega);
    assert_periods(session, round(0.5 * omega / (2 * G_PI)));
  }

  app_session_set_value(session, TAU, 0.8);
  g_assert_cmpfloat(app_session_get_setup(session)->values[TAU], ==, 0.8);
  assert_periods(session, 51);
  app_session_set_value(session, OMEGA, 1);
  assert_periods(session, 1);

  broken = dde_setup_with_value(app_session_get_setup(session), TAU, 1);
  app_session_set_setup(session, broken);
  g_assert_true(app_session_option_is(session, DDE_OPTION_LOCK_PERIODS, NULL));
}

static void
test_whole_periods_in_hertz(void)
{
  g_autoptr(AppSession) session =
      new_session("x' = -x(t - tau) + sin(2*pi*f*t)\nfast 2*pi*f\nhistory x = 1\n"
                  "param f = 10\nparam tau = 0.52\nuntil 2\n");

  app_session_set_option(session, DDE_OPTION_LOCK_PERIODS, "yes");
  g_assert_cmpfloat_with_epsilon(app_session_get_setup(session)->values[1], 0.5, 1e-14);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/session/last-value-wins", test_last_value_wins);
  g_test_add_func("/session/there-and-back", test_there_and_back);
  g_test_add_func("/session/draft-then-final", test_draft_then_final);
  g_test_add_func("/session/slow-sam", test_slow_sam);
  g_test_add_func("/session/view-does-not-solve", test_view_does_not_solve);
  g_test_add_func("/session/unwanted-run", test_unwanted_run);
  g_test_add_func("/session/failure", test_failure);
  g_test_add_func("/session/whole-periods", test_whole_periods);
  g_test_add_func("/session/whole-periods-in-hertz", test_whole_periods_in_hertz);
  return g_test_run();
}
