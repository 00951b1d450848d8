#include "plot/plot-private.h"

#include <math.h>

/* On an image, many markers are stamped from copies drawn at this many offsets within a pixel. */
#define PHASES 3
#define FEW (PHASES * PHASES)

static void
trace_shape(cairo_t *cr, PlotMarker marker, PlotPoint at, double size)
{
  /* Corners alternate between two radii, chosen so that the shapes look equally heavy. */
  static const struct {
    int corners;
    double outer, inner, turn;
  } shapes[PLOT_N_MARKERS] = {
      [PLOT_MARKER_SQUARE] = {4, 0.63, 0.63, 0.125},
      [PLOT_MARKER_DIAMOND] = {4, 0.64, 0.64, 0},
      [PLOT_MARKER_TRIANGLE] = {3, 0.7, 0.7, 0},
      [PLOT_MARKER_TRIANGLE_DOWN] = {3, 0.7, 0.7, 0.5},
      [PLOT_MARKER_STAR] = {10, 0.78, 0.36, 0},
      [PLOT_MARKER_CROSS] = {8, 0.62, 0, 0.125},
      [PLOT_MARKER_PLUS] = {8, 0.62, 0, 0},
  };
  const int corners = shapes[marker].corners;

  cairo_new_sub_path(cr);
  if (marker == PLOT_MARKER_CIRCLE)
    cairo_arc(cr, at.x, at.y, size / 2, 0, 2 * G_PI);
  for (int i = 0; i < corners; i++) {
    const double radius = size * (i % 2 ? shapes[marker].inner : shapes[marker].outer);
    const double angle = 2 * G_PI * (shapes[marker].turn + (double) i / corners);
    cairo_line_to(cr, at.x + radius * sin(angle), at.y - radius * cos(angle));
  }
  cairo_close_path(cr);
}

static void
set_color(cairo_t *cr, PlotColor color)
{
  cairo_set_source_rgba(cr, color.red, color.green, color.blue, color.alpha);
}

/* Paints the shapes in @cr's path. */
static void
paint_shapes(const PlotPainter *painter, cairo_t *cr, const PlotPen *pen)
{
  const PlotColor ink = plot_painter_color(painter, pen->ink, pen->opacity);
  const PlotColor ground = plot_painter_color(painter, PLOT_INK_GROUND, pen->opacity);
  const gboolean bare = pen->marker == PLOT_MARKER_CROSS || pen->marker == PLOT_MARKER_PLUS;

  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(cr, fmin(pen->size / 5, 1.5 * painter->canvas->style.line_scale));
  if (bare || pen->hollow) {
    if (!bare) {
      set_color(cr, ground);
      cairo_fill_preserve(cr);
    }
    set_color(cr, ink);
    cairo_stroke(cr);
    return;
  }
  /* A rim of ground lifts a large marker off the lines behind it. */
  if (pen->size >= 5.4 * pow(painter->canvas->style.line_scale, 0.7) &&
      !painter->canvas->style.transparent) {
    set_color(cr, ground);
    cairo_stroke_preserve(cr);
  }
  set_color(cr, ink);
  cairo_fill(cr);
}

static cairo_surface_t *
stamp_new(const PlotPainter *painter, const PlotPen *pen, int reach, PlotPoint offset)
{
  cairo_surface_t *stamp =
      cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 2 * reach + 1, 2 * reach + 1);
  cairo_t *cr = cairo_create(stamp);

  cairo_translate(cr, reach + offset.x, reach + offset.y);
  cairo_scale(cr, painter->scale, painter->scale);
  trace_shape(cr, pen->marker, (PlotPoint){0, 0}, pen->size);
  paint_shapes(painter, cr, pen);
  cairo_destroy(cr);
  return stamp;
}

static void
stamp_markers(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  const PlotRect clip = plot_rect_grow(painter->clip, pen->size);
  const int reach = (int) ceil(0.9 * pen->size * painter->scale);
  cairo_surface_t *stamps[FEW] = {NULL};

  plot_painter_use_pixels(painter);
  for (gsize i = 0; i < count; i++) {
    if (!plot_rect_holds(clip, points[i]))
      continue;

    const double x = points[i].x * painter->scale, y = points[i].y * painter->scale;
    const int across = MIN((int) ((x - floor(x)) * PHASES), PHASES - 1);
    const int down = MIN((int) ((y - floor(y)) * PHASES), PHASES - 1);
    cairo_surface_t **stamp = &stamps[down * PHASES + across];
    if (!*stamp)
      *stamp = stamp_new(painter, pen, reach,
                         (PlotPoint){(across + 0.5) / PHASES, (down + 0.5) / PHASES});
    cairo_set_source_surface(painter->cr, *stamp, floor(x) - reach, floor(y) - reach);
    cairo_paint(painter->cr);
  }
  cairo_restore(painter->cr);
  for (int i = 0; i < FEW; i++)
    g_clear_pointer(&stamps[i], cairo_surface_destroy);
}

void
plot_paint_markers(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  const PlotRect clip = plot_rect_grow(painter->clip, pen->size);

  if (painter->raster && count > FEW) {
    stamp_markers(painter, pen, points, count);
    return;
  }
  for (gsize i = 0; i < count; i++)
    if (plot_rect_holds(clip, points[i]))
      trace_shape(painter->cr, pen->marker, points[i], pen->size);
  paint_shapes(painter, painter->cr, pen);
}
