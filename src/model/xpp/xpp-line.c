#include "model/xpp/xpp-line.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Each variable may well have a start, a parameter and some quantities. */
#define MAX_ELEMENTS (10 * DDE_MAX_VARIABLES)

char
xpp_line_peek(XppLine *line)
{
  while (line->at < line->end && line->file->text[line->at] == ' ')
    line->at++;
  return line->at < line->end ? line->file->text[line->at] : 0;
}

gboolean
xpp_line_take(XppLine *line, const char *text)
{
  XppLine trial = *line;

  for (const char *p = text; *p != '\0'; p++, trial.at++)
    if (g_ascii_tolower(xpp_line_peek(&trial)) != *p)
      return FALSE;
  *line = trial;
  return TRUE;
}

DdeSpan
xpp_line_take_name(XppLine *line)
{
  xpp_line_peek(line);

  const guint start = line->at;
  line->at = MAX(start, MIN(line->end, xpp_file_scan_name(line->file, start)));
  return (DdeSpan){start, line->at};
}

static DdeSpan
trim(const XppFile *file, DdeSpan span)
{
  while (span.start < span.end && file->text[span.start] == ' ')
    span.start++;
  while (span.start < span.end && strchr(" ;", file->text[span.end - 1]) != NULL)
    span.end--;
  return span;
}

DdeSpan
xpp_line_take_until(XppLine *line, const char *stops)
{
  const guint start = line->at;

  while (line->at < line->end && strchr(stops, line->file->text[line->at]) == NULL)
    line->at++;
  return trim(line->file, (DdeSpan){start, line->at});
}

DdeSpan
xpp_line_rest(const XppLine *line)
{
  return trim(line->file, (DdeSpan){line->at, line->end});
}

gboolean
xpp_line_has(const XppLine *line, char c)
{
  return memchr(line->file->text + line->at, c, line->end - line->at) != NULL;
}

gboolean
xpp_line_fail(XppLine *line, const char *message)
{
  return dde_report_fail(line->file->report, DDE_DIAGNOSTIC_SYNTAX, xpp_line_rest(line), "%s",
                         message);
}

guint
xpp_line_find_range(const XppLine *line, DdeSpan span)
{
  const char *text = line->file->text;
  XppIndex index;

  for (guint at = span.end; at-- > span.start;)
    if (text[at] == '[' && xpp_index_parse(text + at, &index) && index.is_range)
      return at;
  return 0;
}

/* Checks the index at @at, in a statement whose j runs over @range, which may be NULL. */
static gboolean
check_index(const XppLine *line, guint at, const XppIndex *range, gboolean *uses_j)
{
  XppFile *file = line->file;
  XppIndex index;
  const gboolean valid = xpp_index_parse(file->text + at, &index);
  const DdeSpan span = {at, at + MAX(1, index.length)};

  if (!valid)
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_SYNTAX, span,
                           _("Square brackets hold a range of whole numbers, such as [1..9], or "
                             "an index, such as [j+1]."));
  if (index.factor != 0 && range == NULL)
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_MEANING, span,
                           _("This index needs a range, such as [1..9], in its line or block."));
  if (index.is_range && (index.first != range->first || index.last != range->last))
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_MEANING, span,
                           _("A statement can run over one range only."));
  if (index.misread || (index.is_range && at != line->range))
    xpp_file_warn(file, span, _("XPPAUT would misread this index. SamScope takes it as written."));
  *uses_j |= index.factor != 0;
  return TRUE;
}

static void
add_element(XppLine *line, const XppStatement *statement)
{
  if (statement->arguments != NULL)
    g_array_ref(statement->arguments);
  if (statement->assignments != NULL)
    g_array_ref(statement->assignments);
  g_ptr_array_add(line->file->statements, g_memdup2(statement, sizeof *statement));
}

static void
add_array(XppLine *line, XppStatement statement, DdeSpan whole, const XppIndex *range)
{
  const double count = fabs((double) range->last - range->first) + 1;

  if (line->elements + count > MAX_ELEMENTS) {
    dde_report_fail(line->file->report, DDE_DIAGNOSTIC_LIMIT, whole,
                    _("The arrays have more than the limit of %d elements."), MAX_ELEMENTS);
    return;
  }
  if (!xpp_file_spend(line->file, whole, count * (whole.end - whole.start)))
    return;
  line->elements += count;
  statement.elements = count;
  for (; statement.round < count; statement.round++) {
    statement.j = range->first + (range->last < range->first ? -1 : 1) * (int) statement.round;
    add_element(line, &statement);
  }
}

void
xpp_line_add(XppLine *line, XppStatement statement, DdeSpan whole)
{
  const char *text = line->file->text;
  const guint own = xpp_line_find_range(line, whole);
  const guint place = own != 0 ? own : line->range;
  XppIndex range;
  const gboolean has_range = place != 0 && xpp_index_parse(text + place, &range);
  /* To repeat anything else without j would change nothing, or define a name twice. */
  gboolean repeats = has_range && statement.kind == XPP_GLOBAL;

  for (guint at = whole.start; at < whole.end; at++)
    if (text[at] == '[' && !check_index(line, at, has_range ? &range : NULL, &repeats))
      return;
  statement.group = line->group;
  if (has_range && repeats)
    add_array(line, statement, whole, &range);
  else
    add_element(line, &statement);
}
