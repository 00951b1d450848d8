/* Solves some points of a sweep: in batches, again where they fail, and for longer where they have
 * not settled. */
#include <math.h>
#include <string.h>

#include "model/eval/dde-machine.h"
#include "study/sweep/study-sweep-private.h"

#define BATCH_BYTES (16.0 * 1024 * 1024)
#define MAX_LANE_BYTES (32.0 * 1024 * 1024)
#define MAX_RETRIES 24
#define RETRY_CALLS 2e7

typedef struct {
  const StudyScheme *scheme;
  const SolveMember *members;
  const SolveSteps *steps;
  const SolveMonitor *monitor;
  double *records;
  GArray *order;  /* of the members */
  GArray *starts; /* of each batch in that order, and the end */
} Batches;

gboolean
study_steps_are_feasible(const SolveSteps *steps)
{
  return steps->calls <= (double) SOLVE_DEFAULT_MAX_CALLS && steps->bytes <= MAX_LANE_BYTES;
}

gsize
study_steps_batch(const SolveSteps *steps)
{
  const double vectors = floor(BATCH_BYTES / DDE_WIDE / MAX(steps->bytes, 1));
  return DDE_WIDE * (gsize) CLAMP(vectors, 1, (double) SOLVE_MAX_LANES / DDE_WIDE);
}

static int
compare_members(gconstpointer a, gconstpointer b, gpointer steps)
{
  return solve_steps_compare((SolveSteps *) steps + *(const guint *) a,
                             (SolveSteps *) steps + *(const guint *) b);
}

static void
run_batch(gsize batch, gpointer data)
{
  const Batches *self = data;
  const gsize size = solve_family_record_size(self->scheme->family);
  const guint start = g_array_index(self->starts, guint, batch);
  const guint count = g_array_index(self->starts, guint, batch + 1) - start;
  const guint *order = &g_array_index(self->order, guint, start);
  g_autofree double *records = g_new0(double, count *size);
  SolveMember members[SOLVE_MAX_LANES];
  SolveSteps steps[SOLVE_MAX_LANES];

  for (guint i = 0; i < count; i++) {
    members[i] = self->members[order[i]];
    steps[i] = self->steps[order[i]];
  }
  solve_family_run(self->scheme->family, members, steps, count, self->scheme->nudge, self->monitor,
                   records);
  for (guint i = 0; i < count; i++)
    memcpy(self->records + order[i] * size, records + i * size, size * sizeof(double));
}

void
study_points_run(const StudyScheme *scheme, const SolveMember *members, const SolveSteps *steps,
                 gsize count, guint threads, const SolveMonitor *monitor, double *records)
{
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
  Batches self = {scheme, members, steps, monitor, records, order, starts};
  gsize room = 0;

  for (guint i = 0; i < count; i++) {
    records[i * solve_family_record_size(scheme->family)] = NAN;
    if (study_steps_are_feasible(&steps[i]))
      g_array_append_val(order, i);
  }
  g_array_sort_with_data(order, compare_members, (gpointer) steps);
  for (guint i = 0, start = 0; i < order->len; i++) {
    const SolveSteps *own = &steps[g_array_index(order, guint, i)];

    room = MIN(room, study_steps_batch(own));
    if (i - start >= room || solve_steps_compare(own, &steps[g_array_index(order, guint, start)])) {
      start = i;
      room = study_steps_batch(own);
      g_array_append_val(starts, start);
    }
  }
  g_array_append_val(starts, order->len);
  study_crew_run(threads, starts->len - 1, run_batch, NULL, &self, monitor->cancellable);
}

/* Whether a run bears out the last, coarser one. An instability ends a run after a few steps, so
 * its time moves with them; that of a true blow-up stays. */
static gboolean
confirms(const StudyScheme *scheme, const SolveMember *member, double h, double *last,
         double *record)
{
  const double until = study_measure_until(scheme->sweep, member);
  const SolveRecord a = solve_family_record(scheme->family, last);
  const SolveRecord b = solve_family_record(scheme->family, record);

  if (*a.life < until || *b.life < until)
    return *a.life < until && *b.life < until &&
           (fabs(*a.life - *b.life) < 0.05 * *b.life || MIN(*a.life, *b.life) > 1000 * h);

  g_autofree double *features = g_new(double, 2 * study_measure_n_features(scheme->sweep));
  double *finer = features + study_measure_n_features(scheme->sweep);
  study_measure_read(scheme, member, last, features);
  study_measure_read(scheme, member, record, finer);
  return scheme->sweep->measure->classes ||
         fabs(*features - *finer) <= 10 * scheme->sweep->tol * fabs(*finer);
}

void
study_points_retry(const StudyScheme *scheme, const SolveMember *members, gsize count,
                   const SolveMonitor *monitor, double *records)
{
  const gsize size = solve_family_record_size(scheme->family);
  g_autofree double *fresh = g_new0(double, count *size);
  SolveGrain grain = scheme->grain;
  guint doubts[SOLVE_MAX_LANES] = {0}, index[SOLVE_MAX_LANES];
  SolveMember again[SOLVE_MAX_LANES];
  SolveSteps steps[SOLVE_MAX_LANES];

  for (gsize i = 0; i < count; i++)
    doubts[i] = records[i * size] < study_measure_until(scheme->sweep, &members[i]) ? 2 : 0;

  for (guint retry = 0; retry < MAX_RETRIES; retry++) {
    guint n = 0;

    grain.step /= 2;
    grain.least++;
    grain.micro = MIN(2 * grain.micro, G_MAXINT / 2);
    for (guint i = 0; i < count; i++) {
      if (doubts[i] == 0)
        continue;

      const SolveSteps first = solve_family_steps(scheme->family, &members[i], &scheme->grain);
      const double part = records[i * size] / study_measure_until(scheme->sweep, &members[i]);

      steps[n] = solve_family_steps(scheme->family, &members[i], &grain);
      if (steps[n].calls * part > MAX(RETRY_CALLS, 16 * first.calls))
        doubts[i] = 0;
      again[n] = members[i];
      index[n] = i;
      n += doubts[i] > 0;
    }
    if (n == 0)
      return;
    study_points_run(scheme, again, steps, n, 1, monitor, fresh);

    for (guint k = 0; k < n; k++) {
      double *last = records + index[k] * size, *record = fresh + k * size;
      const gboolean sound = *record >= study_measure_until(scheme->sweep, &again[k]);

      if (isnan(*record)) {
        doubts[index[k]] = 0;
        continue;
      }
      if (confirms(scheme, &again[k], steps[k].h, last, record))
        doubts[index[k]] = sound ? 0 : doubts[index[k]] - 1;
      else
        doubts[index[k]] = 2;
      memcpy(last, record, size * sizeof(double));
    }
  }
}

static guint
solve(const StudyScheme *scheme, const SolveMember *members, gsize count,
      const SolveMonitor *monitor, double *records)
{
  SolveSteps steps[SOLVE_MAX_LANES];
  guint missed = 0;

  for (gsize i = 0; i < count; i++) {
    gboolean trusted = TRUE;

    if (scheme->check.single)
      solve_family_run_single(scheme->family, &members[i], scheme->sweep->tol / 10, monitor,
                              records + i * solve_family_record_size(scheme->family), &trusted);
    else
      steps[i] = solve_family_steps(scheme->family, &members[i], &scheme->grain);
    missed += !trusted;
  }
  if (!scheme->check.single) {
    study_points_run(scheme, members, steps, count, 1, monitor, records);
    study_points_retry(scheme, members, count, monitor, records);
  }
  return missed;
}

/* A long chaotic transient can look settled by chance, so an attractor that no spot has reached
 * must be seen in two runs. @before is the last run's features, or NULL. */
static gboolean
has_settled(const StudyScheme *scheme, const double *features, const double *before)
{
  const guint n = solve_family_n_rows(scheme->family);
  gboolean seen = before && before[0] <= 1 && study_basins_match(features, before, n);

  for (guint i = 0; i < scheme->n_known && !seen; i++)
    seen = study_basins_match(features, scheme->known + i * study_measure_n_features(scheme->sweep),
                              n);
  return features[0] <= 1 && seen;
}

guint
study_points_measure(const StudyScheme *scheme, SolveMember *members, gsize count,
                     const SolveMonitor *monitor, guint8 *states, double *features)
{
  const StudySweep *sweep = scheme->sweep;
  const gsize size = solve_family_record_size(scheme->family),
              width = study_measure_n_features(sweep);
  const SolveMonitor quiet = {.cancellable = monitor->cancellable};
  g_autofree double *records = g_new0(double, count *size);
  g_autofree double *before = g_new0(double, width);
  guint index[SOLVE_MAX_LANES], missed = 0;

  for (guint i = 0; i < count; i++)
    index[i] = i;
  for (guint round = 0; count > 0; round++) {
    gsize unsettled = 0;

    if (round == 0)
      missed = solve(scheme, members, count, monitor, records);
    else
      solve(scheme, members, count, &quiet, records);
    for (gsize k = 0; k < count; k++) {
      const double life = records[k * size];
      double *own = features + index[k] * width;

      if (isnan(life) && round > 0)
        continue;
      states[index[k]] = isnan(life) ? STUDY_POINT_UNDEFINED : STUDY_POINT_FAILED;
      if (!(life >= study_measure_until(sweep, &members[k])))
        continue;

      memcpy(before, own, width * sizeof(double));
      study_measure_read(scheme, &members[k], records + k * size, own);
      if (isfinite(*own))
        states[index[k]] = STUDY_POINT_DONE;
      if (round < scheme->lengthenings && !has_settled(scheme, own, round > 0 ? before : NULL)) {
        members[unsettled] = members[k];
        for (guint e = 0; e <= SOLVE_MAX_WINDOWS; e++)
          members[unsettled].edges[e] *= STUDY_LENGTHENING;
        index[unsettled++] = index[k];
      }
    }
    count = unsettled;
  }
  return missed;
}
