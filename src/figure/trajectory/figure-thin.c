#include "figure/trajectory/figure-thin.h"

#include <math.h>

#include "base/base-number.h"
#include "plot/plot-build.h"

/* A turn counts from this share of the range of all the values, if that is more than rounding. */
#define VISIBLE 0.01
#define ROUNDING 1e-10
/* A group strays when a point of it is off its chord by this share of that. */
#define BENT 0.15

typedef struct {
  double index;
  PlotPoint point;
} Mark;

typedef struct {
  Mark start, end; /* the end is the next group's start */
  Mark low, high;
} Group;

static Mark
get_mark(const FigureMarks *marks, double index)
{
  return (Mark){index, marks->point(marks->source, index)};
}

static void
look(const FigureMarks *marks, Group *group, double index)
{
  if (!(index > group->start.index && index < group->end.index))
    return;

  const Mark mark = get_mark(marks, index);
  group->low = mark.point.y < group->low.point.y ? mark : group->low;
  group->high = mark.point.y > group->high.point.y ? mark : group->high;
}

static Group
survey(const FigureMarks *marks, Mark start, Mark end, guint looks)
{
  const double count = end.index - start.index, gap = fmax(count / looks, 1);
  Group group = {start, end, start, start};

  for (guint i = 0; i < fmin(count, looks); i++)
    look(marks, &group, start.index + floor((i + base_spread(i)) * gap));
  for (int power = gap > 1 ? ilogb(gap) : -1; power >= 0; power--) {
    for (int side = -1; side <= 1; side += 2) {
      look(marks, &group, group.low.index + ldexp(side, power));
      look(marks, &group, group.high.index + ldexp(side, power));
    }
  }
  return group;
}

GArray *
figure_thin_series(const FigureMarks *marks, guint looks, double height, gboolean *turned)
{
  GArray *points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(Group));
  const double origin = floor(marks->first / marks->stride);
  PlotRange range = plot_range_empty();

  if (!(marks->first <= marks->last))
    return points;

  Mark start = get_mark(marks, marks->first);
  for (guint i = 0; i <= floor(marks->last / marks->stride) - origin; i++) {
    const Mark end = get_mark(marks, fmin((origin + i + 1) * marks->stride, marks->last));
    const Group group = survey(marks, start, end, looks);

    plot_range_add(&range, group.low.point.y);
    plot_range_add(&range, group.high.point.y);
    g_array_append_val(groups, group);
    start = end;
  }

  const double least =
      fmax(VISIBLE * fmax(range.max - range.min, height), ROUNDING * fabs(range.max));
  for (guint i = 0; i < groups->len; i++) {
    const Group *group = &g_array_index(groups, Group, i);
    const gboolean dips =
        group->low.point.y < fmin(group->start.point.y, group->end.point.y) - least;
    const gboolean peaks =
        group->high.point.y > fmax(group->start.point.y, group->end.point.y) + least;
    const gboolean whole = i > 0 || fmod(marks->first, marks->stride) == 0;

    g_array_append_vals(points, &group->start.point, whole && !(dips && peaks) ? 1 : 0);
    g_array_append_vals(points, &group->low.point, dips ? 1 : 0);
    g_array_append_vals(points, &group->high.point, peaks ? 1 : 0);
    *turned |= dips || peaks;
  }
  return points;
}

GArray *
figure_thin_cloud(const FigureMarks *marks)
{
  GArray *points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  const double count = marks->last - marks->first;
  PlotPoint start = count >= 0 ? get_mark(marks, marks->first).point : (PlotPoint){0, 0};

  for (guint i = 0; i * marks->stride <= count; i++) {
    const double from = marks->first + i * marks->stride;
    const double to = fmin(from + marks->stride, marks->last);
    /* Evenly spread shares would make a stride of their own. */
    const double share = base_spread((guint64) i * i);
    const PlotPoint end = get_mark(marks, to).point;
    const double skipped = floor(share * (to - from)), part = skipped / fmax(to - from, 1);
    const PlotPoint inner = skipped > 0 ? get_mark(marks, from + skipped).point : start;
    const PlotPoint chord = {end.x - start.x, end.y - start.y};
    const gboolean strays =
        hypot(inner.x - start.x - part * chord.x, inner.y - start.y - part * chord.y) >
        BENT * hypot(chord.x, chord.y);

    g_array_append_vals(points, strays ? &inner : &start, 1);
    start = end;
  }
  return points;
}
