#include "study/trajectory/study-gap.h"

#include <math.h>

#define MAX_STROBES 600

/* Takes over @times. */
static StudyGap
measure(const SolveCurve *a, const SolveCurve *b, double *times, gsize count)
{
  const guint n = a->problem->dimension;
  double *values = g_atomic_rc_box_alloc(MAX(count, 1) * n * sizeof(double));
  StudyGap gap = {count, times, values, 0, 0};

  for (guint i = 0; i < n; i++) {
    double low = INFINITY, high = -INFINITY, largest = 0;

    for (gsize k = 0; k < count; k++) {
      const double reference = solve_curve_value(b, i, times[k]);

      values[k * n + i] = fabs(solve_curve_value(a, i, times[k]) - reference);
      largest = fmax(largest, values[k * n + i]);
      low = fmin(low, reference);
      high = fmax(high, reference);
    }
    gap.largest = MAX(gap.largest, largest);
    /* A variable that hardly moves is judged by its size, or any error in it would look large. */
    const double range = MAX(high - low, 0.25 * MAX(fabs(low), fabs(high)));
    gap.relative = fmax(gap.relative, range > 0 ? largest / range : 0);
  }
  return gap;
}

static double
trusted_by_both(const SolveCurve *a, const SolveCurve *b)
{
  const double end = MIN(a->trusted_until, b->trusted_until);

  /* Close to a blow-up, a hair's difference in time is any difference in value. */
  return a->stop == SOLVE_STOP_DONE && b->stop == SOLVE_STOP_DONE
             ? end
             : MIN(end, 0.95 * MIN(a->end, b->end));
}

StudyGap
study_gap_at_nodes(const SolveCurve *stepped, const SolveCurve *reference, gsize most)
{
  const gsize nodes = solve_curve_n_nodes(stepped), stride = nodes / most + 1;
  const double end = MIN(reference->trusted_until,
                         reference->end * (reference->stop == SOLVE_STOP_DONE ? 1 : 0.95));
  double *times = g_atomic_rc_box_alloc((nodes / stride + 1) * sizeof(double));
  gsize count = 0;

  for (gsize k = 0; k < nodes && solve_curve_node_time(stepped, k) <= end * (1 + 1e-12);
       k += stride)
    times[count++] = solve_curve_node_time(stepped, k);
  return measure(stepped, reference, times, count);
}

StudyGap
study_gap_at_strobes(const SolveCurve *a, const SolveCurve *b)
{
  const double T = a->problem->period, last = floor(trusted_by_both(a, b) / T * (1 + 1e-13));
  const gsize count = (gsize) MIN(last, MAX_STROBES) + 1;
  double *times = g_atomic_rc_box_alloc(count * sizeof(double));

  for (gsize k = 0; k < count; k++)
    times[k] = k == 0 ? 0 : T * round(last * (double) k / (double) (count - 1));
  return measure(a, b, times, count);
}

StudyGap
study_gap_copy(const StudyGap *gap)
{
  if (gap->times) {
    g_atomic_rc_box_acquire((gpointer) gap->times);
    g_atomic_rc_box_acquire((gpointer) gap->values);
  }
  return *gap;
}

void
study_gap_clear(StudyGap *gap)
{
  if (gap->times) {
    g_atomic_rc_box_release((gpointer) gap->times);
    g_atomic_rc_box_release((gpointer) gap->values);
  }
  *gap = (StudyGap){0};
}
