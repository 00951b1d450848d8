/* XPPAUT import. The expected values are what XPPAUT 6.11b gives, except where a warning is due. */
#include "test-support.h"

#include "model/dde-xpp.h"

#include <math.h>
#include <string.h>

static DdeXppImport *
import_text(const char *text, const char *fast)
{
  g_autoptr(GError) error = NULL;
  DdeXppImport *import = dde_xpp_import(text, -1, "m.ode", fast, &error);

  g_assert_no_error(error);
  return import;
}

static void
test_readable_text(void)
{
  g_autoptr(DdeModel) model = test_open_sample("forced.ode");

  g_assert_cmpint(model->origin, ==, DDE_ORIGIN_XPPAUT);
  g_assert_cmpstr(model->text, ==,
                  "title: forced\n\n"
                  "# A delayed oscillator under two forces\n"
                  "# Shown in XPPAUT's comment window\n"
                  "X' = y\n"
                  "y' = -d*y + f(X) - gain*X(t - tau) + slow + B*cos(2*pi*nu*t)\n"
                  "let f(u) = u - u^3\n"
                  "let slow = A*sin(w*t) + 0.1*A*sin(2*w*t)\n"
                  "let gain = 2*half\n"
                  "let d = 0.5\n"
                  "param half = 0.15\nparam tau = 1\nparam A = 0.1\nparam B = 4\nparam w = 1\n"
                  "param nu = 10\nparam spare = 0\n"
                  "output energy = if((X > 0)*(y > 0), y^2/2, floor(X))\n\n"
                  "history X = 1 - t\nhistory y = 0.25\nstart X = 1\n\n"
                  "until 5\nfast 2*pi*nu\nslow w\n");
}

static void
test_formulas(void)
{
  static const struct {
    const char *formula;
    double value;
  } cases[] = {
      {"x^3^2", 64},        {"x**3**2", 64},
      {"-x^2", -4},         {"x*3>5", 0},
      {"-x<1", 0},          {"5>x^3", 1},
      {"x&3", 1},           {"0|x", 1},
      {"1+x&0", 1},         {"x|0-1", 0},
      {"not(x)", 0},        {"not(x-2)*3", 3},
      {"not(x-2)<2", 0},    {"if(x>1)then(2)else(3)^2", 4},
      {"heav(x-2)", 1},     {"sign(x-2)", 0},
      {"mod(1-x,3)", 2},    {"flr(-x+.5)", -2},
      {"LOG(x)-ln(X)", 0},  {"2a*a.b", 15},
      {"2e1", 20},          {"p", 7},
      {"f(1,T)", 0.5},      {"floor(x)", 20},
      {"g(1)", 8},          {"x-(x-1)", 1},
      {"x/(x*4)", 0.25},    {"mod(1,-x-1)", 1},
      {"mod(-1,-x-1)", -4}, {"mod(-3,-x-1)", 0},
      {"mod(4,-3)", 1},     {"mod(-1,2a)", 2},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf(
        "x'=%s\r\npar 2a=3 a.b=5 %% odd names\r\np=7\r\nf(x,y)=arg1-Y\r\nfloor(u)=10*u\r\n"
        "g(t)=delay(x,1)+t\r\n@ delay=1\r\n",
        cases[i].formula);
    g_autoptr(DdeXppImport) import = import_text(text, NULL);
    g_test_message("%s", cases[i].formula);
    g_assert_cmpfloat(test_eval(import->model, import->model->variables[0].rhs), ==,
                      cases[i].value);
    g_assert_cmpfloat(import->model->until, ==, 20);
  }
}

static void
test_histories(void)
{
  static const struct {
    const char *lines;
    double history; /* at t = 0.5 */
    double start;
  } cases[] = {
      {"", 0, 0},
      {"init x=1", 0, 1},
      {"i x", 0, 0},
      {"x(0)=2", 2, 2},
      {"x(0)=-3+t", -2.5, -3},
      {"x(0)=t+3", 3.5, 0},
      {"x(0)=1+t\ninit x=4", 1.5, 4},
      {"init x=4\nx(0)=1+t", 1.5, 1},
      {"x(0)=t\n@ t0=2", 2.5, 0},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat("x'=delay(x,1)\n@ delay=1\n", cases[i].lines, NULL);
    g_autoptr(DdeXppImport) import = import_text(text, NULL);
    const DdeModel *model = import->model;
    const DdeVariable *x = &model->variables[0];

    g_assert_cmpfloat(test_eval(model, x->history), ==, cases[i].history);
    g_assert_cmpfloat(test_eval(model, x->start != DDE_NONE ? x->start : x->history), ==,
                      cases[i].start);
  }
}

static void
test_evident_meaning(void)
{
  static const struct {
    const char *text;
    double value;
    const char *warning;
  } cases[] = {
      {"x'=a\npar a=1/2", 0.5, "would read “1/2” as 1"},
      {"x'=a\npar a=2*pi", 2 * G_PI, "as 2"},
      {"\nx'=delay(x,1)", 7, "ignore this delay"},
      {"x'=b\nb=a\na=t", 0.5, "outdated"},
      {"x'=1\n@ total=2*pi", 1, "as 2"},
      {"\nx'=3*not(x-2)", 3, "miscalculates"},
      {"x'=t\n@ t0=1", 1.5, "t0"},
      {"x'=1\n@ fold=x", 1, "circle"},
      {"x'=b\nb=f(1)\nf(u)=g(u)\ng(u)=u*a\na=t", 0.5, "“a” is defined further down"},
      {"x'=f(1)\nf (u)=3*u", 3, "pass over"},
      {"x'=1\ncoupled ring", 1, "left out"},
      {"x'=1\n--------", 1, "left out"},
      {"x'=1\nHuxley (1952, table 3) has a=1", 1, "left out"},
      {"x'=1\ndrop the rest\nx'=2", 1, "ends here"},
      {"x'(x,a)=a\npar x(0)=1,a=3", 3, "left out"},
      {"dx/dz=a\npar a=3mS", 3, "read as 3"},
      {"x'=1\naux e=besselj(0,x)", 1, "aux is left out"},
      {"x'=a2\na[1..2]=[3*j+1]", 7, "misread"},
      {"x'=a1\na[1..2]=[j-2]^2", 1, "misread"},
      {"\nx'=sum(1,2)of(sum(1,3)of(i')*i')", 18, "misread"},
      {"\nx'=delay(q,1)\nq=2\n@ delay=1", 2, "no past"},
      {"x'=sum(1,n)of(i')\npar n=3", 6, "no slider"},
      {"\nx'=shift(a1,4*t)\npar a1=3,a2=4,a3=5,b=6", 5, "from “a1” to “a3”"},
      {"x'=1\nglobal 0 x-1 {x=0}", 1, "sign 0"},
      {"x'=1\nglobal 1 x>1 {x=0}", 1, "never negative"},
      {"x'=1\nglobal 0 t {x=x+1}", 1, "twice"},
      {"x'=1\nglobal 0 t {x=q}\nq=2", 1, "for 0"},
      {"x'=1\naux e=delay(q,1)\nq=x\n@ delay=1", 1, "no past"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(DdeXppImport) import = import_text(cases[i].text, NULL);
    const DdeModel *model = import->model;

    g_assert_cmpfloat(test_eval(model, model->variables[0].rhs), ==, cases[i].value);
    g_assert_cmpuint(model->n_warnings, ==, 1);
    g_assert_cmpuint(model->warnings[0]->line, ==, 2);
    test_assert_contains(model->warnings[0]->message, cases[i].warning);
  }
}

static void
test_refusals(void)
{
  static const char *const cases[][2] = {
      {"table w w.tab", "a table"},
      {"wiener w", "noise"},
      {"y'=ran(1)", "noise"},
      {"markov z 2", "a Markov chain"},
      {"y(t)=int{t#y}", "an integral equation"},
      {"0=x+y", "an algebraic equation"},
      {"y(t+1)=y", "a discrete map"},
      {"@ meth=discrete", "a discrete map"},
      {"y'=delay(x+y,1)", "a delay of anything"},
      {"y'=besselj(0,y)", "besselj"},
      {"@ dt=-.1", "backwards"},
      {"#include more.ode", "an included file"},
      {"!a=x", "changes with time"},
      {"y'=q", "“q” is not defined"},
      {"y'=q\n@ total=5ms", "“q” is not defined"},
      {"y'=2 x", "an operator"},
      {"y'=(x", "“)”"},
      {"par X=1", "defined twice"},
      {"init q=1", "no equation"},
      {"par a=0,5", "point"},
      {"a=a", "circle"},
      {"special k=conv(even,3,1,w,x)", "a special array function"},
      {"y'=int[.5]{1#y}", "an integral equation"},
      {"y''=1", "not a statement"},
      {"y[1..1000000000]'=1", "limit"},
      {"y[1..n]'=1", "whole numbers"},
      {"y'=[j]", "needs a range"},
      {"y[1..2]'=[1..3]", "one range"},
      {"y[1..2]'=y[j+1]", "“y3” is not defined"},
      {"y'=sum(1,1e9)of(i')", "too large"},
      {"y'=sum(1,y)of(i')", "bounds"},
      {"y'=i'", "within a sum"},
      {"y'=shift(2*y,1)", "a shift of anything"},
      {"global 2 x {x=0}", "a sign"},
      {"global 1 x {x=0", "a sign"},
      {"global 1 x {q=0}", "“q” is neither"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat("x'=1+\\\n2\n", cases[i][0], "\ndone\n", NULL);
    g_autoptr(GError) error = NULL;

    g_assert_null(dde_xpp_import(text, -1, "m.ode", NULL, &error));
    g_assert_error(error, DDE_ERROR, DDE_ERROR_TEXT);
    test_assert_contains(error->message, cases[i][1]);
    test_assert_contains(error->message, "m.ode:3:");
  }
}

static void
test_fast_forcing(void)
{
  static const struct {
    const char *forcing;
    const char *choice;
    guint candidates;
    double fast; /* 0 for none */
  } cases[] = {
      {"Omega*x", NULL, 0, 0},
      {"sin(x*t)+sin(t^2)", NULL, 0, 0},
      {"cos(1-Omega*(t-2))", NULL, 1, 40},
      {"sin(w*t)+cos(3*w*t)", NULL, 1, 20},
      {"heav(sin(2*pi*t/w))", NULL, 1, G_PI / 10},
      {"sin(t)+sin(Omega*t)", NULL, 2, 40},
      {"sin(w*t)+sin(Omega*t)", NULL, 2, 0},
      {"sin(w*t)+sin(Omega*t)", "W", 2, 20},
      {"sin(w*t)", "w/2", 1, 10},
      {"sin(Omega*t)", "none", 1, 0},
  };
  g_autoptr(GError) error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text =
        g_strconcat("par Omega=40,w=20\n@ total=1000\nx'=", cases[i].forcing, NULL);
    g_autoptr(DdeXppImport) import = import_text(text, cases[i].choice);
    const DdeModel *model = import->model;

    g_assert_cmpuint(import->n_candidates, ==, cases[i].candidates);
    g_assert_cmpfloat(model->fast != DDE_NONE ? test_eval(model, model->fast) : 0, ==,
                      cases[i].fast);
    g_assert_cmpint(import->unclear, ==, cases[i].candidates > 1 && cases[i].fast == 0);
    g_assert_cmpuint(model->n_warnings, ==, import->unclear);
  }
  g_assert_null(dde_xpp_import("x'=1", -1, "m.ode", "x", &error));
  g_assert_error(error, DDE_ERROR, DDE_ERROR_VALUE);
}

/* Writes a fully bracketed formula, on which the two languages agree. */
static void
random_formula(GRand *random, guint depth, GString *out)
{
  static const char *const leaves[] = {"x", "t", "3", "0.25"};
  static const char *const signs[] = {"+", "-", "*", "/", "^", "<", ">=", "=="};
  const int choice = g_rand_int_range(random, 0, G_N_ELEMENTS(signs) + 2);

  if (depth == 0) {
    g_string_append(out, leaves[choice % G_N_ELEMENTS(leaves)]);
    return;
  }
  g_string_append(out, choice == 0 ? "(-" : choice == 1 ? "sin(" : "(");
  random_formula(random, g_rand_int_range(random, 0, depth), out);
  if (choice > 1) {
    g_string_append(out, signs[choice - 2]);
    random_formula(random, depth - 1, out);
  }
  g_string_append_c(out, ')');
}

static void
test_brackets_survive(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(8);

  for (guint round = 0; round < 1000; round++) {
    g_autoptr(GString) text = g_string_new("x'=x+");

    random_formula(random, 5, text);

    g_autoptr(DdeXppImport) import = import_text(text->str, "none");
    g_autoptr(DdeModel) direct = test_parse(g_string_append(text, "\nhistory x = 0")->str);
    const double expected = test_eval(direct, direct->variables[0].rhs);
    const double value = test_eval(import->model, import->model->variables[0].rhs);
    g_assert_true(value == expected || (isnan(value) && isnan(expected)));
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/xpp/readable-text", test_readable_text);
  g_test_add_func("/xpp/formulas", test_formulas);
  g_test_add_func("/xpp/histories", test_histories);
  g_test_add_func("/xpp/evident-meaning", test_evident_meaning);
  g_test_add_func("/xpp/refusals", test_refusals);
  g_test_add_func("/xpp/fast-forcing", test_fast_forcing);
  g_test_add_func("/xpp/brackets-survive", test_brackets_survive);
  return g_test_run();
}
