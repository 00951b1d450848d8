#include "model/xpp/xpp-write.h"

#include "base/base-number.h"
#include "model/xpp/xpp-start.h"

#include <glib/gi18n.h>
#include <string.h>

#define DEFAULT_TOTAL "20"

typedef struct {
  XppFile *file;
  XppEvents *events;
  XppStart *start;
  GString *out;
  GArray *origins;
} Writer;

/* The line for @statement, which is empty if it needs none. NULL after a fault. May move @origin,
 * which is the whole statement. */
typedef char *Render(Writer *writer, const XppStatement *statement, gboolean keeps_j,
                     DdeSpan *origin);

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
  if (writer->out->len > DDE_MAX_TEXT_BYTES)
    xpp_file_refuse_size(writer->file, origin);
}

static void
write_gap(Writer *writer)
{
  const GString *out = writer->out;

  if (out->str[out->len - 2] != '\n')
    write_line(writer, (DdeSpan){0}, "%s", "");
}

static DdeSpan
whole(const XppStatement *statement)
{
  return (DdeSpan){statement->name.start, statement->value.end};
}

/* Writes the first of @count elements of an array, with a `for` if those after it come out as the
 * same text when the index is a name. Returns how many it has written. */
static guint
write_alike(Writer *writer, XppStatement *const *elements, guint count, Render *render)
{
  const XppStatement *first = elements[0];
  DdeSpan origin = whole(first);
  const gboolean rises = count > 1 && elements[1]->j > first->j && first->kind != XPP_FUNCTION;
  g_autofree char *line = render(writer, first, rises, &origin);
  guint alike = 1;

  for (; rises && line != NULL && alike < count; alike++) {
    DdeSpan ignored = origin;
    g_autofree char *next = render(writer, elements[alike], TRUE, &ignored);
    if (next == NULL || !g_str_equal(line, next))
      break;
  }
  if (rises && line != NULL && alike == 1) {
    g_free(line);
    line = render(writer, first, FALSE, &origin);
  }
  if (line == NULL || *line == '\0')
    return alike;
  if (alike == 1 || *line == '#')
    write_line(writer, origin, "%s", line);
  else
    write_line(writer, origin, "%s for %s in %d .. %d", line, writer->file->j, first->j,
               elements[alike - 1]->j);
  return alike;
}

static void
write_comment(Writer *writer, const XppStatement *comment)
{
  const DdeSpan span = comment->value;
  g_autofree char *text =
      g_strchomp(g_strndup(writer->file->text + span.start, span.end - span.start));

  if (*text == '\0')
    write_gap(writer);
  else
    write_line(writer, span, "#%s", text + 1);
}

static void
write_statements(Writer *writer, Render *render, gboolean with_comments)
{
  XppStatement *const *statements = (XppStatement *const *) writer->file->statements->pdata;
  const guint count = writer->file->statements->len;

  for (guint i = 0; i < count && writer->file->report->fault == NULL;) {
    const XppStatement *next = statements[i];

    if (with_comments && next->kind == XPP_COMMENT)
      write_comment(writer, next);
    i += write_alike(writer, statements + i, MAX(1, next->elements) - next->round, render);
  }
}

static const char *
name_of(XppFile *file, const XppStatement *statement, gboolean keeps_j)
{
  return xpp_file_write_name(file, statement->name, statement->j, statement->spelling, keeps_j);
}

/* Frees @value. */
static char *
equate(const char *keyword, const char *head, char *value)
{
  g_autofree char *owned = value;
  return owned != NULL ? g_strconcat(keyword, head, " = ", owned, NULL) : NULL;
}

static char *
translate(XppFile *file, const XppStatement *statement, gboolean keeps_j)
{
  const XppScope scope = {.statement = statement, .keeps_j = keeps_j};
  return xpp_formula_finish(xpp_formula_read(file, &scope, statement->value));
}

static char *
translate_item(Writer *writer, const XppStatement *item, gboolean keeps_j)
{
  const XppScope scope = xpp_start_scope(writer->start, item, keeps_j);
  return xpp_formula_finish(xpp_formula_read_item(writer->file, &scope));
}

static char *
render_function(XppFile *file, const XppStatement *function)
{
  g_autoptr(GString) head = g_string_new(function->spelling);

  for (guint i = 0; i < function->arguments->len; i++)
    g_string_append_printf(head, "%s%s", i == 0 ? "(" : ", ",
                           g_array_index(function->arguments, XppArgument, i).spelling);
  return equate("let ", g_string_append_c(head, ')')->str, translate(file, function, FALSE));
}

/* Nothing depends on an aux, so the model can do without one that is out of reach. */
static char *
render_aux(XppFile *file, const XppStatement *aux, gboolean keeps_j, DdeSpan *origin)
{
  const XppStatement *source = aux->shown != NULL ? aux->shown : aux;
  char *value = translate(file, source, keeps_j && source->j == aux->j);

  *origin = whole(source);
  if (value != NULL || aux->shown != NULL)
    return equate("output ", name_of(file, aux, keeps_j), value);

  g_autoptr(DdeDiagnostic) fault = xpp_file_forgive(file);
  if (fault == NULL)
    return NULL;
  xpp_file_warn(file, whole(aux), _("This aux is left out. %s"), fault->message);
  return g_strdup_printf("# aux %.*s", (int) (aux->value.end - aux->name.start),
                         file->text + aux->name.start);
}

static char *
render_definition(Writer *writer, const XppStatement *statement, gboolean keeps_j, DdeSpan *origin)
{
  XppFile *file = writer->file;

  if (statement->kind == XPP_GLOBAL)
    return xpp_events_write(writer->events, statement, keeps_j);
  if (statement->kind == XPP_AUX)
    return render_aux(file, statement, keeps_j, origin);
  if (statement->kind < XPP_EQUATION || statement->is_shown || statement->written_out)
    return g_strdup("");
  if (statement->kind == XPP_FUNCTION)
    return render_function(file, statement);

  const char *name = name_of(file, statement, keeps_j);
  if (statement->kind == XPP_EQUATION)
    return equate(name, "'", translate(file, statement, keeps_j));
  if (statement->kind != XPP_PARAM && statement->kind != XPP_NUMBER)
    return equate("let ", name, translate(file, statement, keeps_j));
  return equate(statement->kind == XPP_PARAM && !statement->frozen ? "param " : "let ",
                statement->start_spelling != NULL ? statement->start_spelling : name,
                translate_item(writer, statement, keeps_j));
}

/* Only a variable can be reset by an event. These come last, to keep XPPAUT's columns in place. */
static char *
render_set_parameter(Writer *writer, const XppStatement *param, gboolean keeps_j, DdeSpan *origin)
{
  if (param->start_spelling == NULL)
    return g_strdup("");
  return equate(name_of(writer->file, param, keeps_j), "'", g_strdup("0"));
}

/* Where the past of a variable is never read, its history is just its value at 0. */
static char *
render_initial(Writer *writer, const XppStatement *variable, gboolean keeps_j, DdeSpan *origin,
               gboolean is_history)
{
  if (variable->kind != XPP_EQUATION && variable->start_spelling == NULL)
    return g_strdup("");

  XppFile *file = writer->file;
  const XppStatement *source = xpp_start_source(writer->start, variable);
  const char *name = name_of(file, variable, keeps_j);
  g_autofree char *value = xpp_start_value(writer->start, variable, keeps_j);
  g_autofree char *history = xpp_start_history(writer->start, variable, keeps_j);

  if (value == NULL || history == NULL)
    return NULL;
  *origin = source != NULL ? source->value : variable->name;
  if ((!variable->delayed && !file->delays_quantities) || g_str_equal(value, history))
    return is_history ? equate("history ", name, g_steal_pointer(&value)) : g_strdup("");
  if (!is_history)
    return equate("start ", name, g_steal_pointer(&value));
  if (variable->history != NULL)
    *origin = variable->history->value;
  return equate("history ", name, g_steal_pointer(&history));
}

static char *
render_history(Writer *writer, const XppStatement *variable, gboolean keeps_j, DdeSpan *origin)
{
  return render_initial(writer, variable, keeps_j, origin, TRUE);
}

static char *
render_start(Writer *writer, const XppStatement *variable, gboolean keeps_j, DdeSpan *origin)
{
  return render_initial(writer, variable, keeps_j, origin, FALSE);
}

static void
write_until(Writer *writer)
{
  const XppStatement *total = &writer->file->total;

  /* A fault in its value may be forgiven, and an earlier one must not go with it. */
  if (writer->file->report->fault != NULL)
    return;

  g_autofree char *value = total->value.end > total->value.start
                               ? translate_item(writer, total, FALSE)
                               : g_strdup(DEFAULT_TOTAL);

  if (value != NULL)
    write_line(writer, total->value, "until %s", value);
}

static void
write_helpers(Writer *writer)
{
  const char *stop = writer->events->stop;
  const char *mod = writer->file->mod;

  if (stop != NULL) {
    write_gap(writer);
    write_line(writer, (DdeSpan){0}, "%s' = 0", stop);
    write_line(writer, (DdeSpan){0}, "history %s = 0", stop);
    write_line(writer, (DdeSpan){0}, "when %s > 0: stop", stop);
  }
  if (mod != NULL && strstr(writer->out->str, mod) != NULL) {
    write_gap(writer);
    write_line(writer, (DdeSpan){0}, "# XPPAUT's mod, which differs for a negative divisor");
    write_line(writer, (DdeSpan){0},
               "let %s(a, b) = if(b > 0, mod(a, b), if(a >= 0, mod(a, -b), "
               "mod(a, b) + b*(mod(a, b) < 0)))",
               mod);
  }
}

static void
write_model(Writer *writer, const char *title)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_truncate(writer->out, 0);
  g_array_set_size(writer->origins, 0);
  write_line(writer, (DdeSpan){0}, "title: %s", title);
  write_gap(writer);
  if (writer->file->t0 != 0)
    write_line(writer, (DdeSpan){0}, "# t = 0 here is t = %s in XPPAUT.",
               base_format_number(buffer, writer->file->t0));
  write_statements(writer, render_definition, TRUE);
  write_gap(writer);
  write_statements(writer, render_set_parameter, FALSE);
  write_gap(writer);
  write_statements(writer, render_history, FALSE);
  write_statements(writer, render_start, FALSE);
  write_helpers(writer);
  write_gap(writer);
  write_until(writer);
}

char *
xpp_write(XppFile *file, const char *title, GArray *origins)
{
  g_autoptr(GString) out = g_string_new(NULL);
  g_autoptr(XppEvents) events = xpp_events_new(file);
  g_autoptr(XppStart) start = events != NULL ? xpp_start_new(events) : NULL;
  Writer writer = {file, events, start, out, origins};

  if (start == NULL)
    return NULL;
  write_model(&writer, title);
  /* A parameter may have been written before the sum that freezes it was read. */
  if (file->has_frozen && file->report->fault == NULL) {
    file->work = 0;
    write_model(&writer, title);
  }
  return file->report->fault == NULL ? g_string_free(g_steal_pointer(&out), FALSE) : NULL;
}
