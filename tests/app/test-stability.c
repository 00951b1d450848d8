/* The Stability page: what it follows, a click on a state, and the way back from a figure. */
#include <math.h>

#include "app-test.h"
#include "app/stability/app-stability-page.h"
#include "figure/figure-export.h"
#include "files-test.h"
#include "model/dde-open.h"

#define WELLS "x' = r + x - x^3\nhistory x = -1\nparam r = 0 in -1 .. 1\nuntil 5\n"

static const StudyStability *
settle(AppWindow *window)
{
  app_test_wait_idle(window);
  return app_stability_page_get_result(APP_STABILITY_PAGE(app_window_get_page(window)));
}

static AppWindow *
turn_to_page(AppWindow *window)
{
  gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", "stability");
  app_test_wait_frame(GTK_WIDGET(window));
  return window;
}

static void
choose_view(AppWindow *window, const char *view)
{
  app_test_point(app_test_find(app_window_get_page(window), view), 10, 10, "click 1");
}

static void
test_follows_sliders(void)
{
  AppWindow *window = turn_to_page(app_test_open("duffing"));

  choose_view(window, "potential");
  g_assert_cmpuint(settle(window)->potential.count, >, 0);
  g_assert_true(app_test_shows(window, "2 are stable and 1 is unstable"));
  app_session_set_dragging(app_window_get_session(window), TRUE);
  app_test_set(window, "B=4");
  g_assert_true(settle(window)->draft);
  g_assert_true(app_test_shows(window, "The one steady state found is stable"));
  app_session_set_dragging(app_window_get_session(window), FALSE);
  g_assert_false(settle(window)->draft);
  app_test_close(window);
}

static void
test_click_starts_run(void)
{
  AppWindow *window = turn_to_page(app_test_open_text(WELLS));
  AppSession *session = app_window_get_session(window);
  AppPlot *plot = app_page_get_plot(app_window_get_page(window));

  choose_view(window, "branches");
  g_assert_cmpuint(settle(window)->branches->len, ==, 1);
  g_assert_true(app_test_shows(window, "(fold)"));

  const PlotPoint pixel =
      plot_panel_to_pixel(plot_panel(app_plot_get_plot(plot), 0), (PlotPoint){-0.231, 0.855});
  app_test_point(plot, pixel.x, pixel.y, "click 1");
  APP_TEST_WAIT(!APP_IS_STABILITY_PAGE(app_window_get_page(window)));
  app_test_wait_idle(window);
  g_assert_cmpfloat_with_epsilon(app_test_value(window, "r"), -0.231, 0.02);
  g_assert_cmpfloat_with_epsilon(
      solve_curve_value(app_session_get_run(session)->traces[STUDY_CURVE_OSCILLATORY].curve, 0, 5),
      0.855, 0.02);

  app_test_point(app_test_find(app_window_get_page(window), "use_history"), 10, 10, "click 1");
  app_test_wait_idle(window);
  g_assert_cmpfloat(
      solve_curve_value(app_session_get_run(session)->traces[STUDY_CURVE_OSCILLATORY].curve, 0, 0),
      ==, -1);
  app_test_close(window);
}

static void
test_range_and_figure(void)
{
  AppWindow *window = turn_to_page(app_test_open_text(WELLS));
  g_autofree char *path = files_test_write("branches.svg", NULL);
  FigureExport options = figure_export_defaults();

  choose_view(window, "branches");
  app_test_enter(app_test_find(app_window_get_page(window), "from"), "1/2");
  g_assert_cmpfloat(settle(window)->axis.values[0], ==, 0.5);
  g_assert_true(app_test_shows(window, "No steady state gains or loses"));
  options.format = PLOT_FORMAT_SVG;
  g_assert_true(figure_export(app_plot_get_figure(app_page_get_plot(app_window_get_page(window))),
                              NULL, &options, path, NULL));
  app_test_close(window);

  window = app_test_open(path);
  g_assert_cmpfloat(settle(window)->axis.values[0], ==, 0.5);
  app_test_close(window);
}

static void
test_stop_and_refusal(void)
{
  AppWindow *window = turn_to_page(app_test_open("toggle"));
  AppPage *page = app_window_get_page(window);

  choose_view(window, "potential");
  g_assert_null(settle(window));
  g_assert_true(app_test_shows(page, "A potential needs one variable"));

  app_session_set_option(app_window_get_session(window), DDE_OPTION_STABILITY_X, "B=0:40:100000");
  choose_view(window, "branches");
  g_assert_true(app_page_is_busy(page));
  gtk_widget_activate_action(GTK_WIDGET(page), "win.stop", NULL);
  g_assert_null(settle(window));
  gtk_widget_activate_action(GTK_WIDGET(page), "win.stop", NULL);
  g_assert_true(app_page_is_busy(page));
  app_test_close(window);
}

static void
test_built_ins(void)
{
  AppWindow *window = app_test_open("toggle");

  for (const char *const *name = dde_model_builtins(); *name != NULL; name++) {
    app_test_open_model(window, *name);

    const StudyStability *result = settle(turn_to_page(window));
    g_assert_cmpuint(result->states->len + result->branches->len, >, 0);
    g_assert_cmpstr(result->why, ==, NULL);
  }
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/stability/follows-sliders", test_follows_sliders);
  g_test_add_func("/stability/click-starts-run", test_click_starts_run);
  g_test_add_func("/stability/range-and-figure", test_range_and_figure);
  g_test_add_func("/stability/stop-and-refusal", test_stop_and_refusal);
  g_test_add_func("/stability/built-ins", test_built_ins);
  return g_test_run();
}
