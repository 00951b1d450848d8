#include "model/eval/dde-program.h"

#include <string.h>

#define UNPLACED G_MAXUINT

typedef struct {
  const DdeGraph *graph;
  const DdeId *ids;
  guint n_ids;
  guint *place;      /* each node's register */
  guint8 *handed_on; /* whether a later stage reads the node */
  guint next;
  GArray *asks;
} Compiler;

static DdeStage
stage_of(const DdeNode *node)
{
  if (node->uses & (DDE_USES_STATE | DDE_USES_DELAYED | DDE_USES_INPUT | DDE_USES_DUMMY))
    return DDE_STAGE_STATE;
  if (node->uses & DDE_USES_TIME)
    return DDE_STAGE_TIME;
  return node->uses & DDE_USES_PHASE ? DDE_STAGE_PHASE : DDE_STAGE_PARAM;
}

static guint
take(Compiler *self, guint count)
{
  self->next += count;
  return self->next - count;
}

/* Gives registers to the nodes of @stage that have none. */
static guint
place_stage(Compiler *self, DdeStage stage, gboolean only_handed_on)
{
  const guint first = self->next;

  for (guint i = 0; i < self->n_ids; i++) {
    const DdeId id = self->ids[i];
    if (self->place[id] == UNPLACED && stage_of(dde_graph_node(self->graph, id)) == stage &&
        (self->handed_on[id] || !only_handed_on))
      self->place[id] = take(self, 1);
  }
  return self->next - first;
}

static void
place_forcing(Compiler *self, DdeProgram *program, DdeShape shape)
{
  DdeLayout *layout = &program->layout;
  double *constants = g_new(double, self->n_ids + 1);

  layout->time = take(self, 1);
  layout->phase = take(self, 1);
  layout->params = take(self, shape.n_params);
  layout->constants = self->next;
  for (guint i = 0; i < self->n_ids; i++) {
    const DdeId id = self->ids[i];
    const DdeNode *node = dde_graph_node(self->graph, id);

    if (node->op == DDE_OP_CONST) {
      constants[program->n_constants++] = node->value;
      self->place[id] = take(self, 1);
    } else if (node->op == DDE_OP_PARAM) {
      g_assert(node->index < shape.n_params);
      self->place[id] = layout->params + node->index;
    } else if ((node->op == DDE_OP_TIME || node->op == DDE_OP_PHASE) && !self->handed_on[id]) {
      self->place[id] = node->op == DDE_OP_TIME ? layout->time : layout->phase;
    }
  }
  program->constants = constants;

  layout->forcing = self->next;
  program->n_phase_forcing = place_stage(self, DDE_STAGE_PHASE, TRUE);
  program->n_forcing = program->n_phase_forcing + place_stage(self, DDE_STAGE_TIME, TRUE);
  for (DdeStage stage = DDE_STAGE_PARAM; stage < DDE_STAGE_STATE; stage++)
    place_stage(self, stage, FALSE);
}

static void
place_state(Compiler *self, DdeProgram *program, DdeShape shape, const DdeId *outputs)
{
  DdeLayout *layout = &program->layout;

  layout->states = take(self, shape.n_states);
  layout->delayed = take(self, shape.n_delayed);
  layout->inputs = take(self, shape.n_inputs);
  layout->outputs = take(self, program->n_outputs);
  for (guint i = 0; i < self->n_ids; i++) {
    const DdeId id = self->ids[i];
    const DdeNode *node = dde_graph_node(self->graph, id);

    if (node->op == DDE_OP_STATE)
      self->place[id] = layout->states + node->index;
    else if (node->op == DDE_OP_DELAYED)
      self->place[id] = layout->delayed + node->slot;
    else if (node->op == DDE_OP_INPUT)
      self->place[id] = layout->inputs + node->index;
  }
  for (guint i = 0; i < program->n_outputs; i++)
    if (self->place[outputs[i]] == UNPLACED)
      self->place[outputs[i]] = layout->outputs + i;
  place_stage(self, DDE_STAGE_STATE, FALSE);
  layout->end = self->next;
}

/* The operands stay in place, so that a kernel is free to ignore the hint. */
static DdeInstruction
chain(DdeInstruction code, guint last)
{
  if ((code.op == DDE_OP_ADD || code.op == DDE_OP_MUL) && code.b == last) {
    code.b = code.a;
    code.a = last;
  }
  if (code.op == DDE_OP_MUL && code.a == last && code.b == last)
    code.op = DDE_CODE_LAST_SQUARE;
  else if (code.op >= DDE_OP_ADD && code.op <= DDE_OP_DIV && code.a == last)
    code.op += DDE_CODE_LAST_ADD - DDE_OP_ADD;
  else if ((code.op == DDE_OP_SUB || code.op == DDE_OP_DIV) && code.b == last)
    code.op = code.op == DDE_OP_SUB ? DDE_CODE_SUB_LAST : DDE_CODE_DIV_LAST;
  return code;
}

static void
emit_stage(const Compiler *self, DdeProgram *program, DdeStage stage, const DdeId *outputs)
{
  DdeInstruction *code = g_new0(DdeInstruction, self->n_ids + program->n_outputs + 1);
  guint length = 0;

  for (guint i = 0; i < self->n_ids; i++) {
    const DdeId id = self->ids[i];
    const DdeNode *node = dde_graph_node(self->graph, id);
    const guint arity = dde_op_arity(node->op);
    guint arg[3] = {0};

    if (stage_of(node) != stage)
      continue;
    for (guint k = 0; k < arity; k++)
      arg[k] = self->place[node->arg[k]];
    if (dde_op_is_lookup(node->op)) {
      code[length++] = (DdeInstruction){.op = DDE_CODE_END, .to = UNPLACED};
      g_array_append_vals(
          self->asks, &(DdeAsk){id, {node->op, self->place[id], arg[0], arg[1], arg[2]}, length},
          1);
    } else if (arity > 0) {
      const DdeInstruction plain = {node->op, self->place[id], arg[0], arg[1], arg[2]};
      code[length] = chain(plain, length > 0 ? code[length - 1].to : UNPLACED);
      length++;
    } else if ((node->op == DDE_OP_TIME || node->op == DDE_OP_PHASE) && self->handed_on[id]) {
      const guint from = node->op == DDE_OP_TIME ? program->layout.time : program->layout.phase;
      code[length++] = (DdeInstruction){.op = DDE_CODE_COPY, .to = self->place[id], .a = from};
    }
  }
  for (guint i = 0; stage == DDE_STAGE_STATE && i < program->n_outputs; i++) {
    const guint to = program->layout.outputs + i;
    if (self->place[outputs[i]] != to)
      code[length++] =
          (DdeInstruction){.op = DDE_CODE_COPY, .to = to, .a = self->place[outputs[i]]};
  }
  code[length].op = DDE_CODE_END;
  program->code[stage] = code;
  program->length[stage] = length;
}

DdeProgram *
dde_program_new(const DdeGraph *graph, const DdeId *outputs, guint n_outputs, DdeShape shape)
{
  const guint size = dde_graph_size(graph);
  g_autoptr(GArray) ids = dde_graph_reach(graph, outputs, n_outputs);
  g_autofree guint *place = g_new(guint, size + 1);
  g_autofree guint8 *handed_on = g_new0(guint8, size + 1);
  Compiler self = {graph,
                   &g_array_index(ids, DdeId, 0),
                   ids->len,
                   place,
                   handed_on,
                   0,
                   g_array_new(FALSE, FALSE, sizeof(DdeAsk))};
  DdeProgram *program = g_new0(DdeProgram, 1);

  memset(place, 0xff, size * sizeof *place);
  self.n_ids = 0;
  for (guint i = 0; i < ids->len; i++) {
    const DdeId id = g_array_index(ids, DdeId, i);
    const DdeNode *node = dde_graph_node(graph, id);

    if (!(node->uses & DDE_USES_DUMMY))
      g_array_index(ids, DdeId, self.n_ids++) = id;
    for (guint k = 0; k < dde_op_arity(node->op); k++)
      handed_on[node->arg[k]] |= stage_of(dde_graph_node(graph, node->arg[k])) != stage_of(node);
  }
  for (guint i = 0; i < n_outputs; i++)
    handed_on[outputs[i]] = TRUE;

  program->n_outputs = n_outputs;
  place_forcing(&self, program, shape);
  place_state(&self, program, shape, outputs);
  for (DdeStage stage = 0; stage < DDE_N_STAGES; stage++)
    emit_stage(&self, program, stage, outputs);
  program->n_asks = self.asks->len;
  program->asks = (DdeAsk *) g_array_free(self.asks, FALSE);
  program->registers = program->n_asks > 0 ? g_steal_pointer(&place) : NULL;
  return program;
}

void
dde_program_free(DdeProgram *program)
{
  for (DdeStage stage = 0; stage < DDE_N_STAGES; stage++)
    g_free((gpointer) program->code[stage]);
  g_free((gpointer) program->constants);
  g_free((gpointer) program->asks);
  g_free((gpointer) program->registers);
  g_free(program);
}
