/* The statements of a model's text, each with its place, before any has been given a meaning. */
#pragma once

#include "model/text/dde-formula.h"

typedef enum {
  /* These define a name. */
  DDE_STATEMENT_EQUATION,
  DDE_STATEMENT_PARAM,
  DDE_STATEMENT_LET,
  /* These say more about a variable, or an option's key. */
  DDE_STATEMENT_HISTORY,
  DDE_STATEMENT_START,
  DDE_STATEMENT_OPTION,
  /* These have no name. */
  DDE_STATEMENT_WHEN,
  DDE_STATEMENT_FAST,
  DDE_STATEMENT_SLOW,
  DDE_STATEMENT_UNTIL,
  DDE_STATEMENT_STEPS,
  DDE_STATEMENT_MICRO,
  DDE_STATEMENT_TOL,
  DDE_STATEMENT_TITLE,
  DDE_STATEMENT_ABOUT,
  DDE_STATEMENT_SOURCE,
  DDE_N_STATEMENTS
} DdeStatementKind;

/* The `i in 1 .. n` of a `for`. */
typedef struct {
  const char *name;
  const char *written;
  DdeFormula from;
  DdeFormula to;
} DdeLoop;

/* The `v = 0` of an event. */
typedef struct {
  DdeFormula left;
  DdeFormula formula;
} DdeAssignment;

#define DDE_MAX_LOOPS 3

typedef struct DdeStatement DdeStatement;
struct DdeStatement {
  DdeStatementKind kind;
  DdeSpan span; /* without its comment */
  /* Before the “=”: a name with its indices, primes and arguments, or any formula in an equation
   * and in an event at a crossing. */
  DdeFormula left;
  DdeFormula formula; /* an event's condition; for text, only its span is set */
  const char *text;   /* of a title, an about, a source or an option */
  gboolean bare;      /* written without its keyword */
  gboolean output;    /* a `let` that is a column too */

  GPtrArray *arguments; /* a function's, as DdeToken; else NULL */

  DdeFormula min; /* a parameter's range */
  DdeFormula max;
  DdeSpan log; /* with the blanks before it; empty where the scale is linear */

  GArray *assignments; /* an event's, as DdeAssignment; else NULL */
  gboolean stops;

  guint n_loops;
  const DdeLoop *loops;

  /* The name as written: with its indices worked out once it is unrolled. */
  const char *name;
  const char *written;
  DdeSpan name_span;
  guint order; /* of an equation; or the primes after the name of a history or a start */

  /* Set by dde_syntax_unroll(). */
  const DdeStatement *line;     /* what it was unrolled from */
  double values[DDE_MAX_LOOPS]; /* of the loops */
  guint index;                  /* among those of its kind */
  guint column; /* of an equation's variable, which its derivatives follow; or of an output */
};

typedef struct {
  GStringChunk *strings;
  GArray *terms;
  GPtrArray *lines; /* the statements as written, in order */

  /* Filled in by dde_syntax_unroll(). */
  GPtrArray *statements[DDE_N_STATEMENTS];
  guint n_variables;
  guint n_outputs;
  GHashTable *definitions; /* canonical name to equation, param or let */
  GHashTable *histories;   /* by that name and its primes */
  GHashTable *starts;
  GHashTable *options;

  GPtrArray *blocks; /* memory that the above point into */
} DdeSyntax;

DdeSyntax *dde_syntax_new(void);
void dde_syntax_free(DdeSyntax *syntax);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeSyntax, dde_syntax_free)

const char *dde_statement_keyword(DdeStatementKind kind);
/* NULL past the last of its kind. */
const DdeStatement *dde_syntax_get(const DdeSyntax *syntax, DdeStatementKind kind, guint index);
const DdeStatement *dde_syntax_find(const DdeSyntax *syntax, const char *canonical_name);

/* The calls whose operands are not simply values. A model's own name takes their place. */
typedef enum {
  DDE_FORM_NONE,
  DDE_FORM_PAST,
  DDE_FORM_SUM,
  DDE_FORM_INTEGRAL,
} DdeForm;

DdeForm dde_syntax_form(const DdeSyntax *syntax, const DdeTerm *term);
