/* A plot's life, its panels and their maps. */
#include "plot/plot-private.h"

#include <math.h>

/* The usual size of the numbers on an axis. */
#define TICK 12.0
#define POINTS_PER_PIXEL 0.75

static void
clear_layer(gpointer layer)
{
  g_free(((PlotLayer *) layer)->points);
}

static void
panel_free(gpointer data)
{
  PlotPanel *panel = data;

  g_array_unref(panel->layers);
  g_clear_pointer(&panel->heat, plot_heat_free);
  g_free(panel);
}

static double
or_one(double value)
{
  return value > 0 && isfinite(value) ? value : 1;
}

/* A large export is seen from further off, and a small one sits in a column of small print. */
static double
export_growth(const PlotCanvas *canvas)
{
  const double large = fmin(canvas->width / 1000, canvas->height / 560);
  const double small = fmin(canvas->width / 520, canvas->height / 340);

  return !canvas->still ? 1 : large > 1 ? fmin(large, 3) : CLAMP(small, 0.78, 1);
}

static double
find_growth(const PlotCanvas *canvas)
{
  return canvas->points > 0 ? canvas->points / POINTS_PER_PIXEL / TICK : export_growth(canvas);
}

static PlotMetrics
choose_metrics(const PlotCanvas *canvas)
{
  const double scale = or_one(canvas->style.type_scale) * find_growth(canvas);
  const gboolean hall = !canvas->still && scale > 1;
  const gboolean tight = canvas->width < 700 * scale || canvas->height < 420 * scale;
  const double tick = (tight && !hall && canvas->points == 0 ? TICK - 1 : TICK) * scale;

  return (PlotMetrics){.unit = tick / TICK,
                       .small = tick * 0.95,
                       .tick = tick,
                       .label = tick * 1.2,
                       .legend = hall ? 1.2 : 1};
}

double
plot_canvas_points(const PlotCanvas *canvas)
{
  return choose_metrics(canvas).tick * POINTS_PER_PIXEL;
}

Plot *
plot_new(const PlotCanvas *canvas, const PlotView *view)
{
  Plot *plot = g_atomic_rc_box_new0(Plot);

  plot->canvas = *canvas;
  plot->canvas.width = fmax(canvas->width, 1);
  plot->canvas.height = fmax(canvas->height, 1);
  plot->canvas.scale = or_one(canvas->scale);
  plot->canvas.style.type_scale = or_one(canvas->style.type_scale) * find_growth(canvas);
  plot->canvas.style.line_scale = or_one(canvas->style.line_scale) * find_growth(canvas);
  plot->canvas.fonts = canvas->fonts ? plot_fonts_ref(canvas->fonts) : plot_fonts_new();
  plot->metrics = choose_metrics(canvas);
  plot->view = plot_view_copy(view);
  plot->strings = g_string_chunk_new(1024);
  plot->axes = g_ptr_array_new_with_free_func((GDestroyNotify) plot_axis_free);
  plot->panels = g_ptr_array_new_with_free_func(panel_free);
  plot->legend = g_array_new(FALSE, FALSE, sizeof(PlotLegendEntry));
  plot->footers = g_array_new(FALSE, FALSE, sizeof(PlotFooter));
  plot->summary = "";
  return plot;
}

static void
plot_clear(gpointer data)
{
  Plot *plot = data;

  plot_set_probe(plot, NULL, NULL, NULL);
  g_array_unref(plot->legend);
  g_array_unref(plot->footers);
  g_ptr_array_unref(plot->panels);
  g_ptr_array_unref(plot->axes);
  g_string_chunk_free(plot->strings);
  plot_view_free(plot->view);
  plot_fonts_unref(plot->canvas.fonts);
}

BASE_DEFINE_SHARED(Plot, plot, plot_clear)

const char *
plot_keep(Plot *plot, const char *text)
{
  return text ? g_string_chunk_insert(plot->strings, text) : NULL;
}

PlotTextSize
plot_measure(const Plot *plot, const char *markup, double size)
{
  return plot_text_measure(plot->canvas.fonts, &(PlotText){.markup = markup, .size = size});
}

const PlotCanvas *
plot_canvas(const Plot *plot)
{
  return &plot->canvas;
}

const PlotView *
plot_view(const Plot *plot)
{
  return plot->view;
}

const char *
plot_summary(const Plot *plot)
{
  return plot->summary;
}

void
plot_set_summary(Plot *plot, const char *text)
{
  plot->summary = plot_keep(plot, text ? text : "");
}

void
plot_set_caption(Plot *plot, const char *markup)
{
  plot->caption = plot->canvas.caption ? plot_keep(plot, markup) : NULL;
}

void
plot_add_footer(Plot *plot, const PlotPen *pen, const char *markup)
{
  const PlotFooter footer = {.ink = pen->ink, .text.markup = plot_keep(plot, markup)};

  g_array_append_val(plot->footers, footer);
}

gboolean
plot_is_hidden(const Plot *plot, const char *key)
{
  return plot_view_is_hidden(plot->view, key);
}

gboolean
plot_wants(Plot *plot, PlotSwitch which, gboolean usual)
{
  const PlotChoice choice = plot_view_get_finish(plot->view)->choices[which];
  const gboolean on = choice == PLOT_CHOICE_USUAL ? usual : choice == PLOT_CHOICE_ON;

  plot->switches[which] = on ? PLOT_CHOICE_ON : PLOT_CHOICE_OFF;
  return on;
}

PlotChoice
plot_switch_state(const Plot *plot, PlotSwitch which)
{
  return plot->switches[which];
}

const char *
plot_fault(const Plot *plot)
{
  return plot->fault;
}

void
plot_set_probe(Plot *plot, PlotProbe probe, gpointer data, GDestroyNotify destroy)
{
  if (plot->probe_destroy)
    plot->probe_destroy(plot->probe_data);
  plot->probe = probe;
  plot->probe_data = data;
  plot->probe_destroy = destroy;
}

PlotPanel *
plot_add_panel(Plot *plot, guint row, guint column, PlotAxis *x, PlotAxis *y)
{
  PlotPanel *panel = g_new(PlotPanel, 1);

  *panel = (PlotPanel){
      .plot = plot,
      .index = plot->panels->len,
      .x = x,
      .y = y,
      .row = row,
      .column = column,
      .grid = plot_wants(plot, PLOT_SWITCH_GRID, FALSE),
      .layers = g_array_new(FALSE, FALSE, sizeof(PlotLayer)),
  };
  g_array_set_clear_func(panel->layers, clear_layer);
  g_ptr_array_add(plot->panels, panel);
  return panel;
}

void
plot_panel_set_weight(PlotPanel *panel, double width, double height)
{
  panel->width_weight = or_one(width);
  panel->height_weight = or_one(height);
}

void
plot_panel_set_columns(PlotPanel *panel, guint count)
{
  panel->more_columns = MAX(count, 1) - 1;
}

void
plot_panel_magnify(PlotPanel *detail, const PlotPanel *overview, PlotInk ink)
{
  detail->overview = overview;
  detail->funnel_ink = ink;
}

void
plot_panel_set_title(PlotPanel *panel, const char *markup)
{
  panel->title = plot_keep(panel->plot, markup);
}

void
plot_panel_set_grid(PlotPanel *panel, gboolean grid)
{
  panel->grid = plot_wants(panel->plot, PLOT_SWITCH_GRID, grid);
}

void
plot_panel_set_message(PlotPanel *panel, const char *markup)
{
  panel->message = plot_keep(panel->plot, markup);
}

guint
plot_n_panels(const Plot *plot)
{
  return plot->panels->len;
}

const PlotPanel *
plot_panel(const Plot *plot, guint index)
{
  g_return_val_if_fail(index < plot->panels->len, NULL);
  return g_ptr_array_index(plot->panels, index);
}

const PlotPanel *
plot_panel_at(const Plot *plot, PlotPoint pixel)
{
  for (guint i = plot->panels->len; i-- > 0;)
    if (plot_rect_holds(plot_panel(plot, i)->rect, pixel))
      return plot_panel(plot, i);
  return NULL;
}

guint
plot_panel_index(const PlotPanel *panel)
{
  return panel->index;
}

PlotRect
plot_panel_rect(const PlotPanel *panel)
{
  return panel->rect;
}

PlotRange
plot_panel_x_range(const PlotPanel *panel)
{
  return panel->x->range;
}

PlotRange
plot_panel_y_range(const PlotPanel *panel)
{
  return panel->y->range;
}

PlotPoint
plot_panel_to_pixel(const PlotPanel *panel, PlotPoint data)
{
  const PlotRect rect = panel->rect;

  return (PlotPoint){rect.x + rect.width * plot_axis_fraction(panel->x, data.x),
                     rect.y + rect.height * (1 - plot_axis_fraction(panel->y, data.y))};
}

PlotPoint
plot_panel_to_data(const PlotPanel *panel, PlotPoint pixel)
{
  const PlotRect rect = panel->rect;

  return (PlotPoint){plot_axis_value(panel->x, (pixel.x - rect.x) / rect.width),
                     plot_axis_value(panel->y, 1 - (pixel.y - rect.y) / rect.height)};
}

const Plot *
plot_panel_plot(const PlotPanel *panel)
{
  return panel->plot;
}
