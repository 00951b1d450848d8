#include "stability-test.h"

#include <math.h>
#include <string.h>

#define KAPPA 0.1
#define EPSILON 2
#define STEPS 400
#define SAMPLES 40

DdeSetup *
stability_test_setup(const char *model, const char *settings, const char *view)
{
  DdeSetup *setup = support_setup(model, settings);
  const gboolean range = strchr(view, '=') != NULL;

  dde_setup_put_option(&setup, DDE_OPTION_STABILITY_VIEW, range ? "branches" : view);
  if (range)
    dde_setup_put_option(&setup, DDE_OPTION_STABILITY_X, view);
  return setup;
}

StudyStability *
stability_test_run(const char *model, const char *settings, const char *view)
{
  g_autoptr(DdeSetup) setup = stability_test_setup(model, settings, view);
  g_autoptr(GError) error = NULL;
  StudyStability *stability = study_stability_new(setup, FALSE, NULL, &error);

  g_assert_no_error(error);
  return stability;
}

const StudyState *
stability_test_state(const StudyStability *stability, guint index)
{
  g_assert_cmpuint(index, <, stability->states->len);
  return &g_array_index(stability->states, StudyState, index);
}

/* With the delay a period, a solution with the multiplier 1/z solves an ordinary equation in which
 * b·z is taken from δ. This is det(1 − zΦ), with that equation's map Φ by RK4. */
static double complex
characteristic(double delta, double b, double complex z)
{
  const double h = 2 * G_PI / STEPS;
  double complex x[] = {1, 0}, v[] = {0, 1};

  for (guint step = 0; step < STEPS; step++) {
    double complex k[3];

    for (guint i = 0; i < 3; i++)
      k[i] = delta - b * z + EPSILON * cos(h * (step + i / 2.0));
    for (guint c = 0; c < 2; c++) {
      const double complex a1 = -KAPPA * v[c] - k[0] * x[c], v2 = v[c] + h / 2 * a1;
      const double complex a2 = -KAPPA * v2 - k[1] * (x[c] + h / 2 * v[c]), v3 = v[c] + h / 2 * a2;
      const double complex a3 = -KAPPA * v3 - k[1] * (x[c] + h / 2 * v2), v4 = v[c] + h * a3;
      const double complex a4 = -KAPPA * v4 - k[2] * (x[c] + h * v3);

      x[c] += h / 6 * (v[c] + 2 * v2 + 2 * v3 + v4);
      v[c] += h / 6 * (a1 + 2 * a2 + 2 * a3 + a4);
    }
  }
  return 1 - z * (x[0] + v[1]) + z * z * exp(-2 * G_PI * KAPPA);
}

/* Schur and Cohn's test for a zero within @radius. */
static gboolean
has_zero(const double *coefficients, double radius)
{
  double p[SAMPLES], q[SAMPLES];

  for (guint k = 0; k < SAMPLES; k++)
    p[k] = coefficients[k] * pow(radius, k);
  for (guint degree = SAMPLES - 1; degree > 0; degree--) {
    const double ratio = p[degree] / p[0];

    if (fabs(ratio) >= 1)
      return TRUE;
    for (guint k = 0; k < degree; k++)
      q[k] = p[k] - ratio * p[degree - k];
    memcpy(p, q, degree * sizeof *p);
  }
  return FALSE;
}

gboolean
stability_test_is_mathieu_growth(double delta, double b, double growth, double tol)
{
  double coefficients[SAMPLES] = {0};

  for (guint j = 0; j < SAMPLES / 2; j++) {
    const double angle = 2 * G_PI * (j + 0.5) / SAMPLES;
    const double complex value = characteristic(delta, b, cexp(I * angle - 2 * G_PI * growth));

    for (guint k = 0; k < SAMPLES; k++)
      coefficients[k] += 2 * creal(value * cexp(-I * angle * k)) / SAMPLES;
  }
  return !has_zero(coefficients, exp(-2 * G_PI * tol)) &&
         has_zero(coefficients, exp(2 * G_PI * tol));
}
