#include <complex.h>
#include <math.h>
#include <string.h>

#include "study/dynamics/study-analysis.h"
#include "support.h"

#define TOL 1e-2
/* The real part of Lambert's W(−1). */
#define DELAYED_DECAY (-0.3181315052)

#define LORENZ "x' = 10*(y - x), y' = x*(28 - z) - y, z' = x*y - 8/3*z\nstart x = 1, y = 1, z = 1"
#define MACKEY_GLASS "x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x\nhistory x = 0.9\ntau = 17"

/* The second half of the run is measured. */
typedef struct {
  const char *name;
  const char *model;
  double until;
  double exponent;
  double within;
} Known;

static const Known known[] = {
    {"steady/real", "x' = -x\nstart x = 1", 20, -1, 1e-6},
    {"steady/few-turns", "x' = -x(t - 1)\nhistory x = 1", 20, DELAYED_DECAY, 1e-4},
    {"steady/circle", "x' = y, y' = -x\nstart x = 1, y = 0", 200, 0, 1e-5},
    {"steady/stiff", "x' = -1e6*(x - y), y' = x/2 - y\nstart x = 1, y = 2", 100, -0.5, 1e-5},
    {"steady/sudden", "x' = 1e6*(1 - x)\nstart x = 2", 100, -1e6, 1},
    {"steady/unstable", "x' = 1000*x\nstart x = 0", 1000, 1000, 1e-3},
    {"steady/units", "x' = 1e12*y - 0.1*x, y' = -1e-12*x - 0.1*y\nstart x = 1e12, y = 1", 200, -0.1,
     1e-5},
    {"steady/constant-mode", "x' = 2*x - 2*x(t - 1)\nhistory x = 0", 100, 1.5936243, 1e-5},
    {"steady/singular-start", "x' = 1 - sqrt(x)\nstart x = 0", 100, -0.5, 1e-5},
    {"steady/half-power", "x' = x(t - 1 - x)^2.5 - x\nhistory x = 0", 100, -1, 1e-5},
    {"steady/crushed-mode", "x' = -x, z' = -z*(0.5 + 20*(t < 10))\nstart x = 1, z = 1", 200, -0.5,
     1e-5},

    {"forced/mathieu",
     "x'' + 0.1*x' + (3 + 2*cos(Omega*t))*x = -0.15*x(t - 2*pi)\nhistory x = 0.1\nOmega = 1", 400,
     -0.10652695, 1e-4},
    {"forced/slow", "x' = -x*(1 + sin(0.1*t))\nstart x = 1", 300, -1, 1e-4},
    {"forced/strong", "x' = Omega*sin(Omega*t) - x(t - 1)\nhistory x = 1\nOmega = 1e6", 100,
     DELAYED_DECAY, 1e-4},
    /* The mean of 3x² is 3/2. */
    {"forced/nonlinear", "x' = Omega*cos(Omega*t) - x^3\nstart x = 0.3\nOmega = 1e6", 40, -1.5,
     1e-4},
    {"forced/kapitza",
     "q'' + q' = (49 + 20*Omega*cos(Omega*t))*sin(q)\nhistory q = 0.25\nOmega = 1e6", 20, -0.5,
     1e-4},
    /* The mean of the switch is 2/π asin x. */
    {"forced/dither", "x' = -sign(x + sin(Omega*t))\nstart x = 0.01\nOmega = 1e6", 2, -2 / G_PI,
     1e-3},
    {"forced/strong-dither", "x' = -sign(x) + Omega*cos(Omega*t)\nstart x = 0.01\nOmega = 1e6", 2,
     -2 / G_PI, 1e-3},
    {"forced/idle-switch", "x' = heav(x - 5) - x + sin(Omega*t)\nstart x = 1\nOmega = 1e6", 40, -1,
     1e-5},

    {"cycle/van-der-pol", "x'' - (1 - x^2)*x' + x = 0\nhistory x = 1", 200, 0, 1e-4},
    {"cycle/relaxation", "x'' - 10*(1 - x^2)*x' + x = 0\nhistory x = 1", 400, 0, 1e-4},
    {"cycle/delay", "x' = -2*tanh(x(t - 1))\nhistory x = 0.1", 200, 0, 1e-4},

    {"past/state", "x' = -2*x(t - 1 - 0.3*tanh(x))*(1 + x)\nhistory x = 0.1", 200, 0, 1e-4},
    {"past/sampled", "x' = -0.5*x(floor(t))\nhistory x = 1", 100, -G_LN2, 1e-4},
    /* The root of λ + 2 = (1 − exp(−λ))/λ. The longer run takes δ out of the range of a double. */
    {"past/integral", "x' = integral(x(t - s), s, 0, 1) - 2*x\nhistory x = 1", 30, -0.6169553,
     1e-5},
    {"past/integral-long", "x' = 10*integral(x(t - s), s, 0, 0.1) - 21*x\nhistory x = 0", 50,
     -18.164759, 1e-3},
    {"past/limits",
     "x' = -3*integral(x(s), s, t - 1.5 - 0.2*tanh(x), t - 0.5)*(1 - x^2)\nhistory x = 0.5", 60, 0,
     1e-3},
    /* The root of λ(1 + exp(−λ)/2) = −1. */
    {"past/neutral", "x' = -x - 0.5*x'(t - 1)\nhistory x = 1", 60, -0.538568, 1e-4},

    /* A cycle has the exponent 0 only if each jump moves with the perturbation. */
    {"jump/relay", "x' = -x - sign(x(t - 1))\nhistory x = 1", 100, 0, 1e-4},
    {"jump/no-delay", "x' = v, v' = 0.3*sign(v(t - d)) - x - 0.2*v\nhistory x = 1, v = 1\nd = 0",
     300, 0, 1e-4},
    {"jump/mod", "x' = 1.5 - mod(x, 1)\nstart x = 0.2", 100, 0, 1e-4},
    {"jump/atan2",
     "x' = x - y - x*(x^2 + y^2)\ny' = x + y - y*(x^2 + y^2) + 0.1*atan2(y, x)\nstart x = 1, y = "
     "0.1",
     200, 0, 1e-4},
    {"event/spikes", "v' = 2 - v\nwhen v > 1: v = 0\nstart v = 0", 50, 0, 1e-4},
    {"event/echo", "v' = 2 - v - 0.3*v(t - 2.4)\nwhen v > 1: v = 0\nhistory v = 0", 100, 0, 1e-4},
    {"event/cascade",
     "a' = 2 - a, b' = 0.9 - b\nwhen a > 1: a = 0, b = b + 0.5\nwhen b > 1: b = 0\n"
     "start a = 0, b = 0.5",
     100, 0, 1e-4},
    {"event/on-a-switch",
     "x' = v, v' = 0.3*sign(x) - x - 0.2*v\nwhen x = 0: v = v + 0.5*sign(v)\nstart x = 1, v = 0",
     300, 0, 1e-4},
    {"event/counted-dose",
     "x' = -x, n' = 0\nwhen mod(t, 1) = 0: x = x/2 + 1, n = n + 1\nstart x = 0, n = 0", 100,
     -1 - G_LN2, 1e-4},
    {"event/latch", "x' = k - x, k' = 0\nwhen t = 1: k = 1\nstart x = 1, k = 0", 100, -1, 1e-5},
    {"event/tent-map", "x' = 0\nwhen mod(t, 1) = 0: x = 1.9*min(x, 1 - x)\nstart x = 0.3", 200,
     0.6418539, 1e-4},
};

/* An answer with a sentence; or with @refused, a model out of reach. */
typedef struct {
  const char *name;
  const char *model;
  double until;
  const char *words;
  StudyAnswerKind kind;
  gboolean refused;
} Troubled;

static const Troubled troubled[] = {
    {"rough/chaos", LORENZ, 60, "not settled", STUDY_ANSWER_ROUGH, FALSE},
    {"rough/slow-decay", "x' = -x^3\nstart x = 1", 100, "drifts", STUDY_ANSWER_ROUGH, FALSE},
    {"rough/long-delay", "x' = x(t - 100)/2 - x\nhistory x = 1", 90, "several delays",
     STUDY_ANSWER_ROUGH, FALSE},
    {"rough/slow-switch",
     "x' = -x + Omega*cos(Omega*t)\ny' = -sign(y(t - 1)) + 0.1*x\nhistory x = 0\nhistory y = "
     "0.3\nOmega = 1e6",
     12, "averaged motion", STUDY_ANSWER_ROUGH, FALSE},
    {"none/blow-up", "x' = x^2\nstart x = 1", 10, NULL, STUDY_ANSWER_BLOWS_UP, FALSE},
    {"none/stop", "x' = -x\nwhen t = 7: stop\nstart x = 1", 10, "stops", STUDY_ANSWER_UNDEFINED,
     FALSE},
    {"none/sliding", "x' = -sign(x)\nstart x = 1", 10, "slides", STUDY_ANSWER_UNDEFINED, FALSE},
    {"none/wiped", "x' = -x\nwhen mod(t, 1) = 0: x = 1\nstart x = 0", 100, "vanishes",
     STUDY_ANSWER_UNDEFINED, FALSE},
    {"refused/neutral-state", "x' = 0.1*x'(t - 1 - x^2) - x\nhistory x = 1", 10,
     "whose delay depends", .refused = TRUE},
    {"refused/neutral-event", "x' = 2 + 0.1*x'(t - 1)\nwhen x > 1: x = 0\nhistory x = 0", 10,
     "together with events", .refused = TRUE},
    {"refused/integral-reset",
     "x' = 2 - integral(x(t - s), s, 0, 1)\nwhen x > 1: x = 0\nhistory x = 0", 10,
     "an event resets", .refused = TRUE},
    {"refused/integrand", "x' = -integral(sign(x(t - s)), s, 0.5, 1)\nhistory x = 1", 10,
     "integrand jumps", .refused = TRUE},
    {"refused/crossing", "x' = 1\nwhen x + floor(x) = 2.5: x = 0\nstart x = 0", 10, "jump across",
     .refused = TRUE},
};

static DdeSetup *
setup_until(const char *model, double until)
{
  g_autoptr(DdeSetup) setup = support_setup(model, "");

  return dde_setup_with_until(setup, until);
}

/* A point gives the first @n_params parameters. */
static gpointer
prepare(const char *model, double until, double transient, guint n_params, GError **error)
{
  static const guint params[] = {0, 1};
  g_autoptr(DdeSetup) setup = setup_until(model, until);

  return study_lyapunov.prepare(&(StudyQuestion){setup, params, n_params, 0, transient, TOL},
                                error);
}

static StudyAnswer
ask(const char *model, double until, double transient)
{
  g_autoptr(GError) error = NULL;
  gpointer prepared = prepare(model, until, transient, 0, &error);
  StudyAnswer answer;

  g_assert_no_error(error);
  study_lyapunov.answer(prepared, &(double){0}, 1, &(SolveMonitor){0}, &answer);
  study_lyapunov.free(prepared);
  return answer;
}

static void
check_found(StudyAnswer answer, double exponent, double within)
{
  g_assert_cmpstr(answer.why, ==, NULL);
  g_assert_cmpint(answer.kind, ==, STUDY_ANSWER_FOUND);
  g_assert_cmpfloat(fabs(answer.value - exponent), <, within);
}

static void
test_known(gconstpointer data)
{
  const Known *row = data;

  check_found(ask(row->model, row->until, row->until / 2), row->exponent, row->within);
}

static void
test_troubled(gconstpointer data)
{
  const Troubled *row = data;

  if (row->refused) {
    g_autoptr(GError) error = NULL;

    g_assert_null(prepare(row->model, row->until, row->until / 2, 0, &error));
    g_assert_error(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE);
    g_assert_nonnull(strstr(error->message, row->words));
    return;
  }

  const StudyAnswer answer = ask(row->model, row->until, row->until / 2);

  g_assert_cmpint(answer.kind, ==, row->kind);
  g_assert_true(row->kind == STUDY_ANSWER_ROUGH ? isfinite(answer.value) && answer.error > 1
                                                : isnan(answer.value));
  if (row->words)
    g_assert_nonnull(strstr(answer.why, row->words));
}

static void
test_lorenz(void)
{
  check_found(ask(LORENZ, 2000, 50), 0.9056, 0.01);
}

static void
test_mackey_glass(void)
{
  check_found(ask(MACKEY_GLASS, 1e5, 2000), 0.0052, 6e-4);
}

static double
measure_toggle(const StudyAnalysis *analysis, const char *settings)
{
  g_autoptr(DdeSetup) setup = support_setup("toggle", settings);
  gpointer prepared = analysis->prepare(&(StudyQuestion){setup, NULL, 0, 0, 150, TOL}, NULL);
  StudyAnswer answer;

  analysis->answer(prepared, &(double){0}, 1, &(SolveMonitor){0}, &answer);
  analysis->free(prepared);
  g_assert_cmpint(answer.kind, ==, STUDY_ANSWER_FOUND);
  return answer.value;
}

static void
test_equals_growth(void)
{
  static const char *const settings[] = {"A=0 until=300 B=12", "A=0 until=300 Omega=1e6",
                                         "A=0 until=300 B=0 tau=0.9"};

  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
    g_assert_cmpfloat_with_epsilon(measure_toggle(&study_lyapunov, settings[i]),
                                   measure_toggle(&study_growth, settings[i]), 1e-4);
}

/* The principal branch, by Newton's method. */
static double complex
lambert(double z)
{
  double complex w = fabs(z) > 1.5 ? clog(z) : z < -0.2 ? csqrt(2 * (G_E * z + 1)) - 1 : log1p(z);

  for (guint k = 0; k < 60; k++)
    w -= (w - z * cexp(-w)) / (w + 1);
  return w;
}

/* What is called settled is right, and nearly all that is right is called settled. */
static void
test_random_linear(void)
{
  enum {
    COUNT = 60
  };
  g_autoptr(GRand) rand = g_rand_new_with_seed(7);
  const double until = 40;
  gpointer prepared =
      prepare("x' = a*x + b*x(t - 2)\nhistory x = 0\na = 1, b = 1", until, until / 2, 2, NULL);
  double values[COUNT][2];
  StudyAnswer answers[COUNT];
  guint found = 0;

  for (guint i = 0; i < COUNT; i++) {
    values[i][0] = g_rand_double_range(rand, -1, 0.5);
    values[i][1] = g_rand_double_range(rand, -2, 1.5);
  }
  study_lyapunov.answer(prepared, values[0], COUNT, &(SolveMonitor){0}, answers);
  for (guint i = 0; i < COUNT; i++) {
    const double a = values[i][0],
                 exponent = a + creal(lambert(2 * values[i][1] * exp(-2 * a))) / 2;

    if (answers[i].kind == STUDY_ANSWER_ROUGH)
      continue;
    check_found(answers[i], exponent, TOL * MAX(fabs(exponent), 1 / until));
    found++;
  }
  g_assert_cmpuint(found, >=, 0.9 * COUNT);
  study_lyapunov.free(prepared);
}

static gpointer
answer_alone(gpointer prepared)
{
  StudyAnswer *answer = g_new(StudyAnswer, 1);

  study_lyapunov.answer(prepared, &(double){17}, 1, &(SolveMonitor){0}, answer);
  return answer;
}

static void
test_repeatable(void)
{
  gpointer prepared = prepare(MACKEY_GLASS, 3000, 1000, 1, NULL);
  GThread *thread = g_thread_new("alone", answer_alone, prepared);
  StudyAnswer answers[3];

  study_lyapunov.answer(prepared, (const double[]){10, -1, 17}, 3, &(SolveMonitor){0}, answers);

  g_autofree StudyAnswer *alone = g_thread_join(thread);

  check_found(answers[0], 0, 1e-5);
  g_assert_cmpint(answers[1].kind, ==, STUDY_ANSWER_UNDEFINED);
  g_assert_nonnull(strstr(answers[1].why, "negative"));
  g_assert_cmpfloat(answers[2].value, ==, alone->value);
  g_assert_cmpfloat(answers[2].error, ==, alone->error);
  study_lyapunov.free(prepared);
}

typedef struct {
  GCancellable *cancellable;
  guint reports;
} Canceller;

static void
cancel_soon(double fraction, gpointer data)
{
  Canceller *self = data;

  if (++self->reports == 3)
    g_cancellable_cancel(self->cancellable);
}

static void
test_cancel(void)
{
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  Canceller canceller = {cancellable, 0};
  gpointer prepared = prepare(MACKEY_GLASS, 1e8, 1000, 1, NULL);
  StudyAnswer answers[2];

  study_lyapunov.answer(prepared, (const double[]){17, 18}, 2,
                        &(SolveMonitor){cancellable, cancel_soon, &canceller}, answers);
  g_assert_cmpuint(canceller.reports, >=, 3);
  g_assert_cmpuint(canceller.reports, <, 10);
  study_lyapunov.free(prepared);
}

static void
test_no_window(void)
{
  g_autoptr(GError) error = NULL;

  g_assert_null(prepare(LORENZ, 10, 10, 0, &error));
  g_assert_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES);
}

static void
add_row(const char *name, gconstpointer row, GTestDataFunc test)
{
  g_autofree char *path = g_strconcat("/lyapunov/", name, NULL);

  g_test_add_data_func(path, row, test);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(known); i++)
    add_row(known[i].name, &known[i], test_known);
  for (gsize i = 0; i < G_N_ELEMENTS(troubled); i++)
    add_row(troubled[i].name, &troubled[i], test_troubled);
  g_test_add_func("/lyapunov/lorenz", test_lorenz);
  g_test_add_func("/lyapunov/mackey-glass", test_mackey_glass);
  g_test_add_func("/lyapunov/equals-growth", test_equals_growth);
  g_test_add_func("/lyapunov/random-linear", test_random_linear);
  g_test_add_func("/lyapunov/repeatable", test_repeatable);
  g_test_add_func("/lyapunov/cancel", test_cancel);
  g_test_add_func("/lyapunov/no-window", test_no_window);
  return g_test_run();
}
