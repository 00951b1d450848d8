/* The painter, and its rectangles, rules and text. */
#include "plot/plot-paint.h"

#include <math.h>

void
plot_painter_begin(PlotPainter *painter, cairo_t *cr, const PlotCanvas *canvas)
{
  cairo_surface_t *target = cairo_get_group_target(cr);
  const cairo_surface_type_t type = cairo_surface_get_type(target);
  cairo_matrix_t matrix;
  double x_scale, y_scale;

  cairo_get_matrix(cr, &matrix);
  cairo_surface_get_device_scale(target, &x_scale, &y_scale);
  *painter = (PlotPainter){
      .cr = cr,
      .canvas = canvas,
      .document = type == CAIRO_SURFACE_TYPE_PDF || type == CAIRO_SURFACE_TYPE_SVG,
      .raster = type == CAIRO_SURFACE_TYPE_IMAGE && matrix.xy == 0 && matrix.yx == 0 &&
                matrix.xx == matrix.yy && matrix.xx > 0 && x_scale == y_scale,
      .scale = canvas->scale,
      .clip = {0, 0, canvas->width, canvas->height},
  };
  if (painter->raster) {
    painter->scale = matrix.xx * x_scale;
    painter->origin = (PlotPoint){round(matrix.x0 * x_scale), round(matrix.y0 * x_scale)};
  }
  cairo_save(cr);
  cairo_new_path(cr);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
}

void
plot_painter_end(PlotPainter *painter)
{
  g_clear_pointer(&painter->mask, plot_mask_free);
  cairo_restore(painter->cr);
}

static double
snap(const PlotPainter *painter, double place)
{
  return painter->document ? place : round(place * painter->scale) / painter->scale;
}

/* At least one pixel. */
static double
snap_width(const PlotPainter *painter, double width)
{
  return painter->document ? width : fmax(snap(painter, width), 1 / painter->scale);
}

static void
trace_rect(PlotPainter *painter, PlotRect rect)
{
  const double x = snap(painter, rect.x), y = snap(painter, rect.y);

  cairo_rectangle(painter->cr, x, y, snap(painter, rect.x + rect.width) - x,
                  snap(painter, rect.y + rect.height) - y);
}

void
plot_painter_clip(PlotPainter *painter, PlotRect rect)
{
  cairo_save(painter->cr);
  trace_rect(painter, rect);
  cairo_clip(painter->cr);
  painter->clip = rect;
}

void
plot_painter_unclip(PlotPainter *painter)
{
  cairo_restore(painter->cr);
  painter->clip = (PlotRect){0, 0, painter->canvas->width, painter->canvas->height};
}

void
plot_painter_use_pixels(PlotPainter *painter)
{
  double x_scale, y_scale;

  cairo_surface_get_device_scale(cairo_get_group_target(painter->cr), &x_scale, &y_scale);
  cairo_save(painter->cr);
  cairo_identity_matrix(painter->cr);
  cairo_scale(painter->cr, 1 / x_scale, 1 / y_scale);
  cairo_translate(painter->cr, painter->origin.x, painter->origin.y);
}

PlotColor
plot_painter_color(const PlotPainter *painter, PlotInk ink, double opacity)
{
  PlotColor color = plot_style_color(&painter->canvas->style, ink);

  color.alpha = opacity > 0 ? opacity : 1;
  return color;
}

void
plot_painter_set_color(PlotPainter *painter, PlotColor color)
{
  cairo_set_source_rgba(painter->cr, color.red, color.green, color.blue, color.alpha);
}

PlotPen
plot_pen_complete(const PlotCanvas *canvas, const PlotPen *pen, double width)
{
  const double scale = canvas->style.line_scale;
  PlotPen full = *pen;

  full.opacity = pen->opacity > 0 ? fmin(pen->opacity, 1) : 1;
  full.fill = pen->fill > 0 ? fmin(pen->fill, 1) : 0.3;
  full.width = (pen->width > 0 ? pen->width : width) * scale;
  /* A marker grows in two directions, so it needs less to look as much heavier. */
  full.size = (pen->size > 0 ? pen->size : 7) * pow(scale, 0.7);
  return full;
}

void
plot_paint_rect(PlotPainter *painter, PlotRect rect, PlotColor color)
{
  plot_painter_set_color(painter, color);
  trace_rect(painter, rect);
  cairo_fill(painter->cr);
}

void
plot_paint_border(PlotPainter *painter, PlotRect rect, double width, PlotColor color)
{
  const double w = snap_width(painter, width);

  plot_painter_set_color(painter, color);
  trace_rect(painter, (PlotRect){rect.x - w, rect.y - w, rect.width + 2 * w, w});
  trace_rect(painter, (PlotRect){rect.x - w, rect.y + rect.height, rect.width + 2 * w, w});
  trace_rect(painter, (PlotRect){rect.x - w, rect.y, w, rect.height});
  trace_rect(painter, (PlotRect){rect.x + rect.width, rect.y, w, rect.height});
  cairo_fill(painter->cr);
}

void
plot_paint_round_path(PlotPainter *painter, PlotRect rect, double radius)
{
  const double left = rect.x + radius, right = rect.x + rect.width - radius;
  const double top = rect.y + radius, bottom = rect.y + rect.height - radius;

  cairo_new_sub_path(painter->cr);
  cairo_arc(painter->cr, right, top, radius, -G_PI_2, 0);
  cairo_arc(painter->cr, right, bottom, radius, 0, G_PI_2);
  cairo_arc(painter->cr, left, bottom, radius, G_PI_2, G_PI);
  cairo_arc(painter->cr, left, top, radius, G_PI, 3 * G_PI_2);
  cairo_close_path(painter->cr);
}

void
plot_paint_rule(PlotPainter *painter, const PlotPen *pen, PlotPoint a, PlotPoint b)
{
  const gboolean vertical = a.x == b.x;
  const double width = snap_width(painter, pen->width);
  const double side = snap(painter, (vertical ? a.x : a.y) - width / 2);
  const double from = vertical ? fmin(a.y, b.y) : fmin(a.x, b.x);
  const double to = vertical ? fmax(a.y, b.y) : fmax(a.x, b.x);
  const gboolean solid = pen->dash == PLOT_DASH_SOLID, dotted = pen->dash == PLOT_DASH_DOTTED;
  const double dash = solid ? to - from : (dotted ? 1 : 4) * width;
  const double pitch = dash + (dotted ? 2 : 3) * width;

  plot_painter_set_color(painter, plot_painter_color(painter, pen->ink, pen->opacity));
  for (int i = 0; from + i * pitch < to; i++) {
    const double start = from + i * pitch;
    const double length = fmin(pen->dash == PLOT_DASH_DASH_DOT && i % 2 ? width : dash, to - start);
    trace_rect(painter, vertical ? (PlotRect){side, start, width, length}
                                 : (PlotRect){start, side, length, width});
  }
  cairo_fill(painter->cr);
}

/* @at is the start of the first baseline. */
static void
paint_text_at(PlotPainter *painter, const PlotText *text, PlotPoint at, gboolean turned,
              PlotColor color)
{
  cairo_t *cr = painter->cr;
  PlotFonts *fonts = painter->canvas->fonts;

  plot_painter_set_color(painter, color);
  if (painter->raster) {
    PlotPoint corner;
    cairo_surface_t *image = plot_text_image(fonts, text, painter->scale, turned, &corner);
    plot_painter_use_pixels(painter);
    cairo_mask_surface(cr, image, round(at.x * painter->scale) + corner.x,
                       round(at.y * painter->scale) + corner.y);
    cairo_surface_destroy(image);
  } else {
    cairo_save(cr);
    cairo_translate(cr, snap(painter, at.x), snap(painter, at.y));
    cairo_rotate(cr, turned ? -G_PI_2 : 0);
    if (painter->document) {
      plot_text_show(fonts, text, cr);
    } else {
      plot_text_trace(fonts, text, cr);
      cairo_fill(cr);
    }
  }
  cairo_restore(cr);
}

void
plot_paint_text(PlotPainter *painter, const PlotText *text, PlotPoint at, double align,
                PlotColor color)
{
  if (align != 0)
    at.x -= align * plot_text_measure(painter->canvas->fonts, text).width;
  at.y += PLOT_TEXT_DROP * text->size;
  paint_text_at(painter, text, at, FALSE, color);
}

void
plot_paint_turned_text(PlotPainter *painter, const PlotText *text, PlotPoint at, PlotColor color)
{
  const PlotTextSize size = plot_text_measure(painter->canvas->fonts, text);

  at.x += PLOT_TEXT_DROP * text->size - (size.height - PLOT_TEXT_LEADING * text->size) / 2;
  at.y += size.width / 2;
  paint_text_at(painter, text, at, TRUE, color);
}
