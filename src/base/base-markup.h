/* A user's text as Pango markup. */
#pragma once

#include <glib.h>

/* Between dollar signs, letters are italic and _ and ^ set a subscript or a power, as in $X_{n+1}$;
 * the tags @before and @after enclose each such part. Everything else stays text. */
char *base_markup_with_math(const char *text, const char *before, const char *after);
