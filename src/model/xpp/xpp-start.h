/* The histories, and the values at t = 0. XPPAUT takes the latter from `init` and x(0), then from
 * the formulas for whole arrays, and then from the globals that fire at once. */
#pragma once

#include "model/xpp/xpp-events.h"

typedef struct XppStart XppStart;

/* NULL after a fault. */
XppStart *xpp_start_new(XppEvents *events);
void xpp_start_free(XppStart *start);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(XppStart, xpp_start_free)

/* The scope of a formula of @statement that is worked out before the run. */
XppScope xpp_start_scope(const XppStart *start, const XppStatement *statement, gboolean keeps_j);

/* Formulas for a @variable, or for a parameter that a global sets. NULL after a fault. */
char *xpp_start_value(const XppStart *start, const XppStatement *variable, gboolean keeps_j);
char *xpp_start_history(const XppStart *start, const XppStatement *variable, gboolean keeps_j);
/* The statement that the value comes from, before any global. */
const XppStatement *xpp_start_source(const XppStart *start, const XppStatement *variable);
