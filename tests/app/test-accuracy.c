/* The Accuracy page: its table under the pointer, its presets, and what it exports. */
#include <string.h>

#include "app-test.h"
#include "app/accuracy/app-accuracy-page.h"

static const StudyTable *
settled_table(AppWindow *window)
{
  app_test_wait_idle(window);
  return app_accuracy_page_get_table(APP_ACCURACY_PAGE(app_window_get_page(window)));
}

static GtkWidget *
turn_to_page(AppWindow *window)
{
  gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", "accuracy");
  app_test_wait_frame(GTK_WIDGET(window));
  return GTK_WIDGET(app_window_get_page(window));
}

static void
test_cell_opens_run(void)
{
  AppWindow *window = app_test_open("toggle");
  AppSession *session = app_window_get_session(window);
  GtkWidget *page = turn_to_page(window);
  g_autoptr(StudyTable) table = study_table_ref(settled_table(window));

  g_assert_true(gtk_widget_has_css_class(app_test_find(page, "cell:2:1"), "current"));
  app_test_point(app_test_find(page, "cell:3:3"), 10, 10, "click 1");
  app_test_wait_idle(window);
  g_assert_cmpstr(APP_PAGE_GET_CLASS(app_window_get_page(window))->name, ==, "trajectory");
  g_assert_cmpfloat(app_test_value(window, "Omega"), ==, 240);

  const StudyRun *run = app_session_get_run(session);
  g_assert_cmpuint(run->traces[STUDY_CURVE_SAM].curve->steps, ==, 8);
  g_assert_cmpuint(run->traces[STUDY_CURVE_SAM].curve->calls, ==,
                   table->columns[3].cells[STUDY_SERIES_MAIN][3].calls);

  /* The table is still the same one, and it follows the other sliders. */
  turn_to_page(window);
  g_assert_true(settled_table(window) == table);
  app_test_set(window, "B=7");
  app_test_set(window, "B=9");
  g_assert_true(
      study_table_same_inputs(settled_table(window)->setup, app_session_get_setup(session)));
  g_assert_false(settled_table(window) == table);

  AppPlot *plot = app_page_get_plot(APP_PAGE(page));
  const PlotPoint marker = {2, settled_table(window)->columns[0].cells[STUDY_SERIES_MAIN][1].error};
  const PlotPoint pixel = plot_panel_to_pixel(plot_panel(app_plot_get_plot(plot), 0), marker);
  app_test_point(plot, pixel.x, pixel.y, "click 1");
  APP_TEST_WAIT(app_test_value(window, "Omega") == 30);
  g_assert_cmpuint(app_session_get_setup(session)->steps, ==, 2);
  app_test_close(window);
}

static void
test_presets(void)
{
  AppWindow *window = app_test_open("toggle");
  GtkWidget *page = turn_to_page(window);

  gtk_widget_activate_action(page, "accuracy.table", "s", "5");
  g_assert_true(settled_table(window)->printed);
  g_assert_true(app_test_shows(page, "2.22e-2\n3.08e-2"));
  g_assert_true(app_test_shows(page, "does not recompute"));

  g_autoptr(GArray) texts = app_page_list_export_texts(APP_PAGE(page));
  g_assert_nonnull(strstr(g_bytes_get_data(g_array_index(texts, AppExportText, 0).bytes, NULL),
                          "Table~5 of Sanz-Serna"));

  app_test_set(window, "tau=0.6");
  g_assert_false(settled_table(window)->printed);
  gtk_widget_activate_action(page, "accuracy.table", "s", "2");
  gtk_widget_activate_action(page, "accuracy.against", "s", "direct");
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(page, "Not meaningful"));
  app_test_close(window);
}

static void
test_lists_and_stop(void)
{
  AppWindow *window = app_test_open("toggle");
  GtkWidget *page = turn_to_page(window);

  app_test_enter(app_test_find(window, "omega_list"), "16π, 1e6");
  app_test_enter(app_test_find(window, "steps_list"), "1, 2.5");
  g_assert_true(app_test_shows(window, "not a whole number"));
  g_assert_cmpuint(settled_table(window)->plan.n_omegas, ==, 2);
  g_assert_cmpuint(settled_table(window)->plan.n_steps, ==, 8);

  /* Seconds of work, of which the first cell shows long before the last. */
  app_test_enter(app_test_find(window, "steps_list"), "1, 1000");
  app_test_enter(app_test_find(window, "until"), "100");
  APP_TEST_WAIT(gtk_widget_get_visible(app_test_find(page, "progress_box")));
  gtk_widget_activate_action(page, "win.stop", NULL);
  g_assert_cmpuint(study_table_count(settled_table(window), STUDY_CELL_PENDING), >, 0);
  gtk_widget_activate_action(page, "win.stop", NULL);
  g_assert_true(app_page_is_busy(APP_PAGE(page)));
  app_test_close(window);
}

static void
test_no_forcing(void)
{
  AppWindow *window = app_test_open_text("x' = -x(t - 1)\nhistory x = 1\n");
  GtkWidget *page = turn_to_page(window);

  g_assert_null(settled_table(window));
  g_assert_true(app_test_shows(page, "no fast forcing"));
  app_test_wait_frame(page);
  g_assert_cmpint(pango_layout_get_line_count(gtk_label_get_layout(app_test_find(page, "message"))),
                  <=, 3);
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/accuracy/cell-opens-run", test_cell_opens_run);
  g_test_add_func("/accuracy/presets", test_presets);
  g_test_add_func("/accuracy/lists-and-stop", test_lists_and_stop);
  g_test_add_func("/accuracy/no-forcing", test_no_forcing);
  return g_test_run();
}
