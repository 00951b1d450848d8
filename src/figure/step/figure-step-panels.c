/* The macro steps above; below them, magnified, the delayed window, the micro-solution and its
 * ends. */
#include "figure/step/figure-step-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure/trajectory/figure-scene.h"
#include "figure/trajectory/figure-trace.h"

/* With more steps than this to a delay, the upper panel keeps to the steps nearby. */
#define TIME_SYMBOL "<v>t</v>"
#define MOST_STEPS_BACK 20
#define NEARBY_STEPS 4
/* How far the fast swing may widen the range of the macro steps, at each end. */
#define SWING_ROOM 1.5
/* In pixels, at the usual size of type. */
#define ROOMY_HEIGHT 320
#define THREE_WIDTH 540
#define TERSE_WIDTH 880
#define NODES_CROWDED 2.5
#define LABELS_APART 72

typedef struct {
  const FigureStep *figure;
  const SolveSamStep *step;
  Plot *plot;
  int nu;
  double T;
  double tau;
  gboolean delayed;
  gboolean reaches_back; /* the upper panel holds the delayed window */
  gboolean roomy;        /* there is a legend and there are titles */
  gboolean terse;        /* the titles have little width */
  guint micro_column;
  double noise;
} View;

static const PlotPen forward_pen = {.ink = PLOT_INK_BLUE, .size = 4.8};
static const PlotPen backward_pen = {.ink = PLOT_INK_SKY, .size = 4.8};
static const PlotPen delayed_pen = {.ink = PLOT_INK_PURPLE, .size = 4.8};
static const PlotPen history_pen = {.ink = PLOT_INK_MUTED, .width = 1.8, .size = 4.8};
static const PlotPen averaged_pen = {.ink = PLOT_INK_TEXT, .opacity = 0.45, .width = 1.2};
static const PlotPen secant_pen = {.ink = FIGURE_STEP_INK_SLOPE, .width = 2.2, .size = 7};
static const PlotPen macro_pen = {
    .ink = FIGURE_STEP_INK_MACRO, .width = 2, .marker = PLOT_MARKER_DIAMOND, .size = 10};

static PlotPoint
node(const View *view, const double *window, int k)
{
  const double centre = view->step->t - (window == view->step->v ? view->tau : 0);

  return (PlotPoint){centre + k * view->T / view->nu, figure_step_node(view->figure, window, k)};
}

static void
fit_window(const View *view, const double *window, PlotRange *range)
{
  for (int k = -view->nu; k <= view->nu; k++)
    plot_range_add(range, node(view, window, k).y);
}

/* One period from the window's middle: forwards when @sign is 1, and backwards when it is -1. */
static void
add_leg(const View *view, PlotPanel *panel, const double *window, int sign, const PlotPen *pen,
        gboolean nodes)
{
  const gsize count = (gsize) view->nu + 1;
  g_autofree PlotPoint *points = g_new(PlotPoint, count);

  for (int k = 0; k <= view->nu; k++)
    points[k] = node(view, window, sign * k);
  plot_add_line(panel, pen, points, count);
  if (nodes)
    plot_add_markers(panel, pen, points, count);
}

static void
add_micro_solution(const View *view, PlotPanel *panel, gboolean nodes)
{
  /* What step 0 has in place of a backward leg is the history, which only a delay reads. */
  if (view->step->backward)
    add_leg(view, panel, view->step->u, -1, &backward_pen, nodes);
  else if (view->delayed)
    add_leg(view, panel, view->step->u, -1, &history_pen, FALSE);
  add_leg(view, panel, view->step->u, 1, &forward_pen, nodes);
}

static void
add_delayed_values(const View *view, PlotPanel *panel, gboolean nodes)
{
  add_leg(view, panel, view->step->v, -1, &delayed_pen, nodes);
  add_leg(view, panel, view->step->v, 1, &delayed_pen, nodes);
}

static void
add_segment(PlotPanel *panel, const PlotPen *pen, PlotPoint from, PlotPoint to)
{
  plot_add_line(panel, pen, (const PlotPoint[]){from, to}, 2);
}

static void
add_symbol(PlotPanel *panel, const PlotPen *pen, PlotPoint at, PlotSide side, const char *letter,
           gsize index)
{
  g_autofree char *symbol = figure_step_symbol(letter, index);

  plot_add_text(panel, pen, at, side, symbol);
}

/* Its name is that of the variable, after the @panel's. */
static PlotAxis *
add_value_axis(const View *view, const char *panel, PlotRange range, gboolean labelled)
{
  const DdeVariable *variable =
      &view->figure->problem->setup->model->variables[view->figure->variable];
  g_autofree char *label = plot_markup_name(variable->label);
  g_autofree char *name = g_strconcat(panel, ".", variable->name, NULL);
  const PlotAxisSpec spec = {.label = labelled ? label : NULL,
                             .symbol = label,
                             .range = range,
                             .pad = view->terse || !view->roomy ? 0.4 : 0.2,
                             .name = name,
                             .noise = view->noise};

  return plot_add_axis(view->plot, &spec);
}

static void
add_corners(const View *view, PlotPanel *panel)
{
  const PlotPen rule = {.ink = PLOT_INK_MUTED, .opacity = 0.8, .dash = PLOT_DASH_DASHED};

  if (!view->delayed)
    return;
  plot_add_span(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .fill = 0.075}, -INFINITY, 0, NULL);
  plot_add_vertical_rule(panel, &rule, view->tau, NULL, NULL);
}

static PlotPoint
macro_point(const View *view, gsize n)
{
  const FigureStep *figure = view->figure;

  return (PlotPoint){(double) n * view->step->H,
                     n > view->step->n ? view->step->next[figure->variable]
                                       : solve_curve_node_value(figure->sam, n, figure->variable)};
}

/* Where the line through @from with @slope is after the time @by. */
static PlotPoint
along(PlotPoint from, double slope, double by)
{
  return (PlotPoint){from.x + by, from.y + by * slope};
}

static void
add_macro_step(const View *view, PlotPanel *panel)
{
  const SolveSamStep *step = view->step;
  const PlotPoint now = macro_point(view, step->n), next = macro_point(view, step->n + 1);
  const double slope = step->slope[view->figure->variable];
  const PlotSide clear = next.y >= now.y ? PLOT_SIDE_BELOW : PLOT_SIDE_ABOVE;
  const PlotSide other = next.y >= now.y ? PLOT_SIDE_ABOVE : PLOT_SIDE_BELOW;
  PlotPen hollow = macro_pen;

  if (!step->euler) {
    const PlotPoint before = macro_point(view, step->n - 1);
    const double earlier = step->previous_slope[view->figure->variable];

    add_segment(panel, &secant_pen, along(before, earlier, -0.3 * step->H),
                along(before, earlier, 0.3 * step->H));
    add_symbol(panel, &secant_pen, before, other, "F", step->n - 1);
  }
  add_segment(panel, &secant_pen, along(now, slope, step->central ? -0.3 * step->H : 0),
              along(now, slope, 0.3 * step->H));
  add_symbol(panel, &secant_pen, now, other, "F", step->n);

  plot_add_arrow(panel, &macro_pen, now, along(now, (next.y - now.y) / step->H, 0.93 * step->H));
  hollow.hollow = TRUE;
  plot_add_markers(panel, &macro_pen, &now, 1);
  plot_add_markers(panel, &hollow, &next, 1);
  add_symbol(panel, &macro_pen, now, clear, "X", step->n);
  add_symbol(panel, &macro_pen, next, PLOT_SIDE_RIGHT, "X", step->n + 1);
}

/* Widens @range to hold the windows, unless that would flatten the macro step. They are then left
 * to the lower panels, as a part of a swing looks like a bar. */
static gboolean
make_room_for_swing(const View *view, PlotRange *range)
{
  const double size = range->max - range->min;
  const double room = size > view->noise ? SWING_ROOM * size : INFINITY;
  PlotRange swing = *range;

  fit_window(view, view->step->u, &swing);
  if (view->reaches_back)
    fit_window(view, view->step->v, &swing);
  if (swing.min < range->min - room || swing.max > range->max + room)
    return FALSE;
  *range = swing;
  return TRUE;
}

/* Time, ticked at the step points, of which every few have their value. */
static PlotAxis *
add_step_axis(const View *view, PlotRange times)
{
  const double H = view->step->H;
  const double width = figure_panel_width(view->plot) / plot_canvas(view->plot)->style.type_scale;
  const gint64 stride = (gint64) ceil(LABELS_APART * (times.max - times.min) / (H * width));
  const int digits = 3 + (int) log10((double) view->step->n + 1);
  g_autoptr(GArray) ticks = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);

  for (gint64 n = (gint64) ceil(times.min / H); (double) n * H <= times.max; n++) {
    const double t = (double) n * H;
    const gint64 from_now = n - (gint64) view->step->n;

    g_array_append_val(ticks, t);
    g_ptr_array_add(labels, from_now % stride == 0 ? plot_markup_number(t, digits) : g_strdup(""));
  }
  return plot_add_axis(view->plot,
                       &(PlotAxisSpec){.symbol = TIME_SYMBOL,
                                       .range = times,
                                       .n_ticks = ticks->len,
                                       .ticks = (const double *) ticks->data,
                                       .tick_labels = (const char *const *) labels->pdata});
}

static PlotPanel *
add_macro_panel(const View *view)
{
  const FigureStep *figure = view->figure;
  const SolveSamStep *step = view->step;
  const SolveCurve *averaged = figure->run->traces[STUDY_CURVE_AVERAGED].curve;
  const gsize back = view->reaches_back ? step->steps + 1 : NEARBY_STEPS;
  const PlotRange times = {step->t - ((double) back + 0.3) * step->H,
                           step->t + (1.7 + 0.12 * (double) back) * step->H};
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));
  PlotRange range = plot_range_empty();
  FigureTrace *history =
      figure_trace_new_history(view->plot, figure->problem, figure->variable, times);
  FigureTrace *curve =
      averaged ? figure_trace_new(view->plot, averaged, figure->variable, FALSE, times, NULL)
               : NULL;
  PlotPen earlier = macro_pen;

  for (gsize n = step->n - MIN(back, step->n); n <= step->n + 1; n++) {
    const PlotPoint point = macro_point(view, n);

    plot_range_add(&range, point.y);
    if (n < step->n)
      g_array_append_val(points, point);
  }
  figure_trace_fit(history, INFINITY, &range);
  if (averaged)
    figure_trace_fit(curve, fmin(step->t + step->H, figure_fit_until(averaged, times)), &range);
  const gboolean swings = make_room_for_swing(view, &range);

  PlotPanel *panel = plot_add_panel(view->plot, 0, 0, add_step_axis(view, times),
                                    add_value_axis(view, "macro", range, TRUE));

  add_corners(view, panel);
  figure_trace_add(history, panel, &history_pen);
  figure_trace_free(history);
  if (averaged) {
    figure_trace_add(curve, panel, &averaged_pen);
    figure_trace_free(curve);
  }
  if (swings && view->reaches_back)
    add_delayed_values(view, panel, FALSE);
  if (swings)
    add_micro_solution(view, panel, FALSE);
  earlier.size = 7;
  plot_add_markers(panel, &earlier, (const PlotPoint *) points->data, points->len);
  add_macro_step(view, panel);
  if (view->delayed)
    plot_add_text(panel, &history_pen, (PlotPoint){view->tau, plot_panel_y_range(panel).max},
                  PLOT_SIDE_BELOW_LEFT, "<v>τ</v>");
  return panel;
}

/* A panel over the two periods of @window, whose middle is called @middle. It holds every
 * @stride-th node. */
static PlotPanel *
add_window_panel(const View *view, const double *window, int stride, guint column,
                 const char *middle, const char *title)
{
  const double centre = node(view, window, 0).x;
  const double ticks[] = {centre - view->T, centre, centre + view->T};
  const char *const labels[] = {"<m>−<v>T</v></m>", middle, "<m>+<v>T</v></m>"};
  const PlotAxisSpec times = {.symbol = TIME_SYMBOL,
                              .range = {ticks[0], ticks[2]},
                              .pad = 0.06,
                              .n_ticks = G_N_ELEMENTS(ticks),
                              .ticks = ticks,
                              .tick_labels = labels};
  PlotRange range = plot_range_empty();

  for (int k = stride > 1 && !view->step->backward ? 0 : -view->nu; k <= view->nu; k += stride)
    plot_range_add(&range, node(view, window, k).y);

  const char *name = window == view->step->v       ? "kept"
                     : column > view->micro_column ? "ends"
                                                   : "micro";
  PlotPanel *panel = plot_add_panel(view->plot, 1, column, plot_add_axis(view->plot, &times),
                                    add_value_axis(view, name, range, column == 0));
  if (view->roomy)
    plot_panel_set_title(panel, title);
  add_corners(view, panel);
  return panel;
}

static gboolean
nodes_fit(const View *view)
{
  const PlotCanvas *canvas = plot_canvas(view->plot);
  const double width = figure_panel_width(view->plot) * (view->micro_column > 0 ? 0.27 : 0.45);

  return width / canvas->style.line_scale / (2 * view->nu) >= NODES_CROWDED;
}

static PlotPanel *
add_delayed_panel(const View *view)
{
  const SolveSamStep *step = view->step;
  g_autofree char *t = figure_step_symbol("t", step->n);
  g_autofree char *middle = g_strconcat(t, "<m> − <v>τ</v></m>", NULL);
  g_autofree char *source = g_strdup_printf("%" G_GSIZE_FORMAT, step->n - step->steps);
  /* Translators: where the delayed values come from; %s is a step's number. Keep the tags. */
  g_autofree char *title = view->terse ? g_strdup(_("Delayed <v>v</v>"))
                           : step->n < step->steps
                               ? g_strdup(_("Delayed <v>v</v>, from the history"))
                               : g_strdup_printf(_("Delayed <v>v</v>, kept from step %s"), source);
  PlotPanel *panel = add_window_panel(view, step->v, 1, 0, middle, title);

  add_delayed_values(view, panel, nodes_fit(view));
  if (!view->roomy)
    plot_add_note(panel, &delayed_pen, PLOT_SIDE_ABOVE_LEFT, "<v>v</v>");
  return panel;
}

/* Its labels prefer the side that is @clear, and the slope has one if @labelled. */
static void
add_secant(const View *view, PlotPanel *panel, PlotSide clear, gboolean labelled)
{
  const SolveSamStep *step = view->step;
  const PlotPoint now = node(view, step->u, 0), to = node(view, step->u, view->nu);
  const PlotPoint back = node(view, step->u, -view->nu), from = step->central ? back : now;
  g_autofree char *last = g_strdup_printf("<m><v>u</v><sub>%d</sub></m>", view->nu);
  g_autofree char *first = g_strdup_printf("<m><v>u</v><sub>−%d</sub></m>", view->nu);

  /* The slope on the other side of the corner, which this step must not use. */
  if (step->euler && step->backward)
    add_segment(panel, &(PlotPen){.ink = PLOT_INK_MUTED, .dash = PLOT_DASH_DASHED}, back, now);
  add_segment(panel, &secant_pen, from, to);
  plot_add_markers(panel, &secant_pen, (const PlotPoint[]){from, to}, 2);
  plot_add_markers(panel, &macro_pen, &now, 1);

  add_symbol(panel, &macro_pen, now, clear, "X", step->n);
  plot_add_text(panel, &forward_pen, to, clear, last);
  if (step->central)
    plot_add_text(panel, &forward_pen, back, clear, first);
  if (labelled)
    add_symbol(panel, &secant_pen,
               (PlotPoint){now.x + view->T / 2,
                           step->central ? (from.y + 3 * to.y) / 4 : (from.y + to.y) / 2},
               clear, "F", step->n);
}

static PlotPanel *
add_micro_panel(const View *view)
{
  const SolveSamStep *step = view->step;
  g_autofree char *middle = figure_step_symbol("t", step->n);
  g_autofree char *micro = figure_markup_assignment("ν", step->micro);
  /* Translators: %s is the number of Euler steps to a period, such as "ν = 8". Keep the tags. */
  g_autofree char *title =
      view->terse ? g_strdup(_("Micro-solution <v>u</v>"))
                  : g_strdup_printf(_("Micro-solution <v>u</v>, by Euler with %s"), micro);
  PlotPanel *panel = add_window_panel(view, step->u, 1, view->micro_column, middle, title);
  const gboolean rises = node(view, step->u, (view->nu + 1) / 2).y >
                         (node(view, step->u, 0).y + node(view, step->u, view->nu).y) / 2;

  add_micro_solution(view, panel, nodes_fit(view));
  add_secant(view, panel, rises ? PLOT_SIDE_BELOW : PLOT_SIDE_ABOVE, FALSE);
  if (!view->roomy)
    plot_add_note(panel, &forward_pen, PLOT_SIDE_ABOVE_LEFT, "<v>u</v>");
  return panel;
}

/* The drift over a period is so far below the swing that the secant looks level beside that. */
static PlotPanel *
add_ends_panel(const View *view)
{
  const SolveSamStep *step = view->step;
  const PlotPoint from = node(view, step->u, step->central ? -view->nu : 0);
  const PlotPoint to = node(view, step->u, view->nu);
  g_autofree char *middle = figure_step_symbol("t", step->n);
  PlotPanel *panel = add_window_panel(view, step->u, view->nu, view->micro_column + 1, middle,
                                      view->terse ? _("Its ends") : _("Its ends, magnified"));

  plot_add_line(panel, &(PlotPen){.ink = secant_pen.ink, .width = 1, .dash = PLOT_DASH_DOTTED},
                (const PlotPoint[]){from, {from.x, to.y}, to}, 3);
  add_secant(view, panel, to.y > from.y ? PLOT_SIDE_BELOW_RIGHT : PLOT_SIDE_ABOVE_RIGHT, TRUE);
  if (!view->roomy)
    plot_add_note(panel, &secant_pen, PLOT_SIDE_ABOVE_RIGHT, _("magnified"));
  return panel;
}

static double
find_noise(const View *view)
{
  PlotRange swing = plot_range_empty();

  fit_window(view, view->step->u, &swing);
  return FIGURE_NOISE * (swing.max - swing.min);
}

static void
add_legend(const View *view)
{
  const PlotLegendSpec entries[] = {
      {PLOT_SWATCH_MARKER, macro_pen, _("SAM"), NULL, FALSE},
      {PLOT_SWATCH_LINE, averaged_pen, _("Averaged"), NULL,
       !view->figure->run->traces[STUDY_CURVE_AVERAGED].curve},
      {PLOT_SWATCH_LINE_MARKER, forward_pen, _("One period forward"), NULL, FALSE},
      {PLOT_SWATCH_LINE_MARKER, backward_pen, _("One period back"), NULL, !view->step->backward},
      {PLOT_SWATCH_LINE, secant_pen, _("Secant"), NULL, FALSE},
  };

  for (guint i = 0; i < G_N_ELEMENTS(entries); i++)
    plot_add_legend(view->plot, &entries[i]);
}

void
figure_step_add_panels(const FigureStep *self, Plot *plot)
{
  const PlotCanvas *canvas = plot_canvas(plot);
  const double width = canvas->width / canvas->style.type_scale;
  const gboolean delayed = self->problem->n_delays > 0;
  /* Where only two fit, the delayed window gives way: the formulas do not use it. */
  const gboolean kept = delayed && width >= THREE_WIDTH;
  View view = {
      .figure = self,
      .step = self->step,
      .plot = plot,
      .nu = (int) self->step->micro,
      .T = self->problem->period,
      .tau = self->problem->tau,
      .delayed = delayed,
      .reaches_back = kept && self->step->steps <= MOST_STEPS_BACK,
      .roomy = !canvas->still || canvas->height / canvas->style.type_scale >= ROOMY_HEIGHT,
      .terse = width < TERSE_WIDTH,
      .micro_column = kept,
  };

  view.noise = find_noise(&view);

  PlotPanel *macro = add_macro_panel(&view);
  plot_panel_set_columns(macro, view.micro_column + 2);
  if (kept) {
    PlotPanel *window = add_delayed_panel(&view);

    plot_panel_set_weight(window, 1, 1);
    if (view.reaches_back)
      plot_panel_magnify(window, macro, delayed_pen.ink);
  }

  PlotPanel *micro = add_micro_panel(&view);
  plot_panel_set_weight(micro, 1.3, 1);
  plot_panel_magnify(micro, macro, forward_pen.ink);
  plot_panel_set_weight(add_ends_panel(&view), view.terse ? 1 : 0.8, 1);
  if (view.roomy)
    add_legend(&view);
}
