#include "solve/problem/solve-quadrature.h"

#include <float.h>
#include <math.h>

/* The three-point rule is checked, and the seven-point one, which is far better, is kept. */
#define MARGIN 16
/* Enough halvings for a kernel such as 1/sqrt(s). */
#define MAX_DEPTH 200
#define MAX_CALLS 2000000
/* What is left over where no more halving is possible may be this many times too large. */
#define LAST_RESORT 1e4
#define PARTS_OF_PERIOD 8
#define MANY_PERIODS 64

const double solve_gauss_nodes[SOLVE_GAUSS] = {-0.96028985649753623168, -0.79666647741362673959,
                                               -0.52553240991632898582, -0.18343464249564980494,
                                               0.18343464249564980494,  0.52553240991632898582,
                                               0.79666647741362673959,  0.96028985649753623168};
const double solve_gauss_weights[SOLVE_GAUSS] = {
    0.10122853629037625915, 0.22238103445337447054, 0.31370664587788728734, 0.36268378337836198297,
    0.36268378337836198297, 0.31370664587788728734, 0.22238103445337447054, 0.10122853629037625915};

void
solve_lagrange(const double *nodes, guint count, double x, double *weights)
{
  for (guint j = 0; j < count; j++) {
    double above = 1, below = 1;
    for (guint k = 0; k < count; k++) {
      above *= k == j ? 1 : x - nodes[k];
      below *= k == j ? 1 : nodes[j] - nodes[k];
    }
    weights[j] = above / below;
  }
}

typedef struct {
  double sum;
  double size;
  double error;
} Estimate;

/* Kronrod's extension of the three-point Gauss rule. */
static Estimate
apply_rule(SolveQuadrature *self, double from, double to)
{
  static const double nodes[] = {0, 0.43424374934680255800, 0.77459666924148337704,
                                 0.96049126870802028342};
  static const double kronrod[] = {0.45091653865847414235, 0.40139741477596222291,
                                   0.26848808986833344073, 0.10465622602646726519};
  static const double gauss[] = {8.0 / 9, 0, 5.0 / 9, 0};
  const double half = (to - from) / 2;
  Estimate estimate = {0};

  for (int k = -3; k <= 3; k++) {
    const guint i = ABS(k);
    const double value =
        half * self->function(self->data, from + half * (1 + copysign(nodes[i], k)));

    estimate.sum += kronrod[i] * value;
    estimate.size += kronrod[i] * fabs(value);
    estimate.error += (kronrod[i] - gauss[i]) * value;
  }
  self->calls += 7;
  return estimate;
}

static void
add_by_halving(SolveQuadrature *self, double from, double to, double outer, guint depth)
{
  const Estimate estimate = apply_rule(self, from, to);
  const double size = fmax(outer, estimate.size), middle = (from + to) / 2;
  const double excess = fabs(estimate.error) / (MARGIN * self->tol * fmax(size, self->size / 8));
  const gboolean last = depth == MAX_DEPTH || fabs(to - from) < 64 * DBL_EPSILON * fabs(middle);

  if (excess > 1 && !last && self->calls < MAX_CALLS) {
    add_by_halving(self, from, middle, size, depth + 1);
    add_by_halving(self, middle, to, size, depth + 1);
    return;
  }
  self->sum += excess > LAST_RESORT && (depth == MAX_DEPTH || !last) ? NAN : estimate.sum;
  self->size += estimate.size;
}

static void
add_plainly(SolveQuadrature *self, double from, double to)
{
  const double periods = self->period > 0 ? fabs(to - from) / self->period : 0;
  const guint parts = 1 + (guint) (PARTS_OF_PERIOD * periods * (1 - 1e-9));

  for (guint k = 0; k < parts; k++)
    add_by_halving(self, from + (to - from) * k / parts, from + (to - from) * (k + 1) / parts, 0,
                   0);
}

/* The integral over period k is smooth in k, so a few give the sum of @count. The weights are those
 * of Gauss's rule, with the differences that make an integral of a polynomial its sum. */
static Estimate
sum_periods(SolveQuadrature *self, double from, double period, double count)
{
  static const double differences[] = {1 + 1.0 / 12 + 9.0 / 320 + 25.0 / 1792,
                                       -1.0 / 24 - 3.0 / 160 - 75.0 / 7168, 3.0 / 640 + 15.0 / 3584,
                                       -5.0 / 7168};
  double nodes[SOLVE_GAUSS], weights[SOLVE_GAUSS] = {0}, at[SOLVE_GAUSS];
  Estimate estimate = {0};

  for (guint j = 0; j < SOLVE_GAUSS; j++)
    nodes[j] = floor(count * (solve_gauss_nodes[j] + 1) / 2);
  for (guint g = 0; g < SOLVE_GAUSS; g++) {
    for (int d = -3; d <= 3; d++) {
      solve_lagrange(nodes, SOLVE_GAUSS, count * (solve_gauss_nodes[g] + 1) / 2 - 0.5 + d, at);
      for (guint j = 0; j < SOLVE_GAUSS; j++)
        weights[j] += at[j] * differences[ABS(d)] * solve_gauss_weights[g] * count / 2;
    }
  }
  for (guint j = 0; j < SOLVE_GAUSS; j++) {
    const double start = from + nodes[j] * period, end = start + period;
    SolveQuadrature one = {self->function, self->data, self->tol, self->period, 0, 0, 0};

    add_plainly(&one, start, end);
    /* The ends of a very short period are rounded. */
    estimate.sum += weights[j] * one.sum * period / (end - start);
    estimate.size += weights[j] * one.size;
    self->calls += one.calls / SOLVE_GAUSS;
  }
  return estimate;
}

static void
add_periods(SolveQuadrature *self, double from, double period, double count, Estimate whole,
            double outer)
{
  const double half = floor(count / 2), middle = from + half * period;

  if (half < MANY_PERIODS) {
    add_plainly(self, from, from + count * period);
    return;
  }

  const Estimate first = sum_periods(self, from, period, half);
  const Estimate second = sum_periods(self, middle, period, count - half);
  const double size = fmax(outer, whole.size);
  const double tol = fmax(MARGIN * self->tol, 4 * DBL_EPSILON * fabs(middle / period));

  if (fabs(first.sum + second.sum - whole.sum) > tol * size && self->calls < MAX_CALLS) {
    add_periods(self, from, period, half, first, size);
    add_periods(self, middle, period, count - half, second, size);
    return;
  }
  self->sum += first.sum + second.sum;
  self->size += first.size + second.size;
}

void
solve_quadrature_add(SolveQuadrature *self, double from, double to)
{
  const double period = copysign(self->period, to - from);
  const double count = self->period > 0 ? floor((to - from) / period) : 0;

  if (count >= 2 * MANY_PERIODS) {
    add_periods(self, from, period, count, sum_periods(self, from, period, count), 0);
    from += count * period;
  }
  add_plainly(self, from, to);
}
