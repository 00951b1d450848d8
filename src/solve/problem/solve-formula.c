#include "solve/problem/solve-formula.h"

#include "model/eval/dde-calculus.h"
#include "solve/problem/solve-integrand.h"
#include "solve/problem/solve-problem-private.h"
#include "solve/problem/solve-quadrature.h"

#include <math.h>

struct SolveFormula {
  DdeGraph *graph;
  DdeProgram *program;
  DdeMachine *machine;
  SolveHost *host;
};

typedef struct {
  SolveIntegrand *integrand;
  DdeMachine *machine;
  SolveHost *host;
  SolveSource *source;
} Integral;

struct SolveHost {
  const DdeGraph *graph;
  DdeMachine *machine;
  Integral **integrals; /* by ask, made on first use */
};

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
  SolveFormula *self = g_new(SolveFormula, 1);

  self->graph = graph;
  self->program = dde_program_new(graph, own, n_roots, (DdeShape){0});
  self->machine = dde_machine_new(self->program, 1);
  self->host = solve_host_new(graph, self->machine);
  return self;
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
run_at(SolveHost *host, SolveSource *source, double t)
{
  put(host->machine, host->machine->program->layout.time, t);
  dde_machine_run(host->machine, DDE_STAGE_TIME);
  solve_host_run(host, source);
}

void
solve_formula_eval(SolveFormula *formula, SolveSource *source, double t, double theta,
                   double *values)
{
  put(formula->machine, formula->program->layout.phase, theta);
  dde_machine_run(formula->machine, DDE_STAGE_PHASE);
  run_at(formula->host, source, t);
  for (guint i = 0; i < formula->program->n_outputs; i++)
    values[i] = get(formula->machine, formula->program->layout.outputs + i);
}

static Integral *
integral_new(const DdeGraph *graph, DdeId id)
{
  Integral *self = g_new0(Integral, 1);

  self->integrand = solve_integrand_new(graph, id);
  self->machine = dde_machine_new(self->integrand->program, 1);
  self->host = solve_host_new(self->integrand->graph, self->machine);
  return self;
}

static void
integral_free(Integral *self)
{
  solve_host_free(self->host);
  dde_machine_free(self->machine);
  solve_integrand_free(self->integrand);
  g_free(self);
}

static double
integrand_value(gconstpointer data, double s)
{
  const Integral *self = data;

  run_at(self->host, self->source, s);
  return get(self->machine, self->machine->program->layout.outputs);
}

/* The time of the integrand's first lookup at @s, or 0 without one. */
static double
time_at(Integral *self, double s)
{
  const DdeProgram *program = self->machine->program;

  if (program->n_asks == 0)
    return 0;
  integrand_value(self, s);
  return get(self->machine, program->asks[0].code.a);
}

/* Where the smooth stretch of the past that holds @t ends, and the @period of its ripple. */
static double
stretch_end(SolveSource *source, double t, double *period)
{
  const SolvePrelude *prelude = source->problem->prelude;

  *period = t < 0 ? 0 : source->period;
  if (t >= 0)
    return source->step_end(source, t);
  return prelude ? prelude->step_end(prelude, t, period) : 0;
}

/* Goes forward through the past, and cuts at its steps as if their time were linear in s. */
static double
integrate(Integral *self, double from, double to)
{
  SolveSource *source = self->source;
  const double first = time_at(self, from), last = time_at(self, to);
  const double start = last < first ? to : from, end = last < first ? from : to;
  const double earliest = MIN(first, last), rate = fabs(last - first) / (end - start);
  const int way = end > start ? 1 : -1;
  SolveQuadrature quadrature = {integrand_value, self, source->tol, 0, 0, 0, 0};

  if (!isfinite(to - from) || !isfinite(last - first))
    return NAN;
  solve_integrand_find_cuts(self->integrand, MIN(from, to), MAX(from, to));

  const double *cuts = (const double *) self->integrand->cuts->data;
  int cut = way > 0 ? 0 : (int) self->integrand->cuts->len - 1;

  for (double s = start, t = earliest; way * (end - s) > 0;) {
    double period = 0;
    const double later = rate == 0 ? 0 : stretch_end(source, t, &period);
    const double seam = rate != 0 ? start + (later - earliest) / rate : end;
    const double stop = way * (end - seam) > 0 ? seam : end;

    quadrature.period = rate == 0 ? 0 : period / fabs(rate);
    for (; cut >= 0 && cut < (int) self->integrand->cuts->len && way * (stop - cuts[cut]) > 0;
         cut += way) {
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
  const SolveHost host = {graph, machine, g_new0(Integral *, machine->program->n_asks)};

  return g_memdup2(&host, sizeof host);
}

void
solve_host_free(SolveHost *host)
{
  for (guint k = 0; k < host->machine->program->n_asks; k++)
    g_clear_pointer(&host->integrals[k], integral_free);
  g_free(host->integrals);
  g_free(host);
}

static double
answer_integral(SolveHost *self, guint index, SolveSource *source)
{
  const DdeProgram *program = self->machine->program;
  const DdeAsk *ask = &program->asks[index];

  if (self->integrals[index] == NULL)
    self->integrals[index] = integral_new(self->graph, ask->id);

  Integral *integral = self->integrals[index];
  const double from = get(self->machine, ask->code.b), to = get(self->machine, ask->code.c);

  for (guint k = 0; k < integral->integrand->parts->len; k++)
    put(integral->machine, integral->machine->program->layout.inputs + k,
        get(self->machine,
            program->registers[g_array_index(integral->integrand->parts, DdeId, k)]));
  integral->source = source;
  return from == to ? 0 : integrate(integral, from, to);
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

DdeId
solve_fold_integral(DdeGraph *graph, const DdeNode *node)
{
  if (node->op != DDE_OP_INTEGRAL || dde_graph_node(graph, node->arg[0])->uses != DDE_USES_DUMMY ||
      dde_graph_node(graph, node->arg[1])->uses != 0 ||
      dde_graph_node(graph, node->arg[2])->uses != 0)
    return DDE_NONE;

  Integral *integral = integral_new(graph, dde_graph_apply(graph, node->op, node->arg));
  SolveSource nothing = {.tol = 1e-14};

  integral->source = &nothing;

  const double value = integrate(integral, dde_graph_node(graph, node->arg[1])->value,
                                 dde_graph_node(graph, node->arg[2])->value);
  integral_free(integral);
  return dde_graph_const(graph, value);
}
