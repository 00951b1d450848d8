/* Looking at the pixels of a drawn plot. */
#pragma once

#include "plot/plot-build.h"

typedef cairo_surface_t Image;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Image, cairo_surface_destroy)

/* Of a pixel of the image, premultiplied. */
PlotColor image_color(Image *image, int x, int y);
/* The largest difference in any channel. */
double color_distance(PlotColor a, PlotColor b);
/* Of the pixel that shows the data point @at. */
PlotColor image_color_at(Image *image, const PlotPanel *panel, PlotPoint at);
/* The part of the pixels that differ by more than @threshold. The sizes must be equal. */
double image_difference(Image *a, Image *b, double threshold);
Image *image_from_png(GBytes *png);
/* As rsvg-convert draws it at 96 dpi; NULL where that is not installed. */
Image *image_from_svg(GBytes *svg);
/* Writes NAME.png into the folder $SAMSCOPE_TEST_PICTURES, when that is set. */
void image_keep(Image *image, const char *name);
