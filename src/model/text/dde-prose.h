/* The lines that hold free text: a title, an about, a source or an option. */
#pragma once

#include "model/text/dde-syntax.h"

/* Reads the rest of the line after the keyword, which is the lexer's token. */
gboolean dde_prose_parse(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement);
