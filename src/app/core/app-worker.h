/* One background thread on which the latest job wins.
 *
 * Jobs run one at a time and at most one waits: a newer job takes its place. Results reach the main
 * thread in the order posted, so an old one never follows a newer one. A job shares nothing mutable
 * with its owner. app_worker_*() belong to the main thread, and app_job_*() to the job.
 */
#pragma once

#include <gio/gio.h>

typedef struct AppWorker AppWorker;
typedef struct AppJob AppJob;

typedef struct {
  /* On the worker's thread, which is always the same one. */
  void (*run)(AppJob *job, gconstpointer input);
  GDestroyNotify free_input;
  /* On the main thread. @result is borrowed. */
  void (*deliver)(gpointer owner, gpointer result);
  GDestroyNotify free_result;
  /* On the main thread, once the newest job has returned. May be NULL. */
  void (*finished)(gpointer owner);
  /* On the main thread, with an error from app_job_conclude(). NULL where jobs give none. */
  void (*failed)(gpointer owner, const char *message);
} AppWorkerFuncs;

/* @funcs must be static. @owner is not referenced: free the worker when it is disposed. */
AppWorker *app_worker_new(const AppWorkerFuncs *funcs, gpointer owner);
/* Cancels, and returns without waiting. No callback reaches the owner afterwards. */
void app_worker_free(AppWorker *self);

/* Takes @input, and runs it after the job under way, whose results still arrive. That keeps
 * pictures coming during a drag; to be rid of the older job, cancel first. */
void app_worker_submit(AppWorker *self, gpointer input);
/* Cancels every job so far, and drops the results that are still on their way. */
void app_worker_cancel(AppWorker *self);
/* Whether results may still arrive. */
gboolean app_worker_is_busy(const AppWorker *self);
/* Delivers results here and now until the worker is idle, so that a quick job can make the frame
 * being drawn. Gives up at @deadline, in monotonic time, and at once when the last job took far
 * longer than that. Says whether the worker is idle. */
gboolean app_worker_await(AppWorker *self, gint64 deadline);
/* What the running job last reported, from 0 to 1. */
double app_worker_get_progress(const AppWorker *self);

/* Takes @result. A job may post any number, from any thread, until it returns. */
void app_job_post(AppJob *job, gpointer result);
/* Posts @result, or else takes @error and passes it on, unless it tells of a cancelling. */
void app_job_conclude(AppJob *job, gpointer result, GError *error);
void app_job_set_progress(AppJob *job, double fraction);
/* A job may cancel itself, which stops its solvers but drops nothing that it posts. */
GCancellable *app_job_get_cancellable(AppJob *job);
/* Whether a newer job is waiting for this one. */
gboolean app_job_is_superseded(AppJob *job);
