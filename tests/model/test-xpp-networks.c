/* XPPAUT's arrays, events and outputs. XPPAUT 6.11b gives these values, and the solutions of these
 * lines. */
#include "test-support.h"

#include "model/dde-xpp.h"

static DdeModel *
import_quietly(const char *text)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(DdeXppImport) import = dde_xpp_import(text, -1, "m.ode", "none", &error);

  g_test_message("%s", text);
  g_assert_no_error(error);
  g_assert_cmpuint(import->model->n_warnings, ==, 0);
  return dde_model_ref(import->model);
}

static const DdeVariable *
variable(const DdeModel *model, const char *name)
{
  const int index = dde_model_find_variable(model, name);

  g_assert_cmpint(index, >=, 0);
  return &model->variables[index];
}

/* Each case is a file, and whole lines of its model. */
static void
assert_lines(const char *const (*cases)[2], gsize count)
{
  for (gsize i = 0; i < count; i++) {
    g_autoptr(DdeModel) model = import_quietly(cases[i][0]);
    g_autofree char *lines = g_strconcat("\n", cases[i][1], "\n", NULL);

    test_assert_contains(model->text, lines);
  }
}

/* The variables x, u1, u2 and u3 are 2, 3, 4 and 5. */
static void
test_array_values(void)
{
  static const struct {
    const char *lines;
    double value;
  } cases[] = {
      {"q2\nq[1..2]=u[j+1]*[j]+[j*3]+u[1]", 19},
      {"q1\nq[2..1]=[j-1]+.[j]", 0.1},
      {"q2r2\nq[1...2]r[j]=[j]", 2},
      {"b2+c1\npar b[1..2]=[j]\nnumber c[1..2]=5", 7},
      {"f2(3)\nf[1..2](v)=v*[j]", 6},
      {"sum(0,2)of(shift(u1,i')*i')", 14},
      {"sum(1,3)of(i')^2", 36},
      {"sum(3,1)of(i')", 0},
      {"sum(-1.5,2.9)of(i'+10)", 42},
      {"sum(1,3)of(i'*sum(1,2)of(i'))", 18},
      {"sum(1,3)of(sum(1,i')of(i'))", 10},
      {"sum(1,3)of(f(2))\nf(v)=v*i'", 12},
      {"f(4)\nf(n)=g(n)\ng(n)=sum(1,n)of(i')", 10},
      {"sum(0,3)of(shift(x,i'))", 14},
      {"shift(u1,1.9)+shift(u2,-.9)", 8},
      {"shift(u3,1)\nq=7", 7},
      {"shift(b,2)\npar b=1\n!c=2\nnumber d=3", 3},
      {"shift(q1,1)+shift(q1,2)\n%[1..2]\nq[j]=[j]\nr[j]=10*[j]\n%", 12},
      {"shift(u1,1+heav(x))", 5},
      {"j*sum(1,2)of(i*i')\npar i=2,j=3", 18},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat("x'=", cases[i].lines, "\nu[1..3]'=0", NULL);
    g_autoptr(DdeModel) model = import_quietly(text);

    g_assert_cmpfloat(test_eval(model, variable(model, "x")->rhs), ==, cases[i].value);
  }
}

static void
test_start_values(void)
{
  static const struct {
    const char *lines;
    double start; /* of u2 */
  } cases[] = {
      {"init u[1..3]=[j]", 2},
      {"init u[1..3]=.[j]", 0.2},
      {"init u[1..3]=1\ninit u2=4", 4},
      {"u[1..3](0)=2*[j]+a\ninit u2=9", 7},
      {"u[2..3](0)=u[j-1]+1\ninit u1=4", 5},
      {"%[1..3]\nu[j](0)=[j]\n%", 2},
      {"global 0 t {u1=2*a;u2=f(1)}\nf(v)=v+u1+t", 7},
      {"global 0 t {u2=b}\n!b=2*a\nglobal 1 t-1 {a=0}", 6},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strconcat("u[1..3]'=a\npar a=3\n", cases[i].lines, NULL);
    g_autoptr(DdeModel) model = import_quietly(text);

    g_assert_cmpfloat(test_eval(model, variable(model, "u2")->history), ==, cases[i].start);
  }
}

static void
test_arrays_stay_readable(void)
{
  static const char *const cases[][2] = {
      {"u0'=0\nu[1..9]'=[j]*u[j-1]\ninit u[1..4]=1",
       "u[j]' = j*u[j - 1] for j in 1 .. 9\n\nhistory u0 = 0\nhistory u[j] = 1 for j in 1 .. 4\n"
       "history u[j] = 0 for j in 5 .. 9"},
      {"u[1..9]'=sum(0,8)of(cos([j]-i')*shift(u1,i'))",
       "u[j]' = sum(cos(j - i)*u[i + 1], i, 0, 8) for j in 1 .. 9"},
      {"number n=9\nu[0..8]'=shift(u0,mod([j]+1,n))", "u[j]' = u[mod(j + 1, 9)] for j in 0 .. 8"},
      {"u[1..9]'=0\nu[1..9](0)=sin([j])", "history u[j] = sin(j) for j in 1 .. 9"},
      {"a'=1\nb'=2\nc'=sum(0,1)of(shift(a,i'))", "c' = a + b"},
  };

  assert_lines(cases, G_N_ELEMENTS(cases));
}

static void
test_events(void)
{
#define XY "x'=1\ny'=0\n"
  static const char *const cases[][2] = {
      {XY "global 1 x-1 {x=-3;y=x+y}", "when x >= 1: x = -3, y = -3 + y"},
      {XY "global -1 {y + x} { y = 1; y = 2*y }", "when y + x <= 0: y = 2*1"},
      {XY "q=2*x\nglobal 1 x-1 {x=3;y=q}", "when x >= 1: x = 3, y = q"},
      {XY "f(u)=u*x\ng(u)=u*y\nglobal 1 x-1 {x=3;y=f(g(x))}", "when x >= 1: x = 3, y = g(3)*3"},
      {XY "global 1 x-1 {x=3}\nglobal 1 {x-1} {y=x}", "when x >= 1: x = 3, y = 3"},
      {XY "par a=1\nglobal 1 x-1 {a=2;y=a}",
       "param a_start = 1\nwhen x >= 1: a = 2, y = a\n\na' = 0\n\nhistory x = 0\nhistory y = 0\n"
       "history a = a_start"},
      {XY "global 1 x-1 {out_put=1;y=1;arret=0}", "when x >= 1: y = 1"},
      {XY "global 1 x-1 {arret=1}", "when x >= 1: stop"},
      {XY "global 1 x-1 {x=0;y=y+1;arret=y>2}", "when x >= 1: x = 0, y = y + 1, arret = y + 1 > 2"},
      {"u[1..3]'=1\nglobal 1 u[1..3]-[j] {u[j]=0}", "when u[j] >= j: u[j] = 0 for j in 1 .. 3"},
      {"u[1..2]'=1\nglobal 1 t-1 {u[1..2]=0}", "when t >= 1: u1 = 0, u2 = 0"},
  };

  assert_lines(cases, G_N_ELEMENTS(cases));
}

static void
test_outputs(void)
{
  static const char *const cases[][2] = {
      {"x'=ica\naux e=1\naux ICa=ica\nica=-x", "x' = ICa\noutput e = 1\noutput ICa = -x"},
      {"x'=q\nq=-x\naux q=2*q", "let q_2 = -x\noutput q = 2*q_2"},
      {"x'=a\npar a=1\naux x=2*x\naux a=a", "output x_aux = 2*x\noutput a_aux = a"},
      {"x'=1\naux P.E = t\naux sum=x", "output P_E = t\noutput sum = x"},
      {"x'=1\nq[1..3]=[j]*x\naux q[1..3]=q[j]", "output q[j] = j*x for j in 1 .. 3"},
  };

  assert_lines(cases, G_N_ELEMENTS(cases));
}

static void
test_varying_delays(void)
{
  static const char *const cases[][2] = {
      {"@ delay=9\nx'=delay(x,1+x^2)", "x' = x(t - (1 + x^2))"},
      {"@ delay=9\nx'=delay(x,a+sin(t))\npar a=2", "x' = x(t - (a + sin(t)))"},
      {"@ delay=9\nx'=delay(x,sin(t))", "x' = x(t - max(sin(t), 0))"},
      {"@ delay=9\nu[0..2]'=sum(0,2)of(del_shft(u0,i',1+[j]))",
       "u[j]' = sum(u[i](t - (1 + j)), i, 0, 2) for j in 0 .. 2"},
  };

  assert_lines(cases, G_N_ELEMENTS(cases));
}

/* Each of these is short, and asks for more work than there is time. */
static void
test_explosions(void)
{
  g_autofree char *functions =
      test_repeat("x'=f0(x)\n", "f@(u)=f$(u+u)\n", 60, "f60(u)=shift(x,0)*u");
  g_autofree char *assignments = test_repeat("x'=1\nglobal 1 x {", "x=x*x;", 60, "}");
  const char *const cases[] = {functions, assignments, "x'=f(1)\nf(u)=sum(1,2)of(f(u))",
                               "%[1..2000000000]\nx[j]'=1\n%"};

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;

    g_assert_null(dde_xpp_import(cases[i], -1, "m.ode", NULL, &error));
    g_assert_error(error, DDE_ERROR, DDE_ERROR_TEXT);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/xpp/array-values", test_array_values);
  g_test_add_func("/xpp/start-values", test_start_values);
  g_test_add_func("/xpp/arrays-stay-readable", test_arrays_stay_readable);
  g_test_add_func("/xpp/events", test_events);
  g_test_add_func("/xpp/outputs", test_outputs);
  g_test_add_func("/xpp/varying-delays", test_varying_delays);
  g_test_add_func("/xpp/explosions", test_explosions);
  return g_test_run();
}
