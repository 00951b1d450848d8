/* Shows any Figure, and lets the user zoom, pan, hide curves and read values.
 *
 * The picture is rasterised off the main thread, and only while the widget is mapped.
 *
 * Actions: plot.zoom(d factor), plot.zoom-y(d factor), plot.pan((dd) fractions of a panel),
 * plot.point((dd) pixels to move the crosshair by), plot.reset-zoom,
 * plot.toggle(u number among the legend's entries that can be hidden)
 *
 * Signals:
 *   clicked (double x, double y)  a click outside the legend, or Enter, in pixels of
 *                                 app_plot_get_plot()
 *   hovered (double x, double y)  likewise; NaN once the pointer leaves
 *   painted ()                    a new picture is ready for the next frame
 */
#pragma once

#include <gtk/gtk.h>

#include "app/core/app-session.h"
#include "figure/figure.h"

#define APP_TYPE_PLOT (app_plot_get_type())
G_DECLARE_FINAL_TYPE(AppPlot, app_plot, APP, PLOT, GtkWidget)

/* Holds the axes still while @session is dragging, and follows its emphasis. Unless @keys are NULL,
 * the view is kept in its options, as figure_view_save() writes them. */
void app_plot_set_session(AppPlot *self, AppSession *session, FigureViewKeys keys);

/* Keeps a reference. NULL empties the widget. */
void app_plot_set_figure(AppPlot *self, const Figure *figure);
/* Shows plain text in place of a figure, until the next one is set. */
void app_plot_set_message(AppPlot *self, const char *text);
/* Fades the picture, as one that belongs to earlier values. */
void app_plot_set_stale(AppPlot *self, gboolean stale);

/* The latest figure set, or NULL. */
const Figure *app_plot_get_figure(AppPlot *self);
/* The picture on show, to turn pixels into data; or NULL. */
const Plot *app_plot_get_plot(AppPlot *self);

const PlotView *app_plot_get_view(AppPlot *self);

/* Whether a newer picture is on its way. */
gboolean app_plot_is_busy(AppPlot *self);
