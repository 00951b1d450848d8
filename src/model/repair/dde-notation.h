/* Notation that comes along from a paper or its LaTeX source, and that the lexer does not read. */
#pragma once

#include "model/repair/dde-rewrite.h"

/* Rewrites it in the model language. Gives whether there was any. */
gboolean dde_notation_mend(DdeRewrite *rewrite);
