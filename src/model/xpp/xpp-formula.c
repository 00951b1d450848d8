#include "model/xpp/xpp-formula.h"

#include "model/text/dde-names.h"
#include "model/text/dde-print.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef struct {
  XppFile *file;
  const XppStatement *statement;
  const char *arguments[DDE_MAX_ARGUMENTS]; /* as translated */
  GArray *terms;
  guint at;
  guint product; /* where the latest one started */
  guint depth;   /* bounds the recursion */
} Parser;

static gboolean parse_sum(Parser *parser);
static gboolean parse_signed(Parser *parser);

static char
peek(Parser *parser)
{
  const guint end = parser->statement->value.end;

  while (parser->at < end && parser->file->text[parser->at] == ' ')
    parser->at++;
  return parser->at < end ? parser->file->text[parser->at] : 0;
}

static gboolean
take(Parser *parser, const char *text)
{
  if (peek(parser) == 0 ||
      g_ascii_strncasecmp(parser->file->text + parser->at, text, strlen(text)) != 0)
    return FALSE;
  parser->at += strlen(text);
  return TRUE;
}

static gboolean
expected(Parser *parser, const char *what)
{
  const gboolean ended = peek(parser) == 0;
  const DdeSpan span = {parser->at, MAX(parser->at, parser->statement->value.end)};
  g_autofree char *text = dde_report_quote(parser->file->report, span);

  if (ended)
    return dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_SYNTAX, span,
                           _("The formula ends where %s should come."), what);
  return dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_SYNTAX, span,
                         _("The formula has “%s” where %s should come."), text, what);
}

static gboolean
expect(Parser *parser, const char *text)
{
  g_autofree char *quoted = g_strdup_printf("“%s”", text);
  return take(parser, text) || expected(parser, quoted);
}

static gboolean
push(Parser *parser, DdeTermKind kind, guint n_args, const char *name)
{
  dde_terms_push(parser->terms, (DdeTerm){.kind = kind, .n_args = n_args, .written = name});
  return TRUE;
}

static gboolean
push_number(Parser *parser, double value)
{
  dde_terms_push(parser->terms, (DdeTerm){.kind = DDE_TERM_NUMBER, .value = value});
  return TRUE;
}

static const DdeTerm *
last_term(const Parser *parser)
{
  return &g_array_index(parser->terms, DdeTerm, parser->terms->len - 1);
}

/* Makes the last formula 1 or 0. */
static gboolean
push_truth(Parser *parser)
{
  return last_term(parser)->kind >= DDE_TERM_LT ||
         (push_number(parser, 0) && push(parser, DDE_TERM_NE, 2, NULL));
}

const char *
xpp_formula_argument(XppFile *file, const XppStatement *function, guint index)
{
  const DdeSpan span = g_array_index(function->arguments, DdeSpan, index);
  g_autofree char *written = g_strndup(file->text + span.start, span.end - span.start);

  if (g_ascii_strcasecmp(written, "t") == 0) {
    /* A delay is written with the true t, which the argument must not hide. */
    g_autofree char *body = xpp_file_key(file, function->value);
    if (strstr(body, "delay") == NULL)
      return "t";
  }
  return xpp_file_spell(file, written);
}

static const char *
find_argument(const Parser *parser, const char *key)
{
  const GArray *arguments = parser->statement->arguments;

  for (guint i = 0; arguments != NULL && i < arguments->len; i++) {
    const DdeSpan span = g_array_index(arguments, DdeSpan, i);
    const gboolean numbered =
        i < 9 && g_str_has_prefix(key, "arg") && key[3] == (char) ('1' + i) && key[4] == '\0';
    if (numbered || (strlen(key) == span.end - span.start &&
                     g_ascii_strncasecmp(key, parser->file->text + span.start, strlen(key)) == 0))
      return parser->arguments[i];
  }
  return NULL;
}

static gboolean
parse_bracket(Parser *parser)
{
  return expect(parser, "(") && parse_sum(parser) && expect(parser, ")");
}

static gboolean
parse_delay(Parser *parser, DdeSpan word)
{
  XppFile *file = parser->file;

  if (!expect(parser, "("))
    return FALSE;
  peek(parser);

  const DdeSpan name = {parser->at, xpp_file_scan_name(file, parser->at)};
  g_autofree char *key = xpp_file_key(file, name);
  XppStatement *variable = xpp_file_find(file, name);

  parser->at = name.end;
  if (variable == NULL || variable->kind != XPP_EQUATION || find_argument(parser, key) != NULL ||
      !take(parser, ","))
    return xpp_refuse(file->report, (DdeSpan){word.start, name.end},
                      _("a delay of anything but a variable with an equation"));
  if (!file->stores_delays)
    dde_report_warn(file->report, word,
                    _("Without “@ delay=…”, XPPAUT would ignore this delay. SamScope applies it."));
  file->stores_delays = variable->delayed = TRUE;
  return push(parser, DDE_TERM_NAME, 0, "t") && parse_sum(parser) && expect(parser, ")") &&
         push(parser, DDE_TERM_SUB, 2, NULL) &&
         push(parser, DDE_TERM_CALL, 1, xpp_file_spell(file, key));
}

static gboolean
parse_call(Parser *parser, DdeSpan word, const char *name, guint arity)
{
  guint count = 0;

  if (!expect(parser, "("))
    return FALSE;
  do {
    count++;
    if (!parse_sum(parser))
      return FALSE;
  } while (take(parser, ","));
  if (!expect(parser, ")"))
    return FALSE;
  if (count != arity)
    return dde_report_fail(
        parser->file->report, DDE_DIAGNOSTIC_MEANING, word,
        ngettext("“%s” takes %u argument, not %u.", "“%s” takes %u arguments, not %u.", arity),
        name, arity, count);
  if (g_str_equal(name, "mod") && last_term(parser)->kind == DDE_TERM_NEG)
    dde_report_warn(parser->file->report, word,
                    _("With a negative divisor, SamScope's mod differs from XPPAUT's."));
  return push(parser, DDE_TERM_CALL, count, name);
}

static gboolean
parse_defined(Parser *parser, DdeSpan word, const XppStatement *definition, const char *name)
{
  DdeReport *report = parser->file->report;
  const XppKind kind = parser->statement->kind;

  if (kind == XPP_DERIVED && (definition->kind == XPP_EQUATION || definition->kind == XPP_FIXED))
    return xpp_refuse(report, word, _("a derived parameter that changes with time"));
  if (kind == XPP_FIXED && definition->kind == XPP_FIXED &&
      definition->name.start > parser->statement->name.start)
    dde_report_warn(report, word,
                    _("“%s” is defined further down, so XPPAUT would use an outdated value of it. "
                      "SamScope uses the current one."),
                    name);
  if (definition->kind == XPP_FUNCTION)
    return parse_call(parser, word, name, definition->arguments->len);
  return push(parser, DDE_TERM_NAME, 0, name);
}

static gboolean
parse_time(Parser *parser, DdeSpan word)
{
  const double t0 = parser->file->t0;

  if (parser->statement->kind == XPP_DERIVED)
    return xpp_refuse(parser->file->report, word, _("a derived parameter that changes with time"));
  push(parser, DDE_TERM_NAME, 0, "t");
  return t0 == 0 || (push_number(parser, fabs(t0)) &&
                     push(parser, t0 > 0 ? DDE_TERM_ADD : DDE_TERM_SUB, 2, NULL));
}

static gboolean
parse_built_in(Parser *parser, DdeSpan word, const char *key)
{
  static const char *const noise[] = {"ran", "normal", "poisson", NULL};
  static const char *const arrays[] = {"shift", "ishift", "del_shft", "sum", NULL};
  static const char *const special[] = {"besselj", "bessely", "besseli", "lgamma", "hom_bcs", NULL};
  DdeReport *report = parser->file->report;
  const DdeFunction *function = dde_function_find(g_str_equal(key, "flr") ? "floor" : key);

  if (g_str_equal(key, "t"))
    return parse_time(parser, word);
  if (g_str_equal(key, "pi"))
    return push(parser, DDE_TERM_NAME, 0, "pi");
  if (g_str_equal(key, "delay"))
    return parse_delay(parser, word);
  if (g_str_equal(key, "if"))
    return parse_bracket(parser) && expect(parser, "then") && parse_bracket(parser) &&
           expect(parser, "else") && parse_bracket(parser) && push(parser, DDE_TERM_CALL, 3, "if");
  if (function != NULL)
    return parse_call(parser, word, function->name, dde_op_arity(function->op));
  if (g_strv_contains(noise, key))
    return xpp_refuse(report, word, _("noise"));
  if (g_strv_contains(arrays, key))
    return xpp_refuse(report, word, _("an operation on an array"));
  if (g_strv_contains(special, key))
    return xpp_refuse(report, word, _("this special function"));

  g_autofree char *name = dde_report_quote(report, word);
  return dde_report_fail(report, DDE_DIAGNOSTIC_UNKNOWN_NAME, word, _("“%s” is not defined."),
                         name);
}

static gboolean
parse_atom(Parser *parser)
{
  XppFile *file = parser->file;
  const char next = peek(parser);

  if (next == '(')
    return parse_bracket(parser);

  const DdeSpan word = {parser->at, xpp_file_scan_name(file, parser->at)};
  if (next == 0 || word.start == word.end)
    return expected(parser, _("a number or a name"));

  g_autofree char *key = xpp_file_key(file, word);
  const char *argument = find_argument(parser, key);
  const XppStatement *definition = xpp_file_find(file, word);
  double value = 0;
  const gsize digits = dde_scan_number(file->text + word.start, &value);

  /* A name may start with a digit, but one that reads as a number is the number. */
  if (digits > 0 && (word.start + digits >= word.end || (argument == NULL && definition == NULL))) {
    parser->at += digits;
    if (!isfinite(value))
      return dde_report_fail(file->report, DDE_DIAGNOSTIC_LIMIT, word,
                             _("This number is too large. The largest is about 1.8e308."));
    return push_number(parser, value);
  }
  parser->at = word.end;
  if (argument != NULL && peek(parser) != '(')
    return push(parser, DDE_TERM_NAME, 0, argument);
  if (definition != NULL)
    return parse_defined(parser, word, definition, xpp_file_spell(file, key));
  return parse_built_in(parser, word, key);
}

static gboolean
at_not(Parser *parser)
{
  return peek(parser) != 0 && xpp_file_scan_name(parser->file, parser->at) == parser->at + 3 &&
         g_ascii_strncasecmp(parser->file->text + parser->at, "not", 3) == 0;
}

static gboolean
parse_not(Parser *parser)
{
  if (parser->at != parser->product)
    dde_report_warn(parser->file->report, (DdeSpan){parser->at, parser->at + 3},
                    _("XPPAUT miscalculates a “not” that follows this operator without brackets. "
                      "SamScope takes it as written."));
  return take(parser, "not") && parse_signed(parser) && push_number(parser, 0) &&
         push(parser, DDE_TERM_EQ, 2, NULL);
}

/* Powers and comparisons bind equally tightly, and to the left. */
static gboolean
parse_power(Parser *parser)
{
  static const struct {
    const char *text;
    DdeTermKind kind;
  } operators[] = {{"^", DDE_TERM_POW}, {"**", DDE_TERM_POW}, {"<=", DDE_TERM_LE},
                   {">=", DDE_TERM_GE}, {"==", DDE_TERM_EQ},  {"!=", DDE_TERM_NE},
                   {"<", DDE_TERM_LT},  {">", DDE_TERM_GT}};

  if (!parse_atom(parser))
    return FALSE;
  for (;;) {
    gsize i = 0;
    while (i < G_N_ELEMENTS(operators) && !take(parser, operators[i].text))
      i++;
    if (i == G_N_ELEMENTS(operators))
      return TRUE;

    const char next = peek(parser);
    if (!(next == '-' || next == '+' || at_not(parser) ? parse_signed(parser) : parse_atom(parser)))
      return FALSE;
    push(parser, operators[i].kind, 2, NULL);
  }
}

/* Every cycle of the grammar passes through here. */
static gboolean
parse_signed(Parser *parser)
{
  gboolean parsed = FALSE;

  peek(parser);
  if (parser->depth > DDE_MAX_NESTING)
    return dde_report_fail(
        parser->file->report, DDE_DIAGNOSTIC_LIMIT, (DdeSpan){parser->at, parser->at},
        _("The formula is nested deeper than the limit of %d levels."), DDE_MAX_NESTING);
  parser->depth++;
  if (take(parser, "-"))
    parsed = parse_signed(parser) && push(parser, DDE_TERM_NEG, 1, NULL);
  else if (take(parser, "+"))
    parsed = parse_signed(parser);
  else if (at_not(parser))
    parsed = parse_not(parser);
  else
    parsed = parse_power(parser);
  parser->depth--;
  return parsed;
}

static gboolean
parse_product(Parser *parser)
{
  peek(parser);
  parser->product = parser->at;

  gboolean parsed = parse_signed(parser);
  while (parsed) {
    if (take(parser, "*"))
      parsed = parse_signed(parser) && push(parser, DDE_TERM_MUL, 2, NULL);
    else if (take(parser, "/"))
      parsed = parse_signed(parser) && push(parser, DDE_TERM_DIV, 2, NULL);
    else if (take(parser, "&"))
      parsed = push_truth(parser) && parse_signed(parser) && push_truth(parser) &&
               push(parser, DDE_TERM_MUL, 2, NULL);
    else
      return TRUE;
  }
  return FALSE;
}

static gboolean
parse_sum(Parser *parser)
{
  gboolean parsed = parse_product(parser);

  while (parsed) {
    if (take(parser, "+"))
      parsed = parse_product(parser) && push(parser, DDE_TERM_ADD, 2, NULL);
    else if (take(parser, "-"))
      parsed = parse_product(parser) && push(parser, DDE_TERM_SUB, 2, NULL);
    else if (take(parser, "|"))
      parsed = push_truth(parser) && parse_product(parser) && push_truth(parser) &&
               push(parser, DDE_TERM_CALL, 2, "max");
    else
      return TRUE;
  }
  return FALSE;
}

char *
xpp_formula_translate(XppFile *file, const XppStatement *statement)
{
  g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(DdeTerm));
  Parser parser = {
      .file = file, .statement = statement, .terms = terms, .at = statement->value.start};

  for (guint i = 0; statement->arguments != NULL && i < statement->arguments->len; i++)
    parser.arguments[i] = xpp_formula_argument(file, statement, i);
  if (!parse_sum(&parser) || (peek(&parser) != 0 && !expected(&parser, _("an operator"))))
    return NULL;
  return dde_print_formula(last_term(&parser));
}
