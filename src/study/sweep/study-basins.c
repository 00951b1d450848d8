/* Sorts points into attractors by the range of each variable.
 *
 * The best settled points found the classes, and each of the others joins the nearest that its own
 * uncertainty allows. Only the features and the points' numbers count, so merged shards are
 * labelled as the whole sweep is.
 */
#include <math.h>

#include "study/sweep/study-sweep-private.h"

/* A class this many times smaller than a close neighbour is the tail of its spread. */
#define STRAY 10

typedef struct {
  const double *traits; /* of its founder */
  double *slack;        /* by variable: the geometric mean of its members' */
  gsize n_points;
  guint home; /* the class that it has joined, or its own number */
  guint label;
} Class;

typedef struct {
  const double *features;
  gsize width;
  guint n;
  guint n_classes;
  Class classes[STUDY_MAX_ATTRACTORS];
} Sorter;

static int
compare_settled(gconstpointer a, gconstpointer b, gpointer data)
{
  const Sorter *self = data;
  const double x = self->features[*(const guint *) a * self->width];
  const double y = self->features[*(const guint *) b * self->width];

  return (x > y) - (x < y);
}

/* At most 1 where @a and @b may be the same attractor. Each slack is @stride from the next. */
static double
distance(guint n, const double *a, const double *b, const double *slack_a, const double *slack_b,
         gsize stride)
{
  double largest = 0;

  for (guint i = 0; i < n; i++, a += STUDY_N_TRAITS, b += STUDY_N_TRAITS) {
    const double gap = MAX(fabs(a[STUDY_TRAIT_LOW] - b[STUDY_TRAIT_LOW]),
                           fabs(a[STUDY_TRAIT_HIGH] - b[STUDY_TRAIT_HIGH]));
    if (gap > 0)
      largest = MAX(largest, gap / (slack_a[i * stride] + slack_b[i * stride]));
  }
  return largest;
}

gboolean
study_basins_match(const double *a, const double *b, guint n)
{
  return distance(n, a + 1, b + 1, a + 1 + STUDY_TRAIT_SLACK, b + 1 + STUDY_TRAIT_SLACK,
                  STUDY_N_TRAITS) <= 1;
}

static guint
place(Sorter *self, const double *traits)
{
  double least = INFINITY;
  guint nearest = 0;

  for (guint c = 0; c < self->n_classes; c++) {
    const double *other = self->classes[c].traits;
    const double d = distance(self->n, traits, other, traits + STUDY_TRAIT_SLACK,
                              other + STUDY_TRAIT_SLACK, STUDY_N_TRAITS);
    if (d < least) {
      least = d;
      nearest = c;
    }
  }
  if (least > 1 && self->n_classes < STUDY_MAX_ATTRACTORS) {
    nearest = self->n_classes++;
    self->classes[nearest] = (Class){traits, g_new0(double, self->n), .home = nearest};
  }

  Class *class = &self->classes[nearest];
  class->n_points++;
  for (guint i = 0; i < self->n; i++)
    class->slack[i] += log(traits[i * STUDY_N_TRAITS + STUDY_TRAIT_SLACK] + G_MINDOUBLE);
  return nearest;
}

/* On a chaotic attractor some points look settled by chance, and found classes of their own. The
 * uncertainty of a typical member shows them to be one. */
static void
join_classes(Sorter *self)
{
  for (guint c = 0; c < self->n_classes; c++)
    for (guint i = 0; i < self->n; i++)
      self->classes[c].slack[i] =
          exp(self->classes[c].slack[i] / (double) self->classes[c].n_points);

  for (guint c = 0; c < self->n_classes; c++) {
    Class *class = &self->classes[c];

    for (guint earlier = 0; earlier < c && class->home == c; earlier++) {
      const Class *other = &self->classes[earlier];
      const gboolean stray = STRAY * class->n_points < other->n_points;

      if (distance(self->n, class->traits, other->traits, class->slack, other->slack, 1) <=
          (stray ? 2 : 1))
        class->home = other->home;
    }
    if (class->home != c)
      self->classes[class->home].n_points += class->n_points;
  }
}

static gboolean
precedes(const Sorter *self, const Class *a, const Class *b)
{
  for (guint i = 0; i < self->n; i++) {
    const double *x = a->traits + i * STUDY_N_TRAITS, *y = b->traits + i * STUDY_N_TRAITS;
    const double low = x[STUDY_TRAIT_LOW] - y[STUDY_TRAIT_LOW];
    const double high = x[STUDY_TRAIT_HIGH] - y[STUDY_TRAIT_HIGH];

    if (fabs(low + high) > a->slack[i] + b->slack[i])
      return low + high < 0;
    if (fabs(high - low) > a->slack[i] + b->slack[i])
      return high < low;
  }
  return FALSE;
}

static void
list_attractors(Sorter *self, StudySweepResult *result)
{
  Class *sorted[STUDY_MAX_ATTRACTORS];
  guint count = 0;

  /* By insertion, as an order with ties within a slack is not strict enough for qsort(). */
  for (guint c = 0; c < self->n_classes; c++) {
    if (self->classes[c].home != c)
      continue;

    guint at = count++;
    for (; at > 0 && precedes(self, &self->classes[c], sorted[at - 1]); at--)
      sorted[at] = sorted[at - 1];
    sorted[at] = &self->classes[c];
  }

  StudyAttractor *list = g_malloc(count * (sizeof *list + 2 * sizeof(double) * self->n) + 1);
  double *ranges = (double *) (list + count);
  for (guint label = 0; label < count; label++, ranges += 2 * self->n) {
    sorted[label]->label = label;
    list[label] = (StudyAttractor){sorted[label]->n_points, ranges, ranges + self->n};
    for (guint i = 0; i < self->n; i++) {
      const double *traits = sorted[label]->traits + i * STUDY_N_TRAITS;
      const double low = traits[STUDY_TRAIT_LOW], high = traits[STUDY_TRAIT_HIGH];
      const double slack = traits[STUDY_TRAIT_SLACK];
      /* What is left of a transient is not the attractor's. */
      const double middle = fabs(low + high) / 2 <= slack ? 0 : (low + high) / 2;

      ranges[i] = high - low <= slack ? middle : low;
      ranges[self->n + i] = high - low <= slack ? middle : high;
    }
  }
  result->n_attractors = count;
  result->attractors = list;
}

void
study_basins_find(StudySweepResult *result, const double *features, double *labels)
{
  const StudySweep *sweep = result->sweep;
  g_autofree Sorter *self = g_new0(Sorter, 1);
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));

  self->features = features;
  self->width = study_measure_n_features(sweep);
  self->n = sweep->base->model->n_variables;
  for (guint point = 0; point < sweep->n_points; point++)
    if (study_point_has_value(result->states[point]))
      g_array_append_val(order, point);
  g_array_sort_with_data(order, compare_settled, self);

  for (guint i = 0; i < order->len; i++) {
    const guint point = g_array_index(order, guint, i);

    labels[point] = place(self, features + point * self->width + 1);
    result->n_unsettled += features[point * self->width] > 1;
  }
  join_classes(self);
  list_attractors(self, result);
  for (guint i = 0; i < order->len; i++) {
    double *label = &labels[g_array_index(order, guint, i)];
    *label = self->classes[self->classes[(guint) *label].home].label;
  }
  for (guint c = 0; c < self->n_classes; c++)
    g_free(self->classes[c].slack);
}
