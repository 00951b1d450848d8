/* Shares the canvas out among the legend, the panels, their labels and the caption. */
#include "plot/plot-private.h"

#include <math.h>

#define LEAST_PANEL 8.0

/* A row or a column of the grid. */
typedef struct {
  double weight;
  double before, after; /* the room for labels on each side */
  double start, size;
} Track;

static void
share_out(Track *tracks, guint count, double from, double to)
{
  double room = to - from, weights = 0;

  for (guint i = 0; i < count; i++) {
    if (tracks[i].weight == 0)
      tracks[i].weight = 1;
    weights += tracks[i].weight;
    room -= tracks[i].before + tracks[i].after;
  }
  for (guint i = 0; i < count; i++) {
    const double size = fmax(room * tracks[i].weight / weights, LEAST_PANEL);
    from += tracks[i].before;
    tracks[i].start = round(from);
    tracks[i].size = round(from + size) - tracks[i].start;
    from += size + tracks[i].after;
  }
}

static void
decide_labels(const Plot *plot, PlotPanel *panel)
{
  panel->labels_x = panel->labels_y = TRUE;
  for (guint i = 0; i < plot->panels->len; i++) {
    const PlotPanel *other = plot_panel(plot, i);
    if (other->x == panel->x && other->column == panel->column && other->row > panel->row)
      panel->labels_x = FALSE;
    if (other->y == panel->y && other->row == panel->row && other->column < panel->column)
      panel->labels_y = FALSE;
  }
}

static double
room_below(const PlotPanel *panel, gboolean last)
{
  if (!panel->labels_x)
    return 9;
  /* Round ticks may bring a title of their own, with their offset. */
  if (!panel->x->label && panel->x->fixed)
    return last ? 25 : 27;
  return last ? 43 : 53;
}

static void
lay_out_rows(Plot *plot, guint count, double top, double bottom)
{
  const PlotMetrics *m = &plot->metrics;
  g_autofree Track *rows = g_new0(Track, count);

  for (guint i = 0; i < plot->panels->len; i++) {
    const PlotPanel *panel = plot_panel(plot, i);
    Track *row = &rows[panel->row];
    double above = panel->title ? 1.75 * m->label : 0;
    above += plot_panel_has_rule_labels(panel) ? plot_rule_labels_height(plot) : 0;
    row->before = fmax(row->before, fmax(above, 5 * m->unit));
    row->after = fmax(row->after, room_below(panel, panel->row + 1 == count) * m->unit);
    row->weight = fmax(row->weight, panel->height_weight);
  }
  share_out(rows, count, top, bottom);

  for (guint i = 0; i < plot->panels->len; i++) {
    PlotPanel *panel = g_ptr_array_index(plot->panels, i);
    panel->rect.y = rows[panel->row].start;
    panel->rect.height = rows[panel->row].size;
    if (panel->labels_y)
      plot_axis_choose_ticks(panel->y, plot, panel->rect.height, TRUE);
    if (panel->heat && panel->heat->bar)
      plot_axis_choose_ticks(panel->heat->bar, plot, panel->rect.height, TRUE);
  }
}

/* Gives the left edge of the first column. */
static double
lay_out_columns(Plot *plot, guint count, double left, double right)
{
  const PlotMetrics *m = &plot->metrics;
  g_autofree Track *columns = g_new0(Track, MAX(count, 1));
  g_autofree double *ticks = g_new0(double, MAX(count, 1));

  for (guint i = 0; i < plot->panels->len; i++) {
    const PlotPanel *panel = plot_panel(plot, i);
    Track *column = &columns[panel->column];
    if (panel->labels_y) {
      /* A least width keeps the panels still while short labels come and go. */
      const double width = fmax(plot_axis_widest_label(panel->y, plot), 27 * m->unit);
      ticks[panel->column] = fmax(ticks[panel->column], width + 12 * m->unit);
      column->before = fmax(column->before, plot_axis_title_width(panel->y, plot, NULL));
    }
    column->after = fmax(column->after, fmax(plot_heat_bar_width(panel), 10 * m->unit));
    column->weight = fmax(column->weight, panel->width_weight);
  }
  for (guint i = 0; i < count; i++)
    columns[i].before += ticks[i] + (i > 0 ? 10 * m->unit : 0);
  share_out(columns, count, left, right);

  for (guint i = 0; i < plot->panels->len; i++) {
    PlotPanel *panel = g_ptr_array_index(plot->panels, i);
    panel->rect.x = columns[panel->column].start;
    panel->rect.width = columns[panel->column].size;
    if (panel->more_columns > 0) {
      const Track *last = &columns[panel->column + panel->more_columns];
      panel->rect.width = last->start + last->size - panel->rect.x;
    }
    panel->y_title_right = panel->rect.x - ticks[panel->column];
    if (panel->labels_x)
      plot_axis_choose_ticks(panel->x, plot, panel->rect.width, FALSE);
  }
  return columns[0].start;
}

/* Gives the top of the caption. */
static double
lay_out_caption(Plot *plot, double left, double right, double bottom)
{
  if (!plot->caption)
    return bottom;

  const PlotText text = {plot->caption, plot->metrics.tick, fmax(right - left, 1), 4};
  const double height = plot_text_measure(plot->canvas.fonts, &text).height;
  plot->caption_rect =
      (PlotRect){left, bottom - height - 4 * plot->metrics.unit, text.width, height};
  return plot->caption_rect.y - 6 * plot->metrics.unit;
}

/* Gives the top of the first footer. */
static double
lay_out_footers(Plot *plot, double margin, double left, double right, double bottom)
{
  double size = plot->metrics.label, widest = 0;

  for (guint i = 0; i < plot->footers->len; i++)
    widest = fmax(
        widest,
        plot_measure(plot, g_array_index(plot->footers, PlotFooter, i).text.markup, size).width);
  /* Before they wrap, they reach out under the labels of the axis, and then shrink. */
  if (widest > right - left)
    left = margin;
  if (widest > right - left)
    size = plot->metrics.tick;

  const double width = fmax(right - left, 1);

  for (guint i = plot->footers->len; i-- > 0;) {
    PlotFooter *footer = &g_array_index(plot->footers, PlotFooter, i);

    footer->text = (PlotText){footer->text.markup, size, width, 3};
    bottom -= plot_text_measure(plot->canvas.fonts, &footer->text).height + 3 * plot->metrics.unit;
    footer->at = (PlotPoint){left, bottom + size * PLOT_TEXT_LEADING / 2};
  }
  return bottom - (plot->footers->len > 0 ? 3 * plot->metrics.unit : 0);
}

void
plot_lay_out(Plot *plot)
{
  const double unit = plot->metrics.unit, margin = 8 * unit;
  const double right = plot->canvas.width - margin;
  guint rows = 0, columns = 0;

  for (guint i = 0; i < plot->panels->len; i++) {
    PlotPanel *panel = g_ptr_array_index(plot->panels, i);
    decide_labels(plot, panel);
    rows = MAX(rows, panel->row + 1);
    columns = MAX(columns, panel->column + panel->more_columns + 1);
  }

  /* The legend lines up with the panels, whose edge depends on the ticks that their height allows,
   * and so on the legend. A second pass settles it. */
  double left = 70 * unit;
  for (int pass = 0; pass < 2; pass++) {
    plot->legend_height = plot_legend_lay_out(plot, margin, left, margin, right);
    const double bottom = lay_out_caption(plot, left, right, plot->canvas.height - margin / 2);
    lay_out_rows(plot, rows, margin + plot->legend_height,
                 lay_out_footers(plot, margin, left, right, bottom));
    const double edge = lay_out_columns(plot, columns, margin, right);
    if (edge == left)
      break;
    left = edge;
  }
}
