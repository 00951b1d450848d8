/* Compiled once for each instruction set, with KERNEL naming the result.
 *
 * SLEEF's finz and cinz functions are the ones whose result in a lane does not depend on the other
 * lanes. The finz ones also agree to the bit between AVX2 and AVX-512. */
#include "model/eval/dde-kernel-wide.h"
#include "model/eval/dde-machine-private.h"
#include "model/eval/dde-vector.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <sleef.h>
#endif

#if defined(__AVX512F__)
#define SLEEF(name, ulps) Sleef_finz_##name##d8_u##ulps##avx512f
#define SQRT _mm512_sqrt_pd
#elif defined(__AVX2__)
#define SLEEF(name, ulps) Sleef_finz_##name##d4_u##ulps##avx2
#define SQRT _mm256_sqrt_pd
#elif defined(__x86_64__)
#define SLEEF(name, ulps) Sleef_cinz_##name##d2_u##ulps##sse2
#define SQRT _mm_sqrt_pd
#endif

/* @value, or NaN where @a or @b is: all bits set is a NaN. */
static inline DdeVector
unless_nan(DdeVector value, DdeVector a, DdeVector b)
{
  return (DdeVector) ((DdeMask) value | (a != a) | (b != b)); // NOLINT(misc-redundant-expression)
}

static inline DdeVector
truth(DdeMask holds, DdeVector a, DdeVector b)
{
  const DdeVector zero = {0};
  return unless_nan(dde_pick(holds, zero + 1, zero), a, b);
}

#define EACH(value)                                                                                \
  DDE_UNROLL for (gsize i = 0; i < count; i++) to[i] = (value);                                    \
  break

#define PAIRS(first, value)                                                                        \
  case DDE_CODE_PAIR(first, DDE_THEN_ADD):                                                         \
    EACH((value) + c[i]);                                                                          \
  case DDE_CODE_PAIR(first, DDE_THEN_SUB):                                                         \
    EACH(-c[i] + (value));                                                                         \
  case DDE_CODE_PAIR(first, DDE_THEN_SUB_FROM):                                                    \
    EACH(c[i] - (value));                                                                          \
  case DDE_CODE_PAIR(first, DDE_THEN_MUL):                                                         \
    EACH(c[i] * (value))

static inline __attribute__((always_inline)) void
interpret(const DdeInstruction *code, double *registers, const gsize lanes)
{
  const gsize count = lanes / DDE_WIDTH;
  const DdeVector zero = {0};
  DdeVector *const r = (DdeVector *) registers;

  for (; code->op != DDE_CODE_END; code++) {
    DdeVector *const to = r + code->to * count;
    const DdeVector *const a = r + code->a * count, *const b = r + code->b * count;
    const DdeVector *const c = r + code->c * count;

    switch (code->op) {
    case DDE_CODE_COPY:
      EACH(a[i]);
    case DDE_OP_NEG:
      EACH(-a[i]);
    case DDE_OP_ADD:
    case DDE_CODE_LAST_ADD:
      EACH(a[i] + b[i]);
    case DDE_OP_SUB:
    case DDE_CODE_LAST_SUB:
    case DDE_CODE_SUB_LAST:
      EACH(a[i] - b[i]);
    case DDE_OP_MUL:
    case DDE_CODE_LAST_MUL:
    case DDE_CODE_LAST_SQUARE:
      EACH(a[i] * b[i]);
    case DDE_OP_DIV:
    case DDE_CODE_LAST_DIV:
    case DDE_CODE_DIV_LAST:
      EACH(a[i] / b[i]);
      PAIRS(DDE_OP_ADD, a[i] + b[i]);
      PAIRS(DDE_OP_SUB, a[i] - b[i]);
      PAIRS(DDE_OP_MUL, a[i] * b[i]);
      PAIRS(DDE_OP_DIV, a[i] / b[i]);
    case DDE_OP_ABS:
      EACH((DdeVector) ((DdeMask) a[i] & G_MAXINT64));
    case DDE_OP_HEAV:
      EACH(truth(a[i] >= 0, a[i], zero));
    case DDE_OP_SIGN:
      EACH(truth(a[i] > 0, a[i], zero) - truth(a[i] < 0, zero, zero));
    case DDE_OP_MIN:
      EACH(unless_nan(dde_pick(a[i] < b[i], a[i], b[i]), a[i], b[i]));
    case DDE_OP_MAX:
      EACH(unless_nan(dde_pick(a[i] > b[i], a[i], b[i]), a[i], b[i]));
    case DDE_OP_LT:
      EACH(truth(a[i] < b[i], a[i], b[i]));
    case DDE_OP_LE:
      EACH(truth(a[i] <= b[i], a[i], b[i]));
    case DDE_OP_IF:
      EACH(unless_nan(dde_pick(a[i] != 0, b[i], c[i]), a[i], zero));
#ifdef SLEEF
    case DDE_OP_SQRT:
      EACH(SQRT(a[i]));
    case DDE_OP_SIN:
      EACH(SLEEF(sin, 35)(a[i]));
    case DDE_OP_COS:
      EACH(SLEEF(cos, 35)(a[i]));
    case DDE_OP_TAN:
      EACH(SLEEF(tan, 35)(a[i]));
    case DDE_OP_ATAN:
      EACH(SLEEF(atan, 35)(a[i]));
    case DDE_OP_TANH:
      EACH(SLEEF(tanh, 35)(a[i]));
    case DDE_OP_EXP:
      EACH(SLEEF(exp, 10)(a[i]));
    case DDE_OP_LOG:
      EACH(SLEEF(log, 35)(a[i]));
    case DDE_OP_POW:
      EACH(SLEEF(pow, 10)(a[i], b[i]));
#endif
    default:
      for (gsize i = 0; i < lanes; i++)
        registers[code->to * lanes + i] = dde_op_eval(code->op, registers[code->a * lanes + i],
                                                      registers[code->b * lanes + i], 0);
    }
  }
}

void
KERNEL(const DdeInstruction *code, double *registers, gsize lanes)
{
  DDE_BY_LANES(lanes, interpret, code, registers);
}
