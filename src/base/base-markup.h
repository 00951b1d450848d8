/* A user's text as Pango markup. */
#pragma once

#include <glib.h>

#define BASE_N_GREEK 25
/* From α, in Unicode's order, in which the final sigma comes before the ordinary one. */
extern const char *const base_greek_names[BASE_N_GREEK];

/* Between dollar signs, letters are italic, \beta is β, and _ and ^ set a subscript or a power, as
 * in $X_{n+1}$; the tags @before and @after enclose each such part. Everything else stays text. */
char *base_markup_with_math(const char *text, const char *before, const char *after);
