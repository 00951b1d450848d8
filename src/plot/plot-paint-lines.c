/* Lines, bands, areas, dots and arrows. */
#include "plot/plot-private.h"

#include <math.h>

#include "plot/plot-path.h"

/* How far a simplified line may stray, in pixels of the surface. */
#define TOLERANCE 0.08
/* In vector art, dots lie on a grid of this many steps to a logical pixel. */
#define DOT_GRID 4

/* Wide enough that no cut end shows. */
static PlotRect
outer_clip(const PlotPainter *painter, const PlotPen *pen)
{
  return plot_rect_grow(painter->clip, pen->width + 2);
}

static GArray *
reduce(const PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  return plot_path_reduce(points, count, outer_clip(painter, pen), TOLERANCE / painter->scale);
}

static PlotPoint
to_pixels(const PlotPainter *painter, PlotPoint point)
{
  return (PlotPoint){point.x * painter->scale, point.y * painter->scale};
}

static PlotMask *
get_mask(PlotPainter *painter)
{
  if (!painter->mask)
    painter->mask = plot_mask_new((int) ceil(painter->canvas->width * painter->scale),
                                  (int) ceil(painter->canvas->height * painter->scale));
  return painter->mask;
}

static void
flush_mask(PlotPainter *painter, const PlotPen *pen)
{
  plot_painter_use_pixels(painter);
  plot_painter_set_color(painter, plot_painter_color(painter, pen->ink, pen->opacity));
  plot_mask_flush(get_mask(painter), painter->cr, 0, 0);
  cairo_restore(painter->cr);
}

static void
mask_line(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  g_autoptr(GArray) path = reduce(painter, pen, points, count);
  PlotMask *mask = get_mask(painter);

  for (guint i = 0; i + 1 < path->len; i++) {
    const PlotPoint *p = &g_array_index(path, PlotPoint, i);
    if (!isnan(p[0].x) && !isnan(p[1].x))
      plot_mask_segment(mask, to_pixels(painter, p[0]), to_pixels(painter, p[1]),
                        pen->width * painter->scale);
  }
}

static void
trace(cairo_t *cr, const GArray *path)
{
  cairo_new_sub_path(cr);
  for (guint i = 0; i < path->len; i++) {
    const PlotPoint p = g_array_index(path, PlotPoint, i);
    if (isnan(p.x))
      cairo_new_sub_path(cr);
    else
      cairo_line_to(cr, p.x, p.y);
  }
}

static void
stroke_line(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  /* In widths of the line, and allowing for its round ends. */
  static const struct {
    int count;
    double lengths[4];
  } dashes[] = {
      [PLOT_DASH_DASHED] = {2, {3.2, 3.2}},
      [PLOT_DASH_DOTTED] = {2, {0.1, 2.4}},
      [PLOT_DASH_DASH_DOT] = {4, {4, 2.6, 0.1, 2.6}},
  };
  g_autoptr(GArray) path = reduce(painter, pen, points, count);
  cairo_t *cr = painter->cr;
  double lengths[4];

  for (int i = 0; i < 4; i++)
    lengths[i] = dashes[pen->dash].lengths[i] * fmax(pen->width, 1.2);
  cairo_save(cr);
  cairo_set_dash(cr, lengths, dashes[pen->dash].count, 0);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_width(cr, pen->width);
  plot_painter_set_color(painter, plot_painter_color(painter, pen->ink, pen->opacity));
  trace(cr, path);
  cairo_stroke(cr);
  cairo_restore(cr);
}

void
plot_paint_line(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  if (painter->raster && pen->dash == PLOT_DASH_SOLID) {
    mask_line(painter, pen, points, count);
    flush_mask(painter, pen);
  } else {
    stroke_line(painter, pen, points, count);
  }
}

static void
trace_polygon(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  const PlotRect clip = outer_clip(painter, pen);
  g_autoptr(GArray) cut = plot_path_clip_polygon(points, count, clip);
  g_autoptr(GArray) path = plot_path_reduce((PlotPoint *) cut->data, cut->len,
                                            plot_rect_grow(clip, 1), TOLERANCE / painter->scale);

  trace(painter->cr, path);
}

static void
fill_path(PlotPainter *painter, const PlotPen *pen)
{
  plot_painter_set_color(painter, plot_painter_color(painter, pen->ink, pen->opacity * pen->fill));
  cairo_fill(painter->cr);
}

static void
fill_band(PlotPainter *painter, const PlotPen *pen, const PlotPoint *low, const PlotPoint *high,
          gsize count)
{
  g_autofree PlotPoint *outline = g_new(PlotPoint, 2 * count);

  for (gsize start = 0, end; start < count; start = end + 1) {
    for (end = start; end < count && !isnan(low[end].x) && !isnan(high[end].x); end++)
      continue;

    const gsize length = end - start;
    for (gsize i = 0; i < length; i++) {
      outline[i] = low[start + i];
      outline[2 * length - 1 - i] = high[start + i];
    }
    trace_polygon(painter, pen, outline, 2 * length);
  }
  fill_path(painter, pen);
}

void
plot_paint_band(PlotPainter *painter, const PlotPen *pen, const PlotPoint *low,
                const PlotPoint *high, gsize count)
{
  if (!painter->raster || pen->dash != PLOT_DASH_SOLID) {
    fill_band(painter, pen, low, high, count);
    stroke_line(painter, pen, low, count);
    stroke_line(painter, pen, high, count);
    return;
  }

  for (gsize i = 0; i + 1 < count; i++)
    if (!isnan(low[i].x + low[i + 1].x + high[i].x + high[i + 1].x))
      plot_mask_strip(get_mask(painter), to_pixels(painter, low[i]), to_pixels(painter, low[i + 1]),
                      to_pixels(painter, high[i]), to_pixels(painter, high[i + 1]), pen->fill);
  mask_line(painter, pen, low, count);
  mask_line(painter, pen, high, count);
  flush_mask(painter, pen);
}

/* Fills a polygon, and appends its closed outline in pixels, and a gap, to @outlines. */
static void
mask_polygon(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count,
             GArray *outlines)
{
  g_autoptr(GArray) cut = plot_path_clip_polygon(points, count, outer_clip(painter, pen));
  PlotPoint *corners = (PlotPoint *) cut->data;

  if (cut->len == 0)
    return;
  for (guint i = 0; i < cut->len; i++)
    corners[i] = to_pixels(painter, corners[i]);
  plot_mask_convex(get_mask(painter), corners, cut->len);
  g_array_append_vals(outlines, corners, cut->len);
  g_array_append_vals(outlines, (PlotPoint[]){corners[0], {NAN, NAN}}, 2);
}

void
plot_paint_area(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  g_autoptr(GArray) outlines = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (gsize start = 0, end; start < count; start = end + 1) {
    for (end = start; end < count && !isnan(points[end].x); end++)
      continue;
    if (painter->raster)
      mask_polygon(painter, pen, points + start, end - start, outlines);
    else
      trace_polygon(painter, pen, points + start, end - start);
  }
  if (!painter->raster) {
    fill_path(painter, pen);
    return;
  }

  /* Only the edges on the outside of the whole need smoothing. */
  for (guint i = 0; i + 1 < outlines->len; i++) {
    const PlotPoint *p = &g_array_index(outlines, PlotPoint, i);
    if (!isnan(p[0].x + p[1].x) && !plot_mask_covers(painter->mask, p[0], p[1]))
      plot_mask_segment(painter->mask, p[0], p[1], 1);
  }
  flush_mask(painter, &(PlotPen){.ink = pen->ink, .opacity = pen->opacity * pen->fill});
}

static int
compare_places(gconstpointer a, gconstpointer b)
{
  const PlotPoint *p = a, *q = b;

  return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

/* Dots that run together down a column become one stroke, which keeps a file small. */
static void
stroke_dots(PlotPainter *painter, const PlotPen *pen, GArray *dots)
{
  PlotPoint *p = (PlotPoint *) dots->data;
  cairo_t *cr = painter->cr;

  for (guint i = 0; i < dots->len; i++)
    p[i] = (PlotPoint){round(p[i].x * DOT_GRID) / DOT_GRID, round(p[i].y * DOT_GRID) / DOT_GRID};
  g_array_sort(dots, compare_places);
  for (guint first = 0, last; first < dots->len; first = last + 1) {
    for (last = first; last + 1 < dots->len && p[last + 1].x == p[first].x &&
                       p[last + 1].y - p[last].y <= 0.75 * pen->width;)
      last++;
    cairo_move_to(cr, p[first].x, p[first].y);
    /* Some viewers leave out a stroke of no length. */
    cairo_line_to(cr, p[first].x, fmax(p[last].y, p[first].y + 1.0 / DOT_GRID));
  }
  cairo_save(cr);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_width(cr, pen->width);
  plot_painter_set_color(painter, plot_painter_color(painter, pen->ink, pen->opacity));
  cairo_stroke(cr);
  cairo_restore(cr);
}

void
plot_paint_dots(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  const PlotRect clip = outer_clip(painter, pen);
  g_autoptr(GArray) dots = g_array_new(FALSE, FALSE, sizeof(PlotPoint));

  for (gsize i = 0; i < count; i++) {
    if (!plot_rect_holds(clip, points[i]))
      continue;
    if (painter->raster)
      plot_mask_segment(get_mask(painter), to_pixels(painter, points[i]),
                        to_pixels(painter, points[i]), pen->width * painter->scale);
    else
      g_array_append_val(dots, points[i]);
  }
  if (painter->raster)
    flush_mask(painter, pen);
  else
    stroke_dots(painter, pen, dots);
}

void
plot_paint_arrow(PlotPainter *painter, const PlotPen *pen, PlotPoint from, PlotPoint to)
{
  const double length = hypot(to.x - from.x, to.y - from.y);

  if (!(length > 0.5))
    return;

  const double ux = (to.x - from.x) / length, uy = (to.y - from.y) / length;
  const double head = fmin(5 + 2.6 * pen->width, length), wing = 0.38 * head;
  const PlotPoint neck = {to.x - 0.75 * head * ux, to.y - 0.75 * head * uy};
  const PlotPoint base = {to.x - head * ux, to.y - head * uy};

  stroke_line(painter, pen, (PlotPoint[]){from, neck}, 2);
  if (!plot_rect_holds(plot_rect_grow(painter->clip, head), to))
    return;
  cairo_move_to(painter->cr, to.x, to.y);
  cairo_line_to(painter->cr, base.x - wing * uy, base.y + wing * ux);
  cairo_line_to(painter->cr, neck.x, neck.y);
  cairo_line_to(painter->cr, base.x + wing * uy, base.y - wing * ux);
  plot_painter_set_color(painter, plot_painter_color(painter, pen->ink, pen->opacity));
  cairo_fill(painter->cr);
}
