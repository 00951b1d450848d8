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

SolveStep *
solve_dense_push_level(SolveDense *dense, double t, double h, const double *x)
{
  SolveStep *step = memset(solve_dense_push(dense), 0, dense->step_bytes);

  step->t = t;
  step->h = h;
  for (gsize i = 0; i < (dense->step_bytes - sizeof *step) / sizeof(double) / dense->terms; i++)
    step->c[i * dense->terms] = x[i];
  return step;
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

gsize
solve_dense_find(const SolveDense *dense, double t)
{
  gsize low = 0, high = dense->count;

  /* A run that is under way mostly asks about the step that it is trying. */
  if (high > 0 && solve_dense_step(dense, high - 1)->t <= t)
    return high - 1;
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

  const double latest = t * (1 + SOLVE_EVENT_SLACK);
  const SolveStep *step = solve_dense_step(dense, solve_dense_find(dense, latest));
  /* A run that was given its output times has kept only the steps that hold them. */
  return latest >= step->t && t - (step->t + step->h) <= 1e-12 * t
             ? solve_dense_value(dense, step, variable, MAX(t - step->t, 0) / step->h)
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

double
solve_dense_slope(const SolveDense *dense, const SolveStep *step, guint variable, double s)
{
  return slope(step->c + variable * dense->terms, dense->terms, s) / step->h;
}

static inline void
carry(const double *from, double *c, const gsize terms, double shift, double stretch)
{
  double scale = 1;

#pragma GCC unroll 5
  for (gsize power = 0; power < terms; power++)
    c[power] = from[power];
#pragma GCC unroll 5
  for (gsize power = 0; power < terms; power++) {
#pragma GCC unroll 4
    for (gsize k = terms - 1; k > power; k--)
      c[k - 1] += shift * c[k];
    c[power] *= scale;
    scale *= stretch;
  }
}

void
solve_dense_carry(const SolveDense *dense, const SolveStep *source, SolveStep *step, double t,
                  double h)
{
  const gsize count = (dense->step_bytes - sizeof *step) / sizeof(double), terms = dense->terms;
  const double shift = (t - source->t) / source->h, stretch = h / source->h;

  /* The usual degree gets code of its own, which is unrolled. */
  for (gsize first = 0; first < count; first += terms)
    if (terms == 5)
      carry(source->c + first, step->c + first, 5, shift, stretch);
    else
      carry(source->c + first, step->c + first, terms, shift, stretch);
  step->t = t;
  step->h = h;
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

void
solve_dense_cover(const SolveDense *dense, guint variable, double from, double to,
                  SolveRange *range)
{
  for (gsize k = solve_dense_find(dense, from);
       k < dense->count && solve_dense_step(dense, k)->t <= to; k++) {
    const SolveStep *step = solve_dense_step(dense, k);
    const double first = (from - step->t) / step->h, last = (to - step->t) / step->h;
    cover_step(dense, step, variable, CLAMP(first, 0, 1), CLAMP(last, 0, 1), range);
  }
}

static void
curve_cover(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range)
{
  solve_dense_cover(dense_of(curve), variable, from, to, range);
}

/* Three Gauss points are exact for a step's polynomial, while the wave turns little. */
static void
curve_integrate(const SolveCurve *curve, guint variable, double from, double to, double omega,
                double *sums)
{
  static const double nodes[] = {0.11270166537925831, 0.5, 0.88729833462074169};
  static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
  const SolveDense *dense = dense_of(curve);

  for (gsize k = solve_dense_find(dense, from);
       k < dense->count && solve_dense_step(dense, k)->t < to; k++) {
    const SolveStep *step = solve_dense_step(dense, k);
    const double start = MAX(from, step->t), length = MIN(to, step->t + step->h) - start;
    const guint parts = 1 + (guint) MIN(4 * fabs(omega) * length, G_MAXINT / 4);

    for (guint i = 0; i < 3 * parts; i++) {
      const guint part = i / 3;
      const double t = start + length * (part + nodes[i % 3]) / parts;
      const double x = solve_dense_value(dense, step, variable, (t - step->t) / step->h) *
                       weights[i % 3] * length / parts;

      sums[0] += x * cos(omega * t);
      sums[1] += x * sin(omega * t);
    }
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

static const SolveCurveClass class = {.value = curve_value,
                                      .cover = curve_cover,
                                      .node_time = curve_node_time,
                                      .node_value = curve_node_value,
                                      .clear = curve_clear,
                                      .integrate = curve_integrate};

void
solve_dense_show(const SolveDense *dense, const SolveProblem *problem, double from, double to,
                 double end, const SolveFollower *follower)
{
  const DenseCurve view = {
      .base = {.curve = {.problem = problem, .method = SOLVE_METHOD_DIRECT, .end = to},
               .held_from = end < to ? end : 0,
               .class = &class,
               .n_nodes = dense->count + 1},
      .dense = *dense};

  if (follower->see && from < to)
    follower->see(&view.base.curve, from, to, follower->data);
}

SolveCurve *
solve_dense_to_curve(SolveDense *dense, const SolveProblem *problem, SolveMethod method)
{
  DenseCurve *self = solve_curve_alloc(sizeof *self, &class, problem, method);

  self->dense = *dense;
  self->dense.capacity = dense->count;
  self->dense.data = g_realloc_n(g_steal_pointer(&dense->data), dense->count, dense->step_bytes);
  /* A last step of no length stands for the end itself. */
  self->base.n_nodes =
      dense->count +
      (dense->count == 0 || solve_dense_step(&self->dense, dense->count - 1)->h > DBL_MIN);
  self->base.n_pieces = dense->count;
  solve_dense_clear(dense);
  return &self->base.curve;
}
