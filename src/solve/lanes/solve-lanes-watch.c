/* What a run records: values at marked times, and extremes in the windows between edges. */
#include <complex.h>
#include <math.h>
#include <string.h>

#include "solve/lanes/solve-lanes-private.h"

static guint
n_marks(const SolveFamily *family)
{
  return SOLVE_N_PROBES + family->watch.n_windows + 1;
}

/* At the probes, and then at the edges. */
static gsize
n_values(const SolveFamily *family)
{
  return SOLVE_N_PROBES * family->dimension + (family->watch.n_windows + 1) * family->n_rows;
}

guint
solve_family_n_rows(const SolveFamily *family)
{
  return family->n_rows;
}

gsize
solve_family_record_size(const SolveFamily *family)
{
  return 1 + n_values(family) + 2 * family->watch.n_windows * family->n_rows +
         solve_samples_size(family->watch.n_samples);
}

SolveRecord
solve_family_record(const SolveFamily *family, double *data)
{
  const gsize n_extremes = family->watch.n_windows * family->n_rows;
  double *low = data + 1 + n_values(family);

  return (SolveRecord){data,
                       data + 1,
                       data + 1 + SOLVE_N_PROBES * family->dimension,
                       low,
                       low + n_extremes,
                       family->watch.n_samples > 0 ? (SolveSamples *) (low + 2 * n_extremes)
                                                   : NULL};
}

double
solve_probe_time(double until, guint probe)
{
  static const double parts[SOLVE_N_PROBES] = {2039, 127, 17, 11, 7, 5, 3};
  return until / parts[probe];
}

void
solve_watch_init(SolveLanes *self)
{
  const SolveFamily *family = self->family;
  const guint n_windows = family->watch.n_windows;
  const gsize width = self->width;

  self->life = solve_lanes_alloc(self, 1);
  self->failed = solve_lanes_alloc(self, 1);
  self->due = solve_lanes_alloc(self, 1);
  self->marks = solve_lanes_alloc(self, n_marks(family));
  self->values = solve_lanes_alloc(self, n_values(family));
  self->low = solve_lanes_alloc(self, n_windows * family->n_rows);
  self->high = solve_lanes_alloc(self, n_windows * family->n_rows);
  self->turn = solve_lanes_alloc(self, 2);
  self->tally = solve_lanes_alloc(self, 2);
  if (family->watch.n_samples > 0) {
    self->samples = solve_lanes_alloc(self, solve_samples_size(family->watch.n_samples));
    self->strobes = solve_lanes_alloc(self, 1);
    self->slopes = solve_lanes_alloc(self, 1);
  }
  for (gsize i = 0; i < n_windows * family->n_rows * width; i++) {
    self->low[i] = INFINITY;
    self->high[i] = -INFINITY;
  }

  for (gsize lane = 0; lane < width; lane++) {
    const double *edges = self->members[lane]->edges;
    const double angle = solve_family_wave(family, self->members[lane]) * self->h[lane];

    self->turn[lane] = cos(angle);
    self->turn[width + lane] = sin(angle);
    for (guint probe = 0; probe < SOLVE_N_PROBES; probe++)
      self->marks[probe * width + lane] = solve_probe_time(edges[n_windows], probe);
    for (guint e = 0; e <= n_windows; e++) {
      self->marks[(SOLVE_N_PROBES + e) * width + lane] = edges[e];
      self->first_edge[e] = lane == 0 ? edges[e] : MIN(self->first_edge[e], edges[e]);
      self->last_edge[e] = MAX(self->last_edge[e], edges[e]);
    }
  }
}

gboolean
solve_watch_is_open(const SolveLanes *self, guint window, double earliest, double latest)
{
  return self->family->watch.extremes && latest * SOLVE_STEP_SLACK >= self->first_edge[window] &&
         earliest <= self->last_edge[window + 1] * SOLVE_STEP_SLACK;
}

static double
read_step(const SolveLanes *self, guint variable, gsize lane, double t)
{
  const gsize i = variable * self->width + lane;
  const double h = self->h[lane];

  return solve_cubic(self->x0[i], h * self->k1[i], self->x[i], h * self->k4[i],
                     h > 0 ? CLAMP((t - self->t[lane]) / h, 0, 1) : 0);
}

/* Up to the step, the trapezoidal rule with Euler and Maclaurin's term at its end, which makes it
 * of order four; within the step, Simpson's rule. */
static double complex
read_integral(const SolveLanes *self, gsize lane, double t)
{
  const guint variable = self->family->first_watched;
  const gsize i = variable * self->width + lane;
  const double omega = solve_family_wave(self->family, self->members[lane]);
  const double h = self->h[lane], start = self->t[lane], part = t - start, x = self->x0[i];
  const double complex half = cexp(I * omega * part / 2);
  const double complex before = self->tally[lane] + I * self->tally[self->width + lane] + x / 2 -
                                h / 12 * (self->k1[i] + I * omega * x);
  const double complex within = x + half * (4 * read_step(self, variable, lane, start + part / 2) +
                                            half * read_step(self, variable, lane, t));

  return cexp(I * omega * start) * (h * before + part / 6 * within);
}

static void
pass_probe(SolveLanes *self, guint probe, gsize lane, double t)
{
  const guint n = self->family->dimension;

  for (guint i = 0; i < n; i++)
    self->values[(probe * n + i) * self->width + lane] = read_step(self, i, lane, t);
}

static void
pass_edge(SolveLanes *self, guint edge, gsize lane, double t)
{
  const SolveFamily *family = self->family;
  const gsize width = self->width;
  const double complex integral = read_integral(self, lane, t);
  double *values =
      self->values + (SOLVE_N_PROBES * family->dimension + edge * family->n_rows) * width;

  for (guint row = 0; row < family->n_rows; row++) {
    const double value = row < family->n_watched
                             ? read_step(self, family->first_watched + row, lane, t)
                         : row == family->n_watched ? creal(integral)
                                                    : cimag(integral);

    values[row * width + lane] = value;
    for (guint window = MAX(edge, 1) - 1; window <= edge && window < family->watch.n_windows;
         window++) {
      const gsize i = (window * family->n_rows + row) * width + lane;
      self->low[i] = MIN(self->low[i], value);
      self->high[i] = MAX(self->high[i], value);
    }
  }
}

void
solve_watch_pass_marks(SolveLanes *self)
{
  self->first_due = INFINITY;
  for (gsize lane = 0; lane < self->width; lane++) {
    const double end = (self->t[lane] + self->h[lane]) * SOLVE_STEP_SLACK, due = self->due[lane];

    if (due <= end) {
      self->due[lane] = INFINITY;
      for (guint mark = 0; mark < n_marks(self->family); mark++) {
        const double t = self->marks[mark * self->width + lane];

        if (t > end)
          self->due[lane] = MIN(self->due[lane], t);
        else if (t >= due && mark < SOLVE_N_PROBES)
          pass_probe(self, mark, lane, t);
        else if (t >= due)
          pass_edge(self, mark - SOLVE_N_PROBES, lane, t);
      }
    }
    self->first_due = MIN(self->first_due, self->due[lane]);
  }
}

static SolveSamples *
samples_of(const SolveLanes *self, gsize lane)
{
  return (SolveSamples *) (self->samples +
                           lane * solve_samples_size(self->family->watch.n_samples));
}

static void
pass_strobes(SolveLanes *self, gsize lane)
{
  const SolveMember *member = self->members[lane];
  const guint room = self->family->watch.n_samples;
  SolveSamples *samples = samples_of(self, lane);

  for (;;) {
    const double t = solve_strobe_time(member->strobe, member->edges, room, (guint) samples->count);

    self->strobes[lane] = t;
    if (t > (self->t[lane] + self->h[lane]) * SOLVE_STEP_SLACK)
      break;
    solve_samples_add(samples, room, read_step(self, self->family->first_watched, lane, t));
  }
}

/* Follows the step's cubic to where it turns, if it does, and to its end. */
static void
pass_turn(SolveLanes *self, gsize lane, gboolean turns)
{
  const guint variable = self->family->first_watched, room = self->family->watch.n_samples;
  const gsize i = variable * self->width + lane;
  const double *edges = self->members[lane]->edges, h = self->h[lane], t = self->t[lane];
  const double m0 = h * self->k1[i], m1 = h * self->k4[i], rise = self->x[i] - self->x0[i];
  /* The slope is m0 + 2bu + 3au², and has one root between 0 and 1. */
  const double a = m0 + m1 - 2 * rise, b = 3 * rise - 2 * m0 - m1;
  const double u = m0 / (-b + copysign(sqrt(MAX(b * b - 3 * a * m0, 0)), m0));
  const double times[] = {t, turns ? t + u * h : t, t + h};

  for (gsize k = 0; k < G_N_ELEMENTS(times) && t <= edges[1]; k++)
    solve_samples_follow(samples_of(self, lane), room,
                         read_step(self, variable, lane, CLAMP(times[k], edges[0], edges[1])));
}

void
solve_watch_sample(SolveLanes *self)
{
  const gsize first = self->family->first_watched * self->width;
  const double *k1 = self->k1 + first, *k4 = self->k4 + first;

  for (gsize lane = 0; lane < self->width; lane++) {
    const SolveMember *member = self->members[lane];
    const double end = self->t[lane] + self->h[lane];

    if (member->strobe > 0 && self->strobes[lane] <= end * SOLVE_STEP_SLACK) {
      pass_strobes(self, lane);
    } else if (member->strobe == 0 && end >= member->edges[0]) {
      /* Until the run turns, only the ends of the window are news. */
      const gboolean turns = k1[lane] * k4[lane] < 0;

      if (turns || k1[lane] * self->slopes[lane] <= 0 || end >= member->edges[1])
        pass_turn(self, lane, turns);
      self->slopes[lane] = k4[lane];
    }
  }
}

void
solve_watch_write(const SolveLanes *self, gsize lane, double *record)
{
  const SolveFamily *family = self->family;
  const SolveRecord to = solve_family_record(family, record);
  const double until = self->members[lane]->edges[family->watch.n_windows];

  *to.life = self->life[lane] * SOLVE_STEP_SLACK >= until ? until : self->life[lane];
  for (gsize i = 0; i < n_values(family); i++)
    to.probes[i] = self->values[i * self->width + lane];
  for (gsize i = 0; i < family->watch.n_windows * family->n_rows; i++) {
    to.low[i] = self->low[i * self->width + lane];
    to.high[i] = self->high[i * self->width + lane];
  }
  if (to.samples)
    memcpy(to.samples, samples_of(self, lane),
           solve_samples_size(family->watch.n_samples) * sizeof(double));
}
