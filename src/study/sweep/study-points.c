/* Measures some points of a sweep, for longer where they have not settled. */
#include <math.h>
#include <string.h>

#include "study/sweep/study-sweep-private.h"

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

static void
count_point(const StudyScheme *scheme, const StudyVerdict *verdict, StudyCheck *check)
{
  check->n_checked++;
  check->n_averaged += verdict->method != SOLVE_METHOD_DIRECT;
  if (verdict->error <= 1) {
    check->n_sampled += scheme->sweep->measure->orbit && verdict->votes.parted;
    check->error = MAX(check->error, verdict->error * scheme->sweep->tol);
    check->allowed = MAX(check->allowed, verdict->votes.allowed);
  }
}

void
study_points_measure(const StudyScheme *scheme, SolveMember *members, gsize count,
                     const SolveMonitor *monitor, StudyFindings *findings)
{
  guint8 *states = findings->states;
  const StudySweep *sweep = scheme->sweep;
  const gsize size = solve_family_record_size(scheme->family),
              width = study_measure_n_features(sweep);
  const SolveMonitor quiet = {.cancellable = monitor->cancellable};
  g_autofree double *records = g_new0(double, count *size);
  g_autofree double *before = g_new0(double, width);
  StudyVerdict verdicts[STUDY_MAX_BATCH] = {0};
  guint index[STUDY_MAX_BATCH];

  for (guint i = 0; i < count; i++)
    index[i] = i;
  for (guint round = 0; count > 0; round++) {
    gsize unsettled = 0;

    study_ladder_climb(scheme, members, count, round == 0, round == 0 ? monitor : &quiet, records,
                       verdicts);
    for (gsize k = 0; k < count; k++) {
      const double life = records[k * size];
      double *own = findings->features + index[k] * width;

      if (isnan(life) && round > 0)
        continue;
      states[index[k]] = isnan(life) ? STUDY_POINT_UNDEFINED : STUDY_POINT_FAILED;
      if (!(life >= study_measure_until(sweep, &members[k])))
        continue;

      memcpy(before, own, width * sizeof(double));
      study_measure_read(scheme, &members[k], records + k * size, own);
      if (isfinite(*own))
        states[index[k]] = verdicts[k].error <= 1 ? STUDY_POINT_DONE : STUDY_POINT_MISSED;
      if (round == scheme->lengthenings || has_settled(scheme, own, round > 0 ? before : NULL)) {
        count_point(scheme, &verdicts[k], &findings->check);
        continue;
      }
      members[unsettled] = members[k];
      verdicts[unsettled] = verdicts[k];
      for (guint e = 0; e <= SOLVE_MAX_WINDOWS; e++)
        members[unsettled].edges[e] *= STUDY_LENGTHENING;
      index[unsettled++] = index[k];
    }
    count = unsettled;
  }
}
