/* The exponents of a steady state, against closed forms, other methods and real runs. */
#include <math.h>

#include "stability-test.h"

#define N_ROOTS 40
#define TRIALS 60

static const SolveExponents *
exponents_of(const StudyStability *stability)
{
  const SolveExponents *exponents = stability_test_state(stability, 0)->exponents;

  g_assert_nonnull(exponents);
  return exponents;
}

static void
assert_near(double complex value, double complex wanted, double tol)
{
  g_assert_cmpfloat_with_epsilon(creal(value), creal(wanted), tol);
  g_assert_cmpfloat_with_epsilon(cimag(value), cimag(wanted), tol);
}

static double
real_product(double w)
{
  return w * exp(w);
}

/* log|w·exp(w)|, on the curves w = −y·cot y + iy where that product is real. */
static double
log_product(double y)
{
  return log(fabs(y / sin(y))) - y / tan(y);
}

/* Where @f, which rises from @below to @above, is @value. */
static double
bisect(double (*f)(double), double value, double below, double above)
{
  for (guint k = 0; k < 100; k++) {
    const double middle = (below + above) / 2;

    *(f(middle) < value ? &below : &above) = middle;
  }
  return below;
}

/* The rightmost roots of λ = a + b·exp(−λτ) with Im λ ≥ 0, from the branches of Lambert's W. */
static void
lambert_roots(double a, double b, double tau, double complex *roots)
{
  const double z = b * tau * exp(-a * tau);
  const gboolean real = z > -1 / G_E;
  guint count = 0;

  if (real)
    roots[count++] = bisect(real_product, z, -1, 100);
  if (real && z < 0)
    roots[count++] = bisect(real_product, z, -1, -100);
  for (guint k = z > 0 ? 1 : real ? 2 : 0; count < N_ROOTS; k += 2) {
    const double y = bisect(log_product, log(fabs(z)), k * G_PI, (k + 1) * G_PI);

    roots[count++] = CMPLX(-y / tan(y), y);
  }
  for (guint k = 0; k < N_ROOTS; k++)
    roots[k] = a + roots[k] / tau;
}

/* Each one shown is the next of the true ones, so none is spurious and none is missed. Where the
 * delay is a whole number of periods, x·exp(−c·sin(Ωt)/Ω) solves the unforced equation. */
static void
test_lambert(gconstpointer data)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(1703);
  const guint periods = GPOINTER_TO_UINT(data);

  for (guint trial = 0; trial < (periods > 0 ? TRIALS / 4 : TRIALS); trial++) {
    const double tau = pow(10, g_rand_double_range(rand, -2, 2));
    const double a = g_rand_double_range(rand, -3, 2) / tau;
    const double b = g_rand_double_range(rand, -1, 1) * (periods > 0 ? 4 : 25) / tau;
    const double omega = 2 * G_PI * periods / tau;
    g_autofree char *model = g_strdup_printf(
        "x' = (a%s)*x + b*x(t - tau)\nhistory x = 1\na = %.17g, b = %.17g, tau = %.17g\n"
        "Omega = %.17g\n",
        periods > 0 ? " + 0.4*Omega*cos(Omega*t)" : "", a, b, tau, omega);
    g_autoptr(StudyStability) stability = stability_test_run(model, "", "states");
    const SolveExponents *exponents = exponents_of(stability);
    double complex roots[N_ROOTS];

    lambert_roots(a, b, tau, roots);
    g_assert_cmpuint(stability->states->len, ==, 1);
    g_assert_cmpuint(exponents->count, >=, periods > 0 ? 2 : 4);
    for (guint k = 0; k < exponents->count; k++) {
      const double im = periods > 0 ? fabs(remainder(cimag(roots[k]), omega)) : cimag(roots[k]);

      assert_near(exponents->values[k], CMPLX(creal(roots[k]), im),
                  (k == 0 || periods == 0 ? 1e-8 : 1e-6) * (cabs(roots[k]) + 1 / tau));
    }
    g_assert_cmpfloat(creal(roots[exponents->count]), <=, MIN(exponents->floor + 1e-6 / tau, 0));
  }
}

/* Averaging multiplies the delayed term by I₀(2c·sin(Ωτ/2)). */
static void
test_very_fast(void)
{
  g_autoptr(StudyStability) stability = stability_test_run(
      "x' = c*Omega*cos(Omega*t)*x - x(t - 1)\nhistory x = 1\nc = 0.8, Omega = 1e8\n", "",
      "states");
  const double half = 0.8 * sin(5e7);
  double complex roots[N_ROOTS];
  double bessel = 0;

  for (guint k = 0; k < 20; k++)
    bessel += pow(pow(half, k) / tgamma(k + 1), 2);
  lambert_roots(0, -bessel, 1, roots);
  for (guint k = 0; k < 4; k++)
    assert_near(exponents_of(stability)->values[k], roots[k], 1e-5);
}

static void
test_mathieu(void)
{
  g_autoptr(StudyStability) stability = stability_test_run(DELAYED_MATHIEU, "", "states");
  g_autoptr(StudySweepResult) chart =
      sweep_test_run(DELAYED_MATHIEU, "", "x=delta=-1:5:7 y=b=-1:1:5 measure=growth");

  g_assert_cmpfloat_with_epsilon(stability_test_state(stability, 0)->growth, -0.10652695, 1e-8);
  for (gsize point = 0; point < chart->sweep->n_points; point++) {
    double at[STUDY_MAX_AXES];

    study_sweep_values(chart->sweep, point, at);
    g_assert_true(stability_test_is_mathieu_growth(at[0], at[1], chart->values[point], 1e-4));
    g_assert_false(
        stability_test_is_mathieu_growth(at[0], at[1], chart->values[point] + 3e-4, 1e-4));
  }
}

/* Where the pendulum is held up it has no damping, and rounding must not tip the verdict. */
static void
test_kapitza(void)
{
  g_autoptr(StudySweepResult) result = sweep_test_run("kapitza", "", "x=B=1.9,4 measure=growth");

  g_assert_cmpfloat_with_epsilon(result->values[0], 1.9685635, 1e-5);
  g_assert_cmpfloat(result->values[1], ==, 0);
}

/* Over a period the map is a product of two rotations. */
static void
test_square_wave(void)
{
  g_autoptr(StudyStability) stability = stability_test_run(
      "x'' + (0.3 + 0.2*sign(cos(Omega*t)))*x = 0\nhistory x = 0.1\nOmega = 1\n", "", "states");
  const double p = sqrt(0.5), q = sqrt(0.1);
  const double half_trace =
      cos(p * G_PI) * cos(q * G_PI) - (p / q + q / p) / 2 * sin(p * G_PI) * sin(q * G_PI);

  g_assert_cmpfloat(half_trace, <, -1);
  assert_near(exponents_of(stability)->values[0], CMPLX(acosh(-half_trace) / (2 * G_PI), 0.5),
              1e-7);
}

static void
test_double_root(void)
{
  g_autoptr(StudyStability) stability =
      stability_test_run("x' = -exp(-1)*x(t - 1)\nhistory x = 1\n", "", "states");

  assert_near(exponents_of(stability)->values[0], -1, 1e-6);
  assert_near(exponents_of(stability)->values[1], -1, 1e-6);
}

/* Once the other exponents are spent, samples a whole number of periods apart obey the recurrence
 * d(k + 2) = p·d(k + 1) + q·d(k) of one conjugate pair, and their differences do too. */
static void
test_decay_of_a_run(gconstpointer data)
{
  const char *const *row = data;
  g_autoptr(StudyStability) stability = stability_test_run(row[0], row[1], "states");
  const StudyState *state = stability_test_state(stability, 0);
  g_autoptr(DdeSetup) beside = study_stability_run_beside(stability, state, stability->setup);
  const double period = 2 * G_PI / stability->omega, first = 7 / fabs(state->growth);
  const double gap = period * ceil(1 / (state->frequency * period));
  g_autoptr(DdeSetup) setup = dde_setup_with_until(beside, first + 4 * gap);
  g_autoptr(SolveProblem) problem = solve_problem_new(setup, NULL);
  g_autoptr(SolveCurve) curve =
      solve_run(problem, SOLVE_METHOD_DIRECT, &(SolveOptions){.tol = 1e-12}, NULL);
  double d[5];

  for (guint k = 0; k < 5; k++)
    d[k] = solve_curve_value(curve, 0, first + k * gap);
  for (guint k = 0; k < 4; k++)
    d[k] = d[k + 1] - d[k];

  const double p = (d[1] * d[2] - d[0] * d[3]) / (d[1] * d[1] - d[0] * d[2]);
  const double q = (d[1] * d[3] - d[2] * d[2]) / (d[1] * d[1] - d[0] * d[2]);
  assert_near(exponents_of(stability)->values[0], clog(p / 2 + csqrt(p * p / 4 + q)) / gap, 1e-4);
}

int
main(int argc, char **argv)
{
  static const char *const duffing[] = {"duffing", "A=0 Omega=30 B=4 d=0.1"};
  static const char *const toggle[] = {"toggle", "A=0 tau=1 B=2 Omega=12"};

  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/exponents/lambert/unforced", GUINT_TO_POINTER(0), test_lambert);
  g_test_add_data_func("/exponents/lambert/one-period", GUINT_TO_POINTER(1), test_lambert);
  g_test_add_data_func("/exponents/lambert/three-periods", GUINT_TO_POINTER(3), test_lambert);
  g_test_add_data_func("/exponents/lambert/many-periods", GUINT_TO_POINTER(1000), test_lambert);
  g_test_add_func("/exponents/very-fast", test_very_fast);
  g_test_add_func("/exponents/mathieu", test_mathieu);
  g_test_add_func("/exponents/kapitza", test_kapitza);
  g_test_add_func("/exponents/square-wave", test_square_wave);
  g_test_add_func("/exponents/double-root", test_double_root);
  g_test_add_data_func("/exponents/decay/duffing", duffing, test_decay_of_a_run);
  g_test_add_data_func("/exponents/decay/toggle", toggle, test_decay_of_a_run);
  return g_test_run();
}
