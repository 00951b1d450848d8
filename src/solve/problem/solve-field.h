/* The right-hand side f, ready to be called one state after another.
 *
 * A method knows the times and phases of its next calls before it knows the states. So whatever
 * depends on those alone is tabulated for many calls at once, in the lanes of a wide machine, and a
 * call runs only the rest.
 */
#pragma once

#include "solve/problem/solve-problem-private.h"

typedef struct {
  DdeProgram *program;
  DdeMachine *machine;
  DdePair *forcing;
  DdePair *x;       /* set these two before a call, */
  DdePair *delayed; /* by slot, */
  const DdePair *f; /* and read this after it */

  DdeProgram *history_program;
  DdeMachine *history_machine;
  gboolean constant_history;
  const SolveProblem *problem;
  DdeMachine **singles; /* for the history of each variable alone, made on first use */
} SolveField;

SolveField *solve_field_new(const SolveProblem *problem, const DdeId *roots);
void solve_field_free(SolveField *field);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveField, solve_field_free)

/* A table for @lanes times and phases. Fill them in, then run its PHASE and TIME stages. */
DdeMachine *solve_field_new_table(const SolveField *field, gsize lanes);
/* The memory that such a table takes. */
double solve_field_table_bytes(const SolveField *field, double lanes);

/* φ at two times, for each variable, where there is no prelude. Valid until the next use. */
const DdePair *solve_field_history(SolveField *field, DdePair t);
/* φ at @t, for @count @reads. */
void solve_field_read_history(SolveField *field, double t, const SolveRead *reads, guint count,
                              double *values);

/* Takes the forcing for the next calls from lanes 2·@column and 2·@column + 1 of @table. */
static inline void
solve_field_load_pair(SolveField *field, const DdeMachine *table, gsize column)
{
  const DdePair *row = (const DdePair *) dde_machine_lanes(table, field->program->layout.forcing);
  const gsize stride = table->lanes / DDE_NARROW;
  const guint count = field->program->n_forcing;
  DdePair *const forcing = field->forcing;

  for (guint j = 0; j < count; j++)
    forcing[j] = row[j * stride + column];
}

/* Takes it from one lane of @table, for both lanes of the calls. */
static inline void
solve_field_load_lane(SolveField *field, const DdeMachine *table, gsize lane)
{
  const double *row = dde_machine_lanes(table, field->program->layout.forcing);

  for (guint j = 0; j < field->program->n_forcing; j++)
    field->forcing[j] = (DdePair){row[j * table->lanes + lane], row[j * table->lanes + lane]};
}

static inline void
solve_field_call(SolveField *field)
{
  dde_machine_run(field->machine, DDE_STAGE_STATE);
}
