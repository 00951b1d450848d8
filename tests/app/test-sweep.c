/* The Sweep page in the real window. */
#include <math.h>

#include "app-test.h"
#include "app/sweep/app-sweep-page.h"

/* Its final value is a·b + k. */
#define LINEAR                                                                                     \
  "x' = k\nhistory x = a*b\nparam a = 1 in 0 .. 4\nparam b = 2 in 1 .. 3\nparam k = 0 in 0 .. 9\n" \
  "until 1\noption sweep.x = a=0:4:41\noption sweep.measure = final:x\n"

static AppWindow *
open_sweep(const char *text)
{
  AppWindow *window = app_test_open_text(text);

  gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", "sweep");
  app_test_wait_idle(window);
  return window;
}

static const StudySweepResult *
settle(AppWindow *window)
{
  app_test_wait_idle(window);
  return app_sweep_page_get_result(APP_SWEEP_PAGE(app_window_get_page(window)));
}

static void
point_at(AppWindow *window, double x, double y, const char *then)
{
  AppPlot *plot = app_page_get_plot(app_window_get_page(window));
  const PlotPoint pixel =
      plot_panel_to_pixel(plot_panel(app_plot_get_plot(plot), 0), (PlotPoint){x, y});

  app_test_point(plot, pixel.x, pixel.y, then);
}

static void
test_follow_zoom_click(void)
{
  AppWindow *window = open_sweep(LINEAR);
  AppPlot *plot = app_page_get_plot(app_window_get_page(window));

  g_assert_cmpfloat_with_epsilon(settle(window)->values[40], 8, 1e-12);
  app_test_set(window, "b=3");
  g_assert_cmpfloat_with_epsilon(settle(window)->values[40], 12, 1e-12);

  point_at(window, 2, 6, "click 4 click 4");
  const StudyAxis *zoomed = &settle(window)->sweep->axes[0];
  g_assert_cmpuint(zoomed->count, ==, 41);
  g_assert_cmpfloat(zoomed->values[0], >, 0.1);
  g_assert_cmpfloat(zoomed->values[40], <, 3.9);
  point_at(window, 2, 6, "click --repeat 2 --delay 40 1");
  g_assert_cmpfloat(settle(window)->sweep->axes[0].values[40], ==, 4);
  g_assert_false(plot_view_is_zoomed(app_plot_get_view(plot)));
  g_assert_cmpfloat(app_test_value(window, "a"), ==, 1);

  point_at(window, 2.5, 6, "click 1");
  APP_TEST_WAIT(!APP_IS_SWEEP_PAGE(app_window_get_page(window)));
  g_assert_cmpfloat(app_test_value(window, "a"), ==, 2.5);
  app_test_wait_idle(window);
  app_test_point(app_test_find(window, "win.back"), 8, 8, "click 1");
  APP_TEST_WAIT(APP_IS_SWEEP_PAGE(app_window_get_page(window)));
  g_assert_cmpfloat(app_test_value(window, "a"), ==, 1);
  g_assert_false(app_test_shows(window, "Go Back"));
  app_test_close(window);
}

static void
test_divisor(void)
{
  AppWindow *window = open_sweep("x' = -x + 3*a*b*cos(w*t)\nhistory x = 0\n"
                                 "a = 1, b = 2, w = 1\nuntil 60\n"
                                 "option sweep.x = a=1:4:4\noption sweep.measure = q:x\n");
  GtkDropDown *per = app_test_find(window, "per");
  const guint usual = gtk_drop_down_get_selected(per);

  g_assert_cmpstr(gtk_string_object_get_string(gtk_drop_down_get_selected_item(per)), ==, "3a·b");
  for (guint i = 0; i < 4; i++)
    g_assert_cmpfloat_with_epsilon(settle(window)->values[i], 1 / G_SQRT2, 2e-3);
  gtk_drop_down_set_selected(per, 0);
  g_assert_cmpfloat_with_epsilon(settle(window)->values[1], 12 / G_SQRT2, 2e-2);
  gtk_drop_down_set_selected(per, usual);
  g_assert_cmpfloat_with_epsilon(settle(window)->values[1], 1 / G_SQRT2, 2e-3);
  gtk_switch_set_active(app_test_find(window, "theory"), TRUE);
  g_assert_cmpfloat_with_epsilon(settle(window)->theory[1], 1 / G_SQRT2, 1e-6);
  app_test_close(window);
}

static void
test_controls(void)
{
  AppWindow *window = open_sweep(LINEAR);
  AppPage *page = app_window_get_page(window);

  gtk_drop_down_set_selected(app_test_find(page, "up"), 2);
  app_test_enter(app_test_find(window, "y_count"), "5");
  app_test_enter(app_test_find(window, "y_to"), "2*pi");
  gtk_check_button_set_active(app_test_find(window, "y_log"), TRUE);

  const StudySweepResult *map = settle(window);
  g_assert_cmpuint(map->sweep->n_points, ==, 64 * 5);
  g_assert_cmpfloat_with_epsilon(map->values[63 * 5 + 2], 4 * sqrt(2 * G_PI), 1e-12);

  gtk_drop_down_set_selected(app_test_find(page, "across"), 1);
  g_assert_cmpuint(settle(window)->sweep->axes[1].param, ==, 0);

  gtk_drop_down_set_selected(app_test_find(page, "measure"), 0);
  g_assert_null(settle(window));
  g_assert_true(app_test_shows(page, "slow frequency"));
  app_test_close(window);
}

static void
test_held_values(void)
{
  AppWindow *window = open_sweep(LINEAR "option sweep.set = b=1, k=5\n");

  g_assert_cmpfloat_with_epsilon(settle(window)->values[40], 9, 1e-12);
  g_assert_true(app_test_shows(window, "b = 1, k = 5"));
  app_test_set(window, "k=2");
  g_assert_cmpfloat_with_epsilon(settle(window)->values[40], 6, 1e-12);
  gtk_widget_activate_action(GTK_WIDGET(app_window_get_page(window)), "sweep.release", NULL);
  g_assert_cmpfloat_with_epsilon(settle(window)->values[40], 10, 1e-12);
  app_test_close(window);
}

static void
test_family_and_pins(void)
{
  AppWindow *window = open_sweep(LINEAR);
  AppPlot *plot = app_page_get_plot(app_window_get_page(window));

  gtk_drop_down_set_selected(app_test_find(window, "link"), 1);
  g_assert_cmpuint(settle(window)->sweep->family.count, ==, 3);
  gtk_drop_down_set_selected(app_test_find(window, "up"), 2);
  app_test_enter(app_test_find(window, "family_values"), "1, 5/2");
  g_assert_cmpfloat_with_epsilon(settle(window)->values[41 + 40], 10, 1e-12);
  app_test_enter(app_test_find(window, "family_values"), "1, <b>");
  g_assert_true(gtk_widget_get_visible(app_test_find(window, "family_error")));
  g_assert_cmpuint(settle(window)->sweep->family.count, ==, 2);

  gtk_widget_activate_action(GTK_WIDGET(window), "win.pin", NULL);
  app_test_set(window, "k=3");
  g_assert_cmpfloat_with_epsilon(settle(window)->values[0], 3, 1e-12);
  g_assert_cmpuint(plot_n_legend_items(app_plot_get_plot(plot)), ==, 3);

  /* The ghost is computed again for the new sweep, in which no point starts afresh. */
  gtk_drop_down_set_selected(app_test_find(window, "carry"), STUDY_CARRY_UP);
  g_assert_cmpfloat_with_epsilon(settle(window)->values[40], 3 * 41, 1e-4);
  g_assert_cmpuint(plot_n_legend_items(app_plot_get_plot(plot)), ==, 4);
  g_assert_cmpfloat(plot_panel_y_range(plot_panel(app_plot_get_plot(plot), 0)).min, <, 0);
  gtk_widget_activate_action(GTK_WIDGET(window), "win.unpin", NULL);
  settle(window);
  g_assert_cmpuint(plot_n_legend_items(app_plot_get_plot(plot)), ==, 3);
  app_test_close(window);
}

static void
test_stop_and_close(void)
{
  AppWindow *window = app_test_open_text(
      "x' = -x(t - 1) + B*sin(Omega*t)\nhistory x = a\nparam a = 1\nparam B = 1\nparam Omega = 40\n"
      "until 200\noption sweep.x = a=0:1:600\noption sweep.y = B=0:1:600\n"
      "option sweep.measure = amplitude\n");
  AppPage *page = app_window_find_page(window, "sweep");

  gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", "sweep");
  APP_TEST_WAIT(app_sweep_page_get_result(APP_SWEEP_PAGE(page)) && app_test_shows(page, " left"));
  gtk_widget_activate_action(GTK_WIDGET(page), "win.stop", NULL);
  g_assert_cmpuint(settle(window)->counts[STUDY_POINT_PENDING], >, 0);
  g_assert_true(app_test_shows(page, "of 360000 points"));

  gtk_widget_activate_action(GTK_WIDGET(window), "win.stop", NULL);
  g_assert_true(app_page_is_busy(page));
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/sweep/stop-and-close", test_stop_and_close);
  g_test_add_func("/sweep/follow-zoom-click", test_follow_zoom_click);
  g_test_add_func("/sweep/controls", test_controls);
  g_test_add_func("/sweep/held-values", test_held_values);
  g_test_add_func("/sweep/family-and-pins", test_family_and_pins);
  g_test_add_func("/sweep/divisor", test_divisor);
  return g_test_run();
}
