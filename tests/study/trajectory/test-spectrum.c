/* Spectra against signals whose lines are known, and against a plain sum over a direct run. */
#include <math.h>

#include "study/trajectory/study-spectrum.h"
#include "support.h"

/* It settles on lines at ω, Ω and Ω ± ω, and on no other. */
#define FILTER                                                                                     \
  "x' = 3 - x + A*cos(omega*t) + Omega*(0.5 + 0.2*cos(omega*t))*cos(Omega*t)\nstart x = 0\n"       \
  "param A = 2\nparam omega = 1.1\nparam Omega = 50\nuntil 130\n"
/* x is a sine of amplitude 1/2, to within 1/Ω. */
#define SINE "x' = Omega/2*cos(Omega*t)\nstart x = 0\nparam Omega = 1e6\nuntil 10\n"

#define assert_near(value, exact, share)                                                           \
  g_assert_cmpfloat_with_epsilon(value, exact, (share) * (exact))

static StudySpectrum *
analyse(const SolveCurve *curve, guint column, double from)
{
  return study_spectrum_new(curve, column, (StudyStretch){from, curve->end}, NULL);
}

static double
forced(const StudySpectrum *spectrum, int harmonic, int sideband)
{
  for (guint k = 0; k < spectrum->n_bands; k++) {
    const StudyTones all = study_band_between(&spectrum->bands[k], -INFINITY, INFINITY);

    for (const StudyTone *tone = all.tones; tone < all.tones + all.count; tone++)
      if (tone->kind == STUDY_TONE_FORCED && tone->harmonic == harmonic &&
          tone->sideband == sideband)
        return tone->amplitude;
  }
  return NAN;
}

/* Its offset is the whole frequency. */
static StudyTone
highest(const StudySpectrum *spectrum, double from, double to)
{
  StudyTone best = {0};

  for (const StudyBand *band = spectrum->bands; band < spectrum->bands + spectrum->n_bands;
       band++) {
    const StudyTones near = study_band_between(band, from - band->centre, to - band->centre);

    for (const StudyTone *tone = near.tones; tone < near.tones + near.count; tone++)
      if (tone->amplitude > best.amplitude)
        best = (StudyTone){band->centre + tone->offset, tone->amplitude, .kind = tone->kind};
  }
  return best;
}

static void
test_known_lines(void)
{
  static const struct {
    const char *settings;
    SolveMethod method;
  } cases[] = {{"Omega=7.3", SOLVE_METHOD_DIRECT},
               {"Omega=50", SOLVE_METHOD_DIRECT},
               {"Omega=50", SOLVE_METHOD_TWOSCALE},
               {"Omega=3001", SOLVE_METHOD_AUTO},
               {"Omega=1.1e7", SOLVE_METHOD_AUTO}};

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(SolveCurve) curve = support_solve(FILTER, cases[i].settings, cases[i].method);
    g_autoptr(StudySpectrum) spectrum = analyse(curve, 0, 25);
    const double fast = curve->problem->omega, slow = 1.1, lobe = spectrum->lobe;

    assert_near(spectrum->mean, 3, 1e-5);
    assert_near(forced(spectrum, 0, 1), 2 / hypot(1, slow), 1e-5);
    assert_near(forced(spectrum, 1, 0), 0.5 * fast / hypot(1, fast), 1e-5);
    assert_near(forced(spectrum, 1, -1), 0.1 * fast / hypot(1, fast - slow), 1e-5);
    assert_near(forced(spectrum, 1, 1), 0.1 * fast / hypot(1, fast + slow), 1e-5);
    /* An alias would be a line in one of the gaps. */
    g_assert_cmpfloat(highest(spectrum, slow + lobe, fast - slow - lobe).amplitude, <, 1e-5);
    g_assert_cmpfloat(highest(spectrum, fast + slow + lobe, INFINITY).amplitude, <, 1e-5);
    g_assert_false(spectrum->partial || spectrum->blurred);
  }
}

/* By the trapezoid rule, under another window. */
static double
sum_plainly(const SolveCurve *curve, double from, double frequency)
{
  const guint count = 20000;
  double complex sum = 0;
  double area = 0;

  for (guint i = 1; i < count; i++) {
    const double t = from + (curve->end - from) * i / count, w = pow(sin(G_PI * i / count), 8);

    sum += w * solve_curve_value(curve, 1, t) * cexp(-I * frequency * t);
    area += w;
  }
  return 2 * cabs(sum) / area;
}

static void
test_brute_force(void)
{
  static const int lines[][2] = {{0, 1}, {0, 2}, {1, -1}, {1, 0}, {1, 1}, {2, 0}, {2, 1}};
  const char *settings = "Omega=60.3 A=0.5 until=160 tol=1e-8";
  g_autoptr(SolveCurve) direct = support_solve("duffing", settings, SOLVE_METHOD_DIRECT);
  g_autoptr(SolveCurve) windows = support_solve("duffing", settings, SOLVE_METHOD_TWOSCALE);
  g_autoptr(StudySpectrum) of_direct = analyse(direct, 1, 60), of_windows = analyse(windows, 1, 60);

  for (guint i = 0; i < G_N_ELEMENTS(lines); i++) {
    const double plain = sum_plainly(direct, 60, lines[i][0] * 60.3 + lines[i][1]);

    g_assert_cmpfloat(plain, >, 1e-4);
    assert_near(forced(of_direct, lines[i][0], lines[i][1]), plain, 1e-3);
    assert_near(forced(of_windows, lines[i][0], lines[i][1]), plain, 1e-3);
  }
}

static void
test_unforced(void)
{
  g_autoptr(SolveCurve) curve = support_solve(
      "x'' + 2*x = 0\nstart x = 1e-30\nstart x' = 0\nuntil 100\n", "", SOLVE_METHOD_AUTO);
  g_autoptr(StudySpectrum) spectrum = analyse(curve, 0, 0), brief = analyse(curve, 0, 96);
  const StudyTone top = highest(spectrum, 0, INFINITY);

  g_assert_cmpint(top.kind, ==, STUDY_TONE_PEAK);
  assert_near(top.offset, G_SQRT2, 1e-4);
  assert_near(top.amplitude, 1e-30, 1e-4);
  g_assert_false(spectrum->blurred);
  g_assert_true(brief->blurred);
}

/* Samples of a saw would fold its endless harmonics back between these. */
static void
test_events(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("x' = 1\nwhen x > 1: x = 0\nstart x = 0\nuntil 40\n", "", SOLVE_METHOD_AUTO);
  g_autoptr(StudySpectrum) spectrum = analyse(curve, 0, 0);

  for (int k = 1; k < 20; k++) {
    const double line = 2 * G_PI * k;

    assert_near(highest(spectrum, line - 1, line + 1).amplitude, 1 / (G_PI * k), 1e-4);
    g_assert_cmpfloat(highest(spectrum, line + 2, line + 4).amplitude, <, 1e-5);
  }
}

static void
test_square_wave(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("x' = Omega*sign(cos(Omega*t))\nstart x = 0\nparam Omega = 1e6\nuntil 10\n", "",
                    SOLVE_METHOD_AUTO);
  g_autoptr(StudySpectrum) spectrum = analyse(curve, 0, 0);

  for (int k = 1; k < SOLVE_HARMONICS; k++)
    g_assert_cmpfloat_with_epsilon(forced(spectrum, k, 0), k % 2 * 4 / (G_PI * k * k), 1e-6);
}

/* Its curve knows no harmonics, which then come from its values. */
static void
test_sam4(void)
{
  g_autoptr(SolveCurve) curve = support_solve(SINE, "steps=8 micro=64", SOLVE_METHOD_SAM4);
  g_autoptr(StudySpectrum) spectrum = analyse(curve, 0, 0);

  assert_near(forced(spectrum, 1, 0), 0.5, 1e-5);
  g_assert_cmpfloat(highest(spectrum, 0, 9e5).amplitude, <, 1e-5);
}

static void
test_outputs(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve(SINE "output square = x^2\noutput size = abs(x)\noutput high = cos(9*Omega*t)\n"
                         "output root = sqrt(5 - t)\n",
                    "", SOLVE_METHOD_AUTO);
  g_autoptr(StudySpectrum) square = analyse(curve, 1, 0), root = analyse(curve, 4, 0);

  assert_near(square->mean, 0.125, 1e-6);
  assert_near(forced(square, 2, 0), 0.125, 1e-6);
  g_assert_cmpfloat(forced(square, 1, 0), <, 1e-7);
  g_assert_cmpuint(root->n_bands, ==, 0);
  g_assert_cmpfloat_with_epsilon(root->undefined_at, 5, 0.1);

  g_autoptr(StudySpectrum) size = analyse(curve, 2, 0);
  assert_near(forced(size, 2, 0), 2 / (3 * G_PI), 1e-5);
  assert_near(forced(size, 4, 0), 2 / (15 * G_PI), 1e-5);

  /* A harmonic beyond the bands is missed, which is told, and is not folded into them. */
  g_autoptr(StudySpectrum) high = analyse(curve, 3, 0);
  g_assert_true(high->partial);
  g_assert_cmpfloat(highest(high, 0, INFINITY).amplitude, <, 1e-5);
}

static void
count_cb(double fraction, gpointer data)
{
  ++*(guint *) data;
}

/* The monitor hears of every so many parts of the integral. */
static void
test_cost(void)
{
  guint reports[2] = {0};

  for (guint i = 0; i < 2; i++) {
    g_autoptr(SolveCurve) curve =
        support_solve(FILTER, i == 0 ? "Omega=1e3" : "Omega=1e9", SOLVE_METHOD_AUTO);

    study_spectrum_free(study_spectrum_new(curve, 0, (StudyStretch){25, 130},
                                           &(SolveMonitor){NULL, count_cb, &reports[i]}));
  }
  g_assert_cmpuint(reports[0], >, 10);
  g_assert_cmpuint(reports[1], <, 2UL * reports[0]);
}

static void
cancel_cb(double fraction, gpointer cancellable)
{
  if (fraction > 0.5)
    g_cancellable_cancel(cancellable);
}

static void
test_cancel(void)
{
  g_autoptr(SolveCurve) curve = support_solve(SINE, "", SOLVE_METHOD_AUTO);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();

  g_assert_null(study_spectrum_new(curve, 0, (StudyStretch){0, 10},
                                   &(SolveMonitor){cancellable, cancel_cb, cancellable}));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/spectrum/known-lines", test_known_lines);
  g_test_add_func("/spectrum/brute-force", test_brute_force);
  g_test_add_func("/spectrum/unforced", test_unforced);
  g_test_add_func("/spectrum/events", test_events);
  g_test_add_func("/spectrum/square-wave", test_square_wave);
  g_test_add_func("/spectrum/sam4", test_sam4);
  g_test_add_func("/spectrum/outputs", test_outputs);
  g_test_add_func("/spectrum/cost", test_cost);
  g_test_add_func("/spectrum/cancel", test_cancel);
  return g_test_run();
}
