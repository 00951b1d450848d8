/* Equations as people write them: any order and any delay, events, networks, outputs and stiffness.
 */
#include <math.h>
#include <string.h>

#include "support.h"

typedef struct {
  const char *name;
  const char *text;
  const char *column;
  double value; /* at the end */
  double margin;
} Case;

/* Each value is exact, or from the method of steps on DOP853 or Radau in another program. Those of
 * Enright and Hayashi are their standard problems, under their own numbers. */
static const Case cases[] = {
    {"enright-hayashi-b1",
     "u' = 1 - u(exp(1 - 1/(t + 0.1)) - 0.1)\nhistory u = log(t + 0.1)\nuntil 9.9", "u", 2.30258509,
     1e-05},
    {"enright-hayashi-b2", "u' = -1 - u + 2*(u(t/2) < 0)\nhistory u = 1\nuntil 4", "u", 0.208832167,
     1e-05},
    {"enright-hayashi-c1", "u' = -2*u(t - 1 - abs(u))*(1 - u^2)\nhistory u = 0.5\nuntil 5", "u",
     0.969375583, 1e-05},
    {"enright-hayashi-c3",
     "a' = 0.0031*b(t - 6) - 0.001*a - 0.0275\nb' = 6570/(1 + 0.0382*a^6.96) - 2.8*b\nc' = 1 - "
     "0.0275*exp(0.001*c)/(0.0031*b(t - 6 - c))\nhistory a = 3.325\nhistory b = if(t < -6, 9.5, "
     "10)\nhistory c = 120\nuntil 300",
     "a", 3.49974429, 2e-05},
    {"enright-hayashi-d1",
     "a' = b\nb' = -past(b, exp(1 - b) - 0.1)*b^2*exp(1 - b)\nhistory a = log(t + 0.1)\nhistory b "
     "= 1/(t + 0.1)\nuntil 4.9",
     "a", 1.60943791, 1e-05},
    {"enright-hayashi-e1",
     "u' = (pi/sqrt(3) + 1/20)*u*(1 - u(t - 1) - (sqrt(3)/(2*pi) - 1/25)*u'(t - 1))\nhistory u = 2 "
     "+ t\nuntil 5",
     "u", 0.520443545, 1e-05},
    {"enright-hayashi-f1",
     "y' = 2*cos(2*t)*y(t/2)^(2*cos(t)) + log(y'(t/2)) - log(2*cos(t)) - sin(t)\nhistory y = 1, y' "
     "= 2\nuntil 1",
     "y", 2.482577728, 1e-5},
    {"enright-hayashi-f3",
     "param L = 0.2\nlet a = 0.5*t*(1 - cos(2*pi*t))\nu' = exp(-u) + L*(sin(u'(a)) - sin(1/(3 + "
     "a)))\nhistory u = log(3 + t)\nuntil 10",
     "u", 2.56494936, 1e-05},
    {"enright-hayashi-g1", "u' = -u'(t - u^2/4)\nhistory u = 1 - t\nuntil 1", "u", 2, 1e-05},
    {"enright-hayashi-h2",
     "param L = 0.1\nu' = cos(t)*(1 + u(t*u^2)) + L*u*u'(t*u^2) + (1 - L)*sin(t)*cos(t*sin(t)^2) - "
     "sin(t + t*sin(t)^2)\nhistory u = t\nuntil 3",
     "u", 0.141120008, 1e-05},
    {"delayed-quantity",
     "param kel = 1\nparam v = 2\ncentral' = -kel*central\nlet conc = central/v\nE' = "
     "conc(t-5)-E\nhistory central = 0\nstart central = 1\nhistory E = 0\nuntil 7",
     "E", 0.1353352832, 2e-06},
    {"distributed-delay", "x' = -integral(x(t-s)*exp(-s), s, 0, 1)\nhistory x = 1\nuntil 5", "x",
     0.0085181443, 2e-06},
    {"dose",
     "Depot' = -1.5*Depot\nCentral' = 1.5*Depot-Central/30-0.1*Central(t-1)\nhistory Depot = "
     "0\nhistory Central = 0\nwhen t = 10: Depot = Depot + 100\nuntil 11",
     "Depot", 22.31301601, 0.0003},
    {"factor-on-the-left", "eps*v' = -v\nparam eps = 0.5, v0 = 2\nstart v = v0\nuntil 1", "v",
     0.27067057, 4e-6},
    {"latch",
     "y' = if(tripped, -y/5, 1)\ntripped' = 0\nhistory y = 0\nhistory tripped = 0\nwhen y = 50: "
     "tripped = 1\nuntil 60",
     "y", 6.766764162, 0.0001},
    {"network",
     "let n = 4\nth[i]' = i/n + 0.1*sum(sin(th[j](t - 1 - sqrt(i*n + j)/n) - th[i]), j, 1, n) for "
     "i in 1 .. n\nhistory th[i] = i for i in 1 .. n\nuntil 10",
     "th1", 4.2788135, 2e-5},
    {"oregonator",
     "x' = 77.27*(y + x*(1 - 8.375e-6*x - y))\ny' = (z - (1 + x)*y)/77.27\nz' = 0.161*(x - "
     "z)\nstart x = 1\nstart y = 2\nstart z = 3\nuntil 1000",
     "y", 510.7999, 0.02},
    {"output",
     "param k = 0.3\nparam tau = 2\noutput a = 0.5*x(t-tau)\nx' = -k*x+a\nhistory x = 0\nstart x = "
     "10\nuntil 3.5",
     "a", 3.18814076, 2e-05},
    {"second-order", "u'' + u = u(t - 6)\nhistory u = t\nstart u' = 0\nuntil 5", "u", 1.660897387,
     2e-05},
    {"stiff-delay",
     "a' = -0.04*a+1e4*b*c\nb' = 0.04*a-1e4*b*c-3e7*(1-b(t-1))*b^2\nc' = "
     "3e7*(1-b(t-1))*b^2\nhistory a = 1\nhistory b = 0\nhistory c = 0\nuntil 100000.0",
     "a", 0.01786593, 3e-06},
    {"vanishing-delay",
     "x' = -y - z + 0.3*x(t - 0.2*sin(t)^2)\ny' = x + 0.2*y\nz' = 0.2 - 5.7*z + x*y\nhistory x = "
     "0\nhistory y = 0\nhistory z = 0\nstart x = 1.2\nstart y = 1.2\nstart z = 1.2\nuntil 5",
     "x", 4.3955631, 2e-05},
    {"coupled-masses",
     "2*a'' + b''*cos(a - b) + b'^2*sin(a - b) + 2*sin(a) = 0\nb'' + a''*cos(a - b) - a'^2*sin(a - "
     "b) + sin(b) = 0\nstart a = 1, b = 0\noutput E = a'^2 + b'^2/2 + a'*b'*cos(a - b) - 2*cos(a) "
     "- cos(b)",
     "E", -2.0806046117, 1e-5},
    {"third-order", "d³x/dt³ = x\nhistory x = exp(t)\nuntil 1", "x''", G_E, 1e-6},
    {"staircase-delay", "x' = -x(floor(t))/2\nhistory x = 1\nuntil 5", "x", 1.0 / 32, 1e-9},
    {"neutral-jumps", "x' = -x'(t - 1)\nhistory x = t\nuntil 300.5", "x", -0.5, 1e-7},
    {"history-of-slope", "x' = x'(t - 1)\nhistory x = 0, x' = 2\nuntil 2.5", "x", 5, 1e-8},
    {"pulse-in-history", "x' = x(t/2 - 1)\nhistory x = 1000*(abs(t + 0.5) < 1e-4)\nuntil 2", "x",
     0.4, 1e-6},
    {"future-not-taken", "x' = if(t > 1, x(1 + 0*t), 1)\nhistory x = 0\nuntil 3", "x", 3, 1e-8},
    {"volterra", "x' = -integral(x(s), s, 0, t)\nhistory x = 1\nuntil 20", "x", 0.408082062, 2e-6},
    {"narrow-kernel",
     "x' = -integral(x(t - s)*exp(-(s - 1)^2/2e-8), s, 0, 10)/sqrt(2e-8*pi)\nhistory x = 1\nuntil "
     "3",
     "x", -1.0 / 6, 1e-6},
    {"singular-kernel",
     "x' = integral(y(t - s)/sqrt(s), s, 0, 1), y' = 1\nhistory x = 0, y = t\nuntil 1", "x",
     1.0 / 3, 1e-6},
    {"switch-on-integral",
     "x' = 1, y' = (integral(x(t - s), s, 0, 1) > 1.2)\nhistory x = t, y = 0\nuntil 2", "y", 0.3,
     1e-6},
    {"elastic-ball", "y'' = -2\nstart y = 1\nwhen y = 0: y' = -y'\nuntil 1000.5", "y", 0.75, 1e-6},
    {"daily-dose", "x' = 0\nx(0) = 0\nwhen mod(t, 24) = 0: x = x + 1\nuntil 100", "x", 4, 1e-12},
    {"last-dose", "x' = 0\nx(0) = 0\nwhen mod(t, 12) = 0: x = x + (t <= 48)\nuntil 60", "x", 4,
     1e-12},
    {"dose-at-the-end", "x' = 0\nx(0) = 0\nwhen mod(t, 0.1) = 0: x = x + 1\nuntil 0.7", "x", 7,
     1e-12},
    {"saturated-decay", "c' = -10*c/(1e-9 + c)\nc(0) = 100\nuntil 20", "c", 0, 1e-9},
    {"saturated-square", "c' = -10*c^2/(1e-12 + c^2)\nc(0) = 100\nuntil 20", "c", 1e-14, 1e-16},
    {"saturated-growth",
     "S' = -2*X*S*(1e-6 + S)^-1, X' = X*S*(1e-6 + S)^-1\nstart S = 100, X = 0.1", "X", 50.1, 1e-5},
    {"removable-pole", "x' = (x^2 - 1)/(x - 1)\nx(0) = 0\nuntil 1", "x", G_E - 1, 1e-5},
    {"histories-of-a-network",
     "x[i]' = x[mod(i, 20) + 1](t - 1 - i/20) for i in 1 .. 20\nhistory x[i] = i*t for i in 1 .. "
     "20\nuntil 1",
     "x4", -3.5, 1e-9},
    {"swap", "x' = 0, y' = 0\nstart x = 1, y = 2\nwhen t > 1: x = y, y = x", "y", 1, 1e-12},
    {"none-at-start",
     "x' = 1, n' = 0\nstart x = 0, n = 0\nwhen x > 0: n = n + 1\nwhen x = 0: n = n + 1\nwhen x > "
     "-1: n = n + 1",
     "n", 0, 1e-12},
    {"cascade", "x' = 0, n' = 0\nstart x = 0, n = 0\nwhen t = 1: x = 2\nwhen x > 1: n = t", "n", 1,
     1e-12},
    {"delayed-jump",
     "x' = 0, n' = 0\nhistory x = 0, n = 0\nwhen t = 1: x = 1\nwhen x(t - 0.3) > 0.5: n = t", "n",
     1.3, 1e-12},
    {"grazing", "x' = cos(t), n' = 0\nstart x = 0, n = 0\nwhen x > 0.9999: n = n + 1\nuntil 60",
     "n", 10, 1e-12},
    {"exponential-spike",
     "v' = exp(v), n' = 0\nstart v = 0, n = 0\nwhen v > 60: v = 0, n = n + 1\nuntil 3.5", "v",
     G_LN2, 2e-5},
    {"very-stiff", "x' = -1e12*(x - cos(t))\nhistory x = 1\nuntil 100", "x", 0.862318872, 1e-6},
    {"robertson",
     "a' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2\nstart a = 1, b = 0, c "
     "= 0\nuntil 1e11",
     "a", 2.0833401497e-8, 1e-13},
    {"stiff-with-events",
     "x' = -1e8*(x - y), y' = 1\nstart x = 0, y = 0\nwhen x > 1: y = 0, x = 0\nuntil 10.5", "x",
     0.5, 1e-6},
    {"diffusion",
     "n = 99\nu[i]' = (n + 1)^2*(if(i > 1, u[i - 1], 0) - 2*u[i] + if(i < n, u[i + 1], 0)) for i "
     "in 1 .. n\nstart u[i] = sin(pi*i/(n + 1)) + sin(50*pi*i/(n + 1)) for i in 1 .. n\nuntil 0.5",
     "u[50]", 0.0071948028306221545, 1e-7},
};

static guint
column_of(const SolveCurve *curve, const char *name)
{
  const int column = dde_model_find_column(curve->problem->setup->model, name);

  g_assert_cmpint(column, >=, 0);
  return column;
}

static void
test_case(gconstpointer data)
{
  const Case *own = data;
  g_autoptr(SolveCurve) curve = support_solve(own->text, "", SOLVE_METHOD_AUTO);

  g_assert_cmpstr(curve->note, ==, NULL);
  g_assert_cmpfloat_with_epsilon(
      solve_curve_value(curve, column_of(curve, own->column), curve->problem->until), own->value,
      own->margin);
}

static void
test_ends(void)
{
  static const struct {
    const char *text;
    SolveStop stop;
    double end;
    const char *note;
  } ends[] = {
      /* Shampine and Thompson's suitcase, with the time from their tutorial. */
      {"q'' = sin(q) - 0.248*s*cos(q) - q(t - 0.1) + 0.75*sin(1.37*t + asin(0.248/0.75))\ns' = 0\n"
       "history q = 0, s = 1\nwhen q = 0: q' = 0.913*q', s = -s\nwhen abs(q) = pi/2: stop\nuntil "
       "12",
       SOLVE_STOP_DONE, 11.670393497, NULL},
      {"x' = 1, n' = 0\nstart x = 0, n = 0\nwhen x > 1: x = 0, n = n + 1\nwhen n = 3: stop",
       SOLVE_STOP_DONE, 3, NULL},
      {"h' = -1/sqrt(h)\nh(0) = 1\nwhen h < 0: stop", SOLVE_STOP_DONE, 2.0 / 3, NULL},
      {"y'' = -2\nstart y = 1\nwhen y < 0: y' = -0.5*y'", SOLVE_STOP_ENDLESS, 3,
       "pile up near t = 3"},
      {"y'' = -2\nstart y = 2\nwhen y = 1: y' = -0.2*y'", SOLVE_STOP_ENDLESS, 1.5, "pile up"},
      {"x' = 1\nx(0) = 0\nwhen x > 1: x = -2\nwhen x < -1: x = 2", SOLVE_STOP_ENDLESS, 1,
       "pile up"},
      {"x' = 1, y' = x(t + x - 2)\nhistory x = 0, y = 0", SOLVE_STOP_FUTURE, 2, "At t = 2 "},
      {"x' = x(1 + sin(t))\nhistory x = 1", SOLVE_STOP_FUTURE, 0, "write x*(…)"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(ends); i++) {
    g_autoptr(SolveCurve) curve = support_solve(ends[i].text, "", SOLVE_METHOD_AUTO);

    g_test_message("%s: %s", ends[i].text, curve->note);
    g_assert_cmpint(curve->stop, ==, ends[i].stop);
    g_assert_true(curve->halted == (ends[i].stop == SOLVE_STOP_DONE));
    g_assert_cmpfloat_with_epsilon(curve->end, ends[i].end,
                                   ends[i].stop == SOLVE_STOP_FUTURE ? 1e-4 : 1e-5);
    g_assert_true(ends[i].note ? strstr(curve->note, ends[i].note) != NULL : curve->note == NULL);
  }
}

static void
test_event_times(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("v' = 2 - v\nv(0) = 0\nwhen v > 1: v = 0\nwhen t = 10: v = 0.5\nuntil 10.1", "",
                    SOLVE_METHOD_AUTO);

  g_assert_cmpuint(curve->n_events, ==, 15);
  for (guint k = 0; k < 14; k++)
    g_assert_cmpfloat_with_epsilon(curve->event_times[k], (k + 1) * G_LN2, 1e-6);
  g_assert_cmpfloat(curve->event_times[14], ==, 10);
  g_assert_cmpfloat(solve_curve_value(curve, 0, 10), ==, 0.5);

  g_autoptr(SolveCurve) counter =
      support_solve("x' = 0\nx(0) = 0\nwhen mod(t, 0.1) = 0: x = x + 1\nwhen t = 0.7: stop", "",
                    SOLVE_METHOD_AUTO);

  for (guint k = 1; k <= 7; k++)
    g_assert_cmpfloat(solve_curve_value(counter, 0, k / 10.0), ==, k);
}

static void
test_averaged_pole(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("c' = -(10 + sin(Omega*t))*c/(1e-6 + c)\nc(0) = 100\nOmega = 500\nuntil 20", "",
                    SOLVE_METHOD_AUTO);

  g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 20), 0, 1e-9);
}

/* Its cost follows the solution, and not the rates; and its values hold between the steps. */
static void
test_stiffness(void)
{
  g_autoptr(SolveCurve) mild = support_solve("toggle", "", SOLVE_METHOD_DIRECT);

  g_assert_false(mild->stiff);
  for (int power = 4; power <= 12; power += 4) {
    g_autofree char *settings = g_strdup_printf("k=1e%d until=100", power);
    g_autoptr(SolveCurve) curve =
        support_solve("x' = -k*(x - sin(t)) + 0.9*k*(x(t - 0.001) - sin(t - 0.001)) + "
                      "cos(t)\nhistory x = sin(t)\nk = 1",
                      settings, SOLVE_METHOD_AUTO);

    g_assert_true(curve->stiff && curve->note == NULL);
    g_assert_cmpuint(curve->calls, <, 5000000);
    for (guint k = 1; k < 270; k++)
      g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 0.37 * k), sin(0.37 * k), 2e-6);
  }
}

#define FORCED "history x = 1 + t\nparam Omega = 200\nuntil 2.5\n"

/* Each integral has a twin that is a chain of ordinary delay equations. */
static void
test_averaged_integrals(void)
{
  static const char *const twins[][2] = {
      {FORCED "x' = -integral(x(t - s)*exp(-s), s, 0, 1) + Omega*sin(Omega*t)",
       FORCED "x' = -I + Omega*sin(Omega*t)\nI' = x - exp(-1)*x(t - 1) - I\nI(0) = exp(-1)"},
      {FORCED "x' = -tanh(integral(x(s)^3*(t - s), s, t - 1.5, t)) + 9*sign(sin(Omega*t))", FORCED
       "x' = -tanh(J) + 9*sign(sin(Omega*t))\nI' = x^3 - x(t - 1.5)^3\nJ' = I - 1.5*x(t - 1.5)^3\n"
       "start I = 0.234375, J = 0.028125"},
      {FORCED "x' = integral(sin(x(t + s) - x)*(s < -0.25), s, -1, 0)/integral(2*s, s, 0, 1) + "
              "Omega*cos(Omega*t)/2",
       FORCED
       "x' = S*cos(x) - C*sin(x) + Omega*cos(Omega*t)/2\nS' = sin(x(t - 0.25)) - sin(x(t - 1))\n"
       "C' = cos(x(t - 0.25)) - cos(x(t - 1))\nstart S = 1 - cos(0.75), C = sin(0.75)"},
  };

  for (gsize i = 0; i < 2 * G_N_ELEMENTS(twins); i++) {
    const char *settings = i % 2 ? "Omega=1e6" : "Omega=200";
    g_autoptr(SolveCurve) curve = support_solve(twins[i / 2][0], settings, SOLVE_METHOD_AUTO);
    g_autoptr(SolveCurve) twin = support_solve(twins[i / 2][1], settings, SOLVE_METHOD_AUTO);

    g_test_message("%s at %s", twins[i / 2][0], settings);
    g_assert_true(curve->method == SOLVE_METHOD_TWOSCALE && curve->note == NULL);
    g_assert_nonnull(curve->problem->not_averageable);
    for (guint k = 1; k <= 25; k++)
      g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 0.0997 * k),
                                     solve_curve_value(twin, 0, 0.0997 * k), 2e-6);
  }
}

static void
test_what_is_averaged(void)
{
  static const struct {
    const char *lines;
    const char *reason;
  } models[] = {
      {"x'' + x' + x(t - 1) = sin(Omega*t)\noutput e = x(t - 2)^2", NULL},
      {"x' = y[2]\ny[i]' = -x(t - 1) + i*sin(Omega*t), y[i](0) = 0 for i in 1 .. 2", NULL},
      {"x' = -x(t - 1)*integral(exp(-s^2), s, 0, 1) + sin(Omega*t)", NULL},
      {"x' = -x(t/2) + sin(Omega*t)", "constant delays"},
      {"x' = -x'(t - 1)/2 + sin(Omega*t)", "delayed derivative"},
      {"x' = -integral(x(s), s, 0, t) + sin(Omega*t)", "fixed stretch"},
      {"x' = -x + sin(Omega*t)\nwhen x < 0.5: x = 1", "events"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(models); i++) {
    g_autofree char *text = g_strconcat(FORCED, models[i].lines, NULL);
    g_autoptr(SolveProblem) problem = support_problem(text, "");
    g_autoptr(SolveCurve) sam = solve_run(problem, SOLVE_METHOD_SAM, NULL, NULL);

    g_test_message("%s", models[i].lines);
    g_assert_true((sam != NULL) == (models[i].reason == NULL));
    g_assert_true(sam || strstr(problem->not_periodic, models[i].reason));
  }
}

/* The fast forcing is far above the rates, and those are far above the motion. */
static void
test_stiff_averaging(void)
{
  static const char *const texts[] = {
      "x' = -1e4*(x - cos(t)) + 0.1*Omega*cos(Omega*t)\nx(0) = 1",
      "u[i]' = -1e4*(u[i] - if(i > 1, u[i - 1], cos(t))) + (i == 1)*0.1*Omega*cos(Omega*t) for i "
      "in 1 .. 12\n"
      "start u[i] = 1 for i in 1 .. 12",
  };

  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autofree char *text = g_strconcat(texts[i], "\nOmega = 1e6\nuntil 20", NULL);
    g_autoptr(SolveCurve) curve = support_solve(text, "", SOLVE_METHOD_AUTO);
    const double k = 1e4, theta = 1e6 * 20;
    const double exact = k * (k * cos(20) + sin(20)) / (k * k + 1) +
                         1e5 * (k * cos(theta) + 1e6 * sin(theta)) / (k * k + 1e12);

    g_assert_true(curve->method == SOLVE_METHOD_TWOSCALE && curve->note == NULL);
    g_assert_cmpuint(curve->calls, <, 3000000);
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 20), exact, 1e-6);
  }
}

/* x = 1 + sin(Ωt) exactly. */
static void
test_outputs(void)
{
  static const SolveMethod methods[] = {SOLVE_METHOD_DIRECT, SOLVE_METHOD_TWOSCALE,
                                        SOLVE_METHOD_SAM4};
  const char *text = "x' = Omega*cos(Omega*t)\nx(0) = 1\nOmega = 100*pi\nuntil 4\n"
                     "output e = t*x^2, u = t + sin(Omega*t + 1)";

  for (gsize i = 0; i < G_N_ELEMENTS(methods); i++) {
    g_autoptr(SolveCurve) curve =
        support_solve(text, i == 1 ? "Omega=1e5*pi" : "micro=256 steps=4", methods[i]);
    const double omega = curve->problem->omega, crest = 4 - 1.5 * G_PI / omega;
    double sums[2] = {0}, low = INFINITY, high = -INFINITY;

    solve_curve_integrate(curve, 1, 0, 4, 0, sums);
    solve_curve_extremes(curve, 1, 0, 4, &low, &high);
    g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 1, crest), 4 * crest, 1e-6);
    g_assert_cmpfloat_with_epsilon(sums[0], 12 - 8 / omega, 1e-6);
    g_assert_cmpfloat_with_epsilon(high, 4 * crest, 1e-4);
    g_assert_cmpfloat_with_epsilon(low, 0, 1e-6);
  }

  g_autoptr(SolveCurve) sam = support_solve(text, "", SOLVE_METHOD_SAM);
  g_autoptr(SolveCurve) mean = support_solve(text, "Omega=1e5", SOLVE_METHOD_MEAN);

  g_assert_cmpfloat_with_epsilon(solve_curve_value(sam, 2, 1.2345), 1.2345 + sin(1), 1e-9);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(mean, 1, 3), 4.5, 1e-4);
}

static void
test_many_delays(void)
{
  g_autoptr(SolveCurve) curve =
      support_solve("x[i]' = sum(x[j](t - 1 - (i*n + j)/n^2), j, 1, n)/n for i in 1 .. n\nn = 20\n"
                    "history x[i] = 0 for i in 1 .. n\nstart x[i] = 1 for i in 1 .. n\nuntil 2",
                    "", SOLVE_METHOD_AUTO);

  /* Each link adds a ramp from its own delay on. */
  g_assert_cmpuint(curve->problem->n_delays, ==, 400);
  g_assert_cmpstr(curve->note, ==, NULL);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 2), 2 - 30.5 / 400, 2e-6);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/equations/value/", cases[i].name, NULL);

    g_test_add_data_func(path, &cases[i], test_case);
  }
  g_test_add_func("/equations/ends", test_ends);
  g_test_add_func("/equations/event-times", test_event_times);
  g_test_add_func("/equations/averaged-pole", test_averaged_pole);
  g_test_add_func("/equations/stiffness", test_stiffness);
  g_test_add_func("/equations/averaged-integrals", test_averaged_integrals);
  g_test_add_func("/equations/what-is-averaged", test_what_is_averaged);
  g_test_add_func("/equations/stiff-averaging", test_stiff_averaging);
  g_test_add_func("/equations/outputs", test_outputs);
  g_test_add_func("/equations/many-delays", test_many_delays);
  return g_test_run();
}
