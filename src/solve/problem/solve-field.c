#include "solve/problem/solve-field.h"

/* A read of fewer than one in so many variables works out their histories one by one. */
#define SPARSE 8

SolveField *
solve_field_new(const SolveProblem *problem, const DdeId *roots)
{
  SolveField *field = g_new0(SolveField, 1);

  field->problem = problem;
  field->program = solve_problem_compile(problem, roots);
  field->machine = dde_machine_new(field->program, DDE_NARROW);

  const DdeLayout *layout = &field->program->layout;
  field->forcing = (DdePair *) dde_machine_lanes(field->machine, layout->forcing);
  field->x = (DdePair *) dde_machine_lanes(field->machine, layout->states);
  field->delayed = (DdePair *) dde_machine_lanes(field->machine, layout->delayed);
  field->f = (DdePair *) dde_machine_lanes(field->machine, layout->outputs);

  field->history_program = solve_problem_compile(problem, solve_bound(problem)->history);
  field->history_machine = dde_machine_new(field->history_program, DDE_NARROW);
  field->constant_history = solve_bound(problem)->constant_history;
  dde_machine_run_from(field->history_machine, DDE_STAGE_TIME);
  return field;
}

void
solve_field_free(SolveField *field)
{
  for (guint i = 0; field->singles && i < field->problem->dimension; i++) {
    if (field->singles[i]) {
      DdeProgram *program = (DdeProgram *) field->singles[i]->program;

      dde_machine_free(field->singles[i]);
      dde_program_free(program);
    }
  }
  g_free(field->singles);
  dde_machine_free(field->history_machine);
  dde_program_free(field->history_program);
  dde_machine_free(field->machine);
  dde_program_free(field->program);
  g_free(field);
}

DdeMachine *
solve_field_new_table(const SolveField *field, gsize lanes)
{
  return dde_machine_new_table(field->program, lanes);
}

double
solve_field_table_bytes(const SolveField *field, double lanes)
{
  return lanes * field->program->layout.states * sizeof(double);
}

static const DdePair *
run_history(DdeMachine *machine, DdePair t)
{
  *(DdePair *) dde_machine_lanes(machine, machine->program->layout.time) = t;
  dde_machine_run_from(machine, DDE_STAGE_TIME);
  return (const DdePair *) dde_machine_lanes(machine, machine->program->layout.outputs);
}

const DdePair *
solve_field_history(SolveField *field, DdePair t)
{
  DdeMachine *machine = field->history_machine;

  return field->constant_history
             ? (const DdePair *) dde_machine_lanes(machine, machine->program->layout.outputs)
             : run_history(machine, t);
}

static double
single_history(SolveField *field, guint variable, double t)
{
  const SolveBound *bound = solve_bound(field->problem);

  if (field->problem->prelude)
    return solve_problem_history_at(field->problem, variable, t, FALSE);
  if (field->singles == NULL)
    field->singles = g_new0(DdeMachine *, field->problem->dimension);
  if (field->singles[variable] == NULL)
    field->singles[variable] = dde_machine_new(
        dde_program_new(bound->graph, &bound->history[variable], 1, (DdeShape){0}), DDE_NARROW);
  return run_history(field->singles[variable], (DdePair){t, t})[0][0];
}

void
solve_field_read_history(SolveField *field, double t, const SolveRead *reads, guint count,
                         double *values)
{
  const gboolean sparse = !field->constant_history &&
                          (field->problem->prelude || SPARSE * count < field->problem->dimension);
  const DdePair *phi = sparse ? NULL : solve_field_history(field, (DdePair){t, t});

  for (guint r = 0; r < count; r++)
    values[r] = phi ? phi[reads[r].variable][0] : single_history(field, reads[r].variable, t);
}
