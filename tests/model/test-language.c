/* What a correct text means. */
#include "test-support.h"

#include <math.h>
#include <string.h>

#include "model/dde-open.h"

static void
test_formulas(void)
{
  const struct {
    const char *formula;
    double value;
  } cases[] = {
      {"-x^2", -4},
      {"2^3^2", 512},
      {"2**3**2", 512},
      {"1/2", 0.5},
      {"x^-1", 0.5},
      {"8/x/2", 2},
      {"1 - x - 3", -4},
      {"x*-3", -6},
      {"+x - -1", 3},
      {"1 + x*3 > 6", 1},
      {"x <= 2", 1},
      {"x < 2", 0},
      {"x >= 3", 0},
      {"x == 2", 1},
      {"x != 2", 0},
      {"x ≥ 2", 1},
      {"if(x > 1, a, 5)", 3},
      {"IF(x < 1, a, 5)", 5},
      {"heav(x - 2)", 1},
      {"sign(x - 2)", 0},
      {"mod(1 - x, 3)", 2},
      {"min(x, a) + 10*max(x, a)", 32},
      {"ln(x) - log(x)", 0},
      {"atan2(x, a)", atan2(2, 3)},
      {"Sin(t)", sin(0.5)},
      {"pi", G_PI},
      {"16π", 16 * G_PI},
      {"-2 pi*x", -4 * G_PI},
      {"x(t)", 2},
      {"x(t - 0)", 2},
      {"x(t - 1)^2", 49},
      {"x(t − a)²", 49},
      {"x³ · a⁻¹ × 3", 8},
      {"[x + {1}]÷a", 1},
      {"1e−1", 0.1},
      {".5 + 2.", 2.5},
      {"𝑥 – 𝑎", -1},
      {"x +\n  a", 5},
      {"x  # so far\n\n+ a", 5},
      {"max(x,\n  a\n)", 3},
      {"x \\\n*a", 6},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text =
        g_strdup_printf("x' = %s\nhistory x = 1\nparam a = 3", cases[i].formula);
    g_autoptr(DdeModel) model = test_parse(text);
    g_test_message("%s", cases[i].formula);
    g_assert_cmpfloat(test_eval(model, model->variables[0].rhs), ==, cases[i].value);
  }
}

static void
test_derivatives(void)
{
  static const char *const heads[] = {"x1'",       "x₁′",     "x1’(t)", "dx1/dt",     "dx₁(t)/dt",
                                      "d x1 / dt", "d/dt x1", "ẋ₁",     "x\u03071(t)"};

  for (gsize i = 0; i < G_N_ELEMENTS(heads); i++) {
    g_autofree char *text = g_strconcat(heads[i], " = 3*x1\nhistory x1 = 1", NULL);
    g_autoptr(DdeModel) model = test_parse(text);
    g_assert_cmpstr(model->variables[0].name, ==, "x1");
    g_assert_cmpstr(model->variables[0].label, ==, "x₁");
    g_assert_cmpfloat(test_eval(model, model->variables[0].rhs), ==, 6);
  }
}

static void
test_names(void)
{
  g_autoptr(DdeModel) model = test_parse("θ' = \u2126*omega + µ + ϕ_1 + k_on + start + d\n"
                                         "start' = 0\nd' = 0\n"
                                         "start theta = 1\nstart start = 2\nstart d = 3\n"
                                         "param Omega = 2\nparam ω = 3\nparam mu = 4\n"
                                         "param phi_1 = 5\nparam k_on = 6\n");
  static const char *const labels[] = {"Ω", "ω", "μ", "φ₁", "k_on"};

  g_assert_cmpstr(model->variables[0].name, ==, "theta");
  g_assert_cmpfloat(test_eval(model, model->variables[0].rhs), ==, 28);
  g_assert_cmpfloat(test_eval(model, model->variables[1].history), ==, 2);
  for (guint i = 0; i < model->n_params; i++) {
    g_assert_cmpstr(model->params[i].label, ==, labels[i]);
    g_assert_cmpint(dde_model_find_param(model, model->params[i].name), ==, i);
  }
  g_assert_cmpint(dde_model_find_param(model, "\u2126"), ==, 0);
  g_assert_cmpint(dde_model_find_param(model, "theta"), ==, -1);
  g_assert_cmpint(dde_model_find_variable(model, "\xff"), ==, -1);
  g_assert_cmpstr(model->title, ==, "test");
}

static void
test_every_line(void)
{
  g_autoptr(DdeModel) model = test_open_sample("features.dde");

  g_assert_cmpstr(model->title, ==, "Every kind of line");
  g_assert_cmpstr(model->about, ==, "Not a model of anything.");
  g_assert_null(model->source);
  g_assert_cmpfloat_with_epsilon(test_eval(model, model->variables[0].rhs),
                                 -7 + 64.0 / 65 + 0.5 * cos(16 * G_PI * G_PI), 1e-13);
  g_assert_cmpfloat(test_eval(model, model->variables[0].history), ==, 1.5);
  g_assert_cmpuint(model->variables[0].start, ==, DDE_NONE);
  g_assert_cmpfloat(test_eval(model, model->variables[1].start), ==, -0.5);
  g_assert_cmpuint(model->n_delays, ==, 2);
  g_assert_cmpfloat(test_eval(model, model->delays[0]), ==, 0.5);
  g_assert_cmpfloat(test_eval(model, model->delays[1]), ==, 0.25);
  g_assert_cmpfloat(test_eval(model, model->fast), ==, 32 * G_PI * G_PI);
  g_assert_cmpuint(model->slow, ==, DDE_NONE);
  g_assert_true(model->until == 2 && model->steps == 8 && model->micro == 32 && model->tol == 1e-8);
  g_assert_true(model->params[0].log && model->params[0].min == 1 && model->params[0].max == 1e3);
  g_assert_cmpint(model->fast_param, ==, 0);
  g_assert_cmpint(model->amplitude_param, ==, 1);
  g_assert_cmpint(model->delay_param, ==, 2);
  g_assert_cmpuint(model->n_warnings, ==, 0);
}

static void
test_delays(void)
{
  g_autoptr(DdeModel) model = test_parse("x' = x(t - a) + x(-a + t) + f(t - a) + x(t - a + 1)\n"
                                         "let f(t) = x(t)\nlet idle = x(t - 9)\n"
                                         "history x = 1\nparam a = 3\n");

  g_assert_cmpuint(model->n_delays, ==, 2);
  g_assert_cmpfloat(test_eval(model, model->delays[0]), ==, 3);
  g_assert_cmpfloat(test_eval(model, model->delays[1]), ==, 2);
  g_assert_cmpuint(model->fast, ==, DDE_NONE);
}

static void
test_default_ranges(void)
{
  g_autoptr(DdeModel) model = test_parse(
      "x' = k*x(t - tau) + c + B*x + F*sin(Omega*t)\nhistory x = 1\nparam Omega = 60\n"
      "param tau = 0.7\nparam k = -3\nparam c = 0\nparam F = 2.5\nparam B = 9 in 0..1\n");
  static const double ranges[][2] = {{5, 1e5}, {0.05, 2}, {-10, 10}, {-1, 1}, {0, 5}, {0, 9}};

  for (guint i = 0; i < model->n_params; i++) {
    g_assert_cmpfloat(model->params[i].min, ==, ranges[i][0]);
    g_assert_cmpfloat(model->params[i].max, ==, ranges[i][1]);
    g_assert_cmpint(model->params[i].log, ==, i == 0);
  }
  g_assert_cmpint(model->amplitude_param, ==, 4);
}

static void
test_builtins(void)
{
  g_autofree char *messages = NULL;

  g_assert_true(g_file_get_contents(
      g_test_get_filename(G_TEST_DIST, "..", "src", "model", "dde-builtins.c", NULL), &messages,
      NULL, NULL));

  g_autoptr(GRegex) line_break = g_regex_new("\"\\s+\"", 0, 0, NULL);
  g_autofree char *joined = g_regex_replace_literal(line_break, messages, -1, 0, "", 0, NULL);

  g_assert_cmpuint(g_strv_length((char **) dde_model_builtins()), ==, 10);
  for (const char *const *name = dde_model_builtins(); *name != NULL; name++) {
    g_autoptr(DdeModel) model = dde_model_open(*name, NULL);
    g_autofree char *title = g_strdup_printf("N_(\"%s\")", model->title);
    g_autofree char *about = g_strdup_printf("N_(\"%s\")", model->about);
    const double span = model->n_delays > 0 ? test_eval(model, model->delays[0]) : model->until;

    test_assert_contains(joined, title);
    test_assert_contains(joined, about);
    g_assert_cmpuint(model->n_warnings, ==, 0);
    /* Where there is fast forcing, H is at least T. */
    if (model->fast != DDE_NONE)
      g_assert_cmpfloat(span / (model->steps > 0 ? model->steps : 4), >=,
                        2 * G_PI / test_eval(model, model->fast));
  }
}

static void
test_open_failures(void)
{
  static const char *const cases[][2] = {
      {"togle", "toggle, toggle-strong"}, {"no/such.dde", "No such file"}, {".", "directory"}};

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(dde_model_open(cases[i][0], &error));
    g_assert_error(error, DDE_ERROR, DDE_ERROR_READ);
    test_assert_contains(error->message, cases[i][1]);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/language/formulas", test_formulas);
  g_test_add_func("/language/derivatives", test_derivatives);
  g_test_add_func("/language/names", test_names);
  g_test_add_func("/language/every-line", test_every_line);
  g_test_add_func("/language/delays", test_delays);
  g_test_add_func("/language/default-ranges", test_default_ranges);
  g_test_add_func("/language/builtins", test_builtins);
  g_test_add_func("/language/open-failures", test_open_failures);
  return g_test_run();
}
