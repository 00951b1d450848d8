/* Tokens of the model language, with the typography of a paper folded into ASCII. */
#pragma once

#include "model/text/dde-report.h"

/* Punctuation stands for itself: + - * / ^ ( ) [ ] { } , ; : . = < > ' */
enum {
  DDE_TOKEN_END = 256, /* of the text; also what follows a fault */
  DDE_TOKEN_NEWLINE,
  DDE_TOKEN_NUMBER,
  DDE_TOKEN_NAME,
  DDE_TOKEN_SUPERSCRIPT, /* ² or ⁻¹, with its value */
  DDE_TOKEN_RANGE,
  DDE_TOKEN_LE,
  DDE_TOKEN_GE,
  DDE_TOKEN_EQ,
  DDE_TOKEN_NE,
};

typedef struct {
  int kind;
  DdeSpan span;
  double value;
  const char *name;    /* canonical */
  const char *written; /* the same, but with its Greek letters */
  guint dots;          /* 1 for ẋ, 2 for ẍ */
} DdeToken;

typedef struct {
  DdeReport *report;     /* holds the text */
  GStringChunk *strings; /* borrowed: owns the names */
  DdeToken token;
  DdeToken previous;
  guint position;
  int brackets; /* open ones */
  /* Unless `literal`, dx/dt on the right and ÿ are derivatives. A text that defines dt or ÿ must be
   * read again with it set, and `clashes` then ends above 0. */
  gboolean literal;
  int clashes;
} DdeLexer;

void dde_lexer_advance(DdeLexer *lexer);
/* Advances if the token is of @kind. */
gboolean dde_lexer_accept(DdeLexer *lexer, int kind);
/* Advances if the token is the name @word, in any case. */
gboolean dde_lexer_accept_word(DdeLexer *lexer, const char *word);
/* The first character after the token that is not a blank, folded as in a token. */
gunichar dde_lexer_peek(const DdeLexer *lexer);

/* Past the blanks at @p, no-break and invisible ones included, within the line. */
const char *dde_skip_blanks(const char *p);
/* The length of the unsigned decimal number at @p, or 0. */
gsize dde_scan_number(const char *p, double *value);
