/* A plot as the bytes of a file. */
#pragma once

#include "plot/plot.h"

#define PLOT_ERROR (plot_error_quark())
GQuark plot_error_quark(void);

typedef enum {
  PLOT_ERROR_FORMAT, /* the file's name ends in no known format */
  PLOT_ERROR_SIZE,   /* too small or too large to draw */
  PLOT_ERROR_LIMITS, /* see plot_fault() */
  PLOT_ERROR_DRAW,
} PlotError;

typedef enum {
  PLOT_FORMAT_PNG,
  PLOT_FORMAT_SVG,
  PLOT_FORMAT_PDF,
  PLOT_N_FORMATS
} PlotFormat;

#define PLOT_PIXELS_PER_INCH 96.0
#define PLOT_PIXELS_PER_MM (PLOT_PIXELS_PER_INCH / 25.4)

/* "png", "svg" or "pdf". */
const char *plot_format_extension(PlotFormat format);
/* By the end of @path, in any case. */
gboolean plot_format_from_path(const char *path, PlotFormat *format, GError **error);

/* Refuses a size or a resolution that cannot be drawn, naming the limit. */
gboolean plot_check_canvas(const PlotCanvas *canvas, PlotFormat format, GError **error);

/* Every format states the canvas's physical size. The same plot gives the same PNG and SVG. */
GBytes *plot_encode(const Plot *plot, PlotFormat format, GError **error);
