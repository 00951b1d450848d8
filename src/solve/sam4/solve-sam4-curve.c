#include "solve/sam4/solve-sam4-curve.h"

#include <math.h>

#include "solve/problem/solve-problem-private.h"

#define STENCIL 6

/* One variable in one interval. */
typedef struct {
  const SolveSam4Curve *self;
  guint variable;
  gsize first_block;
  gsize n_blocks;
  gboolean upper; /* which envelope */
} Part;

double
solve_sam4_length(const SolveProblem *problem)
{
  return MIN(problem->tau, problem->until);
}

double
solve_sam4_periods(const SolveProblem *problem)
{
  return (double) floorl(solve_problem_cycles(problem, solve_sam4_length(problem)) * (1 + 1e-14L));
}

/* Hermite interpolation through the two or three of @count samples, @stride apart, that are nearest
 * to @place. Their slopes are per @h. */
static double
hermite(const SolveSample *samples, gsize stride, gsize count, double h, double place)
{
  if (count == 1)
    return samples[0].x;
  if (count == 2) {
    const SolveSample a = samples[0], b = samples[stride];
    const double s = place, rise = b.x - a.x;
    return a.x + s * (rise + (1 - s) * ((1 - s) * (h * a.slope - rise) - s * (h * b.slope - rise)));
  }

  const double nearest = place + 0.5;
  const gsize middle = (gsize) CLAMP(nearest, 1, count - 2);
  const SolveSample a = samples[(middle - 1) * stride], b = samples[middle * stride],
                    c = samples[(middle + 1) * stride];
  const double s = place - middle, s2 = s * s;
  const double even = (a.x + c.x) / 2 - b.x, odd = (c.x - a.x) / 2 - h * b.slope;
  const double even_slope = h * (c.slope - a.slope) / 2,
               odd_slope = h * ((a.slope + c.slope) / 2 - b.slope);
  const double quartic = even_slope / 2 - even, quintic = (odd_slope - 3 * odd) / 2;

  return b.x + s * h * b.slope + s2 * (even + (s2 - 1) * quartic + s * (odd + (s2 - 1) * quintic));
}

static Part
part_of(const SolveSam4Curve *self, guint variable, gsize interval)
{
  const gsize first = interval * self->blocks_per_interval;
  return (Part){self, variable, first, MIN(self->blocks_per_interval, self->n_blocks - first),
                FALSE};
}

static gsize
slot_of(const Part *part, gsize block)
{
  return (part->first_block + block) * part->self->base.curve.problem->dimension + part->variable;
}

/* The change over the first @fraction of a block that lasts @duration. */
static double
change_in_block(const Part *part, gsize block, double duration, double fraction)
{
  const gsize nu = part->self->base.curve.micro;
  return hermite(part->self->samples + slot_of(part, block) * (nu + 1), 1, nu + 1, duration / nu,
                 fraction * nu);
}

static gsize
macro_nodes(const Part *part)
{
  return MIN(part->n_blocks, part->self->blocks_per_interval - 1);
}

/* W, the stroboscopic curve, after @cycles periods. */
static double
macro_value(const Part *part, double cycles)
{
  const SolveCurve *curve = &part->self->base.curve;
  const double spacing = part->self->periods / curve->steps;

  return hermite(part->self->anchors + slot_of(part, 0), curve->problem->dimension,
                 macro_nodes(part), spacing * curve->problem->period, cycles / spacing);
}

/* The weights of the macro nodes' blocks for the period that starts after @cycles others. */
static guint
block_weights(const Part *part, double cycles, gsize *first, double *weights)
{
  const guint N = part->self->base.curve.steps, count = (guint) MIN(STENCIL, macro_nodes(part));
  const double spacing = part->self->periods / N,
               centred = floor(cycles / spacing) + 1 - STENCIL / 2.0;
  double nodes[STENCIL] = {0};

  *first = (gsize) CLAMP(centred, 0, macro_nodes(part) - count);
  for (guint k = 0; k < count; k++)
    nodes[k] = k - (*first + k == N ? 1 / spacing : 0);
  solve_lagrange(nodes, count, cycles / spacing - *first, weights);
  return count;
}

static gsize
interval_at(const SolveSam4Curve *self, double t)
{
  return MIN((gsize) (t / self->length), (self->n_blocks - 1) / self->blocks_per_interval);
}

static double
curve_value(const SolveCurve *curve, guint variable, double t)
{
  const SolveSam4Curve *self = (const SolveSam4Curve *) curve;
  const gsize interval = interval_at(self, t);
  const Part part = part_of(self, variable, interval);
  const double T = curve->problem->period;
  const double s = (double) (t - (long double) interval * self->length);
  const long double cycles = solve_problem_cycles(curve->problem, MAX(s, 0));
  const gboolean has_remainder =
      part.n_blocks == self->blocks_per_interval && (self->remainder > 0 || self->periods == 0);

  if (cycles >= self->periods && has_remainder) {
    const gsize block = part.n_blocks - 1;
    const double fraction = (double) (cycles - self->periods) * T / self->remainder;
    return self->anchors[slot_of(&part, block)].x +
           change_in_block(&part, block, self->remainder, MIN(fraction, 1));
  }

  /* Past 2^53 periods no time tells a phase, but the value must stay within the swing. */
  const double whole = cycles < 0x1p53L ? (double) (gint64) cycles : (double) cycles;
  const double k = MIN(whole, (self->plain ? macro_nodes(&part) : self->periods) - 1),
               fraction = CLAMP((double) (cycles - k), 0, 1);
  if (self->plain)
    return self->anchors[slot_of(&part, (gsize) k)].x +
           change_in_block(&part, (gsize) k, T, fraction);

  double weights[STENCIL], x = macro_value(&part, k);
  gsize first;
  const guint count = block_weights(&part, k, &first, weights);
  for (guint j = 0; j < count; j++)
    x += weights[j] * change_in_block(&part, first + j, T, fraction);
  return x;
}

static guint
samples_per_period(const SolveCurve *curve)
{
  return 16 * CLAMP(solve_bound(curve->problem)->harmonics, 1, 8);
}

typedef struct {
  Part part;
  gsize block;
  double duration;
} Block;

static double
block_value(gconstpointer data, double fraction)
{
  const Block *block = data;
  return change_in_block(&block->part, block->block, block->duration, fraction);
}

static const SolveRange *
swings_of(const SolveSam4Curve *self)
{
  SolveSam4Curve *cache = (SolveSam4Curve *) self;

  if (g_once_init_enter(&cache->swings)) {
    const SolveCurve *curve = &self->base.curve;
    const guint n = curve->problem->dimension;
    SolveRange *swings = g_new(SolveRange, self->n_blocks * n);

    for (gsize b = 0; b < self->n_blocks; b++) {
      const gboolean last = (b + 1) % self->blocks_per_interval == 0;
      for (guint i = 0; i < n; i++) {
        const Block block = {
            {self, i, 0, 0, FALSE}, b, last ? self->remainder : curve->problem->period};
        swings[b * n + i] = (SolveRange){0, 0};
        solve_range_sample(&swings[b * n + i], block_value, &block, 0, 1,
                           samples_per_period(curve));
      }
    }
    g_once_init_leave(&cache->swings, swings);
  }
  return self->swings;
}

/* The greatest or least x in the period that starts after @cycles others: smooth in @cycles. */
static double
envelope_value(gconstpointer data, double cycles)
{
  const Part *part = data;
  double weights[STENCIL], x = macro_value(part, cycles);
  gsize first;
  const guint count = block_weights(part, cycles, &first, weights);

  for (guint j = 0; j < count; j++) {
    const SolveRange swing = part->self->swings[slot_of(part, first + j)];
    x += weights[j] * (part->upper ? swing.high : swing.low);
  }
  return x;
}

static void
cover_block(const Part *part, gsize block, SolveRange *range)
{
  const gsize slot = slot_of(part, block);

  solve_range_add(range, part->self->anchors[slot].x + swings_of(part->self)[slot].low);
  solve_range_add(range, part->self->anchors[slot].x + swings_of(part->self)[slot].high);
}

static void
cover_finely(const Part *part, double from, double to, SolveRange *range)
{
  const SolveCurve *curve = &part->self->base.curve;

  if (from < to)
    solve_curve_cover_by_samples(curve, part->variable, from, to,
                                 curve->problem->period / samples_per_period(curve), range);
}

/* Covers the times from @from to @to, which lie among the whole periods that begin at @start. */
static void
cover_periods(Part *part, double start, double from, double to, SolveRange *range)
{
  const SolveSam4Curve *self = part->self;
  const double T = self->base.curve.problem->period, first = (from - start) / T,
               last = (to - start) / T;

  if (last - first < (self->plain ? 2 : 1)) {
    cover_finely(part, from, to, range);
  } else if (self->plain) {
    cover_finely(part, from, start + ceil(first) * T, range);
    for (gsize k = (gsize) ceil(first); k + 1 <= last && k < macro_nodes(part); k++)
      cover_block(part, k, range);
    cover_finely(part, start + floor(last) * T, to, range);
  } else {
    const gsize parts = (gsize) (2 * (last - first) / self->periods * self->base.curve.steps) + 1;
    swings_of(self);
    for (part->upper = FALSE; part->upper <= TRUE; part->upper++)
      solve_range_sample(range, envelope_value, part, first, last - 1, parts);
  }
}

static void
curve_cover(const SolveCurve *curve, guint variable, double from, double to, SolveRange *range)
{
  const SolveSam4Curve *self = (const SolveSam4Curve *) curve;

  for (gsize interval = interval_at(self, from); interval <= interval_at(self, to); interval++) {
    const double start = (double) interval * self->length, end = start + self->length;
    const double rest = start + self->periods * curve->problem->period;
    Part part = part_of(self, variable, interval);

    if (MAX(from, start) < MIN(to, rest))
      cover_periods(&part, start, MAX(from, start), MIN(to, rest), range);
    if (from <= rest && to >= end && part.n_blocks == self->blocks_per_interval)
      cover_block(&part, part.n_blocks - 1, range);
    else
      cover_finely(&part, MAX(from, rest), MIN(to, end), range);
  }
}

/* Over at most a period, adding @weight times the result. */
static void
integrate_finely(const SolveCurve *curve, guint variable, double from, double length, double omega,
                 double weight, double *sums)
{
  const guint parts = samples_per_period(curve) / 4;
  double own[2] = {0};

  for (guint k = 0; k < parts; k++)
    solve_curve_integrate_smooth(curve, variable, from + length * k / parts,
                                 from + length * (k + 1) / parts, omega, own);
  sums[0] += weight * own[0];
  sums[1] += weight * own[1];
}

/* Within a macro step, the integral over a period is smooth in the period's number. */
static void
curve_integrate(const SolveCurve *curve, guint variable, double from, double to, double omega,
                double *sums)
{
  const double T = curve->problem->period;

  for (gsize node = solve_curve_find_node(curve, from) + 1; from < to; node++) {
    const double end = node < solve_curve_n_nodes(curve)
                           ? CLAMP(solve_curve_node_time(curve, node), from, to)
                           : to;
    const double periods = floor((end - from) / T);

    for (guint k = 0; k < (periods > 4 * SOLVE_GAUSS ? SOLVE_GAUSS : periods); k++) {
      if (periods > 4 * SOLVE_GAUSS)
        integrate_finely(curve, variable, from + T * (periods * (solve_gauss_nodes[k] + 1) - 1) / 2,
                         T, omega, periods * solve_gauss_weights[k] / 2, sums);
      else
        integrate_finely(curve, variable, from + T * k, T, omega, 1, sums);
    }
    integrate_finely(curve, variable, from + T * periods, end - from - T * periods, omega, 1, sums);
    from = end;
  }
}

/* The last macro node of an interval is the first of the next, unless a remainder parts them. */
static gsize
nodes_per_interval(const SolveSam4Curve *self)
{
  return self->base.curve.steps + (gsize) (!self->plain && self->remainder > 1e-12 * self->length);
}

static double
curve_node_time(const SolveCurve *curve, gsize node)
{
  const SolveSam4Curve *self = (const SolveSam4Curve *) curve;
  const gsize per_interval = nodes_per_interval(self), interval = node / per_interval;
  const double span =
      per_interval > curve->steps ? self->periods * curve->problem->period : self->length;

  return (double) interval * self->length + (double) (node % per_interval) * span / curve->steps;
}

static void
curve_clear(SolveCurve *curve)
{
  SolveSam4Curve *self = (SolveSam4Curve *) curve;

  g_free(self->anchors);
  g_free(self->samples);
  g_free(self->swings);
}

SolveSam4Curve *
solve_sam4_curve_new(const SolveProblem *problem, guint steps, guint micro, gboolean plain)
{
  static const SolveCurveClass class = {.value = curve_value,
                                        .cover = curve_cover,
                                        .node_time = curve_node_time,
                                        .clear = curve_clear,
                                        .integrate = curve_integrate};
  SolveSam4Curve *self = solve_curve_alloc(sizeof *self, &class, problem, SOLVE_METHOD_SAM4);

  self->base.curve.steps = steps;
  self->base.curve.micro = micro;
  self->length = solve_sam4_length(problem);
  self->periods = solve_sam4_periods(problem);
  self->remainder =
      (double) (solve_problem_cycles(problem, self->length) - self->periods) * problem->period;
  self->plain = plain;
  self->n_intervals = (gsize) MIN(ceil(problem->until / self->length * (1 - 1e-13)), 0x1p52);
  self->blocks_per_interval = (self->plain ? (gsize) self->periods : (gsize) steps + 1) + 1;
  return self;
}

void
solve_sam4_curve_finish(SolveSam4Curve *self, SolveStop stop)
{
  SolveCurve *curve = &self->base.curve;
  const gsize intervals = self->n_blocks / self->blocks_per_interval;
  const double blocks = (double) (self->n_blocks % self->blocks_per_interval);
  const double cycles = self->plain ? blocks : MAX(blocks - 1, 0) * self->periods / curve->steps;

  if (cycles == 0)
    self->n_blocks = intervals * self->blocks_per_interval;
  solve_curve_finish(curve, stop,
                     (double) intervals * self->length + cycles * curve->problem->period);

  self->base.n_pieces = self->n_blocks;
  self->base.n_nodes = (gsize) (curve->end / self->length) * nodes_per_interval(self) + 1;
  while (curve_node_time(curve, self->base.n_nodes) <= curve->end * (1 + 1e-13))
    self->base.n_nodes++;
}
