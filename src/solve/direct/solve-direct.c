#include "solve/direct/solve-direct.h"

#include <math.h>
#include <string.h>

#include "solve/direct/solve-driver.h"

typedef struct {
  SolveSystem system;
  guint dimension;
  DdeMachine *table;
  SolveHost *host; /* if f has lookups */
} Direct;

static void
begin(SolveSystem *system, const double *times, guint n_nodes, double middle)
{
  DdeMachine *table = ((Direct *) system)->table;

  memcpy(dde_machine_lanes(table, table->program->layout.time), times, n_nodes * sizeof *times);
  dde_machine_run(table, DDE_STAGE_TIME);
}

static inline __attribute__((always_inline)) void
evaluate(SolveSystem *system, guint node, const double *restrict x, const double *restrict delayed,
         double *restrict result, const gboolean looks_up)
{
  const Direct *self = (const Direct *) system;
  const gsize n = self->dimension, n_reads = system->n_reads;
  SolveField *field = system->field;
  DdePair *const states = field->x, *const past = field->delayed;

  solve_field_load_lane(field, self->table, node);
  for (gsize i = 0; i < n; i++)
    states[i] = (DdePair){x[i], x[i]};
  for (gsize i = 0; i < n_reads; i++)
    past[i] = (DdePair){delayed[i], delayed[i]};
  if (looks_up)
    solve_host_run(self->host, system->source);
  else
    solve_field_call(field);

  const DdePair *const f = field->f;
  for (gsize i = 0; i < n; i++)
    result[i] = f[i][0];
}

static void
slope(SolveSystem *system, guint node, const double *x, const double *delayed, double *result)
{
  evaluate(system, node, x, delayed, result, FALSE);
}

static void
slope_with_lookups(SolveSystem *system, guint node, const double *x, const double *delayed,
                   double *result)
{
  evaluate(system, node, x, delayed, result, TRUE);
}

/* The error estimate of a longer step may pass by chance. */
static double
longest_step(const SolveProblem *problem)
{
  const SolveBound *bound = solve_bound(problem);
  const guint harmonics = bound->cuts && bound->cuts->len > 0 ? 0 : bound->harmonics;

  return problem->period > 0 ? problem->period / MAX(harmonics, 4) : INFINITY;
}

SolveCurve *
solve_direct(const SolveProblem *problem, const SolveOptions *options, GError **error)
{
  const SolveBound *bound = solve_bound(problem);
  const DdeId *roots = bound->rhs;
  g_autoptr(SolveField) field = solve_field_new(problem, roots);
  g_autoptr(DdeMachine) table =
      solve_field_new_table(field, solve_stepper_choose(options)->n_nodes);
  Direct self = {
      .system = {.roots = roots,
                 .oscillatory = TRUE,
                 .n_delays = problem->n_delays,
                 .delays = problem->delays,
                 .n_reads = problem->n_delays > 0 ? bound->reads->len : 0,
                 .reads = (const SolveRead *) bound->reads->data,
                 .field = field,
                 .max_step = longest_step(problem),
                 .begin = begin,
                 .slope = bound->looks_up ? slope_with_lookups : slope},
      .dimension = problem->dimension,
      .table = table,
      .host = bound->looks_up ? solve_host_new(bound->graph, field->machine) : NULL,
  };

  SolveCurve *curve = solve_drive(problem, SOLVE_METHOD_DIRECT, &self.system, options, error);

  g_clear_pointer(&self.host, solve_host_free);
  return curve;
}
