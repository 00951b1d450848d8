#include "solve/curve/solve-slow.h"

#include <math.h>

#include "solve/curve/solve-curve-private.h"

#define STENCIL 6
/* The nodes for each window or macro step. */
#define SUBDIVISIONS 16

/* Unless the oscillatory curve knows its own slow values, they are interpolated between one sample
 * for each period: the value at its start, or the mean, which stands at its middle. */
typedef struct {
  SolveCurveBase base;
  SolveCurve *oscillatory;
  const SolveCurveClass *source;
  gboolean mean;
  double last;  /* the number of the last sample */
  double *kept; /* all samples by variable, where the run has taken a step in every period */
} SlowCurve;

static double
take_sample(const SlowCurve *self, guint variable, double k)
{
  const SolveCurve *curve = self->oscillatory;
  const double from = k * curve->problem->period,
               to = MIN(from + curve->problem->period, curve->end);
  double sums[2] = {0};

  if (!self->mean || to <= from)
    return solve_curve_value(curve, variable, MIN(from, curve->end));
  solve_curve_integrate(curve, variable, from, to, 0, sums);
  return sums[0] / (to - from);
}

static double
interpolate(const SlowCurve *self, guint variable, double t)
{
  const SolveProblem *problem = self->oscillatory->problem;
  const double T = problem->period, place = t / T - (self->mean ? 0.5 : 0);
  double first = 0, last = self->last;

  /* The curve has corners at multiples of τ: stay between two, where there is room. */
  const double corner = floor(t / problem->tau) * problem->tau;
  const double after = ceil(corner / T * (1 - 1e-13)),
               before = MIN(floor((corner + problem->tau) / T * (1 + 1e-13)) - self->mean, last);
  if (before - after + 1 >= STENCIL) {
    first = after;
    last = before;
  }

  const guint count = (guint) MIN(STENCIL, last - first + 1);
  const double centred = floor(place) + 1 - STENCIL / 2.0,
               start = CLAMP(centred, first, last + 1 - count);
  double nodes[STENCIL] = {0}, weights[STENCIL], sum = 0;

  for (guint k = 0; k < count; k++)
    nodes[k] = k;
  solve_lagrange(nodes, count, place - start, weights);
  for (guint k = 0; k < count; k++)
    sum += weights[k] * (self->kept && variable < problem->dimension
                             ? self->kept[((gsize) start + k) * problem->dimension + variable]
                             : take_sample(self, variable, start + k));
  return sum;
}

static double
curve_value(const SolveCurve *curve, guint variable, double t)
{
  const SlowCurve *self = (const SlowCurve *) curve;

  return self->source->slow_value && variable < curve->problem->dimension
             ? self->source->slow_value(self->oscillatory, variable, t, self->mean)
             : interpolate(self, variable, t);
}

static double
curve_node_time(const SolveCurve *curve, gsize node)
{
  const SlowCurve *self = (const SlowCurve *) curve;

  if (self->kept)
    return (double) node * curve->problem->period;

  const double start = solve_curve_node_time(self->oscillatory, node / SUBDIVISIONS);
  if (node % SUBDIVISIONS == 0)
    return start;
  return start + (solve_curve_node_time(self->oscillatory, node / SUBDIVISIONS + 1) - start) *
                     (double) (node % SUBDIVISIONS) / SUBDIVISIONS;
}

static void
curve_cover(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range)
{
  const gsize count = solve_curve_n_nodes(curve);

  solve_range_add(range, curve_value(curve, variable, from));
  solve_range_add(range, curve_value(curve, variable, to));
  for (gsize node = solve_curve_find_node(curve, from) + 1;
       node < count && curve_node_time(curve, node) < to; node++)
    solve_range_add(range, curve_value(curve, variable, curve_node_time(curve, node)));
}

static void
curve_clear(SolveCurve *curve)
{
  solve_curve_unref(((SlowCurve *) curve)->oscillatory);
  g_free(((SlowCurve *) curve)->kept);
}

SolveCurve *
solve_slow_curve(const SolveCurve *oscillatory, SolveMethod method)
{
  static const SolveCurveClass class = {.value = curve_value,
                                        .cover = curve_cover,
                                        .node_time = curve_node_time,
                                        .clear = curve_clear,
                                        .has_outputs = TRUE};
  const SolveProblem *problem = oscillatory->problem;
  const guint n = problem->dimension;
  SlowCurve *self = solve_curve_alloc(sizeof *self, &class, problem, method);
  SolveCurve *curve = &self->base.curve;
  const double periods = floor(oscillatory->end / problem->period * (1 + 1e-13));

  self->oscillatory = solve_curve_ref(oscillatory);
  self->source = ((const SolveCurveBase *) oscillatory)->class;
  self->mean = method == SOLVE_METHOD_MEAN;
  self->last = MAX(periods - self->mean, 0);
  self->base.n_nodes = (solve_curve_n_nodes(oscillatory) - 1) * SUBDIVISIONS + 1;
  if (oscillatory->method == SOLVE_METHOD_DIRECT) {
    self->base.n_nodes = (gsize) periods + 1;
    self->kept = g_new(double, self->base.n_nodes *n);
    for (gsize k = 0; k <= (gsize) self->last; k++)
      for (guint i = 0; i < n; i++)
        self->kept[k * n + i] = take_sample(self, i, (double) k);
  }
  self->base.n_pieces = self->base.n_nodes / 4;

  curve->stroboscopic = !self->mean;
  curve->stop = oscillatory->stop;
  curve->end = oscillatory->end;
  curve->calls = oscillatory->calls;
  curve->error_estimate = oscillatory->error_estimate;
  curve->trusted_until = oscillatory->trusted_until;
  curve->note = g_strdup(oscillatory->note);
  return curve;
}
