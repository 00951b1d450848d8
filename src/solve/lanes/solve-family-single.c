/* A member's record from the adaptive solvers, for the forcing that fixed steps cannot follow. */
#include <math.h>

#include "base/base-number.h"
#include "solve/lanes/solve-lanes-private.h"
#include "solve/solve-method.h"

/* In each window. Their number does not grow with the run, and so neither does the memory. */
#define N_SAMPLES 32768
#define EFFORT 20000000
#define GOLDEN 0.6180339887498949

/* Evenly spaced, and where that is sparse against the period, spread over all its phases. */
static void
add_samples(GArray *times, double from, double to, double period)
{
  double gap = (to - from) / N_SAMPLES;

  if (gap > period / 32)
    gap =
        period * (gap > period ? floor(gap / period) + GOLDEN : 1 / (floor(period / gap) + GOLDEN));
  for (guint k = 0; from + (k + 0.5) * gap < to; k++) {
    const double t = from + (k + 0.5) * gap;
    g_array_append_val(times, t);
  }
}

static void
read_rows(const SolveFamily *family, const SolveCurve *curve, double t, double *rows)
{
  for (guint row = 0; row < family->n_rows; row++)
    rows[row] = row < family->n_watched ? solve_curve_value(curve, family->rows[row], t) : 0;
}

static void
read_window(const SolveFamily *family, const SolveMember *member, const SolveCurve *curve,
            guint window, const SolveRecord *record)
{
  const guint n_rows = family->n_rows, n = family->n_watched;
  const double from = member->edges[window], to = member->edges[window + 1];
  double *before = record->edges + window * n_rows, *after = before + n_rows;
  double *low = record->low + window * n_rows, *high = record->high + window * n_rows;
  g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
  g_autofree double *x = g_new0(double, n_rows);

  add_samples(times, from, to, 2 * G_PI / fabs(member->omega));
  read_rows(family, curve, to, after);
  for (guint row = 0; row < n; row++) {
    low[row] = MIN(before[row], after[row]);
    high[row] = MAX(before[row], after[row]);
  }
  for (guint row = n; row < n_rows; row++)
    after[row] = before[row];

  for (guint k = 0; k < times->len; k++) {
    const double t = g_array_index(times, double, k), weight = (to - from) / times->len;

    read_rows(family, curve, t, x);
    for (guint row = 0; row < n; row++) {
      low[row] = MIN(low[row], x[row]);
      high[row] = MAX(high[row], x[row]);
    }
    if (family->watch.integral == SOLVE_INTEGRAL_PLAIN) {
      after[n] += weight * x[0];
    } else if (family->watch.integral == SOLVE_INTEGRAL_FOURIER) {
      after[n] += weight * x[0] * cos(member->slow * t);
      after[n + 1] += weight * x[0] * sin(member->slow * t);
    }
  }
}

gboolean
solve_family_run_single(const SolveFamily *family, const SolveMember *member, double tol,
                        const SolveMonitor *monitor, double *record, gboolean *trusted)
{
  const SolveWatch *watch = &family->watch;
  const SolveRecord to = solve_family_record(family, record);
  const double until = member->edges[watch->n_windows];
  const gboolean sampled = watch->extremes || watch->integral != SOLVE_INTEGRAL_NONE;
  g_autoptr(SolveProblem) problem = solve_family_problem(family, member, NULL);
  g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));

  g_array_append_vals(times, member->edges, watch->n_windows + 1);
  for (guint probe = 0; probe < SOLVE_N_PROBES; probe++)
    g_array_append_vals(times, &(double){solve_probe_time(until, probe)}, 1);
  for (guint window = 0; sampled && window < watch->n_windows; window++)
    add_samples(times, member->edges[window], member->edges[window + 1],
                2 * G_PI / fabs(member->omega));
  g_array_sort(times, base_compare_doubles);

  const SolveOptions options = {.tol = tol,
                                .effort = EFFORT,
                                .times = &g_array_index(times, double, 0),
                                .n_times = times->len,
                                .monitor = *monitor};
  g_autoptr(SolveCurve) curve =
      problem ? solve_run(problem, SOLVE_METHOD_AUTO, &options, NULL) : NULL;

  *to.life = curve && curve->stop != SOLVE_STOP_LIMIT ? MIN(curve->end, until) : NAN;
  *trusted = curve && curve->trusted_until >= curve->end && curve->stop != SOLVE_STOP_LIMIT;
  if (curve == NULL || curve->stop != SOLVE_STOP_DONE)
    return !g_cancellable_is_cancelled(monitor->cancellable);

  *to.life = until;
  for (guint probe = 0; probe < SOLVE_N_PROBES; probe++)
    read_rows(family, curve, solve_probe_time(until, probe), to.probes + probe * family->n_rows);
  for (guint edge = 0; edge <= watch->n_windows; edge++)
    read_rows(family, curve, member->edges[edge], to.edges + edge * family->n_rows);
  for (guint window = 0; sampled && window < watch->n_windows; window++)
    read_window(family, member, curve, window, &to);
  return TRUE;
}
