/* Expressions compiled to a flat register program. Immutable: threads may share one.
 *
 * The code is cut into stages by what it depends on, so that a caller runs again only what has
 * changed. No register is used twice, so what a stage has computed stays until it runs again.
 */
#pragma once

#include "model/eval/dde-graph.h"

typedef enum {
  DDE_STAGE_PARAM, /* parameters only */
  DDE_STAGE_PHASE, /* θ too */
  DDE_STAGE_TIME,  /* t too */
  DDE_STAGE_STATE, /* states, delayed states or inputs too */
  DDE_N_STAGES
} DdeStage;

/* Instructions beyond the graph's operations. Those marked LAST take one operand from the
 * instruction before, which spares a short program a trip through memory on its longest chain. */
enum {
  DDE_CODE_END = DDE_N_OPS,
  DDE_CODE_COPY,
  DDE_CODE_LAST_ADD,    /* last + b */
  DDE_CODE_LAST_SUB,    /* last - b */
  DDE_CODE_LAST_MUL,    /* last * b */
  DDE_CODE_LAST_DIV,    /* last / b */
  DDE_CODE_SUB_LAST,    /* a - last */
  DDE_CODE_DIV_LAST,    /* a / last */
  DDE_CODE_LAST_SQUARE, /* last * last */
  DDE_N_CODES
};

typedef struct {
  guint32 op; /* a DdeOp or a DDE_CODE_* */
  guint32 to;
  guint32 a, b, c;
} DdeInstruction;

/* How many leaves of each kind the caller will supply. */
typedef struct {
  guint n_params;
  guint n_states;
  guint n_delayed;
  guint n_inputs;
} DdeShape;

/* Where each block of registers starts. */
typedef struct {
  guint time;
  guint phase;
  guint params;
  guint constants;
  guint forcing; /* all that the PHASE and TIME stages hand on, PHASE's first */
  guint states;  /* from here on, only the STATE stage reads or writes */
  guint delayed; /* by slot */
  guint inputs;
  guint outputs;
  guint end;
} DdeLayout;

/* A lookup. The STATE stage's code ends before each, and goes on once the caller has answered. */
typedef struct {
  DdeId id;
  DdeInstruction code;
  guint resume;
} DdeAsk;

typedef struct {
  DdeLayout layout;
  guint n_constants;
  const double *constants;
  guint n_phase_forcing;
  guint n_forcing;
  guint n_outputs;
  const DdeInstruction *code[DDE_N_STAGES]; /* each ends in DDE_CODE_END */
  guint length[DDE_N_STAGES];
  guint n_asks;
  const DdeAsk *asks;
  const guint *registers; /* by node, if there are any; an integrand's own nodes have none */
} DdeProgram;

DdeProgram *dde_program_new(const DdeGraph *graph, const DdeId *outputs, guint n_outputs,
                            DdeShape shape);
/* Makes @program faster, and fit for wide machines only. */
void dde_program_pair_up(DdeProgram *program);
void dde_program_free(DdeProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeProgram, dde_program_free)
