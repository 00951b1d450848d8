/* How far SAM is from the averaged solution, and that from the oscillatory one, against time. */
#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_SERIES 2
#define MARKER_SPACING 7.0
/* An error plunges wherever it changes sign. The axis follows it this far below its peak. */
#define DEPTH 1e-4

typedef struct {
  const StudyGap *gap;
  PlotPen pen;
  const char *label;
  const char *absence; /* why there is no gap, or NULL */
} Series;

static Series
get_series(const FigureScene *scene, guint index)
{
  const StudyRun *run = scene->run;
  const StudyCurve other = index == 0 ? STUDY_CURVE_SAM : STUDY_CURVE_OSCILLATORY;
  const gboolean replaced =
      run->theorem.curve && run->theorem.curve != run->traces[STUDY_CURVE_AVERAGED].curve;
  Series series = {
      .gap = index == 0 ? &run->sam_error : &run->averaging_error,
      .pen = figure_pen(other),
      /* Translators: keep the tags. */
      .label = index == 0 ? _("SAM against averaged")
               : replaced ? _("Theorem 1 against oscillatory at <v>kT</v>")
                          : _("Averaged against oscillatory at <v>kT</v>"),
  };

  series.pen.key = index == 0 ? FIGURE_KEY_SAM_ERROR : FIGURE_KEY_AVERAGING_ERROR;
  series.pen.width = 1.2;
  series.pen.size = index == 0 ? 7 : 5.5;
  series.absence = figure_absence(&run->traces[other]);
  if (!series.absence)
    series.absence = figure_absence(&run->traces[STUDY_CURVE_AVERAGED]);
  if (!series.absence && index == 1 && run->theorem.curve == NULL)
    series.absence =
        run->theorem.pending ? figure_absence(&run->theorem) : _("zero by construction");
  if (!series.absence && series.gap->count == 0)
    series.absence = _("not available");
  return series;
}

static gboolean
is_drawn(const Series *series, const Plot *plot)
{
  return !series->absence && !plot_is_hidden(plot, series->pen.key);
}

/* The first of the gap's times at or after @t. */
static gsize
index_from(const StudyGap *gap, double t)
{
  gsize from = 0;

  for (gsize length = gap->count; length > 0;) {
    const gsize half = length / 2;
    const gboolean before = gap->times[from + half] < t;
    from += before ? half + 1 : 0;
    length = before ? length - half - 1 : half;
  }
  return from;
}

static PlotPoint
gap_point(const FigureScene *scene, const StudyGap *gap, gsize index, guint variable)
{
  return (PlotPoint){gap->times[index], gap->values[index * scene->problem->dimension + variable]};
}

/* The points over @times and one beyond each end; of those that share a pixel, the largest. */
static GArray *
gap_points(const FigureScene *scene, const Plot *plot, const StudyGap *gap, guint variable,
           PlotRange times)
{
  GArray *points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  const double pixel = (times.max - times.min) / figure_panel_width(plot);
  const gsize first = index_from(gap, times.min);
  const gsize last = MIN(index_from(gap, times.max) + 1, gap->count);
  double column = NAN;

  for (gsize i = first > 0 ? first - 1 : 0; i < last; i++) {
    const PlotPoint point = gap_point(scene, gap, i, variable);
    if (floor(point.x / pixel) != column)
      g_array_append_val(points, point);
    else if (point.y > g_array_index(points, PlotPoint, points->len - 1).y)
      g_array_index(points, PlotPoint, points->len - 1) = point;
    column = floor(point.x / pixel);
  }
  return points;
}

static void
fit_points(const GArray *points, PlotRange *range)
{
  PlotRange own = plot_range_empty();

  for (guint i = 0; i < points->len; i++)
    if (g_array_index(points, PlotPoint, i).y > 0)
      plot_range_add(&own, g_array_index(points, PlotPoint, i).y);
  plot_range_add(range, own.max);
  plot_range_add(range, MAX(own.min, own.max * DEPTH));
}

static const char *
explain_emptiness(const FigureScene *scene, const Plot *plot)
{
  const Series first = get_series(scene, 0), second = get_series(scene, 1);

  if (scene->problem->not_averageable)
    return scene->problem->not_averageable;
  if (is_drawn(&first, plot) || is_drawn(&second, plot))
    return _("The errors are zero here.");
  for (guint i = 0; i < STUDY_N_CURVES; i++)
    if (scene->run->traces[i].pending)
      return NULL;
  return first.absence && second.absence ? _("There are no two curves to compare.") : NULL;
}

static void
add_panel(const FigureScene *scene, Plot *plot, PlotAxis *time, guint row)
{
  const guint variable = scene->trajectory.variables[row];
  g_autofree char *key = g_strconcat("error.", scene->model->variables[variable].name, NULL);
  g_autofree char *name = plot_markup_name(scene->model->variables[variable].label);
  /* Translators: the label of an axis; %s is a variable. */
  g_autofree char *label = g_strdup_printf(_("error in %s"), name);
  GArray *points[N_SERIES] = {NULL};
  PlotRange range = plot_range_empty();

  for (guint i = 0; i < N_SERIES; i++) {
    const Series series = get_series(scene, i);
    if (is_drawn(&series, plot)) {
      points[i] = gap_points(scene, plot, series.gap, variable, plot_axis_range(time));
      fit_points(points[i], &range);
    }
  }

  /* At least a factor of ten, so that the axis reads as a logarithmic one. */
  const gboolean empty = range.min > range.max;
  range.min = empty ? range.min : fmin(range.min, range.max / 10);
  PlotAxis *axis = plot_add_axis(
      plot,
      &(PlotAxisSpec){
          .key = key, .label = label, .log = TRUE, .range = range, .pad = 0.1, .follows = TRUE});
  PlotPanel *panel = plot_add_panel(plot, row, 0, time, axis);
  const char *why = empty ? explain_emptiness(scene, plot) : NULL;
  g_autofree char *message = why ? g_markup_escape_text(why, -1) : NULL;

  plot_panel_set_grid(panel, !empty);
  plot_panel_set_message(panel, message);
  figure_add_delay_rules(scene, plot, panel, row == 0);
  if (row == 0)
    figure_note_stop(scene, panel, PLOT_SIDE_BELOW_RIGHT);
  for (guint i = N_SERIES; i-- > 0;) {
    if (!points[i])
      continue;

    const PlotPen pen = get_series(scene, i).pen;
    const PlotPoint *data = (const PlotPoint *) points[i]->data;
    plot_add_line(panel, &pen, data, points[i]->len);
    if (points[i]->len * MARKER_SPACING <= figure_panel_width(plot))
      plot_add_markers(panel, &pen, data, points[i]->len);
    g_array_unref(points[i]);
  }
}

static void
probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const FigureScene *scene = data;
  const guint variable = scene->trajectory.variables[plot_panel_index(panel)];
  g_autofree char *time = plot_markup_reading(at.x, plot_panel_x_range(panel));

  plot_readout_add(readout, NULL, FIGURE_MARKUP_T, time);
  for (guint i = 0; i < N_SERIES; i++) {
    const Series series = get_series(scene, i);
    if (!is_drawn(&series, plot_panel_plot(panel)))
      continue;

    const double *times = series.gap->times;
    gsize n = MIN(index_from(series.gap, at.x), series.gap->count - 1);
    if (n > 0 && at.x - times[n - 1] < times[n] - at.x)
      n--;

    const PlotPoint point = gap_point(scene, series.gap, n, variable);
    g_autofree char *value = plot_markup_number(point.y, 3);
    plot_readout_add(readout, &series.pen, series.label, value);
    plot_readout_mark(readout, &series.pen, point);
  }
}

void
figure_build_error(const FigureScene *scene, Plot *plot)
{
  PlotAxis *time = figure_add_time_axis(scene, plot);
  const guint n_panels = figure_count_panels(scene, plot);

  for (guint row = 0; row < n_panels; row++)
    add_panel(scene, plot, time, row);
  for (guint i = 0; i < N_SERIES; i++) {
    const Series series = get_series(scene, i);
    g_autofree char *largest = plot_markup_number(series.gap->largest, 2);
    /* Translators: %s is the largest error. */
    g_autofree char *detail = g_strdup_printf(_("up to %s"), largest);
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_LINE_MARKER, series.pen, series.label,
                                            series.absence ? series.absence : detail,
                                            series.absence != NULL});
  }
  figure_add_panel_legend(scene, plot, n_panels);

  g_autofree char *summary =
      /* Translators: for a screen reader; %s is the model's title. */
      g_strdup_printf(_("%s: the errors of SAM and of averaging against time, on a logarithmic "
                        "axis."),
                      scene->model->title);
  plot_set_summary(plot, summary);
  plot_set_probe(plot, probe, figure_scene_ref(scene), (GDestroyNotify) figure_scene_unref);
  plot_lay_out(plot);
}
