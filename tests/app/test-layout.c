/* What stays in view and in place, whatever the window's width and the model. */
#include "app/export/app-export.h"
#include "files-test.h"

static graphene_rect_t
bounds_of(gpointer widget, gpointer within)
{
  graphene_rect_t bounds;

  g_assert_true(gtk_widget_get_mapped(widget));
  g_assert_true(gtk_widget_compute_bounds(widget, within, &bounds));
  return bounds;
}

static gboolean
is_in_view(gpointer widget, gpointer within)
{
  const graphene_rect_t own = bounds_of(widget, within), all = bounds_of(within, within);

  return graphene_rect_contains_rect(&all, &own);
}

static void
resize(AppWindow *window, int width, int height)
{
  gtk_window_set_default_size(GTK_WINDOW(window), width, height);
  APP_TEST_WAIT(gdk_surface_get_width(gtk_native_get_surface(GTK_NATIVE(window))) == width);
  app_test_wait_idle(window);
}

static void
test_narrow(void)
{
  static const char *const pages[] = {"accuracy", "sweep", "step", "stability", "trajectory"};
  AppWindow *window = app_test_open("toggle");
  gpointer sidebar = app_window_get_sidebar(window);

  resize(window, 600, 760);
  for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
    gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", pages[i]);
    resize(window, 600, 760);

    const graphene_rect_t plot = bounds_of(app_page_get_plot(app_window_get_page(window)), window);
    g_assert_true(plot.size.width > 560 && plot.size.height > 180);
    g_assert_true(is_in_view(app_test_find(window, "equations"), sidebar));
    g_assert_true(is_in_view(app_test_find(window, "main_sliders"), sidebar));
    g_assert_true(app_test_shows(app_test_find(window, "tab_bar"), "Stability"));
  }
  files_test_activate(window, "editor");
  resize(window, 600, 760);
  g_assert_true(is_in_view(app_test_find(window, "status"), app_window_get_page(window)));
  app_test_close(window);
}

static void
test_tabs_stay(void)
{
  AppWindow *window = app_test_open("toggle");

  for (int width = 1020; width < 1400; width += 180) {
    graphene_rect_t places[2];

    for (int i = 0; i < 2; i++) {
      app_test_open_model(window, i == 0 ? "toggle" : "duffing");
      resize(window, width, 700);
      places[i] = bounds_of(app_test_find(window, "switcher"), window);
    }
    g_assert_true(graphene_rect_equal(&places[0], &places[1]));
  }
  app_test_close(window);
}

static void
test_after_an_edit(void)
{
  AppWindow *window = app_test_open("toggle");
  gpointer sidebar = app_window_get_sidebar(window);

  g_assert_true(app_test_shows(window, "All is well"));
  g_assert_false(app_test_shows(window, "fails"));
  g_assert_false(gtk_widget_get_mapped(app_test_find(window, "unsaved")));
  files_test_activate(window, "editor");
  files_test_append(window, "param k = 1\noutput y = k*x1");
  APP_TEST_WAIT(app_test_shows(sidebar, "k"));
  for (int closed = 0; closed < 2; closed++) {
    app_test_wait_idle(window);
    g_assert_true(is_in_view(app_test_find(window, "equations"), sidebar));
    g_assert_true(is_in_view(app_test_find(window, "main_sliders"), sidebar));
    g_assert_true(is_in_view(app_test_find(sidebar, "k"), sidebar));
    g_assert_true(gtk_widget_get_mapped(app_test_find(window, "unsaved")));
    files_test_activate(window, "editor");
  }
  app_test_close(window);
}

static void
test_dialog_keeps_size(void)
{
  static const char *const widths[] = {"85", "54", "4000", "1"};
  AppWindow *window = app_test_open("toggle");
  AppExportDialog *dialog = app_export_get_dialog(window);
  graphene_rect_t first;

  files_test_activate(window, "export");
  for (gsize i = 0; i <= G_N_ELEMENTS(widths); i++) {
    APP_TEST_WAIT(!app_export_dialog_is_busy(dialog));
    app_test_wait_frame(GTK_WIDGET(dialog));
    app_test_wait_frame(GTK_WIDGET(dialog));

    const graphene_rect_t now = bounds_of(dialog, dialog);
    first = i == 0 ? now : first;
    g_assert_true(graphene_rect_equal(&now, &first) && now.size.height <= 600);
    if (i < G_N_ELEMENTS(widths))
      app_test_enter(app_test_find(dialog, "width"), widths[i]);
  }
  app_test_close(window);
}

static void
test_lesson_hides(void)
{
  AppWindow *window = app_test_open("toggle");
  gpointer status = app_test_find(window, "status");

  gtk_widget_activate_action(GTK_WIDGET(window), "win.open-lesson", "s", "1-stroboscope");
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(status, "Period T"));
  g_assert_false(app_test_shows(window, "SAM") || app_test_shows(window, "(H1)"));
  g_assert_false(app_test_shows(window, "N = "));

  gtk_widget_activate_action(GTK_WIDGET(window), "win.open-lesson", "s", "5-hypotheses");
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(status, "238.73") && app_test_shows(status, "96°"));

  gtk_widget_activate_action(GTK_WIDGET(window), "win.open-lesson", "s", "6-resonance");
  files_test_activate(window, "lesson-next");
  app_test_set(window, "B=0.75");
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(status, "5.97"));
  files_test_activate(window, "present");
  app_test_wait_idle(window);
  g_assert_true(is_in_view(app_test_find(window, "banner"), window));
  files_test_activate(window, "present");

  files_test_activate(window, "lesson-leave");
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(status, "SAM calls"));
  g_assert_false(app_test_shows(status, "Response"));
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/layout/narrow", test_narrow);
  g_test_add_func("/layout/tabs-stay", test_tabs_stay);
  g_test_add_func("/layout/after-an-edit", test_after_an_edit);
  g_test_add_func("/layout/dialog-keeps-size", test_dialog_keeps_size);
  g_test_add_func("/layout/lesson-hides", test_lesson_hides);
  return g_test_run();
}
