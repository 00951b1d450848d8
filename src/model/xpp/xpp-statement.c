#include "model/xpp/xpp-statement.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

static gboolean
is_empty(DdeSpan span)
{
  return span.start == span.end;
}

/* The rest of the line is the value. */
static void
add_formula(XppLine *line, XppKind kind, DdeSpan name, GArray *arguments)
{
  const XppStatement statement = {
      .kind = kind, .name = name, .value = xpp_line_rest(line), .arguments = arguments};

  xpp_line_add(line, statement, (DdeSpan){name.start, line->end});
}

static void
skip(XppLine *line, DdeSpan span)
{
  xpp_file_warn(line->file, span, _("This means nothing to XPPAUT, and is left out."));
}

/* Items part at commas and at blanks. */
static DdeSpan
take_value(XppLine *line)
{
  const guint start = line->at;

  for (int depth = 0; line->at < line->end; line->at++) {
    const char c = line->file->text[line->at];
    if (depth <= 0 && (c == ',' || c == ' '))
      break;
    depth += (c == '(' || c == '[') - (c == ')' || c == ']');
  }
  return (DdeSpan){start, line->at};
}

/* One NAME or NAME=VALUE of a list. */
static void
parse_item(XppLine *line, XppKind kind)
{
  XppFile *file = line->file;
  const DdeSpan name = xpp_line_take_name(line);
  DdeSpan value = {name.end, name.end};
  double number = 0;

  if (kind == XPP_INIT)
    xpp_line_take(line, "(0)");
  if (!is_empty(name) && xpp_line_take(line, "=")) {
    xpp_line_peek(line);
    value = take_value(line);
    if (is_empty(value))
      xpp_line_fail(line, _("A value is missing after “=”."));
  } else if (line->at < line->end && strchr(", ", file->text[line->at]) == NULL) {
    /* XPPAUT takes anything for the name of a parameter, which no formula can then use. */
    if (kind == XPP_INIT || file->text[line->at] == '=')
      xpp_line_fail(line, _("A name is missing here. Write a list as a=1, b=2."));
    skip(line, (DdeSpan){name.start, take_value(line).end});
    if (xpp_line_take(line, "=") && xpp_line_peek(line) != 0)
      take_value(line);
    return;
  } else if (xpp_file_leading_number(file, name, 0, &number)) {
    /* XPPAUT would take the 5 of a=0,5 for another parameter. */
    if (file->text[name.start - 1] == ',')
      dde_report_fail(file->report, DDE_DIAGNOSTIC_DECIMAL_COMMA, name,
                      _("This number has no name. Write decimals with a point: a=0.5."));
    skip(line, name);
    return;
  }
  xpp_line_add(line, (XppStatement){.kind = kind, .name = name, .value = value},
               (DdeSpan){name.start, value.end});
}

static void
parse_list(XppLine *line, XppKind kind)
{
  while (xpp_line_peek(line) != 0 && line->file->report->fault == NULL)
    if (!xpp_line_take(line, ","))
      parse_item(line, kind);
}

static void
set_option(XppFile *file, DdeSpan name, DdeSpan value)
{
  g_autofree char *key = xpp_file_key(file, name, 0);
  const DdeSpan whole = {name.start, value.end};
  double number = 0;
  const gboolean plain = xpp_file_leading_number(file, value, 0, &number) && isfinite(number);

  if (g_str_has_prefix(key, "meth") && !is_empty(value) &&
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
      xpp_file_warn(file, whole,
                    _("SamScope starts at t = 0, so its t is XPPAUT's t less this t0."));
  } else if (g_str_equal(key, "delay")) {
    file->stores_delays = number > 0;
  } else if (g_str_equal(key, "fold")) {
    xpp_file_warn(file, whole,
                  _("XPPAUT wraps this variable round a circle, and SamScope does not. The "
                    "solutions agree, but for whole turns, if the equations are periodic in it."));
  }
}

/* Most options are about plots and solvers, so whatever else stands here is passed over. */
static void
parse_options(XppLine *line)
{
  while (xpp_line_peek(line) != 0) {
    const DdeSpan name = xpp_line_take_name(line);

    if (is_empty(name)) {
      line->at++;
      while ((line->file->text[line->at] & 0xc0) == 0x80)
        line->at++;
    } else if (xpp_line_take(line, "=")) {
      xpp_line_peek(line);
      set_option(line->file, name, xpp_line_take_until(line, " ,"));
    }
  }
}

static gboolean
parse_assignments(XppLine *line, GArray *assignments)
{
  if (!xpp_line_take(line, "{"))
    return FALSE;
  while (!xpp_line_take(line, "}")) {
    if (xpp_line_take(line, ";"))
      continue;

    XppAssignment assignment = {.name = xpp_line_take_name(line)};
    if (is_empty(assignment.name) || !xpp_line_take(line, "="))
      return FALSE;
    assignment.value = xpp_line_take_until(line, ";}");
    g_array_append_val(assignments, assignment);
  }
  return TRUE;
}

static void
parse_global(XppLine *line, DdeSpan word)
{
  g_autoptr(GArray) assignments = g_array_new(FALSE, FALSE, sizeof(XppAssignment));
  double sign = 0;

  xpp_line_peek(line);

  const gboolean has_sign =
      xpp_file_leading_number(line->file, xpp_line_take_until(line, " {"), 0, &sign) &&
      (sign == 0 || fabs(sign) == 1);
  const gboolean braced = xpp_line_take(line, "{");
  const DdeSpan condition = xpp_line_take_until(line, "{}");

  if (!has_sign || (braced && !xpp_line_take(line, "}")) || !parse_assignments(line, assignments)) {
    dde_report_fail(line->file->report, DDE_DIAGNOSTIC_SYNTAX, (DdeSpan){word.start, line->end},
                    _("An event has a sign of 1, -1 or 0, a condition and its assignments, as in "
                      "global 1 v-1 {v=0;w=w+1}."));
    return;
  }
  xpp_line_add(line,
               (XppStatement){.kind = XPP_GLOBAL,
                              .name = word,
                              .value = condition,
                              .assignments = assignments,
                              .sign = sign},
               (DdeSpan){word.start, line->at});
  if (xpp_line_peek(line) != 0)
    skip(line, xpp_line_rest(line));
}

/* The name is only the title of a column, so any text will do. */
static void
parse_aux(XppLine *line, DdeSpan word)
{
  const DdeSpan name = xpp_line_take_until(line, "=");

  if (!is_empty(name) && xpp_line_take(line, "="))
    add_formula(line, XPP_AUX, name, NULL);
  else
    skip(line, (DdeSpan){word.start, line->end});
}

/* XPPAUT goes by the first letter or two of a keyword, and passes over what it does not know. */
static void
parse_keyword(XppLine *line, DdeSpan word)
{
  static const struct {
    const char *prefix;
    const char *construct;
  } refused[] = {
      {"ta", N_("a table")},
      {"w", N_("noise")},
      {"ma", N_("a Markov chain")},
      {"vo", N_("an integral equation")},
      {"sol", N_("an algebraic equation")},
      {"speci", N_("a special array function")},
      {"exp", N_("a call to a compiled library")},
      {"op", N_("a separate file of options")},
  };
  XppFile *file = line->file;
  g_autofree char *key = xpp_file_key(file, word, 0);
  const DdeSpan whole = {word.start, line->end};

  for (gsize i = 0; i < G_N_ELEMENTS(refused); i++)
    if (g_str_has_prefix(key, refused[i].prefix))
      xpp_refuse(file->report, word, _(refused[i].construct));

  if (*key == 'p' || *key == 'i' || *key == 'n') {
    parse_list(line, *key == 'p' ? XPP_PARAM : *key == 'i' ? XPP_INIT : XPP_NUMBER);
  } else if (*key == 'g') {
    parse_global(line, word);
  } else if (g_str_has_prefix(key, "au")) {
    parse_aux(line, word);
  } else if (*key == 'd') {
    line->done = TRUE;
    if (!g_str_has_prefix(key, "done") && !g_str_has_prefix("done", key))
      xpp_file_warn(file, whole, _("XPPAUT takes this for “done”, so the file ends here."));
  } else if (*key != 'b' && !g_str_has_prefix(key, "se") && !g_str_equal(key, "only") &&
             !g_str_equal(key, "end")) {
    skip(line, whole);
  }
}

static void
parse_function(XppLine *line, DdeSpan name)
{
  g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(XppArgument));

  do {
    const XppArgument argument = {.name = xpp_line_take_name(line)};
    if (is_empty(argument.name)) {
      xpp_line_fail(line, _("The name of an argument is missing here."));
      return;
    }
    g_array_append_val(arguments, argument);
  } while (xpp_line_take(line, ","));

  if (arguments->len > DDE_MAX_ARGUMENTS)
    dde_report_fail(line->file->report, DDE_DIAGNOSTIC_LIMIT, name,
                    _("A function takes at most %d arguments."), DDE_MAX_ARGUMENTS);
  else if (xpp_line_take(line, ")="))
    add_formula(line, XPP_FUNCTION, name, arguments);
  else
    xpp_line_fail(line, _("A “)” and an “=” are missing after the arguments."));
}

/* XPPAUT passes over all that stands before the “=”, as in x'(x,y)= and dv/dz=. */
static void
parse_equation(XppLine *line, DdeSpan name)
{
  xpp_line_take_until(line, "='");
  if (xpp_line_take(line, "="))
    add_formula(line, XPP_EQUATION, name, NULL);
  else
    xpp_line_fail(line, _("This is not a statement of XPPAUT. An equation reads x'=… or dx/dt=…."));
}

static void
warn_of_skipping(XppLine *line, DdeSpan name)
{
  xpp_file_warn(line->file, (DdeSpan){name.start, line->end},
                _("XPPAUT would pass over this line. SamScope takes it as written."));
}

static void
parse_initial(XppLine *line, DdeSpan name)
{
  const gboolean has_range = xpp_line_find_range(line, name) != 0;

  if (!has_range && !line->in_block && line->file->text[name.end - 1] == ']')
    warn_of_skipping(line, name);
  add_formula(line, has_range ? XPP_ARRAY_START : XPP_HISTORY, name, NULL);
}

/* What has more than a name before its “=”. FALSE if it is nothing of the kind. */
static gboolean
parse_head(XppLine *line, DdeSpan name)
{
  const char first = g_ascii_tolower(line->file->text[name.start]);

  if (!xpp_line_has(line, '='))
    return FALSE;
  if (xpp_line_take(line, "'"))
    parse_equation(line, name);
  else if (first == 'd' && name.end > name.start + 1 && xpp_line_take(line, "/d"))
    parse_equation(line, (DdeSpan){name.start + 1, name.end});
  else if (xpp_line_take(line, "(t+1)="))
    xpp_refuse(line->file->report, (DdeSpan){name.start, line->at}, _("a discrete map"));
  else if (xpp_line_take(line, "(0)="))
    parse_initial(line, name);
  else if (xpp_line_take(line, "("))
    parse_function(line, name);
  else
    return FALSE;
  return TRUE;
}

/* XPPAUT takes a line for a command, or else for nothing, if a blank ends its first word. */
static gboolean
is_command(XppLine line)
{
  xpp_line_take_until(&line, " =/'(");
  return line.at == line.end || (line.file->text[line.at] == ' ' && xpp_line_peek(&line) != '=');
}

/* A blank after the name hides a statement from XPPAUT, and prose may look like one at first. */
static void
settle_stray_head(XppLine *line, DdeSpan whole)
{
  const DdeDiagnostic *fault = line->file->report->fault;

  if (fault == NULL) {
    warn_of_skipping(line, whole);
  } else if (fault->kind == DDE_DIAGNOSTIC_SYNTAX) {
    dde_diagnostic_free(xpp_file_forgive(line->file));
    if (xpp_file_spend(line->file, whole, 0))
      skip(line, whole);
  }
}

static void
parse_named(XppLine *line)
{
  XppFile *file = line->file;
  const gboolean command = is_command(*line);
  const DdeSpan whole = xpp_line_rest(line);
  const gboolean derived = xpp_line_take(line, "!");
  const DdeSpan name = xpp_line_take_name(line);
  const char first = g_ascii_tolower(file->text[name.start]);
  const gboolean spaced = name.end == line->end || file->text[name.end] == ' ';

  if (first == '0' && name.end == name.start + 1 && xpp_line_peek(line) == '=') {
    xpp_refuse(file->report, whole, _("an algebraic equation"));
  } else if (!is_empty(name) && xpp_line_take(line, "=")) {
    add_formula(line, derived ? XPP_DERIVED : XPP_FIXED, name, NULL);
  } else if (!is_empty(name) && !derived && parse_head(line, name)) {
    if (command)
      settle_stray_head(line, whole);
  } else if (!is_empty(name) && !derived && (spaced || (command && first == 'd'))) {
    parse_keyword(line, name);
  } else if (command) {
    skip(line, whole);
  } else {
    xpp_line_fail(line, _("This is not a statement of XPPAUT. An equation reads x'=… or dx/dt=…."));
  }
}

/* An integral may stand anywhere in a statement, and has a # in it. */
static gboolean
refuse_integrals(const XppLine *line)
{
  for (guint at = line->at; at < line->end; at++) {
    const char *p = line->file->text + at;
    const gboolean starts_word = at == 0 || !(g_ascii_isalnum(p[-1]) || p[-1] == '_');

    if (starts_word && g_ascii_strncasecmp(p, "int", 3) == 0 &&
        (p[3] == '{' || (p[3] == '[' && p[3 + xpp_index_length(p + 3)] == '{')))
      return xpp_refuse(line->file->report, (DdeSpan){at, at + 4}, _("an integral equation"));
  }
  return TRUE;
}

void
xpp_statement_parse(XppLine *line)
{
  if (xpp_line_take(line, "@"))
    parse_options(line);
  else if (xpp_line_peek(line) != 0 && refuse_integrals(line))
    parse_named(line);
}
