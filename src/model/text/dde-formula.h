/* A formula as written, in postfix order, so that nothing that walks it needs recursion. */
#pragma once

#include "model/text/dde-lexer.h"

typedef enum {
  DDE_TERM_NUMBER,
  DDE_TERM_NAME,
  DDE_TERM_CALL,
  DDE_TERM_NEG,
  DDE_TERM_ADD,
  DDE_TERM_SUB,
  DDE_TERM_MUL,
  DDE_TERM_DIV,
  DDE_TERM_POW,
  DDE_TERM_LT,
  DDE_TERM_LE,
  DDE_TERM_GT,
  DDE_TERM_GE,
  DDE_TERM_EQ,
  DDE_TERM_NE,
} DdeTermKind;

/* A term's operands lie just before it in the same array. */
typedef struct {
  DdeTermKind kind;
  guint n_args;
  guint size;         /* terms in the formula that ends here, this one included */
  gboolean has_comma; /* a call with a comma between two digits */
  DdeSpan span;       /* a call's includes its brackets */
  double value;
  const char *name;
  const char *written;
  guint n_indices;  /* of a name or a call: its first operands stand in square brackets */
  guint order;      /* of its derivative */
  gboolean leibniz; /* that is written dx/dt */
} DdeTerm;

typedef struct {
  guint end;    /* one past its last term; 0 where there is no formula */
  DdeSpan span; /* all its text */
} DdeFormula;

/* Appends @term, taking the last `n_args` formulas in @terms as its operands. */
void dde_terms_push(GArray *terms, DdeTerm term);
const DdeTerm *dde_term_operand(const DdeTerm *term, guint index);

static inline const DdeTerm *
dde_formula_root(const GArray *terms, DdeFormula formula)
{
  return &g_array_index(terms, DdeTerm, formula.end - 1);
}

/* Reads as far as a formula goes, and appends it to @terms. */
gboolean dde_formula_parse(DdeLexer *lexer, GArray *terms, DdeFormula *formula);
/* The same for the left side of a line, where dx/dt is always a derivative. */
gboolean dde_formula_parse_left(DdeLexer *lexer, GArray *terms, DdeFormula *formula);
/* The same for one name, with its indices, primes and arguments. */
gboolean dde_formula_parse_name(DdeLexer *lexer, GArray *terms, DdeFormula *formula);

/* Reports why the lexer's token cannot follow a formula, and returns FALSE. */
gboolean dde_formula_refuse_token(DdeLexer *lexer);
