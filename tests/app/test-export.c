/* The export dialog. What goes into each format is tested with the plots. */
#include <glib/gstdio.h>
#include <string.h>

#include "app-test.h"
#include "app/core/app-settings.h"
#include "app/export/app-export.h"

static AppExportDialog *
open_dialog(AppWindow *window)
{
  AppExportDialog *dialog = app_export_get_dialog(window);

  g_action_group_activate_action(G_ACTION_GROUP(window), "export", NULL);
  APP_TEST_WAIT(!app_export_dialog_is_busy(dialog));
  app_test_wait_frame(GTK_WIDGET(dialog));
  return dialog;
}

static char *
save(AppWindow *window, const char *name)
{
  g_autofree char *path = g_build_filename(g_get_home_dir(), name, NULL);
  AppExportDialog *dialog = open_dialog(window);
  char *contents;

  app_export_dialog_save(dialog, path);
  APP_TEST_WAIT(!app_export_dialog_is_busy(dialog));
  g_assert_false(gtk_widget_get_visible(GTK_WIDGET(dialog)));
  g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
  return contents;
}

static guint32
corner_pixel(GdkTexture *texture)
{
  const gsize width = gdk_texture_get_width(texture);
  g_autofree guint32 *pixels = g_new(guint32, width * gdk_texture_get_height(texture));

  gdk_texture_download(texture, (guchar *) pixels, width * sizeof *pixels);
  return pixels[0];
}

static void
test_save_through_chooser(void)
{
  g_autofree char *path = g_build_filename(g_get_home_dir(), "a.png", NULL);
  g_autoptr(GdkTexture) picture = NULL;
  AppWindow *window;
  AppExportDialog *dialog;
  GtkWidget *chooser;

  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
  window = app_test_open("toggle");
  dialog = open_dialog(window);
  g_assert_nonnull(gtk_picture_get_paintable(app_test_find(dialog, "picture")));
  app_test_enter(app_test_find(dialog, "width"), "127");
  app_test_enter(app_test_find(dialog, "height"), "101,6");
  app_test_enter(app_test_find(dialog, "dpi"), "200");
  g_assert_true(app_test_shows(dialog, "1000 × 800 pixels"));

  app_test_point(app_test_find(dialog, "save_button"), 10, 10, "click 1");
  APP_TEST_WAIT((chooser = app_test_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG)) != NULL);
  app_test_focus(gtk_window_get_focus(GTK_WINDOW(chooser)));
  app_test_xdotool("key ctrl+a type --delay 2 '%s'", path);
  app_test_xdotool("key Return");
  APP_TEST_WAIT(app_test_shows(window, "Saved “a.png”"));

  picture = gdk_texture_new_from_filename(path, NULL);
  g_assert_nonnull(picture);
  g_assert_cmpint(gdk_texture_get_width(picture), ==, 1000);
  g_assert_cmpint(gdk_texture_get_height(picture), ==, 800);
  g_assert_cmphex(corner_pixel(picture), ==, 0xffffffff);
  app_test_close(window);
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_DEFAULT);
}

static void
test_formats(void)
{
  AppWindow *window = app_test_open("toggle");
  g_autofree char *svg = save(window, "a <b>&.SVG");
  g_autofree char *pdf = save(window, "a.pdf");
  g_autofree char *csv = save(window, "a.csv");

  g_assert_nonnull(strstr(svg, "<svg"));
  g_assert_true(g_str_has_prefix(pdf, "%PDF-"));
  g_assert_nonnull(strstr(csv, "x1"));
  app_test_close(window);
}

static void
texture_read_cb(GObject *clipboard, GAsyncResult *result, gpointer data)
{
  GdkTexture **texture = data;

  *texture = gdk_clipboard_read_texture_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  g_assert_nonnull(*texture);
}

static void
test_copy(void)
{
  AppWindow *window = app_test_open("toggle");
  AppExportDialog *dialog = app_export_get_dialog(window);
  FigureExport options = app_export_options_get(app_export_dialog_get_options(dialog));
  g_autoptr(GdkTexture) texture = NULL;

  options.width = 640;
  options.dpi = 96;
  options.transparent = TRUE;
  app_export_options_set(app_export_dialog_get_options(dialog), &options);
  g_action_group_activate_action(G_ACTION_GROUP(window), "copy-image", NULL);
  APP_TEST_WAIT(app_test_shows(window, "Copied"));
  gdk_clipboard_read_texture_async(gtk_widget_get_clipboard(GTK_WIDGET(window)), NULL,
                                   texture_read_cb, &texture);
  APP_TEST_WAIT(texture != NULL);
  g_assert_cmpint(gdk_texture_get_width(texture), ==, 640);
  g_assert_cmphex(corner_pixel(texture), ==, 0);
  app_test_close(window);
}

static void
test_failures(void)
{
  g_autofree char *path = g_build_filename(g_get_home_dir(), "missing", "a.png", NULL);
  AppWindow *window = app_test_open("toggle");
  AppExportDialog *dialog = open_dialog(window);
  g_autofree char *body = NULL;

  app_export_dialog_save(dialog, path);
  g_object_get(app_test_wait_alert(), "body", &body, NULL);
  g_assert_nonnull(strstr(body, g_strerror(ENOENT)));
  g_assert_true(gtk_widget_get_visible(GTK_WIDGET(dialog)));
  app_test_answer(app_test_wait_alert(), NULL);

  app_test_enter(app_test_find(dialog, "width"), "1e9");
  g_assert_false(gtk_widget_get_sensitive(app_test_find(dialog, "save_button")));
  g_assert_true(gtk_widget_get_mapped(app_test_find(dialog, "message")));
  app_test_close(window);
}

static void
show_tab(AppExportDialog *dialog, const char *name)
{
  gtk_stack_set_visible_child_name(app_test_find(dialog, "tabs"), name);
  APP_TEST_WAIT(!app_export_dialog_is_busy(dialog));
  app_test_wait_frame(GTK_WIDGET(dialog));
}

static void
test_finish(void)
{
  AppWindow *window = app_test_open("toggle");
  AppSession *session = app_window_get_session(window);
  const DdeSetup *before = app_session_get_setup(session);
  AppExportDialog *dialog = open_dialog(window);

  g_assert_true(app_session_get_setup(session) == before);
  gtk_drop_down_set_selected(app_test_find(dialog, "preset"), 0);
  g_assert_true(app_test_shows(dialog, "85 × 60 mm"));
  show_tab(dialog, "axes");
  gtk_editable_set_text(app_test_find(dialog, "title.t"), "Time <s>");
  app_test_enter(app_test_find(dialog, "from.x1"), "9");
  APP_TEST_WAIT(app_test_shows(dialog, "cannot run from 9"));
  g_assert_false(gtk_widget_is_sensitive(app_test_find(dialog, "save_button")));
  app_test_enter(app_test_find(dialog, "from.x1"), "0");
  show_tab(dialog, "marks");
  g_assert_false(app_test_shows(dialog, "Peak"));
  gtk_switch_set_active(app_test_find(dialog, "legend"), FALSE);

  g_autofree char *svg = save(window, "finish.svg");
  g_autoptr(DdeSetup) kept = app_test_parse(svg);
  const DdeSetup *const setups[] = {kept, app_session_get_setup(session)};
  for (gsize i = 0; i < G_N_ELEMENTS(setups); i++) {
    g_assert_cmpstr(dde_setup_option(setups[i], DDE_OPTION_FIGURE_SIZE), ==, "85x60mm");
    g_assert_cmpstr(dde_setup_option(setups[i], DDE_OPTION_FIGURE_DPI), ==, "600");
    g_assert_cmpstr(dde_setup_option(setups[i], DDE_OPTION_FIGURE_TITLES), ==, "t = Time <s>");
    g_assert_cmpstr(dde_setup_option(setups[i], DDE_OPTION_FIGURE_LIMITS), ==, "x1 = 0:");
    g_assert_cmpstr(dde_setup_option(setups[i], DDE_OPTION_FIGURE_LEGEND), ==, "no");
  }
  app_test_close(window);
}

static void
test_old_emphasis(void)
{
  g_autoptr(GSettings) settings = app_settings_new();
  g_autoptr(AppExportOptions) options =
      g_object_ref_sink(g_object_new(APP_TYPE_EXPORT_OPTIONS, NULL));

  g_settings_set_double(settings, "export-emphasis", 1.5);
  app_export_options_remember(options, settings);
  g_assert_cmpfloat(app_export_options_get(options).points, ==, 13.5);
  gtk_editable_set_text(app_test_find(options, "points"), "10");
  app_export_options_commit(options);
  g_assert_cmpfloat(g_settings_get_double(settings, "export-type-size"), ==, 10);
  g_assert_cmpfloat(g_settings_get_double(settings, "export-emphasis"), ==, 1);
  g_settings_reset(settings, "export-type-size");
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/export/save-through-chooser", test_save_through_chooser);
  g_test_add_func("/export/formats", test_formats);
  g_test_add_func("/export/copy", test_copy);
  g_test_add_func("/export/failures", test_failures);
  g_test_add_func("/export/finish", test_finish);
  g_test_add_func("/export/old-emphasis", test_old_emphasis);
  return g_test_run();
}
