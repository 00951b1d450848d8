/* `auto` on seeded random models: none may be off by over ten times its tolerance without a
 * warning. With -m thorough there are 5,000; TRIAL=N in the environment shows and runs one. */
#include <math.h>

#include "support.h"

/* Up to so many periods the reference is the direct solver. Beyond them it is twoscale, or where
 * that fails the direct solver after all. */
#define DIRECT_PERIODS 3000
#define MAX_VARIABLES 3

typedef struct {
  GRand *rand;
  GString *text;
  guint n;
  guint n_delays;
  double until;
  double scales[MAX_VARIABLES];
} Maker;

static double
uniform(const Maker *self, double from, double to)
{
  return g_rand_double_range(self->rand, from, to);
}

static double
decades(const Maker *self, double from, double to)
{
  return pow(10, uniform(self, from, to));
}

static guint
pick(const Maker *self, gsize count)
{
  return (guint) g_rand_int_range(self->rand, 0, (gint32) count);
}

/* U is a variable and D a delayed one, both without their scale. R is a number in (0, 1), W a time
 * in the run, and S a short one. */
static void
expand(const Maker *self, const char *pattern)
{
  const double when = uniform(self, 0.1, 0.9) * self->until, brief = decades(self, -4, -1);

  for (const char *c = pattern; *c; c++) {
    const guint i = pick(self, self->n);

    if (*c == 'U' || (*c == 'D' && self->n_delays == 0))
      g_string_append_printf(self->text, "(x%u/%.17g)", i, self->scales[i]);
    else if (*c == 'D')
      g_string_append_printf(self->text, "(x%u(t - d%u)/%.17g)", i, pick(self, self->n_delays),
                             self->scales[i]);
    else if (*c == 'R' || *c == 'W' || *c == 'S')
      g_string_append_printf(self->text, "%.6g",
                             *c == 'R'   ? uniform(self, 0.05, 1)
                             : *c == 'W' ? when
                                         : brief);
    else
      g_string_append_c(self->text, *c);
  }
}

static void
add_term(const Maker *self, const char *const *patterns, gsize count)
{
  g_string_append_printf(self->text, " + (%.3f)*", uniform(self, -1.5, 1.5));
  expand(self, patterns[pick(self, count)]);
}

static void
add_terms(const Maker *self)
{
  static const char *const smooth[] = {"sin(U)",
                                       "tanh(U)*cos(Omega*t + 1)",
                                       "U*sin(2*Omega*t)",
                                       "cos(t)/(1 + U^2)",
                                       "sin(Omega*t)*cos(R*t + U)",
                                       "tanh(D)",
                                       "D*cos(Omega*t)",
                                       "sin(D + 3*R*sin(Omega*t))",
                                       "1/(1 + D^4)",
                                       "D",
                                       "Omega*sin(Omega*t + 6*R)/2"};
  static const char *const brief[] = {"if(t > W, exp(-(t - W)/S), 0)/S",
                                      "exp(-((t - W)/S)^2)/S",
                                      "((t - W)^2 < S^2)/(2*S)",
                                      "max(0, 1 - abs(t - W)/S)/S",
                                      "U*heav(t - W)",
                                      "(mod(t, R) < S)",
                                      "1/(S + (t - W)^2/S)/3"};
  static const char *const thresholds[] = {
      "50*heav((1 + R/1000)*sin(Omega*t + R) - 1)",
      "sign(sin(Omega*t))*U",
      "Omega*sign(cos(Omega*t))/4",
      "20*(mod(Omega*t + 1, 2*pi) < R/5)*cos(D)",
      "30/(1 + exp(2000*(1 - sin(Omega*t))))",
      "abs(U - R)",
      "max(0, D)",
      "heav(D - R/2)",
      "abs(sin(Omega*t))*D",
      "asin(sin(Omega*t))*U",
      "tanh(30*(U + sin(Omega*t)))",
      "heav(D/4 + sin(Omega*t) - R)",
      "max(0, 3*sin(Omega*t) - U - 2*R)",
      "100*(mod(Omega*t/(2*pi) + R, 1) < (1.1 + sin(t + D))/200)"};

  for (guint k = 0; k < 2; k++)
    add_term(self, smooth, G_N_ELEMENTS(smooth));
  if (pick(self, 4) == 0)
    add_term(self, brief, G_N_ELEMENTS(brief));
  if (pick(self, 5) == 0)
    add_term(self, thresholds, G_N_ELEMENTS(thresholds));
}

static void
add_first_order(const Maker *self, guint i)
{
  g_string_append_printf(self->text, "x%u' = -x%u/2 + %.17g*(0", i, i, self->scales[i]);
  add_terms(self);
  g_string_append_printf(self->text, ")\nhistory x%u = %.17g*(", i, self->scales[i]);
  expand(self, (const char *const[]){"0", "R - 0.5", "R + sin(t)", "heav(t + R/2)"}[pick(self, 4)]);
  g_string_append(self->text, ")\n");
}

/* x0 is the position and x1 the velocity, with a force of any size up to Ω². */
static void
add_second_order(const Maker *self)
{
  const double s = self->scales[0], v = self->scales[1];

  g_string_append_printf(self->text, "x0' = x1*%.17g\nhistory x0 = %.17g\nhistory x1 = 0\n", s / v,
                         s * uniform(self, -1, 1));
  g_string_append_printf(self->text, "x1' = -0.4*x1 + %.17g*(x0/%.17g - (x0/%.17g)^3", v, s, s);

  Maker position = *self;
  position.n = 1;
  expand(&position,
         (const char *const[]){" + R*Omega^2*cos(Omega*t)", " + R*Omega*cos(Omega*t)*sin(U)",
                               " + 9*R*cos(Omega*t)"}[pick(self, 3)]);
  expand(&position, " + R*D/3 + R*cos(R*t))\n");
}

/* An oscillation that grows from almost nothing, about 0 or about 1, into a limit cycle. */
static void
add_unstable(const Maker *self)
{
  const double s = self->scales[0], v = self->scales[1], seed = decades(self, -8, -3);
  const double rate = -2 * log(seed) / self->until * uniform(self, 0.5, 2),
               turn = rate * decades(self, 0.3, 1.3);
  const guint centre = pick(self, 2);

  g_string_append_printf(self->text, "let u = x0/%.17g - %u\nx0' = x1*%.17g\n", s, centre,
                         turn * s / v);
  g_string_append_printf(self->text, "x1' = %.6g*(1 - u^2)*x1 - %.17g*u*(1 + cos(Omega*t)/2)", rate,
                         turn * v);
  if (self->n_delays > 0)
    g_string_append_printf(self->text, " + %.17g*(x0(t - d0)/%.17g - %u)", rate * v / 20, s,
                           centre);
  g_string_append_printf(self->text, "\nhistory x0 = %.17g\nhistory x1 = 0\n", s * (centre + seed));
}

static char *
make_model(guint trial)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(trial + 1);
  Maker self = {rand, g_string_new(NULL), 1 + trial % MAX_VARIABLES, 0, 0, {0}};
  const guint form = pick(&self, 6);
  const double tau = decades(&self, -0.7, 0.2);
  const double cycles = decades(&self, -2, pick(&self, 3) == 0 ? 7 : 2.5);
  /* A delay of less than a few periods is made short, so that the forcing stays fast. */
  const double omega = MAX(2 * G_PI * cycles / tau, decades(&self, 1.3, 3.3));

  self.n_delays = pick(&self, 4);
  self.until = uniform(&self, 2, 8);
  self.n = form < 2 ? 2 : self.n;
  for (guint i = 0; i < self.n; i++)
    self.scales[i] = pick(&self, 2) ? decades(&self, -12, 12) : 1;
  if (form == 0)
    add_second_order(&self);
  else if (form == 1)
    add_unstable(&self);
  for (guint i = 0; form >= 2 && i < self.n; i++)
    add_first_order(&self, i);
  for (guint d = 0; d < self.n_delays; d++)
    g_string_append_printf(self.text, "param d%u = %.6g\n", d,
                           2 * G_PI * cycles / omega * (d > 0 ? decades(&self, -1, 0.3) : 1));
  g_string_append_printf(self.text, "param Omega = %.8g\nuntil %.4f\n", omega, self.until);
  return g_string_free(self.text, FALSE);
}

static SolveCurve *
solve_reference(const SolveProblem *problem, double tol)
{
  /* Its pass gives twoscale other windows and phases than any run of `auto` has. */
  const SolveOptions by_windows = {.tol = tol * 1e-4, .pass = 5, .max_calls = 50000000};
  const gboolean few = problem->until < DIRECT_PERIODS * problem->period;
  g_autoptr(SolveCurve) curve =
      few ? NULL : solve_run(problem, SOLVE_METHOD_TWOSCALE, &by_windows, NULL);

  if (curve && curve->stop == SOLVE_STOP_DONE)
    return g_steal_pointer(&curve);
  return solve_run(problem, SOLVE_METHOD_DIRECT,
                   &(SolveOptions){.tol = few ? 1e-13 : tol * 1e-5, .max_calls = 100000000}, NULL);
}

static void
test_random_models(void)
{
  const char *only = g_getenv("TRIAL");
  const guint first = only ? (guint) g_ascii_strtoull(only, NULL, 10) : 0;
  const guint end = only ? first + 1 : g_test_thorough() ? 5000 : 60;
  guint averaged = 0, warned = 0, unjudged = 0;
  double worst = 0;

  for (guint trial = first; trial < end; trial++) {
    const double tol = pow(10, -3.0 - trial % 5);
    g_autofree char *model = make_model(trial);
    g_autoptr(SolveProblem) problem = support_problem(model, "");
    if (only)
      g_test_message("%s", model);
    g_autoptr(SolveCurve) curve =
        solve_run(problem, SOLVE_METHOD_AUTO,
                  &(SolveOptions){.tol = tol, .effort = 50000000, .max_calls = 200000000}, NULL);
    if (curve == NULL || curve->note) {
      g_test_message("%u: %s", trial, curve ? curve->note : "refused");
      warned++;
      continue;
    }

    g_autoptr(SolveCurve) reference = solve_reference(problem, tol);
    if (reference == NULL || reference->stop != SOLVE_STOP_DONE) {
      g_test_message("%u: no reference", trial);
      unjudged++;
      continue;
    }

    const double error = support_relative_distance(curve, reference, 500) / tol;
    if (error > 1)
      g_test_message("%u: %s is off by %.2g tolerances", trial, solve_method_name(curve->method),
                     error);
    if (!(error <= 10))
      g_test_fail();
    worst = MAX(worst, error);
    averaged += curve->method == SOLVE_METHOD_TWOSCALE;
  }
  g_test_message("%u by twoscale, %u with a warning, %u without a reference; the worst is off by "
                 "%.2g tolerances",
                 averaged, warned, unjudged, worst);
  g_assert_cmpuint(averaged, >=, (end - first) / 2);
  g_assert_cmpuint(warned + unjudged, <=, (end - first + 19) / 20);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/auto/random-models", test_random_models);
  return g_test_run();
}
