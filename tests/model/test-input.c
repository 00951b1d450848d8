/* Text as people really write it: encodings, slips, and sizes. */
#include "test-support.h"

#include <string.h>

#include "model/dde-open.h"

static void
test_pasted(void)
{
  g_autoptr(DdeModel) pasted = test_open_sample("pasted.dde");
  g_autoptr(DdeModel) clean =
      dde_model_open(g_test_get_filename(G_TEST_DIST, "data", "models", "toggle.dde", NULL), NULL);

  test_assert_same_model(pasted, clean);
}

static void
test_encodings(void)
{
  static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                          "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};
  static const char *const line_ends[] = {"\n", "\r\n", "\r"};
  const char *plain = "title: Niño <b>& #1\n\tx'\u00a0= µ·x² – 1\nhistory\tx = 1\nparam µ = 2";
  g_autoptr(DdeModel) expected = test_parse(plain);

  g_assert_cmpstr(expected->title, ==, "Niño <b>& #1");
  g_assert_cmpfloat(test_eval(expected, expected->variables[0].rhs), ==, 7);
  for (gsize i = 0; i < 6 * G_N_ELEMENTS(encodings); i++) {
    const char *encoding = encodings[i / 6];
    const gboolean legacy = *encoding == 'W';
    const gboolean marked = !legacy && (i % 2 == 1 || g_str_has_prefix(encoding, "UTF-32"));
    g_autoptr(GString) text = g_string_append(g_string_new(marked ? "\ufeff" : ""), plain);
    g_autoptr(GError) error = NULL;
    gsize length = 0;

    g_string_replace(text, "\n", line_ends[i % 3], 0);

    g_autofree char *bytes = g_convert(text->str, -1, encoding, "UTF-8", NULL, &length, NULL);
    g_autoptr(DdeModel) model = dde_model_parse(bytes, length, "test", &error);
    g_assert_no_error(error);
    g_assert_cmpstr(model->text, ==, plain);
    g_assert_cmpuint(model->n_warnings, ==, legacy);
  }
}

static DdeDiagnostic *
refuse(const char *text, gssize length)
{
  g_autoptr(GError) error = NULL;
  DdeDiagnostic *fault = NULL;

  g_assert_null(dde_model_parse_full(text, length, "m.dde", &fault, &error));
  g_assert_error(error, DDE_ERROR, DDE_ERROR_TEXT);

  g_autofree char *expected =
      g_strdup_printf("m.dde:%u:%u: %s", fault->line, fault->column, fault->message);
  g_assert_cmpstr(error->message, ==, expected);
  return fault;
}

static void
test_not_text(void)
{
  g_autoptr(DdeDiagnostic) binary = refuse("x' = 1 + 2 + 3 + 4\nab\0cd", 24);
  g_autoptr(DdeDiagnostic) cut = refuse("\xff\xfex\0'\0=", 7);
  g_autoptr(DdeDiagnostic) empty = refuse(NULL, 0);
  g_autoptr(DdeDiagnostic) greek_code_page = refuse("x' = 2*\xf0", -1);

  g_assert_true(binary->kind == DDE_DIAGNOSTIC_ENCODING && binary->line == 2 &&
                binary->column == 3);
  g_assert_cmpint(cut->kind, ==, DDE_DIAGNOSTIC_ENCODING);
  test_assert_contains(empty->message, "no equation");
  test_assert_contains(greek_code_page->message, "save it as UTF-8");
}

static void
test_faults(void)
{
  static const struct {
    const char *lines;
    const char *marked; /* on the first line */
    DdeDiagnosticKind kind;
    const char *advice;
  } cases[] = {
#define FAULT(lines, marked, kind, advice) {lines, marked, DDE_DIAGNOSTIC_##kind, advice}
      FAULT("x' = 2x", "2x", MISSING_OPERATOR, "write 2*x"),
      FAULT("x' = B sin(Ω*t)", "B sin", MISSING_OPERATOR, "write B*sin"),
      FAULT("x' = Bsin(t)", "Bsin(t)", MISSING_OPERATOR, "write B*sin"),
      FAULT("x' = B*sin(Ωt)", "Ωt", UNKNOWN_NAME, "write Ω*t"),
      FAULT("x' = B(1 - x)", "B(1 - x)", MISSING_OPERATOR, "B*(…)"),
      FAULT("x' = x(1 - x)", "x(1 - x)", MISSING_OPERATOR, "x*(…)"),
      FAULT("x' = (1 - x)(1 + x)", ")(", MISSING_OPERATOR, ")*("),
      FAULT("x' = 1/2π", "2π", MISSING_OPERATOR, "2*π"),
      FAULT("x' = x^2π", "2π", MISSING_OPERATOR, "2*π"),
      FAULT("x' = sin x", "sin x", SYNTAX, "sin(x)"),
      FAULT("x' = sin²(x)", "sin²", SYNTAX, "sin(x)^2"),
      FAULT("x' = xⁿ", "ⁿ", SYNTAX, "x^n"),
      FAULT("x' = 0,5*x", "0,5", DECIMAL_COMMA, "0.5"),
      FAULT("x' = x(t - 0,5)", "x(t - 0,5)", DECIMAL_COMMA, "decimal point"),
      FAULT("x' = max(x, 0,5)", "max(x, 0,5)", DECIMAL_COMMA, "decimal point"),
      FAULT("param a = 1 in 0,5 .. 2", "0,5", DECIMAL_COMMA, "0.5"),
      FAULT("x' = -x(t - tua)", "tua", UNKNOWN_NAME, "mean “tau”"),
      FAULT("x' = X", "X", UNKNOWN_NAME, "mean “x”"),
      FAULT("x' = k*x", "k", UNKNOWN_NAME, "param k = 1"),
      FAULT("x' = e^x", "e", UNKNOWN_NAME, "exp(x)"),
      FAULT("x' = sqr(x)", "sqr(x)", UNKNOWN_FUNCTION, "mean “sqrt”"),
      FAULT("x' = mod(x)", "mod(x)", MEANING, "2 arguments"),
      FAULT("y' = 1\nx' = 1", "y", MISSING_HISTORY, "history y = 0"),
      FAULT("y' = y(t - 1)\nx' = 1\nstart y = 1", "y", MISSING_HISTORY, "history y = 0"),
      FAULT("history X = 1\nx' = 1", "X", MEANING, "mean “x”"),
      FAULT("param Ω = 3", "Ω", DUPLICATE, "line 2"),
      FAULT("history x = 3", "x", DUPLICATE, "line 1"),
      FAULT("param t = 3", "t", DUPLICATE, "built in"),
      FAULT("let b = 1 + a\nlet a = b\nx' = a", "a", CIRCLE, "a → b → a"),
      FAULT("let f(u) = f(u - 1)\nx' = 1", "f(u - 1)", CIRCLE, "f → f"),
      FAULT("param a = 2*a\nx' = a", "a", CIRCLE, "a → a"),
      FAULT("x' = x(t + 1)", "x(t + 1)", DELAY, "future"),
      FAULT("x' = x(t + tau)", "x(t + tau)", DELAY, "future"),
      FAULT("x' = x(t + 2*tau)", "x(t + 2*tau)", DELAY, "future"),
      FAULT("x' = k_{on}", "k_{", SYNTAX, "without braces"),
      FAULT("param a = 1 in [0,2]", "[", SYNTAX, "two dots"),
      FAULT("until 10 000", "10 000", MISSING_OPERATOR, "no blanks"),
      FAULT("x' = (1 + x", "(", SYNTAX, "never closed"),
      FAULT("x' = 1 +\nuntil 2", "+", SYNTAX, "missing after"),
      FAULT("x' = 0 < x < 1", "<", SYNTAX, "chained"),
      FAULT("x' = |x|", "|", SYNTAX, "abs(x)"),
      FAULT("x' = 1e999", "1e999", LIMIT, "too large"),
      FAULT("parameter a = 3", "parameter", SYNTAX, "mean “param”"),
      FAULT("param a = 1, until 2", ",", SYNTAX, "line of its own"),
      FAULT("m x'' + x = 0", "m x", MISSING_OPERATOR, "write m*x"),
      FAULT("x''^2 = x", "x''^2 = x", MEANING, "linear in its highest derivative, x''"),
      FAULT("x' = sin(x')", "x' = sin(x')", MEANING, "linear"),
      FAULT("x' = x''(t - 1)", "x''(t - 1)", MEANING, "higher order"),
      FAULT("x' = B'", "B'", MEANING, "no equation"),
      FAULT("x' = (x + 1)'", "'", SYNTAX, "right after the name"),
      FAULT("start x' = 1\nx' = 1", "x'", MEANING, "follows from the equation"),
      FAULT("x' = x'(t + 1)", "x'(t + 1)", DELAY, "x*(…)"),
      FAULT("x' = a(t - 1)\nlet a = 2*B", "a(t - 1)", MISSING_OPERATOR, "a*(…)"),
      FAULT("x' = B[1 - x]", "B[1 - x]", MISSING_OPERATOR, "B*[…]"),
      FAULT("x' = past(2*x, t/2)", "past(2*x, t/2)", MEANING, "past(x, TIME)"),
      FAULT("x' = sum(x, 1, 3)", "sum(x, 1, 3)", MEANING, "sum(x[j], j, 1, n)"),
      FAULT("x' = sum(j, j, 1, x)", "sum(j, j, 1, x)", MEANING, "whole number"),
      FAULT("x' = sum(j*x, j, 1, 1e9)", "sum(j*x, j, 1, 1e9)", LIMIT, "limit of"),
      FAULT("u[i]' = u[i + 1] for i in 1 .. 3", "u[i + 1]", MEANING, "no element 4"),
      FAULT("u[i]' = 1 for i in 1 .. 1e9", "1 .. 1e9", LIMIT, "10000 variables"),
      FAULT("let a[i] = 1 for i in 1 .. 1e9", "1 .. 1e9", LIMIT, "limit of"),
      FAULT("u' = i for i in 1 .. 2", "u", DUPLICATE, "index in the name"),
      FAULT("u[i]' = 1 for i in 1, 3", ",", SYNTAX, "for i in 1 .. n"),
      FAULT("when x > 1\nx' = 1", "1", SYNTAX, "Write an event"),
      FAULT("when x > 1: B = 2\nx' = 1", "B", MEANING, "“B' = 0”"),
      FAULT("x' = integral(integral(x(t - s - u), u, 0, 1), s, 0, 1)",
            "integral(x(t - s - u), u, 0, 1)", UNSUPPORTED, "within another"),
      FAULT("x^2 + B^2 = 1", "x^2 + B^2 = 1", UNSUPPORTED, "Algebraic"),
      FAULT("0 = x - B", "0 = x - B", UNSUPPORTED, "Algebraic"),
      FAULT("0*x' = x - B", "0*x' = x - B", UNSUPPORTED, "algebraic"),
      FAULT("x(t + 1) = B*x(t)", "x(t + 1) = B*x(t)", UNSUPPORTED, "maps"),
      FAULT("x' = -x + B*xi(t)", "xi(t)", UNSUPPORTED, "noise"),
      FAULT("x' = -x + sqrt(2D) ξ(t)", "ξ(t)", UNSUPPORTED, "noise"),
      FAULT("dx = -x*dt + B*dW", "dW", UNSUPPORTED, "noise"),
      FAULT("x' = -x + randn()", "randn", UNSUPPORTED, "noise"),
      FAULT("D^0.9 x = -x", "D^0.9 x", UNSUPPORTED, "fractional"),
      FAULT("d^alpha x/dt^alpha = -x", "d^alpha x", UNSUPPORTED, "fractional"),
      FAULT("∂u/∂t = B*∂²u/∂z²", "∂", UNSUPPORTED, "partial"),
      FAULT("u_t = B*u_xx", "u_xx", UNSUPPORTED, "partial"),
      FAULT("start x = t\nx' = 1", "t", MEANING, "not t"),
      FAULT("fast x\nx' = 1", "x", MEANING, "frequency"),
      FAULT("param a = 1 in 2 .. 0\nx' = a", "2 .. 0", MEANING, "smaller"),
      FAULT("param a = 1 in 0 .. 2 log\nx' = a", "0 .. 2", MEANING, "above 0"),
      FAULT("until -1\nx' = 1", "-1", MEANING, "above 0"),
      FAULT("steps 2.5\nx' = 1", "2.5", MEANING, "whole number"),
      FAULT("param a = 1/0\nx' = a", "1/0", MEANING, "finite"),
#undef FAULT
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat(
        "history x = 1\nparam Omega = 1\nparam B = 1\nparam tau = 1\n", cases[i].lines, NULL);
    g_test_message("%s", cases[i].lines);

    g_autoptr(DdeDiagnostic) fault = refuse(text, -1);
    g_autofree char *marked =
        g_utf8_substring(cases[i].lines, fault->column - 1, fault->column - 1 + fault->length);
    test_assert_contains(fault->message, cases[i].advice);
    g_assert_cmpuint(fault->line, ==, 5);
    g_assert_cmpstr(marked, ==, cases[i].marked);
    g_assert_cmpint(fault->kind, ==, cases[i].kind);
  }
}

static void
test_warnings(void)
{
  g_autoptr(DdeModel) model =
      test_parse("x' = a*b\nhistory x = 1\nparam idle = 1\nparam a = 5 in 0 .. 1\nparam b = 2*a\n");
  static const char *const parts[] = {"m:3:7: warning: “idle” has no effect", "m:4:16: warning:",
                                      "m:5:11: warning: This only sets the first value"};

  g_assert_cmpuint(model->n_warnings, ==, G_N_ELEMENTS(parts));
  for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
    g_autofree char *text = dde_diagnostic_to_string(model->warnings[i], "m");
    test_assert_contains(text, parts[i]);
  }
  g_assert_cmpfloat(model->params[2].value, ==, 10);

  g_autoptr(DdeModel) inverse = test_parse("x' = Asin(t) + ASIN(x)\nhistory x = 1");
  g_assert_cmpuint(inverse->n_warnings, ==, 1);
  test_assert_contains(inverse->warnings[0]->message, "write A*sin");
}

static void
test_large(void)
{
  g_autofree char *closing = test_repeat("x", ")", DDE_MAX_NESTING, "");
  const struct {
    char *text;
    double value;
  } cases[] = {
      {test_repeat("", "x@' = x@(t - 1) - x0\nhistory x@ = @\n", DDE_MAX_VARIABLES, ""), 5},
      {test_repeat("history x = 1\nx' = x", "+x", 50000, ""), 100002},
      {test_repeat("history x = 1\nx' = a0\n", "let a@ = a$ + 1\n", 20000, "let a20000 = x"),
       20002},
      {test_repeat("history x = 1\nx' = f0(x)\n", "let f@(u) = (f$(u) + f$(u))/2\n", 99,
                   "let f99(u) = u"),
       2},
      {test_repeat("history x = 1\nx' = ", "(", DDE_MAX_NESTING, closing), 2},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = cases[i].text;
    g_autoptr(DdeModel) model = test_parse(text);
    g_autofree char *markup = dde_model_line_markup(model, 0);
    g_assert_cmpfloat(test_eval(model, model->variables[0].rhs), ==, cases[i].value);
    g_assert_nonnull(markup);
  }
}

static void
test_limits(void)
{
  char *const texts[] = {
      test_repeat("", "# padding\n", DDE_MAX_TEXT_BYTES / 10 + 1, ""),
      test_repeat("x' = ", "(", 100000, ""),
      test_repeat("x' = ", "-", 100000, "1"),
      test_repeat("x' = ", "x^", 100000, "1"),
      test_repeat("x' = ", "a", DDE_MAX_NAME_LENGTH + 1, ""),
      test_repeat("", "x@' = 1\n", DDE_MAX_VARIABLES + 1, ""),
      test_repeat("", "param a@ = 1\n", DDE_MAX_PARAMS + 1, ""),
      test_repeat("x' = 0", " + x(t - $)", DDE_MAX_DELAYS + 1, ""),
      test_repeat("x' = f0(x)\n", "let f@(u) = f$(f$(u)) + 0*0*0*0*0*0*0*0\n", 40,
                  "let f40(u) = u + 1"),
  };

  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_autofree char *text = texts[i];
    g_autoptr(DdeDiagnostic) fault = refuse(text, -1);
    g_assert_cmpint(fault->kind, ==, DDE_DIAGNOSTIC_LIMIT);
    test_assert_contains(fault->message, "limit of");
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/input/pasted", test_pasted);
  g_test_add_func("/input/encodings", test_encodings);
  g_test_add_func("/input/not-text", test_not_text);
  g_test_add_func("/input/faults", test_faults);
  g_test_add_func("/input/warnings", test_warnings);
  g_test_add_func("/input/large", test_large);
  g_test_add_func("/input/limits", test_limits);
  return g_test_run();
}
