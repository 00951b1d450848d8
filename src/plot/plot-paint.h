/* The marks that a plot is made of, on any Cairo surface. Coordinates are logical pixels, and a
 * point whose x is NaN is a gap. */
#pragma once

#include "plot/plot-build.h"
#include "plot/plot-mask.h"
#include "plot/plot-text.h"

typedef struct {
  cairo_t *cr;
  const PlotCanvas *canvas;
  gboolean document; /* a PDF or an SVG */
  gboolean raster;   /* an image whose pixels line up with the canvas */
  double scale;      /* pixels to a logical one */
  PlotPoint origin;  /* the canvas's corner, in the image's pixels */
  PlotRect clip;
  PlotMask *mask;
} PlotPainter;

void plot_painter_begin(PlotPainter *painter, cairo_t *cr, const PlotCanvas *canvas);
void plot_painter_end(PlotPainter *painter);
/* Keeps what follows inside @rect, until plot_painter_unclip(). Clips do not nest. */
void plot_painter_clip(PlotPainter *painter, PlotRect rect);
void plot_painter_unclip(PlotPainter *painter);
/* Saves Cairo's state and makes one unit a pixel of the image. */
void plot_painter_use_pixels(PlotPainter *painter);

PlotColor plot_painter_color(const PlotPainter *painter, PlotInk ink, double opacity);
void plot_painter_set_color(PlotPainter *painter, PlotColor color);
/* @pen with its defaults filled in, @width among them, and the style's scale applied. */
PlotPen plot_pen_complete(const PlotCanvas *canvas, const PlotPen *pen, double width);

/* Its edges move to whole pixels. */
void plot_paint_rect(PlotPainter *painter, PlotRect rect, PlotColor color);
/* A border outside @rect. */
void plot_paint_border(PlotPainter *painter, PlotRect rect, double width, PlotColor color);
/* Adds a rectangle with round corners to the path. */
void plot_paint_round_path(PlotPainter *painter, PlotRect rect, double radius);

/* These take a pen from plot_pen_complete(). */

/* A crisp horizontal or vertical line. */
void plot_paint_rule(PlotPainter *painter, const PlotPen *pen, PlotPoint a, PlotPoint b);
void plot_paint_line(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points,
                     gsize count);
void plot_paint_band(PlotPainter *painter, const PlotPen *pen, const PlotPoint *low,
                     const PlotPoint *high, gsize count);
void plot_paint_area(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points,
                     gsize count);
void plot_paint_dots(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points,
                     gsize count);
void plot_paint_arrow(PlotPainter *painter, const PlotPen *pen, PlotPoint from, PlotPoint to);
void plot_paint_markers(PlotPainter *painter, const PlotPen *pen, const PlotPoint *points,
                        gsize count);

/* @at is in the middle of the first line's height, and @align of the way along the text. */
void plot_paint_text(PlotPainter *painter, const PlotText *text, PlotPoint at, double align,
                     PlotColor color);
/* Centred on @at, and reading upwards. */
void plot_paint_turned_text(PlotPainter *painter, const PlotText *text, PlotPoint at,
                            PlotColor color);
