/* The legend: rows of entries above the panels. */
#include "plot/plot-private.h"

#include <math.h>

/* In units of the metrics. */
#define ROW 20.0
#define ENTRY_GAP 18.0
#define TEXT_GAP 6.0

static PlotLegendEntry *
get_entry(const Plot *plot, guint index)
{
  return &g_array_index(plot->legend, PlotLegendEntry, index);
}

static PlotMetrics
get_metrics(const Plot *plot)
{
  const PlotMetrics *m = &plot->metrics;

  return (PlotMetrics){
      .unit = m->unit * m->legend, .small = m->small * m->legend, .tick = m->tick * m->legend};
}

static void
add_entry(Plot *plot, const PlotLegendSpec *spec, int class_index)
{
  PlotLegendEntry entry = {.spec = *spec, .class_index = class_index};

  entry.item.hidden = plot_is_hidden(plot, spec->pen.key);
  if ((entry.item.hidden && plot->canvas.still) ||
      plot_view_is_omitted(plot->view, spec->pen.key) ||
      !plot_wants(plot, PLOT_SWITCH_LEGEND, TRUE))
    return;

  g_autofree char *both =
      spec->detail ? g_strconcat(spec->label, ", ", spec->detail, NULL) : g_strdup(spec->label);
  g_autofree char *text = plot_markup_to_text(both);
  entry.spec.label = plot_keep(plot, spec->label);
  entry.spec.detail =
      plot_view_is_omitted(plot->view, PLOT_KEY_DETAILS) ? NULL : plot_keep(plot, spec->detail);
  entry.spec.pen.key = entry.item.key = plot_keep(plot, spec->pen.key);
  entry.item.text = plot_keep(plot, text);
  g_array_append_val(plot->legend, entry);
}

void
plot_add_legend(Plot *plot, const PlotLegendSpec *spec)
{
  add_entry(plot, spec, -1);
}

void
plot_add_class_legend(Plot *plot, guint index, const char *label)
{
  add_entry(plot, &(PlotLegendSpec){.swatch = PLOT_SWATCH_SPAN, .label = label}, (int) index);
}

guint
plot_n_legend_items(const Plot *plot)
{
  return plot->legend->len;
}

const PlotLegendItem *
plot_legend_item(const Plot *plot, guint index)
{
  g_return_val_if_fail(index < plot->legend->len, NULL);
  return &get_entry(plot, index)->item;
}

const char *
plot_legend_key_at(const Plot *plot, PlotPoint pixel)
{
  for (guint i = 0; i < plot->legend->len; i++) {
    const PlotLegendItem *item = &get_entry(plot, i)->item;
    if (item->rect.width > 0 && plot_rect_holds(item->rect, pixel))
      return item->key;
  }
  return NULL;
}

/* With the gap after it. */
static double
swatch_width(const Plot *plot, PlotSwatch swatch)
{
  if (swatch == PLOT_SWATCH_NONE)
    return 0;

  const gboolean narrow = swatch == PLOT_SWATCH_MARKER || swatch >= PLOT_SWATCH_SPAN;
  const double wide = swatch == PLOT_SWATCH_DASH_MARKER ? 44 : 22;
  return ((narrow ? 12 : wide) + TEXT_GAP) * get_metrics(plot).unit;
}

/* Shows the details of the first @details entries, and gives the number of rows. */
static int
flow(Plot *plot, double left, double top, double right, guint details)
{
  const PlotMetrics m = get_metrics(plot);
  double x = left;
  int row = 0;

  for (guint i = 0; i < plot->legend->len; i++) {
    PlotLegendEntry *entry = get_entry(plot, i);
    double width = swatch_width(plot, entry->spec.swatch) +
                   plot_measure(plot, entry->spec.label, m.tick).width;

    entry->shows_detail = entry->spec.detail && i < details;
    if (entry->shows_detail)
      width += TEXT_GAP * m.unit + plot_measure(plot, entry->spec.detail, m.small).width;
    if (x > left && x + width > right) {
      x = left;
      row++;
    }
    entry->item.rect =
        (PlotRect){x, top + row * ROW * m.unit, fmin(width, right - x), ROW * m.unit};
    x += width + ENTRY_GAP * m.unit;
  }
  return row + 1;
}

double
plot_legend_lay_out(Plot *plot, double margin, double left, double top, double right)
{
  const double row = ROW * get_metrics(plot).unit, below = 4 * get_metrics(plot).unit;
  const int most = (int) fmax(0.3 * plot->canvas.height / row, 1);
  guint details = plot->legend->len;
  PlotRange held;

  if (plot->legend->len == 0)
    return 0;

  /* While the axes are held, a longer legend must not move the panels. */
  const int kept = plot_view_get_held(plot->view, PLOT_HELD_LEGEND, &held)
                       ? (int) lround((held.max - below) / row)
                       : 0;
  int rows = flow(plot, left, top, right, details);
  /* In a lecture hall or a small export, the rows are too dear to spend on details. */
  const int worth = plot->metrics.legend > 1 ? 1 : plot->canvas.still ? MAX(2 * most / 3, 1) : most;
  if (plot->canvas.still && rows > worth) {
    left = margin;
    rows = flow(plot, left, top, right, details);
  }
  while (rows > (kept > 0 ? kept : worth) && details > 0)
    rows = flow(plot, left, top, right, --details);

  /* Entries beyond the room that the legend may take are left out. */
  for (guint i = 0; i < plot->legend->len; i++)
    if (get_entry(plot, i)->item.rect.y > top + (most - 0.5) * row)
      get_entry(plot, i)->item.rect = (PlotRect){0};
  return MIN(MAX(rows, kept), most) * row + below;
}

static void
draw_swatch(PlotPainter *painter, const Plot *plot, const PlotLegendEntry *entry, double dim)
{
  const double unit = get_metrics(plot).unit;
  const PlotSwatch swatch = entry->spec.swatch;
  const double left = entry->item.rect.x, width = swatch_width(plot, swatch) - TEXT_GAP * unit;
  const double y = floor(entry->item.rect.y + entry->item.rect.height / 2) + 0.5;
  const PlotRect box = {left, y - 5.5 * unit, width, 11 * unit};
  const gboolean both = swatch == PLOT_SWATCH_LINE_MARKER || swatch == PLOT_SWATCH_DASH_MARKER;
  PlotPen pen =
      plot_pen_complete(painter->canvas, &entry->spec.pen, swatch == PLOT_SWATCH_BAND ? 1 : 1.5);

  pen.opacity *= dim;
  if (swatch == PLOT_SWATCH_LINE || both)
    plot_paint_line(painter, &pen, (PlotPoint[]){{left + 1, y}, {left + width - 1, y}}, 2);
  if (swatch == PLOT_SWATCH_MARKER || both)
    plot_paint_markers(painter, &pen, &(PlotPoint){left + width / 2, y}, 1);
  if (swatch == PLOT_SWATCH_BAND) {
    const double half = round(4 * unit);
    plot_paint_band(painter, &pen, (PlotPoint[]){{left, y + half}, {left + width, y + half}},
                    (PlotPoint[]){{left, y - half}, {left + width, y - half}}, 2);
  }
  if (entry->class_index >= 0)
    plot_paint_rect(painter, box, plot_class_color(entry->class_index));
  else if (swatch == PLOT_SWATCH_SPAN)
    plot_paint_rect(painter, box,
                    plot_painter_color(painter, pen.ink, dim * fmax(entry->spec.pen.fill, 0.22)));
  else if (swatch == PLOT_SWATCH_FAILED)
    plot_paint_rect(painter, box, plot_heat_failed_color(&plot->canvas.style));
  else if (swatch == PLOT_SWATCH_FADED)
    plot_heat_draw_faded_swatch(painter, g_ptr_array_index(plot->panels, 0), box);
}

static void
draw_entry(PlotPainter *painter, const Plot *plot, const PlotLegendEntry *entry)
{
  const PlotMetrics m = get_metrics(plot);
  const PlotRect rect = entry->item.rect;
  const gboolean dimmed = entry->item.hidden || entry->spec.absent;
  const PlotColor quiet = plot_painter_color(painter, PLOT_INK_MUTED, 1);
  const double right = rect.x + rect.width;
  const PlotPoint at = {rect.x + swatch_width(plot, entry->spec.swatch), rect.y + rect.height / 2};
  const double width = plot_measure(plot, entry->spec.label, m.tick).width;

  draw_swatch(painter, plot, entry, dimmed ? 0.3 : 1);
  plot_paint_text(
      painter,
      &(PlotText){entry->spec.label, m.tick, at.x + width > right + 1 ? right - at.x : 0, 1}, at, 0,
      dimmed ? quiet : plot_painter_color(painter, PLOT_INK_TEXT, 1));
  if (entry->item.hidden)
    plot_paint_rule(painter, &(PlotPen){.ink = PLOT_INK_MUTED, .width = m.unit},
                    (PlotPoint){at.x, at.y + m.unit},
                    (PlotPoint){fmin(at.x + width, right), at.y + m.unit});

  const double x = at.x + width + TEXT_GAP * m.unit;
  if (entry->shows_detail && x < right) {
    const gboolean cut = x + plot_measure(plot, entry->spec.detail, m.small).width > right + 1;
    plot_paint_text(painter, &(PlotText){entry->spec.detail, m.small, cut ? right - x : 0, 1},
                    (PlotPoint){x, at.y + PLOT_TEXT_DROP * (m.tick - m.small)}, 0, quiet);
  }
}

void
plot_legend_draw(PlotPainter *painter, const Plot *plot)
{
  for (guint i = 0; i < plot->legend->len; i++)
    if (get_entry(plot, i)->item.rect.width > 0)
      draw_entry(painter, plot, get_entry(plot, i));
}
