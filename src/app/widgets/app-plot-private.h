/* Shared by the two halves of AppPlot: the picture (app-plot.c) and the input (app-plot-input.c).
 */
#pragma once

#include "app/widgets/app-painter.h"
#include "app/widgets/app-plot.h"

typedef enum {
  APP_DRAG_NONE,
  APP_DRAG_PRESSED, /* a click, unless it moves on */
  APP_DRAG_BOX,
  APP_DRAG_PAN,
} AppDrag;

struct _AppPlot {
  GtkWidget parent_instance;

  GtkLabel *message;
  GtkWidget *reset_button;

  AppSession *session;
  FigureViewKeys keys;
  Figure *figure;
  PlotView *view;
  AppPainter *painter;
  AppPainting shown;
  PlotCanvas canvas; /* of the last request */
  gboolean outdated; /* a request was put off, as the widget was not on show */
  gboolean stale;
  guint tick;

  PlotPoint pointer; /* NaN outside */
  AppDrag drag;
  PlotPoint drag_from;
  Plot *drag_plot;
  double pinch_scale;
  guint click_source; /* holds back the click at drag_from */
  gboolean doubled;   /* the press is the second of a double click */
};

/* Shows a change of self->view. With @done, also saves it. */
void app_plot_view_edited(AppPlot *self, gboolean done);

void app_plot_input_class_init(GtkWidgetClass *widget_class);
void app_plot_input_init(AppPlot *self);
/* Looks where the pointer is now. No event tells of a widget that moves from under it. */
void app_plot_input_find_pointer(AppPlot *self);
/* The crosshair or the rubber band. */
void app_plot_input_snapshot(AppPlot *self, GtkSnapshot *snapshot);
