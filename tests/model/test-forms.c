/* The forms in which people write equations, and what each comes to. */
#include <math.h>
#include <string.h>

#include "test-support.h"

static void
test_same_meaning(void)
{
  static const char *const pairs[][2] = {
      {"2*x' + x = 3*x' - 1", "x' = x + 1"},
      {"x' = max(x, t, 2, 1) - min(9, x, t)", "x' = max(2, max(x, t)) - min(x, t)"},
      {"0 = x' + x", "x' = -x"},
      {"ẍ + ẋ/2 = -x(t - 1)", "x'' = -x(t - 1) - x'/2"},
      {"d²x/dt² + dx/dt = x", "x'' = x - x'"},
      {"d^2x/dt^2 = x - dx(t)/dt", "x'' = x - x'"},
      {"d2x/dt2 = x", "d^2/dt^2 x = x"},
      {"d/dt ẋ = x", "x″ = x"},
      {"x' + y' = 3*x\nx' - y' = y\nstart y = 0",
       "x' = (3*x + y)/2\ny' = (3*x - y)/2\nstart y = 0"},
      {"x' = y'^2\ny' = -x\ny(0) = 2", "x' = x^2\ny' = -x\nstart y = 2"},
      {"x' = c(t - 1)\nc = t*x(t - 2)", "x' = (t - 1)*x(t - 3)"},
      {"x' = past(x, t - 1) + f(2)\nf(u) = u*x", "x' = x(t - 1) + 2*x"},
      {"x' = sum(k*x^k, k, 1, 3) + sum(1, k, 1, 0)", "x' = x + 2*x^2 + 3*x^3"},
      {"x' = integral(x, s, 1, 4)", "x' = 3*x"},
      {"x' = u[1] + u[2]\nu[i]' = if(i > 1, u[i - 1], x) + (i < n)*u[i + 1] for i in 1 .. n\nn = "
       "2\n"
       "start u[i] = i for i in 1 .. n",
       "x' = u1 + u2\nu1' = x + u2\nu2' = u1\nstart u1 = 1\nstart u2 = 2"},
      {"x' = w[2, 1] + w[1][2]\nw[i, j] = 10*i + j for i in 1 .. 2, j in 1 .. 2\nlet w[1, 2] = x",
       "x' = 21 + x"},
      /* A new word, dt and ÿ give way to a model's own names. */
      {"x' = sum(x) + past + integral*for\nlet sum(u) = 2*u\npast = x\nintegral = x, for = x",
       "x' = 3*x + x^2"},
      {"x' = when*output - stop\nwhen = x\noutput = x\nstop = x", "x' = x^2 - x"},
      {"x' = dx/dt\nlet dx = x\nlet dt = 2", "x' = x/2"},
      {"x' = ÿ\nlet ÿ = 3*x", "x' = 3*x"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
    g_autofree char *first = g_strconcat(pairs[i][0], "\nhistory x = t^2", NULL);
    g_autofree char *second = g_strconcat(pairs[i][1], "\nhistory x = t^2", NULL);

    g_test_message("%s", pairs[i][0]);

    g_autoptr(DdeModel) a = test_parse(first), b = test_parse(second);

    g_assert_cmpuint(a->n_variables, ==, b->n_variables);
    g_assert_cmpuint(a->n_delays, ==, b->n_delays);
    for (guint k = 0; k < a->n_variables; k++) {
      g_assert_cmpstr(a->variables[k].name, ==, b->variables[k].name);
      g_assert_cmpfloat_with_epsilon(test_eval(a, a->variables[k].rhs),
                                     test_eval(b, b->variables[k].rhs), 1e-13);
      g_assert_cmpfloat(test_eval(a, a->variables[k].history), ==,
                        test_eval(b, b->variables[k].history));
    }
  }
}

static void
test_columns(void)
{
  g_autoptr(DdeModel) model =
      test_parse("output e = θ1^2\nθ[i]''' = -θ[i] for i in 1 .. 2\nÿ = -y\n"
                 "history θ[i] = t^3 for i in 1 .. 2\nstart θ2' = 5\nhistory y = 1, y' = 4");
  static const char *const names[] = {"theta1",   "theta1'", "theta1''", "theta2", "theta2'",
                                      "theta2''", "y",       "y'",       "e"};

  g_assert_cmpuint(model->n_variables, ==, 8);
  g_assert_cmpuint(model->n_columns, ==, G_N_ELEMENTS(names));
  for (guint i = 0; i < model->n_columns; i++)
    g_assert_cmpstr(model->variables[i].name, ==, names[i]);
  g_assert_cmpstr(model->variables[4].label, ==, "θ₂′");
  g_assert_cmpint(dde_model_find_variable(model, "θ[2]′"), ==, 4);
  g_assert_cmpint(dde_model_find_variable(model, "e"), ==, -1);
  g_assert_cmpint(dde_model_find_column(model, "e"), ==, 8);
  g_assert_cmpfloat(test_eval(model, model->variables[2].history), ==, 3);
  g_assert_cmpfloat(test_eval(model, model->variables[4].start), ==, 5);
  g_assert_cmpfloat(test_eval(model, model->variables[7].history), ==, 4);
}

static void
test_parameters(void)
{
  g_autoptr(DdeModel) model = test_parse(
      "x' = a*b*c*d + sum(k[j], j, 1, n)\nx(0) = 1\na = 2*pi, b = -1 in -2 .. 0; c = 2*a\n"
      "param d = 4, n = 2\nparam k[i] = i in 0 .. 5 for i in 1 .. n # gains\n");
  g_autoptr(DdeSetup) setup = dde_setup_new(model);
  static const char *const names[] = {"a", "b", "d", "k1", "k2"};

  g_assert_cmpuint(model->n_params, ==, G_N_ELEMENTS(names));
  g_assert_cmpuint(model->n_warnings, ==, 1);
  test_assert_contains(model->warnings[0]->message, "“n” sets an index");
  dde_setup_replace(&setup, dde_setup_with_assignment(setup, "a=3", NULL));
  dde_setup_replace(&setup, dde_setup_with_assignment(setup, "k[1]=7", NULL));

  g_autofree char *text = dde_setup_to_text(setup);
  g_autoptr(DdeModel) reopened = test_parse(text);

  test_assert_contains(text, "\na = 3, b = -1 in -2 .. 0; c = 2*a\n");
  test_assert_contains(text, "# gains\nparam k1 = 7 in 0 .. 7\n");
  for (guint i = 0; i < model->n_params; i++) {
    g_assert_cmpstr(reopened->params[i].name, ==, names[i]);
    g_assert_cmpfloat(reopened->params[i].value, ==, setup->values[i]);
  }
}

static double
value_or_zero(const DdeModel *model, DdeId id)
{
  return id == DDE_NONE ? 0 : test_eval(model, id);
}

static void
test_frequencies(void)
{
  static const struct {
    const char *lines;
    double fast, slow, amplitude;
  } cases[] = {
      {"x'' + x = f*cos(w*t) + g*cos(W*t)\nf = 0.3, w = 1.5, g = 2, W = 10", 10, 1.5, 0.3},
      {"2*x' = -x - 3*f*x*sin(2*pi*t/9) + cos(50*t)\nf = 0.5", 50, 2 * G_PI / 9, 1.5},
      {"x' = -x + sin(40*t) + sin(80*t)", 40, 0, 0},
      {"x'' + x = 0.2*cos(1.2*t)\nuntil 100", 0, 1.2, 0.2},
      {"x' = -1000*x + sin(40*t)", 0, 40, 1},
      {"x' = -x + sin(40*t) + sin(30*t)", 0, 0, 0},
      {"x' = -x + A*sin(omega*t)\nA = 4, omega = 90", 0, 90, 4},
      {"x' = -x + sin(Omega*t) + 2*sin(3*t)\nOmega = 7", 7, 3, 2},
      {"x' = -x + sin(40*t) + sin(t)\nfast none\nslow none", 0, 0, 0},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat(cases[i].lines, "\nhistory x = 1", NULL);
    g_autoptr(DdeModel) model = test_parse(text);

    g_test_message("%s", cases[i].lines);
    g_assert_cmpfloat(value_or_zero(model, model->fast), ==, cases[i].fast);
    g_assert_cmpfloat_with_epsilon(value_or_zero(model, model->slow), cases[i].slow, 1e-15);
    g_assert_cmpfloat(value_or_zero(model, model->slow_amplitude), ==, cases[i].amplitude);
  }
}

/* A slider may take a frequency to where it would not be found. */
static void
test_saved_choice(void)
{
  g_autoptr(DdeModel) model =
      test_parse("x' = -x + cos(w*t) + cos(W*t)\nx(0) = 1\nw = 1, W = 10\n");
  g_autoptr(DdeSetup) setup = dde_setup_new(model);

  for (int value = 20; value > 0; value -= 17) {
    g_autoptr(DdeSetup) moved = dde_setup_with_value(setup, 1, value);
    g_autofree char *text = dde_setup_to_text(moved);
    g_autoptr(DdeModel) reopened = test_parse(text);

    g_assert_true((strstr(text, "fast W\nslow w\n") != NULL) == (value < 5));
    g_assert_cmpfloat(test_eval(reopened, reopened->fast), ==, value);
  }
}

static void
test_saved_zero_frequency(void)
{
  g_autoptr(DdeModel) model = test_parse("x' = -x + cos(w*t)\nx(0) = 0\nw = 0");
  g_autoptr(DdeSetup) setup = dde_setup_new(model);
  g_autoptr(DdeSetup) moved = dde_setup_with_value(setup, 0, 100);
  g_autofree char *text = dde_setup_to_text(moved);
  g_autoptr(DdeModel) reopened = test_parse(text);

  g_assert_cmpuint(reopened->fast, ==, DDE_NONE);
}

static void
test_idioms(void)
{
  static const char *const texts[][2] = {
      {"x' = -x\nwhen x < 0.5 and t > 1: stop", "Join conditions"},
      {"x' = if(x > 0 && t < 1, 1, 0)", "Join conditions"},
      {"x' = -integral(x(t - s), s, 0, inf)", "must be finite"},
      {"d/dt(x - 0.5*x(t - 1)) = -x", "term by term"},
      {"(x - 0.5*x(t - 1))' = -x", "term by term"},
      {"x' = -x\nx(1) = 1", "at t = 0 only"},
      {"x' = -x[t - 1]", "round brackets"},
      {"x' = -x\nw = [1,2,3]", "A list"},
      {"x' = sin^2(t)", "sin(x)^2"},
      {"x' = -x(t - 1)\nx(t) = 1 for t <= 0", "history x"},
      {"x' = -integral(x(t - s), s, 0, inf) + k\ninf = 9", "“k” is not defined"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autofree char *text = g_strconcat(texts[i][0], "\nhistory x = 1", NULL);
    g_autoptr(GError) error = NULL;

    g_assert_null(dde_model_parse(text, -1, "idiom", &error));
    g_test_message("%s", error->message);
    g_assert_nonnull(strstr(error->message, texts[i][1]));
  }

  g_autoptr(DdeModel) early = test_parse("x' = -x\nx(0) = 1\nwhen t = 0: x = 2");

  g_assert_cmpuint(early->n_warnings, ==, 1);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/forms/same-meaning", test_same_meaning);
  g_test_add_func("/forms/columns", test_columns);
  g_test_add_func("/forms/parameters", test_parameters);
  g_test_add_func("/forms/frequencies", test_frequencies);
  g_test_add_func("/forms/saved-choice", test_saved_choice);
  g_test_add_func("/forms/saved-zero-frequency", test_saved_zero_frequency);
  g_test_add_func("/forms/idioms", test_idioms);
  return g_test_run();
}
