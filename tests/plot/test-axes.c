/* Ticks, numbers, views and gestures. */
#include <math.h>
#include <string.h>

#include "plot/plot-build.h"
#include "plot/plot-ticks.h"

static void
assert_text(char *text, const char *expected)
{
  g_assert_cmpstr(text, ==, expected);
  g_free(text);
}

static void
assert_ticks(PlotRange range, gboolean log, const char *labels, const char *title)
{
  PlotTicks ticks = plot_ticks_choose(range, log, 400, 60);
  g_autoptr(GString) found = g_string_new(NULL);
  g_autofree char *markup = plot_ticks_title(&ticks, "t");

  for (guint i = 0; i < ticks.items->len; i++) {
    const char *label = g_array_index(ticks.items, PlotTick, i).label;
    if (label)
      g_string_append_printf(found, "%s%s", found->len ? " " : "", label);
  }
  assert_text(plot_markup_to_text(found->str), labels);
  assert_text(plot_markup_to_text(markup), title);
  plot_ticks_clear(&ticks);
}

static void
test_ticks(void)
{
  assert_ticks((PlotRange){-0.5, 2}, FALSE, "−0.5 0 0.5 1.0 1.5 2.0", "t");
  assert_ticks((PlotRange){0, 3e-9}, FALSE, "0 0.5 1.0 1.5 2.0 2.5 3.0", "t / 10^−9");
  assert_ticks((PlotRange){1e12, 6e12}, FALSE, "1 2 3 4 5 6", "t / 10^12");
  assert_ticks((PlotRange){299, 299 + 6.3e-6}, FALSE, "0 1 2 3 4 5 6", "(t − 299) / 10^−6");
  assert_ticks((PlotRange){299, 299.00001}, FALSE, "0 2 4 6 8 10", "(t − 299) / 10^−6");
  assert_ticks((PlotRange){1e-9, 1e-5}, TRUE, "10^−9 10^−8 10^−7 10^−6 10^−5", "t");
  assert_ticks((PlotRange){1, 100}, TRUE, "1 2 5 10 20 50 100", "t");
  assert_ticks((PlotRange){1.5e-6, 6e-5}, TRUE, "2×10^−6 5×10^−6 10^−5 2×10^−5 5×10^−5", "t");
}

/* At any zoom, there are two labels or more, they differ, and they say where they are. */
static void
test_any_range(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(2);

  for (int trial = 0; trial < 3000; trial++) {
    const double size = pow(10, g_rand_double_range(random, -100, 100));
    const double span = size * pow(10, g_rand_double_range(random, -12, 1));
    const double min = g_rand_boolean(random) ? size : -size;
    PlotTicks ticks = plot_ticks_choose((PlotRange){min, min + span}, FALSE,
                                        g_rand_double_range(random, 10, 3000), 40);
    double previous = -INFINITY;
    guint labels = 0;

    for (guint i = 0; i < ticks.items->len; i++) {
      const PlotTick *tick = &g_array_index(ticks.items, PlotTick, i);
      if (!tick->label)
        continue;

      const gboolean negative = g_str_has_prefix(tick->label, "−");
      const double read = g_ascii_strtod(tick->label + (negative ? strlen("−") : 0), NULL);
      const double value = ticks.offset + (negative ? -read : read) * pow(10, ticks.exponent);
      g_assert_cmpfloat_with_epsilon(value, tick->value, 1e-3 * span);
      g_assert_cmpfloat_with_epsilon(value, min + span / 2, 0.501 * span);
      g_assert_cmpfloat(value, >, previous);
      g_assert_cmpuint(g_utf8_strlen(tick->label, -1), <=, 11);
      previous = value;
      labels++;
    }
    g_assert_cmpuint(labels, >=, 2);
    plot_ticks_clear(&ticks);
  }
}

static void
test_numbers(void)
{
  assert_text(plot_markup_number(0, 3), "0");
  assert_text(plot_markup_number(-0.125, 6), "−0.125");
  assert_text(plot_markup_number(3217.7, 3), "3220");
  assert_text(plot_markup_number(0.99999, 3), "1");
  assert_text(plot_markup_number(1e6, 6), "10<sup>6</sup>");
  assert_text(plot_markup_number(-3.04e-9, 2), "−3×10<sup>−9</sup>");
  assert_text(plot_markup_number(123456, 6), "123456");
  assert_text(plot_markup_reading(299.0000031, (PlotRange){299, 299.000006}), "299.000003100");
  assert_text(plot_markup_name("x₁₂"), "<m><v>x</v><sub>12</sub></m>");
  assert_text(plot_markup_name("<b>&"), "<m><v>&lt;b&gt;&amp;</v></m>");
  assert_text(plot_markup_to_text("<m><v>&lt;b&gt;&amp;</v></m>"), "<b>&");
}

static void
test_view_text(void)
{
  g_autoptr(PlotView) view =
      plot_view_from_text("y -1 1, bad 2 1, worse, t 0.1 inf, u 1 2 3", "b, a");
  const PlotRange exact = {299, 299 + 2 * G_PI / 1e6};
  PlotRange range;

  assert_text(plot_view_ranges_to_text(view), "y -1 1");
  assert_text(plot_view_hidden_to_text(view), "a, b");

  plot_view_set_range(view, "t", &exact);
  g_autofree char *text = plot_view_ranges_to_text(view);
  g_autoptr(PlotView) back = plot_view_from_text(text, NULL);
  g_assert_true(plot_view_get_range(back, "t", &range));
  g_assert_true(range.min == exact.min && range.max == exact.max);

  plot_view_reset_zoom(view);
  g_assert_null(plot_view_ranges_to_text(view));
  g_assert_true(plot_view_is_hidden(view, "a"));
}

/* Time from 0 to 10 within limits, against a log axis that follows it up to @top. */
static Plot *
make_plot(const PlotView *view, double top)
{
  Plot *plot = plot_new(&(PlotCanvas){.width = 800, .height = 500}, view);
  PlotAxis *x = plot_add_axis(
      plot, &(PlotAxisSpec){.key = "t", .label = "t", .range = {0, 10}, .limits = {0, 10}});
  PlotAxis *y = plot_add_axis(
      plot,
      &(PlotAxisSpec){.key = "y", .label = "y", .log = TRUE, .range = {1, top}, .follows = TRUE});

  plot_add_panel(plot, 0, 0, x, y);
  plot_add_legend(plot,
                  &(PlotLegendSpec){PLOT_SWATCH_LINE, {.key = "a"}, "A &amp; B", "more", FALSE});
  plot_lay_out(plot);
  return plot;
}

static PlotPoint
pixel(const Plot *plot, double x, double y)
{
  return plot_panel_to_pixel(plot_panel(plot, 0), (PlotPoint){x, y});
}

static void
assert_range(const PlotView *view, const char *axis, double min, double max)
{
  PlotRange range;

  g_assert_true(plot_view_get_range(view, axis, &range));
  g_assert_cmpfloat_with_epsilon(range.min, min, 1e-9);
  g_assert_cmpfloat_with_epsilon(range.max, max, 1e-9);
}

static void
test_wheel(void)
{
  g_autoptr(PlotView) view = plot_view_new();
  g_autoptr(Plot) plot = make_plot(view, 1e4);
  const PlotPoint at = pixel(plot, 2, 100);

  g_assert_true(plot_zoom(plot, view, at, 2, PLOT_ZOOM_AUTO));
  assert_range(view, "t", 1, 6);
  g_assert_false(plot_view_get_range(view, "y", NULL));
  plot_zoom(plot, view, at, 2, PLOT_ZOOM_AUTO);
  assert_range(view, "t", 1.5, 4);
  plot_zoom(plot, view, at, 0.1, PLOT_ZOOM_AUTO);
  g_assert_false(plot_view_is_zoomed(view));

  plot_zoom(plot, view, (PlotPoint){pixel(plot, 0, 1).x - 20, at.y}, 2, PLOT_ZOOM_AUTO);
  assert_range(view, "y", 10, 1000);

  /* It stops short of where the pixels would share one number. */
  for (int i = 0; i < 200; i++)
    plot_zoom(plot, view, at, 2, PLOT_ZOOM_X);
  g_autoptr(Plot) deep = make_plot(view, 1e4);
  const PlotRange range = plot_panel_x_range(plot_panel(deep, 0));
  g_assert_cmpfloat(range.max - range.min, >, 1e-13);
  g_assert_cmpfloat(range.max - range.min, <, 1e-11);
}

static void
test_box_and_pan(void)
{
  g_autoptr(PlotView) view = plot_view_new();
  g_autoptr(Plot) plot = make_plot(view, 1e4);

  g_assert_false(plot_zoom_box(plot, view, pixel(plot, 2, 10), pixel(plot, 2.01, 10)));
  g_assert_true(plot_zoom_box(plot, view, pixel(plot, 4, 10), pixel(plot, 2, 10.1)));
  assert_range(view, "t", 2, 4);
  g_assert_false(plot_view_get_range(view, "y", NULL));
  plot_zoom_box(plot, view, pixel(plot, 2, 10), pixel(plot, 4, 100));
  assert_range(view, "y", 10, 100);

  g_autoptr(Plot) zoomed = make_plot(view, 1e4);
  g_assert_true(plot_pan(zoomed, view, pixel(zoomed, 3, 20), pixel(zoomed, 2.5, 40)));
  assert_range(view, "t", 2.5, 4.5);
  assert_range(view, "y", 5, 50);
  plot_pan(zoomed, view, pixel(zoomed, 3, 20), pixel(zoomed, 30, 20));
  assert_range(view, "t", 0, 2);
}

static void
test_hold(void)
{
  g_autoptr(PlotView) view = plot_view_new();
  g_autoptr(Plot) plot = make_plot(view, 100);

  plot_hold(plot, view);
  g_autoptr(Plot) held = make_plot(view, 1e4);
  g_assert_cmpfloat(plot_panel_y_range(plot_panel(held, 0)).max, ==, 100);
  g_assert_false(plot_view_is_zoomed(view));

  plot_view_release(view);
  g_autoptr(Plot) released = make_plot(view, 1e4);
  g_assert_cmpfloat(plot_panel_y_range(plot_panel(released, 0)).max, ==, 1e4);
}

static void
test_pointing(void)
{
  g_autoptr(Plot) plot = make_plot(NULL, 1e4);
  const PlotLegendItem *item = plot_legend_item(plot, 0);

  g_assert_cmpstr(item->text, ==, "A & B, more");
  g_assert_cmpstr(plot_legend_key_at(plot, (PlotPoint){item->rect.x + 5, item->rect.y + 5}), ==,
                  "a");
  g_assert_null(plot_legend_key_at(plot, pixel(plot, 5, 100)));
  assert_text(plot_readout_text(plot, pixel(plot, 2.5, 100)), "t = 2.500; y = 100");
  g_assert_null(plot_readout_text(plot, (PlotPoint){1, 1}));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/plot/ticks/known", test_ticks);
  g_test_add_func("/plot/ticks/any-range", test_any_range);
  g_test_add_func("/plot/numbers", test_numbers);
  g_test_add_func("/plot/view/text", test_view_text);
  g_test_add_func("/plot/view/wheel", test_wheel);
  g_test_add_func("/plot/view/box-and-pan", test_box_and_pan);
  g_test_add_func("/plot/view/hold", test_hold);
  g_test_add_func("/plot/pointing", test_pointing);
  return g_test_run();
}
