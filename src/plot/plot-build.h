/* Makes a plot: add axes, panels and legend entries, call plot_lay_out(), and add layers before or
 * after that. Once it is handed on, a plot must not change.
 *
 * Strings and arrays are copied. Every label is Pango markup, so escape a user's text with
 * g_markup_escape_text() or plot_markup_name(). Two tags are added: <m>…</m> sets upright
 * mathematics and <v>…</v> a variable, as in "<m><v>x</v><sub>1</sub>(<v>t</v>)</m>".
 */
#pragma once

#include "plot/plot.h"

typedef struct PlotAxis PlotAxis;

/* @view may be NULL. */
Plot *plot_new(const PlotCanvas *canvas, const PlotView *view);
/* Places the panels. After it, their rectangles and maps to pixels are known. */
void plot_lay_out(Plot *plot);

/* Once all the layers are there: widens each fitted axis in whose panel a text finds no clear
 * place. */
void plot_make_room(Plot *plot);
void plot_set_summary(Plot *plot, const char *text);
/* Shown under the panels when the canvas asks for it. */
void plot_set_caption(Plot *plot, const char *markup);
/* Whether the view hides @key, so that the work of a hidden layer can be saved. */
gboolean plot_is_hidden(const Plot *plot, const char *key);
/* Whether a switch of the finish is on. Asking tells the user that it does something here. */
gboolean plot_wants(Plot *plot, PlotSwitch which, gboolean usual);

/* Axes */

typedef struct {
  const char *key; /* names it in the view; NULL for an axis that cannot be zoomed */
  const char *label;
  const char *symbol; /* stands for the label in the readout, where the axis has none */
  gboolean log;
  PlotRange range;  /* of the data: shown unless the view says otherwise. May be empty or a point */
  double pad;       /* room at each end, as a fraction of the range */
  PlotRange limits; /* zoom and pan stay within these; all zero for none */
  gboolean follows; /* fits what the other axis shows, so the wheel and a pan leave it alone */
  /* Ticks at these values instead of round ones, with these labels unless they are NULL. */
  guint n_ticks;
  const double *ticks;
  const char *const *tick_labels;

  /* Of the quantity, under which typed titles and limits are kept; the key stands in. */
  const char *name;
  gboolean counts; /* its places number the items of a list, so that it takes no limits */
  double noise;    /* data that vary by no more than this are shown as constant */
} PlotAxisSpec;

/* The plot owns it. Panels may share an axis: the outermost one then carries its labels. */
PlotAxis *plot_add_axis(Plot *plot, const PlotAxisSpec *spec);
/* What the user has chosen for the axis of @spec, by a zoom or by both its limits. */
gboolean plot_get_chosen_range(const Plot *plot, const PlotAxisSpec *spec, PlotRange *range);
/* What it shows, with the view applied. */
PlotRange plot_axis_range(const PlotAxis *axis);

/* Starts empty; plot_range_add() widens it to hold a value, and passes over one that is not
 * finite. */
PlotRange plot_range_empty(void);
void plot_range_add(PlotRange *range, double value);

/* Panels */

/* A cell of the grid, counted from the top left. */
PlotPanel *plot_add_panel(Plot *plot, guint row, guint column, PlotAxis *x, PlotAxis *y);
/* The size of the panel's column and row against the others, which start at 1. */
void plot_panel_set_weight(PlotPanel *panel, double width, double height);
/* Lets the panel span @count columns, from its own. */
void plot_panel_set_columns(PlotPanel *panel, guint count);
/* Shades the stretch of @overview's x axis that @detail shows, and widens that down to @detail,
 * which lies in a lower row. */
void plot_panel_magnify(PlotPanel *detail, const PlotPanel *overview, PlotInk ink);
void plot_panel_set_title(PlotPanel *panel, const char *markup);
/* Faint lines at the major ticks. */
void plot_panel_set_grid(PlotPanel *panel, gboolean grid);
/* Wrapped text in the middle, for a panel with nothing to show. */
void plot_panel_set_message(PlotPanel *panel, const char *markup);

/* Layers, drawn in the order in which they are added. Coordinates are data. A point that is not
 * finite, or not positive on a log axis, leaves a gap; one far outside the view is safe. */

typedef enum {
  PLOT_DASH_SOLID,
  PLOT_DASH_DASHED,
  PLOT_DASH_DOTTED,
  PLOT_DASH_DASH_DOT,
} PlotDash;

typedef enum {
  PLOT_MARKER_CIRCLE,
  PLOT_MARKER_SQUARE,
  PLOT_MARKER_DIAMOND,
  PLOT_MARKER_TRIANGLE,
  PLOT_MARKER_TRIANGLE_DOWN,
  PLOT_MARKER_STAR,
  PLOT_MARKER_CROSS,
  PLOT_MARKER_PLUS,
  PLOT_N_MARKERS
} PlotMarker;

/* A field left at zero takes its default. */
typedef struct {
  const char *key; /* the layer is left out while the view hides this; or NULL */
  PlotInk ink;
  double opacity; /* 1 */
  double width;   /* of a line: 1.5, and 1 for a rule or a band's edge */
  PlotDash dash;
  double fill; /* the opacity inside a band or an area (0.3), or a span (0.08) */
  PlotMarker marker;
  double size;     /* across a marker: 7 */
  gboolean hollow; /* an outlined marker */
} PlotPen;

/* Where a text lies from its point. */
typedef enum {
  PLOT_SIDE_CENTER,
  PLOT_SIDE_ABOVE,
  PLOT_SIDE_BELOW,
  PLOT_SIDE_LEFT,
  PLOT_SIDE_RIGHT,
  PLOT_SIDE_ABOVE_LEFT,
  PLOT_SIDE_ABOVE_RIGHT,
  PLOT_SIDE_BELOW_LEFT,
  PLOT_SIDE_BELOW_RIGHT,
} PlotSide;

void plot_add_line(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count);
/* The area between @low and @high over ascending @x, with its edges drawn. */
void plot_add_band(PlotPanel *panel, const PlotPen *pen, const double *x, const double *low,
                   const double *high, gsize count);
/* The area that convex polygons cover together, in one even tint. A gap ends a polygon, and all
 * must wind the same way. */
void plot_add_area(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count);
void plot_add_markers(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count);
/* A cloud of any number of dots, each as wide as the pen's line. */
void plot_add_dots(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count);
/* Short ticks that stand on the panel's lower edge. */
void plot_add_rug(PlotPanel *panel, const PlotPen *pen, const double *x, gsize count);
/* A line across the panel. The labels of vertical rules stand above the panel, moved apart and
 * joined to their lines where they would collide; add those before plot_lay_out(). @brief stands in
 * where @label does not fit, and then the latest give way. Either may be NULL. */
void plot_add_vertical_rule(PlotPanel *panel, const PlotPen *pen, double x, const char *label,
                            const char *brief);
void plot_add_horizontal_rule(PlotPanel *panel, const PlotPen *pen, double y);
/* Shades @from ≤ x ≤ @to, which may be infinite. @label may be NULL, and shows where it fits. */
void plot_add_span(PlotPanel *panel, const PlotPen *pen, double from, double to, const char *label);
void plot_add_arrow(PlotPanel *panel, const PlotPen *pen, PlotPoint from, PlotPoint to);
/* Text beside a point, moved as needed to stay in the panel and clear of the layers and of earlier
 * texts. Left out when @at is outside the view. */
void plot_add_text(PlotPanel *panel, const PlotPen *pen, PlotPoint at, PlotSide side,
                   const char *markup);
/* The same, best in a corner: PLOT_SIDE_ABOVE_LEFT is the panel's top left corner. */
void plot_add_note(PlotPanel *panel, const PlotPen *pen, PlotSide corner, const char *markup);
/* A line under the panels, such as a formula, which always shows. It wraps where it must. */
void plot_add_footer(Plot *plot, const PlotPen *pen, const char *markup);

/* A grid of coloured cells, evenly spaced on the panel's axes, be they linear or log. */
typedef struct {
  guint columns, rows;
  PlotRange x, y; /* the centres of the first and the last cell; min may exceed max */
  /* rows × columns, x changing fastest. NaN is a missing cell, left blank; an infinity is a failed
   * one, in the colour of PLOT_SWATCH_FAILED. */
  const double *values;
  gboolean classes; /* values are whole numbers from 0, named with plot_add_class_legend() */
  /* Otherwise a colour bar stands beside the panel; add the map before plot_lay_out(). */
  const char *label;
  const char *name; /* these two as for an axis */
  double noise;
  PlotRange range; /* of the bar; all zero fits the values */
  gboolean log;
  gboolean bare; /* leaves the bar to another panel, whose map has the same range */
  /* Blue below 0 and red above. Each side has half of the bar, and so a scale of its own. */
  gboolean diverging;
  /* Like values: the cells in doubt, as in PLOT_SWATCH_FADED; or NULL. A diverging map hatches
   * them, as a faded colour is there that of a smaller value. */
  const gboolean *faded;
} PlotHeatMap;

void plot_add_heat_map(PlotPanel *panel, const PlotHeatMap *map);
/* A smooth line round the part of @map that is above 0. It stops at cells that are not finite, and
 * finds its place between cells also where the values beside that part are level. */
void plot_add_contour(PlotPanel *panel, const PlotPen *pen, const PlotHeatMap *map);

/* The legend, above the panels */

/* A view that omits this key leaves out the details of all entries. */
#define PLOT_KEY_DETAILS "details"

typedef enum {
  PLOT_SWATCH_NONE,
  PLOT_SWATCH_LINE,
  PLOT_SWATCH_MARKER,
  PLOT_SWATCH_LINE_MARKER,
  PLOT_SWATCH_DASH_MARKER, /* the same, long enough to show the dashes */
  PLOT_SWATCH_BAND,
  PLOT_SWATCH_SPAN,
  PLOT_SWATCH_FAILED,
  PLOT_SWATCH_FADED,
} PlotSwatch;

typedef struct {
  PlotSwatch swatch;
  PlotPen pen; /* with a key, a click hides the layers that share it */
  const char *label;
  const char *detail; /* quieter text after the label; or NULL */
  gboolean absent;    /* dimmed, as its curve is pending or missing */
} PlotLegendSpec;

void plot_add_legend(Plot *plot, const PlotLegendSpec *spec);
void plot_add_class_legend(Plot *plot, guint index, const char *label);

/* The crosshair. Without a probe it reads the axes, and the cell of a heat map. */

typedef struct PlotReadout PlotReadout;
/* Called on any thread that asks for a readout, with the pointer at the data point @at. */
typedef void (*PlotProbe)(const PlotPanel *panel, PlotPoint at, PlotReadout *readout,
                          gconstpointer data);

void plot_set_probe(Plot *plot, PlotProbe probe, gpointer data, GDestroyNotify destroy);
/* A row of the box; @label and @value are markup. With a @pen, the row has its colour. */
void plot_readout_add(PlotReadout *readout, const PlotPen *pen, const char *label,
                      const char *value);
/* Rings a data point. */
void plot_readout_mark(PlotReadout *readout, const PlotPen *pen, PlotPoint at);

/* Text for labels; the caller frees it. Numbers have a decimal point in every locale. */

/* @value to at most @digits significant digits: "−0.125", "3×10<sup>−9</sup>". */
char *plot_markup_number(double value, int digits);
/* @value with the digits that tell neighbouring pixels apart on an axis that shows @range. */
char *plot_markup_reading(double value, PlotRange range);
/* A plain name such as "x₁" or "alpha" as mathematics, escaped. */
char *plot_markup_name(const char *name);
/* Markup as plain text, with powers written as ^. */
char *plot_markup_to_text(const char *markup);
