/* Differences between texts. All are UTF-8 with LF line ends. */
#pragma once

#include <glib.h>

/* The one stretch that differs, in bytes and on character boundaries. */
typedef struct {
  gsize start;
  gsize old_end;
  gsize new_end;
} AppTextChange;

AppTextChange app_text_compare(const char *before, const char *after);

/* @text with the lines changed, added and removed that were from @before to @after. A line that
 * @text has changed itself stays as it is. */
char *app_text_merge(const char *text, const char *before, const char *after);

/* The character at @line and @column, both from 1, or the end of a line that is shorter. */
const char *app_text_locate(const char *text, guint line, guint column);
