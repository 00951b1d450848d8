/* The crosshair and the values that it reads. */
#include "plot/plot-private.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  gboolean has_pen;
  PlotPen pen;
  char *label;
  char *value;
} Row;

typedef struct {
  PlotPen pen;
  PlotPoint at;
} Mark;

struct PlotReadout {
  GArray *rows;
  GArray *marks;
};

static void
clear_row(gpointer data)
{
  Row *row = data;

  g_free(row->label);
  g_free(row->value);
}

static void
readout_clear(PlotReadout *readout)
{
  g_array_unref(readout->rows);
  g_array_unref(readout->marks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlotReadout, readout_clear)

void
plot_readout_add(PlotReadout *readout, const PlotPen *pen, const char *label, const char *value)
{
  const Row row = {pen != NULL, pen ? *pen : (PlotPen){0}, g_strdup(label ? label : ""),
                   g_strdup(value ? value : "")};

  g_array_append_val(readout->rows, row);
}

void
plot_readout_mark(PlotReadout *readout, const PlotPen *pen, PlotPoint at)
{
  const Mark mark = {*pen, at};

  g_array_append_val(readout->marks, mark);
}

static void
read_axis(PlotReadout *readout, const PlotAxis *axis, double value)
{
  g_autofree char *text =
      axis->log ? plot_markup_number(value, 4) : plot_markup_reading(value, axis->range);

  plot_readout_add(readout, NULL, axis->label ? axis->label : axis->symbol, text);
}

static void
read_cell(PlotReadout *readout, const PlotPanel *panel, double value)
{
  if (isnan(value))
    return;
  if (isinf(value)) {
    plot_readout_add(readout, NULL, _("No value"), NULL);
  } else if (panel->heat->bar) {
    read_axis(readout, panel->heat->bar, value);
  } else {
    for (guint i = 0; i < panel->plot->legend->len; i++) {
      const PlotLegendEntry *entry = &g_array_index(panel->plot->legend, PlotLegendEntry, i);
      if (entry->class_index == value)
        plot_readout_add(readout, NULL, entry->spec.label, NULL);
    }
  }
}

static PlotReadout
read_at(const PlotPanel *panel, PlotPoint pixel)
{
  PlotReadout readout = {g_array_new(FALSE, FALSE, sizeof(Row)),
                         g_array_new(FALSE, FALSE, sizeof(Mark))};
  const PlotPoint at = plot_panel_to_data(panel, pixel);

  g_array_set_clear_func(readout.rows, clear_row);
  if (panel->plot->probe) {
    panel->plot->probe(panel, at, &readout, panel->plot->probe_data);
  } else {
    read_axis(&readout, panel->x, at.x);
    read_axis(&readout, panel->y, at.y);
    if (panel->heat)
      read_cell(&readout, panel, plot_heat_value(panel, at));
  }
  return readout;
}

char *
plot_readout_text(const Plot *plot, PlotPoint pixel)
{
  const PlotPanel *panel = plot_panel_at(plot, pixel);

  if (!panel)
    return NULL;

  g_auto(PlotReadout) readout = read_at(panel, pixel);
  g_autoptr(GString) markup = g_string_new(NULL);
  for (guint i = 0; i < readout.rows->len; i++) {
    const Row *row = &g_array_index(readout.rows, Row, i);
    g_string_append_printf(markup, "%s%s%s%s", i > 0 ? "; " : "", row->label,
                           *row->label && *row->value ? " = " : "", row->value);
  }
  return plot_markup_to_text(markup->str);
}

static void
draw_lines(PlotPainter *painter, const PlotPanel *panel, PlotPoint pixel)
{
  const PlotPen pen = {.ink = PLOT_INK_TEXT, .opacity = 0.35, .width = 1};

  for (guint i = 0; i < panel->plot->panels->len; i++) {
    const PlotPanel *other = plot_panel(panel->plot, i);
    const PlotRect rect = other->rect;
    if (other->x == panel->x && rect.x == panel->rect.x)
      plot_paint_rule(painter, &pen, (PlotPoint){pixel.x, rect.y},
                      (PlotPoint){pixel.x, rect.y + rect.height});
  }
  plot_paint_rule(painter, &pen, (PlotPoint){panel->rect.x, pixel.y},
                  (PlotPoint){panel->rect.x + panel->rect.width, pixel.y});
}

static void
draw_box(PlotPainter *painter, const Plot *plot, const GArray *rows, PlotPoint pixel)
{
  const PlotMetrics *m = &plot->metrics;
  const double pad = 8 * m->unit, line = 18 * m->unit, away = 14 * m->unit;
  double labels = 0, values = 0, indent = 0;

  for (guint i = 0; i < rows->len; i++) {
    const Row *row = &g_array_index(rows, Row, i);
    labels = fmax(labels, plot_measure(plot, row->label, m->tick).width);
    values = fmax(values, plot_measure(plot, row->value, m->tick).width);
    indent = row->has_pen ? 13 * m->unit : indent;
  }

  PlotRect box = {pixel.x + away, pixel.y + away, ceil(indent + labels + values + 3.6 * pad),
                  ceil(rows->len * line + pad)};
  if (box.x + box.width > plot->canvas.width - 4)
    box.x = fmax(pixel.x - away - box.width, 2);
  if (box.y + box.height > plot->canvas.height - 4)
    box.y = fmax(pixel.y - away - box.height, 2);
  box.x = floor(box.x) + 0.5;
  box.y = floor(box.y) + 0.5;

  plot_paint_round_path(painter, box, 6 * m->unit);
  plot_painter_set_color(painter, plot_painter_color(painter, PLOT_INK_GROUND, 0.95));
  cairo_fill_preserve(painter->cr);
  plot_painter_set_color(painter, plot_painter_color(painter, PLOT_INK_MUTED, 0.5));
  cairo_set_line_width(painter->cr, 1);
  cairo_stroke(painter->cr);

  for (guint i = 0; i < rows->len; i++) {
    const Row *row = &g_array_index(rows, Row, i);
    const double y = box.y + pad / 2 + (i + 0.5) * line;
    const PlotPen dot = {
        .ink = row->pen.ink, .opacity = 1, .marker = row->pen.marker, .size = 7 * m->unit};

    if (row->has_pen)
      plot_paint_markers(painter, &dot, &(PlotPoint){box.x + pad + 3.5 * m->unit, y}, 1);
    plot_paint_text(painter, &(PlotText){.markup = row->label, .size = m->tick},
                    (PlotPoint){box.x + pad + indent, y}, 0,
                    plot_painter_color(painter, PLOT_INK_MUTED, 1));
    plot_paint_text(painter, &(PlotText){.markup = row->value, .size = m->tick},
                    (PlotPoint){box.x + box.width - pad, y}, 1,
                    plot_painter_color(painter, PLOT_INK_TEXT, 1));
  }
}

void
plot_draw_crosshair(const Plot *plot, cairo_t *cr, PlotPoint pixel)
{
  const PlotPanel *panel = plot_panel_at(plot, pixel);
  PlotPainter painter;

  if (!panel)
    return;

  g_auto(PlotReadout) readout = read_at(panel, pixel);
  plot_painter_begin(&painter, cr, &plot->canvas);
  draw_lines(&painter, panel, pixel);
  for (guint i = 0; i < readout.marks->len; i++) {
    const Mark *mark = &g_array_index(readout.marks, Mark, i);
    const PlotPoint at = plot_panel_to_pixel(panel, mark->at);
    if (!plot_rect_holds(panel->rect, at))
      continue;
    plot_painter_set_color(&painter, plot_painter_color(&painter, mark->pen.ink, 1));
    cairo_set_line_width(cr, 1.5 * plot->metrics.unit);
    cairo_arc(cr, at.x, at.y, 5.5 * plot->metrics.unit, 0, 2 * G_PI);
    cairo_stroke(cr);
  }
  if (readout.rows->len > 0)
    draw_box(&painter, plot, readout.rows, pixel);
  plot_painter_end(&painter);
}
