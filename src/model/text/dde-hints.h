/* Explains a name that cannot be used as written. Each reports a fault and returns FALSE. */
#pragma once

#include "model/text/dde-syntax.h"

gboolean dde_hint_name(const DdeSyntax *syntax, const DdeTerm *term, DdeReport *report);
gboolean dde_hint_call(const DdeSyntax *syntax, const DdeTerm *term, gboolean is_argument,
                       DdeReport *report);
gboolean dde_hint_arity(const DdeTerm *term, guint arity, DdeReport *report);

/* For a derivative of what @definition defines, or of something unknown. */
gboolean dde_hint_derivative(const DdeTerm *term, const DdeStatement *definition,
                             DdeReport *report);
/* For @term, whose indices give the unknown @name. */
gboolean dde_hint_element(const DdeSyntax *syntax, const DdeTerm *term, const char *name,
                          DdeReport *report);
gboolean dde_hint_form(const DdeTerm *term, DdeForm form, DdeReport *report);
/* For square brackets that hold no index. Gives TRUE if it has nothing to say. */
gboolean dde_hint_index(const DdeSyntax *syntax, const DdeTerm *term, DdeReport *report);

/* The definition, of a kind from @first to @last, for which @name is likeliest a slip; or NULL. */
const DdeStatement *dde_hint_nearest(const DdeSyntax *syntax, const char *name,
                                     DdeStatementKind first, DdeStatementKind last);
