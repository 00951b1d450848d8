/* GLib's locks and reference counts work on futexes inside a library that is not instrumented, so
 * ThreadSanitizer cannot see that they order anything. These wrappers tell it. They are linked in
 * with --wrap when b_sanitize is thread. */
#include <gio/gio.h>

void __tsan_acquire(void *address);
void __tsan_release(void *address);

#define WRAP(type, name, ...)                                                                      \
  type __real_##name(__VA_ARGS__);                                                                 \
  type __wrap_##name(__VA_ARGS__);                                                                 \
  type __wrap_##name(__VA_ARGS__)

WRAP(void, g_mutex_lock, GMutex *mutex)
{
  __real_g_mutex_lock(mutex);
  __tsan_acquire(mutex);
}

WRAP(void, g_mutex_unlock, GMutex *mutex)
{
  __tsan_release(mutex);
  __real_g_mutex_unlock(mutex);
}

WRAP(void, g_cond_wait, GCond *cond, GMutex *mutex)
{
  __tsan_release(mutex);
  __real_g_cond_wait(cond, mutex);
  __tsan_acquire(mutex);
}

WRAP(gboolean, g_cond_wait_until, GCond *cond, GMutex *mutex, gint64 end)
{
  __tsan_release(mutex);
  const gboolean signalled = __real_g_cond_wait_until(cond, mutex, end);
  __tsan_acquire(mutex);
  return signalled;
}

WRAP(void, g_once_init_leave, volatile void *location, gsize result)
{
  __tsan_release((void *) location);
  __real_g_once_init_leave(location, result);
}

WRAP(gboolean, g_once_init_enter, volatile void *location)
{
  const gboolean first = __real_g_once_init_enter(location);
  __tsan_acquire((void *) location);
  return first;
}

WRAP(void, g_async_queue_push, GAsyncQueue *queue, gpointer item)
{
  __tsan_release(item);
  __real_g_async_queue_push(queue, item);
}

WRAP(gpointer, g_async_queue_timeout_pop, GAsyncQueue *queue, guint64 timeout)
{
  gpointer item = __real_g_async_queue_timeout_pop(queue, timeout);

  if (item)
    __tsan_acquire(item);
  return item;
}

static _Thread_local GDestroyNotify box_clear;

static void
acquire_and_clear(gpointer box)
{
  __tsan_acquire(box);
  if (box_clear)
    box_clear(box);
}

WRAP(void, g_atomic_rc_box_release_full, gpointer box, GDestroyNotify clear)
{
  __tsan_release(box);
  box_clear = clear;
  __real_g_atomic_rc_box_release_full(box, acquire_and_clear);
}

WRAP(void, g_atomic_rc_box_release, gpointer box)
{
  __wrap_g_atomic_rc_box_release_full(box, NULL);
}

typedef struct {
  GSourceFunc function;
  gpointer data;
  GDestroyNotify destroy;
} Idle;

static gboolean
run_idle(gpointer data)
{
  const Idle *idle = data;

  __tsan_acquire(data);
  return idle->function(idle->data);
}

static void
free_idle(gpointer data)
{
  const Idle *idle = data;

  __tsan_acquire(data);
  if (idle->destroy)
    idle->destroy(idle->data);
  g_free(data);
}

WRAP(guint, g_idle_add_full, int priority, GSourceFunc function, gpointer data,
     GDestroyNotify destroy)
{
  Idle *idle = g_memdup2(&(Idle){function, data, destroy}, sizeof(Idle));

  __tsan_release(idle);
  return __real_g_idle_add_full(priority, run_idle, idle, free_idle);
}
