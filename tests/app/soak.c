/* Random slider moves, model switches and page turns in the real window: no crash, no warning, and
 * no growth in memory. Usage: soak [MOVES] */
#include <malloc.h>
#include <math.h>

#include "app-test.h"
#include "app/widgets/app-slider.h"
#include "model/dde-open.h"

#define DEFAULT_MOVES 10000
#define MAX_GROWTH_MB 2.0

static void
collect_sliders(GtkWidget *widget, GPtrArray *sliders)
{
  if (APP_IS_SLIDER(widget))
    g_ptr_array_add(sliders, widget);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    collect_sliders(child, sliders);
}

static const char *
pick(GRand *rand, const char *const *names)
{
  return names[g_rand_int_range(rand, 0, (gint32) g_strv_length((GStrv) names))];
}

static void
turn_to(AppWindow *window, const char *page)
{
  g_action_group_activate_action(G_ACTION_GROUP(window), "page", g_variant_new_string(page));
}

static void
act(AppWindow *window, GRand *rand)
{
  static const char *const pages[] = {"trajectory", "trajectory", "trajectory", "accuracy",
                                      "sweep",      "step",       "stability",  NULL};
  static const char *const views[] = {"time", "phase", "section", "spectrum", "error", NULL};
  static const char *const steady[] = {"states", "branches", "potential", NULL};
  AppSession *session = app_window_get_session(window);
  g_autoptr(GPtrArray) sliders = g_ptr_array_new();

  switch (g_rand_int_range(rand, 0, 50)) {
  case 0:
  case 1:
    app_test_open_model(window, pick(rand, dde_model_builtins()));
    break;
  case 2:
    turn_to(window, pick(rand, pages));
    break;
  case 3:
    app_session_set_option(session, "view.kind", pick(rand, views));
    break;
  case 6:
    app_session_set_option(session, "stability.view", pick(rand, steady));
    break;
  case 4:
  case 5:
    app_session_set_dragging(session, !app_session_get_dragging(session));
    break;
  default:
    break;
  }

  collect_sliders(GTK_WIDGET(app_window_get_sidebar(window)), sliders);
  const double position = g_rand_double_range(rand, -0.05, 1.05);
  app_slider_move_to(sliders->pdata[g_rand_int_range(rand, 0, (gint32) sliders->len)],
                     CLAMP(position, 0, 1));

  /* Some moves are overtaken by the next one, and some get a frame or several. */
  for (int frames = g_rand_int_range(rand, -3, 3); frames > 0; frames--)
    app_test_wait_frame(GTK_WIDGET(window));
  while (g_main_context_iteration(NULL, FALSE) && g_rand_int_range(rand, 0, 8) > 0)
    continue;
}

/* With every page back on the same picture. */
static double
megabytes_at_rest(AppWindow *window)
{
  static const char *const pages[] = {"accuracy", "sweep", "step", "stability", "trajectory"};

  app_session_set_dragging(app_window_get_session(window), FALSE);
  app_test_open_model(window, "toggle");
  for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
    turn_to(window, pages[i]);
    app_test_wait_idle(window);
  }

  const struct mallinfo2 heap = mallinfo2();
  return (double) (heap.uordblks + heap.hblkhd) / 1e6;
}

int
main(int argc, char **argv)
{
  const guint64 moves = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : DEFAULT_MOVES;
  g_autoptr(GRand) rand = g_rand_new_with_seed(7);
  double early = INFINITY, late = INFINITY;

  app_test_init(&argc, &argv);

  AppWindow *window = app_test_open("toggle");
  for (guint tenth = 1; tenth <= 10; tenth++) {
    for (guint64 k = 0; k < moves / 10; k++)
      act(window, rand);

    const double heap = megabytes_at_rest(window);
    /* The caches of glyphs and text fill at first, and then swing by a megabyte or two. A leak
     * would raise the floor under them. */
    if (tenth >= 3 && tenth <= 5)
      early = MIN(early, heap);
    if (tenth >= 8)
      late = MIN(late, heap);
    g_print("%6" G_GUINT64_FORMAT " moves: %.2f MB of heap\n", moves / 10 * tenth, heap);
  }
  app_test_close(window);

  g_print("rise of the floor: %.2f MB (goal ≤ %g)\n", late - early, MAX_GROWTH_MB);
  return late - early <= MAX_GROWTH_MB ? 0 : 1;
}
