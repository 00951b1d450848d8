#include "solve/problem/solve-problem-private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/base-number.h"
#include "base/base-text.h"
#include "model/dde-start.h"
#include "model/eval/dde-calculus.h"
#include "solve/problem/solve-cuts.h"
#include "solve/problem/solve-forcing.h"
#include "solve/problem/solve-formula.h"
#include "solve/problem/solve-lookups.h"

#define DEFAULT_STEPS 4
#define DEFAULT_STEPS_WITHOUT_DELAY 64
#define HISTORY_PARTS 4
#define PI_LONG 3.14159265358979323846264338327950288L

G_DEFINE_QUARK(solve_error_quark, solve_error)

typedef struct {
  const int *delay_index; /* by the model's delay; -1 for a delay of 0 */
  const GArray *reads;
} Binding;

static DdeId
bind_delay(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const Binding *binding = data;

  return leaf->op == DDE_OP_DELAYED
             ? solve_reads_bind(binding->reads, binding->delay_index, graph, leaf)
             : DDE_NONE;
}

static gboolean
bind_delays(SolveProblem *problem, int *delay_index, GError **error)
{
  const DdeModel *model = problem->setup->model;
  const DdePoint point = {.params = problem->setup->values};
  g_autofree double *values = g_new(double, model->n_delays + 1);
  double *delays = g_new(double, model->n_delays + 1);
  guint count = 0;

  problem->delays = delays;
  dde_graph_eval_many(model->graph, model->delays, model->n_delays, &point, values);
  for (guint k = 0; k < model->n_delays; k++) {
    if (!(values[k] >= 0 && isfinite(values[k])))
      return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                       _("A delay is %g with these values. It must be a finite number, 0 or more."),
                       values[k]);
    if (values[k] > 0)
      delays[count++] = values[k];
  }

  qsort(delays, count, sizeof *delays, base_compare_doubles);
  for (guint k = 0; k < count; k++)
    if (k == 0 || delays[k] != delays[problem->n_delays - 1])
      delays[problem->n_delays++] = delays[k];
  for (guint k = 0; k < model->n_delays; k++) {
    const double *found =
        bsearch(&values[k], delays, problem->n_delays, sizeof *delays, base_compare_doubles);
    delay_index[k] = found ? (int) (found - delays) : -1;
  }
  problem->lookback = problem->n_delays > 0 ? delays[problem->n_delays - 1] : 0;
  problem->tau = problem->n_delays > 0 ? problem->lookback : problem->until;
  return TRUE;
}

static gboolean
bind_start(SolveProblem *problem, GError **error)
{
  const DdeModel *model = problem->setup->model;
  const DdePoint point = {.params = problem->setup->values};
  g_autofree DdeId *roots = g_new(DdeId, problem->dimension);
  g_autofree double *levels = g_new(double, problem->dimension);
  double *start = g_new(double, problem->dimension);

  for (guint i = 0; i < problem->dimension; i++) {
    const DdeVariable *variable = &model->variables[i];
    roots[i] = variable->start != DDE_NONE ? variable->start : variable->history;
  }
  problem->start = start;
  if (problem->prelude)
    memcpy(start, problem->prelude->start, problem->dimension * sizeof *start);
  else if (dde_setup_get_start(problem->setup, levels, start))
    problem->levels = g_steal_pointer(&levels);
  else
    dde_graph_eval_many(model->graph, roots, problem->dimension, &point, start);
  for (guint i = 0; i < problem->dimension; i++) {
    if (!isfinite(start[i]))
      return base_fail(error, SOLVE_ERROR, SOLVE_ERROR_VALUES,
                       _("%s has no finite value at t = 0 with these values. Check its history."),
                       model->variables[i].label);
  }
  return TRUE;
}

static void
bind_graph(SolveBound *self, Binding *binding)
{
  SolveProblem *problem = &self->problem;
  const DdeModel *model = problem->setup->model;
  const guint n = problem->dimension;
  g_autoptr(DdeGraph) symbolic = dde_graph_copy(model->graph);
  DdeId *roots = g_new(DdeId, 5 * (gsize) n);
  /* The analyses of a formula have nothing to find in a prelude. */
  const double *levels = problem->prelude ? problem->start : problem->levels;

  self->rhs = roots;
  self->history = roots + n;
  self->split = roots + 2 * n;
  self->strong = roots + 3 * n;
  self->gentle = roots + 4 * n;
  for (guint i = 0; i < n; i++) {
    self->rhs[i] = model->variables[i].rhs;
    self->history[i] = levels ? dde_graph_const(symbolic, levels[i]) : model->variables[i].history;
  }
  self->reads = solve_reads_list(symbolic, self->rhs, n, binding->delay_index,
                                 problem->n_delays <= 1 ? n : 0);
  binding->reads = self->reads;
  dde_graph_rewrite(symbolic, symbolic, self->rhs, n, bind_delay, binding, self->rhs);

  if (model->fast == DDE_NONE)
    problem->not_periodic = _("The model has no fast forcing to average over. To mark a forcing as "
                              "fast, call its frequency Omega, or name it on a “fast” line.");
  else if (problem->omega == 0)
    problem->not_periodic = _("Averaging needs a fast frequency Ω above 0.");
  else
    problem->not_periodic = solve_lookups_forbid_averaging(problem->setup, symbolic, self->rhs);
  if (!problem->not_periodic)
    problem->not_periodic = solve_forcing_analyse(self, symbolic);

  /* With a small number for Ω, the t of a lookup can pass for a phase. */
  if (!problem->not_periodic && model->reads_past)
    problem->not_periodic = solve_lookups_forbid_averaging(problem->setup, symbolic, self->split);
  problem->not_averageable = problem->not_periodic;
  if (!problem->not_periodic && problem->n_delays > 1)
    problem->not_averageable = _("SAM and Theorem 1 take one delay, and this model has several.");

  /* The history goes in first: the cost of evaluating a node follows its id. */
  g_autofree DdeId *unused = g_new(DdeId, n);
  self->graph = dde_graph_new();
  dde_graph_rewrite(self->graph, symbolic, self->history, n, solve_bind_param,
                    problem->setup->values, unused);
  dde_graph_rewrite(self->graph, symbolic, roots, (problem->not_periodic ? 2 : 5) * n,
                    solve_bind_param, problem->setup->values, roots);
  if (problem->not_periodic)
    self->split = self->rhs;
  self->constant_history = problem->prelude == NULL;
  for (guint i = 0; i < n; i++)
    self->constant_history &= dde_graph_node(self->graph, self->history[i])->op == DDE_OP_CONST;
}

static void
choose_steps(SolveProblem *problem)
{
  if (!problem->not_averageable)
    problem->max_steps = (guint) MIN(floor(problem->tau / problem->period * (1 + 1e-12)), G_MAXINT);

  if (problem->setup->steps > 0)
    problem->steps = problem->setup->steps;
  else if (problem->n_delays > 0)
    problem->steps = DEFAULT_STEPS;
  else
    problem->steps = CLAMP(problem->max_steps, 1, DEFAULT_STEPS_WITHOUT_DELAY);
}

SolveProblem *
solve_problem_new(const DdeSetup *setup, GError **error)
{
  return solve_problem_new_after(setup, NULL, error);
}

SolveProblem *
solve_problem_new_after(const DdeSetup *setup, const SolvePrelude *prelude, GError **error)
{
  const DdeModel *model = setup->model;
  SolveBound *self = g_atomic_rc_box_new0(SolveBound);
  g_autoptr(SolveProblem) problem = &self->problem;
  g_autofree int *delay_index = g_new0(int, model->n_delays + 1);

  g_mutex_init(&self->lock);
  problem->setup = dde_setup_ref(setup);
  problem->dimension = model->n_variables;
  problem->until = setup->until;
  problem->prelude = prelude;
  if (!(setup->until > 0 && isfinite(setup->until))) {
    g_set_error(error, SOLVE_ERROR, SOLVE_ERROR_VALUES, _("The end time must be above 0, not %g."),
                setup->until);
    return NULL;
  }
  if (model->fast != DDE_NONE) {
    const double omega =
        dde_graph_eval(model->graph, model->fast, &(DdePoint){.params = setup->values});
    if (omega > 0 && isfinite(omega) && isfinite(2 * G_PI / omega)) {
      problem->omega = omega;
      problem->period = 2 * G_PI / omega;
    }
  }
  if (!bind_delays(problem, delay_index, error) || !bind_start(problem, error))
    return NULL;

  bind_graph(self, &(Binding){delay_index, NULL});
  solve_lookups_bind(self);
  if (!problem->not_averageable && self->looks_up)
    problem->not_averageable =
        _("SAM and Theorem 1 take one delay, and an integral over the past has many.");
  if (!problem->not_periodic)
    solve_cuts_find(self);
  choose_steps(problem);
  return g_steal_pointer(&problem);
}

static void
problem_clear(gpointer data)
{
  SolveBound *self = data;

  const DdeModel *model = self->problem.setup->model;

  for (guint i = 0; self->events && i < model->n_events; i++)
    g_free((gpointer) self->events[i].resets);
  for (guint i = 0; self->formulas && i < model->n_columns - model->n_variables; i++)
    g_clear_pointer(&self->formulas[i], solve_formula_free);
  g_free(self->events);
  g_free(self->formulas);
  g_free(self->outputs);
  g_free(self->history_slope);
  g_clear_pointer(&self->reads, g_array_unref);
  g_clear_pointer(&self->watched, g_array_unref);
  g_mutex_clear(&self->lock);
  dde_setup_unref((DdeSetup *) self->problem.setup);
  g_free((gpointer) self->problem.delays);
  g_clear_pointer(&self->graph, dde_graph_free);
  g_free(self->rhs);
  g_free((gpointer) self->problem.start);
  g_free((gpointer) self->problem.levels);
  g_free(self->swings);
  g_clear_pointer(&self->cuts, g_array_unref);
}

BASE_DEFINE_SHARED(SolveProblem, solve_problem, problem_clear)

void
solve_problem_nudge(SolveProblem *problem, const double *nudge)
{
  for (guint i = 0; i < problem->dimension; i++)
    ((double *) problem->start)[i] += nudge[i];
}

void
solve_problem_history(const SolveProblem *problem, double t, double *x)
{
  const SolveBound *self = solve_bound(problem);

  if (problem->prelude) {
    for (guint i = 0; i < problem->dimension; i++)
      x[i] = problem->prelude->read(problem->prelude, i, t, FALSE);
    return;
  }
  if (!self->constant_history) {
    dde_graph_eval_many(self->graph, self->history, problem->dimension, &(DdePoint){.t = t}, x);
    return;
  }
  for (guint i = 0; i < problem->dimension; i++)
    x[i] = dde_graph_node(self->graph, self->history[i])->value;
}

double
solve_problem_history_at(const SolveProblem *problem, guint variable, double t, gboolean slope)
{
  const SolveBound *self = solve_bound(problem);

  if (problem->prelude)
    return problem->prelude->read(problem->prelude, variable, t, slope);
  return dde_graph_eval(self->graph, (slope ? self->history_slope : self->history)[variable],
                        &(DdePoint){.t = t});
}

void
solve_problem_history_row(const SolveProblem *problem, guint variable, double t,
                          const double *phases, guint count, double lag, double *row)
{
  const SolvePrelude *prelude = problem->prelude;
  const double level = prelude ? 0 : solve_problem_history_at(problem, variable, t, FALSE);

  for (guint k = 0; k < count; k++)
    row[k] = prelude ? prelude->at_phase(prelude, variable, t, phases[k] - lag) : level;
}

DdeRange
solve_problem_history_range(const SolveProblem *problem, guint variable, double from, double to)
{
  DdeRange range = {INFINITY, -INFINITY};

  for (guint k = 0; k <= HISTORY_PARTS; k++) {
    const double x =
        solve_problem_history_at(problem, variable, from + (to - from) * k / HISTORY_PARTS, FALSE);
    range = (DdeRange){fmin(range.low, x), fmax(range.high, x)};
  }
  return range;
}

guint
solve_problem_micro(const SolveProblem *problem, guint steps)
{
  return problem->setup->micro > 0 ? problem->setup->micro : 2 * MIN(steps, G_MAXINT);
}

DdeTape *
solve_problem_tape(const SolveProblem *problem, const DdeId *roots, guint n_roots)
{
  const SolveBound *self = solve_bound(problem);

  return dde_tape_new(self->graph, roots, n_roots, problem->dimension, self->reads->len);
}

DdeProgram *
solve_problem_compile(const SolveProblem *problem, const DdeId *roots)
{
  const DdeShape shape = {.n_states = problem->dimension,
                          .n_delayed = solve_bound(problem)->reads->len};
  return dde_program_new(solve_bound(problem)->graph, roots, problem->dimension, shape);
}

long double
solve_problem_cycles(const SolveProblem *problem, double duration)
{
  return (long double) duration * problem->omega * (0.5L / PI_LONG);
}

double
solve_problem_phase(const SolveProblem *problem, double t)
{
  const long double cycles = solve_problem_cycles(problem, t);
  const double part = (double) (cycles - floor((double) cycles));

  return 2 * G_PI * (part - floor(part));
}

static gboolean
decline(const char *reason, GError **error)
{
  if (reason)
    g_set_error_literal(error, SOLVE_ERROR, SOLVE_ERROR_NOT_APPLICABLE, reason);
  return reason == NULL;
}

gboolean
solve_problem_check_periodic(const SolveProblem *problem, GError **error)
{
  return decline(problem->not_periodic, error);
}

gboolean
solve_problem_check_averageable(const SolveProblem *problem, GError **error)
{
  return decline(problem->not_averageable, error);
}

gboolean
solve_theorem_applies(const SolveProblem *problem)
{
  return problem->n_delays <= 1 && !solve_bound(problem)->looks_up &&
         (problem->forcing == SOLVE_FORCING_WEAK || problem->forcing == SOLVE_FORCING_STRONG);
}
