/* Layers on the pixels, and the files made of them. */
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

#include "plot-test.h"
#include "plot/plot-export.h"

static const PlotColor white = {1, 1, 1, 1};

static PlotPanel *
add_panel(Plot *plot, guint row, guint column, PlotAxisSpec x, PlotAxisSpec y)
{
  PlotAxis *across = plot_add_axis(plot, &x);

  return plot_add_panel(plot, row, column, across, plot_add_axis(plot, &y));
}

static void
add_curves(Plot *plot)
{
  PlotPanel *panel = add_panel(plot, 0, 0, (PlotAxisSpec){.label = "<v>t</v>", .range = {0, 10}},
                               (PlotAxisSpec){.label = "<v>x</v>", .range = {-1.5, 5}});
  PlotPoint wave[400];
  double x[400], low[400], high[400];

  for (int i = 0; i < 400; i++) {
    x[i] = i / 40.0;
    wave[i] = (PlotPoint){x[i], sin(6 * x[i])};
    low[i] = 1.4 + 0.2 * sin(x[i]);
    high[i] = i / 20 == 5 ? NAN : 2;
  }
  plot_add_span(panel, &(PlotPen){.ink = PLOT_INK_GREEN}, 0, 2, "span");
  plot_add_vertical_rule(panel, &(PlotPen){.dash = PLOT_DASH_DASHED}, 2, "first rule", "1");
  plot_add_vertical_rule(panel, &(PlotPen){.dash = PLOT_DASH_DOTTED}, 2.2, "second rule", "2");
  plot_add_line(panel, &(PlotPen){.ink = PLOT_INK_BLUE}, wave, 400);
  plot_add_band(panel, &(PlotPen){.ink = PLOT_INK_PURPLE}, x, low, high, 400);
  plot_add_arrow(panel, &(PlotPen){0}, (PlotPoint){1, 3}, (PlotPoint){3, 2.1});
  plot_add_text(panel, &(PlotPen){0}, (PlotPoint){1, 3}, PLOT_SIDE_ABOVE, "<v>F</v><sub>0</sub>");
}

static void
add_series(Plot *plot)
{
  static const double steps[] = {1, 2, 4, 8, 16, 32};
  PlotPanel *panel = add_panel(
      plot, 0, 1,
      (PlotAxisSpec){.label = "<v>N</v>",
                     .log = TRUE,
                     .range = {1, 32},
                     .pad = 0.05,
                     .n_ticks = 6,
                     .ticks = steps},
      (PlotAxisSpec){.label = "largest error", .log = TRUE, .range = {1e-8, 1}, .pad = 0.05});

  plot_panel_set_title(panel, "Series");
  plot_panel_set_grid(panel, TRUE);
  for (guint i = 0; i < PLOT_N_MARKERS; i++) {
    const PlotPen pen = {
        .ink = plot_series_ink(i), .marker = i, .dash = i % 4, .hollow = i % 3 == 2};
    g_autofree char *label = g_strdup_printf("<m>Ω = %uπ</m>", 8U << i);
    PlotPoint points[G_N_ELEMENTS(steps)];
    for (guint k = 0; k < G_N_ELEMENTS(steps); k++)
      points[k] = (PlotPoint){steps[k], pow(0.2, i) / (steps[k] * steps[k])};
    plot_add_line(panel, &pen, points, G_N_ELEMENTS(points));
    plot_add_markers(panel, &pen, points, G_N_ELEMENTS(points));
    plot_add_legend(plot, &(PlotLegendSpec){PLOT_SWATCH_LINE_MARKER, pen, label, NULL, FALSE});
  }
}

static void
add_maps(Plot *plot)
{
  static const double values[] = {0, 1, NAN, 3, INFINITY, 4}, classes[] = {0, 1, 2, 9};
  static const gboolean faded[] = {FALSE, FALSE, TRUE, FALSE};
  PlotPanel *map =
      add_panel(plot, 1, 0, (PlotAxisSpec){.label = "a", .log = TRUE, .range = {0.3, 300}},
                (PlotAxisSpec){.label = "b", .range = {-0.5, 1.5}});
  PlotPanel *basins =
      add_panel(plot, 1, 1, (PlotAxisSpec){.range = {-2, 2}}, (PlotAxisSpec){.range = {-2, 2}});

  plot_add_heat_map(map, &(PlotHeatMap){3, 2, {1, 100}, {0, 1}, values, .label = "<v>Q</v>"});
  plot_add_heat_map(
      basins, &(PlotHeatMap){2, 2, {-1, 1}, {1, -1}, classes, .classes = TRUE, .faded = faded});
  plot_add_note(basins, &(PlotPen){0}, PLOT_SIDE_BELOW_RIGHT, "note");
  plot_add_class_legend(plot, 1, "class one");
  plot_add_legend(plot, &(PlotLegendSpec){.swatch = PLOT_SWATCH_FAILED, .label = "failed"});
  plot_add_legend(plot, &(PlotLegendSpec){.swatch = PLOT_SWATCH_FADED, .label = "faded"});
}

/* One of everything. Its panels are the curves, the series, the map and the basins. */
static Plot *
make_gallery(PlotCanvas canvas)
{
  Plot *plot = plot_new(&canvas, NULL);

  add_curves(plot);
  add_series(plot);
  add_maps(plot);
  plot_set_caption(plot, "A caption with &lt;b&gt;&amp; in it.");
  plot_lay_out(plot);
  return plot;
}

static void
assert_color(Image *image, const PlotPanel *panel, double x, double y, PlotColor expected)
{
  g_assert_cmpfloat(color_distance(image_color_at(image, panel, (PlotPoint){x, y}), expected), <,
                    0.02);
}

static void
test_heat_maps(void)
{
  g_autoptr(Plot) plot = make_gallery((PlotCanvas){1000, 700, .scale = 2, .caption = TRUE});
  g_autoptr(Image) image = plot_draw_image(plot);
  const PlotPanel *map = plot_panel(plot, 2), *basins = plot_panel(plot, 3);
  g_autofree char *cell = plot_readout_text(plot, plot_panel_to_pixel(map, (PlotPoint){10, 0}));
  g_autofree char *name = plot_readout_text(plot, plot_panel_to_pixel(basins, (PlotPoint){1, 1}));

  image_keep(image, "gallery");
  assert_color(image, map, 3, 0.4, plot_map_color(0));
  assert_color(image, map, 3.3, 0.4, plot_map_color(0.25));
  assert_color(image, map, 100, 0, white);
  assert_color(image, map, 100, 1, plot_map_color(1));
  assert_color(image, basins, -1, 1, plot_class_color(0));
  assert_color(image, basins, 1, -1, plot_class_color(9));

  const PlotColor full = plot_class_color(2);
  assert_color(image, basins, -1, -1,
               (PlotColor){0.7 + 0.3 * full.red, 0.7 + 0.3 * full.green, 0.7 + 0.3 * full.blue, 1});
  g_assert_true(g_str_has_suffix(cell, "Q = 1.000"));
  g_assert_true(g_str_has_suffix(name, "class one"));
}

static void
test_far_and_missing(void)
{
  g_autoptr(Plot) plot = plot_new(&(PlotCanvas){.width = 400, .height = 300}, NULL);
  const PlotAxisSpec unit = {.range = {0, 1}};
  PlotPanel *panel = add_panel(plot, 0, 0, unit, unit);
  const PlotPen pen = {.width = 5};
  const PlotPoint points[] = {{-1e300, 0.8}, {1e300, 0.8}, {NAN, 0},   {0.1, 0.1},   {0.3, 0.1},
                              {0.5, NAN},    {0.7, 0.1},   {0.9, 0.1}, {0.9, 1e308}, {0, INFINITY}};
  const PlotColor ink = plot_style_color(&(PlotStyle){0}, PLOT_INK_TEXT);

  plot_add_line(panel, &pen, points, G_N_ELEMENTS(points));
  plot_add_markers(panel, &pen, points, G_N_ELEMENTS(points));
  plot_add_band(panel, &(PlotPen){.fill = 1}, (double[]){0.1, 0.2}, (double[]){0.5, 0.5},
                (double[]){1e200, 1e300}, 2);
  plot_lay_out(plot);

  g_autoptr(GBytes) svg = plot_encode(plot, PLOT_FORMAT_SVG, NULL);
  Image *images[] = {plot_draw_image(plot), image_from_svg(svg)};
  for (guint i = 0; i < G_N_ELEMENTS(images) && images[i]; i++) {
    assert_color(images[i], panel, 0.5, 0.8, ink);
    assert_color(images[i], panel, 0.2, 0.1, ink);
    assert_color(images[i], panel, 0.5, 0.1, white);
    assert_color(images[i], panel, 0.9, 0.5, ink);
    assert_color(images[i], panel, 0.15, 0.95, ink);
    assert_color(images[i], panel, 0.15, 0.4, white);
    cairo_surface_destroy(images[i]);
  }
}

static void
test_any_canvas(void)
{
  static const PlotCanvas canvases[] = {
      {.width = 1, .height = 1},
      {.width = 90, .height = 600, .caption = TRUE},
      {.width = 600, .height = 30, .scale = 1.25},
      {.width = 1024, .height = 768, .style = {.dark = TRUE, .type_scale = 1.5, .line_scale = 1.9}},
  };

  for (guint i = 0; i < G_N_ELEMENTS(canvases); i++) {
    g_autoptr(Plot) plot = make_gallery(canvases[i]);
    g_autoptr(Image) image = plot_draw_image(plot);
    const PlotColor ground = plot_style_color(&canvases[i].style, PLOT_INK_GROUND);
    g_assert_cmpfloat(color_distance(image_color(image, 0, 0), ground), <, 0.01);
    image_keep(image, "gallery-lecture");
  }
}

static gpointer
draw_plot(gpointer plot)
{
  return plot_draw_image(plot);
}

static void
test_threads(void)
{
  g_autoptr(Plot) plot = make_gallery((PlotCanvas){.width = 700, .height = 500});
  GThread *thread = g_thread_new("draw", draw_plot, plot);
  g_autoptr(Image) here = plot_draw_image(plot);
  g_autoptr(Image) there = g_thread_join(thread);

  g_assert_cmpfloat(image_difference(here, there, 0), ==, 0);
}

static gboolean
holds(GBytes *bytes, const char *part, gsize length)
{
  gsize size;
  const char *data = g_bytes_get_data(bytes, &size);

  for (gsize i = 0; i + length <= size; i++)
    if (memcmp(data + i, part, length) == 0)
      return TRUE;
  return FALSE;
}

static void
test_formats(void)
{
  g_autoptr(Plot) plot = make_gallery((PlotCanvas){480, 384, 3.125, .style.transparent = TRUE});
  g_autoptr(GBytes) png = plot_encode(plot, PLOT_FORMAT_PNG, NULL);
  g_autoptr(GBytes) svg = plot_encode(plot, PLOT_FORMAT_SVG, NULL);
  g_autoptr(GBytes) again = plot_encode(plot, PLOT_FORMAT_SVG, NULL);
  g_autoptr(GBytes) pdf = plot_encode(plot, PLOT_FORMAT_PDF, NULL);
  g_autoptr(Image) image = image_from_png(png);
  const char *size = "width=\"360pt\" height=\"288pt\"";

  g_assert_cmpint(cairo_image_surface_get_width(image), ==, 1500);
  g_assert_cmpfloat(image_color(image, 0, 0).alpha, ==, 0);
  /* 300 dpi is 11811 pixels a metre; the checksum follows the unit. */
  g_assert_true(holds(png, "pHYs\0\0\x2e\x23\0\0\x2e\x23\x01\x78\xa5\x3f\x76", 17));
  g_assert_true(holds(svg, size, strlen(size)));
  g_assert_true(g_bytes_equal(svg, again));
  g_assert_true(holds(pdf, "%PDF-", 5));
}

/* This also holds the quick coverage of lines on an image to Cairo's own strokes. */
static void
test_svg_matches_png(void)
{
  g_autoptr(Plot) plot = make_gallery((PlotCanvas){.width = 1000, .height = 700, .caption = TRUE});
  g_autoptr(GBytes) svg = plot_encode(plot, PLOT_FORMAT_SVG, NULL);
  g_autoptr(Image) direct = plot_draw_image(plot);
  g_autoptr(Image) converted = image_from_svg(svg);

  if (!converted) {
    g_test_skip("rsvg-convert is not installed");
    return;
  }
  image_keep(converted, "gallery-svg");
  g_assert_cmpfloat(image_difference(direct, converted, 0.5), <, 0.005);
}

static void
test_refusals(void)
{
  static const PlotCanvas bad[] = {{.width = 10, .height = 10},
                                   {.width = NAN, .height = 500},
                                   {.width = 1e9, .height = 500},
                                   {.width = 5000, .height = 5000, .scale = 3},
                                   {.width = 500, .height = 500, .scale = -1}};
  PlotFormat format;

  for (guint i = 0; i < G_N_ELEMENTS(bad); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(plot_check_canvas(&bad[i], PLOT_FORMAT_PNG, &error));
    g_assert_error(error, PLOT_ERROR, PLOT_ERROR_SIZE);
  }
  g_assert_true(plot_format_from_path("a.b/Figure.SVG", &format, NULL));
  g_assert_cmpint(format, ==, PLOT_FORMAT_SVG);
  g_assert_false(plot_format_from_path("a.png/figure", &format, NULL));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/plot/draw/heat-maps", test_heat_maps);
  g_test_add_func("/plot/draw/far-and-missing", test_far_and_missing);
  g_test_add_func("/plot/draw/any-canvas", test_any_canvas);
  g_test_add_func("/plot/draw/threads", test_threads);
  g_test_add_func("/plot/export/formats", test_formats);
  g_test_add_func("/plot/export/svg-matches-png", test_svg_matches_png);
  g_test_add_func("/plot/export/refusals", test_refusals);
  return g_test_run();
}
