/* The editor in the real window, under real keys and a real pointer. */
#include <gtksourceview/gtksource.h>
#include <math.h>
#include <string.h>

#include "app-test.h"
#include "app/sweep/app-sweep-page.h"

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
  APP_TEST_WAIT(app_test_shows(window, "Adds a slider for k."));
  APP_TEST_WAIT(text_holds(window, "-k*x\n"));
  marked = underlined(window);
  g_assert_cmpstr(marked, ==, "k");
  kept = picture(window);
  g_assert_cmpstr(kept, ==, template);

  app_test_point(app_test_find(window, "apply"), 10, 10, "click 1");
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
  g_assert_false(text_holds(window, "param k = 1 in"));

  /* One undo, whether the slider or the text has the keyboard. */
  app_test_xdotool("key ctrl+z");
  g_assert_cmpfloat(app_test_value(window, "k"), ==, 1);
  g_assert_true(text_holds(window, "param k = 1 in"));
  app_test_focus(app_test_find(app_test_find(window, "editor"), "text"));
  app_test_xdotool("key ctrl+z");
  g_assert_false(text_holds(window, "param k"));
  app_test_xdotool("key ctrl+shift+z");
  g_assert_true(text_holds(window, "param k = 1 in"));
  app_test_close(window);
}

static void
test_pasted_markup(void)
{
  AppWindow *window = app_test_open("toggle");

  g_action_group_activate_action(G_ACTION_GROUP(window), "editor", NULL);
  app_test_focus(app_test_find(app_test_find(window, "editor"), "text"));
  gtk_text_buffer_set_text(buffer_of(window), "title: <b>&\r\ndy/dt = −2y(t − τ) + B·sin(Ω*t)\r\n",
                           -1);
  APP_TEST_WAIT(app_test_shows(window, "Line 2"));
  app_test_xdotool("key ctrl+Return");
  g_assert_cmpuint(model_of(window)->n_params, ==, 3);
  g_assert_true(text_holds(window, "−2*y(t − τ)"));
  g_assert_true(text_holds(window, "history y = 0.5"));
  g_assert_false(text_holds(window, "\r"));
  g_assert_true(app_test_shows(app_test_find(window, "editor"), "<b>&"));
  app_test_close(window);
}

static void
paste_over_all(AppWindow *window, const char *text)
{
  g_action_group_change_action_state(G_ACTION_GROUP(window), "editor", g_variant_new_boolean(TRUE));
  app_test_focus(app_test_find(app_test_find(window, "editor"), "text"));
  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)), text);
  app_test_xdotool("key ctrl+a ctrl+v");
  APP_TEST_WAIT(text_holds(window, text));
}

static void
test_from_a_paper_to_resonance(void)
{
  const char *pasted = "x'' + d x' − x + x³ + r x(t−τ) = f cos(wt) + g cos(Wt)";
  /* This one comes with a sweep of its own, which must not outlive it. */
  AppWindow *window = app_test_open("duffing");
  guint peak = 0;

  paste_over_all(window, pasted);
  APP_TEST_WAIT(app_test_shows(window, "Makes W fast and w slow."));
  g_assert_true(app_test_shows(window, "r*x(t−τ) = f*cos(w*t) + g*cos(W*t)\nhistory x"));
  app_test_wait_frame(GTK_WIDGET(window));
  app_test_wait_frame(GTK_WIDGET(window));
  app_test_point(app_test_find(app_test_find(window, "editor"), "apply"), 10, 10, "click 1");
  g_assert_cmpuint(model_of(window)->n_params, ==, 7);

  app_test_xdotool("key ctrl+z");
  g_assert_true(text_holds(window, pasted));
  g_assert_false(text_holds(window, "param"));
  app_test_xdotool("key ctrl+shift+z");

  gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", "sweep");
  app_test_wait_idle(window);

  const StudySweepResult *result =
      app_sweep_page_get_result(APP_SWEEP_PAGE(app_window_get_page(window)));
  const StudySweep *sweep = result->sweep;
  const double *q = result->values;

  g_assert_true(sweep->measure->response);
  g_assert_cmpstr(model_of(window)->params[sweep->axes[0].param].name, ==, "g");
  g_assert_cmpstr(model_of(window)->params[sweep->per].name, ==, "f");
  for (guint i = 0; i < sweep->n_points; i++) {
    g_assert_true(isfinite(q[i]));
    peak = q[i] > q[peak] ? i : peak;
  }
  g_assert_cmpfloat(q[peak], >, 1.4 * fmax(q[0], q[sweep->n_points - 1]));
  g_assert_cmpfloat(q[peak], <, 10);
  app_test_close(window);
}

static void
test_slip(void)
{
  AppWindow *window = app_test_open("toggle");

  paste_over_all(window, "x' = -rate*x + rats\nhistory x = 1\nrate = 2\n");
  APP_TEST_WAIT(app_test_shows(window, "Reads “rats” as “rate”."));
  g_assert_true(app_test_shows(window, "Keep “rats”"));
  g_signal_emit_by_name(app_test_find(window, "alternative"), "clicked");
  g_assert_cmpfloat(app_test_value(window, "rats"), ==, 1);

  paste_over_all(window, "x' = -a x + ξ(t)");
  APP_TEST_WAIT(app_test_shows(window, "This is noise"));
  g_assert_false(app_test_shows(window, "Apply Fix"));
  app_test_close(window);
}

/* The text, with each highlighted stretch between ‹ and ›. */
static char *
highlighted(GtkSourceBuffer *buffer)
{
  GString *out = g_string_new(NULL);
  GtkTextIter iter, end;
  gboolean within = FALSE;

  gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(buffer), &iter, &end);
  gtk_source_buffer_ensure_highlight(buffer, &iter, &end);
  for (; !gtk_text_iter_is_end(&iter); gtk_text_iter_forward_char(&iter)) {
    g_autoptr(GSList) tags = gtk_text_iter_get_tags(&iter);

    if (within != (tags != NULL))
      g_string_append(out, within ? "›" : "‹");
    within = tags != NULL;
    g_string_append_unichar(out, gtk_text_iter_get_char(&iter));
  }
  return g_string_free(out, FALSE);
}

static void
test_highlighting(void)
{
  const char *marked = "‹x''› + ‹ẏ› = ‹past›(x, a) + ‹integral›(s, s, a, b) + ‹dz/dt›\n"
                       "‹u[i]'› = ‹sum›(u[j], j, a, n) ‹for› i ‹in› a .. n\n"
                       "‹when› x > a:‹ stop›\n"
                       "‹output› E = stop + when\n"
                       "output = past*sum\n";
  g_autoptr(GString) plain = g_string_new(marked);
  AppWindow *window = app_test_open("toggle");
  g_autoptr(GtkSourceBuffer) buffer = NULL;
  g_autofree char *found = NULL;

  g_action_group_activate_action(G_ACTION_GROUP(window), "editor", NULL);
  buffer = gtk_source_buffer_new_with_language(
      gtk_source_buffer_get_language(GTK_SOURCE_BUFFER(buffer_of(window))));
  g_string_replace(plain, "‹", "", 0);
  g_string_replace(plain, "›", "", 0);
  gtk_text_buffer_set_text(GTK_TEXT_BUFFER(buffer), plain->str, -1);
  found = highlighted(buffer);
  g_assert_cmpstr(found, ==, marked);
  app_test_close(window);
}

static void
test_fits_a_small_screen(void)
{
  AppWindow *window = app_test_open("toggle");
  int width, height;

  g_action_group_activate_action(G_ACTION_GROUP(window), "editor", NULL);
  gtk_toggle_button_set_active(app_test_find(app_test_find(window, "editor"), "help"), TRUE);
  gtk_text_buffer_set_text(buffer_of(window), "x'' + d x' = f cos(wt) + g cos(Wt) + y", -1);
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
  g_test_add_func("/editor/pasted-markup", test_pasted_markup);
  g_test_add_func("/editor/from-a-paper-to-resonance", test_from_a_paper_to_resonance);
  g_test_add_func("/editor/slip", test_slip);
  g_test_add_func("/editor/highlighting", test_highlighting);
  g_test_add_func("/editor/fits-a-small-screen", test_fits_a_small_screen);
  return g_test_run();
}
