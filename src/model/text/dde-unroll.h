/* From the lines as written to one statement for each name: writes out the loops, and finds the
 * variable that each equation is for. */
#pragma once

#include "model/text/dde-lower.h"

/* Fills in the rest of @syntax, afresh. @lower must be new, and made for it. */
gboolean dde_syntax_unroll(DdeSyntax *syntax, DdeLower *lower);
