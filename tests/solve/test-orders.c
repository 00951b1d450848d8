/* The measured order of each method. */
#include <math.h>

#include "support.h"

/* Nonlinear in the state and the past, with slow time in the forcing and a sloping history. */
#define GENERAL                                                                                    \
  "x' = -y(t - tau)*x + (2 + sin(t))*sin(Omega*t)*cos(x) + y*cos(2*Omega*t + 1)\n"                 \
  "y' = x - y^3 + x(t - tau)^2*cos(Omega*t)\n"                                                     \
  "history x = 0.3 + t\nhistory y = cos(3*t)\nparam Omega = 100\nparam tau = 0.5\nuntil 2\n"

typedef double (*ErrorFunc)(const char *model, guint level);

static SolveCurve *solve(const char *model, SolveMethod method, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

static SolveCurve *
solve(const char *model, SolveMethod method, const char *format, ...)
{
  va_list args;

  va_start(args, format);
  g_autofree char *settings = g_strdup_vprintf(format, args);
  va_end(args);
  return support_solve(model, settings, method);
}

/* At the multiples of @spacing. */
static double
grid_error(const SolveCurve *a, const SolveCurve *b, double spacing)
{
  double error = 0;

  for (guint k = 0; k * spacing <= a->end; k++)
    error = MAX(error,
                fabs(solve_curve_value(a, 0, k * spacing) - solve_curve_value(b, 0, k * spacing)));
  return error;
}

static void
assert_order(ErrorFunc error, const char *model, double order)
{
  const double measured = log2(error(model, 1) / error(model, 4)) / 2;

  g_test_message("order %.2f", measured);
  g_assert_cmpfloat_with_epsilon(measured, order, 0.3);
}

static double
against_averaged(const char *model, SolveMethod method, double omega, guint steps)
{
  g_autoptr(SolveCurve) sam = solve(model, method, "Omega=%.17g steps=%u", omega, steps);
  g_autoptr(SolveCurve) averaged = solve(model, SOLVE_METHOD_AVERAGED, "Omega=%.17g", omega);

  return grid_error(sam, averaged, sam->problem->tau / steps);
}

static double
sam_in_H(const char *model, guint level)
{
  return against_averaged(model, SOLVE_METHOD_SAM, 0x1p20 * G_PI, 8 * level);
}

static double
forward_in_H(const char *model, guint level)
{
  return against_averaged(model, SOLVE_METHOD_SAM_FORWARD, 0x1p22 * G_PI, 8 * level);
}

static double
sam_on_diagonal(const char *model, guint level)
{
  return against_averaged(model, SOLVE_METHOD_SAM, 128 * G_PI * level, 16 * level);
}

static double
forward_on_diagonal(const char *model, guint level)
{
  return against_averaged(model, SOLVE_METHOD_SAM_FORWARD, 512 * G_PI * level, 64 * level);
}

static void
test_sam(void)
{
  assert_order(sam_in_H, "toggle", 2);
  assert_order(sam_in_H, GENERAL, 2);
  assert_order(sam_on_diagonal, GENERAL, 2);
}

static void
test_sam_forward(void)
{
  g_autoptr(SolveCurve) central = support_solve("toggle", "", SOLVE_METHOD_SAM);
  g_autoptr(SolveCurve) forward = support_solve("toggle", "", SOLVE_METHOD_SAM_FORWARD);

  assert_order(forward_in_H, "toggle", 2);
  assert_order(forward_on_diagonal, "toggle", 1);
  g_assert_cmpuint(forward->calls, ==, 16 * 8);
  g_assert_cmpuint(central->calls, ==, 31 * 8);
}

static double
averaging_error(const char *model, double omega)
{
  g_autoptr(SolveCurve) averaged = solve(model, SOLVE_METHOD_AVERAGED, "Omega=%.17g", omega);
  g_autoptr(SolveCurve) direct = solve(model, SOLVE_METHOD_DIRECT, "Omega=%.17g tol=1e-12", omega);

  return grid_error(averaged, direct, direct->problem->period);
}

/* The delay's phase stays at one radian as Ω grows. */
static double
averaged_off_beat(const char *model, guint level)
{
  return averaging_error(model, 128 * G_PI * level + 2);
}

static double
averaged_on_beat(const char *model, guint level)
{
  return averaging_error(model, 128 * G_PI * level);
}

static void
test_averaged(void)
{
  assert_order(averaged_off_beat, GENERAL, 2);
  assert_order(averaged_on_beat, "product", 2);
  assert_order(averaged_off_beat, "product", 1);
  assert_order(
      averaged_on_beat,
      "x' = -x(t - 0.5)*x + sin(x) + Omega*(cos(Omega*t + 1) - sin(3*Omega*t))/2 + x*cos(Omega*t)\n"
      "history x = 1 + t\nparam Omega = 1\nuntil 2",
      2);
}

static void
test_averaged_without_theorem(void)
{
  g_autoptr(SolveCurve) averaged = support_solve("kapitza", "", SOLVE_METHOD_AVERAGED);
  g_autoptr(SolveCurve) direct = support_solve("kapitza", "", SOLVE_METHOD_DIRECT);
  const double T = direct->problem->period;

  g_assert_true(averaged->stroboscopic);
  g_assert_cmpfloat(grid_error(averaged, direct, T), <, 1e-6);
  /* Between two stroboscopic times p swings by about 10, and its averaged curve must not. */
  g_assert_cmpfloat_with_epsilon(
      solve_curve_value(averaged, 1, 100.5 * T),
      (solve_curve_value(direct, 1, 100 * T) + solve_curve_value(direct, 1, 101 * T)) / 2, 1e-3);
}

static void
test_direct(void)
{
  g_autoptr(SolveCurve) exact = support_solve("toggle", "tol=1e-14", SOLVE_METHOD_DIRECT);
  g_autoptr(SolveCurve) coarse = support_solve("toggle", "tol=1e-7", SOLVE_METHOD_DIRECT);
  g_autoptr(SolveCurve) fine = support_solve("toggle", "tol=1e-11", SOLVE_METHOD_DIRECT);
  const double gain = support_distance(coarse, exact, 500) / support_distance(fine, exact, 500);

  g_assert_cmpfloat_with_epsilon(
      log(gain) / log((double) solve_curve_n_nodes(fine) / (double) solve_curve_n_nodes(coarse)), 5,
      0.6);
}

static double
sam4_error(const char *model, guint steps, guint micro, guint fine_steps, guint fine_micro)
{
  g_autoptr(SolveCurve) curve =
      solve(model, SOLVE_METHOD_SAM4, "Omega=123456 steps=%u micro=%u", steps, micro);
  g_autoptr(SolveCurve) fine =
      solve(model, SOLVE_METHOD_SAM4, "Omega=123456 steps=%u micro=%u", fine_steps, fine_micro);

  return support_distance(curve, fine, 300);
}

static double
sam4_in_N(const char *model, guint level)
{
  return sam4_error(model, 4 * level, 16, 128, 16);
}

static double
sam4_in_nu(const char *model, guint level)
{
  return sam4_error(model, 8, 16 * level, 8, 512);
}

static void
test_sam4(void)
{
  assert_order(sam4_in_N, GENERAL, 4);
  assert_order(sam4_in_N, "product", 4);
  assert_order(sam4_in_nu, GENERAL, 4);
  assert_order(sam4_in_nu, "product", 4);
}

int
main(int argc, char **argv)
{
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/order/sam", test_sam);
  g_test_add_func("/order/sam-forward", test_sam_forward);
  g_test_add_func("/order/averaged", test_averaged);
  g_test_add_func("/order/averaged-without-theorem", test_averaged_without_theorem);
  g_test_add_func("/order/direct", test_direct);
  g_test_add_func("/order/sam4", test_sam4);
  return g_test_run();
}
