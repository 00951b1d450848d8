#include "app/core/app-worker.h"

#define PROGRESS_UNITS 10000

struct AppWorker {
  const AppWorkerFuncs *funcs;

  /* The main thread's. Jobs are numbered from 1. */
  gpointer owner;
  guint64 submitted;
  guint64 settled; /* jobs up to this one have finished or been cancelled */
  gint64 last_duration;
  gboolean started;

  /* Under the lock. */
  GMutex lock;
  GCond wake;
  GCond posted;
  GQueue messages;
  AppJob *running;
  AppJob *waiting;
  gboolean quit;

  int progress; /* atomic */
};

struct AppJob {
  AppWorker *worker;
  guint64 number;
  gpointer input;
  GCancellable *cancellable;
  gint64 began;
};

typedef struct {
  guint64 number;
  gint64 duration;
  gpointer result;
  GError *error; /* with neither, the job has ended */
} Message;

static void
worker_clear(gpointer data)
{
  AppWorker *self = data;

  g_mutex_clear(&self->lock);
  g_cond_clear(&self->wake);
  g_cond_clear(&self->posted);
}

static void
job_free(AppJob *job)
{
  if (job == NULL)
    return;
  if (job->worker->funcs->free_input != NULL)
    job->worker->funcs->free_input(job->input);
  g_object_unref(job->cancellable);
  g_free(job);
}

static void
worker_release(gpointer data)
{
  g_atomic_rc_box_release_full(data, worker_clear);
}

static Message *
next_message(AppWorker *self, gint64 deadline)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

  while (g_queue_is_empty(&self->messages) && deadline > 0 &&
         g_cond_wait_until(&self->posted, &self->lock, deadline))
    continue;
  return g_queue_pop_head(&self->messages);
}

static void
receive(AppWorker *self, Message *message)
{
  const gboolean wanted = message->number > self->settled;

  if (message->result != NULL) {
    if (wanted)
      self->funcs->deliver(self->owner, message->result);
    if (self->funcs->free_result != NULL)
      self->funcs->free_result(message->result);
  } else if (message->error != NULL) {
    if (wanted && !g_error_matches(message->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
      self->funcs->failed(self->owner, message->error->message);
    g_error_free(message->error);
  } else if (wanted) {
    self->settled = message->number;
    self->last_duration = message->duration;
    if (!app_worker_is_busy(self) && self->funcs->finished != NULL)
      self->funcs->finished(self->owner);
  }
  g_free(message);
}

static gboolean
message_cb(gpointer data)
{
  Message *message = next_message(data, 0);

  if (message != NULL)
    receive(data, message);
  return G_SOURCE_REMOVE;
}

static void
send_message(const AppJob *job, gpointer result, GError *error)
{
  AppWorker *self = job->worker;
  Message *message = g_new(Message, 1);

  *message = (Message){job->number, g_get_monotonic_time() - job->began, result, error};
  g_mutex_lock(&self->lock);
  g_queue_push_tail(&self->messages, message);
  g_cond_signal(&self->posted);
  g_mutex_unlock(&self->lock);
  /* Ahead of the frame clock, so that a result that is ready makes the next frame. */
  g_idle_add_full(G_PRIORITY_DEFAULT, message_cb, g_atomic_rc_box_acquire(self), worker_release);
}

static AppJob *
next_job(AppWorker *self)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

  while (self->waiting == NULL && !self->quit)
    g_cond_wait(&self->wake, &self->lock);
  self->running = g_steal_pointer(&self->waiting);
  return self->running;
}

static gpointer
thread_main(gpointer data)
{
  AppWorker *self = data;
  AppJob *job;

  while ((job = next_job(self)) != NULL) {
    job->began = g_get_monotonic_time();
    app_job_set_progress(job, 0);
    self->funcs->run(job, job->input);
    send_message(job, NULL, NULL);

    g_mutex_lock(&self->lock);
    self->running = NULL;
    g_mutex_unlock(&self->lock);
    job_free(job);
  }
  worker_release(self);
  return NULL;
}

AppWorker *
app_worker_new(const AppWorkerFuncs *funcs, gpointer owner)
{
  AppWorker *self = g_atomic_rc_box_new0(AppWorker);

  self->funcs = funcs;
  self->owner = owner;
  g_mutex_init(&self->lock);
  g_cond_init(&self->wake);
  g_cond_init(&self->posted);
  return self;
}

void
app_worker_free(AppWorker *self)
{
  app_worker_cancel(self);
  g_mutex_lock(&self->lock);
  self->quit = TRUE;
  g_cond_signal(&self->wake);
  g_mutex_unlock(&self->lock);
  worker_release(self);
}

void
app_worker_submit(AppWorker *self, gpointer input)
{
  AppJob *job = g_new(AppJob, 1);
  AppJob *replaced;

  *job = (AppJob){self, ++self->submitted, input, g_cancellable_new(), 0};
  g_mutex_lock(&self->lock);
  replaced = self->waiting;
  self->waiting = job;
  g_cond_signal(&self->wake);
  g_mutex_unlock(&self->lock);
  job_free(replaced);

  if (!self->started) {
    self->started = TRUE;
    g_thread_unref(g_thread_new("worker", thread_main, g_atomic_rc_box_acquire(self)));
  }
}

void
app_worker_cancel(AppWorker *self)
{
  AppJob *waiting;

  self->settled = self->submitted;
  g_mutex_lock(&self->lock);
  waiting = g_steal_pointer(&self->waiting);
  if (self->running != NULL)
    g_cancellable_cancel(self->running->cancellable);
  g_mutex_unlock(&self->lock);
  job_free(waiting);
}

gboolean
app_worker_is_busy(const AppWorker *self)
{
  return self->settled < self->submitted;
}

gboolean
app_worker_await(AppWorker *self, gint64 deadline)
{
  Message *message;

  if (g_get_monotonic_time() + self->last_duration / 2 > deadline)
    deadline = 0;
  while (app_worker_is_busy(self) && (message = next_message(self, deadline)) != NULL)
    receive(self, message);
  return !app_worker_is_busy(self);
}

double
app_worker_get_progress(const AppWorker *self)
{
  return g_atomic_int_get(&self->progress) / (double) PROGRESS_UNITS;
}

void
app_job_post(AppJob *job, gpointer result)
{
  g_return_if_fail(result != NULL);

  send_message(job, result, NULL);
}

void
app_job_conclude(AppJob *job, gpointer result, GError *error)
{
  g_return_if_fail((result == NULL) != (error == NULL));

  send_message(job, result, error);
}

void
app_job_set_progress(AppJob *job, double fraction)
{
  g_atomic_int_set(&job->worker->progress, (int) (CLAMP(fraction, 0, 1) * PROGRESS_UNITS));
}

GCancellable *
app_job_get_cancellable(AppJob *job)
{
  return job->cancellable;
}

gboolean
app_job_is_superseded(AppJob *job)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->worker->lock);

  return job->worker->waiting != NULL;
}
