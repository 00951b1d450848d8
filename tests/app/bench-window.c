/* How the window feels: latency under a drag, stalls of the main loop, start-up and memory.
 *
 * Times are by the clock on the wall, from a slider's move to the end of the frame that shows its
 * picture. Cairo draws the frames, as the display has no GPU.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "app-test.h"
#include "app/stability/app-stability-page.h"
#include "app/widgets/app-slider.h"
#include "model/dde-open.h"

#define MOVES_PER_SLIDER 60
#define DRAG_TIME (3 * G_TIME_SPAN_SECOND)

typedef struct {
  AppWindow *window;
  AppSession *session;
  AppPlot *plot;
  AppSlider *slider;
  double start;
  guint moves;
  gint64 moved_at; /* 0 once that move's picture is on screen */
  GArray *latencies;
  gboolean fresh; /* a picture has arrived since the last frame */
  guint pictures;
  guint whole_pictures;
} Drag;

typedef struct {
  gint64 last;
  gint64 longest;
  gint64 last_busy; /* the same in processor time, which other programs do not disturb */
  gint64 longest_busy;
} Pulse;

static double
milliseconds(gint64 span)
{
  return span / 1000.0;
}

static gboolean
report(const char *what, double value, const char *unit, const char *relation, double goal)
{
  const gboolean met = g_str_equal(relation, "≤") ? value <= goal : value >= goal;

  g_print("%-52s %7.1f %-3s (goal %s %g)%s\n", what, value, unit, relation, goal,
          met ? "" : "  MISSED");
  return met;
}

static gboolean
is_whole(const StudyRun *run)
{
  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++)
    if (run == NULL || run->traces[which].curve == NULL)
      return FALSE;
  return TRUE;
}

static void
painted_cb(Drag *drag)
{
  drag->fresh = TRUE;
}

static void
after_paint_cb(Drag *drag)
{
  if (!drag->fresh)
    return;
  drag->fresh = FALSE;
  drag->pictures++;
  drag->whole_pictures += is_whole(app_session_get_run(drag->session));
  if (drag->moved_at != 0 && !app_session_is_busy(drag->session) && !app_plot_is_busy(drag->plot)) {
    const double latency = milliseconds(g_get_monotonic_time() - drag->moved_at);

    g_array_append_val(drag->latencies, latency);
    drag->moved_at = 0;
  }
}

/* To and fro around where the knob started, on to the next value that differs. */
static void
move(Drag *drag)
{
  const double before = app_slider_get_value(drag->slider);

  drag->moved_at = g_get_monotonic_time();
  while (app_slider_get_value(drag->slider) == before)
    app_slider_move_to(drag->slider,
                       drag->start + 0.01 * (abs((int) (++drag->moves % 60) - 30) - 15));
}

/* GDK hands over the pointer's motion at the start of a frame, so the moves are made there too. */
static void
move_when_shown_cb(Drag *drag)
{
  if (drag->moved_at == 0)
    move(drag);
}

static gboolean
keep_ticking_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  return G_SOURCE_CONTINUE;
}

static Drag
new_drag(AppWindow *window, AppSlider *slider, GArray *latencies)
{
  return (Drag){
      window, app_window_get_session(window),  app_page_get_plot(app_window_get_page(window)),
      slider, app_slider_get_position(slider), .latencies = latencies};
}

/* Runs until there are @latencies, or for @duration. */
static void
run_drag(Drag *drag, GCallback mover, guint latencies, gint64 duration)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(drag->window));
  const guint tick =
      gtk_widget_add_tick_callback(GTK_WIDGET(drag->window), keep_ticking_cb, NULL, NULL);
  const gint64 end = g_get_monotonic_time() + duration;

  app_session_set_dragging(drag->session, TRUE);
  g_signal_connect_swapped(drag->plot, "painted", G_CALLBACK(painted_cb), drag);
  g_signal_connect_swapped(clock, "before-paint", mover, drag);
  g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(after_paint_cb), drag);
  APP_TEST_WAIT(drag->latencies->len >= latencies || g_get_monotonic_time() >= end);
  g_signal_handlers_disconnect_by_data(clock, drag);
  g_signal_handlers_disconnect_by_data(drag->plot, drag);
  gtk_widget_remove_tick_callback(GTK_WIDGET(drag->window), tick);
  app_session_set_dragging(drag->session, FALSE);
}

static int
compare_doubles(gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static gboolean
measure_latency(AppWindow *window, const char *model)
{
  g_autofree char *median = g_strdup_printf("%s: move to painted frame, median", model);
  g_autofree char *tail = g_strdup_printf("%s: 95th percentile", model);
  g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
  g_autofree char *work = g_strdup_printf("%s: processor time a move, all threads", model);
  const clock_t began = clock();

  app_test_open_model(window, model);
  for (GtkWidget *slider = gtk_widget_get_first_child(app_test_find(window, "main_sliders"));
       slider != NULL; slider = gtk_widget_get_next_sibling(slider)) {
    Drag drag;

    if (!gtk_widget_get_visible(slider))
      continue;
    app_session_reset(app_window_get_session(window));
    app_test_wait_idle(window);
    drag = new_drag(window, APP_SLIDER(slider), times);
    run_drag(&drag, G_CALLBACK(move_when_shown_cb), times->len + MOVES_PER_SLIDER, 5 * DRAG_TIME);
  }
  g_assert_cmpuint(times->len, >, 0);
  g_print("%-52s %7.1f ms\n", work, 1e3 * (clock() - began) / CLOCKS_PER_SEC / times->len);
  g_array_sort(times, compare_doubles);
  return report(median, g_array_index(times, double, times->len / 2), "ms", "≤", 16) &
         report(tail, g_array_index(times, double, times->len * 95 / 100), "ms", "≤", 33);
}

static gint64
thread_time(void)
{
  struct timespec now;

  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
}

static gboolean
pulse_cb(gpointer data)
{
  Pulse *pulse = data;
  const gint64 now = g_get_monotonic_time();

  pulse->longest = MAX(pulse->longest, now - pulse->last);
  pulse->last = now;
  pulse->longest_busy = MAX(pulse->longest_busy, thread_time() - pulse->last_busy);
  pulse->last_busy = thread_time();
  return G_SOURCE_CONTINUE;
}

static double
drag_slider(AppWindow *window, AppSlider *slider, gboolean whole, gint64 duration)
{
  g_autoptr(GArray) unused = g_array_new(FALSE, FALSE, sizeof(double));
  Drag drag = new_drag(window, slider, unused);

  run_drag(&drag, G_CALLBACK(move), G_MAXUINT, duration);
  return (whole ? drag.whole_pictures : drag.pictures) * (double) G_TIME_SPAN_SECOND / duration;
}

static double
drag_for_a_while(AppWindow *window, gboolean whole)
{
  return drag_slider(window, app_test_find(window, "B"), whole, DRAG_TIME);
}

/* The slowest of the main sliders, in each view that the model has. */
static gboolean
measure_stability(AppWindow *window, const char *model, const char *assignment)
{
  AppSession *session = app_window_get_session(window);
  gboolean met = TRUE;

  for (const char *const *view = study_stability_views; *view; view++) {
    g_autofree char *what =
        g_strdup_printf("%s %s: %s", model, assignment ? assignment : "", *view);
    double least = INFINITY;

    app_test_open_model(window, model);
    g_action_group_activate_action(G_ACTION_GROUP(window), "page",
                                   g_variant_new_string("stability"));
    app_session_set_option(session, DDE_OPTION_STABILITY_VIEW, *view);
    for (GtkWidget *slider = gtk_widget_get_first_child(app_test_find(window, "main_sliders"));
         slider != NULL; slider = gtk_widget_get_next_sibling(slider)) {
      app_session_reset(session);
      if (assignment)
        app_test_set(window, assignment);
      app_test_wait_idle(window);
      if (gtk_widget_get_visible(slider) &&
          app_stability_page_get_result(APP_STABILITY_PAGE(app_window_get_page(window))))
        least = MIN(least, drag_slider(window, APP_SLIDER(slider), FALSE, DRAG_TIME / 4));
    }
    met &= isinf(least) || report(what, least, "/s", "≥", 30);
  }
  return met;
}

static int
measure_stability_page(AppWindow *window)
{
  gboolean met = TRUE;

  for (const char *const *name = dde_model_builtins(); *name != NULL; name++) {
    met &= measure_stability(window, *name, NULL);
    if (dde_model_find_param(app_session_get_setup(app_window_get_session(window))->model,
                             "Omega") >= 0)
      met &= measure_stability(window, *name, "Omega=1e6");
  }
  app_test_close(window);
  return met ? EXIT_SUCCESS : EXIT_FAILURE;
}

static gboolean
measure_long_run(AppWindow *window)
{
  AppSession *session = app_window_get_session(window);
  gboolean met = TRUE;
  Pulse pulse = {0};
  guint source;

  app_test_open_model(window, "toggle");
  app_test_wait_idle(window);
  pulse.last = g_get_monotonic_time();
  pulse.last_busy = thread_time();
  source = g_timeout_add(1, pulse_cb, &pulse);
  app_test_set(window, "Omega=1e6");
  app_test_enter(app_test_find(window, "until"), "300");
  app_test_wait_idle(window);
  met &= report("Omega = 1e6 to t = 300: pictures with three curves",
                drag_for_a_while(window, TRUE), "/s", "≥", 60);
  app_test_enter(app_test_find(window, "until"), "3000");
  app_test_wait_idle(window);
  met &= report("the same to t = 3000", drag_for_a_while(window, TRUE), "/s", "≥", 30);
  app_test_enter(app_test_find(window, "until"), "300");
  app_test_wait_idle(window);

  /* A run that the direct solver does not refuse, and takes seconds over. */
  app_test_set(window, "Omega=1e4");
  app_session_set_option(session, DDE_OPTION_METHOD_OSCILLATORY, "direct");
  g_print("%-52s %7.1f /s\n", "direct solver forced at 1e4: pictures",
          drag_for_a_while(window, FALSE));
  g_source_remove(source);
  g_print("%-52s %7.1f ms\n", "longest turn of the main loop, processor time",
          milliseconds(pulse.longest_busy));
  return met & report("longest stall of the main loop in both", milliseconds(pulse.longest), "ms",
                      "≤", 50);
}

static double
peak_megabytes(void)
{
  g_autofree char *status = NULL;
  const char *line;

  g_assert_true(g_file_get_contents("/proc/self/status", &status, NULL, NULL));
  line = strstr(status, "VmHWM:");
  g_assert_nonnull(line);
  return g_ascii_strtod(line + strlen("VmHWM:"), NULL) * 1024 / 1e6;
}

/* A new process, so that loading the libraries counts. It is told when it was launched. */
static gboolean
measure_launch(const char *program)
{
  g_autofree char *now = g_strdup_printf("%" G_GINT64_FORMAT, g_get_monotonic_time());
  g_autoptr(GSubprocess) child =
      g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, program, "launched", now, NULL);

  return child != NULL && g_subprocess_wait_check(child, NULL, NULL);
}

static gboolean
report_launch(gint64 launched)
{
  return report("launch to first picture", milliseconds(g_get_monotonic_time() - launched), "ms",
                "≤", 1000);
}

int
main(int argc, char **argv)
{
  const gboolean child = argc == 3 && g_str_equal(argv[1], "launched");
  const gboolean stability = argc == 2 && g_str_equal(argv[1], "stability");
  gboolean met = child || stability || measure_launch(argv[0]);
  AppWindow *window;

  app_test_init(&argc, &argv);
  window = app_test_open(dde_model_builtins()[0]);
  if (stability)
    return measure_stability_page(window);
  if (child)
    return report_launch(g_ascii_strtoll(argv[2], NULL, 10)) ? EXIT_SUCCESS : EXIT_FAILURE;

  for (const char *const *name = dde_model_builtins(); *name != NULL; name++)
    met &= measure_latency(window, *name);
  met &= report("peak memory after dragging in every model", peak_megabytes(), "MB", "≤", 200);
  met &= measure_long_run(window);
  app_test_close(window);
  return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
