/* Lists as text. */
#pragma once

#include <glib.h>

/* Splits at the commas outside brackets, and strips each item. There is always one. */
GStrv base_split_list(const char *text);

/* "a, b or c", or with @all "a, b and c", in the user's language. @words ends with NULL. */
char *base_join_words(const char *const *words, gboolean all);

/* Ends the header that is all of @csv so far. A name that stands in it already gets ".1", as R and
 * pandas would give it on reading; no name in a model has a dot. */
void base_csv_end_header(GString *csv);
