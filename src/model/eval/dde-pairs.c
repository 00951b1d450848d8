/* Joins neighbouring instructions of f into the pairs of dde-kernel-wide.h. */
#include "model/eval/dde-kernel-wide.h"

/* Without the hints for narrow machines. */
static guint32
plain_op(guint32 op)
{
  static const guint32 plain[DDE_N_CODES] = {
      [DDE_CODE_LAST_ADD] = DDE_OP_ADD,    [DDE_CODE_LAST_SUB] = DDE_OP_SUB,
      [DDE_CODE_LAST_MUL] = DDE_OP_MUL,    [DDE_CODE_LAST_DIV] = DDE_OP_DIV,
      [DDE_CODE_SUB_LAST] = DDE_OP_SUB,    [DDE_CODE_DIV_LAST] = DDE_OP_DIV,
      [DDE_CODE_LAST_SQUARE] = DDE_OP_MUL,
  };
  return plain[op] ? plain[op] : op;
}

/* Whether @second takes the result of @first in a way that a pair can. */
static gboolean
join(const DdeInstruction *first, const DdeInstruction *second, DdeInstruction *pair)
{
  const guint32 op = plain_op(first->op), next = plain_op(second->op);
  const gboolean on_left = second->a == first->to;

  if (op < DDE_OP_ADD || op > DDE_OP_DIV || next < DDE_OP_ADD || next > DDE_OP_MUL ||
      (!on_left && second->b != first->to))
    return FALSE;

  const DdeThen then = next == DDE_OP_ADD   ? DDE_THEN_ADD
                       : next == DDE_OP_MUL ? DDE_THEN_MUL
                       : on_left            ? DDE_THEN_SUB
                                            : DDE_THEN_SUB_FROM;
  *pair = (DdeInstruction){DDE_CODE_PAIR(op, then), second->to, first->a, first->b,
                           on_left ? second->b : second->a};
  return TRUE;
}

void
dde_program_pair_up(DdeProgram *program)
{
  const DdeLayout *layout = &program->layout;
  const guint length = program->length[DDE_STAGE_STATE];
  DdeInstruction *code = (DdeInstruction *) program->code[DDE_STAGE_STATE];
  g_autofree guint *readers = g_new0(guint, layout->end);
  guint kept = 0;

  /* An integral reads registers that no instruction names. */
  if (program->n_asks > 0)
    return;

  /* An unused operand names register 0, which is no result. */
  for (guint i = 0; i < length; i++) {
    readers[code[i].a]++;
    readers[code[i].b]++;
    readers[code[i].c]++;
  }
  for (guint i = 0; i < program->n_outputs; i++)
    readers[layout->outputs + i] = G_MAXUINT;

  for (guint i = 0; i < length; i++) {
    DdeInstruction next = code[i];

    if (readers[next.to] == 1 && join(&code[i], &code[i + 1], &next))
      i++;
    code[kept++] = next;
  }
  code[kept] = code[length];
  program->length[DDE_STAGE_STATE] = kept;
}
