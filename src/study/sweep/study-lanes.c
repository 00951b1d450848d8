/* Runs some points in as few batches of lanes as their steps allow. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/eval/dde-machine.h"
#include "study/sweep/study-sweep-private.h"

#define BATCH_BYTES (16.0 * 1024 * 1024)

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
run_batch(const StudyScheme *scheme, const SolveMember *all_members, const SolveSteps *all_steps,
          const guint *order, guint count, const SolveMonitor *monitor, double *all_records)
{
  const gsize size = solve_family_record_size(scheme->family);
  g_autofree double *records = g_new0(double, count *size);
  SolveMember members[SOLVE_MAX_LANES];
  SolveSteps steps[SOLVE_MAX_LANES];

  for (guint i = 0; i < count; i++) {
    members[i] = all_members[order[i]];
    steps[i] = all_steps[order[i]];
  }
  solve_family_run(scheme->family, members, steps, count, scheme->nudge, monitor, records);
  for (guint i = 0; i < count; i++)
    memcpy(all_records + order[i] * size, records + i * size, size * sizeof(double));
}

void
study_lanes_run(const StudyScheme *scheme, const SolveMember *members, const SolveSteps *steps,
                gsize count, const SolveMonitor *monitor, double *records)
{
  guint order[STUDY_MAX_BATCH];

  for (guint i = 0; i < count; i++)
    order[i] = i;
  qsort_r(order, count, sizeof *order, compare_members, (gpointer) steps);
  for (guint start = 0, end = 1; start < count; start = end++) {
    gsize room = study_steps_batch(&steps[order[start]]);

    for (; end < count && solve_steps_compare(&steps[order[start]], &steps[order[end]]) == 0;
         end++) {
      const gsize own = study_steps_batch(&steps[order[end]]);

      room = MIN(room, own);
      if (end - start >= room)
        break;
    }
    run_batch(scheme, members, steps, order + start, end - start, monitor, records);
  }
}
