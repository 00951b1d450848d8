/* Numbers with no subject. */
#pragma once

#include <glib.h>

/* The shortest text that reads back as @value, with a decimal point in every locale. */
const char *base_format_number(char buffer[static G_ASCII_DTOSTR_BUF_SIZE], double value);

/* Orders two doubles, or two structs by a double that is their first member. */
int base_compare_doubles(gconstpointer a, gconstpointer b);

/* A @value above 0, up to two digits of which the second is 0 or 5. */
double base_round_up(double value);

/* Member @index of a fixed, evenly spread sequence in (0, 1). */
double base_spread(guint64 index);
