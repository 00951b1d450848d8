/* What the constructs about time and derivatives mean, once their operands are nodes. Each gives
 * DDE_NONE after a fault. */
#pragma once

#include "model/text/dde-lower.h"

/* Counts @amount against DDE_MAX_EXPANSION. */
gboolean dde_meaning_spend(DdeLower *lower, double amount, DdeSpan span);

/* Whether @time, which stands in the brackets after a name, is a time and not a factor. */
gboolean dde_meaning_check_time(DdeLower *lower, const DdeTerm *term, DdeId time);
/* Variable number @column at @time, or with @slope its derivative at any time but the present. */
DdeId dde_meaning_read(DdeLower *lower, const DdeTerm *term, guint column, gboolean slope,
                       DdeId time);
gboolean dde_meaning_is_present(DdeLower *lower, DdeId time);

/* @a - @b, in which t - (t - s) is s. */
DdeId dde_meaning_subtract(DdeLower *lower, DdeId a, DdeId b);
/* What the variable of an integral stands for. Where both @limits follow t, it is made to count
 * back from t, and they change to match. */
DdeId dde_meaning_dummy(DdeLower *lower, DdeId limits[2]);
DdeId dde_meaning_integral(DdeLower *lower, DdeId integrand, const DdeId limits[2]);

/* Stands for the highest derivative of @equation while that is being worked out. */
DdeId dde_meaning_unknown(DdeLower *lower, const DdeStatement *equation);
/* Solves @left = @right for it. The result may hold the unknowns of equations still under way. */
DdeId dde_meaning_solve(DdeLower *lower, const DdeStatement *equation, DdeId left, DdeId right);
/* @id with the solutions so far in place of their unknowns. */
DdeId dde_meaning_resolve(DdeLower *lower, DdeId id, DdeSpan span);
