/* What stands in square brackets: an index such as [j+1], or a range such as [1..9]. */
#pragma once

#include <glib.h>

typedef struct {
  guint length; /* with the brackets */
  /* Its value is factor*j + offset. A range stands for j. */
  int factor;
  int offset;
  gboolean is_range;
  int first;
  int last;
  gboolean misread; /* by XPPAUT, which knows only [3], [j], [j+3], [j-3] and [j*3] */
} XppIndex;

/* The length of the brackets that open at @text, or 0 if they do not close. */
guint xpp_index_length(const char *text);
/* FALSE unless @text starts with a range, or with a sum of multiples of j and whole numbers. */
gboolean xpp_index_parse(const char *text, XppIndex *index);

static inline gint64
xpp_index_value(const XppIndex *index, int j)
{
  return (gint64) index->factor * j + index->offset;
}
