/* The reader of formulas, whose parts are the grammar, the names, and the operations on arrays.
 * Each parse function appends one formula to the terms, or reports a fault and returns FALSE. */
#pragma once

#include "model/xpp/xpp-formula.h"

/* The index i' of the innermost sum. */
typedef struct {
  guint depth; /* 0 outside any sum */
  int value;
  double addends;   /* in all, counting the sums around it and the elements of the array */
  const char *name; /* NULL to write the value */
  gboolean spoiled; /* by an inner sum, since XPPAUT has only one index */
} XppSum;

typedef struct {
  XppFile *file;
  const XppScope *scope;
  GArray *terms;
  guint at;
  guint end;
  guint product; /* where the latest one started */
  XppSum sum;
  gboolean replaced; /* whether the scope has changed anything */

  /* These differ from the scope's within a definition that is being written out. */
  const XppStatement *statement;
  gboolean keeps_j;
  const GPtrArray *arguments; /* the terms of each; else NULL */
} XppParser;

char xpp_parser_peek(XppParser *parser);
gboolean xpp_parser_take(XppParser *parser, const char *text);
gboolean xpp_parser_expect(XppParser *parser, const char *text);
DdeSpan xpp_parser_take_word(XppParser *parser);

/* These return TRUE, so as to chain. */
gboolean xpp_parser_push(XppParser *parser, DdeTermKind kind, guint n_args, const char *written);
gboolean xpp_parser_push_number(XppParser *parser, double value);
/* A name without a definition, whose @value may be NaN. */
gboolean xpp_parser_push_symbol(XppParser *parser, const char *written, double value);
/* Adds @offset to the last formula. */
gboolean xpp_parser_push_offset(XppParser *parser, double offset);
gboolean xpp_parser_push_terms(XppParser *parser, const GArray *terms);
/* Takes the last formula off the terms. */
GArray *xpp_parser_pop(XppParser *parser);

gboolean xpp_parser_parse_sum(XppParser *parser);
gboolean xpp_parser_parse_bracket(XppParser *parser);
/* Parses all up to the end. */
gboolean xpp_parser_parse_all(XppParser *parser);
/* A number, a name or a call, where @word comes next. */
gboolean xpp_parser_parse_word(XppParser *parser, DdeSpan word);

/* The definition called @name, unless an argument hides it. */
XppStatement *xpp_parser_find(const XppParser *parser, DdeSpan name);
/* The value of @definition, which is no function, under the name @written. */
gboolean xpp_parser_push_definition(XppParser *parser, DdeSpan word, const XppStatement *definition,
                                    const char *written);
/* Parses a delay, and gives the time that it leads to. */
GArray *xpp_parser_parse_delay_time(XppParser *parser, DdeSpan word);
/* The same as xpp_parser_push_definition(), at @time. */
gboolean xpp_parser_push_past(XppParser *parser, DdeSpan word, XppStatement *definition,
                              const char *written, const GArray *time);

/* What follows `sum`, and what follows `shift` or, if @delayed, `del_shft`. */
gboolean xpp_parser_parse_series(XppParser *parser, DdeSpan word);
gboolean xpp_parser_parse_shift(XppParser *parser, DdeSpan word, gboolean delayed);
