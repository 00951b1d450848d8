#include "solve/curve/solve-harmonics.h"

#include <math.h>

#include "solve/curve/solve-output.h"
#include "solve/problem/solve-problem-private.h"

/* Of the harmonics from samples, against the size of the ripple and of the values. */
#define TOL 1e-7
#define ROUNDING 1e-14
/* Two primes, so that no harmonic has the same alias in both. */
#define COARSE 13
#define FINE 17
/* Where those disagree: the parts of a turn, and how often one and all of them may be halved. */
#define PARTS 36
#define MOST_HALVINGS 24
#define BUDGET 512

void
solve_harmonics_add(double complex *c, guint count, double value, double theta)
{
  const double complex turn = cos(theta) - I * sin(theta);
  double complex term = value;

  for (guint k = 0; k < count; k++) {
    c[k] += term;
    term *= turn;
  }
}

double
solve_curve_phase(const SolveCurve *curve, double t)
{
  return solve_problem_phase(curve->problem, t);
}

typedef struct {
  const SolveCurve *curve;
  guint column;
  double t;
  double first; /* the value at the phase 0, which is taken from all others */
  double ripple;
  guint halvings;
} Turn;

static double
read_phase(Turn *self, double theta)
{
  const double value = (self->column < self->curve->problem->dimension
                            ? solve_curve_at_phase(self->curve, self->column, 0, self->t, theta)
                            : solve_output_at_phase(self->curve, self->column, self->t, theta)) -
                       self->first;

  self->ripple = fmax(self->ripple, fabs(value));
  return value;
}

static double
tolerance(const Turn *self)
{
  return TOL * self->ripple + ROUNDING * fabs(self->first);
}

/* Until the end, the variance is taken about the first value. */
static void
add_sample(SolveHarmonics *sums, double weight, double value, double theta)
{
  solve_harmonics_add(sums->c, SOLVE_HARMONICS, weight * value, theta);
  sums->variance += weight * value * value;
}

static SolveHarmonics
sum_evenly(Turn *self, guint count)
{
  SolveHarmonics sums = {0};

  for (guint j = 1; j < count; j++)
    add_sample(&sums, 1.0 / count, read_phase(self, 2 * G_PI * j / count), 2 * G_PI * j / count);
  return sums;
}

/* Boole's rule on a part whose ends and middle are @known. Halving closes in on a jump. */
static void
add_part(Turn *self, double from, double width, const double known[static 3], guint depth,
         SolveHarmonics *sums)
{
  static const double weights[] = {7.0 / 90, 32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90};
  const double x[] = {known[0], read_phase(self, from + width / 4), known[1],
                      read_phase(self, from + 3 * width / 4), known[2]};
  const double share = width / (2 * G_PI);
  const double error = share * fabs(x[0] - 4 * x[1] + 6 * x[2] - 4 * x[3] + x[4]) / 12;

  if (error > tolerance(self) && depth < MOST_HALVINGS && self->halvings++ < BUDGET) {
    add_part(self, from, width / 2, x, depth + 1, sums);
    add_part(self, from + width / 2, width / 2, x + 2, depth + 1, sums);
    return;
  }
  sums->error += error;
  for (guint j = 0; j < G_N_ELEMENTS(x); j++)
    add_sample(sums, share * weights[j], x[j], from + width * j / 4);
}

static SolveHarmonics
sum_by_parts(Turn *self)
{
  const double width = 2 * G_PI / PARTS;
  SolveHarmonics sums = {0};
  double left = 0;

  for (guint i = 0; i < PARTS; i++) {
    const double known[] = {left, read_phase(self, (i + 0.5) * width),
                            read_phase(self, (i + 1) * width)};

    add_part(self, i * width, width, known, 0, &sums);
    left = known[2];
  }
  return sums;
}

SolveHarmonics
solve_curve_harmonics(const SolveCurve *curve, guint column, double t)
{
  const SolveCurveClass *class = ((const SolveCurveBase *) curve)->class;
  SolveHarmonics found = {0};
  Turn self = {curve, column, .t = t};

  if (class->harmonics && column < curve->problem->dimension) {
    found.variance = class->harmonics(curve, column, t, found.c);
    return found;
  }

  self.first = read_phase(&self, 0);
  self.ripple = 0;

  const SolveHarmonics coarse = sum_evenly(&self, COARSE);
  found = sum_evenly(&self, FINE);
  for (guint k = 0; k < SOLVE_HARMONICS; k++)
    found.error = fmax(found.error, cabs(found.c[k] - coarse.c[k]));

  /* Equal values everywhere may hide a brief pulse. */
  if (found.error > tolerance(&self) || self.ripple == 0)
    found = sum_by_parts(&self);
  found.variance -= creal(found.c[0]) * creal(found.c[0]);
  found.c[0] += self.first;
  return found;
}
