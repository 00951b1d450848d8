/* Messages, and lists as text. */
#pragma once

#include <glib.h>

/* g_set_error() that gives FALSE, for the caller to pass on. */
gboolean base_fail(GError **error, GQuark domain, int code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* Splits at the commas outside brackets, and strips each item. There is always one. */
GStrv base_split_list(const char *text);

/* "a, b or c", or with @all "a, b and c", in the user's language. @words ends with NULL. */
char *base_join_words(const char *const *words, gboolean all);

/* Ends the header that is all of @csv so far. A name that stands in it already gets ".1", as R and
 * pandas would give it on reading; no name in a model has a dot. */
void base_csv_end_header(GString *csv);
