#include "solve/direct/solve-recall.h"

#include <math.h>

#include "solve/problem/solve-guard.h"
#include "solve/problem/solve-problem-private.h"

/* A slope or an integral is bounded from the ends of so many parts. */
#define PARTS 2
#define JOINED_STEPS 4

/* Lookups mostly come in order. */
static const SolveStep *
find_step(SolveRecall *self, double t)
{
  const SolveDense *past = self->past;

  for (gsize k = self->cursor; k <= self->cursor + 1 && k + 1 < past->count; k++)
    if (solve_dense_step(past, k)->t <= t && t < solve_dense_step(past, k + 1)->t)
      return solve_dense_step(past, self->cursor = k);
  return solve_dense_step(past, self->cursor = solve_dense_find(past, t));
}

static double
recall(SolveSource *source, guint variable, double t, gboolean slope)
{
  SolveRecall *self = (SolveRecall *) source;

  self->latest = MAX(self->latest, t);
  if (t > self->horizon) {
    self->future = (int) variable;
    return NAN;
  }
  if (t >= self->t && self->end == self->t)
    return (slope ? self->slope : self->x)[variable];

  /* The inner stages of a step are rough, and may look a little ahead. */
  const SolveStep *step = find_step(self, t);
  const double s = MIN((t - step->t) / step->h, 2);

  return slope ? solve_dense_slope(self->past, step, variable, s)
               : solve_dense_value(self->past, step, variable, s);
}

/* Steps that join smoothly, as their like lengths show, count as one. */
static double
step_end(SolveSource *source, double t)
{
  SolveRecall *self = (SolveRecall *) source;
  const SolveDense *past = self->past;

  if (t >= self->t)
    return INFINITY;

  const double h = find_step(self, t)->h;
  const guint next = solve_edges_count(self->seams, t);
  const double seam =
      next < self->seams->len ? g_array_index(self->seams, SolveEdge, next).t : self->t;

  for (gsize k = self->cursor + 1; k < past->count; k++) {
    const SolveStep *step = solve_dense_step(past, k);

    if (k == self->cursor + JOINED_STEPS || step->t >= seam || step->h > 2 * h || 2 * step->h < h)
      return step->t;
  }
  return self->t;
}

SolveRecall
solve_recall_new(const SolveProblem *problem, const SolveDense *past, const double *x,
                 const double *slope, double tol)
{
  return (SolveRecall){.source = {problem, recall, step_end, 0, MAX(tol, 1e-14), 0},
                       .past = past,
                       .seams = g_array_new(FALSE, FALSE, sizeof(SolveEdge)),
                       .x = x,
                       .slope = slope,
                       .horizon = INFINITY,
                       .future = -1};
}

void
solve_recall_clear(SolveRecall *self)
{
  g_clear_pointer(&self->integrals, g_hash_table_unref);
  g_clear_pointer(&self->seams, g_array_unref);
}

void
solve_recall_advance(SolveRecall *self, double t, gboolean on_edge)
{
  self->t = self->end = t;
  if (on_edge && solve_bound(self->source.problem)->keeps_past)
    g_array_append_vals(self->seams, &(SolveEdge){t, 0}, 1);
}

void
solve_recall_eval(SolveRecall *self, SolveFormula *formula, double t, double *values)
{
  solve_formula_eval(formula, &self->source, t, self->source.problem->omega * t, values);
}

static DdeRange
bound_integral(SolveRecall *self, DdeId id, DdeRange time)
{
  DdeRange range = {INFINITY, -INFINITY};

  if (self->integrals == NULL)
    self->integrals = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) solve_formula_free);

  SolveFormula *formula = g_hash_table_lookup(self->integrals, GUINT_TO_POINTER(id));
  if (formula == NULL) {
    formula = solve_formula_new(self->source.problem, &id, 1);
    g_hash_table_insert(self->integrals, GUINT_TO_POINTER(id), formula);
  }
  for (guint k = 0; k <= (time.high > time.low ? PARTS : 0); k++) {
    double value;

    solve_recall_eval(self, formula, time.low + (time.high - time.low) * k / PARTS, &value);
    solve_range_add(&range, value);
  }
  return range;
}

static DdeRange
look_up(const DdeTape *tape, const DdeNode *node, DdeRange time, guint variable)
{
  SolveRecall *self = tape->data;
  const SolveProblem *problem = self->source.problem;
  const gboolean slope = node->op == DDE_OP_SLOPE;
  DdeRange range = {INFINITY, -INFINITY};

  if (node->op == DDE_OP_INTEGRAL)
    return bound_integral(self, node->index, tape->t);
  if (!isfinite(time.low) || isnan(time.high))
    return (DdeRange){-INFINITY, INFINITY};
  time = (DdeRange){MIN(time.low, self->end), MIN(time.high, self->end)};
  for (guint k = 0; k <= PARTS; k++) {
    const double t = time.low + (time.high - time.low) * k / PARTS;

    solve_range_add(&range, t < 0 ? solve_problem_history_at(problem, variable, t, slope)
                                  : recall(&self->source, variable, t, slope));
  }
  if (!slope && time.high > MAX(time.low, 0))
    solve_dense_cover(self->past, variable, MAX(time.low, 0), time.high, &range);
  return range;
}

void
solve_recall_lend(SolveRecall *self, DdeTape *tape)
{
  tape->look_up = look_up;
  tape->data = self;
}

void
solve_recall_fill_box(DdeTape *tape, double from, double to, gpointer data)
{
  SolveRecall *self = data;
  const SolveProblem *problem = self->source.problem;

  solve_recall_lend(self, tape);
  tape->t = (DdeRange){from, to};
  tape->theta = (DdeRange){problem->omega * from, problem->omega * to};
  for (guint r = 0; r < tape->n_reads; r++) {
    double delay;
    const guint variable = solve_problem_place(problem, tape->reads[r], &delay);
    SolveRange *range = &tape->states[tape->reads[r]];

    *range = (SolveRange){INFINITY, -INFINITY};
    if (self->t >= delay * (1 - 1e-12) || from >= delay)
      solve_dense_cover(self->past, variable, MAX(from - delay, 0), MAX(to - delay, 0), range);
    else
      *range = solve_problem_history_range(problem, variable, from - delay, MIN(to - delay, 0));
  }
}
