/* The coverage of thin lines and bands on a grid of pixels.
 *
 * Cairo strokes a line by filling its outline, which takes many milliseconds for a curve that
 * oscillates. Measuring each nearby pixel's distance from the line gives the same picture in a
 * fraction of that.
 */
#pragma once

#include <cairo.h>

#include "plot/plot-style.h"

typedef struct PlotMask PlotMask;

/* Coordinates are the mask's own pixels. */
PlotMask *plot_mask_new(int width, int height);
void plot_mask_free(PlotMask *mask);

/* A segment with round ends. Where shapes overlap, the greater coverage counts. */
void plot_mask_segment(PlotMask *mask, PlotPoint a, PlotPoint b, double width);
/* The strip between two edges that share their x at each end, at the opacity @level. */
void plot_mask_strip(PlotMask *mask, PlotPoint a0, PlotPoint a1, PlotPoint b0, PlotPoint b1,
                     double level);
/* The pixels whose centres lie in a convex polygon. */
void plot_mask_convex(PlotMask *mask, const PlotPoint *corners, guint count);
/* Whether the segment runs well inside what is fully covered. */
gboolean plot_mask_covers(const PlotMask *mask, PlotPoint a, PlotPoint b);

/* Paints @cr's source through the mask, whose corner goes to (@x, @y), and empties it. One unit of
 * @cr must be one pixel. */
void plot_mask_flush(PlotMask *mask, cairo_t *cr, int x, int y);
