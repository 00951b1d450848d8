/* A model's lines set as mathematics. */
#include "test-support.h"

/* Takes @markup, and gives it with its tags as ^{ } and _{ }, and with | where it may break. */
static char *
outline(char *markup)
{
  static const char *const swaps[][2] = {{"<span allow_breaks=\"false\">", ""},
                                         {"</span>", ""},
                                         {" ", "|"},
                                         {"<i>", ""},
                                         {"</i>", ""},
                                         {"<sup>", "^{"},
                                         {"</sup>", "}"},
                                         {"<sub>", "_{"},
                                         {"</sub>", "}"},
                                         {"\u00a0", " "},
                                         {"\u202f", " "},
                                         {"\u200a", ""}};
  GString *text = g_string_new(markup);

  for (gsize i = 0; i < G_N_ELEMENTS(swaps); i++)
    g_string_replace(text, swaps[i][0], swaps[i][1], 0);
  g_free(markup);
  return g_string_free(text, FALSE);
}

static void
assert_line(const char *text, guint line, const char *expected)
{
  g_autoptr(DdeModel) model = test_parse(text);
  g_autofree char *shown = outline(dde_model_line_markup(model, line));

  g_assert_cmpstr(shown, ==, expected);
}

static void
test_formulas(void)
{
  static const char *const cases[][2] = {
      {"a/(1 + x^b) - x(t - 1) + a*sin(b*t)", "a/(1 + x^{b})|− x(t − 1)|+ a sin(bt)"},
      {"((a*b))*(x) - (a - b)", "abx|− (a − b)"},
      {"a/b*x + a/(b*x) + a/b/x", "(a/b) x|+ a/(bx)|+ (a/b)/x"},
      {"(-a)^2 + -a*b - (a^b)^x", "(−a)^{2}|+ (−ab)|− (a^{b})^{x}"},
      {"-(a + b)*x*2", "−(a + b) x·2"},
      {"x*x(t - 1)", "x·x(t − 1)"},
      {"(a < b)*2.5e-9*abs(x)", "(a &lt; b)·2.5×10^{−9}|x|"},
      {"-x'(t - a)", "−x′(t − a)"},
      {"a*(1 - x)*past(x, -x)", "a·(1 − x) x(−x)"},
      {"a*sum(x^j + b, j, 1, 3)", "a ∑_{j=1}^{3} (x^{j} + b)"},
      {"a*sum(x^j, j, 0, 2)*b", "a(∑_{j=0}^{2} x^{j}) b"},
      {"integral(x(t - s), s, 0, a + b)", "∫_{0}^{a+b} x(t − s) ds"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf("x' = %s\nhistory x = 1\na = 1, b = 1", cases[i][0]);
    g_autofree char *expected = g_strconcat("x′ = ", cases[i][1], NULL);

    assert_line(text, 0, expected);
  }
  assert_line("x' = f(x, 1)\nlet f(u, k_on) = exp(u)*k_on\nstart x = 1", 1,
              "f(u, k_{on}) = exp(u) k_{on}");
  assert_line("x' = sum(x)\nlet sum(u) = u\nstart x = 1", 0, "x′ = sum(x)");
}

static void
test_derivatives(void)
{
  static const char *const cases[][2] = {
      {"x'' + 2*x' = -x", "x″|+ 2x′|= −x"},
      {"ẍ + 2*ẋ = -x", "ẍ|+ 2ẋ|= −x"},
      {"d^2x/dt^2 + 2*dx/dt = -x", "d^{2}x/dt^{2}|+ 2(dx/dt)|= −x"},
      {"2*x'''' = x'''", "2x^{(4)} = x‴"},
  };
  g_autoptr(DdeModel) first = test_parse("x'' + 2*x' = -x\nstart x = 1");

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat(cases[i][0], "\nstart x = 1", NULL);
    g_autoptr(DdeModel) model = test_parse(text);

    assert_line(text, 0, cases[i][1]);
    g_assert_cmpint(dde_model_same_line(first, model, 0), ==, i < 3);
  }
}

static void
test_arrays_and_events(void)
{
  static const char text[] = "u[i]' = k[i, 1]*u[n + 1 - i](t - 1) for i in 1 .. n\n"
                             "when u[1] > 1: u[1] = 0, u[2] = u[2] + 1\n"
                             "when t = 5: stop\n"
                             "output e = u[1]^2\n"
                             "history u[i] = i for i in 1 .. n\n"
                             "param k[i, 1] = 1 for i in 1 .. n\n"
                             "let n = 500\n";
  g_autoptr(DdeModel) model = test_parse(text);
  const char *const expected[] = {"u_{i}′ = k_{i,1}u_{n+1−i}(t − 1), |i = 1, …, n", "e = u_{1}^{2}",
                                  "n = 500", "when|u_{1} &gt; 1:|u_{1} ← 0,|u_{2} ← u_{2} + 1",
                                  "when|t = 5:|stop"};
  g_autofree char *history = outline(dde_model_history_markup(model, 7, FALSE));

  g_assert_cmpuint(model->n_lines, ==, G_N_ELEMENTS(expected));
  for (guint i = 0; i < model->n_lines; i++) {
    g_autofree char *shown = outline(dde_model_line_markup(model, i));

    g_assert_cmpstr(shown, ==, expected[i]);
  }
  g_assert_cmpstr(history, ==, "u_{i}(t) = i, |i = 1, …, n");
  g_assert_null(dde_model_history_markup(model, 7, TRUE));
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/markup/formulas", test_formulas);
  g_test_add_func("/markup/derivatives", test_derivatives);
  g_test_add_func("/markup/arrays-and-events", test_arrays_and_events);
  return g_test_run();
}
