#include "solve/problem/solve-formula.h"

#include "model/eval/dde-calculus.h"
#include "solve/problem/solve-guard.h"
#include "solve/problem/solve-problem-private.h"
#include "solve/problem/solve-quadrature.h"

#include <math.h>

#define MAX_CUTS 4096

struct SolveFormula {
  DdeGraph *graph;
  DdeProgram *program;
  DdeMachine *machine;
  SolveHost *host;
};

/* An integrand is a formula in which t is the variable of the integral, and the inputs are the
 * parts that do not depend on it. */
typedef struct {
  SolveFormula *formula;
  SolveSource *source;
  GArray *parts; /* their ids in the graph of the integral */
  SolveGuard *guard;
  GArray *cuts;   /* ascending: they lead through the switches and steep parts of the kernel */
  DdeRange known; /* as far as that */
} Integrand;

struct SolveHost {
  const DdeGraph *graph;
  DdeMachine *machine;
  Integrand **integrands; /* by ask, made on first use */
};

static SolveFormula *
formula_new(DdeGraph *graph, const DdeId *roots, guint n_roots, guint n_inputs)
{
  SolveFormula *self = g_new(SolveFormula, 1);

  self->graph = graph;
  self->program = dde_program_new(graph, roots, n_roots, (DdeShape){.n_inputs = n_inputs});
  self->machine = dde_machine_new(self->program, 1);
  self->host = solve_host_new(graph, self->machine);
  return self;
}

void
solve_formula_free(SolveFormula *formula)
{
  solve_host_free(formula->host);
  dde_machine_free(formula->machine);
  dde_program_free(formula->program);
  dde_graph_free(formula->graph);
  g_free(formula);
}

static DdeId
look_up_state(DdeGraph *graph, const DdeNode *leaf, gconstpointer data)
{
  const SolveProblem *problem = data;

  if (leaf->op != DDE_OP_STATE && leaf->op != DDE_OP_DELAYED)
    return DDE_NONE;

  const double delay = leaf->op == DDE_OP_DELAYED ? problem->delays[leaf->delay] : 0;
  const DdeId time = dde_graph_binary(graph, DDE_OP_SUB, dde_graph_leaf(graph, DDE_OP_TIME, 0),
                                      dde_graph_const(graph, delay));

  return dde_graph_binary(graph, DDE_OP_PAST, time, dde_graph_const(graph, leaf->index));
}

SolveFormula *
solve_formula_new(const SolveProblem *problem, const DdeId *roots, guint n_roots)
{
  DdeGraph *graph = dde_graph_new();
  g_autofree DdeId *own = g_new(DdeId, n_roots + 1);

  dde_graph_rewrite(graph, solve_bound(problem)->graph, roots, n_roots, look_up_state, problem,
                    own);
  return formula_new(graph, own, n_roots, 0);
}

static inline void
put(DdeMachine *machine, guint index, double value)
{
  ((DdePair *) machine->registers)[index] = (DdePair){value, value};
}

static inline double
get(const DdeMachine *machine, guint index)
{
  return machine->registers[DDE_NARROW * index];
}

static void
run_formula(SolveFormula *self, SolveSource *source, double t)
{
  put(self->machine, self->program->layout.time, t);
  dde_machine_run(self->machine, DDE_STAGE_TIME);
  solve_host_run(self->host, source);
}

void
solve_formula_eval(SolveFormula *formula, SolveSource *source, double t, double theta,
                   double *values)
{
  put(formula->machine, formula->program->layout.phase, theta);
  dde_machine_run(formula->machine, DDE_STAGE_PHASE);
  run_formula(formula, source, t);
  for (guint i = 0; i < formula->program->n_outputs; i++)
    values[i] = get(formula->machine, formula->program->layout.outputs + i);
}

static Integrand *
integrand_new(const DdeGraph *outer, DdeId integral)
{
  g_autoptr(GArray) ids =
      dde_graph_reach_using(outer, dde_graph_node(outer, integral)->arg[0], DDE_USES_DUMMY);
  g_autofree DdeId *map = g_new0(DdeId, ids->len);
  DdeGraph *graph = dde_graph_new();
  Integrand *self = g_new0(Integrand, 1);

  self->parts = g_array_new(FALSE, FALSE, sizeof(DdeId));
  for (guint i = 0; i < ids->len; i++) {
    DdeNode node = *dde_graph_node(outer, g_array_index(ids, DdeId, i));

    for (guint k = 0; k < dde_op_arity(node.op); k++) {
      const DdeNode *operand = dde_graph_node(outer, node.arg[k]);

      if (operand->uses & DDE_USES_DUMMY) {
        node.arg[k] = map[dde_ids_find(ids, node.arg[k])];
      } else if (operand->uses == 0) {
        node.arg[k] = dde_graph_const(graph, operand->value);
      } else {
        g_array_append_val(self->parts, node.arg[k]);
        node.arg[k] = dde_graph_leaf(graph, DDE_OP_INPUT, self->parts->len - 1);
      }
    }
    map[i] = node.op == DDE_OP_DUMMY ? dde_graph_leaf(graph, DDE_OP_TIME, 0)
                                     : dde_graph_apply(graph, node.op, node.arg);
  }
  self->formula = formula_new(graph, &map[ids->len - 1], 1, self->parts->len);
  self->guard = solve_guard_new_full(NULL, graph, &map[ids->len - 1], 1, SOLVE_GUARD_TIME, NULL);
  self->cuts = g_array_new(FALSE, FALSE, sizeof(double));
  self->known = (DdeRange){INFINITY, -INFINITY};
  return self;
}

static void
integrand_free(Integrand *self)
{
  solve_formula_free(self->formula);
  solve_guard_free(self->guard);
  g_array_unref(self->parts);
  g_array_unref(self->cuts);
  g_free(self);
}

static double
integrand_value(gconstpointer data, double s)
{
  const Integrand *self = data;

  run_formula(self->formula, self->source, s);
  return get(self->formula->machine, self->formula->program->layout.outputs);
}

/* Limits that move are given room, so that this is seldom done again. */
static void
find_cuts(Integrand *self, double low, double high)
{
  if (low >= self->known.low && high <= self->known.high)
    return;

  const double room = self->known.low <= self->known.high ? high - low : 0;

  self->known = (DdeRange){low < self->known.low ? low - room : self->known.low,
                           high > self->known.high ? high + room : self->known.high};
  g_array_set_size(self->cuts, 0);

  const double end = self->known.high, least = 1e-12 * (end - self->known.low);

  for (double at = self->known.low; at < end && self->cuts->len < MAX_CUTS; at += least) {
    const double reach = MIN(end, at + self->guard->shortest_period / 4);
    const double stride = solve_guard_stride(self->guard, at, reach, 1, FALSE);

    at = fmin(solve_guard_find_switch(self->guard, at, stride), stride);
    g_array_append_val(self->cuts, at);
  }
}

/* The time of the integrand's first lookup at @s, or 0 without one. */
static double
time_at(Integrand *self, double s)
{
  const DdeProgram *program = self->formula->program;

  if (program->n_asks == 0)
    return 0;
  integrand_value(self, s);
  return get(self->formula->machine, program->asks[0].code.a);
}

/* Goes forward through the past, and cuts at its steps as if their time were linear in s. */
static double
integrate(Integrand *self, double from, double to)
{
  SolveSource *source = self->source;
  const double first = time_at(self, from), last = time_at(self, to);
  const double start = last < first ? to : from, end = last < first ? from : to;
  const double earliest = MIN(first, last), rate = fabs(last - first) / (end - start);
  const int way = end > start ? 1 : -1;
  SolveQuadrature quadrature = {integrand_value, self, source->tol, 0, 0, 0, 0};

  if (!isfinite(to - from) || !isfinite(last - first))
    return NAN;
  find_cuts(self, MIN(from, to), MAX(from, to));

  const double *cuts = (const double *) self->cuts->data;
  int cut = way > 0 ? 0 : (int) self->cuts->len - 1;

  for (double s = start, t = earliest; way * (end - s) > 0;) {
    const double later = t < 0 ? 0 : source->step_end(source, t);
    const double seam = rate != 0 ? start + (later - earliest) / rate : end;
    const double stop = way * (end - seam) > 0 ? seam : end;

    quadrature.period = t < 0 || rate == 0 ? 0 : source->period / fabs(rate);
    for (; cut >= 0 && cut < (int) self->cuts->len && way * (stop - cuts[cut]) > 0; cut += way) {
      if (way * (cuts[cut] - s) > 0) {
        solve_quadrature_add(&quadrature, s, cuts[cut]);
        s = cuts[cut];
      }
    }
    solve_quadrature_add(&quadrature, s, stop);
    s = stop;
    t = later;
  }
  source->calls += quadrature.calls;
  return last < first ? -quadrature.sum : quadrature.sum;
}

SolveHost *
solve_host_new(const DdeGraph *graph, DdeMachine *machine)
{
  const SolveHost host = {graph, machine, g_new0(Integrand *, machine->program->n_asks)};

  return g_memdup2(&host, sizeof host);
}

void
solve_host_free(SolveHost *host)
{
  for (guint k = 0; k < host->machine->program->n_asks; k++)
    g_clear_pointer(&host->integrands[k], integrand_free);
  g_free(host->integrands);
  g_free(host);
}

static double
answer_integral(SolveHost *self, guint index, SolveSource *source)
{
  const DdeProgram *program = self->machine->program;
  const DdeAsk *ask = &program->asks[index];

  if (self->integrands[index] == NULL)
    self->integrands[index] = integrand_new(self->graph, ask->id);

  Integrand *integrand = self->integrands[index];
  const double from = get(self->machine, ask->code.b), to = get(self->machine, ask->code.c);

  for (guint k = 0; k < integrand->parts->len; k++)
    put(integrand->formula->machine, integrand->formula->program->layout.inputs + k,
        get(self->machine, program->registers[g_array_index(integrand->parts, DdeId, k)]));
  integrand->source = source;
  return from == to ? 0 : integrate(integrand, from, to);
}

static double
answer(SolveHost *self, guint index, SolveSource *source)
{
  const DdeInstruction *code = &self->machine->program->asks[index].code;

  if (code->op == DDE_OP_INTEGRAL)
    return answer_integral(self, index, source);

  const double t = get(self->machine, code->a);
  const guint variable = (guint) get(self->machine, code->b);

  if (t >= 0)
    return source->read(source, variable, t, code->op == DDE_OP_SLOPE);
  return isnan(t)
             ? NAN
             : solve_problem_history_at(source->problem, variable, t, code->op == DDE_OP_SLOPE);
}

void
solve_host_run(SolveHost *host, SolveSource *source)
{
  DdeMachine *machine = host->machine;

  dde_machine_run(machine, DDE_STAGE_STATE);
  for (guint k = 0; k < machine->program->n_asks; k++) {
    put(machine, machine->program->asks[k].code.to, answer(host, k, source));
    dde_machine_resume(machine, &machine->program->asks[k]);
  }
}
