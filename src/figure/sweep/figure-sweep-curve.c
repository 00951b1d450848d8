/* A measure against one parameter, with its peaks. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/base-number.h"
#include "figure/sweep/figure-sweep-private.h"

#define MAX_PEAKS 32
#define MAX_LABELS 4
/* The room for a peak's label, in pixels. */
#define LABEL_WIDTH 150
/* How far a peak must stand above its surroundings, as a part of the curve's range. */
#define PROMINENCE 0.04
#define MAX_DOTTED 48

static int
compare_by(gconstpointer a, gconstpointer b, gpointer data)
{
  const double *keys = data;
  return base_compare_doubles(&keys[*(const guint *) a], &keys[*(const guint *) b]);
}

/* The points that are not pending, from left to right. */
static GArray *
list_points(const StudySweepResult *result)
{
  GArray *points = g_array_new(FALSE, FALSE, sizeof(guint));

  for (guint point = 0; point < result->sweep->n_points; point++)
    if (result->states[point] != STUDY_POINT_PENDING)
      g_array_append_val(points, point);
  g_array_sort_with_data(points, compare_by, result->sweep->axes[0].values);
  return points;
}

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

static PlotRange
value_range(const StudySweepResult *result)
{
  PlotRange range = plot_range_empty();

  for (gsize point = 0; point < result->sweep->n_points; point++)
    plot_range_add(&range, result->values[point]);
  return range;
}

GArray *
figure_sweep_find_peaks(const StudySweepResult *result)
{
  g_autoptr(GArray) points = list_points(result);
  g_autoptr(GArray) rising = g_array_new(FALSE, FALSE, sizeof(guint));
  GArray *peaks = g_array_new(FALSE, FALSE, sizeof(guint));
  const PlotRange range = value_range(result);
  /* A ripple within the tolerance is no peak. */
  const double drop = MAX(PROMINENCE * (range.max - range.min),
                          2 * result->sweep->tol * MAX(fabs(range.min), fabs(range.max)));

  for (guint i = 0; i < points->len; i++)
    /* The first test looks at one neighbour, and spares most points the long walk. */
    if (result->states[g_array_index(points, guint, i)] == STUDY_POINT_DONE &&
        falls_away(result, points, i, 1, 0) && falls_away(result, points, i, -1, drop) &&
        falls_away(result, points, i, 1, drop))
      g_array_append_val(rising, g_array_index(points, guint, i));
  g_array_sort_with_data(rising, compare_by, (gpointer) result->values);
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
static void
mark_peaks(const StudySweepResult *result, const GArray *peaks, const Plot *plot, PlotPanel *panel)
{
  const PlotPen pen = {.ink = PLOT_INK_VERMILION, .marker = PLOT_MARKER_DIAMOND, .size = 9};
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

/* Shades each stretch of points that blow up, out to halfway to its neighbours. */
static void
shade_failures(const StudySweepResult *result, const GArray *points, const PlotPen *pen,
               PlotPanel *panel)
{
  const double *x = result->sweep->axes[0].values;
  const guint *order = &g_array_index(points, guint, 0);

  for (guint first = 0, end = 0; first < points->len; first = MAX(end, first + 1)) {
    for (end = first; end < points->len && result->states[order[end]] == STUDY_POINT_FAILED;)
      end++;
    if (end > first)
      plot_add_span(panel, pen, first > 0 ? (x[order[first - 1]] + x[order[first]]) / 2 : -INFINITY,
                    end < points->len ? (x[order[end - 1]] + x[order[end]]) / 2 : INFINITY, NULL);
  }
}

static PlotAxis *
add_value_axis(const StudySweepResult *result, gboolean peaked, Plot *plot)
{
  g_autofree char *label = figure_sweep_measure_markup(result->sweep);
  PlotAxisSpec spec = {
      .key = "value", .label = label, .range = value_range(result), .pad = 0.05, .follows = TRUE};
  PlotRange held;

  spec.log = figure_sweep_wants_log(result->sweep, spec.range);
  if (peaked && !spec.log)
    spec.range.max += 0.06 * (spec.range.max - spec.range.min);

  /* During a drag the axis holds still, but stretches before it loses the curve. */
  if (plot_view_get_held(plot_view(plot), spec.key, &held) &&
      !plot_view_get_range(plot_view(plot), spec.key, NULL) && !spec.log) {
    const double room =
        2 * spec.pad * (MAX(spec.range.max, held.max) - MIN(spec.range.min, held.min));

    if (spec.range.min < held.min || spec.range.max > held.max) {
      spec.range = (PlotRange){spec.range.min < held.min ? spec.range.min - room : held.min,
                               spec.range.max > held.max ? spec.range.max + room : held.max};
      spec.key = NULL;
      spec.pad = 0;
    }
  }
  return plot_add_axis(plot, &spec);
}

void
figure_sweep_build_curve(const StudySweepResult *result, const double *current, Plot *plot)
{
  const StudyAxis *axis = &result->sweep->axes[0];
  const PlotPen pen = {.ink = PLOT_INK_BLUE, .width = 2, .size = 6};
  const PlotPen failed = {.ink = PLOT_INK_MUTED, .fill = 0.22};
  const PlotPen missed = {.ink = PLOT_INK_WARNING, .marker = PLOT_MARKER_CROSS, .size = 7};
  g_autoptr(GArray) points = list_points(result);
  g_autoptr(GArray) peaks = figure_sweep_find_peaks(result);
  g_autofree PlotPoint *line = g_new(PlotPoint, points->len + 1);
  g_autofree char *label = figure_sweep_param_markup(result->sweep, 0);
  PlotRange range = plot_range_empty();

  for (guint i = 0; i < axis->count; i++)
    plot_range_add(&range, axis->values[i]);
  for (guint i = 0; i < points->len; i++) {
    const guint point = g_array_index(points, guint, i);
    line[i] = (PlotPoint){axis->values[point], result->values[point]};
  }

  PlotAxis *x = plot_add_axis(plot, &(PlotAxisSpec){.key = axis->listed ? NULL : FIGURE_SWEEP_X,
                                                    .label = label,
                                                    .log = axis->log,
                                                    .range = range,
                                                    .pad = axis->count <= MAX_DOTTED ? 0.02 : 0});
  PlotPanel *panel = plot_add_panel(plot, 0, 0, x, add_value_axis(result, peaks->len > 0, plot));

  plot_panel_set_grid(panel, TRUE);
  shade_failures(result, points, &failed, panel);
  if (result->counts[STUDY_POINT_FAILED] > 0)
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_SPAN, failed, .label = _("Blows up")});
  figure_sweep_add_missed_legend(result, (PlotLegendSpec){PLOT_SWATCH_MARKER, .pen = missed}, plot);
  if (current)
    plot_add_vertical_rule(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .dash = PLOT_DASH_DOTTED},
                           current[0], NULL, NULL);
  plot_lay_out(plot);

  plot_add_line(panel, &pen, line, points->len);
  for (guint i = 0; i < points->len; i++)
    if (result->states[g_array_index(points, guint, i)] == STUDY_POINT_MISSED)
      plot_add_markers(panel, &missed, &line[i], 1);
    else if (points->len <= MAX_DOTTED ||
             ((i == 0 || isnan(line[i - 1].y)) && (i + 1 == points->len || isnan(line[i + 1].y))))
      plot_add_markers(panel, &pen, &line[i], 1);
  mark_peaks(result, peaks, plot, panel);
}
