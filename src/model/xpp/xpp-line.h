/* A place in one line of an .ode file, and the statements that are made of the line. */
#pragma once

#include "model/xpp/xpp-file.h"
#include "model/xpp/xpp-index.h"

typedef struct {
  XppFile *file;
  guint at;
  guint end;      /* of the statement, before any comment */
  gboolean done;  /* whether the file ends here */
  guint elements; /* of all arrays so far */

  /* What [j] runs over: the range of the block, else the last one in the line. */
  gboolean in_block;
  guint range; /* where it is written, or 0 */
  guint group; /* where the block starts, else the line */
} XppLine;

/* The next character that is not a blank, or 0. */
char xpp_line_peek(XppLine *line);
/* Takes @text if it comes next, in any case and with any blanks. */
gboolean xpp_line_take(XppLine *line, const char *text);
DdeSpan xpp_line_take_name(XppLine *line);
/* Takes all up to the first of @stops, or to the end. */
DdeSpan xpp_line_take_until(XppLine *line, const char *stops);
DdeSpan xpp_line_rest(const XppLine *line);
gboolean xpp_line_has(const XppLine *line, char c);
/* Reports a fault in the rest of the line. Returns FALSE. */
gboolean xpp_line_fail(XppLine *line, const char *message);

/* Where the last range in @span is written, or 0. */
guint xpp_line_find_range(const XppLine *line, DdeSpan span);
/* Adds a copy of @statement to the file: one for each element, if @whole holds an array. */
void xpp_line_add(XppLine *line, XppStatement statement, DdeSpan whole);
