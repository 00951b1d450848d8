/* The one fix for a text that does not read. */
#include "test-support.h"

#include "model/repair/dde-repair.h"

#include <math.h>
#include <string.h>

#define DUFFING "x'' + d x' − x + x³ + r x(t−τ) = f cos(wt) + g cos(Wt)"

static DdeDiagnostic *
fault_of(const char *text)
{
  DdeDiagnostic *fault = NULL;

  g_test_message("%s", strlen(text) < 200 ? text : "…");
  g_assert_null(dde_model_parse_full(text, -1, "m", &fault, NULL));
  return fault;
}

static DdeRepair *
repair_of(const char *text, gboolean contrary)
{
  g_autoptr(DdeDiagnostic) fault = fault_of(text);

  return dde_repair_new(text, fault, contrary);
}

static DdeModel *
repaired(const char *text)
{
  g_autoptr(DdeRepair) repair = repair_of(text, FALSE);

  g_assert_nonnull(repair);
  g_assert_true(repair->reads);
  return test_parse(repair->text);
}

static const DdeParam *
param(const DdeModel *model, const char *name)
{
  g_assert_cmpint(dde_model_find_param(model, name), >=, 0);
  return &model->params[dde_model_find_param(model, name)];
}

static void
test_formulas(void)
{
  static const char *const cases[][2] = {
      {DUFFING, "x'' + d*x' − x + x³ + r*x(t−τ) = f*cos(w*t) + g*cos(W*t)"},
      {"x'' + dx' + x3 = f cos wt,   (1)", "x'' + d*x' + x^3 = f*cos(w*t),  # (1)"},
      {"ẍ + 2ζω₀ẋ + ω₀²x + βx³ = F sin 2πft", "ẍ + 2*ζ*ω₀*ẋ + ω₀²*x + β*x³ = F*sin(2*π*f*t)"},
      {"mẍ + kx = Acosωt + Bsin(Ωt)", "m*ẍ + k*x = A*cos(ω*t) + B*sin(Ω*t)"},
      {"mx'' + cx' + kx = 0", "m*x'' + c*x' + k*x = 0"},
      {"m d²x/dt² + d dx/dt + sin x = 0", "m*d²x/dt² + d*dx/dt + sin(x) = 0"},
      {"τdv/dt = -2v", "τ*dv/dt = -2*v"},
      {"d/dt x = a(1 - x) - x(1 - x) + (1-x)(1+x)", "d/dt x = a*(1 - x) - x*(1 - x) + (1-x)*(1+x)"},
      {"x' = r x(1 - x(t-τ)/K) - x(1 + cos t)", "x' = r*x*(1 - x(t-τ)/K) - x*(1 + cos(t))"},
      {"x' = sin²(x) - 0,5x + cos^2 t", "x' = sin(x)² - 0.5*x + cos(t)^2"},
      {"x' = max(x, 0,5) + min(1,2) - 2x(t - 0,5)", "x' = max(x, 0.5) + min(1,2) - 2*x(t - 0.5)"},
      {"x' = e^(-x) + ae^-γt - e^{-2x}", "x' = exp(-x) + a*exp(-γ*t) - exp(-2*x)"},
      {"x' = asin(wt) + acos(x)", "x' = a*sin(w*t) + acos(x)"},
      {"x' = cos(ω_dt) + cos(2*w1t) - x", "x' = cos(ω_d*t) + cos(2*w1*t) - x"},
      {"x' = 1/2π + 1/2x² - x/2a + 2π", "x' = 1/(2*π) + 1/2*x² - x/(2*a) + 2π"},
      {"x' = -x|x| + √2", "x' = -x*abs(x) + sqrt(2)"},
      {"x' = ax - bxy\ny' = -cy + xy", "x' = a*x - b*x*y\ny' = -c*y + x*y"},
      {"dx/dt = βx_τ/(1 + xτⁿ) − γx", "dx/dt = β*x(t - τ)/(1 + x(t - τ)^n) − γ*x"},
      {"εv' = v - w\nw' = v - bw", "ε*v' = v - w\nw' = v - b*w"},
      {"V' = gamma(Vth - V(t - tau)) - alpha h + Iext + Vmax\nh' = V - x\nx' = -x",
       "V' = gamma*(Vth - V(t - tau)) - alpha*h + Iext + Vmax\nh' = V - x\nx' = -x"},
      {"Cm*V' = -gL*V - decay m\nm' = V/tau_m", "Cm*V' = -gL*V - decay*m\nm' = V/tau_m"},
      {"x' = -k integral(x(t - s) e^(-as), s, 0, 1)",
       "x' = -k*integral(x(t - s)*exp(-a*s), s, 0, 1)"},
      {"x[i]' = k(x[mod(i,n)+1] - x[i](t - τ)) for i in 1 .. n",
       "x[i]' = k*(x[mod(i,n)+1] - x[i](t - τ)) for i in 1 .. n"},
      {"\\ddot{x} + \\delta \\dot x + \\omega_{0}^2 x = f\\cos\\left(\\omega t\\right)",
       "x'' + delta*x' + omega_0^2*x = f*cos(omega*t)"},
      {"\\frac{dx}{dt} &= \\frac{a}{1+x} - \\sqrt{x} \\\\", "dx/dt = (a)/(1+x) - sqrt(x)"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(DdeModel) model = repaired(cases[i][0]);
    g_autofree char *formulas = g_strndup(model->text, strstr(model->text, "\n\n") - model->text);

    g_assert_cmpstr(formulas, ==, cases[i][1]);
    g_assert_cmpuint(model->n_warnings, ==, 0);
  }
}

static void
test_keeps_the_rest(void)
{
  g_autoptr(DdeRepair) repair =
      repair_of("title: 2x |a|\n# a x \\beta\nx' = -a γ y(t - 1) # 2x\ny' = x\ny(0) = 2\n"
                "history x = 1\nparam a = 1\n  + 2\n\nuntil 3",
                FALSE);
  g_autoptr(GString) new = g_string_new(NULL);

  g_assert_cmpstr(repair->text, ==,
                  "title: 2x |a|\n# a x \\beta\nx' = -a*γ*y(t - 1) # 2x\ny' = x\ny(0) = 2\n"
                  "history x = 1\nhistory y = 2\nparam a = 1\n  + 2\nparam γ = 0.1 in -1 .. 1\n\n"
                  "until 3");
  for (guint i = 0; i < repair->changes->len; i++) {
    const DdeSpan span = g_array_index(repair->changes, DdeSpan, i);

    g_string_append_printf(new, "[%.*s]", (int) (span.end - span.start), repair->text + span.start);
  }
  g_assert_cmpstr(new->str, ==, "[*][*][history y = 2\n][param γ = 0.1 in -1 .. 1\n]");
  g_assert_cmpstr(repair->summary, ==,
                  "Writes out 2 products. Adds a slider for γ. Gives y a history.");
}

static void
test_frequencies(void)
{
  static const char *const cases[][4] = {
      {DUFFING, "W", "w", "g"},
      {"x'' + x = g cos(Wt) + f cos(wt)", "W", "w", "g"},
      {"x' = -x + a cos(w1t) + b cos(w2t + φ)", "w2", "w1", "b"},
      {"x' = -x + a cos ωt + b sin Ωt", "Omega", "omega", "b"},
      /* Pasted over the equation of another model, whose Omega is left behind. */
      {DUFFING "\nparam Omega = 60\nparam B = 1\nhistory x = 1", "W", "w", "g"},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(DdeModel) model = repaired(cases[i][0]);

    g_assert_cmpstr(model->params[model->fast_param].name, ==, cases[i][1]);
    g_assert_cmpfloat(test_eval(model, model->slow), ==, param(model, cases[i][2])->value);
    g_assert_cmpfloat(test_eval(model, model->fast), >=, 20 * test_eval(model, model->slow));
    g_assert_cmpstr(model->params[model->amplitude_param].name, ==, cases[i][3]);
  }
}

static void
test_values(void)
{
  g_autoptr(DdeModel) duffing = repaired(DUFFING);
  g_autoptr(DdeModel) period = repaired("x' = -x + cos(2πt/T) + cos(t)");
  g_autoptr(DdeModel) logistic = repaired("x' = r x(1 - x(t - τ))");
  g_autoptr(DdeModel) growth = repaired("x' = kx");
  g_autoptr(DdeModel) poised = repaired("x' = x(1 - 2x)");

  /* The wells merge where g is about 0.7 W². */
  g_assert_cmpfloat(param(duffing, "g")->max, >, 1.5 * pow(param(duffing, "W")->value, 2));
  g_assert_cmpfloat(param(period, "T")->value, <, 0.3);
  /* Hutchinson's equation oscillates past π/2. */
  g_assert_cmpfloat(param(logistic, "r")->value * param(logistic, "tau")->value, >, G_PI_2);
  g_assert_cmpfloat(param(growth, "k")->value * growth->until, <, 10);
  g_assert_cmpfloat(test_eval(poised, poised->variables[0].history), !=, 0.5);
}

static void
test_slips(void)
{
  const char *slip = "x' = -x(t - tua)\nhistory x = 1\nparam tau = 1\n";
  const char *capital = "x' = -X\nhistory x = 1\n";
  g_autoptr(DdeRepair) mended = repair_of(slip, FALSE);
  g_autoptr(DdeRepair) kept = repair_of(slip, TRUE);
  g_autoptr(DdeRepair) own = repair_of(capital, FALSE);
  g_autoptr(DdeRepair) lowered = repair_of(capital, TRUE);
  g_autoptr(DdeModel) greek = repaired("x' = -beta*zeta*x\nbeta = 1");

  g_assert_cmpstr(mended->text, ==, "x' = -x(t - tau)\nhistory x = 1\nparam tau = 1\n");
  test_assert_contains(kept->text, "param tua = ");
  test_assert_contains(own->text, "param X = ");
  g_assert_cmpstr(own->near, ==, "x");
  g_assert_cmpstr(lowered->text, ==, "x' = -x\nhistory x = 1\n");
  g_assert_nonnull(param(greek, "zeta"));
}

static void
test_no_guessing(void)
{
  static const char *const cases[] = {
      "x' = f(x)",   "x' = I(t - 1)",     "x' = sigmoid(x - 1)", "x' = 1,000*x",
      "x' = x 2",    "x' = sin⁻¹(x)",     "x' = (1 + x",         "this is a model\nx' = 2x",
      "x' = x ~ 2y", "x' = x y\nx y = 1",
  };
  g_autoptr(DdeRepair) part = repair_of("x' = 2x\ny' = f(x)", FALSE);

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
    g_assert_null(repair_of(cases[i], FALSE));
  g_assert_false(part->reads);
  g_assert_cmpstr(part->text, ==, "x' = 2*x\ny' = f(x)");
  test_assert_contains(part->summary, "remains on line 2");
}

static void
test_foreign(void)
{
  static const char *const cases[][2] = {
      {"x' = -a x + σξ(t)", "noise"},
      {"x' = -x + Dη₁(t)", "noise"},
      {"\\dot x = -x + \\sqrt{2D}\\xi(t)", "noise"},
      {"dX = -X dt + σdW_t", "noise"},
      {"x' = -x + N(0,1)", "noise"},
      {"{}^C D_t^\\alpha x(t) = -x", "fractional"},
      {"x'' + d D^{0.5} x + x = 0", "fractional"},
      {"dᵅx/dtᵅ = -x", "fractional"},
      {"u_t = D u_{xx}", "partial"},
      {"du/dt = d²u/dx²", "partial"},
      {"u'(x,t) = u(x,t-1)", "partial"},
      {"x' = x y\n0 = x + a y", "Algebraic"},
      /* Ordinary mistakes that look like them. */
      {"ẋ = f(x, t)", NULL},
      {"x'' + x = f(x,t)", NULL},
      {"J_zz w' = -k w", NULL},
      {"x' = D^n x, y' = x", NULL},
      {"W' = -dW + a", NULL},
      {"η'' + a η(t) = 0", NULL},
      {"x' = noise*x", NULL},
      {"0 = m ẍ + x", NULL},
      {"τdv/dt = -v", NULL},
      {"x' = a x # ξ(t), ∂", NULL},
  };

  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(DdeDiagnostic) fault = fault_of(cases[i][0]);

    g_assert_cmpint(fault->kind == DDE_DIAGNOSTIC_UNSUPPORTED, ==, cases[i][1] != NULL);
    if (cases[i][1] != NULL) {
      test_assert_contains(fault->message, cases[i][1]);
      g_assert_null(dde_repair_new(cases[i][0], fault, FALSE));
    }
  }
}

/* Shapes that tempt a search to start again at every word. */
static void
test_large(void)
{
  static const char *const pieces[] = {" + a@b x", " sin", " e^", " acos(", "\nu@' = 2k@u@", "|√{"};

  for (gsize i = 0; i < G_N_ELEMENTS(pieces); i++) {
    g_autofree char *text = test_repeat("x' = 2x", pieces[i], 2500, "\n");
    g_autoptr(DdeDiagnostic) fault = fault_of(text);
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(DdeRepair) repair = dde_repair_new(text, fault, FALSE);

    g_test_message("%.3f s", g_timer_elapsed(timer, NULL));
    g_assert_cmpfloat(g_timer_elapsed(timer, NULL), <, 10);
  }
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/repair/formulas", test_formulas);
  g_test_add_func("/repair/keeps-the-rest", test_keeps_the_rest);
  g_test_add_func("/repair/frequencies", test_frequencies);
  g_test_add_func("/repair/values", test_values);
  g_test_add_func("/repair/slips", test_slips);
  g_test_add_func("/repair/no-guessing", test_no_guessing);
  g_test_add_func("/repair/foreign", test_foreign);
  g_test_add_func("/repair/large", test_large);
  return g_test_run();
}
