/* The variables against time, one panel each. */
#include "figure/trajectory/figure-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure/trajectory/figure-events.h"
#include "figure/trajectory/figure-thin.h"
#include "figure/trajectory/figure-trace.h"

/* In pixels: markers closer than the first are thinned to at least the second. */
#define SAM_CROWDED 9.0
#define SAM_THINNED 17.0
#define STROBE_CROWDED 8.0
#define STROBE_THINNED 26.0
/* The pointer is on an event within so many pixels. */
#define EVENT_REACH 5.0
/* How many values of a thinned group are read. Those of SAM cost next to nothing. */
#define SAM_LOOKS 1024
#define STROBE_LOOKS 24
/* A variable that changes by less than this part of its size is constant up to rounding. */
#define FLAT 1e-10

typedef struct {
  const FigureScene *scene;
  Plot *plot;
  PlotAxis *axis;
  PlotRange times;
  FigureLegend legend;
  double sam_spacing; /* in pixels, as drawn */
  GArray *strobe;     /* the times that are marked */
} TimeView;

/* The traces of a panel, which must all be known before its axis is. */
typedef struct {
  GPtrArray *traces;
  GArray *pens;
  PlotRange range;
} Traces;

static double
choose_stride(double spacing, double crowded, double thinned)
{
  return spacing >= crowded ? 1 : figure_round_stride(thinned / spacing);
}

static void
choose_strides(TimeView *view)
{
  const SolveProblem *problem = view->scene->problem;
  const SolveCurve *sam = view->scene->run->traces[STUDY_CURVE_SAM].curve;
  const double pixels = figure_panel_width(view->plot) / (view->times.max - view->times.min) /
                        pow(plot_canvas(view->plot)->style.line_scale, 0.7);

  if (sam) {
    const double spacing = pixels * problem->tau / MAX(sam->steps, 1);
    view->legend.sam_stride = choose_stride(spacing, SAM_CROWDED, SAM_THINNED);
    view->sam_spacing = spacing * view->legend.sam_stride;
  }
  if (!problem->not_periodic)
    view->legend.strobe_stride =
        choose_stride(pixels * problem->period, STROBE_CROWDED, STROBE_THINNED);
  /* Otherwise the traces tell. */
  if (!figure_shown_curve(view->scene, view->plot, STUDY_CURVE_OSCILLATORY))
    view->legend.envelope = figure_trace_weight(view->plot, problem, view->times) < 0.5;
}

static void
keep_trace(Traces *traces, FigureTrace *trace, PlotPen pen, double fit_until)
{
  figure_trace_fit(trace, fit_until, &traces->range);
  g_ptr_array_add(traces->traces, trace);
  g_array_append_val(traces->pens, pen);
}

static void
keep_curve(const TimeView *view, Traces *traces, const SolveCurve *curve, guint variable,
           StudyCurve which, PlotPen pen, const PlotRange *shown)
{
  if (curve)
    keep_trace(traces,
               figure_trace_new(view->plot, curve, variable, which == STUDY_CURVE_OSCILLATORY,
                                view->times, shown),
               pen, figure_fit_until(curve, view->times));
}

static void
collect_traces(const TimeView *view, guint variable, const PlotRange *shown, Traces *traces)
{
  static const StudyCurve order[] = {STUDY_CURVE_OSCILLATORY, STUDY_CURVE_AVERAGED};
  const FigureScene *scene = view->scene;

  for (guint ghost = 0; ghost < scene->ghosts->len; ghost++) {
    for (guint i = 0; i < G_N_ELEMENTS(order); i++) {
      guint own = 0;
      const SolveCurve *curve =
          figure_ghost_curve(scene, view->plot, ghost, order[i], variable, &own);
      keep_curve(view, traces, curve, own, order[i], figure_ghost_pen(ghost, order[i]), shown);
    }
  }
  keep_trace(traces, figure_trace_new_history(view->plot, scene->problem, variable, view->times),
             (PlotPen){.ink = PLOT_INK_MUTED, .width = 1.8}, INFINITY);
  for (guint i = 0; i < G_N_ELEMENTS(order); i++)
    keep_curve(view, traces, figure_shown_curve(scene, view->plot, order[i]), variable, order[i],
               figure_pen(order[i]), shown);
  keep_curve(view, traces, figure_mean_curve(scene), variable, STUDY_CURVE_AVERAGED,
             figure_mean_pen(), shown);
}

typedef struct {
  const SolveCurve *curve;
  guint variable;
} Column;

static PlotPoint
node_point(gconstpointer source, double index)
{
  const Column *column = source;

  return (PlotPoint){solve_curve_node_time(column->curve, (gsize) index),
                     solve_curve_node_value(column->curve, (gsize) index, column->variable)};
}

static PlotPoint
strobe_point(gconstpointer source, double index)
{
  const Column *column = source;
  const double t = fmin(index * column->curve->problem->period, column->curve->end);

  return (PlotPoint){t, solve_curve_value(column->curve, column->variable, t)};
}

static GArray *
sam_points(TimeView *view, guint variable, PlotRange *range)
{
  const SolveCurve *sam = figure_shown_curve(view->scene, view->plot, STUDY_CURVE_SAM);
  const PlotRange bounds = figure_sam_bounds(*range);

  if (!sam)
    return g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  const FigureMarks marks = {
      node_point, &(Column){sam, variable}, (double) figure_node_from(sam, view->times.min),
      (double) figure_node_from(sam, nextafter(view->times.max, INFINITY)) - 1,
      view->legend.sam_stride};
  GArray *points =
      figure_thin_series(&marks, SAM_LOOKS, range->max - range->min, &view->legend.sam_turned);

  for (guint i = 0; i < points->len; i++) {
    const PlotPoint point = g_array_index(points, PlotPoint, i);

    if (point.x <= figure_fit_until(sam, view->times) && point.y >= bounds.min &&
        point.y <= bounds.max)
      plot_range_add(range, point.y);
  }
  return points;
}

/* A value of SAM that the axis leaves out must not pass unseen. */
static void
add_off_scale(TimeView *view, PlotPanel *panel, const GArray *markers)
{
  const PlotRange range = plot_panel_y_range(panel);
  const double inset = 0.04 * (range.max - range.min);

  for (int above = 0; above < 2; above++) {
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
    const PlotPen pen = figure_off_scale_pen(above);

    for (guint i = 0; i < markers->len; i++) {
      const PlotPoint marker = g_array_index(markers, PlotPoint, i);
      const PlotPoint point = {marker.x, above ? range.max - inset : range.min + inset};
      if (above ? marker.y > range.max : marker.y < range.min)
        g_array_append_val(points, point);
    }
    plot_add_markers(panel, &pen, (const PlotPoint *) points->data, points->len);
    view->legend.off_scale |= points->len > 0;
  }
}

static void
add_strobe(TimeView *view, PlotPanel *panel, guint variable)
{
  const SolveCurve *curve = figure_shown_curve(view->scene, view->plot, STUDY_CURVE_OSCILLATORY);
  const double period = view->scene->problem->period;
  const PlotRange shown = plot_panel_y_range(panel);
  const PlotPen pen = figure_strobe_pen();

  plot_add_rug(panel, &pen, (const double *) view->strobe->data, view->strobe->len);
  if (!curve || view->strobe->len == 0 || plot_is_hidden(view->plot, pen.key))
    return;

  const FigureMarks marks = {
      strobe_point, &(Column){curve, variable}, ceil(fmax(view->times.min, 0) / period),
      floor(fmin(view->times.max, curve->end) / period * (1 + 1e-15)), view->legend.strobe_stride};
  g_autoptr(GArray) dots =
      figure_thin_series(&marks, STROBE_LOOKS, shown.max - shown.min, &view->legend.strobe_turned);
  plot_add_markers(panel, &pen, (const PlotPoint *) dots->data, dots->len);
}

/* The history, and the stretches where the solution is doubtful or missing. */
static void
add_regions(const TimeView *view, PlotPanel *panel, gboolean labelled)
{
  const FigureScene *scene = view->scene;
  const SolveCurve *curve = figure_shown_curve(scene, view->plot, STUDY_CURVE_OSCILLATORY);
  const PlotPen warning = {.ink = PLOT_INK_WARNING, .fill = 0.1};

  if (scene->problem->lookback > 0)
    plot_add_span(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .fill = 0.075}, -INFINITY, 0,
                  labelled ? _("history") : NULL);
  if (scene->trajectory.transient > 0)
    plot_add_span(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .fill = 0.04}, 0,
                  scene->trajectory.transient, labelled ? _("transient") : NULL);
  if (curve && curve->trusted_until < curve->end)
    plot_add_span(panel, &warning, curve->trusted_until,
                  curve->stop == SOLVE_STOP_DONE ? INFINITY : curve->end,
                  labelled ? _("tolerance not met") : NULL);

  figure_add_stop_rule(scene, panel, labelled);
}

static PlotPanel *
add_panel(TimeView *view, guint row)
{
  const FigureScene *scene = view->scene;
  const guint variable = scene->trajectory.variables[row];
  g_autofree char *key = g_strconcat("y.", scene->model->variables[variable].name, NULL);
  g_autofree char *label = plot_markup_name(scene->model->variables[variable].label);
  g_autoptr(GPtrArray) kept = g_ptr_array_new_with_free_func((GDestroyNotify) figure_trace_free);
  g_autoptr(GArray) pens = g_array_new(FALSE, FALSE, sizeof(PlotPen));
  Traces traces = {kept, pens, plot_range_empty()};
  PlotRange shown;
  PlotAxisSpec spec = {.key = key,
                       .label = label,
                       .pad = 0.1,
                       .follows = TRUE,
                       .name = scene->model->variables[variable].name,
                       .noise = figure_noise(scene, variable, view->times)};
  const gboolean zoomed = plot_get_chosen_range(view->plot, &spec, &shown);

  collect_traces(view, variable, zoomed ? &shown : NULL, &traces);
  g_autoptr(GArray) markers = sam_points(view, variable, &traces.range);
  spec.range = traces.range;
  if (!plot_view_get_range(plot_view(view->plot), FIGURE_AXIS_TIME, NULL))
    spec.noise = fmax(spec.noise, FLAT * fabs(traces.range.max));
  PlotPanel *panel =
      plot_add_panel(view->plot, row, 0, view->axis, plot_add_axis(view->plot, &spec));

  add_regions(view, panel, row == 0);
  figure_add_delay_rules(scene, view->plot, panel, row == 0);
  figure_add_event_rules(scene, panel);
  for (guint i = 0; i < kept->len; i++) {
    const FigureTrace *trace = g_ptr_array_index(kept, i);
    const PlotPen *pen = &g_array_index(pens, PlotPen, i);
    figure_trace_add(trace, panel, pen);
    if (g_strcmp0(pen->key, FIGURE_KEY_OSCILLATORY) == 0 && trace->columns > 0 &&
        trace->weight < 0.5)
      view->legend.envelope = TRUE;
  }
  add_strobe(view, panel, variable);

  PlotPen pen = figure_pen(STUDY_CURVE_SAM);
  pen.size = CLAMP(3.5 + 0.17 * view->sam_spacing, 5.5, pen.size);
  plot_add_markers(panel, &pen, (const PlotPoint *) markers->data, markers->len);
  if (!zoomed)
    add_off_scale(view, panel, markers);
  return panel;
}

static void
read_value(PlotReadout *readout, const PlotPanel *panel, PlotPen pen, const char *label,
           PlotPoint at)
{
  if (isnan(at.y))
    return;

  g_autofree char *text = plot_markup_reading(at.y, plot_panel_y_range(panel));
  plot_readout_add(readout, &pen, label, text);
  plot_readout_mark(readout, &pen, at);
}

/* SAM has values at its step points only, so this reads the nearest. */
static void
read_sam(PlotReadout *readout, const PlotPanel *panel, const SolveCurve *sam, guint variable,
         double t)
{
  gsize n = MIN(figure_node_from(sam, t), solve_curve_n_nodes(sam) - 1);

  if (n > 0 && t - solve_curve_node_time(sam, n - 1) < solve_curve_node_time(sam, n) - t)
    n--;

  const PlotPoint at = {solve_curve_node_time(sam, n), solve_curve_node_value(sam, n, variable)};
  g_autofree char *when = figure_markup_assignment("t", at.x);
  /* Translators: %s is a time, such as "t = 0.5". */
  g_autofree char *label = g_strdup_printf(_("SAM at %s"), when);
  read_value(readout, panel, figure_pen(STUDY_CURVE_SAM), label, at);
}

/* Names the event that the pointer is on, if there is one. */
static void
read_event(PlotReadout *readout, const PlotPanel *panel, const FigureScene *scene, double t)
{
  const PlotRange times = plot_panel_x_range(panel);
  const double reach = EVENT_REACH * (times.max - times.min) / plot_panel_rect(panel).width;
  const FigureEvents near =
      figure_shown_events(scene, plot_panel_plot(panel), (PlotRange){t - reach, t + reach});
  const PlotPen pen = figure_event_pen();

  if (near.count != 1)
    return;

  g_autofree char *when = figure_markup_assignment("t", near.times[0]);
  plot_readout_add(readout, &pen, _("Event"), when);
}

static void
probe(const PlotPanel *panel, PlotPoint at, PlotReadout *readout, gconstpointer data)
{
  const FigureScene *scene = data;
  const Plot *plot = plot_panel_plot(panel);
  const guint variable = scene->trajectory.variables[plot_panel_index(panel)];
  g_autofree char *time = plot_markup_reading(at.x, plot_panel_x_range(panel));

  plot_readout_add(readout, NULL, FIGURE_MARKUP_T, time);
  if (at.x < 0) {
    if (scene->problem->lookback > 0)
      read_value(readout, panel, (PlotPen){.ink = PLOT_INK_MUTED}, _("History"),
                 (PlotPoint){at.x, figure_history_value(scene->problem, variable, at.x)});
    return;
  }

  for (StudyCurve which = STUDY_CURVE_OSCILLATORY; which > STUDY_CURVE_SAM; which--) {
    const SolveCurve *curve = figure_shown_curve(scene, plot, which);
    if (curve)
      read_value(readout, panel, figure_pen(which), figure_curve_name(scene, which),
                 (PlotPoint){at.x, solve_curve_value(curve, variable, at.x)});
  }

  if (figure_mean_curve(scene))
    read_value(readout, panel, figure_mean_pen(), _("Mean"),
               (PlotPoint){at.x, solve_curve_value(figure_mean_curve(scene), variable, at.x)});

  const SolveCurve *sam = figure_shown_curve(scene, plot, STUDY_CURVE_SAM);
  if (sam && solve_curve_n_nodes(sam) > 0)
    read_sam(readout, panel, sam, variable, at.x);
  read_event(readout, panel, scene, at.x);
}

static void
set_summary(const TimeView *view, guint n_panels)
{
  const FigureScene *scene = view->scene;
  const double last = fmin(view->times.max, scene->problem->until);
  g_autoptr(GString) names = g_string_new(NULL);
  g_autofree char *title = g_markup_escape_text(scene->model->title, -1);
  g_autofree char *from = plot_markup_number(fmax(view->times.min, 0), 9);
  g_autofree char *to = plot_markup_number(last, 9);

  for (guint i = 0; i < n_panels; i++) {
    const guint variable = scene->trajectory.variables[i];
    g_autofree char *name = plot_markup_name(scene->model->variables[variable].label);
    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", name);
  }

  /* Translators: for a screen reader. The model's title, its variables, and two times. */
  g_autofree char *markup =
      g_strdup_printf(_("%s: %s against time, from t = %s to %s."), title, names->str, from, to);
  g_autofree char *summary = plot_markup_to_text(markup);
  plot_set_summary(view->plot, summary);
}

void
figure_build_time(const FigureScene *scene, Plot *plot)
{
  TimeView view = {.scene = scene, .plot = plot, .axis = figure_add_time_axis(scene, plot)};
  const guint n_panels = figure_count_panels(scene, plot);

  view.times = plot_axis_range(view.axis);
  choose_strides(&view);

  g_autoptr(GArray) strobe =
      figure_strobe_times(scene->problem, view.times, view.legend.strobe_stride);
  view.strobe = strobe;
  view.legend.crowded =
      figure_events_are_crowded(plot, figure_shown_events(scene, plot, view.times), view.times);

  PlotPanel *top = add_panel(&view, 0);
  for (guint row = 1; row < n_panels; row++)
    add_panel(&view, row);
  figure_add_curve_legend(scene, plot, &view.legend);
  figure_add_panel_legend(scene, plot, n_panels);
  set_summary(&view, n_panels);
  plot_set_probe(plot, probe, figure_scene_ref(scene), (GDestroyNotify) figure_scene_unref);
  plot_lay_out(plot);
  figure_add_event_marks(scene, top);
}
