/* Orders a sweep's points coarse to fine, and deals them out in batches. */
#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "model/eval/dde-machine.h"
#include "study/sweep/study-sweep-private.h"

#define MAX_BYTES 2e9
/* Points are sorted by their steps within passes, each four times the size of all before it. */
#define FIRST_PASS 256
#define PARTIAL_GAP (80 * G_TIME_SPAN_MILLISECOND)
#define PROGRESS_UNITS 1e15

typedef struct {
  guint point;
  guint pass;
  gboolean single;
  SolveSteps steps; /* of its first run in a lane; otherwise only the calls */
} Entry;

typedef struct {
  const StudyScheme *scheme;
  const StudySweepOptions *options;
  GArray *entries;
  GArray *starts; /* of each batch among the entries, and the end */
  double calls;   /* of them all */

  GMutex lock; /* for the states and the check; a point's features are written before its state */
  guint8 *states;
  double *features;
  StudyCheck check;
  atomic_llong progress;
  gint64 next_partial;
} Job;

typedef struct {
  Job *job;
  double units;
  gint64 reported;
} Batch;

StudySweepResult *
study_sweep_result_new(const StudySweep *sweep, guint8 *states, double *features, gboolean whole,
                       const StudyCheck *check)
{
  StudySweepResult *result = g_atomic_rc_box_new0(StudySweepResult);
  const gsize width = study_measure_n_features(sweep);
  double *values = g_new(double, sweep->n_points);

  *result = (StudySweepResult){study_sweep_ref(sweep), states, values, .check = *check};
  for (gsize point = 0; point < sweep->n_points; point++) {
    result->counts[states[point]]++;
    values[point] = study_point_has_value(states[point]) ? features[point * width] : NAN;
  }
  if (sweep->measure->classes)
    study_basins_find(result, features, values);
  result->features = whole ? features : NULL;
  return result;
}

static void
result_clear(gpointer data)
{
  StudySweepResult *self = data;

  study_sweep_unref((StudySweep *) self->sweep);
  g_free((gpointer) self->states);
  g_free((gpointer) self->values);
  g_free((gpointer) self->attractors);
  g_free((gpointer) self->features);
}

BASE_DEFINE_SHARED(StudySweepResult, study_sweep_result, result_clear)

const double *
study_sweep_samples(const StudySweepResult *result, gsize point, guint *count)
{
  *count = study_point_has_value(result->states[point]);
  return &result->values[point];
}

gboolean
study_sweep_theory_parts(const StudySweepResult *result, gsize point)
{
  return result->theory &&
         fabs(result->values[point] - result->theory[point]) > 0.1 * result->theory[point];
}

static void
add_entry(Job *self, gsize point)
{
  const StudyScheme *scheme = self->scheme;
  Entry entry = {.point = point};
  SolveMember member;

  if (point % MAX(self->options->n_shards, 1) != self->options->shard)
    return;
  if (!study_measure_member(scheme, point, &member, NULL)) {
    self->states[point] = STUDY_POINT_UNDEFINED;
    return;
  }
  entry.pass = (g_bit_storage(self->entries->len / FIRST_PASS * 2 + 1)) / 2;
  entry.single = solve_family_prefers_single(scheme->family, &member, &scheme->grain);
  if (entry.single)
    entry.steps.calls = study_scheme_calls(scheme, &member);
  else
    entry.steps = solve_family_steps(scheme->family, &member, &scheme->grain, 0);
  self->calls += entry.steps.calls;
  g_array_append_val(self->entries, entry);
}

static int
compare_entries(gconstpointer a, gconstpointer b)
{
  const Entry *x = a, *y = b;
  const int by_steps = solve_steps_compare(&x->steps, &y->steps);

  if (x->pass != y->pass)
    return x->pass < y->pass ? -1 : 1;
  return by_steps ? by_steps
                  : (x->steps.calls > y->steps.calls) - (x->steps.calls < y->steps.calls);
}

/* Grids of halving stride. The sort is stable, so points with equal steps stay in that order. */
static void
order_points(Job *self)
{
  const StudySweep *sweep = self->scheme->sweep;
  const gsize columns = sweep->axes[0].count, rows = sweep->n_points / columns;
  const gsize widest = (gsize) 1 << g_bit_storage(MAX(columns, rows));

  for (gsize stride = widest; stride > 0; stride /= 2)
    for (gsize column = 0; column < columns; column += stride)
      for (gsize row = 0; row < rows; row += stride)
        if (stride == widest || ((column | row) & stride))
          add_entry(self, column * rows + row);
  g_array_sort(self->entries, compare_entries);
}

static void
cut_batches(Job *self, guint threads)
{
  const guint count = self->entries->len;
  const Entry *entries = (const Entry *) self->entries->data;
  /* A small sweep is cut finely enough to give every thread an equal share. */
  const guint rounds =
      MAX((count + threads * STUDY_MAX_BATCH - 1) / (threads * STUDY_MAX_BATCH), 1);
  gsize most = 0;

  for (guint i = 0, start = 0; i < count; i++) {
    const SolveSteps *first = &entries[start].steps, *own = &entries[i].steps;

    /* A batch lasts as long as its dearest member. */
    if (i == 0 || entries[i].single || entries[start].single ||
        i - start >= MIN(most, STUDY_MAX_BATCH / SOLVE_MAX_LANES * study_steps_batch(own)) ||
        solve_steps_compare(first, own) != 0 || own->calls > 2 * first->calls ||
        first->calls > 2 * own->calls) {
      const guint left = MAX(threads * rounds, self->starts->len + 1) - self->starts->len;
      const gsize vectors = (count - i + DDE_WIDE - 1) / DDE_WIDE;

      most = (vectors + left - 1) / left * DDE_WIDE;
      start = i;
      g_array_append_val(self->starts, start);
    }
  }
  g_array_append_val(self->starts, count);
}

static void
report_batch(double fraction, gpointer data)
{
  Batch *batch = data;
  const gint64 units = (gint64) (CLAMP(fraction, 0, 1) * batch->units);

  if (units > batch->reported) {
    atomic_fetch_add_explicit(&batch->job->progress, units - batch->reported, memory_order_relaxed);
    batch->reported = units;
  }
}

static void
run_batch(gsize task, gpointer data)
{
  Job *self = data;
  const guint start = g_array_index(self->starts, guint, task);
  const guint count = g_array_index(self->starts, guint, task + 1) - start;
  const Entry *entries = &g_array_index(self->entries, Entry, start);
  const gsize width = study_measure_n_features(self->scheme->sweep);
  g_autofree double *features = g_new0(double, count *width);
  Batch batch = {.job = self};
  const SolveMonitor monitor = {self->options->monitor.cancellable, report_batch, &batch};
  SolveMember members[STUDY_MAX_BATCH];
  guint8 states[STUDY_MAX_BATCH] = {0};
  StudyCheck check = {0};

  for (guint i = 0; i < count; i++) {
    study_measure_member(self->scheme, entries[i].point, &members[i], NULL);
    batch.units += entries[i].steps.calls / self->calls * PROGRESS_UNITS;
  }
  study_points_measure(self->scheme, members, count, &monitor, states, features, &check);
  if (g_cancellable_is_cancelled(monitor.cancellable))
    return;
  report_batch(1, &batch);

  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  self->check.n_checked += check.n_checked;
  self->check.n_averaged += check.n_averaged;
  self->check.error = MAX(self->check.error, check.error);
  for (guint i = 0; i < count; i++) {
    memcpy(self->features + entries[i].point * width, features + i * width, width * sizeof(double));
    self->states[entries[i].point] = states[i];
  }
}

static StudySweepResult *
take_result(Job *self, gboolean whole)
{
  const StudySweep *sweep = self->scheme->sweep;

  g_mutex_lock(&self->lock);
  guint8 *states = g_memdup2(self->states, sweep->n_points);
  const StudyCheck check = self->check;
  g_mutex_unlock(&self->lock);

  return study_sweep_result_new(
      sweep, states, whole ? g_steal_pointer(&self->features) : self->features, whole, &check);
}

static void
tick(gpointer data)
{
  Job *self = data;
  const StudySweepOptions *options = self->options;
  const gint64 now = g_get_monotonic_time();

  if (options->monitor.progress)
    options->monitor.progress((double) self->progress / PROGRESS_UNITS, options->monitor.data);
  if (options->partial && now >= self->next_partial) {
    g_autoptr(StudySweepResult) result = take_result(self, FALSE);

    options->partial(result, options->monitor.data);
    /* Showing the work must not take much time from doing it. */
    self->next_partial = now + PARTIAL_GAP + 20 * (g_get_monotonic_time() - now);
  }
}

StudySweepResult *
study_sweep_run(const StudySweep *sweep, const StudySweepOptions *options, GError **error)
{
  const StudySweepOptions *given = options ? options : &(StudySweepOptions){0};
  const guint threads = given->threads > 0 ? given->threads : g_get_num_processors();
  const gsize n_features = sweep->n_points * study_measure_n_features(sweep);
  GCancellable *cancellable = given->monitor.cancellable;
  g_auto(StudyScheme) scheme = {0};

  if ((double) n_features * sizeof(double) > MAX_BYTES) {
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE,
                _("The basins of so many variables at so many points would not fit in memory."));
    return NULL;
  }
  if (!study_scheme_init(&scheme, sweep, cancellable, error))
    return NULL;

  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
  g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree guint8 *states = g_new0(guint8, sweep->n_points);
  Job self = {
      &scheme, given, entries, starts, .states = states, .features = g_new0(double, n_features)};
  StudySweepResult *result = NULL;

  g_mutex_init(&self.lock);
  order_points(&self);
  cut_batches(&self, threads);
  study_crew_run(threads, starts->len - 1, run_batch,
                 given->monitor.progress || given->partial ? tick : NULL, &self, cancellable);
  if (!g_cancellable_set_error_if_cancelled(cancellable, error))
    result = take_result(&self, TRUE);
  g_mutex_clear(&self.lock);
  g_free(self.features);
  return result;
}
