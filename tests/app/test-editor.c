/* The editor in the real window, under real keys and a real pointer. */
#include <gtksourceview/gtksource.h>
#include <string.h>

#include "app-test.h"

static GtkTextBuffer *
buffer_of(AppWindow *window)
{
  return gtk_text_view_get_buffer(app_test_find(app_test_find(window, "editor"), "text"));
}

static gboolean
text_holds(AppWindow *window, const char *part)
{
  g_autofree char *text = NULL;

  g_object_get(buffer_of(window), "text", &text, NULL);
  return strstr(text, part) != NULL;
}

static char *
underlined(AppWindow *window)
{
  GtkTextBuffer *buffer = buffer_of(window);
  GtkTextTag *tag = gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), "fault");
  GtkTextIter start, end;

  gtk_text_buffer_get_start_iter(buffer, &start);
  gtk_text_iter_forward_to_tag_toggle(&start, tag);
  end = start;
  gtk_text_iter_forward_to_tag_toggle(&end, tag);
  return gtk_text_buffer_get_text(buffer, &start, &end, TRUE);
}

static const DdeModel *
model_of(AppWindow *window)
{
  return app_session_get_setup(app_window_get_session(window))->model;
}

static char *
picture(AppWindow *window)
{
  app_test_wait_idle(window);
  return app_test_checksum(app_page_get_plot(app_window_get_page(window)));
}

static void
test_own_equation(void)
{
  AppWindow *window = app_test_open("toggle");
  g_autofree char *template = NULL;
  g_autofree char *kept = NULL;
  g_autofree char *mine = NULL;
  g_autofree char *marked = NULL;
  GtkWidget *scale;

  /* Off the plot, where it would draw the crosshair. */
  app_test_point(app_test_find(window, "edit"), 5, 5, NULL);
  app_test_focus(app_test_find(window, "edit"));
  app_test_xdotool("key ctrl+n");
  g_assert_cmpstr(model_of(window)->title, ==, "My model");
  g_assert_cmpuint(model_of(window)->n_warnings, ==, 0);
  g_assert_nonnull(gtk_source_buffer_get_language(GTK_SOURCE_BUFFER(buffer_of(window))));
  template = picture(window);

  app_test_xdotool("type -- -k*x");
  APP_TEST_WAIT(app_test_shows(window, "Make “k” a Parameter"));
  APP_TEST_WAIT(text_holds(window, "-k*x\n"));
  marked = underlined(window);
  g_assert_cmpstr(marked, ==, "k");
  kept = picture(window);
  g_assert_cmpstr(kept, ==, template);

  app_test_point(app_test_find(window, "define"), 10, 10, "click 1");
  g_assert_cmpfloat(app_test_value(window, "k"), ==, 1);
  mine = picture(window);
  g_assert_cmpstr(mine, !=, template);

  for (int i = 0; i < 4; i++)
    app_test_wait_frame(GTK_WIDGET(window));
  scale = app_test_find(app_test_find(window, "k"), "scale");
  app_test_point(scale, gtk_widget_get_width(scale) * 0.7, gtk_widget_get_height(scale) / 2.0,
                 "mousedown 1");
  app_test_point(scale, gtk_widget_get_width(scale) * 0.9, gtk_widget_get_height(scale) / 2.0,
                 NULL);
  app_test_xdotool("mouseup 1");
  g_assert_cmpfloat(app_test_value(window, "k"), >, 1);
  g_assert_false(text_holds(window, "param k = 1\n"));

  /* One undo, whether the slider or the text has the keyboard. */
  app_test_xdotool("key ctrl+z");
  g_assert_cmpfloat(app_test_value(window, "k"), ==, 1);
  g_assert_true(text_holds(window, "param k = 1\n"));
  app_test_focus(app_test_find(app_test_find(window, "editor"), "text"));
  app_test_xdotool("key ctrl+z");
  g_assert_false(text_holds(window, "param k"));
  app_test_xdotool("key ctrl+shift+z");
  g_assert_true(text_holds(window, "param k = 1\n"));
  app_test_close(window);
}

static void
test_pasted_from_a_paper(void)
{
  AppWindow *window = app_test_open("toggle");

  g_action_group_activate_action(G_ACTION_GROUP(window), "editor", NULL);
  app_test_focus(app_test_find(app_test_find(window, "editor"), "text"));
  gtk_text_buffer_set_text(buffer_of(window), "title: <b>&\r\ndy/dt = −2y(t − τ) + B·sin(Ω*t)\r\n",
                           -1);
  APP_TEST_WAIT(app_test_shows(window, "Line 2"));
  for (int i = 0; i < 8 && model_of(window)->n_variables != 1; i++)
    app_test_xdotool("key ctrl+Return");
  g_assert_cmpuint(model_of(window)->n_params, ==, 3);
  g_assert_true(text_holds(window, "−2*y(t − τ)"));
  g_assert_true(text_holds(window, "history y = 0"));
  g_assert_false(text_holds(window, "\r"));
  g_assert_true(app_test_shows(app_test_find(window, "editor"), "<b>&"));
  app_test_close(window);
}

static void
test_fits_a_small_screen(void)
{
  AppWindow *window = app_test_open("toggle");
  int width, height;

  g_action_group_activate_action(G_ACTION_GROUP(window), "editor", NULL);
  gtk_toggle_button_set_active(app_test_find(app_test_find(window, "editor"), "help"), TRUE);
  gtk_text_buffer_set_text(buffer_of(window), "x' = y", -1);
  APP_TEST_WAIT(app_test_shows(window, "Line 1"));
  g_assert_true(app_test_shows(window, "The solution up to t = 0."));
  gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_VERTICAL, 1024, &height, NULL, NULL, NULL);
  g_assert_cmpint(width, <=, 1024);
  g_assert_cmpint(height, <=, 600);
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/editor/own-equation", test_own_equation);
  g_test_add_func("/editor/pasted-from-a-paper", test_pasted_from_a_paper);
  g_test_add_func("/editor/fits-a-small-screen", test_fits_a_small_screen);
  return g_test_run();
}
