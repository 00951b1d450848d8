/* The times of a section, and the run that is long enough for one. */
#include <math.h>

#include "study/trajectory/study-section.h"
#include "support.h"

#define UNFORCED "x' = -x(t - 1)\nhistory x = 1\n"

static StudyCrossing
crossing(const StudySection *section, guint index)
{
  return g_array_index(section->crossings, StudyCrossing, index);
}

static void
test_choice(void)
{
  g_autoptr(SolveProblem) brief = support_problem("toggle", "until=2");
  g_autoptr(SolveProblem) ample = support_problem("toggle", "until=2000");
  g_autoptr(SolveProblem) fast = support_problem("kapitza", "");
  g_autoptr(SolveProblem) unforced = support_problem(UNFORCED, "");

  g_assert_cmpint(study_section_choose(brief, STUDY_SECTION_USUAL), ==, STUDY_SECTION_FAST);
  g_assert_cmpint(study_section_choose(brief, STUDY_SECTION_SLOW), ==, STUDY_SECTION_SLOW);
  g_assert_cmpint(study_section_choose(ample, STUDY_SECTION_USUAL), ==, STUDY_SECTION_SLOW);
  g_assert_cmpint(study_section_choose(fast, STUDY_SECTION_SLOW), ==, STUDY_SECTION_FAST);
  g_assert_cmpint(study_section_choose(unforced, STUDY_SECTION_FAST), ==, STUDY_SECTION_MAXIMA);
}

static void
test_periods(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("duffing", "omega=2*pi/3 until=30", SOLVE_METHOD_AUTO);
  g_autoptr(StudySection) section =
      study_section_new(curve, STUDY_SECTION_SLOW, (StudyStretch){9, 30}, NULL);

  g_assert_cmpfloat(section->total, ==, 8);
  g_assert_cmpuint(section->crossings->len, ==, 8);
  g_assert_true(isnan(crossing(section, 0).before));
  for (guint i = 0; i < 8; i++)
    g_assert_cmpfloat_with_epsilon(crossing(section, i).time, 9 + 3 * i, 1e-12);
  g_assert_cmpfloat_with_epsilon(crossing(section, 7).before, 27, 1e-12);
}

/* An even stride would keep the same one of any four periods in a row. */
static void
test_millions(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("x' = Omega*cos(Omega*t)\nstart x = 0\nparam Omega = 2*pi*1e6\nuntil 8\n", "",
                    SOLVE_METHOD_AUTO);
  g_autoptr(StudySection) section =
      study_section_new(curve, STUDY_SECTION_FAST, (StudyStretch){1e-6, 8}, NULL);
  guint counts[4] = {0};

  g_assert_cmpfloat(section->total, ==, 8e6);
  g_assert_cmpuint(section->crossings->len, ==, STUDY_MAX_CROSSINGS);
  for (guint i = 0; i < STUDY_MAX_CROSSINGS; i++) {
    const double t = crossing(section, i).time;

    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, t), 0, 1e-6);
    counts[lround(t * 1e6) % 4]++;
  }
  for (guint i = 0; i < 4; i++)
    g_assert_cmpuint(counts[i], >, STUDY_MAX_CROSSINGS / 5);
}

static void
test_maxima(void)
{
  g_autoptr(SolveCurve) wave =
      support_solve("x'' + x = 0\nstart x = 0\nstart x' = 1\nuntil 40\n", "", SOLVE_METHOD_AUTO);
  g_autoptr(SolveCurve) saw =
      support_solve("x' = 1\nwhen x > 1: x = 0\nstart x = 0\nuntil 5.5\n", "", SOLVE_METHOD_AUTO);
  g_autoptr(StudySection) crests =
      study_section_new(wave, STUDY_SECTION_MAXIMA, (StudyStretch){1.58, 40}, NULL);
  g_autoptr(StudySection) teeth =
      study_section_new(saw, STUDY_SECTION_MAXIMA, (StudyStretch){0, 5.5}, NULL);

  g_assert_cmpuint(crests->crossings->len, ==, 6);
  for (guint i = 0; i < 6; i++)
    g_assert_cmpfloat_with_epsilon(crossing(crests, i).time, G_PI * (2.5 + 2 * i), 1e-4);
  g_assert_cmpuint(teeth->crossings->len, ==, 5);
  for (guint i = 0; i < 5; i++)
    g_assert_cmpfloat_with_epsilon(solve_curve_value(saw, 0, crossing(teeth, i).time), 1, 1e-6);
}

static void
test_lengthen(void)
{
  g_autoptr(SolveProblem) toggle = support_problem("toggle", "");
  g_autoptr(SolveProblem) unforced = support_problem(UNFORCED, "until=600");
  const StudyStretch first = study_stretch_lengthen(toggle, 0);
  const StudyStretch second = study_stretch_lengthen(unforced, 100);

  g_assert_cmpfloat(first.from, >, 0);
  g_assert_cmpfloat(study_stretch_periods(first, 0.1), >=, 24);
  g_assert_cmpfloat(second.from, ==, 100);
  g_assert_cmpfloat(second.to, ==, 2500);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/section/choice", test_choice);
  g_test_add_func("/section/periods", test_periods);
  g_test_add_func("/section/millions", test_millions);
  g_test_add_func("/section/maxima", test_maxima);
  g_test_add_func("/section/lengthen", test_lengthen);
  return g_test_run();
}
