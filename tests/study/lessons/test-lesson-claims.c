/* Solves every step of every lesson, and checks each number in its text to the digits shown. */
#include <complex.h>
#include <math.h>
#include <string.h>

#include "model/dde-options.h"
#include "model/dde-start.h"
#include "solve/paper/solve-sam.h"
#include "study/lessons/study-lesson.h"
#include "study/trajectory/study-pins.h"
#include "study/trajectory/study-run.h"

#define MOST_STEPS 7
#define TRANSIENT 60

/* What the numbers in each step's text stand for, in order. After an @ comes a change to the scene:
 * an assignment, or N. A ! marks a fact that the text states in words. */
static const struct {
  const char *name;
  const char *steps[MOST_STEPS];
} lessons[] = {
    {"0-delay", {"", "start-slope", "least", "tau !endless swing-time"}},
    {"1-stroboscope",
     {"T", "flashes", "averaging-error", "averaging-error@Omega=60 averaging-error",
      "N sam-error"}},
    {"2-one-step", {"micro", "source", "F X'", "H/T", ""}},
    {"3-corners", {"start-slope", "slope-jump", "bend-jump", "!at-corner"}},
    {"4-cost",
     {"direct-calls calls", "periods direct-calls calls sam-error", "euler-steps covered",
      "calls@N=4 calls sam-error@N=4 sam-error", "million-periods calls", "million-fold"}},
    {"5-hypotheses",
     {"!h1 tau/T mismatch sam-error@N=16 sam-error", "!h2 tau/T sam-error",
      "!neither tau/T mismatch sam-error", "!neither !warned tau/T sam-error",
      "!h2 Omega@Omega=801 Omega tau/T sam-error"}},
    {"6-resonance", {"", "A Q", "merger", "Q@B=0 Q", "Q", "peak"}},
    {"7-kapitza", {"!hangs", "!stands", "", "threshold", ""}},

};

static double
param(const DdeSetup *setup, const char *name)
{
  return setup->values[dde_model_find_param(setup->model, name)];
}

static const SolveCurve *
curve(const StudyRun *run, StudyCurve which)
{
  g_assert_nonnull(run->traces[which].curve);
  return run->traces[which].curve;
}

/* The first or second derivative of X just after @t, or with a negative @side just before. */
static double
derivative(const StudyRun *run, int order, double t, int side)
{
  const double h = 1e-3 * side;
  double X[3];

  for (int i = 0; i < 3; i++)
    X[i] = solve_curve_value(curve(run, STUDY_CURVE_AVERAGED), 0, t + i * h);
  return order == 1 ? (4 * X[1] - 3 * X[0] - X[2]) / (2 * h) : (X[2] - 2 * X[1] + X[0]) / (h * h);
}

/* By the midpoint rule, apart from the code that sweeps. */
static double
response(const DdeSetup *setup)
{
  g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);
  g_autoptr(SolveCurve) x =
      solve_run(problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = 1e-6}, NULL);
  const double omega = param(setup, "omega"), period = 2 * G_PI / omega;
  const double length = floor((setup->until - TRANSIENT) / period) * period;
  const int count = (int) (8 * length / problem->period);
  double complex sum = 0;

  for (int i = 0; i < count; i++) {
    const double t = setup->until - length * (i + 0.5) / count;

    sum += solve_curve_value(x, 0, t) * cexp(I * omega * t);
  }
  return 2 * cabs(sum) / count / param(setup, "A");
}

static DdeSetup *
with_B(const DdeSetup *setup, double B)
{
  return dde_setup_with_value(setup, dde_model_find_param(setup->model, "B"), B);
}

static double
peak(const DdeSetup *setup)
{
  double best = 0, highest = 0;

  for (int hundredths = 60; hundredths <= 90; hundredths += 2) {
    g_autoptr(DdeSetup) moved = with_B(setup, hundredths / 100.0);
    const double Q = response(moved);

    best = Q > highest ? hundredths / 100.0 : best;
    highest = fmax(highest, Q);
  }
  return best;
}

/* The B between @low and @high from which a small step away from 0 dies out, without a slow signal.
 */
static double
find_threshold(const DdeSetup *scene, double low, double high)
{
  const double start[] = {0.001, 0};
  const gboolean signal = dde_model_find_param(scene->model, "A") >= 0;
  g_autoptr(DdeSetup) quiet =
      signal ? dde_setup_with_assignment(scene, "A=0", NULL) : dde_setup_ref(scene);

  dde_setup_replace(&quiet, dde_setup_with_until(quiet, signal ? 3000 : 200));
  dde_setup_replace(&quiet, dde_setup_with_start(quiet, start, start));
  while (high - low > 1e-3) {
    g_autoptr(DdeSetup) moved = with_B(quiet, (low + high) / 2);
    g_autoptr(SolveProblem) problem = solve_problem_new(moved, NULL);
    g_autoptr(SolveCurve) x =
        solve_run(problem, SOLVE_METHOD_AUTO, &(SolveOptions){.tol = 1e-4}, NULL);
    const double last = floor(problem->until / problem->period) * problem->period;

    *(fabs(solve_curve_value(x, 0, last)) < 0.02 ? &high : &low) = (low + high) / 2;
  }
  return (low + high) / 2;
}

/* What needs the solution alone; NaN for any other @name. */
static double
measure_solution(const StudyRun *run, const char *name)
{
  const SolveCurve *x = curve(run, STUDY_CURVE_OSCILLATORY);
  const double until = run->problem->until, last = solve_curve_value(x, 0, until);
  double low[3], high[3];

  solve_curve_envelope(x, 0, 0, until, 3, low, high);
  if (g_str_equal(name, "start-slope"))
    return (solve_curve_value(x, 0, 1e-6) - solve_curve_value(x, 0, 0)) / 1e-6;
  if (g_str_equal(name, "least"))
    return low[0];
  if (g_str_equal(name, "endless"))
    return fabs(high[2] / high[1] - 1) < 1e-3;
  if (g_str_equal(name, "swing-time"))
    return 2 * G_PI /
           sqrt(-(solve_curve_value(x, 0, 20.01) + solve_curve_value(x, 0, 19.99) -
                  2 * solve_curve_value(x, 0, 20)) /
                1e-4 / solve_curve_value(x, 0, 20));
  if (g_str_equal(name, "hangs") || g_str_equal(name, "stands"))
    return fabs(last - (*name == 'h' ? G_PI : 0)) < 0.05;
  if (g_str_equal(name, "merger") || g_str_equal(name, "threshold"))
    return find_threshold(run->problem->setup, 0.7, 2.2);
  if (g_str_equal(name, "A") || g_str_equal(name, "tau"))
    return param(run->problem->setup, name);
  if (g_str_equal(name, "peak"))
    return peak(run->problem->setup);
  if (!g_str_equal(name, "Q"))
    return NAN;

  /* The reading under the plot must agree too. */
  const double Q = response(run->problem->setup);
  g_assert_cmpfloat_with_epsilon(run->response, Q, 1e-3 * Q);
  return Q;
}

static double
measure_step(const StudyRun *run, const char *name)
{
  const char *option = dde_setup_option(run->problem->setup, "step.n");
  const gsize n = g_ascii_strtoull(option, NULL, 10);
  g_autoptr(SolveSamStep) step = solve_sam_step(run->problem, SOLVE_METHOD_SAM, NULL, n, NULL);

  if (g_str_equal(name, "source"))
    return (double) n - step->steps;
  if (g_str_equal(name, "at-corner"))
    return step->euler && step->t == run->problem->tau;
  if (g_str_equal(name, "F"))
    return step->slope[0];
  g_assert_cmpstr(name, ==, "X'");
  return derivative(run, 1, step->t, 1);
}

static double
zoom_width(const DdeSetup *setup)
{
  const char *ranges = dde_setup_option(setup, DDE_OPTION_VIEW_RANGES);
  char *rest = NULL;
  const double from = ranges ? g_ascii_strtod(ranges + 1, &rest) : NAN;

  return ranges ? g_ascii_strtod(rest, NULL) - from : NAN;
}

static double
measure_averaging(const StudyRun *run, const char *name)
{
  const SolveProblem *problem = run->problem;
  const SolveCurve *sam = curve(run, STUDY_CURVE_SAM);
  const double T = problem->period, tau = problem->tau, H = tau / sam->steps;
  const struct {
    const char *name;
    double value;
  } quantities[] = {
      {"T", T},
      {"Omega", problem->omega},
      {"H/T", H / T},
      {"tau/T", tau / T},
      {"flashes", floor(problem->until / T) + 1},
      {"periods", problem->until / T},
      {"million-periods", problem->until / T / 1e6},
      {"covered", 100 * 2 * T / H},
      {"micro", sam->micro},
      {"euler-steps", 2.0 * sam->micro},
      {"calls", (double) sam->calls},
      {"direct-calls", (double) run->direct_calls},
      {"sam-error", run->sam_error.largest},
      {"averaging-error", run->averaging_error.largest},
      {"N", sam->steps},
      {"mismatch", 360 * fabs(remainder(tau / T, 1))},
      {"million-fold", problem->until / zoom_width(problem->setup) / 1e6},
      {"slope-jump", derivative(run, 1, tau, 1) - derivative(run, 1, tau, -1)},
      {"bend-jump", derivative(run, 2, 2 * tau, 1) - derivative(run, 2, 2 * tau, -1)},
      {"h1", run->hypotheses.h1 && !run->hypotheses.h2},
      {"h2", run->hypotheses.h2 && !run->hypotheses.h1},
      {"neither", !run->hypotheses.h1 && !run->hypotheses.h2},
      {"warned", run->traces[STUDY_CURVE_SAM].warning != NULL},
  };

  for (guint i = 0; i < G_N_ELEMENTS(quantities); i++)
    if (g_str_equal(name, quantities[i].name))
      return quantities[i].value;
  return measure_step(run, name);
}

static double
measure(const StudyRun *run, const char *name)
{
  const double value = measure_solution(run, name);

  return isnan(value) ? measure_averaging(run, name) : value;
}

static StudyRun *
solve(const DdeSetup *setup)
{
  g_autoptr(GError) error = NULL;
  StudyRun *run = study_run_solve(setup, NULL, &error);

  g_assert_no_error(error);
  return run;
}

static double
evaluate(const StudyRun *run, const char *claim)
{
  g_auto(GStrv) parts = g_strsplit(claim, "@", 2);
  const DdeSetup *scene = run->problem->setup;

  if (!parts[1])
    return measure(run, claim);

  g_autoptr(DdeSetup) setup =
      g_str_has_prefix(parts[1], "N=")
          ? dde_setup_with_steps(scene, (guint) g_ascii_strtoull(parts[1] + 2, NULL, 10), 0)
          : dde_setup_with_assignment(scene, parts[1], NULL);
  g_autoptr(StudyRun) other = solve(setup);
  return measure(other, parts[0]);
}

/* The numbers outside mathematics and names such as (H1). */
static GStrv
list_numbers(const char *text)
{
  g_autoptr(GRegex) pattern =
      g_regex_new("\\$[^$]*\\$|H[12]|((?:−|-)?\\d+(?:\\.\\d+)?)", 0, 0, NULL);
  g_autoptr(GStrvBuilder) numbers = g_strv_builder_new();
  g_autoptr(GMatchInfo) match = NULL;

  for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *found = g_match_info_fetch(match, 1);
    g_autoptr(GString) number = g_string_new(found);

    g_string_replace(number, "−", "-", 1);
    if (number->len > 0)
      g_strv_builder_add(numbers, number->str);
  }
  return g_strv_builder_end(numbers);
}

/* Of the last digit that counts: zeros at the end of a number above 999 do not. */
static double
unit_of(const char *number)
{
  const char *point = strchr(number, '.');
  const gsize length = strlen(number);
  double unit = 1;

  if (point)
    return pow(10, -(double) strlen(point + 1));
  for (gsize i = length; length > 3 && i > 2 && number[i - 1] == '0'; i--)
    unit *= 10;
  return unit;
}

static void
check_step(const StudyLessonStep *step, const char *claims, GString *faults)
{
  g_auto(GStrv) numbers = list_numbers(step->text);
  g_auto(GStrv) in_task = list_numbers(step->task);
  g_auto(GStrv) names = g_strsplit(claims, " ", -1);
  g_autoptr(StudyRun) run = solve(step->setup);
  char **number = numbers;

  for (StudyCurve which = 0; which < STUDY_N_CURVES; which++) {
    if (which != STUDY_CURVE_OSCILLATORY &&
        (run->problem->not_periodic ||
         study_stage_hides(&step->stage, which == STUDY_CURVE_SAM ? "sam" : "averaged")))
      continue;
    g_assert_cmpint(curve(run, which)->stop, ==, SOLVE_STOP_DONE);
    if (run->traces[which].note)
      g_string_append(faults, run->traces[which].note);
  }
  if (run->traces[STUDY_CURVE_SAM].warning && !strstr(claims, "!warned") &&
      !study_stage_hides(&step->stage, "sam"))
    g_string_append(faults, run->traces[STUDY_CURVE_SAM].warning);

  for (char **name = names; *name; name++) {
    if (**name == '!') {
      g_assert_true(evaluate(run, *name + 1) == 1);
      continue;
    }

    const double value = evaluate(run, *name);
    g_assert_nonnull(*number);
    if (!(fabs(value - g_ascii_strtod(*number, NULL)) <= unit_of(*number) / 2))
      g_string_append_printf(faults, "Says %s, but %s is %g. ", *number, *name, value);
    number++;
  }
  g_assert_null(*number);
  g_assert_null(*in_task);
}

static void
test_lesson(gconstpointer data)
{
  const guint index = GPOINTER_TO_UINT(data);
  g_auto(GStrv) names = study_lesson_builtins();
  g_autoptr(GError) error = NULL;
  g_autoptr(StudyLesson) lesson = study_lesson_open(names[index], &error);
  g_autoptr(GString) faults = g_string_new(NULL);

  g_assert_no_error(error);
  g_assert_cmpuint(g_strv_length(names), ==, G_N_ELEMENTS(lessons));
  g_assert_cmpstr(names[index], ==, lessons[index].name);
  g_assert_cmpuint(lesson->n_steps, <, MOST_STEPS);
  g_assert_null(lessons[index].steps[lesson->n_steps]);
  for (guint i = 0; i < lesson->n_steps; i++) {
    const StudyLessonStep *step = &lesson->steps[i];

    g_assert_nonnull(lessons[index].steps[i]);
    g_assert_nonnull(step->task);
    g_assert_true(!strstr(step->text, "ghost") || study_pins_count(step->setup) > 0);
    check_step(step, lessons[index].steps[i], faults);
  }
  g_assert_cmpstr(faults->str, ==, "");
}

/* Each term is first met in the words that explain it, and a step is always of one kind or the
 * other. */
static void
test_terms(void)
{
  static const char *const terms[][2] = {
      {"history", "is called the history"},
      {"forcing", "is called a forcing"},
      {"phase", "of its cycle, or phase"},
      {"$H$", "macro steps of length $H$"},
      {"$N$", "$N$ of them to a delay"},
      {"macro step", "macro steps of length"},
      {"envelope", "a band, their envelope"},
      {"ghost", "The faint curve, a ghost"},
      {"window", "a window of one period"},
      {"Euler", "which is Euler's method"},
      {"secant", "their secant"},
      {"Adams", "that is the Adams"},
      {"(H1)", "The first, (H1)"},
      {"(H2)", "the second hypothesis, (H2)"},
      {"transient", "The shaded start, the transient"},
      {"stable", "which is called stable"},
  };
  g_auto(GStrv) names = study_lesson_builtins();
  gboolean met[G_N_ELEMENTS(terms)] = {FALSE};

  for (char **name = names; *name; name++) {
    g_autoptr(StudyLesson) lesson = study_lesson_open(*name, NULL);

    for (const StudyLessonStep *step = lesson->steps; step < lesson->steps + lesson->n_steps;
         step++) {
      g_autofree char *text = g_strjoin(" ", step->heading, step->text, step->task, NULL);

      g_assert_false(
          g_regex_match_simple("(?<!macro |micro )\\bsteps?\\b", text, G_REGEX_CASELESS, 0));
      for (gsize i = 0; i < G_N_ELEMENTS(terms); i++) {
        if (!met[i] && strstr(text, terms[i][0]) && !strstr(text, terms[i][1]))
          g_error("“%s” comes too early, in “%s”", terms[i][0], step->heading);
        met[i] |= strstr(text, terms[i][0]) != NULL;
      }
    }
  }
  for (gsize i = 0; i < G_N_ELEMENTS(terms); i++)
    g_assert_true(met[i]);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(lessons); i++) {
    g_autofree char *path = g_strconcat("/lesson/claims/", lessons[i].name, NULL);

    g_test_add_data_func(path, GUINT_TO_POINTER(i), test_lesson);
  }
  g_test_add_func("/lesson/terms", test_terms);
  return g_test_run();
}
