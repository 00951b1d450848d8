/* The Steps page, lessons, presenting and help, in the real window. */
#include <math.h>
#include <string.h>

#include "app-test.h"
#include "app/lessons/app-lessons.h"
#include "app/present/app-ghosts.h"
#include "app/sidebar/app-sliders.h"
#include "study/trajectory/study-pins.h"

static void
activate(gpointer widget, const char *action, const char *target)
{
  g_assert_true(gtk_widget_activate_action_variant(
      widget, action, target != NULL ? g_variant_new_string(target) : NULL));
}

static const DdeSetup *
setup_of(AppWindow *window)
{
  return app_session_get_setup(app_window_get_session(window));
}

static AppPlot *
plot_of(AppWindow *window)
{
  return app_page_get_plot(app_window_get_page(window));
}

static void
settle(AppWindow *window)
{
  APP_TEST_WAIT(!app_ghosts_is_busy(window));
  app_test_wait_idle(window);
}

static void
assert_summary(AppWindow *window, const char *part)
{
  settle(window);
  g_assert_nonnull(strstr(plot_summary(app_plot_get_plot(plot_of(window))), part));
}

static guint
count_ghosts(AppWindow *window)
{
  const Plot *plot;
  guint count = 0;

  settle(window);
  plot = app_plot_get_plot(plot_of(window));
  for (guint i = 0; i < plot_n_legend_items(plot); i++)
    count += g_strcmp0(plot_legend_item(plot, i)->key, "pinned") == 0;
  return count;
}

static void
test_steps(void)
{
  AppWindow *window = app_test_open("toggle");

  activate(window, "win.page", "step");
  assert_summary(window, "Step 6 of SAM");
  app_test_focus(plot_of(window));
  app_test_xdotool("key alt+Right alt+Right Page_Up");
  assert_summary(window, "Step 7 of SAM");
  activate(plot_of(window), "step.corner", NULL);
  assert_summary(window, "forward difference");

  app_session_set_option(app_window_get_session(window), "step.n", "13");
  activate(plot_of(window), "step.play", NULL);
  APP_TEST_WAIT(app_session_option_is(app_window_get_session(window), "step.n", "15"));

  app_test_set(window, "tau=0.05");
  APP_TEST_WAIT(app_test_shows(window, "shorter than the period"));
  g_assert_null(app_plot_get_figure(plot_of(window)));
  activate(window, "win.page", "trajectory");
  app_test_xdotool("key alt+Left");
  g_assert_cmpstr(dde_setup_option(setup_of(window), "step.n"), ==, "15");
  app_test_close(window);
}

/* Page Down leads through all six lessons, and every scene gives a picture on its page. */
static void
test_every_lesson(void)
{
  AppWindow *window = app_test_open("scalar");
  AppLessons *lessons = app_lessons_get(window);
  g_auto(GStrv) names = study_lesson_builtins();

  app_test_set(window, "tau=0.7");
  activate(window, "win.open-lesson", names[0]);
  app_test_focus(app_slider_get_scale(app_test_find(app_window_get_sidebar(window), "tau")));
  for (char **name = names; *name != NULL; name++) {
    g_autoptr(StudyLesson) lesson = study_lesson_open(*name, NULL);

    for (guint i = 0; i < lesson->n_steps; i++) {
      const DdeSetup *scene = lesson->steps[i].setup;

      APP_TEST_WAIT(app_lessons_get_step(lessons) == i);
      settle(window);
      g_assert_true(app_test_shows(window, lesson->steps[i].heading));
      g_autofree char *shown = dde_setup_to_text(setup_of(window)), *set = dde_setup_to_text(scene);
      g_assert_cmpstr(shown, ==, set);
      g_assert_nonnull(app_plot_get_plot(plot_of(window)));
      g_assert_cmpuint(count_ghosts(window), ==, study_pins_count(scene));
      app_test_xdotool("key Page_Down");
    }
  }

  activate(window, "win.lesson-leave", NULL);
  g_assert_null(app_lessons_get_lesson(lessons));
  g_assert_cmpfloat(app_test_value(window, "tau"), ==, 0.7);
  app_test_close(window);
}

static void
test_unsaved_work(void)
{
  g_autofree char *path = g_build_filename(g_get_home_dir(), "mine.dde", NULL);
  AppWindow *window = app_test_open("toggle");

  g_assert_true(g_file_set_contents(path, "x' = -k*x\nhistory x = 1\nparam k = 1\n", -1, NULL));
  activate(window, "win.open-model", path);
  app_test_set(window, "k=2");
  activate(window, "win.open-lesson", "1-stroboscope");
  app_test_answer(app_test_wait_alert(), NULL);
  g_assert_null(app_lessons_get_lesson(app_lessons_get(window)));
  g_assert_cmpfloat(app_test_value(window, "k"), ==, 2);

  activate(window, "win.save", NULL);
  activate(window, "win.open-lesson", "1-stroboscope");
  g_assert_nonnull(app_lessons_get_lesson(app_lessons_get(window)));
  activate(window, "win.lesson-leave", NULL);
  g_assert_cmpfloat(app_test_value(window, "k"), ==, 2);
  g_assert_nonnull(strstr(gtk_window_get_title(GTK_WINDOW(window)), "mine.dde"));
  app_test_close(window);
}

static void
test_own_lesson(void)
{
  g_autofree char *path = g_build_filename(g_get_home_dir(), "mine.lesson", NULL);
  AppWindow *window = app_test_open("toggle");

  g_assert_true(g_file_set_contents(path, "model scalar\nstep: <b>&\ntext: Before", -1, NULL));
  activate(window, "win.open-model", path);
  APP_TEST_WAIT(app_test_shows(window, "<b>&"));
  g_assert_true(
      g_file_set_contents(path, "model scalar\nstep: A\nset tau = 0.6\ntext: After", -1, NULL));
  APP_TEST_WAIT(app_test_shows(window, "After"));
  g_assert_cmpfloat(app_test_value(window, "tau"), ==, 0.6);

  activate(window, "win.open-model", "duffing");
  g_assert_null(app_lessons_get_lesson(app_lessons_get(window)));
  app_test_close(window);
}

static void
test_presenting(void)
{
  static const char *const pages[] = {"accuracy", "sweep", "step", "trajectory"};
  static const char *const names[] = {"Omega", "B", "tau", APP_SLIDER_NAME_STEP};
  AppWindow *window = app_test_open("toggle");
  AppSession *session = app_window_get_session(window);

  activate(window, "win.open-lesson", "4-cost");
  activate(window, "win.editor", NULL);
  app_test_focus(plot_of(window));
  app_test_xdotool("key F11");
  g_assert_false(gtk_widget_get_mapped(app_test_find(window, "editor")));
  g_assert_cmpfloat(app_session_get_emphasis(session), >, 1.3);
  g_assert_false(gtk_widget_get_visible(app_window_get_header_bar(window)));
  for (guint i = 0; i < G_N_ELEMENTS(pages); i++) {
    int width, height;

    activate(window, "win.page", pages[i]);
    settle(window);
    gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL,
                       NULL);
    g_assert_cmpint(width, <=, 1024);
    gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_VERTICAL, 1024, &height, NULL, NULL,
                       NULL);
    g_assert_cmpint(height, <=, 768);
  }
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    g_assert_true(gtk_widget_get_mapped(app_test_find(app_test_find(window, "deck"), names[i])));

  app_test_xdotool("key Escape");
  g_assert_cmpfloat(app_session_get_emphasis(session), ==, 1);
  g_assert_true(gtk_widget_get_mapped(app_test_find(window, "editor")));
  g_assert_true(gtk_widget_get_visible(GTK_WIDGET(app_window_get_sidebar(window))));
  app_test_close(window);
}

static void
test_playing(void)
{
  AppWindow *window = app_test_open("toggle");
  AppSession *session = app_window_get_session(window);
  AppSlider *slider = app_test_find(app_window_get_sidebar(window), "B");

  app_test_set(window, "B=39");
  app_test_focus(app_slider_get_scale(slider));
  activate(window, "win.play", NULL);
  APP_TEST_WAIT(app_test_value(window, "B") < 38.5);
  g_assert_true(app_session_get_dragging(session));
  app_test_enter(app_slider_get_field(slider), "7");
  g_assert_false(app_session_get_dragging(session));
  settle(window);
  g_assert_cmpfloat(app_test_value(window, "B"), ==, 7);

  /* Neither another model nor closing may leave it running. */
  activate(window, "win.play", NULL);
  app_test_wait_frame(GTK_WIDGET(window));
  activate(window, "win.open-model", "scalar");
  g_assert_false(app_session_get_dragging(session));
  activate(window, "win.play", NULL);
  APP_TEST_WAIT(app_session_get_dragging(session));
  app_test_close(window);
}

static void
test_ghosts(void)
{
  AppWindow *window = app_test_open("toggle");

  activate(window, "win.pin", NULL);
  activate(window, "win.pin", NULL);
  g_assert_cmpuint(count_ghosts(window), ==, 1);
  for (int B = 5; B <= 9; B++) {
    app_session_set_value(app_window_get_session(window), 1, B);
    activate(window, "win.pin", NULL);
  }
  g_assert_cmpuint(count_ghosts(window), ==, STUDY_MAX_PINS);
  activate(window, "win.unpin", NULL);
  g_assert_cmpuint(count_ghosts(window), ==, 0);
  activate(window, "win.pin", NULL);
  activate(window, "win.open-model", "duffing");
  g_assert_cmpuint(count_ghosts(window), ==, 0);
  app_test_close(window);
}

static void
clicked_cb(double *where, double x)
{
  *where = x;
}

static void
test_keyboard_and_reader(void)
{
  AppWindow *window = app_test_open("toggle");
  GtkScale *scale = app_slider_get_scale(app_test_find(app_window_get_sidebar(window), "Omega"));
  const Plot *plot = app_plot_get_plot(plot_of(window));
  const PlotRect panel = plot_panel_rect(plot_panel(plot, 0));
  double x = NAN;

  gtk_test_accessible_assert_property(scale, GTK_ACCESSIBLE_PROPERTY_LABEL, "Fast frequency Ω");
  gtk_test_accessible_assert_property(scale, GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, 60.0);
  gtk_test_accessible_assert_property(plot_of(window), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      plot_summary(plot));

  g_signal_connect_swapped(plot_of(window), "clicked", G_CALLBACK(clicked_cb), &x);
  app_test_point(app_window_get_header_bar(window), 2, 2, NULL);
  app_test_focus(plot_of(window));
  app_test_xdotool("key shift+Right shift+Right Return");
  g_assert_cmpfloat(x, ==, panel.x + panel.width / 2 + 12);
  app_test_close(window);
}

static void
list_accelerators(GtkWidget *widget, GString *list)
{
  if (GTK_IS_SHORTCUTS_SHORTCUT(widget)) {
    g_autofree char *accelerator = NULL;

    g_object_get(widget, "accelerator", &accelerator, NULL);
    g_string_append_printf(list, " %s ", accelerator);
  }
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    list_accelerators(child, list);
}

static void
test_help(void)
{
  AppWindow *window = app_test_open("toggle");
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
  g_auto(GStrv) actions = gtk_application_list_action_descriptions(application);
  g_autoptr(GString) listed = g_string_new(NULL);
  gpointer dialog;

  activate(window, "win.shortcuts", NULL);
  dialog = app_test_find_window(GTK_TYPE_SHORTCUTS_WINDOW);
  app_test_wait_frame(dialog);
  list_accelerators(dialog, listed);
  g_string_replace(listed, "<Control><Shift>", "<Shift><Control>", 0);
  for (char **action = actions; *action != NULL; action++) {
    g_auto(GStrv) keys = gtk_application_get_accels_for_action(application, *action);
    g_autofree char *word = g_strdup_printf(" %s ", keys[0]);

    if (!g_str_has_prefix(*action, "win.page") && strstr(listed->str, word) == NULL)
      g_test_fail_printf("%s is not in the shortcuts window", keys[0]);
  }
  gtk_window_destroy(dialog);

  activate(window, "win.about", NULL);
  dialog = app_test_find_window(ADW_TYPE_ABOUT_WINDOW);
  g_assert_nonnull(strstr(adw_about_window_get_comments(dialog), "arXiv:1703.07300"));
  gtk_window_destroy(dialog);
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/teaching/steps", test_steps);
  g_test_add_func("/teaching/unsaved-work", test_unsaved_work);
  g_test_add_func("/teaching/own-lesson", test_own_lesson);
  g_test_add_func("/teaching/presenting", test_presenting);
  g_test_add_func("/teaching/playing", test_playing);
  g_test_add_func("/teaching/ghosts", test_ghosts);
  g_test_add_func("/teaching/keyboard-and-reader", test_keyboard_and_reader);
  g_test_add_func("/teaching/help", test_help);
  g_test_add_func("/teaching/every-lesson", test_every_lesson);
  return g_test_run();
}
