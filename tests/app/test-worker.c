#include "app-test.h"
#include "app/core/app-worker.h"

/* A job posts its number, and posts it negated once its gate opens or it is cancelled. */
typedef struct {
  int number;
  int open;    /* atomic */
  int entered; /* atomic */
  int freed;   /* atomic */
} Gate;

typedef struct {
  GString *log;
  AppWorker *worker;
} Fixture;

static void
gate_run(AppJob *job, gconstpointer input)
{
  Gate *gate = (Gate *) input;

  app_job_set_progress(job, 0.25);
  app_job_post(job, g_strdup_printf("%d ", gate->number));
  g_atomic_int_set(&gate->entered, TRUE);
  while (!g_atomic_int_get(&gate->open) &&
         !g_cancellable_is_cancelled(app_job_get_cancellable(job)))
    g_usleep(200);
  app_job_post(job, g_strdup_printf("%d ", -gate->number));
}

static void
gate_free(gpointer input)
{
  g_atomic_int_set(&((Gate *) input)->freed, TRUE);
}

static void
deliver_cb(gpointer log, gpointer text)
{
  g_string_append(log, text);
}

static void
finished_cb(gpointer log)
{
  g_string_append(log, "done");
}

static void
set_up(Fixture *fixture, gconstpointer data)
{
  static const AppWorkerFuncs funcs = {gate_run, gate_free, deliver_cb, g_free, finished_cb, NULL};

  fixture->log = g_string_new(NULL);
  fixture->worker = app_worker_new(&funcs, fixture->log);
}

static void
tear_down(Fixture *fixture, gconstpointer data)
{
  g_clear_pointer(&fixture->worker, app_worker_free);
  while (g_main_context_iteration(NULL, FALSE))
    continue;
  g_string_free(fixture->log, TRUE);
}

static void
start(const Fixture *fixture, Gate *gate)
{
  app_worker_submit(fixture->worker, gate);
  while (!g_atomic_int_get(&gate->entered))
    g_usleep(200);
}

static void
test_latest_wins(Fixture *fixture, gconstpointer data)
{
  Gate gates[] = {{.number = 1}, {.number = 2, .open = TRUE}, {.number = 3, .open = TRUE}};

  start(fixture, &gates[0]);
  g_assert_cmpfloat(app_worker_get_progress(fixture->worker), ==, 0.25);
  app_worker_submit(fixture->worker, &gates[1]);
  app_worker_submit(fixture->worker, &gates[2]);
  g_assert_true(gates[1].freed);
  g_atomic_int_set(&gates[0].open, TRUE);
  APP_TEST_WAIT(!app_worker_is_busy(fixture->worker) && g_atomic_int_get(&gates[2].freed));
  g_assert_cmpstr(fixture->log->str, ==, "1 -1 3 -3 done");
}

static void
test_cancel_drops_results(Fixture *fixture, gconstpointer data)
{
  Gate gates[] = {{.number = 1}, {.number = 2, .open = TRUE}};

  start(fixture, &gates[0]);
  app_worker_cancel(fixture->worker);
  g_assert_false(app_worker_is_busy(fixture->worker));
  app_worker_submit(fixture->worker, &gates[1]);
  APP_TEST_WAIT(!app_worker_is_busy(fixture->worker) && g_atomic_int_get(&gates[1].freed));
  g_assert_cmpstr(fixture->log->str, ==, "2 -2 done");
}

static void
test_free_mid_run(Fixture *fixture, gconstpointer data)
{
  Gate gate = {.number = 1};

  start(fixture, &gate);
  g_clear_pointer(&fixture->worker, app_worker_free);
  APP_TEST_WAIT(g_atomic_int_get(&gate.freed));
  g_assert_cmpstr(fixture->log->str, ==, "");
}

static void
test_await(Fixture *fixture, gconstpointer data)
{
  Gate gate = {.number = 1};

  start(fixture, &gate);
  g_assert_false(app_worker_await(fixture->worker, g_get_monotonic_time() + 1000));
  g_assert_cmpstr(fixture->log->str, ==, "1 ");
  g_atomic_int_set(&gate.open, TRUE);
  g_assert_true(app_worker_await(fixture->worker, g_get_monotonic_time() + G_TIME_SPAN_MINUTE));
  g_assert_cmpstr(fixture->log->str, ==, "1 -1 done");
  APP_TEST_WAIT(g_atomic_int_get(&gate.freed));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add("/worker/latest-wins", Fixture, NULL, set_up, test_latest_wins, tear_down);
  g_test_add("/worker/cancel", Fixture, NULL, set_up, test_cancel_drops_results, tear_down);
  g_test_add("/worker/free-mid-run", Fixture, NULL, set_up, test_free_mid_run, tear_down);
  g_test_add("/worker/await", Fixture, NULL, set_up, test_await, tear_down);
  return g_test_run();
}
