/* The error of a run, from its distance to a finer one. */
#include <math.h>

#include "study/sweep/study-sweep-private.h"

/* Two runs that both damp an oscillation away agree in the end, but not early on. */
#define PROBE_TOL 0.02

/* The size of @row early in the run. */
static double
early_size(const SolveRecord *record, guint n_rows, guint row)
{
  double size = 0;

  for (guint probe = 0; probe < SOLVE_N_PROBES; probe++)
    size = fmax(size, fabs(record->probes[probe * n_rows + row]));
  return size;
}

static double
ratio(double gap, double allowed)
{
  return gap == 0 ? 0 : isfinite(gap) ? gap / allowed : INFINITY;
}

/* The finer run has some of the error too. Its share is taken as if the order were 3, not 4. */
static double
safety(const SolveSteps *coarse, const SolveSteps *fine)
{
  const double part =
      fine->micro > coarse->micro ? (double) coarse->micro / fine->micro : fine->h / coarse->h;

  return 1 / (1 - pow(MIN(part, 0.85), 3));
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

double
study_compare_trials(const StudyScheme *scheme, const SolveMember *member, const StudyTrial *coarse,
                     const StudyTrial *fine, double *gaps)
{
  const StudySweep *sweep = scheme->sweep;
  const gboolean attractor = sweep->measure->classes;
  const gsize width = study_measure_n_features(sweep);
  const guint n_rows = solve_family_n_rows(scheme->family);
  const SolveRecord a = solve_family_record(scheme->family, coarse->record);
  const SolveRecord b = solve_family_record(scheme->family, fine->record);
  g_autofree double *features = g_new(double, 2 * width);
  double error = 0;

  study_measure_read(scheme, member, coarse->record, features);
  study_measure_read(scheme, member, fine->record, features + width);
  for (guint row = 0; row < (attractor ? n_rows : 1); row++) {
    const double size = fmax(early_size(&b, n_rows, row), fabs(b.edges[n_rows + row]));

    for (guint probe = 0, i = row; probe < SOLVE_N_PROBES; probe++, i += n_rows) {
      const double gap = ratio(fabs(a.probes[i] - b.probes[i]), size);
      /* Basins hang on the way to an attractor, as far as chaos lets that be compared. */
      const gboolean strict =
          attractor && solve_probe_time(sweep->base->until, probe) <= scheme->horizon;

      gaps[probe] = fmax(gaps[probe], gap);
      error = fmax(error, gap / (strict ? sweep->tol : PROBE_TOL));
    }
    error =
        fmax(error, attractor ? compare_traits(features, features + width, row, sweep->tol, size)
                              : safety(coarse->steps, fine->steps) *
                                    compare_values(sweep, member, features[0], features[1], size));
  }
  return error;
}
