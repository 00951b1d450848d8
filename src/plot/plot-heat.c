/* Heat maps and their colour bars. */
#include "plot/plot-private.h"

#include <math.h>

/* In units of the metrics. */
#define BAR_GAP 14.0
#define BAR_WIDTH 13.0
/* The share of its colour that a faded cell keeps, against the ground's. */
#define FADE 0.3
/* The pitch of hatching in logical pixels, and the share of its colour that a stripe keeps. */
#define HATCH 5.0
#define STRIPE 0.5

void
plot_add_heat_map(PlotPanel *panel, const PlotHeatMap *map)
{
  const gsize cells = (gsize) map->columns * map->rows;

  g_return_if_fail(!panel->heat);
  if (cells == 0)
    return;

  panel->heat = g_new(PlotHeat, 1);
  *panel->heat = (PlotHeat){
      .columns = map->columns,
      .rows = map->rows,
      .x = map->x,
      .y = map->y,
      .values = g_memdup2(map->values, cells * sizeof(double)),
      .faded = g_memdup2(map->faded, cells * sizeof(gboolean)),
      .classes = map->classes,
      .diverging = map->diverging,
      .bare = map->bare,
  };
  if (!map->classes) {
    PlotRange range = map->range;
    if (range.min == 0 && range.max == 0) {
      range = plot_range_empty();
      for (gsize i = 0; i < cells; i++)
        if (!map->log || map->values[i] > 0)
          plot_range_add(&range, map->values[i]);
    }
    if (map->diverging)
      plot_range_add(&range, 0);

    PlotAxis *bar = plot_add_axis(panel->plot, &(PlotAxisSpec){.label = map->label,
                                                               .log = map->log,
                                                               .range = range,
                                                               .name = map->name,
                                                               .noise = map->noise});
    bar->split = map->diverging && plot_axis_can_show(bar, (PlotRange){bar->range.min, 0}) &&
                 plot_axis_can_show(bar, (PlotRange){0, bar->range.max});
    panel->heat->bar = bar;
  }

  const PlotLayer layer = {.kind = PLOT_LAYER_HEAT_MAP, .points = g_new0(PlotPoint, 1), .count = 1};
  g_array_append_val(panel->layers, layer);
}

void
plot_heat_free(PlotHeat *heat)
{
  g_free(heat->values);
  g_free(heat->faded);
  g_free(heat);
}

/* -1 outside the map. A single cell fills its axis. */
static int
find_cell(const PlotAxis *axis, PlotRange centres, guint count, double value)
{
  const double first = plot_axis_forward(axis, centres.min);
  const double span = plot_axis_forward(axis, centres.max) - first;

  if (count == 1 || span == 0)
    return 0;

  const double index = round((plot_axis_forward(axis, value) - first) / span * (count - 1));
  return index >= 0 && index < count ? (int) index : -1;
}

double
plot_heat_value(const PlotPanel *panel, PlotPoint data)
{
  const PlotHeat *heat = panel->heat;
  const int column = find_cell(panel->x, heat->x, heat->columns, data.x);
  const int row = find_cell(panel->y, heat->y, heat->rows, data.y);

  return column < 0 || row < 0 ? NAN : heat->values[(gsize) row * heat->columns + column];
}

PlotColor
plot_heat_failed_color(const PlotStyle *style)
{
  return style->dark ? (PlotColor){0.5, 0.5, 0.52, 1} : (PlotColor){0.72, 0.72, 0.74, 1};
}

static guint32
pack(PlotColor color)
{
  return 0xff000000U | (guint32) lround(255 * color.red) << 16 |
         (guint32) lround(255 * color.green) << 8 | (guint32) lround(255 * color.blue);
}

static PlotColor
mix(PlotColor color, double share, PlotColor rest)
{
  return (PlotColor){rest.red + share * (color.red - rest.red),
                     rest.green + share * (color.green - rest.green),
                     rest.blue + share * (color.blue - rest.blue), 1};
}

static PlotColor
fade(const PlotStyle *style, PlotColor color)
{
  return mix(color, FADE, plot_style_color(style, PLOT_INK_GROUND));
}

/* The colour at @fraction of the way up the bar. */
static PlotColor
bar_color(const PlotPanel *panel, double fraction)
{
  const PlotHeat *heat = panel->heat;
  const PlotRange range = heat->bar->range;

  if (!heat->diverging)
    return plot_map_color(fraction);
  return plot_diverging_color(&panel->plot->canvas.style, heat->bar->split ? 2 * fraction - 1
                                                          : range.max > -range.min ? fraction
                                                                                   : fraction - 1);
}

/* The two pixels differ where the cell is hatched. */
typedef struct {
  guint32 plain, stripe;
} Cell;

static Cell
color_cell(const PlotPanel *panel, PlotColor color, gboolean doubtful)
{
  const PlotStyle *style = &panel->plot->canvas.style;

  if (doubtful && panel->heat->diverging)
    return (Cell){pack(color), pack(mix(color, STRIPE, plot_style_color(style, PLOT_INK_TEXT)))};

  const guint32 pixel = pack(doubtful ? fade(style, color) : color);
  return (Cell){pixel, pixel};
}

static Cell
get_cell(const PlotPanel *panel, gsize index)
{
  const PlotHeat *heat = panel->heat;
  const double value = heat->values[index];

  if (isnan(value))
    return (Cell){0, 0};
  if (isinf(value))
    return color_cell(panel, plot_heat_failed_color(&panel->plot->canvas.style), FALSE);
  return color_cell(panel,
                    heat->classes ? plot_class_color((guint) CLAMP(value, 0, G_MAXINT))
                                  : bar_color(panel, plot_axis_fraction(heat->bar, value)),
                    heat->faded && heat->faded[index]);
}

static guint32
cell_pixel(Cell cell, int x, int y, double scale)
{
  return cell.plain != cell.stripe && (x + y) % (int) ceil(HATCH * scale) < scale ? cell.stripe
                                                                                  : cell.plain;
}

/* Takes @image and stretches it over @rect. */
static void
paint_image(PlotPainter *painter, cairo_surface_t *image, PlotRect rect)
{
  cairo_t *cr = painter->cr;

  cairo_surface_mark_dirty(image);
  cairo_save(cr);
  cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
  cairo_clip(cr);
  cairo_translate(cr, rect.x, rect.y);
  cairo_scale(cr, rect.width / cairo_image_surface_get_width(image),
              rect.height / cairo_image_surface_get_height(image));
  cairo_set_source_surface(cr, image, 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
  cairo_paint(cr);
  cairo_restore(cr);
  cairo_surface_destroy(image);
}

static void
draw_hatched_swatch(PlotPainter *painter, const PlotPanel *panel, PlotRect box)
{
  const int width = (int) round(box.width * painter->scale);
  const int height = (int) round(box.height * painter->scale);
  const Cell cell = color_cell(panel, plot_diverging_color(&panel->plot->canvas.style, 0.2), TRUE);
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
  guint8 *data = cairo_image_surface_get_data(image);

  for (int y = 0; y < height && data; y++)
    for (int x = 0; x < width; x++)
      ((guint32 *) (data + (gsize) y * cairo_image_surface_get_stride(image)))[x] =
          cell_pixel(cell, x, y, painter->scale);
  paint_image(painter, image, box);
}

void
plot_heat_draw_faded_swatch(PlotPainter *painter, const PlotPanel *panel, PlotRect box)
{
  if (panel->heat && panel->heat->diverging) {
    draw_hatched_swatch(painter, panel, box);
    return;
  }
  for (guint i = 0; i < 4; i++) {
    const guint column = i % 2, row = i / 2;
    const PlotColor color = panel->heat && panel->heat->classes ? plot_class_color(column ^ row)
                                                                : plot_map_color(i / 3.0);

    plot_paint_rect(painter,
                    (PlotRect){box.x + column * box.width / 2, box.y + row * box.height / 2,
                               box.width / 2, box.height / 2},
                    fade(&panel->plot->canvas.style, color));
  }
}

/* The image has the resolution of the surface, as an SVG viewer would blur one pixel a cell. */
void
plot_heat_draw(PlotPainter *painter, const PlotPanel *panel)
{
  const PlotHeat *heat = panel->heat;
  const int width = (int) ceil(panel->rect.width * painter->scale);
  const int height = (int) ceil(panel->rect.height * painter->scale);
  cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
  guint8 *data = cairo_image_surface_get_data(image);
  g_autofree int *columns = g_new(int, width);
  g_autofree Cell *cells = g_new0(Cell, heat->columns);
  int colored = -1;

  for (int x = 0; x < width; x++)
    columns[x] =
        find_cell(panel->x, heat->x, heat->columns, plot_axis_value(panel->x, (x + 0.5) / width));

  for (int y = 0; y < height && data; y++) {
    guint32 *pixels = (guint32 *) (data + (gsize) y * cairo_image_surface_get_stride(image));
    const int row =
        find_cell(panel->y, heat->y, heat->rows, plot_axis_value(panel->y, 1 - (y + 0.5) / height));
    if (row < 0)
      continue;
    for (guint i = 0; i < heat->columns && row != colored; i++)
      cells[i] = get_cell(panel, (gsize) row * heat->columns + i);
    colored = row;
    for (int x = 0; x < width; x++)
      pixels[x] = columns[x] < 0 ? 0 : cell_pixel(cells[columns[x]], x, y, painter->scale);
  }
  paint_image(painter, image, panel->rect);
}

double
plot_heat_bar_width(const PlotPanel *panel)
{
  const Plot *plot = panel->plot;

  if (!panel->heat || !panel->heat->bar || panel->heat->bare)
    return 0;
  return (BAR_GAP + BAR_WIDTH + 12) * plot->metrics.unit +
         fmax(plot_axis_widest_label(panel->heat->bar, plot), 27 * plot->metrics.unit) +
         plot_axis_title_width(panel->heat->bar, plot, NULL);
}

void
plot_heat_draw_bar(PlotPainter *painter, const PlotPanel *panel)
{
  if (!panel->heat || !panel->heat->bar || panel->heat->bare)
    return;

  const double unit = panel->plot->metrics.unit;
  const PlotRect bar = {panel->rect.x + panel->rect.width + round(BAR_GAP * unit), panel->rect.y,
                        round(BAR_WIDTH * unit), panel->rect.height};
  cairo_pattern_t *ramp = cairo_pattern_create_linear(0, bar.y + bar.height, 0, bar.y);

  for (int i = 0; i <= PLOT_MAP_SPANS; i++) {
    const double fraction = (double) i / PLOT_MAP_SPANS;
    const PlotColor color = bar_color(panel, fraction);
    cairo_pattern_add_color_stop_rgb(ramp, fraction, color.red, color.green, color.blue);
  }
  cairo_set_source(painter->cr, ramp);
  cairo_rectangle(painter->cr, bar.x, bar.y, bar.width, bar.height);
  cairo_fill(painter->cr);
  cairo_pattern_destroy(ramp);
  for (int top = 0; top < 2; top++) {
    const PlotAxis *axis = panel->heat->bar;
    const double y = top ? bar.y : bar.y + bar.height;

    /* A point at an end that stands for values beyond it too. */
    if (!(top ? axis->data.max > axis->range.max : axis->data.min < axis->range.min))
      continue;
    cairo_move_to(painter->cr, bar.x, y);
    cairo_line_to(painter->cr, bar.x + bar.width / 2, y + (top ? -9 : 9) * unit);
    cairo_line_to(painter->cr, bar.x + bar.width, y);
    plot_painter_set_color(painter, bar_color(panel, top));
    cairo_fill(painter->cr);
  }
  plot_draw_color_bar_axis(painter, panel, bar);
}
