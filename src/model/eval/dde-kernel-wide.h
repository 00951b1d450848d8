/* Instructions that only wide machines know. Each does the work of two, with the same rounding,
 * and spares the trip through memory between them. */
#pragma once

#include "model/eval/dde-program.h"

/* What is done with r, the result of the first operation on a and b. */
typedef enum {
  DDE_THEN_ADD,      /* r + c */
  DDE_THEN_SUB,      /* r - c */
  DDE_THEN_SUB_FROM, /* c - r */
  DDE_THEN_MUL,      /* r * c */
  DDE_N_THENS
} DdeThen;

/* @first is DDE_OP_ADD, DDE_OP_SUB, DDE_OP_MUL or DDE_OP_DIV. */
#define DDE_CODE_PAIR(first, then) (DDE_N_CODES + DDE_N_THENS * ((first) -DDE_OP_ADD) + (then))
