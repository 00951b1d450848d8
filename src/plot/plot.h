/* A finished plot: laid out for one canvas, ready to draw and to point at.
 *
 * Immutable and reference counted: one thread may draw it while another asks about it.
 * plot-build.h makes one.
 */
#pragma once

#include <cairo.h>

#include "plot/plot-view.h"

typedef struct Plot Plot;
typedef struct PlotPanel PlotPanel;

BASE_DECLARE_SHARED(Plot, plot)

const PlotCanvas *plot_canvas(const Plot *plot);
/* Its copy of the view that it was made with. */
const PlotView *plot_view(const Plot *plot);
/* One plain sentence for a screen reader; never NULL. */
const char *plot_summary(const Plot *plot);

/* Draws on any surface, with the canvas's top left corner at the origin. */
void plot_draw(const Plot *plot, cairo_t *cr);
/* A new ARGB32 surface with the canvas's scale as its device scale. */
cairo_surface_t *plot_draw_image(const Plot *plot);

/* Panels, in the order in which they were added. They live as long as the plot. */
guint plot_n_panels(const Plot *plot);
const PlotPanel *plot_panel(const Plot *plot, guint index);
/* The panel whose frame holds @pixel; or NULL. */
const PlotPanel *plot_panel_at(const Plot *plot, PlotPoint pixel);
const Plot *plot_panel_plot(const PlotPanel *panel);
guint plot_panel_index(const PlotPanel *panel);
PlotRect plot_panel_rect(const PlotPanel *panel);
PlotRange plot_panel_x_range(const PlotPanel *panel);
PlotRange plot_panel_y_range(const PlotPanel *panel);
PlotPoint plot_panel_to_pixel(const PlotPanel *panel, PlotPoint data);
PlotPoint plot_panel_to_data(const PlotPanel *panel, PlotPoint pixel);

/* What a PlotFinish can act on. */

typedef enum {
  PLOT_ROLE_X,
  PLOT_ROLE_Y,
  PLOT_ROLE_COLOR,
  PLOT_N_ROLES
} PlotRole;

typedef struct {
  const char *name;
  const char *label; /* markup: its own, whatever title it is given; never NULL */
  PlotRole role;
  PlotRange range;
  gboolean counts; /* it takes no limits */
} PlotAxisInfo;

/* A new array of PlotAxisInfo, which borrow their texts: by role, and then by panel. */
GArray *plot_list_axes(const Plot *plot);
/* PLOT_CHOICE_USUAL for a switch that does nothing here. */
PlotChoice plot_switch_state(const Plot *plot, PlotSwitch which);
/* A sentence on limits that an axis cannot take, or NULL. */
const char *plot_fault(const Plot *plot);

/* The legend's entries. A click on one with a key should toggle plot_view_set_hidden(). */
typedef struct {
  const char *key;  /* NULL for an entry that only explains */
  const char *text; /* plain */
  gboolean hidden;
  PlotRect rect;
} PlotLegendItem;

guint plot_n_legend_items(const Plot *plot);
const PlotLegendItem *plot_legend_item(const Plot *plot, guint index);
/* The key of the entry at @pixel, or NULL. */
const char *plot_legend_key_at(const Plot *plot, PlotPoint pixel);

/* Gestures. Each changes @view, keeps within the axes' limits, and says whether it found an axis to
 * act on. */

typedef enum {
  PLOT_ZOOM_AUTO, /* over an axis's labels, that axis; in a panel, the axes that do not follow */
  PLOT_ZOOM_X,
  PLOT_ZOOM_Y,
} PlotZoom;

/* Magnifies by @factor about @pixel. It starts from @view's ranges, so calls add up even while
 * @plot lags behind. */
gboolean plot_zoom(const Plot *plot, PlotView *view, PlotPoint pixel, double factor,
                   PlotZoom which);
/* Shows the box dragged out from @from. A box that is flat or narrow zooms one axis only. */
gboolean plot_zoom_box(const Plot *plot, PlotView *view, PlotPoint from, PlotPoint to);
/* The rectangle that plot_zoom_box() would show, for the rubber band; empty when there is none. */
PlotRect plot_zoom_box_rect(const Plot *plot, PlotPoint from, PlotPoint to);
/* Moves the data at @from to @to. Pass the plot from the start of the drag throughout. */
gboolean plot_pan(const Plot *plot, PlotView *view, PlotPoint from, PlotPoint to);
/* Keeps every axis where it is in @plot, until plot_view_release(). */
void plot_hold(const Plot *plot, PlotView *view);

/* The crosshair at @pixel with its box of values, to draw over the plot. Nothing outside the
 * panels. */
void plot_draw_crosshair(const Plot *plot, cairo_t *cr, PlotPoint pixel);
/* The same values as one line of plain text; NULL outside the panels. */
char *plot_readout_text(const Plot *plot, PlotPoint pixel);
