/* Two lanes cost no more than one, and SAM has a use for them: its forward and backward legs. */
#include "model/eval/dde-machine-private.h"

static DdePair __attribute__((noinline)) call(const DdeInstruction *code, const DdePair *r)
{
  const DdePair a = r[code->a], b = r[code->b], c = r[code->c];
  const double first = dde_op_eval(code->op, a[0], b[0], c[0]);

  /* A caller with one solution repeats it in both lanes. */
  if (dde_op_arity(code->op) == 1 && a[0] == a[1])
    return (DdePair){first, first};
  if (dde_op_arity(code->op) == 2 && a[0] == a[1] && b[0] == b[1])
    return (DdePair){first, first};
  return (DdePair){first, dde_op_eval(code->op, a[1], b[1], c[1])};
}

/* A jump at the end of each instruction lets the processor learn the program's sequence. */
#define DO(value)                                                                                  \
  last = (value);                                                                                  \
  r[code->to] = last;                                                                              \
  code++;                                                                                          \
  goto *labels[code->op]

void
dde_kernel_narrow(const DdeInstruction *code, double *registers, gsize lanes)
{
  static const void *const labels[DDE_N_CODES] = {
      [0 ... DDE_OP_NEG - 1] = &&end,
      [DDE_OP_NEG] = &&neg,
      [DDE_OP_NEG + 1 ... DDE_OP_ADD - 1] = &&other,
      [DDE_OP_ADD] = &&add,
      [DDE_OP_SUB] = &&sub,
      [DDE_OP_MUL] = &&mul,
      [DDE_OP_DIV] = &&div,
      [DDE_OP_DIV + 1 ... DDE_N_OPS - 1] = &&other,
      [DDE_CODE_END] = &&end,
      [DDE_CODE_COPY] = &&copy,
      [DDE_CODE_LAST_ADD] = &&last_add,
      [DDE_CODE_LAST_SUB] = &&last_sub,
      [DDE_CODE_LAST_MUL] = &&last_mul,
      [DDE_CODE_LAST_DIV] = &&last_div,
      [DDE_CODE_SUB_LAST] = &&sub_last,
      [DDE_CODE_DIV_LAST] = &&div_last,
      [DDE_CODE_LAST_SQUARE] = &&last_square,
  };
  DdePair *const r = (DdePair *) registers;
  DdePair last = {0};

  goto *labels[code->op];
neg:
  DO(-r[code->a]);
add:
  DO(r[code->a] + r[code->b]);
sub:
  DO(r[code->a] - r[code->b]);
mul:
  DO(r[code->a] * r[code->b]);
div:
  DO(r[code->a] / r[code->b]);
copy:
  DO(r[code->a]);
last_add:
  DO(last + r[code->b]);
last_sub:
  DO(last - r[code->b]);
last_mul:
  DO(last * r[code->b]);
last_div:
  DO(last / r[code->b]);
sub_last:
  DO(r[code->a] - last);
div_last:
  DO(r[code->a] / last);
last_square:
  DO(last * last);
other:
  DO(call(code, r));
end:;
}
