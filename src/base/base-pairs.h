/* Texts under names, on one line: "t = Time (s); x1 = 0:2". A value may hold anything, as what
 * would end it or be lost from it is written like %3B. */
#pragma once

#include <glib.h>

/* A new string, or NULL where @name has none. @pairs may be NULL. */
char *base_pairs_get(const char *pairs, const char *name);
/* Changes the line that the caller owns. An empty or NULL @value removes @name, and a line with
 * nothing left becomes NULL. */
void base_pairs_put(char **pairs, const char *name, const char *value);
