#include "figure/trajectory/figure-events.h"

#include <math.h>

/* In pixels: from one mark to the next at least, and the mean room that a line needs. */
#define MARK_SPACING 9.0
#define RULE_ROOM 36.0
#define MARK_SIZE 7.0
#define ROUNDING (4 * SOLVE_EVENT_SLACK)

/* How many of @events come before @t. */
static gsize
count_before(FigureEvents events, double t)
{
  gsize low = 0, high = events.count;

  while (low < high) {
    const gsize middle = low + (high - low) / 2;
    if (events.times[middle] < t)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

FigureEvents
figure_events_within(const SolveCurve *curve, PlotRange times)
{
  if (curve == NULL || curve->n_events == 0 || !(times.min <= times.max))
    return (FigureEvents){0};

  const FigureEvents all = {curve->event_times, curve->n_events};
  const gsize first = count_before(all, times.min);

  return (FigureEvents){all.times + first,
                        count_before(all, nextafter(times.max, INFINITY)) - first};
}

PlotRange
figure_event_sides(const SolveCurve *curve, double t)
{
  return (PlotRange){t * (1 - ROUNDING), fmin(t * (1 + ROUNDING), curve->end)};
}

PlotPen
figure_event_pen(void)
{
  return (PlotPen){.key = FIGURE_KEY_EVENTS,
                   .ink = PLOT_INK_ORANGE,
                   .marker = PLOT_MARKER_TRIANGLE_DOWN,
                   .size = MARK_SIZE};
}

FigureEvents
figure_shown_events(const FigureScene *scene, const Plot *plot, PlotRange times)
{
  if (plot_is_hidden(plot, FIGURE_KEY_EVENTS))
    return (FigureEvents){0};
  return figure_events_within(figure_shown_curve(scene, plot, STUDY_CURVE_OSCILLATORY), times);
}

/* The time that @pixels stand for, at the size of the plot's lines. */
static double
duration(const Plot *plot, PlotRange times, double pixels)
{
  return pixels * plot_canvas(plot)->style.line_scale * (times.max - times.min) /
         figure_panel_width(plot);
}

/* The first event that is at least @gap after number @i. */
static gsize
next_clear(FigureEvents events, gsize i, double gap)
{
  const gsize next = count_before(events, events.times[i] + gap);

  return MAX(next, i + 1);
}

gboolean
figure_events_are_crowded(const Plot *plot, FigureEvents events, PlotRange times)
{
  const double gap = duration(plot, times, MARK_SPACING);

  for (gsize i = 1; i < events.count; i++)
    if (events.times[i] < events.times[i - 1] + gap)
      return TRUE;
  return FALSE;
}

void
figure_add_event_rules(const FigureScene *scene, PlotPanel *panel)
{
  const Plot *plot = plot_panel_plot(panel);
  const PlotRange times = plot_panel_x_range(panel);
  const FigureEvents events = figure_shown_events(scene, plot, times);
  PlotPen pen = figure_event_pen();

  if (events.count * duration(plot, times, RULE_ROOM) > times.max - times.min)
    return;
  pen.opacity = 0.55;
  pen.dash = PLOT_DASH_DOTTED;
  for (gsize i = 0; i < events.count; i++)
    plot_add_vertical_rule(panel, &pen, events.times[i], NULL, NULL);
}

void
figure_add_event_marks(const FigureScene *scene, PlotPanel *panel)
{
  const Plot *plot = plot_panel_plot(panel);
  const PlotRange times = plot_panel_x_range(panel);
  const FigureEvents events = figure_shown_events(scene, plot, times);
  const PlotRect rect = plot_panel_rect(panel);
  const PlotPoint top = {rect.x, rect.y + 0.6 * MARK_SIZE * plot_canvas(plot)->style.line_scale};
  const double y = plot_panel_to_data(panel, top).y, gap = duration(plot, times, MARK_SPACING);
  const PlotPen pen = figure_event_pen();
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (gsize i = 0; i < events.count; i = next_clear(events, i, gap))
    g_array_append_vals(points, &(PlotPoint){events.times[i], y}, 1);
  plot_add_markers(panel, &pen, (const PlotPoint *) points->data, points->len);
}
