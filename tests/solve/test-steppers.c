/* Every stepper faces the same problems, and so does one that only this file knows. */
#include <math.h>
#include <string.h>

#include "solve/direct/solve-stepper.h"
#include "support.h"

/* Heun's method, with Euler's for its error. It differs from the usual stepper in every count. */
static void
heun_step(SolveTrial *trial, double h)
{
  const gsize n = trial->dimension;

  for (gsize i = 0; i < n; i++)
    trial->next[i] = trial->x[i] + h * trial->k[i];
  solve_trial_slope(trial, 1, trial->next, trial->k + n);
  for (gsize i = 0; i < n; i++) {
    trial->error[i] = h * (trial->k[n + i] - trial->k[i]) / 2;
    trial->next[i] += trial->error[i];
  }
  solve_trial_slope(trial, 1, trial->next, trial->k + 2 * n);
}

static void
heun_dense(const SolveTrial *trial, double h, double *c)
{
  for (gsize i = 0; i < trial->dimension; i++) {
    *c++ = trial->x[i];
    *c++ = h * trial->k[i];
    *c++ = trial->error[i];
  }
}

static const SolveStepper heun = {"heun", 2,         3,          2,    2, (const double[]){0, 1},
                                  3,      heun_step, heun_dense, FALSE};

/* J is taken as 0, which only slows Newton's method. */
static gboolean
solve_plainly(SolveTrial *trial, guint matrix, double complex shift, double complex *b)
{
  for (guint i = 0; i < trial->dimension; i++)
    b[i] /= shift;
  return TRUE;
}

static double
review(SolveTrial *trial, const double *change)
{
  return fmax(change[0], change[trial->dimension - 1]) / 1e-14;
}

static const SolveImplicit implicit = {solve_plainly, review};

typedef struct {
  SolveSystem system;
  double times[SOLVE_MAX_NODES];
} Timed;

/* It solves x' = x² cos t. */
static double
exact(double t)
{
  return 1 / (2 - sin(t));
}

static void
slope(SolveSystem *system, guint node, const double *x, const double *delayed, double *result)
{
  *result = *x * *x * cos(((Timed *) system)->times[node]);
}

typedef struct {
  double solution;
  double estimate;
  double between;
} Errors;

static Errors
errors_of_step(const SolveStepper *stepper, double h)
{
  const double t = 0.4, part = 0.3;
  Timed timed = {.system.slope = slope};
  double x = exact(t), next = 0, error = 0, none = 0, between = 0, end = 0, end_slope = 0;
  g_autofree double *k = g_new0(double, stepper->stages), *c = g_new0(double, stepper->terms);
  g_autofree double *work = g_new0(double, SOLVE_WORK);
  SolveTrial trial = {&timed.system, 1, &x, &none, k, &next, &error, 0, &implicit, c, work, 0};

  for (guint node = 0; node < stepper->n_nodes; node++)
    timed.times[node] = t + stepper->nodes[node] * h;
  c[0] = x;
  slope(&timed.system, 0, &x, NULL, k);
  stepper->step(&trial, h);
  stepper->dense(&trial, h, c);
  for (guint power = 0; power < stepper->terms; power++) {
    between += c[power] * pow(part, power);
    end += c[power];
  }
  slope(&timed.system, stepper->n_nodes - 1, &next, NULL, &end_slope);
  g_assert_cmpfloat(fabs(k[stepper->stages - 1] - end_slope), <=, stepper->implicit ? 1e-12 : 0);
  g_assert_cmpfloat_with_epsilon(end, next, 1e-15);
  g_assert_cmpuint(trial.calls, ==,
                   stepper->implicit ? (stepper->stages - 1) * trial.iterations + 1
                                     : stepper->calls);
  return (Errors){next - exact(t + h), error, between - exact(t + part * h)};
}

static void
test_orders(gconstpointer data)
{
  const SolveStepper *stepper = data;
  /* At order 7, the error of so short a step would be rounding. */
  const double h = stepper->implicit ? 0.16 : 0.04;
  const Errors coarse = errors_of_step(stepper, h), fine = errors_of_step(stepper, h / 2);

  g_assert_cmpuint(stepper->n_nodes, <=, SOLVE_MAX_NODES);
  g_assert_true(stepper->nodes[0] == 0 && stepper->nodes[stepper->n_nodes - 1] == 1);
  g_assert_cmpfloat_with_epsilon(log2(coarse.estimate / fine.estimate), stepper->order, 0.25);
  g_assert_cmpfloat(log2(coarse.solution / fine.solution), >, stepper->order + 0.75);
  g_assert_cmpfloat(log2(coarse.between / fine.between), >, stepper->order - 0.25);
}

/* u' = 1 and x' = u^degree, whose solution is a polynomial. */
static guint degree;

static void
power_slope(SolveSystem *system, guint node, const double *x, const double *delayed, double *result)
{
  result[0] = 1;
  result[1] = pow(x[0], degree);
  g_assert_cmpfloat_with_epsilon(x[0], ((Timed *) system)->times[node], 1e-14);
}

static void
test_polynomials(gconstpointer data)
{
  const SolveStepper *stepper = data;
  Timed timed = {.system.slope = power_slope};
  g_autofree double *k = g_new0(double, 2 * stepper->stages),
                    *c = g_new0(double, 2 * stepper->terms);
  double x[2] = {0}, next[2] = {0}, error[2] = {0}, none = 0;
  g_autofree double *work = g_new0(double, 2 * SOLVE_WORK);
  SolveTrial trial = {&timed.system, 2, x, &none, k, next, error, 0, &implicit, c, work, 0};

  memcpy(timed.times, stepper->nodes, stepper->n_nodes * sizeof(double));
  for (degree = 0; degree < stepper->order; degree++) {
    memset(c, 0, 2 * stepper->terms * sizeof *c);
    c[1] = 1;
    power_slope(&timed.system, 0, x, NULL, k);
    stepper->step(&trial, 1);
    stepper->dense(&trial, 1, c);
    g_assert_cmpfloat_with_epsilon(next[1], 1.0 / (degree + 1), 1e-14);
    if (degree + 1 < stepper->order) {
      g_assert_cmpfloat_with_epsilon(error[1], 0, 1e-14);
      for (guint power = 0; power < stepper->terms; power++)
        g_assert_cmpfloat_with_epsilon(c[stepper->terms + power],
                                       (power == degree + 1) / (degree + 1.0), 1e-13);
    }
  }
}

static void
test_driven(gconstpointer stepper)
{
  const SolveOptions options = {.stepper = stepper, .tol = 1e-7};
  g_autoptr(SolveProblem) delayed = support_problem("x' = -x(t - 1)\nhistory x = 1\nuntil 3", "");
  g_autoptr(SolveProblem) forced = support_problem("toggle", "");
  g_autoptr(SolveCurve) curve = solve_run(delayed, SOLVE_METHOD_DIRECT, &options, NULL);
  g_autoptr(SolveCurve) averaged = solve_run(forced, SOLVE_METHOD_AVERAGED, &options, NULL);
  g_autoptr(SolveCurve) usual = solve_run(forced, SOLVE_METHOD_AVERAGED, NULL, NULL);
  double low, high;

  /* By the method of steps: the least value is x(2). */
  solve_curve_envelope(curve, 0, 0.25, 3, 1, &low, &high);
  g_assert_cmpfloat_with_epsilon(solve_curve_value(curve, 0, 3), -1.0 / 6, 1e-6);
  g_assert_cmpfloat_with_epsilon(low, -0.5, 1e-6);
  g_assert_cmpfloat_with_epsilon(high, 0.75, 1e-6);
  g_assert_cmpfloat(support_distance(averaged, usual, 50), <, 1e-6);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  for (gsize i = 0; i <= G_N_ELEMENTS(solve_steppers); i++) {
    const SolveStepper *stepper = i < G_N_ELEMENTS(solve_steppers) ? solve_steppers[i] : &heun;
    g_autofree char *orders = g_strconcat("/steppers/", stepper->name, "/orders", NULL);
    g_autofree char *polynomials = g_strconcat("/steppers/", stepper->name, "/polynomials", NULL);
    g_autofree char *driven = g_strconcat("/steppers/", stepper->name, "/driven", NULL);

    g_test_add_data_func(orders, stepper, test_orders);
    g_test_add_data_func(polynomials, stepper, test_polynomials);
    g_test_add_data_func(driven, stepper, test_driven);
  }
  return g_test_run();
}
