/* Formulas set as mathematics, in Pango markup. A line is planned from its end to its beginning,
 * and comes out when it is finished. */
#pragma once

#include "model/text/dde-syntax.h"

#define DDE_NBSP "\u00a0"

/* What a formula is to its line. */
typedef enum {
  DDE_PART_SIDE,      /* of an equation */
  DDE_PART_DETAIL,    /* such as a limit or a reset, which stays whole unless it is wide */
  DDE_PART_CONDITION, /* likewise, and a comparison needs no brackets */
} DdePart;

typedef struct DdeTypesetter DdeTypesetter;

/* Derivatives keep the notation that they have in @text, the source of @syntax. With NULL they all
 * take primes. */
DdeTypesetter *dde_typesetter_new(const DdeSyntax *syntax, const char *text);
/* Frees @setter. */
char *dde_typesetter_finish(DdeTypesetter *setter);

/* Each of these goes before all that is planned so far. Strings must last until the end. */
void dde_typesetter_prepend_name(DdeTypesetter *setter, const char *written);
void dde_typesetter_prepend_markup(DdeTypesetter *setter, const char *markup);
/* A space at which the line may break. */
void dde_typesetter_prepend_space(DdeTypesetter *setter);
void dde_typesetter_prepend_formula(DdeTypesetter *setter, DdeFormula formula, DdePart part);
