/* What one launch leaves to the next. The tests share a home, and run in this order. */
#include <signal.h>
#include <string.h>

#include "app/app-application.h"
#include "app/export/app-export.h"
#include "app/files/app-recent.h"
#include "files-test.h"

static AppWindow *
launch(void)
{
  AppWindow *window;

  g_application_activate(g_application_get_default());
  window = gtk_application_get_windows(GTK_APPLICATION(g_application_get_default()))->data;
  app_test_wait_idle(window);
  return window;
}

static gboolean
unsaved_work_holds(const char *part)
{
  g_autofree char *path = g_build_filename(g_get_user_state_dir(), "samscope", NULL);
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);

  for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
    g_autofree char *file = g_build_filename(path, name, NULL);

    if (g_str_has_prefix(name, "unsaved-") && g_str_has_suffix(name, ".ini") &&
        files_test_holds(file, part))
      return TRUE;
  }
  return FALSE;
}

static void
test_last_exploration(void)
{
  g_autofree char *path = files_test_write("last.dde", FILES_TEST_MODEL);
  AppWindow *window = launch();

  g_assert_cmpfloat(app_test_value(window, "Omega"), ==, 60);
  app_test_set(window, "B=9");
  gtk_window_close(GTK_WINDOW(window));
  g_assert_null(app_test_find_window(APP_TYPE_WINDOW));

  window = launch();
  g_assert_cmpfloat(app_test_value(window, "B"), ==, 9);
  files_test_activate(window, "reset");
  g_assert_cmpfloat(app_test_value(window, "B"), ==, 4);
  app_test_open_model(window, path);
  app_test_set(window, "a=2");
  gtk_window_close(GTK_WINDOW(window));
  files_test_answer("Save Your Changes?", "discard");
  APP_TEST_WAIT(app_test_find_window(APP_TYPE_WINDOW) == NULL);
  g_assert_false(unsaved_work_holds(""));

  window = launch();
  g_assert_cmpfloat(app_test_value(window, "a"), ==, 1);
  g_assert_cmpstr(app_document_get_origin(app_files_get_document(window))->path, ==, path);

  /* Reset goes back to what was saved, at once and after a launch. */
  app_test_set(window, "a=0.5");
  files_test_activate(window, "save");
  for (int launches = 0; launches < 2; launches++) {
    app_test_set(window, "a=3");
    files_test_activate(window, "reset");
    g_assert_cmpfloat(app_test_value(window, "a"), ==, 0.5);
    app_test_close(window);
    window = launch();
  }
  app_test_close(window);
}

static void
test_recent(void)
{
  static const char *const names[] = {"figure.pdf", "table.csv", "plain.png", "old.dde"};
  g_autofree char *opened = files_test_write("opened.svg", "");
  g_autoptr(GMenuModel) menu = NULL;

  /* As the file chooser lists them. */
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *path = files_test_write(names[i], "");
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);

    gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri,
                                &(GtkRecentData){.mime_type = (char *) "text/plain",
                                                 .app_name = (char *) "SamScope",
                                                 .app_exec = (char *) "samscope %u"});
  }
  app_recent_add(opened);
  menu = app_recent_new_menu();

  g_autoptr(GString) labels = g_string_new(NULL);
  for (int i = 0; i < g_menu_model_get_n_items(menu); i++) {
    g_autofree char *label = NULL;

    g_menu_model_get_item_attribute(menu, i, G_MENU_ATTRIBUTE_LABEL, "s", &label);
    g_string_append(labels, label);
  }
  g_assert_nonnull(strstr(labels->str, "opened.svg"));
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
    g_assert_cmpint(strstr(labels->str, names[i]) != NULL, ==, g_str_has_suffix(names[i], ".dde"));
}

static void
test_crash(void)
{
  AppWindow *window, *other;

  if (g_test_subprocess()) {
    files_test_append(launch(), "y' = half (typed\n");
    APP_TEST_WAIT(unsaved_work_holds("half (typed"));
    (void) raise(SIGKILL);
  }
  g_test_trap_subprocess(NULL, 0, 0);
  g_test_trap_assert_failed();

  /* Asked for another model, it only offers the work, and that keeps for later. */
  window = app_test_open("toggle");
  app_files_start(window, "kapitza");
  g_assert_true(app_test_shows(window, "An earlier run left unsaved changes"));
  app_test_close(window);

  window = launch();
  g_assert_true(g_str_has_suffix(app_draft_get_text(files_test_draft(window)), "half (typed\n"));
  g_assert_true(app_document_is_unsaved(app_files_get_document(window)));

  /* The work of a window that is still open is not lost work. */
  other = launch();
  g_assert_false(app_document_is_unsaved(app_files_get_document(other)));
  app_test_close(other);
  g_assert_true(unsaved_work_holds("half (typed"));
  app_test_close(window);
  g_assert_false(unsaved_work_holds(""));
}

static void
test_preferences(void)
{
  AppWindow *window = launch();
  AppExportOptions *options = app_export_dialog_get_options(app_export_get_dialog(window));
  FigureExport chosen = app_export_options_get(options);
  int width, height;

  chosen.format = PLOT_FORMAT_SVG;
  chosen.width = 480;
  chosen.embed = FALSE;
  app_export_options_set(options, &chosen);
  gtk_window_set_default_size(GTK_WINDOW(window), 1100, 640);
  app_test_wait_idle(window);
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
  app_test_close(window);

  window = launch();
  chosen = app_export_options_get(app_export_dialog_get_options(app_export_get_dialog(window)));
  g_assert_cmpint(chosen.format, ==, PLOT_FORMAT_SVG);
  g_assert_cmpfloat_with_epsilon(chosen.width, 480, 1e-9);
  g_assert_false(chosen.embed);
  gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
  g_assert_cmpint(width, ==, 1100);
  g_assert_cmpint(height, ==, 640);
  g_assert_true(adw_style_manager_get_dark(adw_style_manager_get_default()));
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/launch/last-exploration", test_last_exploration);
  g_test_add_func("/launch/crash", test_crash);
  g_test_add_func("/launch/preferences", test_preferences);
  g_test_add_func("/launch/recent", test_recent);
  return g_test_run();
}
