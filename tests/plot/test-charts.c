/* Diverging maps, the line round their positive part, and clouds of dots. */
#include <math.h>

#include "plot-test.h"
#include "plot/plot-export.h"
#include "plot/plot-private.h"

#define CELLS 33
#define CELL (2.0 / (CELLS - 1))
#define RADIUS 0.7

static const PlotCanvas canvas = {.width = 500, .height = 400};

static PlotPanel *
add_panel(Plot *plot, PlotRange x, gboolean log)
{
  PlotAxis *across = plot_add_axis(plot, &(PlotAxisSpec){.range = x, .log = log});

  return plot_add_panel(plot, 0, 0, across, plot_add_axis(plot, &(PlotAxisSpec){.range = {-1, 1}}));
}

/* Profiles across a boundary at @inside = 0. */

static double
slope(double inside)
{
  return inside;
}

static double
neutral_root(double inside)
{
  return sqrt(fmax(inside, 0));
}

static double
neutral_slope(double inside)
{
  return fmax(inside, 0);
}

static double
damped_root(double inside)
{
  return sqrt(fmax(inside + 0.01, 0)) - 0.1;
}

static void
fill_disc(double *values, double (*profile)(double))
{
  for (int row = 0; row < CELLS; row++)
    for (int column = 0; column < CELLS; column++)
      values[row * CELLS + column] =
          profile(RADIUS * RADIUS - pow(column * CELL - 1, 2) - pow(row * CELL - 1, 2));
}

/* Checks that the contour keeps to the circle, and counts its pieces. */
static guint
check_circle(const double *values, gboolean log, gboolean closed)
{
  const PlotRange x = log ? (PlotRange){0.1, 10} : (PlotRange){-1, 1};
  g_autoptr(Plot) plot = plot_new(&canvas, NULL);
  PlotPanel *panel = add_panel(plot, x, log);
  guint pieces = 0;

  plot_add_contour(panel, &(PlotPen){0},
                   &(PlotHeatMap){CELLS, CELLS, x, {-1, 1}, .values = values});

  const PlotLayer *line = &g_array_index(panel->layers, PlotLayer, 0);
  for (gsize i = 0; i < line->count; i++) {
    const PlotPoint p = line->points[i];

    if (isnan(p.x))
      pieces++;
    else
      g_assert_cmpfloat_with_epsilon(hypot(log ? log10(p.x) : p.x, p.y), RADIUS, 0.1 * CELL);
  }
  g_assert_cmpint(line->points[0].x == line->points[line->count - 2].x &&
                      line->points[0].y == line->points[line->count - 2].y,
                  ==, closed);
  return pieces;
}

static void
test_contour(void)
{
  double (*const profiles[])(double) = {slope, neutral_root, neutral_slope, damped_root};
  double values[CELLS * CELLS];

  for (gsize i = 0; i < G_N_ELEMENTS(profiles); i++) {
    fill_disc(values, profiles[i]);
    g_assert_cmpuint(check_circle(values, FALSE, TRUE), ==, 1);
    g_assert_cmpuint(check_circle(values, TRUE, TRUE), ==, 1);
  }

  fill_disc(values, slope);
  for (int column = 0; column < CELLS; column++)
    values[CELLS / 2 * CELLS + column] = column % 2 ? NAN : INFINITY;
  g_assert_cmpuint(check_circle(values, FALSE, FALSE), ==, 2);
}

static void
test_contour_of_noise(void)
{
  static const double kinds[] = {0, 0, 1, -1, 1e308, -1e308, 1e-320, 0.1, -0.1, NAN};
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_autoptr(Plot) plot = plot_new(&canvas, NULL);
  PlotPanel *panel = add_panel(plot, (PlotRange){-1, 1}, FALSE);
  double values[CELLS * CELLS];

  for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
    values[i] = kinds[g_rand_int_range(rand, 0, G_N_ELEMENTS(kinds))];
  plot_add_contour(panel, &(PlotPen){0},
                   &(PlotHeatMap){CELLS, CELLS, {-1, 1}, {-1, 1}, .values = values});

  const PlotLayer *line = &g_array_index(panel->layers, PlotLayer, 0);
  for (gsize i = 0; i < line->count; i++)
    g_assert_false(fmax(fabs(line->points[i].x), fabs(line->points[i].y)) > 1 + 1e-12);
}

static void
test_diverging(void)
{
  static const struct {
    double values[3], places[3];
  } cases[] = {
      {{-1e-3, 0, 50}, {-1, 0, 1}},
      {{0, 1, 2}, {0, 0.5, 1}},
      {{-4, -2, -1}, {-1, -0.5, -0.25}},
      {{0, 0, 0}, {0, 0, 0}},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Plot) plot = plot_new(&canvas, NULL);
    PlotPanel *panel = add_panel(plot, (PlotRange){-0.5, 2.5}, FALSE);

    plot_add_heat_map(panel,
                      &(PlotHeatMap){3, 1, {0, 2}, .values = cases[i].values, .diverging = TRUE});
    plot_lay_out(plot);

    g_autoptr(Image) image = plot_draw_image(plot);
    for (int k = 0; k < 3; k++)
      g_assert_cmpfloat(color_distance(image_color_at(image, panel, (PlotPoint){k, 0}),
                                       plot_diverging_color(&canvas.style, cases[i].places[k])),
                        <, 0.01);
  }
}

static void
test_dots(void)
{
  const gsize columns = 50, each = 1000;
  g_autoptr(GRand) rand = g_rand_new_with_seed(2);
  g_autofree PlotPoint *dots = g_new(PlotPoint, columns * each);
  g_autoptr(Plot) plot = plot_new(&canvas, NULL);
  PlotPanel *panel = add_panel(plot, (PlotRange){-1, 50}, FALSE);

  for (gsize column = 0; column < columns; column++)
    for (gsize i = 0; i < each; i++)
      dots[column * each + i] = (PlotPoint){
          (double) column, column < 25 ? (double) (i % 2) - 0.5 : g_rand_double_range(rand, 0, 2)};
  plot_add_dots(panel, &(PlotPen){.width = 3}, dots, columns * each);
  plot_lay_out(plot);

  g_autoptr(GBytes) svg = plot_encode(plot, PLOT_FORMAT_SVG, NULL);
  g_autoptr(Image) drawn = plot_draw_image(plot), vector = image_from_svg(svg);
  g_assert_cmpuint(g_bytes_get_size(svg), <, columns * each);
  for (int i = 0; i < (vector ? 2 : 1); i++) {
    Image *image = i == 0 ? drawn : vector;

    g_assert_cmpfloat(image_color_at(image, panel, (PlotPoint){3, -0.5}).red, <, 0.3);
    g_assert_cmpfloat(image_color_at(image, panel, (PlotPoint){3, 0}).red, ==, 1);
    g_assert_cmpfloat(image_color_at(image, panel, (PlotPoint){30, 0.5}).red, <, 0.3);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/plot/charts/contour", test_contour);
  g_test_add_func("/plot/charts/contour-of-noise", test_contour_of_noise);
  g_test_add_func("/plot/charts/diverging", test_diverging);
  g_test_add_func("/plot/charts/dots", test_dots);
  return g_test_run();
}
