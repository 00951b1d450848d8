/* Adding layers to a panel. */
#include "plot/plot-private.h"

#include <math.h>

/* Far enough to leave any line's direction in view unchanged, and near enough to square. */
#define FAR 1e100

/* NULL when the view hides the layer. Without @points, the caller fills in @room of them. */
static PlotLayer *
add_layer(PlotPanel *panel, PlotLayerKind kind, const PlotPen *pen, const PlotPoint *points,
          gsize room, const char *label)
{
  if (room == 0 || plot_is_hidden(panel->plot, pen->key))
    return NULL;

  PlotLayer layer = {
      .kind = kind,
      .pen = *pen,
      .points = points ? g_memdup2(points, room * sizeof *points) : g_new0(PlotPoint, room),
      .count = room,
      .label = plot_keep(panel->plot, label),
  };
  layer.pen.key = NULL;
  g_array_append_val(panel->layers, layer);
  return &g_array_index(panel->layers, PlotLayer, panel->layers->len - 1);
}

void
plot_add_line(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  add_layer(panel, PLOT_LAYER_LINE, pen, points, count, NULL);
}

void
plot_add_band(PlotPanel *panel, const PlotPen *pen, const double *x, const double *low,
              const double *high, gsize count)
{
  PlotLayer *layer = add_layer(panel, PLOT_LAYER_BAND, pen, NULL, 2 * count, NULL);

  if (!layer)
    return;
  layer->count = count;
  for (gsize i = 0; i < count; i++) {
    layer->points[i] = (PlotPoint){x[i], low[i]};
    layer->points[count + i] = (PlotPoint){x[i], high[i]};
  }
}

void
plot_add_area(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  add_layer(panel, PLOT_LAYER_AREA, pen, points, count, NULL);
}

void
plot_add_markers(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  add_layer(panel, PLOT_LAYER_MARKERS, pen, points, count, NULL);
}

void
plot_add_dots(PlotPanel *panel, const PlotPen *pen, const PlotPoint *points, gsize count)
{
  add_layer(panel, PLOT_LAYER_DOTS, pen, points, count, NULL);
}

void
plot_add_rug(PlotPanel *panel, const PlotPen *pen, const double *x, gsize count)
{
  PlotLayer *layer = add_layer(panel, PLOT_LAYER_RUG, pen, NULL, count, NULL);

  for (gsize i = 0; layer && i < count; i++)
    layer->points[i] = (PlotPoint){x[i], 1};
}

void
plot_add_vertical_rule(PlotPanel *panel, const PlotPen *pen, double x, const char *label,
                       const char *brief)
{
  PlotLayer *layer =
      add_layer(panel, PLOT_LAYER_VERTICAL_RULE, pen, &(PlotPoint){x, 1}, 1, label ? label : brief);

  if (layer)
    layer->brief = brief ? plot_keep(panel->plot, brief) : layer->label;
}

void
plot_add_horizontal_rule(PlotPanel *panel, const PlotPen *pen, double y)
{
  add_layer(panel, PLOT_LAYER_HORIZONTAL_RULE, pen, &(PlotPoint){1, y}, 1, NULL);
}

void
plot_add_span(PlotPanel *panel, const PlotPen *pen, double from, double to, const char *label)
{
  const PlotRange shown = panel->x->range;
  const PlotPoint ends[] = {{fmax(from, shown.min), 1}, {fmin(to, shown.max), 1}};

  if (from < to && ends[0].x < ends[1].x)
    add_layer(panel, PLOT_LAYER_SPAN, pen, ends, 2, label);
}

void
plot_add_arrow(PlotPanel *panel, const PlotPen *pen, PlotPoint from, PlotPoint to)
{
  add_layer(panel, PLOT_LAYER_ARROW, pen, (PlotPoint[]){from, to}, 2, NULL);
}

void
plot_add_text(PlotPanel *panel, const PlotPen *pen, PlotPoint at, PlotSide side, const char *markup)
{
  PlotLayer *layer = add_layer(panel, PLOT_LAYER_TEXT, pen, &at, 1, markup);

  if (layer)
    layer->side = side;
}

void
plot_add_note(PlotPanel *panel, const PlotPen *pen, PlotSide corner, const char *markup)
{
  PlotLayer *layer = add_layer(panel, PLOT_LAYER_NOTE, pen, NULL, 1, markup);

  if (layer)
    layer->side = corner;
}

PlotPoint *
plot_layer_pixels(const PlotPanel *panel, const PlotLayer *layer)
{
  const gsize count = layer->kind == PLOT_LAYER_BAND ? 2 * layer->count : layer->count;
  PlotPoint *pixels = g_new0(PlotPoint, count);

  for (gsize i = 0; i < count; i++) {
    const PlotPoint data = layer->points[i], p = plot_panel_to_pixel(panel, data);
    if (isfinite(data.x) && isfinite(data.y) && !isnan(p.x) && !isnan(p.y))
      pixels[i] = (PlotPoint){CLAMP(p.x, -FAR, FAR), CLAMP(p.y, -FAR, FAR)};
    else
      pixels[i] = (PlotPoint){NAN, NAN};
  }
  return pixels;
}
