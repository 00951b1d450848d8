#include "study/trajectory/study-sampler.h"

#include <math.h>

#define POINTS 4
/* The angle by which the fastest wave may turn under one rule. */
#define MOST_TURN 1.5
/* A part that may hide a corner or a jump is halved until two rules agree on it. */
#define TOL 1e-8
#define MOST_HALVINGS 20
/* The ends of a part are read this far inside it, as a share, to keep clear of a reset. */
#define INSET 1e-9
#define PARTS_A_REPORT 64

typedef struct {
  const StudySampling *sampling;
  StudySamples samples;
  double base; /* is taken from every value, to keep the digits of a small swing */
  double edge; /* is taken from the window, so that it ends at 0 */
  gboolean rough;
  double spare;                 /* the halvings that may still be spent on such parts */
  double sum, squares, crossed; /* the integrals of w·x, w² and w²·x */
} Sampler;

/* Gauss's rule on one part. */
typedef struct {
  double times[POINTS], weights[POINTS];
  SolveHarmonics values[POINTS]; /* the value alone, or the harmonics */
  double integral, error;
} Rule;

static SolveHarmonics
read_point(Sampler *self, double t)
{
  const StudySampling *sampling = self->sampling;
  SolveHarmonics point =
      sampling->envelopes
          ? solve_curve_harmonics(sampling->curve, sampling->column, t)
          : (SolveHarmonics){.c = {solve_curve_value(sampling->curve, sampling->column, t)}};
  const double value = creal(point.c[0]);

  if (!isfinite(value) && isnan(self->samples.undefined_at))
    self->samples.undefined_at = t;
  self->base = isnan(self->base) ? value : self->base;
  self->samples.size = fmax(self->samples.size, fabs(value) + sqrt(fabs(point.variance)));
  point.c[0] -= self->base;
  return point;
}

static void
take_rule(Sampler *self, double from, double to, Rule *rule)
{
  static const double nodes[POINTS] = {0.069431844202973712, 0.33000947820757187,
                                       0.66999052179242813, 0.93056815579702629};
  static const double weights[POINTS] = {0.17392742256872693, 0.32607257743127307,
                                         0.32607257743127307, 0.17392742256872693};

  rule->integral = rule->error = 0;
  for (guint i = 0; i < POINTS; i++) {
    const double t = rule->times[i] = from + (to - from) * nodes[i];
    const double weight = rule->weights[i] = (to - from) * weights[i];

    rule->values[i] = read_point(self, t);
    rule->error += weight * rule->values[i].error;
    rule->integral += weight * creal(rule->values[i].c[0]);
  }
}

static void
add_rule(Sampler *self, const Rule *rule)
{
  const StudySampling *sampling = self->sampling;
  const StudyStretch stretch = sampling->stretch;

  for (guint i = 0; i < POINTS; i++) {
    const double t = rule->times[i], x = creal(rule->values[i].c[0]);
    const double z = 2 * (t - stretch.from) / (stretch.to - stretch.from) - 1;
    const double w = exp(sampling->taper * (sqrt(fmax(1 - z * z, 0)) - 1)) - self->edge;
    const double weight = w * rule->weights[i];
    double complex channels[SOLVE_HARMONICS + 1] = {weight * x};
    double square = x * x;

    if (sampling->envelopes) {
      for (guint k = 1; k < sampling->n_bands; k++) {
        channels[k] = weight * rule->values[i].c[k];
        square += 2 * creal(rule->values[i].c[k] * conj(rule->values[i].c[k]));
      }
      self->samples.beyond += w * weight * (rule->values[i].variance + x * x - square);
    } else if (sampling->n_bands > 1) {
      channels[0] = 0;
      solve_harmonics_add(channels, sampling->n_bands, weight * x,
                          solve_curve_phase(sampling->curve, t));
    }
    /* The window itself has the last channel, for taking out the mean. */
    channels[sampling->n_bands] = weight;
    study_grid_add(&self->samples.grid, t, channels);

    self->samples.area += weight;
    self->samples.energy += w * weight * square;
    self->sum += weight * x;
    self->squares += w * weight;
    self->crossed += w * weight * x;
  }
}

/* Lobatto's rule has points at the ends, so no jump escapes both it and Gauss's. */
static double
check_integral(Sampler *self, double from, double to)
{
  static const double nodes[] = {INSET, 0.17267316464601143, 0.5, 0.82732683535398857, 1 - INSET};
  static const double weights[] = {1.0 / 20, 49.0 / 180, 16.0 / 45, 49.0 / 180, 1.0 / 20};
  double sum = 0;

  for (guint i = 0; i < G_N_ELEMENTS(nodes); i++)
    sum += weights[i] * creal(read_point(self, from + (to - from) * nodes[i]).c[0]);
  return sum * (to - from);
}

static void
add_part(Sampler *self, double from, double to, int halvings)
{
  Rule rule;

  take_rule(self, from, to, &rule);
  if (self->rough && halvings < MOST_HALVINGS && self->spare >= 1 &&
      fabs(check_integral(self, from, to) - rule.integral) >
          TOL * self->samples.size * ldexp(to - from, halvings) + 2 * rule.error) {
    self->spare--;
    add_part(self, from, (from + to) / 2, halvings + 1);
    add_part(self, (from + to) / 2, to, halvings + 1);
  } else {
    add_rule(self, &rule);
  }
}

gsize
study_count_steps(const SolveCurve *curve, StudyStretch stretch)
{
  return solve_curve_find_node(curve, stretch.to) - solve_curve_find_node(curve, stretch.from) + 1;
}

static void
add_steps(Sampler *self, const SolveMonitor *monitor)
{
  const StudySampling *sampling = self->sampling;
  const SolveCurve *curve = sampling->curve;
  const StudyStretch stretch = sampling->stretch;
  const double fastest =
      sampling->reach + (sampling->envelopes ? 0 : (sampling->n_bands - 1) * curve->problem->omega);
  gsize node = solve_curve_find_node(curve, stretch.from), done = 0;

  for (double t = stretch.from; t < stretch.to;) {
    const double end = ++node < solve_curve_n_nodes(curve)
                           ? fmin(solve_curve_node_time(curve, node), stretch.to)
                           : stretch.to;
    const gsize parts = (gsize) ceil(fastest * (end - t) / MOST_TURN);

    for (gsize i = 0; i < parts; i++) {
      const double from = t + (end - t) * i / parts;

      if (!isnan(self->samples.undefined_at) ||
          (done++ % PARTS_A_REPORT == 0 &&
           !solve_monitor_step(monitor, (from - stretch.from) / (stretch.to - stretch.from))))
        return;
      self->spare += MOST_HALVINGS / 2.0;
      add_part(self, from, i + 1 < parts ? t + (end - t) * (i + 1) / parts : end, 0);
    }
    t = end;
  }
}

StudySamples
study_sample(const StudySampling *sampling, const SolveMonitor *monitor)
{
  const SolveCurve *curve = sampling->curve;
  Sampler self = {
      .sampling = sampling,
      .samples = {study_grid_new(sampling->stretch.from, sampling->stretch.to, sampling->reach,
                                 sampling->n_bands + 1),
                  .undefined_at = NAN},
      .base = NAN,
      .edge = exp(-sampling->taper),
      .rough = sampling->column >= curve->problem->dimension ||
               (curve->method != SOLVE_METHOD_DIRECT && !sampling->envelopes),
      .spare = MOST_HALVINGS * MOST_HALVINGS,
  };

  add_steps(&self, monitor);

  const double shift = self.sum / self.samples.area;
  study_grid_subtract(&self.samples.grid, 0, sampling->n_bands, shift);
  self.samples.mean = self.base + shift;
  self.samples.energy += shift * (shift * self.squares - 2 * self.crossed);
  return self.samples;
}
