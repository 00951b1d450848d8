/* The extremes and the integrals of a twoscale curve, at a cost that does not follow its periods.
 */
#include <math.h>

#include "solve/problem/solve-problem-private.h"
#include "solve/twoscale/solve-windows.h"

#define TURN (2 * G_PI)
/* The times in a window at which its envelope is sampled, less one. */
#define ENVELOPE_PARTS 16
/* By this share of the ripple, its crest may lie above the grid of phases. */
#define GRID_SLACK 0.02
/* Each narrows the place of an extreme by the golden ratio, and its error by the square. */
#define CLIMBS 18
/* From this many periods on, an integral is taken from the series and not from the waveform. */
#define SERIES_PERIODS 2

/* A part of one window. */
typedef struct {
  const SolveWindows *curve;
  const SolveWindow *window;
  guint variable;
  double from;
  double to;
  double *row; /* scratch for two rows of the grid's size */
  double sign; /* 1 in the search for the greatest value, and -1 for the least */
  double theta;
} Part;

typedef void (*PartFunc)(Part *part, gpointer data);

static void
for_each_part(const SolveWindows *self, guint variable, double from, double to, PartFunc function,
              gpointer data)
{
  for (gsize k = solve_windows_find(self, from); k < self->windows->len; k++) {
    const SolveWindow *window = solve_windows_at(self, k);
    const gsize size = window->phases->to_grid.size;
    double small[2 * SOLVE_MAX_FOURIER];

    if (window->t > to)
      break;

    g_autofree double *large = size > SOLVE_MAX_FOURIER ? g_new(double, 2 * size) : NULL;
    Part part = {self,
                 window,
                 variable,
                 MAX(from, window->t),
                 MIN(to, window->t + window->h),
                 large ? large : small,
                 1,
                 0};

    if (part.from < part.to || (part.from == part.to && from == to))
      function(&part, data);
  }
}

static double
waveform(const Part *part, double t)
{
  return solve_window_value(part->window, part->variable, t,
                            solve_problem_phase(part->curve->base.curve.problem, t));
}

/* The range of U over the grid of phases at @t. Leaves the values in the first scratch row. */
static SolveRange
envelope(const Part *part, double t)
{
  const SolvePhases *phases = part->window->phases;
  double *nodes = part->row + phases->to_grid.size;
  SolveRange ranges[2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};

  solve_windows_row(part->curve, part->window, part->variable, t, nodes);
  part->curve->kernel->map(&phases->to_grid, nodes, phases->size, part->row, 1);
  for (guint k = 0; k < phases->to_grid.size; k += 2) {
    solve_range_add(&ranges[0], part->row[k]);
    solve_range_add(&ranges[1], part->row[k + 1]);
  }
  return (SolveRange){MIN(ranges[0].low, ranges[1].low), MAX(ranges[0].high, ranges[1].high)};
}

static guint
count_parts(const Part *part, double from, double to)
{
  return 1 + (guint) ((ENVELOPE_PARTS - 0.5) * (to - from) / part->window->h);
}

static SolveRange
cover_envelope(const Part *part, double from, double to)
{
  const guint parts = count_parts(part, from, to);
  SolveRange range = {INFINITY, -INFINITY};

  for (guint i = 0; i <= parts; i++) {
    const SolveRange at = envelope(part, from + (to - from) * i / parts);

    solve_range_add(&range, at.low);
    solve_range_add(&range, at.high);
  }
  return range;
}

/* The times at which the phase is on the grid, so that the waveform is smooth between them. */
typedef struct {
  const SolvePhases *phases;
  double omega;
  double zero; /* the time of the phase 0 before the next one */
  guint next;
} Walk;

static Walk
walk_from(const Part *part, double t)
{
  const SolveProblem *problem = part->curve->base.curve.problem;
  const SolvePhases *phases = part->window->phases;
  double theta = solve_problem_phase(problem, t);
  guint next = 0;

  theta += theta < phases->grid[0] ? TURN : 0;
  while (next < phases->to_grid.size && phases->grid[next] <= theta)
    next++;
  return (Walk){phases, problem->omega, t - theta / problem->omega, next};
}

/* Where a period is lost in the rounding of t, it goes to @end at once. */
static double
walk_on(Walk *walk, double end)
{
  if (walk->next == walk->phases->to_grid.size) {
    const double zero = walk->zero + TURN / walk->omega;

    walk->next = 0;
    walk->zero = zero > walk->zero ? zero : end;
  }
  return fmin(walk->zero + walk->phases->grid[walk->next++] / walk->omega, end);
}

static void
cover_part(Part *part, gpointer data)
{
  const double period = part->curve->base.curve.problem->period;

  if (part->to - part->from >= period) {
    const SolveRange range = cover_envelope(part, part->from + period / 2, part->to - period / 2);

    solve_range_add(data, range.low);
    solve_range_add(data, range.high);
  } else {
    Walk walk = walk_from(part, part->from);

    for (double t = part->from; t < part->to;) {
      solve_range_add(data, waveform(part, t));
      t = walk_on(&walk, part->to);
    }
    solve_range_add(data, waveform(part, part->to));
  }
}

void
solve_windows_cover(const SolveCurve *curve, guint variable, double from, double to,
                    SolveRange *range)
{
  for_each_part((const SolveWindows *) curve, variable, from, to, cover_part, range);
}

/* The largest size of each degree, over the phases. */
static void
measure_degrees(const Part *part, double *sizes)
{
  const double *series = solve_window_series(part->window, part->variable);

  for (guint j = 0; j < SOLVE_TERMS; j++) {
    sizes[j] = 0;
    for (guint k = 0; k < part->window->phases->size; k++, series++)
      sizes[j] = MAX(sizes[j], fabs(*series));
  }
}

/* By how much U may stray from the chords between samples that are @spacing apart. */
static double
sag(const Part *part, double spacing)
{
  const double step = 2 * spacing / part->window->h;
  double sizes[SOLVE_TERMS], bend = 0;

  measure_degrees(part, sizes);
  for (guint j = 2; j < SOLVE_TERMS; j++)
    bend += sizes[j] * (j - 1) * j * (j + 1) * (j + 2) / 8;
  return bend * step * step / 8;
}

static void
enclose_part(Part *part, gpointer data)
{
  const double length = part->to - part->from;
  const SolveRange range = cover_envelope(part, part->from, part->to);
  const SolveRange ripple = envelope(part, part->to);
  const double room = sag(part, length / count_parts(part, part->from, part->to)) +
                      GRID_SLACK / 4 * (ripple.high - ripple.low);

  solve_range_add(data, range.low - room);
  solve_range_add(data, range.high + room);
}

void
solve_windows_enclose(const SolveWindows *self, guint variable, double from, double to,
                      SolveRange *range)
{
  for_each_part(self, variable, from, to, enclose_part, range);
}

/* The greatest value of a function with one peak between @low and @high, and its place. */
static double
climb(double (*function)(const Part *part, double at), const Part *part, double low, double high,
      double *place)
{
  const double golden = 0.3819660112501051;
  double best = low + golden * (high - low), top = part->sign * function(part, best);

  for (guint k = 0; k < CLIMBS; k++) {
    const gboolean up = high - best > best - low;
    const double at = best + golden * ((up ? high : low) - best);
    const double value = part->sign * function(part, at);

    if (value > top) {
      *(up ? &low : &high) = best;
      best = at;
      top = value;
    } else {
      *(up ? &high : &low) = at;
    }
  }
  *place = best;
  return top;
}

/* Raises @top to the waveform's peaks between @from and @to, times the sign. */
static void
climb_waveform(const Part *part, double from, double to, double *top)
{
  Walk walk = walk_from(part, from);
  double t[3] = {from, from, from}, x[3] = {-INFINITY, part->sign * waveform(part, from)}, place;

  for (gboolean last = FALSE; !last;) {
    last = t[1] >= to;
    t[2] = last ? to : walk_on(&walk, to);
    x[2] = last ? -INFINITY : part->sign * waveform(part, t[2]);
    /* A peak lies less far above its sample than that does above its neighbours. */
    if (x[1] >= x[0] && x[1] >= x[2] && 2 * x[1] - MIN(x[0], x[2]) > *top)
      *top = fmax(fmax(*top, x[1]), climb(waveform, part, t[0], t[2], &place));
    for (guint k = 0; k < 2; k++) {
      t[k] = t[k + 1];
      x[k] = x[k + 1];
    }
  }
}

static double
along_time(const Part *part, double t)
{
  return solve_window_value(part->window, part->variable, t, part->theta);
}

static double
along_phase(const Part *part, double theta)
{
  const SolvePhases *phases = part->window->phases;
  return solve_phases_value(phases, part->row + phases->to_grid.size, theta);
}

/* Sets part->theta to where U peaks at @t, and gives the peak times the sign. */
static double
climb_phase(Part *part, double t)
{
  const SolvePhases *phases = part->window->phases;
  const guint size = phases->to_grid.size;
  guint best = 0;

  envelope(part, t);
  for (guint k = 1; k < size; k++)
    best = part->sign * part->row[k] > part->sign * part->row[best] ? k : best;

  const double top =
      climb(along_phase, part, best > 0 ? phases->grid[best - 1] : phases->grid[size - 1] - TURN,
            best + 1 < size ? phases->grid[best + 1] : phases->grid[0] + TURN, &part->theta);
  part->theta = top > part->sign * part->row[best] ? part->theta : phases->grid[best];
  return MAX(top, part->sign * part->row[best]);
}

/* The waveform peaks within a period of where the envelope does, between @from and @to. */
static void
climb_envelope(Part *part, double t, double from, double to, double *top)
{
  const double period = part->curve->base.curve.problem->period;
  double peak = 0;

  for (guint round = 0; round < 2; round++) {
    peak = climb_phase(part, t);

    double place;
    const double later = climb(along_time, part, from, to, &place);
    t = later > peak ? place : t;
    peak = MAX(peak, later);
  }
  /* The times of so short a period are too few to hold its peak. */
  if (period < 1e-11 * t)
    *top = MAX(*top, peak);
  else if (peak > *top)
    climb_waveform(part, MAX(t - 1.25 * period, part->from), MIN(t + 1.25 * period, part->to), top);
}

static void
find_extremes(Part *part, gpointer data)
{
  SolveRange *range = data, samples[ENVELOPE_PARTS + 1];
  const guint parts = count_parts(part, part->from, part->to);
  const double spacing = (part->to - part->from) / parts, room = sag(part, spacing);
  const gboolean few = part->to - part->from < 3 * part->curve->base.curve.problem->period;

  for (guint i = 0; i <= parts; i++)
    samples[i] = envelope(part, part->from + i * spacing);
  for (int sign = -1; sign <= 1; sign += 2) {
    double top = sign > 0 ? range->high : -range->low, heights[ENVELOPE_PARTS + 1];

    part->sign = sign;
    for (guint i = 0; i <= parts; i++)
      heights[i] = sign > 0 ? samples[i].high : -samples[i].low;
    for (guint i = 0; i <= parts; i++) {
      const double t = part->from + i * spacing;

      if ((i > 0 && heights[i - 1] >= heights[i]) || (i < parts && heights[i + 1] > heights[i]) ||
          heights[i] + room + GRID_SLACK * (samples[i].high - samples[i].low) < top)
        continue;
      if (few) {
        climb_waveform(part, part->from, part->to, &top);
        break;
      }
      climb_envelope(part, t, MAX(t - spacing, part->from), MIN(t + spacing, part->to), &top);
    }
    *(sign > 0 ? &range->high : &range->low) = sign * top;
  }
}

void
solve_windows_extremes(const SolveCurve *curve, guint variable, double from, double to,
                       SolveRange *range)
{
  for_each_part((const SolveWindows *) curve, variable, from, to, find_extremes, range);
}

typedef struct {
  double omega;
  double *sums;
} Integral;

/* The integral of U·g along θ = Ωt is the change in any V with ∂ₜV + Ω ∂θV = U·g. */
static void
integrate_series(const Part *part, double from, double to, const Integral *integral)
{
  const SolveProblem *problem = part->curve->base.curve.problem;
  const SolvePhases *phases = part->window->phases;
  const gsize size = phases->size, block = SOLVE_GAUSS * size;
  g_autofree double *values = g_new(double, 4 * block + 2 * size * SOLVE_TERMS);
  const SolveWindow solution = {from, to - from, phases, values + 4 * block};

  for (guint i = 0; i < SOLVE_GAUSS; i++) {
    const double t = from + (to - from) * (solve_gauss_nodes[i] + 1) / 2;
    const double c = cos(integral->omega * t), s = sin(integral->omega * t);
    double *row = values + i * size;

    solve_windows_row(part->curve, part->window, part->variable, t, row);
    for (gsize k = 0; k < size; k++) {
      row[block + k] = s * row[k];
      row[k] *= c;
    }
  }

  const SolveTransport transport = {phases, to - from, problem->omega, SOLVE_GAUSS};
  double means[2 * SOLVE_GAUSS];
  part->curve->kernel->solve(&transport, 2, values, means, values + 2 * block, solution.series);
  part->curve->kernel->lift(&transport, 2, means, solution.series);
  for (guint k = 0; k < 2; k++)
    integral->sums[k] += solve_window_value(&solution, k, to, solve_problem_phase(problem, to)) -
                         solve_window_value(&solution, k, from, solve_problem_phase(problem, from));
}

static void
integrate_part(Part *part, gpointer data)
{
  const SolveCurve *curve = &part->curve->base.curve;
  const Integral *integral = data;
  const double length = part->to - part->from;
  const guint count = 1 + (guint) MIN(fabs(integral->omega) * length / 2, G_MAXINT);

  if (length / count >= SERIES_PERIODS * curve->problem->period) {
    for (guint i = 0; i < count; i++)
      integrate_series(part, part->from + length * i / count, part->from + length * (i + 1) / count,
                       integral);
    return;
  }

  /* One rule for each block of the grid, which is a piece where there are any. */
  Walk walk = walk_from(part, part->from);
  for (double next = part->from; next < part->to;) {
    const double t = next;

    do
      next = walk_on(&walk, part->to);
    while (walk.next % SOLVE_BLOCK != 1 && next < part->to);
    solve_curve_integrate_smooth(curve, part->variable, t, next, integral->omega, integral->sums);
  }
}

void
solve_windows_integrate(const SolveCurve *curve, guint variable, double from, double to,
                        double omega, double *sums)
{
  for_each_part((const SolveWindows *) curve, variable, from, to, integrate_part,
                &(Integral){omega, sums});
}
