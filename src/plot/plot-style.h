/* How a plot looks, and the surface it is made for.
 *
 * Lengths are logical pixels, 96 to the inch, with y pointing down.
 */
#pragma once

#include <glib.h>

#include "base/base-shared.h"

typedef struct {
  double x, y;
} PlotPoint;

typedef struct {
  double x, y, width, height;
} PlotRect;

typedef struct {
  double min, max;
} PlotRange;

typedef struct {
  double red, green, blue, alpha;
} PlotColor;

/* A colour by its part in the picture, so that one plot serves both themes. The series colours stay
 * apart under the common kinds of colour blindness. */
typedef enum {
  PLOT_INK_TEXT,
  PLOT_INK_MUTED,
  PLOT_INK_FAINT,
  PLOT_INK_GROUND,
  PLOT_INK_WARNING,
  PLOT_INK_BLUE,
  PLOT_INK_VERMILION,
  PLOT_INK_GREEN,
  PLOT_INK_PURPLE,
  PLOT_INK_ORANGE,
  PLOT_INK_SKY,
  PLOT_INK_INDIGO,
  PLOT_INK_OLIVE,
  PLOT_N_INKS
} PlotInk;

/* All zero is the light theme on white, at the usual size. */
typedef struct {
  gboolean dark;
  gboolean transparent; /* leaves the ground unpainted */
  double type_scale;    /* 0 counts as 1; a lecture hall wants about 1.5 */
  double line_scale;    /* of lines and markers, likewise; a lecture hall wants about 1.9 */
} PlotStyle;

/* Fonts and the text already set in them. Making one is slow, so keep it from frame to frame.
 * Reference counted, and threads may share it. */
typedef struct PlotFonts PlotFonts;

PlotFonts *plot_fonts_new(void);
BASE_DECLARE_SHARED(PlotFonts, plot_fonts)

typedef struct {
  double width;
  double height;
  double scale; /* device pixels to a logical one, which sets the detail of curves; 0 counts as 1 */
  PlotStyle style;
  gboolean caption; /* shows the plot's caption, where it has one */
  /* An export: type and lines follow its size, and the legend leaves out hidden curves. */
  gboolean still;
  double points; /* the size of the numbers on the axes, which all else follows; 0 for the usual */
  PlotFonts *fonts; /* borrowed; NULL makes new ones */
} PlotCanvas;

/* The size of the numbers on the axes, in points. */
double plot_canvas_points(const PlotCanvas *canvas);

PlotColor plot_style_color(const PlotStyle *style, PlotInk ink);
/* The colour of series @index; they repeat after eight. */
PlotInk plot_series_ink(guint index);
/* A colour map is linear over each of this many equal parts. */
#define PLOT_MAP_SPANS 8
/* The perceptually uniform colour map, from dark violet at 0 to yellow at 1. */
PlotColor plot_map_color(double fraction);
/* The diverging colour map: blue at −1 and red at 1, and close to the ground at 0. */
PlotColor plot_diverging_color(const PlotStyle *style, double place);
/* The colour of class @index in a map of classes; any number of them differ. */
PlotColor plot_class_color(guint index);
