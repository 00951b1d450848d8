/* The error of a run, from its distance to a finer one. */
#include <math.h>

#include "model/eval/dde-tape.h"
#include "study/sweep/study-sweep-private.h"

/* A measure can agree by chance, or because both runs damp an oscillation away. So the runs must
 * also agree on the way, to this share of how far the variable moves. */
#define WAY_TOL 0.02
/* Of a variable's size: rounding, two runs that start out alike, and two that have parted. */
#define ROUNDING 1e-11
#define RESOLVED 5e-4
#define PARTED 0.02

/* The range of @row at the probes and at the edges, which follow them in a record. */
static DdeRange
sampled_range(const SolveRecord *record, guint n_rows, guint row)
{
  DdeRange range = {INFINITY, -INFINITY};

  for (guint mark = 0; mark < SOLVE_N_PROBES + 2; mark++)
    range = (DdeRange){fmin(range.low, record->probes[mark * n_rows + row]),
                       fmax(range.high, record->probes[mark * n_rows + row])};
  return range;
}

static double
ratio(double gap, double allowed)
{
  return gap == 0 ? 0 : isfinite(gap) ? gap / allowed : INFINITY;
}

/* What is left of a transient is no error of the steps. */
static double
compare_traits(const double *coarse, const double *fine, guint variable, double tol, double size)
{
  const double *x = coarse + 1 + variable * STUDY_N_TRAITS,
               *y = fine + 1 + variable * STUDY_N_TRAITS;
  const double gap = fabs(x[STUDY_TRAIT_LOW] - y[STUDY_TRAIT_LOW]) +
                     fabs(x[STUDY_TRAIT_HIGH] - y[STUDY_TRAIT_HIGH]);
  const double span = y[STUDY_TRAIT_HIGH] - y[STUDY_TRAIT_LOW];
  const double noise =
      MAX(coarse[0], fine[0]) > 1 ? x[STUDY_TRAIT_SLACK] + y[STUDY_TRAIT_SLACK] : 0;

  return ratio(gap, tol * (span + size) + noise);
}

/* A measure near 0 is judged against the variable's own size. */
static double
compare_values(const StudySweep *sweep, const SolveMember *member, double coarse, double fine,
               double size)
{
  const double least = sweep->measure->least * size * study_measure_unit(sweep, member);

  return ratio(fabs(coarse - fine), sweep->tol * MAX(fabs(fine), least));
}

StudyComparison
study_compare_records(const StudyScheme *scheme, const SolveMember *member, double *coarse,
                      double *fine)
{
  const StudySweep *sweep = scheme->sweep;
  const gboolean attractor = sweep->measure->classes;
  const gsize width = study_measure_n_features(sweep);
  const guint n_rows = solve_family_n_rows(scheme->family);
  const guint n_marks = SOLVE_N_PROBES + sweep->measure->watch.n_windows + 1;
  const SolveRecord a = solve_family_record(scheme->family, coarse);
  const SolveRecord b = solve_family_record(scheme->family, fine);
  g_autofree double *features = g_new(double, 2 * width);
  StudyComparison result = {0, TRUE, FALSE};

  study_measure_read(scheme, member, coarse, features);
  study_measure_read(scheme, member, fine, features + width);
  for (guint row = 0; row < (attractor ? n_rows : 1); row++) {
    const DdeRange range = sampled_range(&b, n_rows, row);
    const double size = MAX(range.high, -range.low);

    for (guint mark = 0; mark < n_marks; mark++) {
      const double gap = fabs(a.probes[mark * n_rows + row] - b.probes[mark * n_rows + row]);
      const gboolean early = mark == 0 || (mark < SOLVE_N_PROBES &&
                                           solve_probe_time(study_measure_until(sweep, member),
                                                            mark) <= scheme->horizon);
      double allowed = WAY_TOL * (range.high - range.low) + ROUNDING * size;

      /* Basins hang on the way to an attractor, as far as chaos lets that be compared. */
      if (attractor)
        allowed = early ? MIN(allowed, sweep->tol * size) : INFINITY;
      result.error = fmax(result.error, ratio(gap, allowed));
      result.resolved &= !early || gap <= RESOLVED * size;
      result.parted |= !early && gap > PARTED * size;
    }
    result.error = fmax(
        result.error, attractor ? compare_traits(features, features + width, row, sweep->tol, size)
                                : compare_values(sweep, member, features[0], features[1], size));
  }
  return result;
}
