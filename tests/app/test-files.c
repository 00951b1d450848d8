/* Opening and saving in the real window. */
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "base/base-file.h"
#include "figure/figure-export.h"
#include "files-test.h"

#define TWO_FORCES "x'=-x+sin(p*t)+cos(q*t)\npar p=20,q=30\n@ total=2,t0=1\ndone\n"

static const DdeSetup *
setup_of(AppWindow *window)
{
  return app_session_get_setup(app_window_get_session(window));
}

static AppWindow *
open_file(const char *path)
{
  AppWindow *window = app_test_open("scalar");

  app_test_open_model(window, path);
  return window;
}

static void
test_save_and_reload(void)
{
  g_autofree char *path = files_test_write("mine_1.dde", FILES_TEST_MODEL);
  AppWindow *window = open_file(path);
  g_autoptr(GMenuModel) recent = g_menu_model_get_item_link(
      G_MENU_MODEL(app_window_get_menu(window, APP_MENU_FILE)), 2, "submenu");
  g_autofree char *label = NULL;

  app_test_set(window, "a=2");
  app_session_set_option(app_window_get_session(window), "view.kind", "phase");
  g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(window)), ==, "• mine_1.dde – SamScope");
  files_test_activate(window, "save");
  g_assert_true(files_test_holds(path, "# Mine\nx' = -a*x(t - 1)\n"));
  g_assert_true(files_test_holds(path, "param a  =  2 in 0 .. 3   # rate\n"));
  g_assert_true(files_test_holds(path, "option view.kind = phase\n"));
  g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(window)), ==, "mine_1.dde – SamScope");

  g_free(files_test_write("mine_1.dde", FILES_TEST_MODEL "# theirs\n"));
  APP_TEST_WAIT(app_test_shows(window, "“mine_1.dde” has changed on disk."));
  files_test_activate(window, "save");
  files_test_answer("Replace the File?", "cancel");
  g_assert_true(files_test_holds(path, "# theirs"));
  app_test_wait_frame(GTK_WIDGET(window));
  app_test_point(app_test_find(window, "win.reload"), 5, 5, "click 1");
  g_assert_cmpfloat(app_test_value(window, "a"), ==, 1);
  g_assert_false(app_test_shows(window, "has changed on disk"));

  APP_TEST_WAIT(g_menu_model_get_item_attribute(recent, 0, "target", "s", NULL));
  g_menu_model_get_item_attribute(recent, 0, "label", "s", &label);
  g_assert_true(g_str_has_prefix(label, "mine__1.dde"));
  app_test_close(window);
}

static void
test_questions(void)
{
  g_autofree char *folder = files_test_write("folder", NULL);
  g_autofree char *path = NULL;
  AppWindow *window = app_test_open("toggle");

  app_test_set(window, "B=7");
  app_test_open_model(window, "kapitza");
  g_assert_cmpint(dde_model_find_variable(setup_of(window)->model, "q"), >=, 0);

  files_test_append(window, "# note\n");
  gtk_window_close(GTK_WINDOW(window));
  files_test_answer("Save Your Changes?", "cancel");
  g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
  path = files_test_write("folder/kept.dde", FILES_TEST_MODEL);
  app_test_open_model(window, path);
  files_test_answer("Save Your Changes?", "discard");

  /* A save that fails must not go on to replace the work. */
  app_test_set(window, "a=3");
  g_assert_true(g_unlink(path) == 0 && g_rmdir(folder) == 0);
  app_test_open_model(window, "toggle");
  files_test_answer("Save Your Changes?", "save");
  files_test_answer("Could Not Save the Model", "close");
  g_assert_cmpfloat(app_test_value(window, "a"), ==, 3);

  g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
  g_object_add_weak_pointer(G_OBJECT(window), (gpointer *) &window);
  gtk_window_close(GTK_WINDOW(window));
  files_test_answer("Save Your Changes?", "save");
  APP_TEST_WAIT(window == NULL);
  g_assert_true(files_test_holds(path, "=  3 in"));
}

static void
test_put_aside(void)
{
  g_autofree char *path = files_test_write("aside.dde", FILES_TEST_MODEL);
  AppWindow *window = open_file(path);
  g_autoptr(DdeSetup) mine = dde_setup_ref(setup_of(window));
  g_autoptr(DdeSetup) scene = app_test_parse("y' = -y\nhistory y = 1\n");

  app_window_open(window, scene);
  g_assert_null(app_document_get_origin(app_files_get_document(window))->path);
  app_window_open(window, mine);
  g_assert_cmpstr(app_document_get_origin(app_files_get_document(window))->path, ==, path);
  app_test_close(window);
}

static void
test_faulty_file(void)
{
  g_autofree char *path = files_test_write("faulty.dde", "z' = -z(t - 1)\r\n");
  g_autofree char *other = files_test_write("other.png", "\x89PNG\r\n\x1a\n");
  AppWindow *window = open_file(other);

  files_test_answer("Could Not Open the Model", "close");
  app_test_open_model(window, path);
  APP_TEST_WAIT(app_test_shows(window, "Gives z a history."));
  app_test_set(window, "tau=0.75");
  files_test_activate(window, "save");
  g_assert_true(files_test_holds(path, "z' = -z(t - 1)\n"));
  g_assert_false(files_test_holds(path, "param"));

  files_test_append(window, "history z = 1\n");
  files_test_activate(window, "save");
  g_assert_cmpint(dde_model_find_variable(setup_of(window)->model, "z"), ==, 0);
  g_assert_true(files_test_holds(path, "history z = 1\n"));
  app_test_close(window);
}

static void
test_figures(void)
{
  AppWindow *window = app_test_open("toggle");

  for (PlotFormat format = PLOT_FORMAT_PNG; format <= PLOT_FORMAT_SVG; format++) {
    g_autofree char *name = g_strconcat("figure.", plot_format_extension(format), NULL);
    g_autofree char *path = files_test_write(name, NULL);
    FigureExport options = figure_export_defaults();
    g_autoptr(GBytes) bytes = NULL;

    app_test_set(window, "B=1/3");
    app_test_wait_idle(window);
    options.format = format;
    bytes = figure_encode(app_plot_get_figure(app_page_get_plot(app_window_get_page(window))), NULL,
                          &options, NULL);
    g_assert_true(
        base_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL));
    app_test_set(window, "B=2");
    app_test_open_model(window, path);
    g_assert_cmpfloat(app_test_value(window, "B"), ==, 1.0 / 3);
    g_assert_false(app_document_get_origin(app_files_get_document(window))->writable);
  }
  app_test_close(window);
}

static void
test_xppaut(void)
{
  g_autofree char *path = files_test_write("forces.ode", TWO_FORCES);
  AppWindow *window = open_file(path);
  const DdeModel *model;

  gtk_check_button_set_active(app_test_find(app_test_wait_alert(), "p"), TRUE);
  files_test_answer("Which Forcing Is the Fast One?", "open");
  model = setup_of(window)->model;
  g_assert_cmpint(model->fast_param, ==, dde_model_find_param(model, "p"));
  APP_TEST_WAIT(app_test_shows(window, "“forces.ode” was imported with"));
  files_test_activate(window, "import-warnings");
  APP_TEST_WAIT(app_test_shows(app_test_wait_alert(), model->warnings[0]->message));
  files_test_answer("Warnings from the Import", "close");
  app_test_close(window);
}

static void
test_drop(void)
{
  g_autofree char *path = files_test_write("dropped.dde", FILES_TEST_MODEL);
  g_autofree char *uris = g_strconcat("file://", path, "\r\n", NULL);
  g_autoptr(GBytes) bytes = g_bytes_new(uris, strlen(uris));
  g_autoptr(GdkContentProvider) content =
      gdk_content_provider_new_for_bytes("text/uri-list", bytes);
  AppWindow *window = app_test_open("toggle");
  GtkWidget *source = gtk_label_new("A file manager");
  GtkDragSource *drag = gtk_drag_source_new();
  GtkWidget *text;

  gtk_drag_source_set_content(drag, content);
  gtk_widget_add_controller(source, GTK_EVENT_CONTROLLER(drag));
  app_window_add_widget(window, APP_SLOT_TOP, source);
  files_test_activate(window, "editor");
  app_test_wait_idle(window);
  text = app_test_find(app_test_find(window, "editor"), "text");
  app_test_point(source, 100, 5, "mousedown 1 sleep 0.2");
  for (int i = 1; i <= 3; i++)
    app_test_point(text, 100, 30 * i, "sleep 0.05");
  app_test_xdotool("mouseup 1");
  APP_TEST_WAIT(dde_model_find_param(setup_of(window)->model, "a") >= 0);
  g_assert_cmpstr(app_draft_get_text(files_test_draft(window)), ==, FILES_TEST_MODEL);
  app_test_close(window);
}

static void
choose(const char *path)
{
  GtkWidget *chooser;

  APP_TEST_WAIT((chooser = app_test_find_window(GTK_TYPE_FILE_CHOOSER_DIALOG)) != NULL);
  app_test_focus(gtk_window_get_focus(GTK_WINDOW(chooser)));
  app_test_xdotool("key ctrl+a type --delay 1 %s", path);
  app_test_xdotool("key Return");
}

static void
test_chooser(void)
{
  g_autofree char *ode = files_test_write("one.ode", "x'=-a*x\npar a=1\ndone\n");
  g_autofree char *typed = files_test_write("copy.svg", NULL);
  g_autofree char *saved = files_test_write("copy.svg.dde", NULL);
  AppWindow *window = open_file(ode);

  app_test_set(window, "a=2");
  files_test_activate(window, "save");
  choose(typed);
  APP_TEST_WAIT(files_test_holds(saved, "param a = 2"));
  g_assert_false(g_file_test(typed, G_FILE_TEST_EXISTS));
  g_assert_true(files_test_holds(ode, "par a=1"));
  app_test_close(window);
}

static void
test_links(void)
{
  g_autofree char *inner = files_test_write("far/inner", NULL),
                  *sub = files_test_write("sub", NULL);
  g_autofree char *link = files_test_write("link.dde", NULL), *start = g_get_current_dir();

  g_assert_true(g_mkdir_with_parents(inner, 0700) == 0 && symlink(inner, sub) == 0);

  g_autofree char *meant = files_test_write("far/m.dde", FILES_TEST_MODEL);
  g_autofree char *other = files_test_write("m.dde", FILES_TEST_MODEL);

  /* As a shell does it. */
  g_assert_true(g_chdir(sub) == 0 && g_setenv("PWD", sub, TRUE));
  AppWindow *window = open_file("../m.dde");
  app_test_set(window, "a=2");
  files_test_activate(window, "save");
  g_assert_true(files_test_holds(meant, "=  2 in"));
  g_assert_true(files_test_holds(other, FILES_TEST_MODEL));
  g_assert_no_errno(g_chdir(start));

  g_assert_no_errno(symlink("far/m.dde", link));
  app_test_open_model(window, link);
  app_test_set(window, "a=3");
  files_test_activate(window, "save");
  g_assert_true(files_test_holds(meant, "=  3 in") && g_file_test(link, G_FILE_TEST_IS_SYMLINK));
  g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(window)), ==, "link.dde – SamScope");

  /* After the first look at the file, so that only a watch can see the change. */
  const gint64 looked = g_get_monotonic_time() + 600 * G_TIME_SPAN_MILLISECOND;
  APP_TEST_WAIT(g_get_monotonic_time() > looked);
  g_assert_false(app_test_shows(window, "has changed on disk"));
  g_free(files_test_write("far/m.dde", FILES_TEST_MODEL "# theirs\n"));
  APP_TEST_WAIT(app_test_shows(window, "“link.dde” has changed on disk."));
  app_test_close(window);
}

static void
test_mistyped_options(void)
{
  static const char slips[] =
      "option view.knd = phase\noption view.kind = fase\noption view.page = swep\n";
  g_autofree char *text = g_strconcat(FILES_TEST_MODEL, slips, NULL);
  g_autofree char *path = files_test_write("slips.dde", text);
  AppWindow *window = app_test_open("toggle");

  /* Every page is in the register of options. */
  for (guint page = 1; page <= app_window_count_pages(window); page++) {
    g_autofree char *key = g_strdup_printf("<Alt>%u", page);
    g_auto(GStrv) actions =
        gtk_application_get_actions_for_accel(GTK_APPLICATION(g_application_get_default()), key);

    g_action_group_activate_action(G_ACTION_GROUP(window), "page",
                                   g_variant_new_string(strrchr(actions[0], ':') + 1));
    g_assert_false(app_test_shows(window, "does not fit"));
  }

  app_test_open_model(window, path);
  APP_TEST_WAIT(app_test_shows(window, "Did you mean “view.kind”?"));
  g_assert_true(app_test_shows(window, "Did you mean “phase”?"));
  app_test_set(window, "a=2");
  files_test_activate(window, "save");
  g_assert_true(files_test_holds(path, "=  2 in") && files_test_holds(path, slips));

  app_session_set_option(app_window_get_session(window), DDE_OPTION_VIEW_KIND, "error");
  g_assert_false(app_test_shows(window, "Did you mean “phase”?"));
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/files/save-and-reload", test_save_and_reload);
  g_test_add_func("/files/questions", test_questions);
  g_test_add_func("/files/put-aside", test_put_aside);
  g_test_add_func("/files/faulty-file", test_faulty_file);
  g_test_add_func("/files/figures", test_figures);
  g_test_add_func("/files/xppaut", test_xppaut);
  g_test_add_func("/files/drop", test_drop);
  g_test_add_func("/files/chooser", test_chooser);
  g_test_add_func("/files/links", test_links);
  g_test_add_func("/files/mistyped-options", test_mistyped_options);
  return g_test_run();
}
