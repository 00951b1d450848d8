/* The error of a run, from its distance to a finer one. */
#include <math.h>

#include "model/eval/dde-tape.h"
#include "study/sweep/study-sweep-private.h"

/* A measure can agree by chance, or because both runs damp an oscillation away. So the runs must
 * also agree on the way, to this share of how far each variable moves. */
#define WAY_TOL 0.02
/* One that grows later moves far, so at the first probes they must also agree to this share of its
 * size then. */
#define FIRST_TOL 0.25
/* Even then one pair is no proof, unless it stays within this many of the measure's tolerances. */
#define CLOSE 3
/* Of a variable's size: rounding, two runs that start out alike, and two that have parted. */
#define ROUNDING 1e-11
#define RESOLVED 5e-4
#define PARTED 0.02
/* The pairs of parted runs that must agree on an attractor, or in a row on a value, and the error
 * until they have. */
#define ATTRACTOR_VOTES 4
#define VALUE_VOTES 2
#define UNPROVEN 8
/* Once two runs have parted, later ones count as parted until their doubt is down to this. */
#define ADRIFT 8
/* For a value, the probes after these only show whether runs part. */
#define FIRST_PROBES 3
/* An orbit runs through parameters with quite different horizons, so only these can be early, and
 * those within so many of its own turns: the first may come before anything has happened. */
#define ORBIT_PROBES 2
#define ORBIT_TURNS 12

/* A variable's values at the probes and then, if it is watched, at the edges. */
typedef struct {
  guint count;
  double values[SOLVE_N_PROBES + SOLVE_MAX_WINDOWS + 1];
} Way;

static Way
read_way(const StudyScheme *scheme, double *data, guint variable)
{
  const StudySweep *sweep = scheme->sweep;
  const SolveRecord record = solve_family_record(scheme->family, data);
  const guint n = sweep->base->model->n_variables, n_rows = solve_family_n_rows(scheme->family);
  const gboolean all = sweep->measure->classes;
  Way way = {0};

  for (guint probe = 0; probe < SOLVE_N_PROBES; probe++)
    way.values[way.count++] = record.probes[probe * n + variable];
  for (guint edge = 0;
       edge <= sweep->measure->watch.n_windows && (all || variable == MIN(sweep->variable, n - 1));
       edge++)
    way.values[way.count++] = record.edges[edge * n_rows + (all ? variable : 0)];
  return way;
}

/* Up to the end of the first window. */
static DdeRange
sampled_range(const Way *way)
{
  DdeRange range = {INFINITY, -INFINITY};

  for (guint mark = 0; mark < MIN(way->count, SOLVE_N_PROBES + 2); mark++)
    range = (DdeRange){fmin(range.low, way->values[mark]), fmax(range.high, way->values[mark])};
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

/* A measure near 0 is judged against the variable's own size. The runs are @apart on the way. */
static void
compare_values(const StudySweep *sweep, const SolveMember *member, double coarse, double fine,
               double size, double apart, StudyVotes *votes, StudyComparison *result)
{
  const double unit = fabs(study_measure_unit(sweep, member->values));
  const double allowed = sweep->tol * MAX(fabs(fine), sweep->measure->least * size * unit);

  result->error = fmax(result->error, ratio(fabs(coarse - fine), allowed));
  result->doubt = ratio(apart * unit, CLOSE * allowed);
  votes->allowed = allowed;
}

/* After a chaotic transient, two runs that have parted may settle on the same attractor by chance.
 * So all runs must, and enough of them, or else two must keep together. */
static void
vote_on_attractor(const double *coarse, const double *fine, guint n, StudyVotes *votes,
                  StudyComparison *result)
{
  votes->torn |= result->resolved && !study_basins_match(coarse, fine, n);
  if (result->error >= UNPROVEN)
    return;
  votes->proven |= ++votes->agreed >= ATTRACTOR_VOTES;
  if (votes->proven && !votes->torn)
    return;
  result->error = UNPROVEN;
  result->pending = !votes->torn;
}

/* In chaos a mean or an extreme scatters from run to run, and now and then two fall together. */
static void
vote_on_value(StudyVotes *votes, StudyComparison *result)
{
  votes->agreed = result->error <= 1 ? votes->agreed + 1 : 0;
  votes->parted |= result->resolved && result->parted;

  const gboolean apart = result->parted || (votes->parted && result->doubt > ADRIFT);
  if (!apart || votes->agreed >= VALUE_VOTES)
    return;
  result->error = MAX(result->error, UNPROVEN);
  result->pending = votes->agreed > 0;
}

/* How many probes come too soon for chaos to have parted two runs, of which one has @features. */
static guint
count_early(const StudyScheme *scheme, const SolveMember *member, const double *features)
{
  const double until = study_measure_until(scheme->sweep, member);
  const double turns = scheme->sweep->measure->orbit
                           ? ORBIT_TURNS * (until - member->edges[0]) / features[0]
                           : INFINITY;
  guint count = 1;

  while (count < SOLVE_N_PROBES &&
         solve_probe_time(until, count) <=
             fmin(scheme->horizon, count < ORBIT_PROBES ? INFINITY : turns))
    count++;
  return count;
}

StudyComparison
study_compare_records(const StudyScheme *scheme, const SolveMember *member, double *coarse,
                      double *fine, StudyVotes *votes)
{
  const StudySweep *sweep = scheme->sweep;
  const gboolean attractor = sweep->measure->classes;
  /* These describe where a run ends up, and not the run. */
  const gboolean lasting = attractor || sweep->measure->orbit;
  const gsize width = study_measure_n_features(sweep);
  g_autofree double *features = g_new(double, 2 * width);
  StudyComparison result = {.resolved = TRUE};
  double orbit_size = 0;

  study_measure_read(scheme, member, coarse, features);
  study_measure_read(scheme, member, fine, features + width);

  const guint n_early = count_early(scheme, member, features + width);

  for (guint i = 0; i < sweep->base->model->n_variables; i++) {
    const Way a = read_way(scheme, coarse, i), b = read_way(scheme, fine, i);
    const gboolean watched = b.count > SOLVE_N_PROBES;
    const DdeRange range = sampled_range(&b);
    const double size = MAX(range.high, -range.low);
    double apart = 0, first_size = 0;

    for (guint mark = 0; mark < FIRST_PROBES; mark++)
      first_size = fmax(first_size, fmax(fabs(a.values[mark]), fabs(b.values[mark])));

    for (guint mark = 0; mark < b.count; mark++) {
      const double gap = fabs(a.values[mark] - b.values[mark]);
      const gboolean early = mark < n_early;
      double allowed = WAY_TOL * (range.high - range.low) + ROUNDING * size;

      result.parted |= watched && !early && gap > PARTED * size;
      if (!lasting && mark >= FIRST_PROBES && mark < SOLVE_N_PROBES)
        continue;
      if (mark < FIRST_PROBES && !watched)
        allowed = MIN(allowed, FIRST_TOL * first_size + ROUNDING * size);
      /* Basins hang on the way to an attractor, as far as chaos lets that be compared. */
      if (lasting)
        allowed = early ? MIN(allowed, sweep->tol * size) : INFINITY;
      result.error = fmax(result.error, ratio(gap, allowed));
      apart = fmax(apart, gap);
      result.resolved &= !early || gap <= RESOLVED * size;
    }
    if (attractor)
      result.error =
          fmax(result.error, compare_traits(features, features + width, i, sweep->tol, size));
    else if (watched && lasting)
      orbit_size = size;
    else if (watched)
      compare_values(sweep, member, features[0], features[1], size, apart, votes, &result);
  }
  votes->allowed = lasting ? sweep->tol * orbit_size : votes->allowed;
  if (sweep->measure->orbit)
    study_orbit_compare(features, features + width, sweep->tol, orbit_size, votes, &result);
  else if (!attractor)
    vote_on_value(votes, &result);
  else if (result.parted && features[width] <= 1)
    vote_on_attractor(features, features + width, sweep->base->model->n_variables, votes, &result);
  return result;
}
