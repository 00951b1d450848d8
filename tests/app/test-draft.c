/* The text and the session in step, without a window. */
#include <string.h>

#include "app-test.h"
#include "app/editor/app-draft.h"
#include "app/editor/app-text.h"

#define MODEL                                                                                      \
  "x' = -a*x(t - tau)   # decay\n"                                                                 \
  "history x = 1\n"                                                                                \
  "param a   = 1 in 0 .. 3   # rate\n"                                                             \
  "param tau = 1\n"

typedef struct {
  AppSession *session;
  AppDraft *draft;
} Fixture;

static void
set_up(Fixture *f, gconstpointer text)
{
  g_autoptr(DdeSetup) setup = app_test_parse(text);

  f->session = app_session_new(setup);
  app_session_set_run_wanted(f->session, FALSE);
  f->draft = app_draft_new(f->session);
}

static void
tear_down(Fixture *f, gconstpointer text)
{
  g_assert_finalize_object(f->draft);
  g_assert_finalize_object(f->session);
}

static void
type(const Fixture *f, const char *old, const char *new)
{
  g_autoptr(GString) text = g_string_new(app_draft_get_text(f->draft));

  g_assert_cmpuint(g_string_replace(text, old, new, 1), ==, 1);
  app_draft_type(f->draft, text->str);
}

static double
rate(const Fixture *f)
{
  return app_session_get_setup(f->session)->values[0];
}

static void
assert_holds(const Fixture *f, const char *part)
{
  g_assert_nonnull(strstr(app_draft_get_text(f->draft), part));
}

static void
test_one_undo(Fixture *f, gconstpointer text)
{
  const AppUndo *history = app_draft_get_undo(f->draft);

  app_session_set_dragging(f->session, TRUE);
  app_session_set_value(f->session, 0, 1.5);
  app_session_set_value(f->session, 0, 2.5);
  app_session_set_dragging(f->session, FALSE);
  assert_holds(f, "param a   = 2.5 in 0 .. 3   # rate\n");
  g_assert_true(app_undo_is_changed(history));
  g_assert_false(app_undo_is_edited(history));

  type(f, "2.5", "0.25");
  APP_TEST_WAIT(rate(f) == 0.25);
  g_assert_true(app_undo_is_edited(history));

  app_draft_move(f->draft, -1);
  g_assert_cmpfloat(rate(f), ==, 2.5);
  g_assert_false(app_undo_is_edited(history));
  app_draft_move(f->draft, -1);
  g_assert_cmpstr(app_draft_get_text(f->draft), ==, MODEL);
  g_assert_cmpfloat(rate(f), ==, 1);
  g_assert_false(app_undo_can_move(history, -1));
  g_assert_false(app_undo_is_changed(history));
  app_draft_move(f->draft, 1);
  g_assert_cmpfloat(rate(f), ==, 2.5);
}

static void
test_slider_during_fault(Fixture *f, gconstpointer text)
{
  const DdeModel *good = app_session_get_setup(f->session)->model;
  g_autoptr(DdeSetup) longer = NULL;

  type(f, "-a*x", "-2a*x");
  app_draft_flush(f->draft);
  g_assert_cmpint(app_draft_get_fault(f->draft)->kind, ==, DDE_DIAGNOSTIC_MISSING_OPERATOR);
  g_assert_true(app_session_get_setup(f->session)->model == good);

  app_session_set_value(f->session, 0, 2);
  longer = dde_setup_with_until(app_session_get_setup(f->session), 7);
  app_session_set_setup(f->session, longer);
  assert_holds(f, "-2a*x");
  type(f, "2a", "2*a");
  app_draft_flush(f->draft);
  g_assert_null(app_draft_get_fault(f->draft));
  g_assert_cmpfloat(rate(f), ==, 2);
  g_assert_cmpfloat(app_session_get_setup(f->session)->until, ==, 7);
}

#define COMPACT                                                                                    \
  "x[i]' = -k[i]*x[i] + a*cos(w*t) + b*cos(W*t) for i in 1 .. 3\n"                                 \
  "history x[i] = 1 for i in 1 .. 3\n"                                                             \
  "a = 1, b = 2   # amplitudes\n"                                                                  \
  "w = 1, W = 50\n"                                                                                \
  "param k[i] = 1 for i in 1 .. 3\n"

static void
drag(const Fixture *f, const char *name, double to)
{
  const int param = dde_model_find_param(app_session_get_setup(f->session)->model, name);

  app_session_set_dragging(f->session, TRUE);
  app_session_set_value(f->session, param, 1.25);
  app_session_set_value(f->session, param, to);
  app_session_set_dragging(f->session, FALSE);
}

static void
test_compact_values(Fixture *f, gconstpointer text)
{
  drag(f, "b", 3.5);
  assert_holds(f, "a = 1, b = 3.5   # amplitudes\n");
  drag(f, "k3", 1.5);
  drag(f, "W", 2);
  assert_holds(f, "w = 1, W = 2\nparam k[i] = 1 for i in 1 .. 3\nparam k3 = 1.5\nfast W\nslow w\n");

  /* Undoing reads the text again, and the added line is then one like any other. */
  app_draft_move(f->draft, -1);
  g_assert_true(g_str_has_suffix(app_draft_get_text(f->draft), "1 .. 3\nparam k3 = 1.5\n"));
  drag(f, "k3", 0.5);
  g_assert_true(g_str_has_suffix(app_draft_get_text(f->draft), "1 .. 3\nparam k3 = 0.5\n"));
  for (guint i = 0; i < 3; i++)
    app_draft_move(f->draft, -1);
  g_assert_cmpstr(app_draft_get_text(f->draft), ==, COMPACT);

  /* The same moves reach a text with a fault in it. */
  type(f, "a*cos", "a cos");
  app_draft_flush(f->draft);
  drag(f, "b", 4);
  drag(f, "k2", 2);
  type(f, "a cos", "a*cos");
  app_draft_flush(f->draft);
  g_assert_null(app_draft_get_fault(f->draft));
  assert_holds(f, "a = 1, b = 4 ");
  g_assert_true(g_str_has_suffix(app_draft_get_text(f->draft), "1 .. 3\nparam k2 = 2\n"));
}

static void
test_view(Fixture *f, gconstpointer text)
{
  g_autofree char *saved = NULL;

  app_session_set_option(f->session, "view.kind", "error");
  app_session_set_option(f->session, "view.other", "1");
  assert_holds(f, "option view.kind = error\n");
  g_assert_null(strstr(app_draft_get_text(f->draft), "view.other"));
  g_assert_false(app_undo_is_changed(app_draft_get_undo(f->draft)));

  type(f, "error", "phase");
  app_draft_flush(f->draft);
  g_assert_true(app_session_option_is(f->session, "view.kind", "phase"));
  app_session_set_option(f->session, "view.kind", "time");
  app_draft_move(f->draft, -1);
  assert_holds(f, "option view.kind = time\n");
  saved = app_draft_to_file_text(f->draft);
  g_assert_cmpstr(saved, ==, MODEL "option view.kind = time\noption view.other = 1\n");
}

static void
test_texts(void)
{
  const AppTextChange change = app_text_compare("xαy", "xβy");
  g_autofree char *merged =
      app_text_merge("?\nparam a = 9\nparam b = 1\nsteps 4", "param a = 1\nparam b = 1\nsteps 4\n",
                     "param a = 2\nparam b = 3\nmicro 8\n");

  g_assert_cmpuint(change.start, ==, 1);
  g_assert_cmpuint(change.old_end, ==, 3);
  g_assert_cmpuint(change.new_end, ==, 3);
  g_assert_cmpstr(merged, ==, "?\nparam a = 9\nparam b = 3\nmicro 8\n");
  g_assert_cmpstr(app_text_locate("a\nΩb\nc", 2, 2), ==, "b\nc");
  g_assert_cmpstr(app_text_locate("a\nΩb\nc", 2, 9), ==, "\nc");
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add("/draft/one-undo", Fixture, MODEL, set_up, test_one_undo, tear_down);
  g_test_add("/draft/slider-during-fault", Fixture, MODEL, set_up, test_slider_during_fault,
             tear_down);
  g_test_add("/draft/compact-values", Fixture, COMPACT, set_up, test_compact_values, tear_down);
  g_test_add("/draft/view", Fixture, MODEL "option view.kind = phase\n", set_up, test_view,
             tear_down);
  g_test_add_func("/draft/texts", test_texts);
  return g_test_run();
}
