/* Families, carried sweeps, orbit diagrams, theory, charts and pins, as they are drawn. */
#include <math.h>
#include <string.h>

#include "figure-test.h"
#include "figure/figure-export.h"
#include "figure/sweep/figure-sweep.h"
#include "plot-test.h"
#include "plot/plot-private.h"
#include "study/trajectory/study-pins.h"

/* Its final value is a·b + k. */
#define LINEAR                                                                                     \
  "x' = k\nhistory x = a*b\na = 1, b = 2, k = 0\nuntil 1\n"                                        \
  "option sweep.x = a=0:4:9\noption sweep.measure = final:x\n"
#define FAMILY LINEAR "option sweep.family = b=1,2,3\n"

static const PlotCanvas canvas = {.width = 700, .height = 450};

static StudySweepResult *
run_setup(const DdeSetup *setup)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(StudySweep) sweep = study_sweep_new(setup, &error);

  g_assert_no_error(error);

  StudySweepResult *result = study_sweep_run(sweep, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static StudySweepResult *
run_text(const char *text)
{
  g_autoptr(DdeSetup) setup = test_setup(text, "");
  return run_setup(setup);
}

static Figure *
pinned_figure(const StudySweepResult *result)
{
  g_autoptr(GPtrArray) ghosts = figure_sweep_solve_pins(result->sweep, NULL);
  return figure_sweep_new_pinned(result, NULL, ghosts);
}

static Plot *
draw(const StudySweepResult *result, const char *hidden)
{
  g_autoptr(Figure) figure = pinned_figure(result);
  g_autoptr(PlotView) view = plot_view_from_text(NULL, hidden);

  return figure_plot(figure, view, &canvas);
}

/* Of the layers of @kind that hold anything, the one at @index; or NULL. */
static const PlotLayer *
find_layer(const Plot *plot, PlotLayerKind kind, guint index)
{
  const GArray *layers = plot_panel(plot, 0)->layers;

  for (guint i = 0; i < layers->len; i++) {
    const PlotLayer *layer = &g_array_index(layers, PlotLayer, i);

    if (layer->kind == kind && layer->count > 0 && index-- == 0)
      return layer;
  }
  return NULL;
}

static const PlotLegendItem *
find_entry(const Plot *plot, const char *text)
{
  for (guint i = 0; i < plot_n_legend_items(plot); i++)
    if (strstr(plot_legend_item(plot, i)->text, text))
      return plot_legend_item(plot, i);
  return NULL;
}

static void
test_family(void)
{
  g_autoptr(StudySweepResult) result = run_text(FAMILY);
  g_autoptr(Plot) plot = draw(result, NULL);
  const PlotPoint pixel = plot_panel_to_pixel(plot_panel(plot, 0), (PlotPoint){3, 6.4});
  gsize point = 0;

  g_assert_cmpuint(plot_n_legend_items(plot), ==, 3);
  for (guint i = 0; i < 3; i++) {
    const PlotLayer *line = find_layer(plot, PLOT_LAYER_LINE, i);
    const PlotLayer *next = find_layer(plot, PLOT_LAYER_LINE, (i + 1) % 3);

    g_assert_cmpfloat_with_epsilon(line->points[8].y, 4 * (i + 1), 1e-12);
    g_assert_cmpint(line->pen.ink, !=, next->pen.ink);
    g_assert_cmpint(line->pen.dash, !=, next->pen.dash);
    g_assert_cmpint(find_layer(plot, PLOT_LAYER_MARKERS, i)->pen.marker, !=,
                    find_layer(plot, PLOT_LAYER_MARKERS, (i + 1) % 3)->pen.marker);
  }
  g_assert_true(figure_sweep_point_at(result, plot, pixel, &point));
  g_assert_cmpuint(point, ==, 9 + 6);

  g_autoptr(Plot) fewer = draw(result, plot_legend_item(plot, 2)->key);
  g_assert_null(find_layer(fewer, PLOT_LAYER_LINE, 2));
  g_assert_cmpfloat(plot_panel_y_range(plot_panel(fewer, 0)).max, <, 9);
}

static void
test_family_of_maps(void)
{
  g_autoptr(StudySweepResult) result = run_text(FAMILY "option sweep.y = k=0:1:2\n");
  g_autoptr(Plot) plot = draw(result, NULL);
  g_autoptr(Image) image = plot_draw_image(plot);

  /* The value 3 has one colour in every panel. */
  g_assert_cmpuint(plot_n_panels(plot), ==, 3);
  for (guint i = 0; i < 3; i++)
    g_assert_cmpfloat(
        color_distance(image_color_at(image, plot_panel(plot, i), (PlotPoint){3.0 / (i + 1), 0.1}),
                       plot_map_color(3.0 / 13)),
        <, 0.01);
}

/* The folds are at a = ±0.385. */
static void
test_hysteresis(void)
{
  g_autoptr(StudySweepResult) result =
      run_text("x' = a + x - x^3\nhistory x = -1\na = 0\nuntil 40\noption sweep.x = a=-1:1:25\n"
               "option sweep.measure = final:x\noption sweep.carry = both\n");

  for (int rising = 0; rising < 2; rising++) {
    g_autoptr(Plot) plot = draw(result, rising ? "down" : "up");
    const PlotLayer *line = find_layer(plot, PLOT_LAYER_LINE, 0);

    g_assert_cmpint(find_entry(plot, "rising")->hidden, ==, !rising);
    g_assert_cmpint(line->pen.dash, ==, rising ? PLOT_DASH_SOLID : PLOT_DASH_DASHED);
    g_assert_cmpfloat_with_epsilon(line->points[12].y, rising ? -1 : 1, 1e-4);
    g_assert_nonnull(find_layer(plot, PLOT_LAYER_ARROW, 1));
    for (guint i = 0; (line = find_layer(plot, PLOT_LAYER_ARROW, i)); i++)
      g_assert_cmpint(line->points[1].x > line->points[0].x, ==, rising);
  }
}

/* The maxima are a + 1 and 1 − a in turn. */
static void
test_orbit(void)
{
  g_autoptr(StudySweepResult) result = run_text(
      "u'' = -u\nv'' = -4*v\noutput x = u + v\nhistory u = a\nhistory v = 1\na = 0\nuntil 40\n"
      "option sweep.x = a=0.2:0.6:3\noption sweep.measure = orbit:x\n");
  g_autoptr(Plot) plot = draw(result, NULL);
  const PlotLayer *dots = find_layer(plot, PLOT_LAYER_DOTS, 0);
  const PlotPoint low = plot_panel_to_pixel(plot_panel(plot, 0), (PlotPoint){0.6, 0.45});
  g_autofree char *reading = plot_readout_text(plot, low);

  g_assert_null(find_layer(plot, PLOT_LAYER_LINE, 0));
  g_assert_cmpuint(dots->count, >=, 3 * 6);
  for (gsize i = 0; i < dots->count; i++)
    g_assert_cmpfloat_with_epsilon(fabs(dots->points[i].y - 1), dots->points[i].x, 1e-3);
  g_assert_cmpfloat_with_epsilon(g_ascii_strtod(strrchr(reading, ' '), NULL), 0.4, 1e-3);
}

/* The exponent is a/1000 for a > 0, and else 0. A fixed threshold would call it all neutral. */
static void
check_chart(const char *measure)
{
  g_autofree char *text = g_strconcat(
      "x' = a*x/1000 + 0*b\ny'' = -y/1e6\nhistory x = 0\nhistory y = 1\na = 0, b = 0\nuntil "
      "40000\n"
      "option sweep.x = a=-1.1:1.4:6\noption sweep.y = b=0:1:2\noption sweep.measure = ",
      measure, NULL);
  g_autoptr(StudySweepResult) result = run_text(text);
  g_autoptr(Plot) plot = draw(result, NULL);
  const PlotLayer *line = find_layer(plot, PLOT_LAYER_LINE, 0);
  const PlotPanel *panel = plot_panel(plot, 0);

  g_assert_true(panel->heat->diverging);
  g_assert_cmpfloat(plot_heat_value(panel, (PlotPoint){-0.6, 0}), ==, 0);
  g_assert_cmpfloat_with_epsilon(plot_heat_value(panel, (PlotPoint){0.4, 0}), 4e-4, 1e-5);
  for (gsize i = 0; i + 1 < line->count; i++)
    g_assert_cmpfloat_with_epsilon(line->points[i].x, 0, 0.02);
}

static void
test_chart(void)
{
  check_chart("growth");
  check_chart("lyapunov");
}

static void
test_unsettled(void)
{
  g_autoptr(StudySweepResult) result = run_text(
      "x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x\nhistory x = 0.5\ntau = 1\nuntil 1000\n"
      "option sweep.x = tau=3,23\noption sweep.measure = lyapunov\n");
  g_autoptr(Plot) plot = draw(result, NULL);
  const PlotLayer *crosses = find_layer(plot, PLOT_LAYER_MARKERS, 1);

  g_assert_nonnull(find_entry(plot, "Not settled"));
  g_assert_cmpint(crosses->pen.marker, ==, PLOT_MARKER_CROSS);
  g_assert_cmpuint(crosses->count, ==, 1);
  g_assert_cmpfloat(crosses->points[0].x, ==, 23);
}

/* The linear response is 1/√(k² + 1), and the cubic term keeps a strong signal's Q under it. */
static void
test_theory(void)
{
  g_autoptr(StudySweepResult) result = run_text(
      "x' = -k*x - x^3 + A*cos(omega*t)\nhistory x = 0\nk = 1, A = 1, omega = 1\nuntil 60\n"
      "option sweep.x = k=1:2:5\noption sweep.family = A=0.001,3\n"
      "option sweep.measure = q:x\noption sweep.theory = yes\n");
  g_autoptr(Plot) plot = draw(result, NULL);
  g_autoptr(Plot) bare = draw(result, find_entry(plot, "weak signal")->key);

  for (guint member = 0; member < 2; member++) {
    const PlotLayer *line = find_layer(plot, PLOT_LAYER_LINE, member);
    const PlotLayer *dots = find_layer(plot, PLOT_LAYER_MARKERS, member);

    /* Layers are drawn in their order. */
    g_assert_true(find_layer(plot, PLOT_LAYER_LINE, 1) < dots);
    g_assert_cmpint(line->pen.ink, ==, dots->pen.ink);
    g_assert_cmpuint(dots->count, ==, 5);
    for (guint i = 0; i < 5; i++) {
      g_assert_cmpfloat_with_epsilon(line->points[i].y, 1 / hypot(line->points[i].x, 1), 1e-5);
      g_assert_cmpint(dots->points[i].y < 0.99 / hypot(dots->points[i].x, 1), ==, member);
    }
  }
  g_assert_null(find_layer(bare, PLOT_LAYER_LINE, 0));
}

static void
test_pins_reopen(void)
{
  g_autoptr(DdeSetup) old = test_setup(FAMILY, "k=5"), now = test_setup(FAMILY, "");
  g_autoptr(DdeSetup) setup = study_pins_add(now, old);
  g_autoptr(StudySweepResult) result = run_setup(setup);
  g_autoptr(Plot) plot = draw(result, NULL);

  g_assert_nonnull(strstr(find_entry(plot, "Pinned")->text, "5"));
  for (guint i = 0; i < 3; i++)
    g_assert_cmpfloat_with_epsilon(find_layer(plot, PLOT_LAYER_LINE, i)->points[8].y,
                                   4 * (i + 1) + 5, 1e-12);

  g_autoptr(Figure) figure = pinned_figure(result);
  g_autoptr(PlotView) view = plot_view_from_text("value 1 7", plot_legend_item(plot, 1)->key);
  FigureExport options = {.width = 500, .height = 300, .dpi = 96, .embed = TRUE};

  for (options.format = PLOT_FORMAT_PNG; options.format <= PLOT_FORMAT_SVG; options.format++) {
    g_autoptr(GBytes) first = figure_encode(figure, view, &options, NULL);
    g_autoptr(DdeModel) model = dde_model_parse(g_bytes_get_data(first, NULL),
                                                (gssize) g_bytes_get_size(first), "figure", NULL);
    g_autoptr(DdeSetup) saved = dde_setup_new(model);
    g_autoptr(StudySweepResult) again = run_setup(saved);
    g_autoptr(Figure) reopened = pinned_figure(again);
    g_autoptr(PlotView) loaded = figure_view_load(saved, FIGURE_SWEEP_OPTIONS);
    g_autoptr(GBytes) second = figure_encode(reopened, loaded, &options, NULL);

    g_assert_true(g_bytes_equal(first, second));
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/figure/sweep/family", test_family);
  g_test_add_func("/figure/sweep/family-of-maps", test_family_of_maps);
  g_test_add_func("/figure/sweep/hysteresis", test_hysteresis);
  g_test_add_func("/figure/sweep/orbit", test_orbit);
  g_test_add_func("/figure/sweep/chart", test_chart);
  g_test_add_func("/figure/sweep/unsettled", test_unsettled);
  g_test_add_func("/figure/sweep/theory", test_theory);
  g_test_add_func("/figure/sweep/pins-reopen", test_pins_reopen);
  return g_test_run();
}
