#include "solve/direct/solve-dense.h"

#include <math.h>
#include <string.h>

typedef struct {
  SolveCurveBase base;
  SolveDense dense;
} DenseCurve;

SolveDense
solve_dense_new(guint dimension, guint terms)
{
  return (SolveDense){.terms = terms,
                      .step_bytes = sizeof(SolveStep) + sizeof(double) * terms * dimension};
}

void
solve_dense_clear(SolveDense *dense)
{
  g_clear_pointer(&dense->data, g_free);
  dense->count = dense->capacity = 0;
}

SolveStep *
solve_dense_push(SolveDense *dense)
{
  if (dense->count == dense->capacity) {
    dense->capacity += MAX(dense->capacity / 2, 64);
    dense->data = g_realloc_n(dense->data, dense->capacity, dense->step_bytes);
  }
  return solve_dense_step(dense, dense->count++);
}

void
solve_dense_drop_first(SolveDense *dense, gsize count)
{
  dense->count -= count;
  memmove(dense->data, solve_dense_step(dense, count), dense->count * dense->step_bytes);
}

static const SolveDense *
dense_of(const SolveCurve *curve)
{
  return &((const DenseCurve *) curve)->dense;
}

/* The last step that starts at or before @t. */
static gsize
find_step(const SolveDense *dense, double t)
{
  gsize low = 0, high = dense->count;

  while (high - low > 1) {
    const gsize middle = low + (high - low) / 2;
    if (solve_dense_step(dense, middle)->t <= t)
      low = middle;
    else
      high = middle;
  }
  return low;
}

static double
curve_value(const SolveCurve *curve, guint variable, double t)
{
  const SolveDense *dense = dense_of(curve);

  if (dense->count == 0)
    return NAN;

  const SolveStep *step = solve_dense_step(dense, find_step(dense, t));
  const double s = (t - step->t) / step->h;
  /* A run that was given its output times has kept only the steps that hold them. */
  return s >= 0 && t - (step->t + step->h) <= 1e-12 * t
             ? solve_dense_value(dense, step, variable, s)
             : NAN;
}

static double
slope(const double *c, guint terms, double s)
{
  double sum = s * (terms - 1) * c[terms - 1];

  for (guint power = terms - 2; power > 1; power--)
    sum = s * (power * c[power] + sum);
  return c[1] + sum;
}

static void
cover_step(const SolveDense *dense, const SolveStep *step, guint variable, double from, double to,
           SolveRange *range)
{
  const double *c = step->c + variable * dense->terms;
  const guint parts = dense->terms - 1;
  double bend = 0;

  solve_range_add(range, solve_dense_value(dense, step, variable, from));
  solve_range_add(range, solve_dense_value(dense, step, variable, to));
  for (guint power = 2; power < dense->terms; power++)
    bend += power * fabs(c[power]);
  if (fabs(c[1]) > bend)
    return;

  for (guint k = 0; k < parts; k++) {
    const double left = from + (to - from) * k / parts, right = left + (to - from) / parts;
    const double rise = slope(c, dense->terms, left), fall = slope(c, dense->terms, right);

    if ((rise > 0) != (fall > 0))
      solve_range_add(range, solve_dense_value(dense, step, variable,
                                               left + (right - left) * rise / (rise - fall)));
  }
}

static void
curve_cover(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range)
{
  const SolveDense *dense = dense_of(curve);

  for (gsize k = find_step(dense, from); k < dense->count && solve_dense_step(dense, k)->t <= to;
       k++) {
    const SolveStep *step = solve_dense_step(dense, k);
    const double first = (from - step->t) / step->h, last = (to - step->t) / step->h;
    cover_step(dense, step, variable, CLAMP(first, 0, 1), CLAMP(last, 0, 1), range);
  }
}

static double
curve_node_time(const SolveCurve *curve, gsize node)
{
  const SolveDense *dense = dense_of(curve);
  return node < dense->count ? solve_dense_step(dense, node)->t : curve->end;
}

static double
curve_node_value(const SolveCurve *curve, gsize node, guint variable)
{
  const SolveDense *dense = dense_of(curve);
  const gboolean last = node == dense->count;

  return solve_dense_value(dense, solve_dense_step(dense, node - last), variable, last);
}

static void
curve_clear(SolveCurve *curve)
{
  solve_dense_clear(&((DenseCurve *) curve)->dense);
}

SolveCurve *
solve_dense_to_curve(SolveDense *dense, const SolveProblem *problem, SolveMethod method)
{
  static const SolveCurveClass class = {curve_value, curve_cover, curve_node_time, curve_node_value,
                                        curve_clear};
  DenseCurve *self = solve_curve_alloc(sizeof *self, &class, problem, method);

  self->dense = *dense;
  self->dense.capacity = dense->count;
  self->dense.data = g_realloc_n(g_steal_pointer(&dense->data), dense->count, dense->step_bytes);
  self->base.n_nodes = dense->count + 1;
  self->base.n_pieces = dense->count;
  solve_dense_clear(dense);
  return &self->base.curve;
}
