/* The inside of a plot, shared by the files of this folder. */
#pragma once

#include "plot/plot-build.h"
#include "plot/plot-paint.h"
#include "plot/plot-ticks.h"

/* In the held ranges of a view, the height of the legend. */
#define PLOT_HELD_LEGEND "#legend"
/* In units of the metrics. */
#define PLOT_RUG_HEIGHT 5

struct PlotAxis {
  const char *key;
  const char *name;
  const char *label;
  const char *own_label; /* before any finish; the symbol stands in */
  const char *symbol;
  gboolean counts;
  gboolean chosen; /* its range is the user's, and no fit */
  gboolean log;
  gboolean split; /* 0 lies in the middle, whatever the ends */
  gboolean follows;
  PlotRange range;
  PlotRange data;
  PlotRange limits;
  gboolean fills_limits; /* when it is not zoomed */
  gboolean empty;        /* has no data to fit */
  GArray *fixed;         /* of PlotTick, or NULL for round ticks */

  /* From the layout. */
  PlotTicks ticks;
  char *title; /* the label with the ticks' offset and power of ten */
};

typedef enum {
  PLOT_LAYER_LINE,
  PLOT_LAYER_BAND,
  PLOT_LAYER_AREA,
  PLOT_LAYER_MARKERS,
  PLOT_LAYER_DOTS,
  PLOT_LAYER_RUG,
  PLOT_LAYER_VERTICAL_RULE,
  PLOT_LAYER_HORIZONTAL_RULE,
  PLOT_LAYER_SPAN,
  PLOT_LAYER_ARROW,
  PLOT_LAYER_TEXT,
  PLOT_LAYER_NOTE,
  PLOT_LAYER_HEAT_MAP,
} PlotLayerKind;

typedef struct {
  PlotLayerKind kind;
  PlotPen pen;
  PlotPoint *points; /* a band has its lower edge and then its upper one, @count points each */
  gsize count;
  const char *label;
  const char *brief;
  PlotSide side;
} PlotLayer;

typedef struct {
  guint columns, rows;
  PlotRange x, y;
  double *values;
  gboolean *faded; /* or NULL */
  gboolean classes;
  gboolean diverging;
  gboolean bare;
  PlotAxis *bar; /* NULL for classes */
} PlotHeat;

struct PlotPanel {
  Plot *plot;
  guint index;
  PlotAxis *x, *y;
  guint row, column;
  guint more_columns;
  const PlotPanel *overview; /* which it magnifies a stretch of */
  PlotInk funnel_ink;
  double width_weight, height_weight;
  gboolean grid;
  const char *title;
  const char *message;
  GArray *layers; /* of PlotLayer */
  PlotHeat *heat;

  /* From the layout. */
  PlotRect rect;
  gboolean labels_x, labels_y;
  double y_title_right; /* where the room for the title of the y axis ends */
};

typedef struct {
  PlotLegendSpec spec;
  int class_index; /* or -1 */
  PlotLegendItem item;
  gboolean shows_detail;
} PlotLegendEntry;

typedef struct {
  PlotInk ink;
  PlotText text;
  PlotPoint at; /* from the layout */
} PlotFooter;

/* The sizes of type, and the unit of the spaces around it. */
typedef struct {
  double unit;
  double small;
  double tick;
  double label;
  double legend; /* how much larger than the rest the legend is */
} PlotMetrics;

struct Plot {
  PlotCanvas canvas; /* with its defaults filled in, and a reference to its fonts */
  PlotMetrics metrics;
  PlotView *view;
  GStringChunk *strings;
  GPtrArray *axes;
  GPtrArray *panels;
  GArray *legend;  /* of PlotLegendEntry */
  GArray *footers; /* of PlotFooter */
  const char *summary;
  const char *caption;
  const char *fault;
  PlotChoice switches[PLOT_N_SWITCHES]; /* as drawn, for those that it has asked about */
  PlotProbe probe;
  gpointer probe_data;
  GDestroyNotify probe_destroy;

  /* From the layout. */
  double legend_height;
  PlotRect caption_rect;
};

/* A copy that lives as long as the plot; NULL for NULL. */
const char *plot_keep(Plot *plot, const char *text);
PlotTextSize plot_measure(const Plot *plot, const char *markup, double size);

/* plot-axis.c */
void plot_axis_free(PlotAxis *axis);
/* To and from the scale on which the axis is even. NaN where a value has no place. */
double plot_axis_forward(const PlotAxis *axis, double value);
double plot_axis_inverse(const PlotAxis *axis, double even);
/* 0 at the start of the range shown and 1 at its end, and the way back. */
double plot_axis_fraction(const PlotAxis *axis, double value);
double plot_axis_value(const PlotAxis *axis, double fraction);
/* Whether the axis can show @range with pixels that differ. */
gboolean plot_axis_can_show(const PlotAxis *axis, PlotRange range);
void plot_axis_choose_ticks(PlotAxis *axis, const Plot *plot, double length, gboolean vertical);
double plot_axis_widest_label(const PlotAxis *axis, const Plot *plot);
/* The width that the title of a vertical axis takes; a long one is turned on its side. */
double plot_axis_title_width(const PlotAxis *axis, const Plot *plot, gboolean *turned);

/* plot-frame.c */
void plot_draw_grid(PlotPainter *painter, const PlotPanel *panel);
void plot_draw_frame(PlotPainter *painter, const PlotPanel *panel);
void plot_draw_color_bar_axis(PlotPainter *painter, const PlotPanel *panel, PlotRect bar);

/* plot-legend.c: the layout gives the height taken. */
double plot_legend_lay_out(Plot *plot, double margin, double left, double top, double right);
void plot_legend_draw(PlotPainter *painter, const Plot *plot);

/* plot-labels.c */
gboolean plot_panel_has_rule_labels(const PlotPanel *panel);
double plot_rule_labels_height(const Plot *plot);
void plot_draw_rule_labels(PlotPainter *painter, const PlotPanel *panel);

/* plot-annotations.c */
void plot_draw_texts(PlotPainter *painter, const PlotPanel *panel);

/* plot-layers.c: a new array, in which a point without a place is NaN. */
PlotPoint *plot_layer_pixels(const PlotPanel *panel, const PlotLayer *layer);

/* plot-heat.c */
void plot_heat_free(PlotHeat *heat);
void plot_heat_draw(PlotPainter *painter, const PlotPanel *panel);
void plot_heat_draw_bar(PlotPainter *painter, const PlotPanel *panel);
/* The room that the colour bar needs beside the panel. */
double plot_heat_bar_width(const PlotPanel *panel);
/* The value of the cell at @data; NaN outside the map. */
double plot_heat_value(const PlotPanel *panel, PlotPoint data);
PlotColor plot_heat_failed_color(const PlotStyle *style);
void plot_heat_draw_faded_swatch(PlotPainter *painter, const PlotPanel *panel, PlotRect box);

static inline gboolean
plot_rect_holds(PlotRect rect, PlotPoint point)
{
  return point.x >= rect.x && point.x <= rect.x + rect.width && point.y >= rect.y &&
         point.y <= rect.y + rect.height;
}

static inline PlotRect
plot_rect_grow(PlotRect rect, double by)
{
  return (PlotRect){rect.x - by, rect.y - by, rect.width + 2 * by, rect.height + 2 * by};
}
