/* Explains a name that cannot be used as written. Each reports a fault and returns FALSE. */
#pragma once

#include "model/text/dde-syntax.h"

gboolean dde_hint_name(const DdeSyntax *syntax, const DdeTerm *term, DdeReport *report);
gboolean dde_hint_call(const DdeSyntax *syntax, const DdeTerm *term, gboolean is_argument,
                       DdeReport *report);
gboolean dde_hint_arity(const DdeTerm *term, guint arity, DdeReport *report);

/* The definition, of a kind from @first to @last, for which @name is likeliest a slip; or NULL. */
const DdeStatement *dde_hint_nearest(const DdeSyntax *syntax, const char *name,
                                     DdeStatementKind first, DdeStatementKind last);
