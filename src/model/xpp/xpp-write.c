#include "model/xpp/xpp-write.h"

#include "base/base-number.h"
#include "model/xpp/xpp-formula.h"

#include <glib/gi18n.h>
#include <math.h>

#define DEFAULT_TOTAL "20"

typedef struct {
  XppFile *file;
  GString *out;
  GArray *origins;
} Writer;

static void write_line(Writer *writer, DdeSpan origin, const char *format, ...) G_GNUC_PRINTF(3, 4);

static void
write_line(Writer *writer, DdeSpan origin, const char *format, ...)
{
  va_list args;

  va_start(args, format);
  g_string_append_vprintf(writer->out, format, args);
  va_end(args);
  g_string_append_c(writer->out, '\n');
  g_array_append_val(writer->origins, origin);
}

static void
write_gap(Writer *writer)
{
  const GString *out = writer->out;

  if (out->str[out->len - 2] != '\n')
    write_line(writer, (DdeSpan){0}, "%s", "");
}

static char *
text_of(const XppFile *file, DdeSpan span)
{
  return g_strndup(file->text + span.start, span.end - span.start);
}

static const char *
name_of(XppFile *file, const XppStatement *statement)
{
  g_autofree char *key = xpp_file_key(file, statement->name);
  return xpp_file_spell(file, key);
}

static char *
number_text(double value)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(base_format_number(buffer, value));
}

/* The value of an item of a par, number or init list. */
static char *
item_value(XppFile *file, const XppStatement *item)
{
  double number = 0;

  if (xpp_file_leading_number(file, item->value, &number) && isfinite(number))
    return number_text(number);

  g_autofree char *written = dde_report_quote(file->report, item->value);
  g_autofree char *read = number_text(number);
  dde_report_warn(file->report, item->value,
                  _("XPPAUT would read “%s” as %s. SamScope works out the formula."), written,
                  read);
  return xpp_formula_translate(file, item);
}

static void
write_definition(Writer *writer, const XppStatement *statement)
{
  XppFile *file = writer->file;
  const gboolean item = statement->kind == XPP_PARAM || statement->kind == XPP_NUMBER;
  g_autofree char *value =
      item ? item_value(file, statement) : xpp_formula_translate(file, statement);
  g_autoptr(GString) head = g_string_new(name_of(file, statement));

  if (value == NULL)
    return;
  if (statement->kind == XPP_EQUATION)
    g_string_append_c(head, '\'');
  else
    g_string_prepend(head, statement->kind == XPP_PARAM ? "param " : "let ");
  if (statement->kind == XPP_FUNCTION) {
    for (guint i = 0; i < statement->arguments->len; i++)
      g_string_append_printf(head, "%s%s", i == 0 ? "(" : ", ",
                             xpp_formula_argument(file, statement, i));
    g_string_append_c(head, ')');
  }
  write_line(writer, (DdeSpan){statement->name.start, statement->value.end}, "%s = %s", head->str,
             value);
}

static void
write_comment(Writer *writer, const XppStatement *statement)
{
  g_autofree char *text = g_strchomp(text_of(writer->file, statement->value));

  if (statement->kind == XPP_AUX)
    write_line(writer, statement->value, "# aux %s", text);
  else if (*text == '\0')
    write_gap(writer);
  else
    write_line(writer, statement->value, "#%s", text + 1);
}

/* x(0)=FORMULA starts x at the number that the formula begins with, whatever follows it. */
static char *
start_value(XppFile *file, const XppStatement *start)
{
  double number = 0;

  if (start == NULL)
    return g_strdup("0");
  if (start->kind == XPP_INIT)
    return item_value(file, start);

  const gboolean plain = xpp_file_leading_number(file, start->value, &number);
  if (!isfinite(number))
    return xpp_formula_translate(file, start);

  char *value = number_text(number);
  if (!plain)
    dde_report_warn(file->report, start->value,
                    _("As in XPPAUT, this formula is the history only, and “%s” starts at %s. Add "
                      "an “init” line after it to start elsewhere."),
                    name_of(file, start), value);
  return value;
}

static void
write_history(Writer *writer, const XppStatement *variable)
{
  XppFile *file = writer->file;
  const char *name = name_of(file, variable);
  const DdeSpan origin = variable->start != NULL ? variable->start->value : variable->name;
  g_autofree char *start = start_value(file, variable->start);
  g_autofree char *history =
      variable->history != NULL ? xpp_formula_translate(file, variable->history) : g_strdup("0");

  if (start == NULL || history == NULL)
    return;
  if (!variable->delayed || g_str_equal(start, history)) {
    write_line(writer, origin, "history %s = %s", name, start);
    return;
  }
  write_line(writer, variable->history != NULL ? variable->history->value : origin,
             "history %s = %s", name, history);
  write_line(writer, origin, "start %s = %s", name, start);
}

static void
write_until(Writer *writer)
{
  const XppStatement *total = &writer->file->total;
  g_autofree char *value = total->value.end > total->value.start ? item_value(writer->file, total)
                                                                 : g_strdup(DEFAULT_TOTAL);

  if (value != NULL)
    write_line(writer, total->value, "until %s", value);
}

char *
xpp_write(XppFile *file, const char *title, GArray *origins)
{
  g_autoptr(GString) out = g_string_new(NULL);

  g_autofree char *t0 = number_text(file->t0);
  Writer writer = {file, out, origins};

  write_line(&writer, (DdeSpan){0}, "title: %s", title);
  write_gap(&writer);
  if (file->t0 != 0)
    write_line(&writer, (DdeSpan){0}, "# t = 0 here is t = %s in XPPAUT.", t0);
  for (guint i = 0; i < file->statements->len && file->report->fault == NULL; i++) {
    const XppStatement *statement = file->statements->pdata[i];
    if (statement->kind >= XPP_EQUATION)
      write_definition(&writer, statement);
    else if (statement->kind == XPP_COMMENT || statement->kind == XPP_AUX)
      write_comment(&writer, statement);
  }
  write_gap(&writer);
  for (guint i = 0; i < file->statements->len && file->report->fault == NULL; i++) {
    const XppStatement *statement = file->statements->pdata[i];
    if (statement->kind == XPP_EQUATION)
      write_history(&writer, statement);
  }
  write_gap(&writer);
  write_until(&writer);
  return file->report->fault == NULL ? g_string_free(g_steal_pointer(&out), FALSE) : NULL;
}
