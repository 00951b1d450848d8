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

typedef struct {
  DdeStatementKind kind;
  guint index;  /* among those of its kind */
  DdeSpan span; /* without its comment */
  const char *name;
  const char *written;
  DdeSpan name_span;
  DdeFormula formula; /* for text, only its span is set */
  const char *text;   /* of a title, an about, a source or an option */

  GPtrArray *arguments; /* a function's, as DdeToken; else NULL */

  DdeFormula min; /* a parameter's range */
  DdeFormula max;
  DdeSpan log; /* with the blanks before it; empty where the scale is linear */
} DdeStatement;

typedef struct {
  GStringChunk *strings;
  GArray *terms;
  GPtrArray *statements[DDE_N_STATEMENTS];
  GHashTable *definitions; /* canonical name to equation, param or let */
  GHashTable *histories;
  GHashTable *starts;
  GHashTable *options;
} DdeSyntax;

/* Reads the text of @report. NULL after a fault. */
DdeSyntax *dde_syntax_parse(DdeReport *report);
void dde_syntax_free(DdeSyntax *syntax);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DdeSyntax, dde_syntax_free)

const char *dde_statement_keyword(DdeStatementKind kind);
/* NULL past the last of its kind. */
const DdeStatement *dde_syntax_get(const DdeSyntax *syntax, DdeStatementKind kind, guint index);
const DdeStatement *dde_syntax_find(const DdeSyntax *syntax, const char *canonical_name);
