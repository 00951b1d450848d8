/* A panel's frame, ticks and titles. */
#include "plot/plot-private.h"

#include <math.h>

#define MAJOR_LENGTH 5.0
#define MINOR_LENGTH 3.0
/* How far a title that is too long may shrink. */
#define LEAST_TITLE 0.62

static PlotPen
frame_pen(const PlotPainter *painter, PlotInk ink)
{
  return (PlotPen){
      .ink = ink, .opacity = 1, .width = 0.75 * pow(painter->canvas->style.line_scale, 0.8)};
}

/* A tick at an end of the axis continues the frame, which lies outside the panel. */
static double
tick_place(double start, double length, double fraction, double width)
{
  if (fraction < 1e-6)
    return start - width / 2;
  return start + length * fraction + (fraction > 1 - 1e-6 ? width / 2 : 0);
}

void
plot_draw_grid(PlotPainter *painter, const PlotPanel *panel)
{
  const PlotPen pen = frame_pen(painter, PLOT_INK_FAINT);
  const PlotRect rect = panel->rect;

  for (int vertical = 0; vertical < 2; vertical++) {
    const GArray *ticks = (vertical ? panel->x : panel->y)->ticks.items;
    for (guint i = 0; i < ticks->len; i++) {
      const PlotTick *tick = &g_array_index(ticks, PlotTick, i);
      const PlotPoint p = plot_panel_to_pixel(panel, (PlotPoint){tick->value, tick->value});
      if (tick->label && vertical)
        plot_paint_rule(painter, &pen, (PlotPoint){p.x, rect.y},
                        (PlotPoint){p.x, rect.y + rect.height});
      else if (tick->label)
        plot_paint_rule(painter, &pen, (PlotPoint){rect.x, p.y},
                        (PlotPoint){rect.x + rect.width, p.y});
    }
  }
}

/* A title longer than its @room shrinks, then takes up to so many @lines, and only then is cut
 * short. */
static PlotText
fit_title(const Plot *plot, const char *markup, double room, int lines)
{
  const double size = plot->metrics.label, length = plot_measure(plot, markup, size).width;

  if (!(length > room))
    return (PlotText){.markup = markup, .size = size};
  return (PlotText){markup, fmax(floor(size * room / length), LEAST_TITLE * size), room, lines};
}

static void
draw_x_axis(PlotPainter *painter, const PlotPanel *panel)
{
  const Plot *plot = panel->plot;
  const PlotMetrics *m = &plot->metrics;
  const PlotPen pen = frame_pen(painter, PLOT_INK_MUTED);
  const PlotColor ink = plot_painter_color(painter, PLOT_INK_TEXT, 1);
  const PlotRect rect = panel->rect;
  const double bottom = rect.y + rect.height;

  for (guint i = 0; i < panel->x->ticks.items->len; i++) {
    const PlotTick *tick = &g_array_index(panel->x->ticks.items, PlotTick, i);
    const double x =
        tick_place(rect.x, rect.width, plot_axis_fraction(panel->x, tick->value), pen.width);
    const double length = (tick->label ? MAJOR_LENGTH : MINOR_LENGTH) * m->unit;

    plot_paint_rule(painter, &pen, (PlotPoint){x, bottom}, (PlotPoint){x, bottom + length});
    if (tick->label && panel->labels_x) {
      const double half = plot_measure(plot, tick->label, m->tick).width / 2;
      plot_paint_text(painter, &(PlotText){.markup = tick->label, .size = m->tick},
                      (PlotPoint){fmin(x, plot->canvas.width - half - 2), bottom + 15 * m->unit},
                      0.5, ink);
    }
  }
  if (!panel->labels_x || !panel->x->title)
    return;

  const PlotText title = fit_title(plot, panel->x->title, fmax(rect.width, 120), 1);
  plot_paint_text(painter, &title, (PlotPoint){rect.x + rect.width / 2, bottom + 32 * m->unit}, 0.5,
                  ink);
}

/* Ticks on the left edge of @rect when @side is -1, and on its right edge when it is 1. */
static void
draw_y_ticks(PlotPainter *painter, const Plot *plot, const PlotAxis *axis, PlotRect rect, int side,
             gboolean labels)
{
  const PlotMetrics *m = &plot->metrics;
  const PlotPen pen = frame_pen(painter, PLOT_INK_MUTED);
  const double edge = side < 0 ? rect.x : rect.x + rect.width;

  for (guint i = 0; i < axis->ticks.items->len; i++) {
    const PlotTick *tick = &g_array_index(axis->ticks.items, PlotTick, i);
    const double y =
        tick_place(rect.y, rect.height, 1 - plot_axis_fraction(axis, tick->value), pen.width);
    const double length = (tick->label ? MAJOR_LENGTH : MINOR_LENGTH) * m->unit;

    plot_paint_rule(painter, &pen, (PlotPoint){edge, y}, (PlotPoint){edge + side * length, y});
    if (tick->label && labels)
      plot_paint_text(painter, &(PlotText){.markup = tick->label, .size = m->tick},
                      (PlotPoint){edge + side * 8 * m->unit, y}, side < 0 ? 1 : 0,
                      plot_painter_color(painter, PLOT_INK_TEXT, 1));
  }
}

static void
draw_y_title(PlotPainter *painter, const Plot *plot, const PlotAxis *axis, PlotRect rect,
             double edge, int side)
{
  const PlotColor ink = plot_painter_color(painter, PLOT_INK_TEXT, 1);
  const PlotText text = {.markup = axis->title, .size = plot->metrics.label};
  gboolean turned;

  if (!axis->title)
    return;

  const double width = plot_axis_title_width(axis, plot, &turned);
  const PlotPoint centre = {edge + side * width / 2, rect.y + rect.height / 2};
  if (!turned) {
    plot_paint_text(painter, &text, centre, 0.5, ink);
    return;
  }

  const PlotText title = fit_title(plot, axis->title, rect.height + 10 * plot->metrics.unit, 2);
  plot_paint_turned_text(painter, &title, centre, ink);
}

static void
draw_border(PlotPainter *painter, PlotRect rect)
{
  const PlotPen pen = frame_pen(painter, PLOT_INK_MUTED);

  plot_paint_border(painter, rect, pen.width, plot_painter_color(painter, pen.ink, 1));
}

void
plot_draw_frame(PlotPainter *painter, const PlotPanel *panel)
{
  const Plot *plot = panel->plot;
  const PlotMetrics *m = &plot->metrics;
  const PlotRect rect = panel->rect;

  draw_border(painter, rect);
  draw_x_axis(painter, panel);
  draw_y_ticks(painter, plot, panel->y, rect, -1, panel->labels_y);
  if (panel->labels_y)
    draw_y_title(painter, plot, panel->y, rect, panel->y_title_right, -1);

  if (panel->title) {
    const double rules = plot_panel_has_rule_labels(panel) ? plot_rule_labels_height(plot) : 0;
    plot_paint_text(painter, &(PlotText){panel->title, 1.05 * m->tick, rect.width, 1},
                    (PlotPoint){rect.x, rect.y - rules - 0.9 * m->label}, 0,
                    plot_painter_color(painter, PLOT_INK_TEXT, 1));
  }
}

void
plot_draw_color_bar_axis(PlotPainter *painter, const PlotPanel *panel, PlotRect bar)
{
  const Plot *plot = panel->plot;
  const PlotAxis *axis = panel->heat->bar;

  draw_border(painter, bar);
  draw_y_ticks(painter, plot, axis, bar, 1, TRUE);
  draw_y_title(painter, plot, axis, bar,
               bar.x + bar.width + plot_axis_widest_label(axis, plot) + 12 * plot->metrics.unit, 1);
}
