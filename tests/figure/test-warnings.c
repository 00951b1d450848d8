/* Options that are mistyped draw a warning, and those that SamScope writes draw none. */
#include <string.h>

#include "figure/warnings/figure-warnings.h"
#include "model/dde-open.h"
#include "study/accuracy/study-paper.h"
#include "study/lessons/study-lesson.h"
#include "support.h"

#define MODEL "x1' = -alpha*x1(t - 1)\nhistory x1 = 1\nparam alpha = 1\n"

static DdeSetup *
with_line(const char *option)
{
  g_autofree char *text = g_strconcat(MODEL "option ", option, "\n", NULL);

  return support_setup(text, "");
}

static void
assert_quiet(const DdeSetup *setup)
{
  g_autoptr(GPtrArray) warnings = figure_list_warnings(setup);

  g_assert_cmpstr(warnings->len > 0 ? ((DdeDiagnostic *) warnings->pdata[0])->message : NULL, ==,
                  NULL);
}

static void
test_slips(void)
{
  static const struct {
    const char *option;
    guint column;
    const char *message;
  } cases[] = {
      {"view.knd = phase", 8, "There is no option “view.knd”. Did you mean “view.kind”?"},
      {"Sweep.Untill = 3", 8, "Did you mean “sweep.until”?"},
      {"colour = red", 8, "It is kept, but has no effect."},
      {"view.kind = fase", 20, "“fase” does not fit the option “view.kind”. Did you mean “phase”?"},
      {"view.kind = Phase", 20, "Did you mean “phase”?"},
      {"view.kind = <b>&", 20, "It takes time, phase, section, spectrum or error."},
      {"view.page = swep", 20, "Did you mean “sweep”?"},
      {"view.hidden = sam, avraged", 22, "Did you mean “averaged”?"},
      {"view.variables = x1, y", 25, "no variable “y”. It has x1."},
      {"view.phase = X1(t-tau), x1", 21, "Did you mean “x1”?"},
      {"view.phase = x1", 21, "as in “x, y” or “x(t-tau), x”."},
      {"view.variables = x1(t-tau)", 25, "It has x1."},
      {"sweep.measure = q:y", 24, "no variable “y”. It has x1."},
      {"sweep.measure = amplitude(x1)", 24, "attractor, orbit, q-theory, growth or lyapunov."},
      {"lock.periods = on", 23, "It takes yes or no."},
      {"step.n = 1.5", 17, "It takes a whole number."},
      {"sweep.measure = amplitud:x1", 24, "Did you mean “amplitude”?"},
      {"sweep.x = alpa=0:1:5", 18, "Did you mean “alpha”?"},
      {"sweep.until = long", 22, "“long” is neither a number nor a parameter."},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(DdeSetup) setup = with_line(cases[i].option);
    g_autoptr(DdeSetup) moved = dde_setup_with_value(setup, 0, 2);
    g_autoptr(GPtrArray) warnings = figure_list_warnings(setup);
    g_autofree char *saved = dde_setup_to_text(moved);

    g_assert_cmpuint(warnings->len, ==, 1);

    const DdeDiagnostic *warning = warnings->pdata[0];
    g_test_message("%s", warning->message);
    g_assert_true(g_str_has_suffix(warning->message, cases[i].message));
    g_assert_cmpuint(warning->line, ==, 4);
    g_assert_cmpuint(warning->column, ==, cases[i].column);
    g_assert_nonnull(strstr(saved, cases[i].option));
  }
}

static void
test_sound(void)
{
  static const char *const options[] = {
      "view.hidden = pinned, sam-error",
      "view.hidden = \"\"",
      "view.phase = x₁(t-tau), x1",
      "sweep.measure = Q : x1",
      "sweep.per = 1",
      "sweep.y = α = 1, 2",
      "sweep.set = alpha=max(1, 2)",
      "accuracy.omega = 16*pi, max(alpha, 2)",
      "accuracy.ranges = steps 1 4",
      "pin.4 = gone = 1",
  };
  g_auto(GStrv) lessons = study_lesson_builtins();

  for (gsize i = 0; i < G_N_ELEMENTS(options); i++) {
    g_autoptr(DdeSetup) setup = with_line(options[i]);
    assert_quiet(setup);
  }
  for (const char *const *name = dde_model_builtins(); *name; name++) {
    g_autoptr(DdeModel) model = dde_model_open_builtin(*name);
    g_autoptr(DdeSetup) setup = dde_setup_new(model);
    assert_quiet(setup);
  }
  for (guint table = STUDY_PAPER_FIRST; table <= STUDY_PAPER_LAST; table++) {
    g_autoptr(DdeSetup) setup = study_paper_setup(table);
    g_autofree char *text = dde_setup_to_text(setup);
    g_autoptr(DdeSetup) saved = support_setup(text, "");
    assert_quiet(saved);
  }
  for (char **name = lessons; *name; name++) {
    g_autoptr(StudyLesson) lesson = study_lesson_open(*name, NULL);

    for (guint i = 0; i < lesson->n_steps; i++) {
      g_autofree char *text = dde_setup_to_text(lesson->steps[i].setup);
      g_autoptr(DdeSetup) saved = support_setup(text, "");
      assert_quiet(saved);
    }
  }
}

/* As a lesson's options are, and those set in the window. */
static void
test_outside_the_text(void)
{
  g_autoptr(DdeSetup) setup = support_setup(MODEL, "");

  dde_setup_put_option(&setup, DDE_OPTION_VIEW_VARIABLES, "gone");
  assert_quiet(setup);
  dde_setup_put_option(&setup, DDE_OPTION_VIEW_KIND, "fase");

  g_autoptr(GPtrArray) warnings = figure_list_warnings(setup);
  g_assert_cmpuint(warnings->len, ==, 1);
  g_assert_cmpuint(((DdeDiagnostic *) warnings->pdata[0])->line, ==, 0);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/warnings/slips", test_slips);
  g_test_add_func("/warnings/sound", test_sound);
  g_test_add_func("/warnings/outside-the-text", test_outside_the_text);
  return g_test_run();
}
