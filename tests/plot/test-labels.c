/* Texts keep clear of what they explain. */
#include <math.h>

#include "plot-test.h"
#include "plot/plot-build.h"

#define POINTS 200

static Plot *
make_plot(guint32 seed, gboolean labelled, PlotFonts *fonts)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  const double pace = g_rand_double_range(random, 1, 9), shift = g_rand_double_range(random, 0, 7);
  Plot *plot = plot_new(
      &(PlotCanvas){.width = 321, .height = 227, .scale = 2, .still = TRUE, .fonts = fonts}, NULL);
  PlotPanel *panel =
      plot_add_panel(plot, 0, 0, plot_add_axis(plot, &(PlotAxisSpec){.range = {0, 1}}),
                     plot_add_axis(plot, &(PlotAxisSpec){.range = {-1, 1}, .pad = 0.2}));
  PlotPoint line[POINTS];

  for (int i = 0; i < POINTS; i++)
    line[i] = (PlotPoint){i / (POINTS - 1.0), sin(shift + pace * i / POINTS)};
  plot_add_line(panel, &(PlotPen){.ink = PLOT_INK_BLUE}, line, POINTS);
  for (int i = 0; i < 3; i++) {
    const PlotPoint at = line[g_rand_int_range(random, 0, POINTS)];
    const PlotSide side = g_rand_int_range(random, PLOT_SIDE_ABOVE, PLOT_SIDE_BELOW_RIGHT + 1);

    plot_add_markers(panel, &(PlotPen){.ink = PLOT_INK_BLUE, .size = 10}, &at, 1);
    if (labelled)
      plot_add_text(panel, &(PlotPen){0}, at, side, i == 0 ? "7.484 at B = 15.5" : "X");
  }
  if (labelled)
    plot_add_note(panel, &(PlotPen){0}, PLOT_SIDE_ABOVE_LEFT, "blows up");
  plot_lay_out(plot);
  return plot;
}

/* Of the pixels that are fully blue in @before, and are no longer in @after. */
static double
share_hidden(Image *before, Image *after)
{
  const PlotColor blue = plot_style_color(&(PlotStyle){0}, PLOT_INK_BLUE);
  double all = 0, hidden = 0;

  for (int y = 0; y < cairo_image_surface_get_height(before); y++) {
    for (int x = 0; x < cairo_image_surface_get_width(before); x++) {
      if (color_distance(image_color(before, x, y), blue) < 0.02) {
        all++;
        hidden += color_distance(image_color(after, x, y), (PlotColor){1, 1, 1, 1}) < 0.5;
      }
    }
  }
  return hidden / all;
}

static void
test_nothing_covered(void)
{
  g_autoptr(PlotFonts) fonts = plot_fonts_new();

  for (guint32 seed = 0; seed < 25; seed++) {
    g_autoptr(Plot) bare = make_plot(seed, FALSE, fonts);
    g_autoptr(Plot) labelled = make_plot(seed, TRUE, fonts);
    g_autoptr(Image) before = plot_draw_image(bare);
    g_autoptr(Image) after = plot_draw_image(labelled);

    g_assert_cmpfloat(image_difference(before, after, 0.3), >, 0.002);
    g_assert_cmpfloat(share_hidden(before, after), ==, 0);
  }
}

static void
test_room_is_made(void)
{
  for (int limited = 0; limited < 2; limited++) {
    g_autoptr(PlotView) view = plot_view_from_text(limited ? "y 0 1" : NULL, NULL);
    g_autoptr(Plot) plot = plot_new(&(PlotCanvas){.width = 321, .height = 227}, view);
    PlotPanel *panel =
        plot_add_panel(plot, 0, 0, plot_add_axis(plot, &(PlotAxisSpec){.range = {0, 1}}),
                       plot_add_axis(plot, &(PlotAxisSpec){"y", .range = {0, 1}}));

    plot_add_band(panel, &(PlotPen){0}, (double[]){0, 1}, (double[]){0, 0}, (double[]){1, 1}, 2);
    plot_add_note(panel, &(PlotPen){0}, PLOT_SIDE_ABOVE_LEFT, "note");
    plot_lay_out(plot);
    plot_make_room(plot);
    g_assert_cmpfloat_with_epsilon(plot_panel_y_range(panel).max, limited ? 1 : 1.15,
                                   limited ? 1e-9 : 0.07);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/labels/nothing-covered", test_nothing_covered);
  g_test_add_func("/labels/room-is-made", test_room_is_made);
  return g_test_run();
}
