/* Runs a sweep's batches on threads, and gathers what they find. */
#include <glib/gi18n.h>
#include <stdatomic.h>
#include <string.h>

#include "base/base-text.h"
#include "study/sweep/study-sweep-private.h"

#define PARTIAL_GAP (80 * G_TIME_SPAN_MILLISECOND)
#define PROGRESS_UNITS 1e15
/* Of the bar. */
#define THEORY_SHARE 0.1

/* One measure at all points. */
typedef struct {
  StudySweep *sweep;
  double share;    /* of the bar */
  GArray *schemes; /* by member */
  StudyBatches batches;
  StudyFindings findings;
} Layer;

typedef struct {
  const StudySweepOptions *options;
  guint threads;
  Layer own;
  Layer theory;            /* all zero without one */
  Layer *current;          /* the theory comes first */
  StudySweepResult *limit; /* what it found, once it is done */

  GMutex lock; /* for the findings; a point's features are written once, before its state */
  atomic_llong progress;
  gint64 next_partial;
} Job;

/* Some points that are measured together. */
typedef struct {
  Job *job;
  double units;
  gint64 reported;
} Share;

static void
layer_clear(Layer *layer)
{
  g_clear_pointer(&layer->schemes, g_array_unref);
  g_clear_pointer(&layer->sweep, study_sweep_unref);
  study_batches_clear(&layer->batches);
  study_findings_clear(&layer->findings);
}

static void
job_clear(Job *self)
{
  layer_clear(&self->own);
  layer_clear(&self->theory);
  g_clear_pointer(&self->limit, study_sweep_result_unref);
  g_mutex_clear(&self->lock);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

/* A member at which nothing can be measured has no values. If all are like that, the sweep fails,
 * unless it is of a theory: that there is none is an answer. */
static gboolean
make_schemes(Layer *layer, GCancellable *cancellable, GError **error)
{
  const StudyMeasure *measure = layer->sweep->measure;
  const guint count = MAX(layer->sweep->family.count, 1);
  guint refused = 0;

  layer->schemes = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(StudyScheme)), count);
  g_array_set_clear_func(layer->schemes, (GDestroyNotify) study_scheme_clear);
  for (guint member = 0; member < count; member++) {
    StudyScheme *scheme = &g_array_index(layer->schemes, StudyScheme, member);
    g_autoptr(GError) fault = NULL;

    if (g_cancellable_set_error_if_cancelled(cancellable, error))
      return FALSE;
    if (study_scheme_init(scheme, study_sweep_member(layer->sweep, member), cancellable, &fault))
      continue;
    if (!(measure->analysis && measure->response) &&
        (++refused == count || fault->code == SOLVE_ERROR_TOO_LARGE)) {
      g_propagate_error(error, g_steal_pointer(&fault));
      return FALSE;
    }
    scheme->refusal = g_intern_string(fault->message);
  }
  return TRUE;
}

/* Takes @sweep. */
static gboolean
layer_init(Layer *layer, const Job *job, StudySweep *sweep, double share, GError **error)
{
  *layer = (Layer){sweep, .share = share};
  if (!study_findings_init(&layer->findings, sweep, sweep->n_points))
    return base_fail(
        error, SOLVE_ERROR, SOLVE_ERROR_TOO_LARGE,
        _("The basins of so many variables at so many points would not fit in memory."));
  if (!make_schemes(layer, job->options->monitor.cancellable, error))
    return FALSE;
  layer->batches = study_batches_new(sweep, (const StudyScheme *) layer->schemes->data,
                                     job->options, job->threads, layer->findings.states);
  return TRUE;
}

static void
report_share(double fraction, gpointer data)
{
  Share *share = data;
  const gint64 units = (gint64) (CLAMP(fraction, 0, 1) * share->units);

  if (units > share->reported) {
    atomic_fetch_add_explicit(&share->job->progress, units - share->reported, memory_order_relaxed);
    share->reported = units;
  }
}

static void
post(Job *self, gsize offset, const guint *points, guint count, const StudyFindings *found)
{
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
  StudyFindings *all = &self->current->findings;
  const gsize width = study_measure_n_features(self->current->sweep);

  all->check.n_checked += found->check.n_checked;
  all->check.n_averaged += found->check.n_averaged;
  all->check.n_sampled += found->check.n_sampled;
  all->check.error = MAX(all->check.error, found->check.error);
  all->check.allowed = MAX(all->check.allowed, found->check.allowed);
  for (guint i = 0; i < count; i++) {
    const gsize point = offset + points[i];

    memcpy(all->features + point * width, found->features + i * width, width * sizeof(double));
    all->states[point] = found->states[i];
    if (all->whys)
      all->whys[point] = found->whys[i];
  }
}

/* Takes @count points of @batch, from its number @first on. FALSE once cancelled. */
static gboolean
measure(Job *self, const StudyScheme *scheme, const StudyBatch *batch, guint first, guint count)
{
  const Layer *layer = self->current;
  const guint *points = &g_array_index(layer->batches.points, guint, batch->start + first);
  Share share = {self, .units = layer->share * batch->calls / layer->batches.calls * count /
                                batch->count * PROGRESS_UNITS};
  const SolveMonitor monitor = {self->options->monitor.cancellable, report_share, &share};
  g_auto(StudyFindings) found = {0};
  SolveMember members[STUDY_MAX_BATCH];

  study_findings_init(&found, scheme->sweep, count);
  if (scheme->sweep->measure->analysis) {
    study_answers_measure(scheme, points, count, &monitor, &found);
  } else {
    for (guint i = 0; i < count; i++)
      study_measure_member(scheme, points[i], &members[i], NULL);
    study_points_measure(scheme, members, count, &monitor, &found);
  }
  if (g_cancellable_is_cancelled(monitor.cancellable))
    return FALSE;
  report_share(1, &share);
  post(self, batch->member * scheme->sweep->n_points, points, count, &found);
  if (scheme->baton)
    study_baton_pass(scheme->baton, found.states[0], scheme->sweep->tol);
  return TRUE;
}

static void
run_batch(gsize task, gpointer data)
{
  Job *self = data;
  const StudyBatches *batches = &self->current->batches;
  const StudyBatch *batch = &g_array_index(batches->batches, StudyBatch, task);
  StudyScheme scheme = g_array_index(self->current->schemes, StudyScheme, batch->member);

  if (scheme.sweep->carry == STUDY_CARRY_NONE || scheme.sweep->measure->analysis) {
    measure(self, &scheme, batch, 0, batch->count);
    return;
  }

  g_autoptr(StudyBaton) baton =
      study_baton_new(&scheme, &g_array_index(batches->points, guint, batch->start), batch->count);

  scheme.baton = baton;
  for (guint i = 0; i < batch->count; i++)
    if (!measure(self, &scheme, batch, i, 1))
      return;
}

static StudySweepResult *
take_partial(Job *self, const Layer *layer, const StudySweepResult *limit)
{
  const gsize count = layer->sweep->n_points;

  g_mutex_lock(&self->lock);
  StudyFindings now = layer->findings;
  now.states = g_memdup2(now.states, count);
  now.whys = g_memdup2(now.whys, count * sizeof *now.whys);
  g_mutex_unlock(&self->lock);
  return study_sweep_result_new(layer->sweep, &now, FALSE, limit);
}

static void
show_partial(Job *self)
{
  const gint64 now = g_get_monotonic_time();
  g_autoptr(StudySweepResult) growing =
      self->theory.sweep && self->limit == NULL ? take_partial(self, &self->theory, NULL) : NULL;
  g_autoptr(StudySweepResult) result =
      take_partial(self, &self->own, growing ? growing : self->limit);

  self->options->partial(result, self->options->monitor.data);
  /* Showing the work must not take much time from doing it. */
  self->next_partial = now + PARTIAL_GAP + 20 * (g_get_monotonic_time() - now);
}

static void
tick(gpointer data)
{
  Job *self = data;
  const StudySweepOptions *options = self->options;

  if (options->monitor.progress)
    options->monitor.progress((double) self->progress / PROGRESS_UNITS, options->monitor.data);
  if (options->partial && g_get_monotonic_time() >= self->next_partial)
    show_partial(self);
}

static gboolean
run_layer(Job *self, Layer *layer, GError **error)
{
  const StudySweepOptions *options = self->options;

  self->current = layer;
  study_crew_run(self->threads, layer->batches.batches->len, run_batch,
                 options->monitor.progress || options->partial ? tick : NULL, self,
                 options->monitor.cancellable);
  return !g_cancellable_set_error_if_cancelled(options->monitor.cancellable, error);
}

static gboolean
run_theory(Job *self, GError **error)
{
  if (!layer_init(&self->theory, self, study_sweep_limit(self->own.sweep), THEORY_SHARE, error) ||
      !run_layer(self, &self->theory, error))
    return FALSE;
  self->limit = study_sweep_result_new(self->theory.sweep, &self->theory.findings, TRUE, NULL);
  if (self->options->partial)
    show_partial(self);
  return TRUE;
}

StudySweepResult *
study_sweep_run(const StudySweep *sweep, const StudySweepOptions *options, GError **error)
{
  const StudySweepOptions *given = options ? options : &(StudySweepOptions){0};
  g_auto(Job) self = {given,
                      .threads = given->threads > 0 ? given->threads : g_get_num_processors()};

  g_mutex_init(&self.lock);
  if (!layer_init(&self.own, &self, study_sweep_ref(sweep), sweep->theory ? 1 - THEORY_SHARE : 1,
                  error) ||
      (sweep->theory && !run_theory(&self, error)) || !run_layer(&self, &self.own, error))
    return NULL;
  return study_sweep_result_new(sweep, &self.own.findings, TRUE, self.limit);
}
