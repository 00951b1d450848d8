/* Sets markup in type, and keeps what it has set. */
#pragma once

#include <cairo.h>

#include "plot/plot-style.h"

typedef struct {
  const char *markup;
  double size;
  double width; /* wraps at this; 0 for no limit */
  int lines; /* with a width, cut short after so many, at the start of the last if 2; 0 counts as 1
              */
} PlotText;

/* Lines are evenly spaced whatever their fonts, so that labels share their baselines. */
#define PLOT_TEXT_LEADING 1.4
/* From the middle of a line down to its baseline, in units of the size. */
#define PLOT_TEXT_DROP 0.36

typedef struct {
  double width, height;
} PlotTextSize;

PlotTextSize plot_text_measure(PlotFonts *fonts, const PlotText *text);

/* These put the start of the first baseline at the origin. */

/* Draws glyphs, which a PDF keeps as text and an SVG reuses. */
void plot_text_show(PlotFonts *fonts, const PlotText *text, cairo_t *cr);
/* Adds the outlines to the path. */
void plot_text_trace(PlotFonts *fonts, const PlotText *text, cairo_t *cr);
/* A new reference to an A8 image of the outlines at @scale; @corner gets its place in pixels. A
 * @turned text reads upwards. */
cairo_surface_t *plot_text_image(PlotFonts *fonts, const PlotText *text, double scale,
                                 gboolean turned, PlotPoint *corner);
