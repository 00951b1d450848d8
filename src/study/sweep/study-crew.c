/* Threads that share out numbered tasks. */
#include <stdatomic.h>

#include "study/sweep/study-sweep-private.h"

#define TICK (40 * G_TIME_SPAN_MILLISECOND)

typedef struct {
  gsize count;
  StudyTask task;
  gpointer data;
  GCancellable *cancellable;
  atomic_size_t next;
  GAsyncQueue *finished;
} Crew;

static gpointer
work(gpointer data)
{
  Crew *self = data;

  while (!g_cancellable_is_cancelled(self->cancellable)) {
    const gsize task = atomic_fetch_add(&self->next, 1);

    if (task >= self->count)
      break;
    self->task(task, self->data);
  }
  g_async_queue_push(self->finished, self);
  return NULL;
}

void
study_crew_run(guint threads, gsize count, StudyTask task, void (*tick)(gpointer data),
               gpointer data, GCancellable *cancellable)
{
  g_autoptr(GAsyncQueue) finished = g_async_queue_new();
  g_autoptr(GPtrArray) started = g_ptr_array_new();
  Crew self = {count, task, data, cancellable, 0, finished};

  /* Where the system grants fewer threads than asked for, those do the work. */
  for (gsize i = tick ? 0 : 1; i < MIN(threads, count); i++) {
    GThread *thread = g_thread_try_new("sweep", work, &self, NULL);

    if (thread)
      g_ptr_array_add(started, thread);
  }
  if (tick == NULL || started->len == 0)
    work(&self);
  for (guint working = started->len; tick && working > 0;) {
    if (g_async_queue_timeout_pop(finished, TICK))
      working--;
    else
      tick(data);
  }
  for (guint i = 0; i < started->len; i++)
    g_thread_join(started->pdata[i]);
}
