/* The user's preferences, as data/schema describes them. */
#pragma once

#include <gio/gio.h>

/* With the schema of the build folder that the program runs from, or else the installed one. NULL
 * where there is neither, or it lacks a key: the program then does without preferences. */
GSettings *app_settings_new(void);

/* Stores @value under a key with a range, unless it is out of that range. */
void app_settings_set_double(GSettings *settings, const char *key, double value);
