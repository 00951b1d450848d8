/* Lesson files as a lecturer writes them, their translation, and pinned values. */
#include <string.h>

#include "model/dde-open.h"
#include "study/lessons/study-lesson-text.h"
#include "study/lessons/study-lesson.h"
#include "study/trajectory/study-pins.h"

static double
value(const DdeSetup *setup, const char *name)
{
  return setup->values[dde_model_find_param(setup->model, name)];
}

static void
test_scenes(void)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(StudyLesson) lesson = study_lesson_parse(
      "\xef\xbb\xbf# Mine\r\nTitle: A <b>& title\r\nmodel toggle\r\nset B = 7\r\n\r\n"
      "step: One\r\nset Ω = 16π; tau = 2*tau\r\nuntil 4*tau\r\nsteps 3\r\nmicro 5\r\n"
      "option view.kind = phase\r\npin B = 1\r\ntext: Two\r\n\t lines.\r\n"
      "step: Two\r\ntext: Back.\r\ntry: Drag.\r\n"
      "step: Three\r\nmodel:\r\n  x' = -k*x\r\n\r\n  history x = 1\r\n  param k = 3\r\ntext: Own.",
      -1, "mine.lesson", &error);

  g_assert_no_error(error);
  g_assert_cmpstr(lesson->title, ==, "A <b>& title");
  g_assert_cmpuint(lesson->n_steps, ==, 3);

  const DdeSetup *first = lesson->steps[0].setup, *second = lesson->steps[1].setup;
  g_autoptr(DdeSetup) pinned = study_pins_load(first, 0);
  g_assert_cmpstr(lesson->steps[0].text, ==, "Two lines.");
  g_assert_null(lesson->steps[0].task);
  g_assert_cmpfloat(value(first, "Omega"), ==, 16 * G_PI);
  g_assert_true(first->until == 4 && first->steps == 3 && first->micro == 5);
  g_assert_cmpstr(dde_setup_option(first, "view.kind"), ==, "phase");
  g_assert_true(value(pinned, "B") == 1 && value(pinned, "tau") == 1 && value(first, "B") == 7);

  g_assert_true(value(second, "B") == 7 && value(second, "Omega") == 60 && second->until == 2);
  g_assert_cmpuint(study_pins_count(second), ==, 0);
  g_assert_cmpstr(lesson->steps[2].setup->model->title, ==, "Three");
  g_assert_cmpfloat(value(lesson->steps[2].setup, "k"), ==, 3);
}

static void
test_faults(void)
{
  static const char *const cases[][2] = {
      {"", "f:1: A lesson needs"},
      {"text: Hello", "f:1: Begin a scene"},
      {"step: A\ntext: B", "f:1: Name a model"},
      {"set B = 1", "f:1: Name a model"},
      {"model toggle\n\nstep: A\nstep: B\ntext: C", "f:3: This scene has no"},
      {"model toggle\nstep: A\ntext: B\nand more", "f:4: “and” does not begin"},
      {"model toggle\nstep: A\ntext: B\ntext: C", "f:4: “text:” is given twice"},
      {"model missing.dde", "f:1: Cannot read"},
      {"model toggle\nset nothing = 1", "f:2: "},
      {"model toggle\nset", "f:2: "},
      {"model toggle\npin B =", "f:2: "},
      {"model toggle\nuntil -1", "f:2: The end time"},
      {"model toggle\nsteps 2.5", "f:2: “2.5” is not a whole number"},
      {"model toggle\noption a b = c", "f:2: An option is written"},
      {"hide sam, colours", "f:1: A lesson can hide or show"},
      {"scene: A\nshow", "f:2: A lesson can hide or show"},
      {"hold x = 2:1", "f:1: An axis is held"},
      {"hold x", "f:1: An axis is held"},
      {"hold x = a:1", "f:1: "},
      {"# One\nmodel:\n  history x = 1\n\n  x' = 2x\n", "f:5: "},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;

    g_assert_null(study_lesson_parse(cases[i][0], -1, "f", &error));
    g_assert_error(error, DDE_ERROR, DDE_ERROR_TEXT);
    if (!g_str_has_prefix(error->message, cases[i][1]))
      g_assert_cmpstr(error->message, ==, cases[i][1]);
  }
}

static void
test_model_beside(void)
{
  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "data", "models", "a.lesson", NULL);
  g_autoptr(StudyLesson) lesson =
      study_lesson_parse("model product.dde\nstep: A\ntext: B", -1, path, NULL);

  g_assert_cmpstr(lesson->title, ==, "a.lesson");
  g_assert_cmpfloat(value(lesson->steps[0].setup, "Omega"), ==, 801);
}

/* Whatever is cut out of a lesson, it is read or refused with a reason. */
static void
test_damage(void)
{
  g_autoptr(StudyLesson) whole = study_lesson_open("5-hypotheses", NULL);
  g_autoptr(GRand) random = g_rand_new_with_seed(7);

  for (int i = 0; i < 200; i++) {
    g_autoptr(GString) text = g_string_new(whole->source);
    g_autoptr(GError) error = NULL;

    g_string_erase(text, g_rand_int_range(random, 0, (int) text->len - 60),
                   g_rand_int_range(random, 1, 60));

    g_autoptr(StudyLesson) lesson = study_lesson_parse(text->str, -1, "f", &error);
    g_assert_true((lesson == NULL) == (error != NULL));
  }
}

static void
test_markup(void)
{
  g_autofree char *plain = study_lesson_markup("<b>& costs 5$$, or 6$");
  g_autofree char *math = study_lesson_markup("$X_{n+1}<Ω^2_$");

  g_assert_cmpstr(plain, ==, "&lt;b&gt;&amp; costs 5$, or 6$");
  g_assert_true(g_str_has_suffix(math, "<i>X</i><sub><i>n</i>+1</sub>&lt;Ω<sup>2</sup>_</span>"));
}

static const char *
bracket(const char *text)
{
  g_autofree char *translated = g_strconcat("«", text, "»", NULL);

  return g_intern_string(translated);
}

static void
assert_translated(const char *catalogue, const char *text, const char *translated)
{
  g_autofree char *line = g_strdup_printf("msgid \"%s\"\n", text);

  g_assert_nonnull(strstr(catalogue, line));
  g_assert_cmpstr(translated, ==, bracket(text));
}

/* Translators are offered exactly the texts that are looked up, and the scenes stay as they are. */
static void
test_translation(void)
{
  g_auto(GStrv) names = study_lesson_builtins();
  g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "..", "data", "lessons", NULL);

  for (char **name = names; *name; name++) {
    g_autofree char *file = g_strconcat(*name, STUDY_LESSON_SUFFIX, NULL);
    const char *command[] = {"./extract-texts", file, NULL};
    g_autoptr(StudyLesson) lesson = study_lesson_open(*name, NULL);
    g_autofree char *text = study_lesson_translate(lesson->source, bracket);
    g_autoptr(StudyLesson) other = study_lesson_parse(text, -1, file, NULL);
    g_autofree char *catalogue = NULL;

    g_assert_true(g_spawn_sync(folder, (char **) command, NULL, G_SPAWN_DEFAULT, NULL, NULL,
                               &catalogue, NULL, NULL, NULL));
    assert_translated(catalogue, lesson->title, other->title);
    assert_translated(catalogue, lesson->about, other->about);
    g_assert_cmpuint(other->n_steps, ==, lesson->n_steps);
    for (guint i = 0; i < lesson->n_steps; i++) {
      const StudyLessonStep *a = &lesson->steps[i], *b = &other->steps[i];
      const gsize bytes = a->setup->model->n_params * sizeof(double);

      assert_translated(catalogue, a->heading, b->heading);
      assert_translated(catalogue, a->text, b->text);
      assert_translated(catalogue, a->task, b->task);
      g_assert_cmpmem(a->setup->values, bytes, b->setup->values, bytes);
    }
  }
}

static void
test_pins(void)
{
  g_autoptr(DdeModel) model = dde_model_open("toggle", NULL);
  g_autoptr(DdeSetup) setup = dde_setup_new(model);

  for (int i = 1; i <= STUDY_MAX_PINS + 1; i++) {
    g_autoptr(DdeSetup) before = setup;
    g_autoptr(DdeSetup) pinned = dde_setup_with_value(before, 0, i * G_PI);

    setup = study_pins_add(before, pinned);
  }

  g_autofree char *text = dde_setup_to_text(setup);
  g_autoptr(DdeModel) saved = dde_model_parse(text, -1, "saved", NULL);
  g_autoptr(DdeSetup) reopened = dde_setup_new(saved);
  g_assert_cmpuint(study_pins_count(reopened), ==, STUDY_MAX_PINS);
  for (guint i = 0; i < STUDY_MAX_PINS; i++) {
    g_autoptr(DdeSetup) pinned = study_pins_load(reopened, i);

    g_assert_cmpfloat(pinned->values[0], ==, (i + 2) * G_PI);
    g_assert_cmpuint(study_pins_count(pinned), ==, 0);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/lesson/scenes", test_scenes);
  g_test_add_func("/lesson/faults", test_faults);
  g_test_add_func("/lesson/model-beside", test_model_beside);
  g_test_add_func("/lesson/damage", test_damage);
  g_test_add_func("/lesson/markup", test_markup);
  g_test_add_func("/lesson/translation", test_translation);
  g_test_add_func("/pins/round-trip", test_pins);
  return g_test_run();
}
