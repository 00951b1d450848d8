#include "solve/solve-witness.h"

#include <math.h>
#include <string.h>

#include "base/base-number.h"
#include "solve/curve/solve-curve-private.h"
#include "solve/problem/solve-problem-private.h"

/* At this many, every other one is dropped. */
#define MAX_TIMES 4096
/* A window or a macro step holds more than a step of the direct solver. */
#define TIMES_IN_LONG_STEP 3
/* Two runs that end within this share of each other have met the end of the solution. Close to it,
 * a hair's difference in time is any difference in value, so only the approach is compared. */
#define SAME_END 0.005
#define APPROACH 0.95
/* A variable that stays within this many times the rounding in its slope has no digits to judge. */
#define ALL_ROUNDING 100
#define ROUNDING_TRIALS 16
#define NEGLIGIBLE 1e-10
/* As a share of the time between events. */
#define BEFORE_EVENT 1e-3

SolveWitness
solve_witness_new(void)
{
  return (SolveWitness){g_array_new(FALSE, FALSE, sizeof(double)),
                        g_array_new(FALSE, FALSE, sizeof(double)), 0, 1};
}

void
solve_witness_clear(SolveWitness *witness)
{
  g_clear_pointer(&witness->times, g_array_unref);
  g_clear_pointer(&witness->values, g_array_unref);
}

static double *
values_at(const SolveWitness *self, gsize index, guint n)
{
  return &g_array_index(self->values, double, index *n);
}

static void
thin_out(SolveWitness *self, guint n)
{
  const guint count = (self->times->len + 1) / 2;

  for (gsize k = 1; k < count; k++) {
    g_array_index(self->times, double, k) = g_array_index(self->times, double, 2 * k);
    memcpy(values_at(self, k, n), values_at(self, 2 * k, n), n * sizeof(double));
  }
  g_array_set_size(self->times, count);
  g_array_set_size(self->values, count * n);
  self->stride *= 2;
}

static void
take(SolveWitness *self, const SolveCurve *run, double t)
{
  const guint n = run->problem->dimension;

  if (self->times->len == MAX_TIMES)
    thin_out(self, n);
  g_array_append_val(self->times, t);
  g_array_set_size(self->values, self->times->len * n);
  solve_curve_eval(run, t, values_at(self, self->times->len - 1, n));
}

void
solve_witness_see(SolveWitness *witness, const SolveCurve *run, double from, double to)
{
  const guint each = run->method == SOLVE_METHOD_DIRECT ? 1 : TIMES_IN_LONG_STEP;
  const gsize first = solve_curve_find_node(run, from);
  const guint64 chances = (solve_curve_n_nodes(run) - 1 - first) * each;

  for (guint64 k = -witness->count % witness->stride; k < chances; k += witness->stride) {
    const double start = solve_curve_node_time(run, first + k / each);
    const double length = solve_curve_node_time(run, first + k / each + 1) - start;

    /* Unevenly, so that they fall on all phases of the forcing and of the steps. */
    take(witness, run,
         start + length * ((double) (k % each) + base_spread(witness->count + k)) / each);
  }
  witness->count += chances;
  if (to == run->problem->until)
    take(witness, run, to);
}

/* What rounding alone may add up to in each variable. */
static double *
find_rounding(const SolveWitness *self, const SolveProblem *problem)
{
  const guint n = problem->dimension;
  g_autoptr(DdeTape) tape = solve_problem_tape(problem, solve_bound(problem)->split, n);
  g_autofree double *own = g_new(double, n);
  double *rounding = g_new0(double, n);

  for (gsize trial = 0; trial < ROUNDING_TRIALS; trial++) {
    const gsize k = trial * self->times->len / ROUNDING_TRIALS;

    tape->t.low = g_array_index(self->times, double, k);
    tape->theta.low = (double) trial;
    for (guint r = 0; r < tape->n_reads; r++)
      tape->states[tape->reads[r]].low =
          values_at(self, k, n)[solve_problem_place(problem, tape->reads[r], &(double){0})];
    dde_tape_round(tape, own);
    for (guint i = 0; i < n; i++)
      rounding[i] += own[i] * problem->until / ROUNDING_TRIALS;
  }
  return rounding;
}

static double
largest_value(const SolveWitness *self)
{
  double largest = 0;

  for (guint k = 0; k < self->values->len; k++)
    largest = fmax(largest, fabs(g_array_index(self->values, double, k)));
  return largest;
}

static gsize
count_compared(const SolveWitness *self, const SolveCurve *own, const SolveCurve *other)
{
  gsize count = self->times->len;

  if (own->halted && other->halted)
    while (count > 0 && g_array_index(self->times, double, count - 1) > other->end)
      count--;
  if (own->stop != SOLVE_STOP_DONE && other->stop != SOLVE_STOP_DONE &&
      fabs(own->end - other->end) <= SAME_END * own->end)
    while (count > 0 && g_array_index(self->times, double, count - 1) > APPROACH * own->end)
      count--;
  return count;
}

/* A spike's last rise, and a jump, turn a hair's difference in time into any difference in value.
 * What matters of that shows in the values after them. */
static gboolean
is_at_event(const SolveCurve *curve, double t, gsize *next)
{
  const double near = BEFORE_EVENT * curve->end / (double) (curve->n_events + 1);

  while (*next < curve->n_events && curve->event_times[*next] + BEFORE_EVENT * near < t)
    ++*next;
  return *next < curve->n_events && curve->event_times[*next] - near < t;
}

SolveComparison
solve_witness_compare(const SolveWitness *witness, const SolveCurve *own, const SolveCurve *other,
                      double limit)
{
  const SolveProblem *problem = own->problem;
  const guint n = problem->dimension;
  const gsize count = count_compared(witness, own, other);
  const double *times = &g_array_index(witness->times, double, 0);
  g_autofree double *gaps = g_new0(double, count + 1), *own_gaps = g_new0(double, count + 1);
  g_autofree double *rounding = NULL;
  SolveComparison result = {0, INFINITY};

  for (guint i = 0; i < n; i++) {
    double sizes[2] = {fabs(problem->start[i]), fabs(problem->start[i])}, largest = 0;

    for (gsize k = 0, event = 0; k < count; k++) {
      const double a = values_at(witness, k, n)[i], b = solve_curve_value(other, i, times[k]);

      own_gaps[k] = is_at_event(own, times[k], &event) ? 0 : isnan(a - b) ? INFINITY : fabs(a - b);
      largest = MAX(largest, own_gaps[k]);
      sizes[0] = fmax(sizes[0], fabs(a));
      sizes[1] = fmax(sizes[1], fabs(b));
    }

    const double size = MIN(sizes[0], sizes[1]);
    if (largest > limit * size) {
      rounding = rounding ? rounding : find_rounding(witness, problem);
      /* Stiffness damps the rounding, which that bound does not know. */
      if (MAX(largest, size) <= ALL_ROUNDING * rounding[i] &&
          (!own->stiff || size <= NEGLIGIBLE * largest_value(witness)))
        continue;
    }
    for (gsize k = 0; k < count; k++)
      gaps[k] = fmax(gaps[k], own_gaps[k] / size);
  }

  if (count == witness->times->len && own->end < other->end * (1 - SAME_END))
    result = (SolveComparison){INFINITY, own->end};
  if (own->halted || other->halted) {
    result.gap = fabs(own->end - other->end) / own->end;
    result.parting = result.gap > limit ? nextafter(MIN(own->end, other->end), 0) : INFINITY;
  }
  for (gsize k = count; k-- > 0;) {
    result.gap = MAX(result.gap, gaps[k]);
    if (gaps[k] > limit)
      result.parting = k > 0 ? times[k - 1] : 0;
  }
  return result;
}
