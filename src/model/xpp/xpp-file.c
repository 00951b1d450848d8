#include "model/xpp/xpp-file.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MINUS_SIGN 0x2212

typedef struct {
  XppFile *file;
  guint at;
  guint end; /* of the statement, before any comment */
  gboolean done;
} Line;

static DdeSpan
trim(const XppFile *file, DdeSpan span)
{
  while (span.start < span.end && file->text[span.start] == ' ')
    span.start++;
  while (span.start < span.end && strchr(" ;", file->text[span.end - 1]) != NULL)
    span.end--;
  return span;
}

/* The next character that is not a blank, or 0. */
static char
peek(Line *line)
{
  while (line->at < line->end && line->file->text[line->at] == ' ')
    line->at++;
  return line->at < line->end ? line->file->text[line->at] : 0;
}

/* Takes @text if it comes next, in any case and with any blanks. */
static gboolean
take(Line *line, const char *text)
{
  Line trial = *line;

  for (const char *p = text; *p != '\0'; p++, trial.at++)
    if (g_ascii_tolower(peek(&trial)) != *p)
      return FALSE;
  *line = trial;
  return TRUE;
}

static DdeSpan
take_name(Line *line)
{
  peek(line);

  const guint start = line->at;
  line->at = MAX(start, MIN(line->end, xpp_file_scan_name(line->file, start)));
  return (DdeSpan){start, line->at};
}

static DdeSpan
rest(const Line *line)
{
  return trim(line->file, (DdeSpan){line->at, line->end});
}

static gboolean
fail(Line *line, const char *message)
{
  return dde_report_fail(line->file->report, DDE_DIAGNOSTIC_SYNTAX, rest(line), "%s", message);
}

static XppStatement *
add(XppFile *file, XppKind kind, DdeSpan name, DdeSpan value)
{
  const XppStatement statement = {.kind = kind, .name = name, .value = value};
  XppStatement *added = g_memdup2(&statement, sizeof statement);

  g_ptr_array_add(file->statements, added);
  return added;
}

/* One NAME or NAME=VALUE of a list. Items part at commas and at blanks. */
static gboolean
take_item(Line *line, DdeSpan *name, DdeSpan *value)
{
  while (take(line, ","))
    continue;
  if (peek(line) == 0)
    return FALSE;

  *name = take_name(line);
  *value = (DdeSpan){line->at, line->at};
  if (name->start == name->end)
    return fail(line, _("A name is missing here. Write a list as a=1, b=2."));
  if (!take(line, "="))
    return TRUE;

  int depth = 0;
  peek(line);
  value->start = line->at;
  for (; line->at < line->end; line->at++) {
    const char c = line->file->text[line->at];
    if (depth <= 0 && (c == ',' || c == ' '))
      break;
    depth += (c == '(') - (c == ')');
  }
  value->end = line->at;
  return value->end > value->start || fail(line, _("A value is missing after “=”."));
}

static void
parse_list(Line *line, XppKind kind)
{
  DdeSpan name;
  DdeSpan value;

  while (take_item(line, &name, &value)) {
    double number = 0;
    /* XPPAUT would take the 5 of a=0,5 for another parameter. */
    if (value.start == value.end && xpp_file_leading_number(line->file, name, &number)) {
      dde_report_fail(line->file->report, DDE_DIAGNOSTIC_DECIMAL_COMMA, name,
                      _("This number has no name. Write decimals with a point: a=0.5."));
      return;
    }
    add(line->file, kind, name, value);
  }
}

static void
set_option(XppFile *file, DdeSpan name, DdeSpan value)
{
  g_autofree char *key = xpp_file_key(file, name);
  const DdeSpan whole = {name.start, value.end};
  double number = 0;
  const gboolean plain = xpp_file_leading_number(file, value, &number) && isfinite(number);

  if (g_str_has_prefix(key, "meth") && value.end > value.start &&
      strchr("dD0", file->text[value.start]) != NULL) {
    xpp_refuse(file->report, whole, _("a discrete map"));
  } else if (g_str_equal(key, "dt") && number < 0) {
    xpp_refuse(file->report, whole, _("integration backwards in time"));
  } else if (g_str_equal(key, "total")) {
    file->total = (XppStatement){.kind = XPP_NUMBER, .name = name, .value = value};
  } else if (g_str_equal(key, "t0")) {
    file->t0 = number;
    if (!plain)
      dde_report_fail(file->report, DDE_DIAGNOSTIC_MEANING, whole, _("“t0” takes a plain number."));
    else if (number != 0)
      dde_report_warn(file->report, whole,
                      _("SamScope starts at t = 0, so its t is XPPAUT's t less this t0."));
  } else if (g_str_equal(key, "delay")) {
    file->stores_delays = number > 0;
  } else if (g_str_equal(key, "fold")) {
    dde_report_warn(
        file->report, whole,
        _("XPPAUT wraps this variable round a circle, and SamScope does not. The "
          "solutions agree, but for whole turns, if the equations are periodic in it."));
  }
}

/* Most options are about plots and solvers, so whatever else stands here is passed over. */
static void
parse_options(Line *line)
{
  while (peek(line) != 0) {
    const DdeSpan name = take_name(line);

    if (name.start == name.end) {
      line->at++;
      while ((line->file->text[line->at] & 0xc0) == 0x80)
        line->at++;
    } else if (take(line, "=")) {
      peek(line);
      const guint start = line->at;
      line->at = MIN(line->end, start + strcspn(line->file->text + start, " ,\n"));
      set_option(line->file, name, (DdeSpan){start, line->at});
    }
  }
}

/* XPPAUT goes by the first letter or two of a keyword. */
static void
parse_keyword(Line *line, DdeSpan word)
{
  static const struct {
    const char *prefix;
    const char *construct;
  } refused[] = {
      {"ta", N_("a table")},
      {"w", N_("noise")},
      {"ma", N_("a Markov chain")},
      {"g", N_("a global event")},
      {"vo", N_("an integral equation")},
      {"so", N_("an algebraic equation")},
      {"sp", N_("a special array function")},
      {"ex", N_("a call to a compiled library")},
      {"op", N_("a separate file of options")},
  };
  XppFile *file = line->file;
  g_autofree char *key = xpp_file_key(file, word);

  for (gsize i = 0; i < G_N_ELEMENTS(refused); i++)
    if (g_str_has_prefix(key, refused[i].prefix))
      xpp_refuse(file->report, word, _(refused[i].construct));

  if (*key == 'p' || *key == 'i' || *key == 'n') {
    parse_list(line, *key == 'p' ? XPP_PARAM : *key == 'i' ? XPP_INIT : XPP_NUMBER);
  } else if (*key == 'a' && (key[1] == 'u' || key[1] == '\0')) {
    add(file, XPP_AUX, word, rest(line));
  } else if (g_str_has_prefix("done", key) &&
             memchr(file->text + line->at, '=', line->end - line->at) == NULL) {
    line->done = TRUE;
  } else if (*key != 'b' && !g_str_has_prefix(key, "se") && !g_str_equal(key, "only") &&
             !g_str_equal(key, "end")) {
    xpp_refuse(file->report, word, _("an unknown statement"));
  }
}

static void
parse_function(Line *line, DdeSpan name)
{
  g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(DdeSpan));

  do {
    const DdeSpan argument = take_name(line);
    if (argument.start == argument.end) {
      fail(line, _("The name of an argument is missing here."));
      return;
    }
    g_array_append_val(arguments, argument);
  } while (take(line, ","));

  if (arguments->len > DDE_MAX_ARGUMENTS)
    dde_report_fail(line->file->report, DDE_DIAGNOSTIC_LIMIT, name,
                    _("A function takes at most %d arguments."), DDE_MAX_ARGUMENTS);
  else if (take(line, ")="))
    add(line->file, XPP_FUNCTION, name, rest(line))->arguments = g_steal_pointer(&arguments);
  else
    fail(line, _("A “)” and an “=” are missing after the arguments."));
}

static void
parse_statement(Line *line)
{
  XppFile *file = line->file;
  const gboolean derived = take(line, "!");
  const DdeSpan name = take_name(line);
  const char first = g_ascii_tolower(file->text[name.start]);
  const gboolean spaced = file->text[name.end] == ' ';
  const gboolean assigns = memchr(file->text + line->at, '=', line->end - line->at) != NULL;
  const char next = peek(line);

  if (name.start == name.end)
    fail(line, _("This is not a statement of XPPAUT."));
  else if (first == '0' && name.end == name.start + 1 && next == '=')
    xpp_refuse(file->report, (DdeSpan){name.start, line->end}, _("an algebraic equation"));
  else if (take(line, "="))
    add(file, derived ? XPP_DERIVED : XPP_FIXED, name, rest(line));
  else if (derived)
    fail(line, _("An “=” and a value are missing here."));
  else if (take(line, "'="))
    add(file, XPP_EQUATION, name, rest(line));
  else if (first == 'd' && name.end > name.start + 1 && take(line, "/dt="))
    add(file, XPP_EQUATION, (DdeSpan){name.start + 1, name.end}, rest(line));
  else if (take(line, "(t+1)="))
    xpp_refuse(file->report, (DdeSpan){name.start, line->at}, _("a discrete map"));
  else if (take(line, "(0)="))
    add(file, XPP_HISTORY, name, rest(line));
  else if (assigns && take(line, "("))
    parse_function(line, name);
  else if (next == 0 || spaced)
    parse_keyword(line, name);
  else
    fail(line, _("This is not a statement of XPPAUT. An equation reads x'=… or dx/dt=…."));
}

/* These may stand anywhere in a statement, and an integral has a # in it. */
static gboolean
refuse_brackets(Line *line)
{
  for (Line scan = *line; scan.at < scan.end; scan.at++) {
    const char *p = line->file->text + scan.at;
    const guint start = scan.at;

    if (g_ascii_strncasecmp(p, "int{", 4) == 0 || g_ascii_strncasecmp(p, "int[", 4) == 0)
      return xpp_refuse(line->file->report, (DdeSpan){start, start + 4}, _("an integral equation"));
    if (*p == '[')
      return xpp_refuse(line->file->report,
                        (DdeSpan){start, MIN(scan.end, start + 1 + strcspn(p, "]"))},
                        _("an array"));
  }
  return TRUE;
}

static void
parse_line(Line *line)
{
  XppFile *file = line->file;
  const char first = peek(line);
  const char *start = file->text + line->at;

  if (g_str_has_prefix(start, "#include ")) {
    xpp_refuse(file->report, rest(line), _("an included file"));
  } else if (first == 0 || first == '#' || first == '"' || (first == '%' && start[1] != '[')) {
    add(file, XPP_COMMENT, (DdeSpan){0}, (DdeSpan){line->at, line->end});
  } else {
    const char *comment = start + 1 + strcspn(start + 1, "#%\n");
    if (comment < file->text + line->end) {
      add(file, XPP_COMMENT, (DdeSpan){0}, (DdeSpan){comment - file->text, line->end});
      line->end = comment - file->text;
    }
    line->end = rest(line).end;
    if (take(line, "@"))
      parse_options(line);
    else if (peek(line) != 0 && refuse_brackets(line))
      parse_statement(line);
  }
}

/* Character for character, so that lines and columns stay as they are. */
static char *
plain_characters(const char *original)
{
  GString *text = g_string_new(NULL);

  for (const char *p = original; *p != '\0';) {
    for (const char *end = dde_skip_blanks(p); p < end; p = g_utf8_next_char(p))
      g_string_append_c(text, ' ');
    if (*p != '\0') {
      const gunichar c = g_utf8_get_char(p);
      g_string_append_unichar(text, c == MINUS_SIGN ? '-' : c);
      p = g_utf8_next_char(p);
    }
  }
  return g_string_free(text, FALSE);
}

/* Byte for byte, so that spans hold for @lines too. */
static char *
join_lines(const char *lines)
{
  char *text = g_strdup(lines);

  for (char *p = text; (p = strchr(p, '\\')) != NULL; p++) {
    char *end = p + 1 + strspn(p + 1, " ");
    if (*end == '\n')
      *p = *end = ' ';
  }
  return text;
}

static gboolean
define(XppFile *file, XppStatement *statement)
{
  static const char *const built_in[] = {"t", "pi", "if", "then", "else", "not", "delay", NULL};
  g_autofree char *key = xpp_file_key(file, statement->name);
  g_autofree char *written =
      g_strndup(file->text + statement->name.start, statement->name.end - statement->name.start);
  const XppStatement *first = g_hash_table_lookup(file->definitions, key);

  if (strlen(key) > DDE_MAX_NAME_LENGTH)
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_LIMIT, statement->name,
                           _("This name is longer than the limit of %d characters."),
                           DDE_MAX_NAME_LENGTH);
  if (first != NULL)
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_DUPLICATE, statement->name,
                           _("“%s” is defined twice, here and on line %u. XPPAUT ignores case, so "
                             "remove or rename one."),
                           written, dde_report_line(file->report, first->name));
  if (g_strv_contains(built_in, key))
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_DUPLICATE, statement->name,
                           _("“%s” is built in, and cannot be defined. Choose another name."),
                           written);
  xpp_file_spell(file, written);
  return g_hash_table_insert(file->definitions, g_steal_pointer(&key), statement);
}

static gboolean
initialise(XppFile *file, const XppStatement *statement)
{
  XppStatement *variable = xpp_file_find(file, statement->name);
  g_autofree char *name = dde_report_quote(file->report, statement->name);

  if (variable == NULL || variable->kind != XPP_EQUATION)
    return dde_report_fail(file->report, DDE_DIAGNOSTIC_MEANING, statement->name,
                           _("“%s” has an initial value but no equation."), name);
  variable->start = statement;
  if (statement->kind == XPP_HISTORY)
    variable->history = statement;
  return TRUE;
}

static void
statement_free(gpointer data)
{
  XppStatement *statement = data;
  g_clear_pointer(&statement->arguments, g_array_unref);
  g_free(statement);
}

XppFile *
xpp_file_parse(DdeReport *report)
{
  g_autoptr(XppFile) file = g_new0(XppFile, 1);
  Line line = {.file = file};

  file->report = report;
  report->text = file->lines = plain_characters(report->text);
  file->text = join_lines(file->lines);
  file->statements = g_ptr_array_new_with_free_func(statement_free);
  file->definitions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  file->spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  file->taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  for (guint start = 0; file->text[start] != '\0' && !line.done && report->fault == NULL;) {
    line.at = start;
    line.end = start + strcspn(file->text + start, "\n");
    start = line.end + (file->text[line.end] == '\n');
    parse_line(&line);
  }
  for (guint i = 0; i < file->statements->len && report->fault == NULL; i++) {
    XppStatement *statement = file->statements->pdata[i];
    if (statement->kind >= XPP_EQUATION)
      define(file, statement);
  }
  for (guint i = 0; i < file->statements->len && report->fault == NULL; i++) {
    const XppStatement *statement = file->statements->pdata[i];
    if (statement->kind == XPP_INIT || statement->kind == XPP_HISTORY)
      initialise(file, statement);
  }
  return report->fault == NULL ? g_steal_pointer(&file) : NULL;
}

void
xpp_file_free(XppFile *file)
{
  file->report->text = "";
  g_free(file->lines);
  g_free(file->text);
  g_ptr_array_unref(file->statements);
  g_hash_table_unref(file->definitions);
  g_hash_table_unref(file->spellings);
  g_hash_table_unref(file->taken);
  g_free(file);
}
