#include "solve/problem/solve-field.h"

SolveField *
solve_field_new(const SolveProblem *problem, const DdeId *roots)
{
  SolveField *field = g_new0(SolveField, 1);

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

const DdePair *
solve_field_history(SolveField *field, DdePair t)
{
  const DdeLayout *layout = &field->history_program->layout;

  if (!field->constant_history) {
    *(DdePair *) dde_machine_lanes(field->history_machine, layout->time) = t;
    dde_machine_run_from(field->history_machine, DDE_STAGE_TIME);
  }
  return (const DdePair *) dde_machine_lanes(field->history_machine, layout->outputs);
}
