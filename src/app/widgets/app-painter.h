/* Turns a figure into pixels on a thread of its own. */
#pragma once

#include <gtk/gtk.h>

#include "figure/figure.h"

typedef struct AppPainter AppPainter;

typedef struct {
  Plot *plot;
  GdkTexture *texture;
} AppPainting;

/* On the main thread. The owner may steal the fields of @painting. */
typedef void (*AppPaintedFunc)(gpointer owner, AppPainting *painting);

AppPainter *app_painter_new(AppPaintedFunc painted, gpointer owner);
void app_painter_free(AppPainter *self);

/* Copies @view, which may be NULL, and supplies the canvas's fonts. The latest request wins. */
void app_painter_request(AppPainter *self, const Figure *figure, const PlotView *view,
                         PlotCanvas canvas);
void app_painter_cancel(AppPainter *self);
gboolean app_painter_is_busy(const AppPainter *self);
/* See app_worker_await(). */
void app_painter_await(AppPainter *self, gint64 deadline);

void app_painting_clear(AppPainting *painting);
