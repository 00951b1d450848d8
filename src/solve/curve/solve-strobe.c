#include "solve/curve/solve-strobe.h"

#include <math.h>

#include "solve/curve/solve-curve-private.h"

#define STENCIL 6
#define MAX_NODES 4096
#define MAX_KEPT 8192

typedef struct {
  SolveCurveBase base;
  SolveCurve *oscillatory;
  double stride; /* between nodes: a whole number of periods */
  double *kept;  /* x(kT) by k and variable, when they are few; or NULL */
} StrobeCurve;

static double
strobe_value(const StrobeCurve *self, guint variable, double k)
{
  const SolveProblem *problem = self->oscillatory->problem;

  return self->kept ? self->kept[(gsize) k * problem->dimension + variable]
                    : solve_curve_value(self->oscillatory, variable, k * problem->period);
}

static double
curve_value(const SolveCurve *curve, guint variable, double t)
{
  const SolveProblem *problem = curve->problem;
  const double T = problem->period, place = t / T;
  double first = 0, last = floor(curve->end / T * (1 + 1e-13));

  /* The curve has corners at multiples of τ: stay between two, where there is room. */
  const double corner = floor(t / problem->tau) * problem->tau;
  const double after = ceil(corner / T * (1 - 1e-13)),
               before = MIN(floor((corner + problem->tau) / T * (1 + 1e-13)), last);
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
    sum += weights[k] * strobe_value((const StrobeCurve *) curve, variable, start + k);
  return sum;
}

static void
curve_cover(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range)
{
  solve_curve_cover_by_samples(curve, variable, from, to, ((const StrobeCurve *) curve)->stride,
                               range);
}

static double
curve_node_time(const SolveCurve *curve, gsize node)
{
  return (double) node * ((const StrobeCurve *) curve)->stride;
}

static void
curve_clear(SolveCurve *curve)
{
  solve_curve_unref(((StrobeCurve *) curve)->oscillatory);
  g_free(((StrobeCurve *) curve)->kept);
}

SolveCurve *
solve_strobe_curve(const SolveCurve *oscillatory)
{
  static const SolveCurveClass class = {curve_value, curve_cover, curve_node_time, NULL,
                                        curve_clear};
  const SolveProblem *problem = oscillatory->problem;
  StrobeCurve *self = solve_curve_alloc(sizeof *self, &class, problem, SOLVE_METHOD_AVERAGED);
  SolveCurve *curve = &self->base.curve;
  const double periods = oscillatory->end / problem->period;
  const double n_nodes = oscillatory->method == SOLVE_METHOD_SAM4
                             ? MAX(MAX_NODES, solve_curve_n_nodes(oscillatory))
                             : MAX(periods, 1);

  self->oscillatory = solve_curve_ref(oscillatory);
  self->stride = problem->period * MAX(ceil(periods / n_nodes), 1);
  self->base.n_nodes = (gsize) (oscillatory->end / self->stride * (1 + 1e-13)) + 1;
  self->base.n_pieces = self->base.n_nodes / 4;

  if ((periods + 1) * problem->dimension <= MAX_KEPT) {
    const gsize count = (gsize) (periods * (1 + 1e-13)) + 1;

    self->kept = g_new(double, count * problem->dimension);
    for (gsize k = 0; k < count; k++)
      solve_curve_eval(oscillatory, (double) k * problem->period,
                       self->kept + k * problem->dimension);
  }

  curve->stroboscopic = TRUE;
  curve->stop = oscillatory->stop;
  curve->end = oscillatory->end;
  curve->calls = oscillatory->calls;
  curve->error_estimate = oscillatory->error_estimate;
  curve->trusted_until = oscillatory->trusted_until;
  curve->note = g_strdup(oscillatory->note);
  return curve;
}
