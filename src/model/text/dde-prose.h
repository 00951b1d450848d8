/* The lines that hold free text: a title, an about, a source or an option. */
#pragma once

#include "model/text/dde-syntax.h"

/* Before a regular expression, this makes it pass over those lines, and over comments. */
#define DDE_PROSE_SKIP                                                                             \
  "(?im:^[ \\t]*(?:title|about|source|option)\\b.*)(*SKIP)(*FAIL)|#.*(*SKIP)(*FAIL)|"

/* Reads the rest of the line after the keyword, which is the lexer's token. */
gboolean dde_prose_parse(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement);
