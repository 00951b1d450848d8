/* The sliders and fields, on the built-in models and on odd ones. */
#include <math.h>
#include <string.h>

#include "app-test.h"
#include "app/sidebar/app-sliders.h"
#include "app/widgets/app-prose.h"

static const DdeSetup *
current_setup(AppWindow *window)
{
  return app_session_get_setup(app_window_get_session(window));
}

static void
point_along(AppSlider *slider, double position, const char *then)
{
  GtkScale *scale = app_slider_get_scale(slider);
  GdkRectangle trough;

  gtk_range_get_range_rect(GTK_RANGE(scale), &trough);
  app_test_point(scale, trough.x + position * trough.width, trough.y + trough.height / 2.0, then);
}

static PlotRange
first_y_range(AppPlot *plot)
{
  return plot_panel_y_range(plot_panel(app_plot_get_plot(plot), 0));
}

static void
test_pointer_drag(void)
{
  AppWindow *window = app_test_open("toggle");
  AppSession *session = app_window_get_session(window);
  AppSlider *slider = app_test_find(window, "B");
  AppPlot *plot = app_test_find(window, "plot");
  const int param = dde_model_find_param(current_setup(window)->model, "B");
  const PlotRange range = first_y_range(plot);
  g_autofree char *before = app_test_checksum(plot);
  g_autofree char *during = NULL;
  g_autofree char *after = NULL;
  g_autofree char *typed = NULL;
  g_autofree char *text = NULL;
  double value;

  point_along(slider, app_slider_get_position(slider), "mousedown 1");
  g_assert_true(app_session_get_dragging(session));
  point_along(slider, 0.5, NULL);
  app_test_wait_idle(window);
  during = app_test_checksum(plot);
  g_assert_cmpstr(during, !=, before);
  g_assert_cmpfloat(first_y_range(plot).min, ==, range.min);
  g_assert_cmpfloat(first_y_range(plot).max, ==, range.max);

  point_along(slider, 0.95, "mousemove_relative -- -30 0 mousemove_relative 12 0 mouseup 1");
  app_test_wait_idle(window);
  g_assert_false(app_session_get_dragging(session));
  value = app_slider_get_value(slider);
  g_assert_cmpfloat_with_epsilon(app_slider_get_position(slider), 0.82, 0.1);
  g_assert_cmpfloat(app_session_get_run(session)->problem->setup->values[param], ==, value);
  g_assert_cmpfloat(first_y_range(plot).max, >, range.max);

  /* The last value wins: the picture is the one that typing that value gives. */
  after = app_test_checksum(plot);
  text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(app_slider_get_field(slider))));
  app_test_enter(app_slider_get_field(slider), "0");
  app_test_wait_idle(window);
  app_test_enter(app_slider_get_field(slider), text);
  app_test_wait_idle(window);
  typed = app_test_checksum(plot);
  g_assert_cmpstr(after, ==, typed);
  app_test_close(window);
}

static void
test_fields(void)
{
  static const struct {
    const char *text;
    double value;
  } cases[] = {{"16*pi", 16 * G_PI}, {"1e4", 1e4}, {"16π", 16 * G_PI}, {"0,5", 0.5}, {"4e7", 4e7}};
  AppWindow *window = app_test_open("toggle");
  AppSlider *slider = app_test_find(window, "Omega");
  AppField *field = app_slider_get_field(slider);
  GtkWidget *reason = app_test_find(slider, "error_label");

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    app_test_enter(field, cases[i].text);
    g_assert_cmpfloat(app_test_value(window, "Omega"), ==, cases[i].value);
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(field)), ==, cases[i].text);
  }
  gtk_test_accessible_assert_property(app_slider_get_scale(slider),
                                      GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, 4e7);
  gtk_test_accessible_assert_property(app_slider_get_scale(slider), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      "Fast frequency Ω");
  /* Those values widened the range both ways. */
  app_slider_move_to(slider, 0);
  g_assert_cmpfloat(app_test_value(window, "Omega"), ==, 0.5);
  app_slider_move_to(slider, 1);
  g_assert_cmpfloat(app_test_value(window, "Omega"), ==, 4e7);

  app_test_enter(field, "16*<b>");
  g_assert_true(gtk_widget_get_visible(reason));
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(field)), ==, "16*<b>");
  g_assert_cmpfloat(app_test_value(window, "Omega"), ==, 4e7);

  app_test_enter(app_test_find(window, "until"), "-1");
  g_assert_true(app_test_shows(window, "above 0"));
  app_test_enter(app_test_find(window, "until"), "6*tau");
  g_assert_cmpfloat(current_setup(window)->until, ==, 3);
  app_test_enter(app_test_find(window, "micro"), "2.5");
  g_assert_true(app_test_shows(window, "whole number from 1"));
  app_test_enter(app_test_find(window, "micro"), "12");
  g_assert_cmpuint(current_setup(window)->micro, ==, 12);

  g_action_group_activate_action(G_ACTION_GROUP(window), "reset", NULL);
  g_assert_false(gtk_widget_get_visible(reason));
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(field)), ==, "60");
  g_assert_cmpfloat(current_setup(window)->until, ==, 2);
  app_test_close(window);
}

static void
test_step_snaps(void)
{
  AppWindow *window = app_test_open("toggle");
  AppSlider *slider = app_test_find(window, APP_SLIDER_NAME_STEP);

  g_assert_cmpfloat(app_slider_get_value(slider), ==, 0.125);
  g_assert_true(app_test_shows(slider, "N = 4"));
  app_test_enter(app_slider_get_field(slider), "0.16");
  g_assert_cmpuint(current_setup(window)->steps, ==, 3);
  g_assert_cmpfloat(app_field_get_value(app_slider_get_field(slider)), ==, 0.5 / 3);

  app_test_focus(app_slider_get_scale(slider));
  app_test_xdotool("key Right Right Right Left");
  g_assert_cmpuint(current_setup(window)->steps, ==, 2);
  app_test_set(window, "tau=0.8");
  g_assert_cmpfloat(app_slider_get_value(slider), ==, 0.4);
  app_test_close(window);
}

static void
open_text(AppWindow *window, const char *text)
{
  g_autoptr(DdeSetup) setup = app_test_parse(text);

  app_window_open(window, setup);
  app_test_wait_idle(window);
  g_assert_nonnull(
      app_session_get_run(app_window_get_session(window))->traces[STUDY_CURVE_OSCILLATORY].curve);
  g_assert_nonnull(app_plot_get_plot(app_test_find(window, "plot")));
}

static void
test_general_models(void)
{
  AppWindow *window = app_test_open_text("title: <b>&\nx' = -x\nhistory x = 1\nuntil 1\n");
  g_autoptr(GString) chain = g_string_new("param Omega = 200\nparam tau = 0.5\nuntil 1\n");

  g_assert_true(app_test_shows(window, "<b>&"));
  g_assert_false(app_test_shows(window, "whole number of periods"));

  open_text(window, "x' = -a*x(t - 1) - b*x(t - 2)\nhistory x = 1\nparam a = 1\nparam b = -2\n"
                    "until 4\n");
  app_slider_move_to(app_test_find(window, "b"), 1);
  g_assert_cmpfloat(app_test_value(window, "b"), >, -2);

  for (int i = 1; i <= 200; i++)
    g_string_append_printf(chain,
                           "x%d' = -k%d*x%d(t - tau) + sin(Omega*t)\nhistory x%d = 1\n"
                           "param k%d = 1\n",
                           i, i, i % 200 + 1, i, i);
  open_text(window, chain->str);
  g_assert_true(app_test_shows(window, "196 more equations"));
  gtk_expander_set_expanded(app_test_find(window, "more"), TRUE);
  APP_TEST_WAIT(app_test_shows(app_test_find(window, "other_sliders"), "k₂₀"));
  app_test_enter(app_slider_get_field(app_test_find(window, "k20")), "3");
  g_assert_cmpfloat(app_test_value(window, "k20"), ==, 3);
  app_test_close(window);
}

static void
test_idle_controls(void)
{
  static const struct {
    const char *page;
    gboolean steps, until;
  } cases[] = {{"accuracy", FALSE, TRUE}, {"sweep", FALSE, FALSE}, {"step", TRUE, TRUE}};
  AppWindow *window = app_test_open("toggle");
  AppSidebar *sidebar = app_window_get_sidebar(window);

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", cases[i].page);
    g_assert_cmpint(gtk_widget_is_visible(app_test_find(sidebar, APP_SLIDER_NAME_STEP)), ==,
                    cases[i].steps);
    g_assert_cmpint(gtk_widget_is_visible(app_test_find(sidebar, "micro_row")), ==, cases[i].steps);
    g_assert_cmpint(gtk_widget_is_visible(app_test_find(sidebar, "until")), ==, cases[i].until);
  }

  /* Coming from a page without controls, the next one's get no more height than they need. */
  GtkWidget *below = app_page_get_controls(app_window_find_page(window, "trajectory"));
  int needed;

  app_test_wait_frame(GTK_WIDGET(window));
  gtk_widget_activate_action(GTK_WIDGET(window), "win.page", "s", "trajectory");
  app_test_wait_frame(GTK_WIDGET(window));
  gtk_widget_measure(below, GTK_ORIENTATION_VERTICAL, gtk_widget_get_width(below), NULL, &needed,
                     NULL, NULL);
  g_assert_cmpint(gtk_widget_get_allocated_height(below), ==, needed);
  app_test_close(window);
}

static void
test_relations_stay_whole(void)
{
  g_autoptr(GtkLabel) label = g_object_ref_sink(GTK_LABEL(gtk_label_new(NULL)));
  g_autoptr(PangoLayout) layout = NULL;

  app_prose_keep_relations(label);
  gtk_label_set_markup(label, "for <i>t</i> ≤ 2 and ν = 2N.");
  layout = pango_layout_copy(gtk_label_get_layout(label));
  pango_layout_set_width(layout, 1);
  g_assert_cmpint(pango_layout_get_line_count(layout), ==, 4);
}

static void
test_frequencies(void)
{
  AppWindow *window = app_test_open_text("x' = -x + 2*a*cos(w*t) + g*cos(W*t)\nstart x = 0\n"
                                         "a = 1, g = 5, w = 1, W = 50\nuntil 2\n"
                                         "option sweep.x = g=0:1:2\noption sweep.measure = q:x\n");
  AppSession *session = app_window_get_session(window);
  GtkWidget *paces = app_test_find(window, "paces");
  GtkDropDown *fast = app_test_find(paces, "fast");

  g_assert_true(gtk_widget_get_visible(paces));
  g_assert_cmpuint(gtk_drop_down_get_selected(fast), ==, 1);
  gtk_drop_down_set_selected(fast, 0);
  g_assert_cmpfloat(app_session_get_problem(session)->omega, ==, 0);
  g_assert_nonnull(strstr(current_setup(window)->model->text, "\nfast none\n"));

  g_action_group_activate_action(G_ACTION_GROUP(window), "undo", NULL);
  g_assert_cmpfloat(app_session_get_problem(session)->omega, ==, 50);
  g_assert_cmpuint(gtk_drop_down_get_selected(fast), ==, 1);

  g_action_group_activate_action(G_ACTION_GROUP(window), "page", g_variant_new_string("sweep"));
  app_test_wait_idle(window);
  g_assert_true(app_test_shows(app_test_find(window, "per"), "2a"));

  app_test_open_model(window, "toggle");
  g_assert_false(gtk_widget_get_visible(paces));
  app_test_close(window);
}

int
main(int argc, char **argv)
{
  app_test_init(&argc, &argv);
  g_test_add_func("/sidebar/pointer-drag", test_pointer_drag);
  g_test_add_func("/sidebar/fields", test_fields);
  g_test_add_func("/sidebar/step-snaps", test_step_snaps);
  g_test_add_func("/sidebar/general-models", test_general_models);
  g_test_add_func("/sidebar/idle-controls", test_idle_controls);
  g_test_add_func("/sidebar/frequencies", test_frequencies);
  g_test_add_func("/sidebar/relations-stay-whole", test_relations_stay_whole);
  return g_test_run();
}
