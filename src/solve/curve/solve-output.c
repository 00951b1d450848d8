#include "solve/curve/solve-output.h"

#include "solve/problem/solve-formula.h"
#include "solve/problem/solve-problem-private.h"

#include <math.h>

#define INTEGRAL_TOL 1e-10
/* The samples in a step without a ripple, in a period, and of the envelope in a step with many. */
#define STEP_PARTS 4
#define PERIOD_PARTS 24
#define ENVELOPE_PARTS 12
#define RUN_PARTS 512
#define FEW_PERIODS 4

typedef struct {
  SolveSource source;
  const SolveCurve *curve;
  guint column;
  double omega;    /* of the wave in an integral, */
  double shift;    /* and its phase */
  double sign;     /* 1 for the upper envelope, and -1 for the lower */
  gboolean turned; /* the curve is read as if its phase were `theta` at the time `now` */
  double now, theta;
} Output;

static gboolean
oscillates(const SolveCurve *curve)
{
  return curve->method == SOLVE_METHOD_DIRECT || curve->method == SOLVE_METHOD_TWOSCALE ||
         curve->method == SOLVE_METHOD_SAM4;
}

double
solve_curve_ripple(const SolveCurve *curve)
{
  return oscillates(curve) && curve->method != SOLVE_METHOD_DIRECT ? curve->problem->period : 0;
}

double
solve_curve_step_end(const SolveCurve *curve, double t)
{
  const gsize next = solve_curve_find_node(curve, t) + 1;

  return next < solve_curve_n_nodes(curve) ? solve_curve_node_time(curve, next) : INFINITY;
}

static double
read_value(const Output *self, guint variable, double t)
{
  if (!self->turned || t < 0 || t > self->curve->end)
    return solve_curve_value(self->curve, variable, t);
  return solve_curve_at_phase(self->curve, variable, 0, t,
                              self->theta +
                                  solve_problem_phase(self->curve->problem, t - self->now));
}

static double
step_end(SolveSource *source, double t)
{
  return solve_curve_step_end(((const Output *) source)->curve, t);
}

static double
read_slope(const Output *self, guint variable, double t)
{
  static const double weights[] = {-137.0 / 60, 5, -5, 10.0 / 3, -1.25, 0.2};
  const SolveCurve *curve = self->curve;
  const double period = solve_curve_ripple(curve);
  const gsize node = MIN(solve_curve_find_node(curve, t), MAX(solve_curve_n_nodes(curve), 2) - 2);
  const double start = solve_curve_node_time(curve, node), end = solve_curve_step_end(curve, start);
  const double reach = period > 0 ? MIN(end - start, period / 16) : end - start;
  const double spacing = (t - start < end - t ? reach : -reach) / 16;
  double sum = 0;

  for (guint k = 0; k < G_N_ELEMENTS(weights); k++)
    sum += weights[k] * read_value(self, variable, t + k * spacing);
  return sum / spacing;
}

double
solve_curve_slope(const SolveCurve *curve, guint variable, double t)
{
  return read_slope(&(Output){.curve = curve}, variable, t);
}

static double
read_curve(SolveSource *source, guint variable, double t, gboolean slope)
{
  return (slope ? read_slope : read_value)((const Output *) source, variable, t);
}

static Output
output_of(const SolveCurve *curve, guint column)
{
  return (Output){
      .source = {curve->problem, read_curve, step_end, solve_curve_ripple(curve), INTEGRAL_TOL, 0},
      .curve = curve,
      .column = column};
}

static double
value_at(gconstpointer data, double t)
{
  Output self = *(const Output *) data;
  const SolveProblem *problem = self.curve->problem;
  SolveBound *bound = (SolveBound *) solve_bound(problem);
  const guint index = self.column - problem->dimension;
  const double held_from = ((const SolveCurveBase *) self.curve)->held_from;

  t = held_from > 0 ? MIN(t, held_from) : t;
  /* A slow curve stands for the stroboscopic times. */
  const double theta = self.turned              ? self.theta
                       : oscillates(self.curve) ? problem->omega * t
                                                : 2 * G_PI * round(problem->omega * t / (2 * G_PI));
  double value = NAN;

  g_mutex_lock(&bound->lock);
  if (bound->formulas[index] == NULL)
    bound->formulas[index] = solve_formula_new(problem, &bound->outputs[index], 1);
  solve_formula_eval(bound->formulas[index], &self.source, t, theta, &value);
  g_mutex_unlock(&bound->lock);
  return value;
}

static double
output_value(const SolveCurve *curve, guint column, double t)
{
  const Output self = output_of(curve, column);

  return value_at(&self, t);
}

double
solve_output_at_phase(const SolveCurve *curve, guint column, double t, double theta)
{
  Output self = output_of(curve, column);

  self.turned = TRUE;
  self.now = t;
  self.theta = theta;
  return value_at(&self, t);
}

static void
cover_waveform(const Output *self, double from, double to, SolveRange *range)
{
  const double period = oscillates(self->curve) ? self->curve->problem->period : 0;
  const double parts = MAX(period > 0 ? PERIOD_PARTS * (to - from) / period : 0,
                           RUN_PARTS * (to - from) / self->curve->problem->until);

  solve_range_sample(range, value_at, self, from, to, MAX((gsize) ceil(parts), STEP_PARTS));
}

/* Over the period round @t. */
static double
envelope_at(gconstpointer data, double t)
{
  const Output *self = data;
  SolveRange range = {INFINITY, -INFINITY};

  cover_waveform(self, t - self->source.period / 2, t + self->source.period / 2, &range);
  return self->sign > 0 ? range.high : range.low;
}

/* The end of the part of [@t, @to] that is in one step. A jump belongs to the next. */
static double
part_end(Output *self, double t, double to)
{
  return MIN(step_end(&self->source, t), to);
}

static void
output_cover(const SolveCurve *curve, guint column, double from, double to, SolveRange *range)
{
  Output self = output_of(curve, column);
  const double period = self.source.period;

  solve_range_add(range, value_at(&self, to));
  for (double t = from; t < to;) {
    const double end = part_end(&self, t, to);

    if (period == 0 || end - t < FEW_PERIODS * period) {
      cover_waveform(&self, t, MAX(end * (1 - 2 * SOLVE_EVENT_SLACK), t), range);
    } else {
      const double share =
          (end - t) / (step_end(&self.source, t) -
                       solve_curve_node_time(curve, solve_curve_find_node(curve, t)));

      for (int sign = -1; sign <= 1; sign += 2) {
        self.sign = sign;
        solve_range_sample(range, envelope_at, &self, t + period / 2, end - period / 2,
                           (gsize) ceil(ENVELOPE_PARTS * share));
      }
    }
    t = end;
  }
}

static double
wave_at(gconstpointer data, double t)
{
  const Output *self = data;

  return value_at(self, t) * cos(self->omega * t - self->shift);
}

static void
output_integrate(const SolveCurve *curve, guint column, double from, double to, double omega,
                 double *sums)
{
  Output self = output_of(curve, column);

  self.omega = omega;
  for (guint k = 0; k < (omega != 0 ? 2 : 1); k++) {
    SolveQuadrature quadrature = {wave_at, &self, INTEGRAL_TOL, self.source.period, 0, 0, 0};

    self.shift = k * G_PI_2;
    for (double t = from; t < to;) {
      const double end = part_end(&self, t, to);

      quadrature.calls = 0;
      solve_quadrature_add(&quadrature, t, end);
      t = end;
    }
    sums[k] += quadrature.sum;
  }
}

const SolveCurveClass solve_output_class = {
    .value = output_value, .cover = output_cover, .integrate = output_integrate};
