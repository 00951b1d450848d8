/* A whole task by keyboard alone, under a window manager. */
#include <gdk/x11/gdkx.h>

#include "app/export/app-export.h"
#include "app/widgets/app-slider.h"
#include "files-test.h"

static gboolean
is_on(AppWindow *window, const char *page)
{
  return app_window_get_page(window) == app_window_find_page(window, page);
}

static void
wait_for_keys(gpointer window)
{
  APP_TEST_WAIT(gtk_window_is_active(window) && gtk_window_get_focus(window) != NULL &&
                gtk_widget_get_mapped(gtk_window_get_focus(window)));
}

static void
tab_to(gpointer window, gpointer widget)
{
  for (int presses = 0;; presses++) {
    GtkWidget *focus = gtk_window_get_focus(window);

    if (focus == widget || gtk_widget_is_ancestor(focus, widget))
      return;
    g_assert_cmpint(presses, <, 60);
    app_test_xdotool("key Tab");
  }
}

/* Presses @key until the item with @label has the focus, and chooses that. */
static void
choose(AppWindow *window, const char *key, const char *label)
{
  for (int presses = 0; !app_test_shows(gtk_window_get_focus(GTK_WINDOW(window)), label);
       presses++) {
    g_assert_cmpint(presses, <, 20);
    app_test_xdotool("key %s", key);
  }
  app_test_xdotool("key Return");
  app_test_wait_frame(GTK_WIDGET(window));
}

static void
test_whole_task(void)
{
  g_autofree char *path = files_test_write("keys.svg", NULL);
  AppWindow *window = app_test_open("toggle");
  GtkWidget *chooser;

  wait_for_keys(window);
  app_test_xdotool("key F10");
  choose(window, "Up", "Appearance");
  choose(window, "Down", "Dark");
  APP_TEST_WAIT(adw_style_manager_get_dark(adw_style_manager_get_default()));
  app_test_xdotool("key alt+4");
  APP_TEST_WAIT(is_on(window, "step"));
  app_test_xdotool("key alt+1");

  tab_to(window, app_slider_get_field(app_test_find(window, "B")));
  app_test_xdotool("key 1 2 Return");
  g_assert_cmpfloat(app_test_value(window, "B"), ==, 12);

  /* Into the sweep, to one of its points, and back. */
  app_test_xdotool("key alt+3");
  app_test_wait_idle(window);
  tab_to(window, app_page_get_plot(app_window_get_page(window)));
  app_test_xdotool("key shift+Right Return");
  APP_TEST_WAIT(is_on(window, "trajectory"));
  g_assert_cmpfloat(app_test_value(window, "B"), !=, 12);
  app_test_xdotool("key alt+Left");
  APP_TEST_WAIT(is_on(window, "sweep"));
  g_assert_cmpfloat(app_test_value(window, "B"), ==, 12);
  app_test_wait_idle(window);

  AppExportDialog *dialog = app_export_get_dialog(window);
  app_test_xdotool("key ctrl+e");
  wait_for_keys(dialog);
  tab_to(dialog, app_test_find(dialog, "width"));
  app_test_xdotool("key 1 2 7 Return");
  tab_to(dialog, app_test_find(dialog, "save_button"));
  app_test_xdotool("key Return");
  APP_TEST_WAIT((chooser = app_test_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG)) != NULL);
  wait_for_keys(chooser);
  app_test_xdotool("key ctrl+a type --delay 2 '%s'", path);
  app_test_xdotool("key Return");
  APP_TEST_WAIT(app_test_shows(window, "Saved “keys.svg”"));
  g_assert_true(files_test_holds(path, "width=\"360pt\""));

  wait_for_keys(window);
  app_test_xdotool("key alt+1");
  APP_TEST_WAIT(is_on(window, "trajectory"));
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);

  g_autoptr(GSubprocess) manager = g_subprocess_new(
      G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "openbox", NULL);
  g_assert_nonnull(manager);
  APP_TEST_WAIT(g_str_equal(
      gdk_x11_screen_get_window_manager_name(gdk_x11_display_get_screen(gdk_display_get_default())),
      "Openbox"));
  g_test_add_func("/keyboard/whole-task", test_whole_task);

  const int status = g_test_run();
  g_subprocess_force_exit(manager);
  return status;
}
