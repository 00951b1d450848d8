/* The error of an orbit, from its distance to that of a finer run.
 *
 * An orbit is a set of values: a cycle is the same whichever of them comes first. In chaos two runs
 * give different members of one set, however fine they are, and that is no error.
 */
#include <math.h>
#include <stdlib.h>

#include "base/base-number.h"
#include "study/sweep/study-sweep-private.h"

/* Two draws from one set may be this many times further apart than the halves of either. */
#define ALIKE 4
/* Within so many tolerances, values may scatter by the error of the steps alone. */
#define NOISE 30
/* Of the variable's size: runs so far apart have parted, whatever their sets. */
#define PARTED 0.02
/* The pairs in a row that are enough where the runs start out within the tolerance and their sets
 * are alike; and in any case, as after a chaotic transient. */
#define FEW_VOTES 2
#define MANY_VOTES 4
/* A gap that falls so many times from one pair to the next is of the steps, and not of chaos. */
#define CLOSING 2.5
/* The error until then, which sets how much finer the next run is. */
#define LEAST_DOUBT 8
#define MOST_DOUBT 100
#define MAX_SHIFT 3

/* How far a value of @a can be from the nearest of @b. Both are ascending. */
static double
reach(const double *a, guint n_a, const double *b, guint n_b)
{
  double furthest = 0;

  for (guint i = 0, k = 0; i < n_a; i++) {
    while (k + 1 < n_b && b[k + 1] <= a[i])
      k++;
    furthest = fmax(furthest, fmin(fabs(a[i] - b[k]), fabs(a[i] - b[MIN(k + 1, n_b - 1)])));
  }
  return furthest;
}

/* Hausdorff's. */
static double
distance(const double *a, guint n_a, const double *b, guint n_b)
{
  if (n_a == 0 || n_b == 0)
    return 0;

  g_autofree double *x = g_memdup2(a, n_a * sizeof *a);
  g_autofree double *y = g_memdup2(b, n_b * sizeof *b);

  qsort(x, n_a, sizeof *x, base_compare_doubles);
  qsort(y, n_b, sizeof *y, base_compare_doubles);
  return fmax(reach(x, n_a, y, n_b), reach(y, n_b, x, n_a));
}

/* Between the earlier and the later half of an orbit: 0 for a cycle. */
static double
scatter(const double *values, guint count)
{
  return distance(values, count / 2, values + count / 2, count - count / 2);
}

/* How far apart the two get in the order of time, where @a may begin with a few values more: an
 * error in the phase moves a maximum across the start of the window. */
static double
stray(const double *a, guint n_a, const double *b, guint n_b)
{
  double least = INFINITY;

  for (guint shift = 0; shift <= MIN(MAX_SHIFT, n_a / 4); shift++) {
    double apart = 0;

    for (guint k = 0; k < MIN(n_a - shift, n_b); k++)
      apart = fmax(apart, fabs(a[k + shift] - b[k]));
    least = fmin(least, apart);
  }
  return least;
}

void
study_orbit_compare(const double *coarse, const double *fine, double tol, double size,
                    StudyVotes *votes, StudyComparison *result)
{
  if (isnan(*coarse) || isnan(*fine)) {
    result->error = INFINITY;
    return;
  }

  const guint n_a = (guint) *coarse, n_b = (guint) *fine;
  const double *a = coarse + 1, *b = fine + 1, gap = distance(a, n_a, b, n_b);
  const double start = result->error;

  for (guint k = 0; k < n_b; k++)
    size = fmax(size, fabs(b[k]));

  const double error = gap > 0 ? gap / (tol * size) : 0;
  const double grain = error > 1 ? fmax(scatter(a, n_a), scatter(b, n_b)) : 0;
  const gboolean alike = gap <= ALIKE * grain;
  const guint needed = start > 1 ? MANY_VOTES : error <= 1 ? 1 : alike ? FEW_VOTES : MANY_VOTES;
  const double apart = fmax(gap, fmin(stray(a, n_a, b, n_b), stray(b, n_b, a, n_a)));

  result->parted = error > 1 && apart > fmin(alike ? fmax(grain / 2, NOISE * tol * size) : INFINITY,
                                             PARTED * size);
  if (result->parted && CLOSING * gap < votes->gap)
    votes->agreed = 0;
  votes->gap = gap;
  votes->parted = result->parted;
  votes->agreed = error <= 1 || result->parted ? votes->agreed + 1 : 0;
  result->pending = votes->agreed > 0 && votes->agreed < needed;
  if (votes->agreed == 0)
    result->error = fmax(start, error);
  else if (result->pending)
    result->error = CLAMP(start, LEAST_DOUBT, MOST_DOUBT);
  else
    result->error = fmax(fmin(start, 1), result->parted ? 0 : error);
}
