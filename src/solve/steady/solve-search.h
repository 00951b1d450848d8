/* Finds the steady states of a site. */
#pragma once

#include "solve/steady/solve-newton.h"

#define SOLVE_MAX_STATES 16

/* State 0: the one that Newton's method reaches from the start values, or failing that the nearest
 * that a search finds. NULL, and sets @why, if there is none. */
SolveState *solve_search_first(SolveSite *site, const char **why);

/* State 0, and then the others that a search finds, by their means. Of a continuum there is one. It
 * looks about the states @near too, which may be NULL. An empty array comes with a @why. */
GPtrArray *solve_search_all(SolveSite *site, const GPtrArray *near, const char **why);
