/* The trajectory page: its plot under the pointer, its notes and its status line. */
#include <math.h>

#include "app-test.h"
#include "app/sidebar/app-sliders.h"
#include "figure/trajectory/figure-trajectory.h"
#include "model/dde-open.h"

static const StudyRun *
settled_run(AppWindow *window)
{
  app_test_wait_idle(window);
  return app_session_get_run(app_window_get_session(window));
}

static const PlotPanel *
settled_panel(AppWindow *window)
{
  app_test_wait_idle(window);
  return plot_panel(app_plot_get_plot(app_test_find(window, "plot")), 0);
}

static double
time_span(AppWindow *window)
{
  const PlotRange range = plot_panel_x_range(settled_panel(window));

  return range.max - range.min;
}

static void
point_at_time(AppWindow *window, double t, const char *then)
{
  const PlotPanel *panel = settled_panel(window);
  const PlotRect rect = plot_panel_rect(panel);

  app_test_point(app_test_find(window, "plot"), plot_panel_to_pixel(panel, (PlotPoint){t, 0}).x,
                 rect.y + rect.height / 2, then);
}

static void
test_gestures(void)
{
  AppWindow *window = app_test_open("toggle");
  AppSession *session = app_window_get_session(window);
  AppPlot *plot = app_test_find(window, "plot");
  const StudyRun *run = settled_run(window);
  const double whole = time_span(window);
  g_autofree char *plain = app_test_checksum(plot);
  g_autofree char *crossed = NULL;
  PlotLegendItem item;

  point_at_time(window, 1, NULL);
  crossed = app_test_checksum(plot);
  g_assert_cmpstr(crossed, !=, plain);

  point_at_time(window, 0.5, "mousedown 1");
  point_at_time(window, 1, "mouseup 1");
  g_assert_cmpfloat_with_epsilon(plot_panel_x_range(settled_panel(window)).min, 0.5, 0.01);
  g_assert_cmpfloat_with_epsilon(time_span(window), 0.5, 0.01);
  g_assert_nonnull(dde_setup_option(app_session_get_setup(session), "view.ranges"));

  point_at_time(window, 0.9, "mousedown 3");
  point_at_time(window, 0.6, "mouseup 3");
  g_assert_cmpfloat_with_epsilon(plot_panel_x_range(settled_panel(window)).min, 0.8, 0.02);
  point_at_time(window, 1, "click 4");
  g_assert_cmpfloat(time_span(window), <, 0.45);

  app_test_focus(plot);
  app_test_xdotool("key 0");
  g_assert_cmpfloat(time_span(window), ==, whole);
  app_test_xdotool("key plus");
  g_assert_cmpfloat_with_epsilon(time_span(window), whole / 2, 1e-9);

  item = *plot_legend_item(app_plot_get_plot(plot), 0);
  app_test_point(plot, item.rect.x + item.rect.width / 2, item.rect.y + item.rect.height / 2,
                 "click 1");
  app_test_wait_idle(window);
  g_assert_true(plot_legend_item(app_plot_get_plot(plot), 0)->hidden);

  /* None of this solved anything again. */
  g_assert_true(settled_run(window) == run);
  app_test_close(window);
}

static void
test_views(void)
{
  AppWindow *window = app_test_open("toggle");
  AppSession *session = app_window_get_session(window);
  GtkWidget *page = GTK_WIDGET(app_window_get_page(window));
  AppPlot *plot = app_test_find(window, "plot");
  g_autofree char *text = NULL;
  g_autofree char *phase = NULL;
  g_autofree char *reopened = NULL;
  g_autoptr(DdeSetup) saved = NULL;

  g_assert_cmpuint(plot_n_panels(app_plot_get_plot(plot)), ==, 2);
  gtk_widget_activate_action(page, "trajectory.kind", "s", "phase");
  gtk_drop_down_set_selected(app_test_find(page, "phase_y"), 2);
  app_test_wait_idle(window);
  g_assert_cmpuint(plot_n_panels(app_plot_get_plot(plot)), ==, 1);
  g_assert_true(figure_trajectory_load(app_session_get_setup(session)).phase_y.delayed);
  phase = app_test_checksum(plot);
  text = dde_setup_to_text(app_session_get_setup(session));

  gtk_widget_activate_action(page, "trajectory.kind", "s", "error");
  g_assert_cmpfloat(plot_panel_y_range(settled_panel(window)).min, >, 0);
  g_assert_cmpfloat(plot_panel_y_range(settled_panel(window)).max, <=, 1);

  saved = app_test_parse(text);
  app_window_open(window, saved);
  app_test_wait_idle(window);
  reopened = app_test_checksum(plot);
  g_assert_cmpstr(reopened, ==, phase);
  app_test_close(window);
}

static void
hovered_cb(double *last, double x, double y)
{
  *last = x;
}

static void
test_crosshair_follows_layout(void)
{
  AppWindow *window = app_test_open("toggle");
  GtkWidget *sidebar = GTK_WIDGET(app_window_get_sidebar(window));
  AppPlot *plot = app_test_find(window, "plot");
  double x = NAN;

  gtk_widget_hide(sidebar);
  app_test_wait_frame(GTK_WIDGET(window));
  app_test_wait_idle(window);
  g_signal_connect_swapped(plot, "hovered", G_CALLBACK(hovered_cb), &x);
  app_test_point(plot, 200, 200, NULL);
  g_assert_cmpfloat_with_epsilon(x, 200, 1);

  gtk_widget_show(sidebar);
  app_test_wait_frame(GTK_WIDGET(window));
  app_test_wait_idle(window);
  g_assert_true(isnan(x));
  app_test_close(window);
}

static void
test_builtins(void)
{
  AppWindow *window = app_test_open("toggle");

  for (const char *const *name = dde_model_builtins(); *name != NULL; name++) {
    const StudyRun *run;

    g_action_group_activate_action(G_ACTION_GROUP(window), "open-model",
                                   g_variant_new_string(*name));
    run = settled_run(window);
    g_assert_true(app_test_shows(window, run->problem->setup->model->title));
    for (StudyCurve which = 0; which < STUDY_N_CURVES; which++) {
      g_assert_null(run->traces[which].warning);
      if (which == STUDY_CURVE_OSCILLATORY || !run->problem->not_periodic)
        g_assert_nonnull(run->traces[which].curve);
    }
  }
  app_test_close(window);
}

static void
test_beyond_averaging(void)
{
  AppWindow *window = app_test_open_text(
      "x[i]' = -1e6*(x[i] - cos(t)) for i in 1 .. 30\nstart x[i] = 0 for i in 1 .. 30\n"
      "when t = 2: stop\noutput total = x[1] + x[30]\nuntil 3\n");
  GtkWidget *status = app_test_find(window, "status");
  const StudyRun *run = settled_run(window);
  GtkWidget *checks = app_test_find(window, "checks");

  g_assert_false(app_test_shows(window, run->problem->not_periodic));
  g_assert_false(gtk_widget_get_visible(app_test_find(window, "warning_box")));
  g_assert_true(app_test_shows(status, "Implicit"));
  g_assert_true(app_test_shows(status, "Events"));
  g_assert_false(app_test_shows(status, "SAM"));

  /* The thirtieth is past the end of the list, until it is searched for. */
  gtk_editable_set_text(app_test_find(app_test_find(window, "axes"), "search"), "x30");
  APP_TEST_WAIT(gtk_widget_get_first_child(checks) != NULL);
  gtk_check_button_set_active(GTK_CHECK_BUTTON(gtk_widget_get_first_child(checks)), TRUE);
  g_assert_true(app_session_option_is(app_window_get_session(window), DDE_OPTION_VIEW_VARIABLES,
                                      "x1, x2, x3, x30, total"));
  app_test_close(window);
}

static void
test_explanations(void)
{
  g_autofree char *product = g_test_build_filename(G_TEST_DIST, "data/models/product.dde", NULL);
  AppWindow *window = app_test_open("toggle");
  GtkWidget *status = app_test_find(window, "status");
  const StudyRun *run;

  g_assert_true(app_test_shows(status, "0.105"));
  g_assert_true(app_test_shows(status, "1.19"));
  g_assert_true(app_test_shows(status, "All is well: (H1) holds"));
  g_assert_false(gtk_widget_get_visible(app_test_find(window, "warning_box")));
  gtk_switch_set_active(app_test_find(window, "lock"), TRUE);
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(status, "(H2) holds"));
  g_action_group_activate_action(G_ACTION_GROUP(window), "reset", NULL);

  app_slider_move_to(app_test_find(window, APP_SLIDER_NAME_STEP), 0);
  run = settled_run(window);
  g_assert_cmpuint(run->traces[STUDY_CURVE_SAM].curve->steps, ==, 4);
  g_assert_true(app_test_shows(window, run->traces[STUDY_CURVE_SAM].note));

  app_test_set(window, "Omega=10");
  run = settled_run(window);
  g_assert_null(run->traces[STUDY_CURVE_SAM].curve);
  g_assert_nonnull(run->traces[STUDY_CURVE_OSCILLATORY].curve);
  g_assert_true(app_test_shows(window, run->traces[STUDY_CURVE_SAM].note));

  app_test_set(window, "tau=-1");
  g_assert_null(settled_run(window));
  g_assert_true(app_test_shows(window, app_session_get_failure(app_window_get_session(window))));

  app_test_open_model(window, product);
  app_test_set(window, "Omega=801");
  run = settled_run(window);
  g_assert_nonnull(run->traces[STUDY_CURVE_SAM].warning);
  g_assert_true(
      app_test_shows(app_test_find(window, "warning_box"), run->traces[STUDY_CURVE_SAM].warning));

  /* The warning goes with its curve. */
  app_session_set_option(app_window_get_session(window), DDE_OPTION_VIEW_HIDDEN, "sam");
  APP_TEST_WAIT(!gtk_widget_get_visible(app_test_find(window, "warning_box")));
  app_test_close(window);
}

static void
test_blow_up(void)
{
  AppWindow *window = app_test_open_text("x' = x^2 + sin(Omega*t)\nhistory x = 1\n"
                                         "param Omega = 1000\nuntil 2\n");

  g_assert_cmpfloat_with_epsilon(settled_run(window)->traces[STUDY_CURVE_OSCILLATORY].curve->end, 1,
                                 0.01);
  g_assert_true(app_test_shows(window, "Oscillatory curve: The solution blows up"));
  g_assert_nonnull(settled_panel(window));
  app_test_close(window);
}

static void
test_slow_curve(void)
{
  /* A costly f, so that the direct solver takes seconds on any machine. */
  AppWindow *window = app_test_open_text(
      "let s(u) = sin(sin(sin(sin(sin(u)))))\nx' = -s(s(s(s(s(x(t - 1)))))) + sin(Omega*t)\n"
      "history x = 1\nparam Omega = 60\nuntil 2\n");
  AppSession *session = app_window_get_session(window);
  const StudyRun *run;

  gtk_drop_down_set_selected(app_test_find(window, "oscillatory"), 1);
  app_test_enter(app_test_find(window, "until"), "20");
  app_test_set(window, "Omega=2e5");
  APP_TEST_WAIT(app_test_shows(window, "Solving the oscillatory curve"));
  g_action_group_activate_action(G_ACTION_GROUP(window), "stop", NULL);
  run = settled_run(window);
  g_assert_cmpfloat(run->problem->omega, ==, 2e5);
  g_assert_nonnull(run->traces[STUDY_CURVE_SAM].curve);
  g_assert_nonnull(run->traces[STUDY_CURVE_AVERAGED].curve);
  g_assert_true(run->traces[STUDY_CURVE_OSCILLATORY].pending);
  g_assert_true(app_test_shows(window, "Stopped"));

  g_action_group_activate_action(G_ACTION_GROUP(window), "stop", NULL);
  g_assert_true(app_session_is_busy(session));
  app_test_close(window);
}

static void
test_spectrum(void)
{
  AppWindow *window = app_test_open("duffing");
  AppSession *session = app_window_get_session(window);
  GtkWidget *page = GTK_WIDGET(app_window_get_page(window));
  GtkWidget *lengthen = app_test_find(page, "lengthen_button");

  point_at_time(window, 5, "mousedown 1");
  point_at_time(window, 10, "mouseup 1");
  gtk_widget_activate_action(page, "trajectory.kind", "s", "spectrum");
  APP_TEST_WAIT(app_test_shows(page, "Zoomed to"));
  g_signal_emit_by_name(app_test_find(page, "unzoom_button"), "clicked");
  app_test_wait_idle(window);
  g_assert_false(app_test_shows(page, "Zoomed to"));
  g_assert_true(gtk_widget_has_css_class(lengthen, "suggested-action"));

  g_signal_emit_by_name(lengthen, "clicked");
  g_assert_cmpfloat(settled_run(window)->problem->until, ==, 200);
  g_assert_false(gtk_widget_has_css_class(lengthen, "suggested-action"));

  const PlotPanel *panel = settled_panel(window);
  g_autofree char *line =
      plot_readout_text(plot_panel_plot(panel), plot_panel_to_pixel(panel, (PlotPoint){1, 1e-3}));
  g_assert_true(g_str_has_prefix(line, "Line = ω"));

  app_test_enter(app_test_find(page, "transient"), "-1");
  g_assert_true(app_test_shows(page, "Enter 0 or more"));
  app_test_enter(app_test_find(page, "transient"), "190");
  gtk_widget_activate_action(page, "trajectory.kind", "s", "section");
  gtk_drop_down_set_selected(app_test_find(page, "section"), 1);
  g_assert_true(g_str_has_suffix(plot_legend_item(plot_panel_plot(settled_panel(window)), 0)->text,
                                 "319 points"));
  g_assert_cmpstr(dde_setup_option(app_session_get_setup(session), "view.section"), ==, "fast");

  int width;
  gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  g_assert_cmpint(width, <=, 1024);
  app_test_close(window);
}

/* An output with many jumps in each period takes long to analyse. */
static void
test_stop_analysis(void)
{
  AppWindow *window = app_test_open_text(
      "x' = -x + Omega*cos(Omega*t) + sin(omega*t)\noutput s = sign(sin(9*x))\nstart x = 0\n"
      "param Omega = 1e6\nparam omega = 1\nuntil 300\noption view.variables = x\n");
  AppSession *session = app_window_get_session(window);
  g_autoptr(DdeSetup) setup =
      dde_setup_with_option(app_session_get_setup(session), "view.kind", "spectrum");

  app_test_wait_idle(window);
  dde_setup_put_option(&setup, "view.variables", "s");
  app_session_set_setup(session, setup);
  APP_TEST_WAIT(app_test_shows(window, "Analysing"));
  g_action_group_activate_action(G_ACTION_GROUP(window), "stop", NULL);
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(window, "Stopped"));

  g_action_group_activate_action(G_ACTION_GROUP(window), "stop", NULL);
  g_assert_false(app_test_shows(window, "Stopped"));
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/trajectory/gestures", test_gestures);
  g_test_add_func("/trajectory/views", test_views);
  g_test_add_func("/trajectory/spectrum", test_spectrum);
  g_test_add_func("/trajectory/stop-analysis", test_stop_analysis);
  g_test_add_func("/trajectory/builtins", test_builtins);
  g_test_add_func("/trajectory/beyond-averaging", test_beyond_averaging);
  g_test_add_func("/trajectory/blow-up", test_blow_up);
  g_test_add_func("/trajectory/slow-curve", test_slow_curve);
  g_test_add_func("/trajectory/explanations", test_explanations);
  g_test_add_func("/trajectory/crosshair-follows-layout", test_crosshair_follows_layout);
  return g_test_run();
}
