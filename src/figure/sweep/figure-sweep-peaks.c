/* The peaks of a single curve. */
#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#include "base/base-number.h"
#include "figure/sweep/figure-sweep-private.h"

#define MAX_PEAKS 32
#define MAX_LABELS 4
/* The room for a peak's label, in pixels. */
#define LABEL_WIDTH 150
/* How far a peak must stand above its surroundings, as a part of the curve's range. */
#define PROMINENCE 0.04
/* It must also stand this many times as high as the points within REACH of it scatter. */
#define CLEARANCE 5
#define REACH 10

/* Whether the curve falls by @drop on one side of entry @at, before it rises above it, ends, or
 * misses its tolerance. */
static gboolean
falls_away(const StudySweepResult *result, const GArray *points, guint at, int side, double drop)
{
  const double top = result->values[g_array_index(points, guint, at)];

  for (gint64 i = (gint64) at + side; i >= 0 && i < points->len; i += side) {
    const guint point = g_array_index(points, guint, i);
    const double value = result->values[point];

    if (result->states[point] != STUDY_POINT_DONE || !(side < 0 ? value < top : value <= top))
      return FALSE;
    if (top - value >= drop)
      return TRUE;
  }
  return FALSE;
}

/* The median second difference near entry @at, which is small on any curve that the points resolve.
 * 0 where they are too few to tell. */
static double
find_scatter(const StudySweepResult *result, const GArray *points, guint at)
{
  const guint *p = (const guint *) points->data;
  double bends[2 * REACH + 1];
  guint count = 0;

  for (guint i = MAX(at, REACH + 1) - REACH; i <= at + REACH && i + 1 < points->len; i++) {
    bends[count] =
        fabs(result->values[p[i - 1]] - 2 * result->values[p[i]] + result->values[p[i + 1]]);
    count += !isnan(bends[count]);
  }
  qsort(bends, count, sizeof *bends, base_compare_doubles);
  return points->len >= FIGURE_SWEEP_FINE && count > 0 ? bends[count / 2] : 0;
}

GArray *
figure_sweep_find_peaks(const StudySweepResult *result)
{
  g_autoptr(GArray) points = figure_sweep_list_points(result->sweep, result->states, 0);
  g_autoptr(GArray) rising = g_array_new(FALSE, FALSE, sizeof(guint));
  GArray *peaks = g_array_new(FALSE, FALSE, sizeof(guint));
  PlotRange range = plot_range_empty();

  for (gsize point = 0; point < result->sweep->n_cells; point++)
    plot_range_add(&range, result->values[point]);

  /* A ripple within the tolerance is no peak. */
  const double noise =
      MAX(result->check.allowed, result->sweep->tol * MAX(fabs(range.min), fabs(range.max)));
  const double least = MAX(PROMINENCE * (range.max - range.min), 2 * noise);
  for (guint i = 0; i < points->len; i++) {
    /* This looks at one neighbour, and spares most points the long walk. */
    if (result->states[g_array_index(points, guint, i)] != STUDY_POINT_DONE ||
        !falls_away(result, points, i, 1, 0))
      continue;

    const double drop = MAX(least, CLEARANCE * find_scatter(result, points, i));
    if (falls_away(result, points, i, -1, drop) && falls_away(result, points, i, 1, drop))
      g_array_append_val(rising, g_array_index(points, guint, i));
  }

  figure_sweep_sort_by(rising, result->values);
  for (guint i = rising->len; i > 0 && peaks->len < MAX_PEAKS; i--)
    g_array_append_val(peaks, g_array_index(rising, guint, i - 1));
  return peaks;
}

/* Four digits, and more where @range is narrow for its size. */
static char *
format_within(double value, PlotRange range)
{
  const double more = log10(MAX(fabs(value) / (range.max - range.min) / 3, 1));
  return plot_markup_number(value, 4 + (int) MIN(more, 10));
}

/* Among many peaks only the highest gets a label. */
void
figure_sweep_mark_peaks(const StudySweepResult *result, const GArray *peaks, PlotPanel *panel)
{
  const Plot *plot = plot_panel_plot(panel);
  const PlotPen pen = {.ink = PLOT_INK_TEXT, .size = 7, .hollow = TRUE};
  const double room = LABEL_WIDTH * MAX(plot_canvas(plot)->style.type_scale, 1);
  g_autofree char *name = figure_sweep_param_markup(result->sweep, 0);
  double labelled[MAX_LABELS];
  guint n_labelled = 0;

  for (guint i = 0; i < peaks->len; i++) {
    const guint point = g_array_index(peaks, guint, i);
    const PlotPoint at = {result->sweep->axes[0].values[point], result->values[point]};
    const double x = plot_panel_to_pixel(panel, at).x;
    gboolean fits = i == 0 || peaks->len <= MAX_LABELS;

    plot_add_markers(panel, &pen, &at, 1);
    for (guint k = 0; k < n_labelled; k++)
      fits &= fabs(labelled[k] - x) >= room;
    if (!fits)
      continue;

    g_autofree char *place = format_within(at.x, plot_panel_x_range(panel));
    g_autofree char *height = format_within(at.y, plot_panel_y_range(panel));
    /* Translators: a peak's label, as in "7.48 at B = 14.2". */
    g_autofree char *text = g_strdup_printf(_("<m>%s</m> at %s<m> = %s</m>"), height, name, place);

    plot_add_text(panel, &(PlotPen){.ink = PLOT_INK_TEXT}, at, PLOT_SIDE_ABOVE, text);
    labelled[n_labelled++] = x;
  }
}
