#include "model/text/dde-syntax.h"

#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <string.h>

const char *
dde_statement_keyword(DdeStatementKind kind)
{
  static const char *const keywords[DDE_N_STATEMENTS] = {
      "",      "param", "let",   "history", "start", "option", "fast",  "slow",
      "until", "steps", "micro", "tol",     "title", "about",  "source"};
  return keywords[kind];
}

static gboolean
fail(DdeLexer *lexer, DdeSpan span, const char *message)
{
  return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, span, "%s", message);
}

static gboolean
at_end(const DdeLexer *lexer)
{
  return lexer->token.kind == DDE_TOKEN_NEWLINE || lexer->token.kind == DDE_TOKEN_END;
}

/* Where to point at something that is missing. */
static DdeSpan
here(const DdeLexer *lexer)
{
  return at_end(lexer) ? lexer->previous.span : lexer->token.span;
}

static gboolean
parse_name(DdeLexer *lexer, DdeStatement *statement)
{
  if (lexer->token.kind != DDE_TOKEN_NAME)
    return fail(lexer, here(lexer), _("A name is missing here. A name starts with a letter."));
  if (lexer->token.dots > 0 && statement->kind != DDE_STATEMENT_EQUATION)
    return fail(lexer, here(lexer), _("A dot over a name marks a derivative. Leave it out here."));
  statement->name = lexer->token.name;
  statement->written = lexer->token.written;
  statement->name_span = lexer->token.span;
  dde_lexer_advance(lexer);
  return TRUE;
}

static gboolean
parse_value(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  if (!dde_lexer_accept(lexer, '='))
    return fail(lexer, here(lexer), _("An “=” and a value are missing here."));
  return dde_formula_parse(lexer, syntax->terms, &statement->formula);
}

/* The (t) of x'(t), or with @zero the (0) of x(0). */
static gboolean
skip_time(DdeLexer *lexer, gboolean zero)
{
  if (!dde_lexer_accept(lexer, '('))
    return TRUE;
  if (zero ? lexer->token.value == 0 && dde_lexer_accept(lexer, DDE_TOKEN_NUMBER)
           : dde_lexer_accept_word(lexer, "t"))
    if (dde_lexer_accept(lexer, ')'))
      return TRUE;
  return fail(lexer, here(lexer),
              _("This cannot stand before “=”. Write “history x = …” for the past of a variable, "
                "“start x = …” for its value at 0, or “let f(u) = …” for a function."));
}

static gboolean
refuse_line(DdeLexer *lexer, const DdeStatement *statement)
{
  const char *name = statement->written;

  if (lexer->token.kind == '=')
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, statement->name_span,
                           _("Say what “%s” is: “param %s = …” for a parameter, “let %s = …” for "
                             "a named quantity, or “%s' = …” for a variable."),
                           name, name, name, name);
  for (DdeStatementKind kind = DDE_STATEMENT_PARAM; kind < DDE_N_STATEMENTS; kind++) {
    const char *keyword = dde_statement_keyword(kind);
    if (dde_name_distance(name, keyword, 0) != G_MAXUINT ||
        (strlen(name) > 2 && g_ascii_strncasecmp(name, keyword, 3) == 0))
      return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, statement->name_span,
                             _("“%s” is not a keyword. Did you mean “%s”?"), name, keyword);
  }
  return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, statement->name_span,
                         _("“%s” is not a keyword. A line is an equation such as x' = -x, or "
                           "starts with param, history, start, let, until, fast, slow, steps, "
                           "micro, tol, title, about or source. A comment starts with #."),
                         name);
}

/* x' =, x'(t) =, ẋ =, dx/dt =, dx(t)/dt =, d x/dt = and d/dt x =. */
static gboolean
parse_equation(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  guint order = 0;

  if (!parse_name(lexer, statement))
    return FALSE;

  const gboolean lone_d = g_str_equal(statement->name, "d") && lexer->previous.dots == 0;
  const gboolean leibniz = lone_d && lexer->token.kind == DDE_TOKEN_NAME;
  if (lone_d && dde_lexer_accept(lexer, '/')) {
    if (!dde_lexer_accept_word(lexer, "dt"))
      return refuse_line(lexer, statement);
    order++;
    if (!parse_name(lexer, statement))
      return FALSE;
  } else if (lone_d && (lexer->token.kind == DDE_TOKEN_SUPERSCRIPT || lexer->token.kind == '^')) {
    order = 2;
  } else if (leibniz && !parse_name(lexer, statement)) {
    return FALSE;
  }

  order += lexer->previous.dots;
  while (dde_lexer_accept(lexer, '\''))
    order += lexer->previous.dots;
  if (!skip_time(lexer, FALSE))
    return FALSE;
  if ((leibniz || statement->written[0] == 'd') && dde_lexer_accept(lexer, '/')) {
    if (!dde_lexer_accept_word(lexer, "dt"))
      return fail(lexer, here(lexer), _("Time is called t: write dx/dt."));
    if (!leibniz) {
      statement->name++;
      statement->written++;
    }
    /* What is left of d2x is no name. */
    order += *statement->name == '\0' || g_ascii_isdigit(*statement->name) ? 2 : 1;
  }

  if (order == 0)
    return refuse_line(lexer, statement);
  if (order > 1)
    return fail(lexer, (DdeSpan){statement->span.start, lexer->previous.span.end},
                _("Equations are of first order. For x'' = f, write x' = v and v' = f on two "
                  "lines."));
  return parse_value(syntax, lexer, statement);
}

static gboolean
parse_param(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  if (!parse_name(lexer, statement) || !parse_value(syntax, lexer, statement))
    return FALSE;
  if (dde_lexer_accept_word(lexer, "in")) {
    const char *advice = _("Write a range with two dots, as in “in 0 .. 10”.");

    if (lexer->token.kind == '[')
      return fail(lexer, here(lexer), advice);
    if (!dde_formula_parse(lexer, syntax->terms, &statement->min))
      return FALSE;
    if (lexer->token.kind == ',')
      return dde_formula_refuse_token(lexer);
    if (!dde_lexer_accept(lexer, DDE_TOKEN_RANGE))
      return fail(lexer, here(lexer), advice);
    if (!dde_formula_parse(lexer, syntax->terms, &statement->max))
      return FALSE;
  }

  const guint end = lexer->previous.span.end;
  if (dde_lexer_accept_word(lexer, "log"))
    statement->log = (DdeSpan){end, lexer->previous.span.end};
  return TRUE;
}

static gboolean
parse_let(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  if (!parse_name(lexer, statement))
    return FALSE;
  if (dde_lexer_accept(lexer, '(')) {
    GPtrArray *arguments = statement->arguments = g_ptr_array_new_with_free_func(g_free);
    do {
      const DdeToken *token = &lexer->token;
      if (token->kind != DDE_TOKEN_NAME || token->dots > 0)
        return fail(lexer, here(lexer), _("The name of an argument is missing here."));
      if (arguments->len == DDE_MAX_ARGUMENTS)
        return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_LIMIT, token->span,
                               _("A function takes at most %d arguments."), DDE_MAX_ARGUMENTS);
      for (guint i = 0; i < arguments->len; i++)
        if (g_str_equal(((const DdeToken *) arguments->pdata[i])->name, token->name))
          return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_DUPLICATE, token->span,
                                 _("Two arguments are called “%s”. Rename one."), token->written);
      g_ptr_array_add(arguments, g_memdup2(token, sizeof *token));
      dde_lexer_advance(lexer);
    } while (dde_lexer_accept(lexer, ','));
    if (!dde_lexer_accept(lexer, ')'))
      return fail(lexer, here(lexer), _("A “)” is missing after the arguments."));
  }
  return parse_value(syntax, lexer, statement);
}

/* The rest of the line. A # starts a comment only between blanks, so "Model #2" is a title. */
static const char *
scan_text(const char *start)
{
  const char *end = start;

  for (const char *p = start; *p != '\0' && *p != '\n';) {
    if (*p == '#' && (p == start || p > end) && (p[1] == '\0' || g_ascii_isspace(p[1])))
      break;
    end = g_utf8_next_char(p);
    p = dde_skip_blanks(end);
  }
  return end;
}

/* NULL where the quotation does not end. */
static const char *
scan_quoted(const char *start, GString *value)
{
  const char *p = start + 1;

  for (; *p != '"'; p++) {
    if (*p == '\\' && p[1] == 'u' && strspn(p + 2, "0123456789abcdefABCDEF") >= 4) {
      g_autofree char *digits = g_strndup(p + 2, 4);
      const gunichar c = g_ascii_strtoull(digits, NULL, 16);
      g_string_append_unichar(value, c != 0 && g_unichar_validate(c) ? c : 0xfffd);
      p += 5;
      continue;
    }
    p += *p == '\\';
    if (*p == '\0' || *p == '\n')
      return NULL;
    g_string_append_c(value, *p);
  }
  return p + 1;
}

/* Free text is not made of tokens, so this reads it behind the lexer's back. */
static gboolean
parse_text(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  const char *text = lexer->report->text;
  const char *p = dde_skip_blanks(text + lexer->position);
  const gboolean option = statement->kind == DDE_STATEMENT_OPTION;
  g_autoptr(GString) value = g_string_new(NULL);

  if (option) {
    const gsize length = strspn(p, DDE_OPTION_KEY_CHARS);
    statement->name = statement->written = g_string_chunk_insert_len(syntax->strings, p, length);
    statement->name_span = (DdeSpan){p - text, p - text + length};
    p = dde_skip_blanks(p + length);
    if (length == 0 || *p != '=')
      return fail(lexer, lexer->token.span, _("Write an option as “option KEY = VALUE”."));
  }
  if (*p == ':' || *p == '=' || dde_char_plain(g_utf8_get_char(p)) == ':')
    p = dde_skip_blanks(g_utf8_next_char(p));

  const gboolean quoted = option && *p == '"';
  const char *end = quoted ? scan_quoted(p, value) : scan_text(p);
  if (end == NULL)
    return fail(lexer, (DdeSpan){p - text, p - text + 1}, _("This quotation is never closed."));
  if (!quoted)
    g_string_append_len(value, p, end - p);
  /* Control characters are not allowed in SVG or in Pango markup. */
  for (gsize i = 0; !option && i < value->len; i++)
    if (g_ascii_iscntrl(value->str[i]))
      value->str[i] = ' ';

  statement->text = g_string_chunk_insert(syntax->strings, value->str);
  statement->formula.span = (DdeSpan){p - text, end - text};
  lexer->token.span.end = lexer->position = end - text;
  dde_lexer_advance(lexer);
  return TRUE;
}

static DdeStatementKind
classify(const DdeLexer *lexer)
{
  const gunichar next = dde_lexer_peek(lexer);

  if (lexer->token.kind == DDE_TOKEN_NAME && lexer->token.dots == 0 && next != '\'')
    for (DdeStatementKind kind = DDE_STATEMENT_PARAM; kind < DDE_N_STATEMENTS; kind++)
      if (g_ascii_strcasecmp(lexer->token.name, dde_statement_keyword(kind)) == 0)
        return kind;
  return DDE_STATEMENT_EQUATION;
}

static gboolean
parse_body(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  const DdeStatementKind kind = statement->kind;

  if (lexer->token.kind != DDE_TOKEN_NAME)
    return fail(lexer, lexer->token.span,
                _("A line starts with a keyword or with an equation such as x' = -x. A comment "
                  "starts with #."));
  if (kind == DDE_STATEMENT_EQUATION)
    return parse_equation(syntax, lexer, statement);
  if (kind == DDE_STATEMENT_OPTION || kind >= DDE_STATEMENT_TITLE)
    return parse_text(syntax, lexer, statement);

  dde_lexer_advance(lexer);
  dde_lexer_accept(lexer, ':');
  if (kind == DDE_STATEMENT_PARAM)
    return parse_param(syntax, lexer, statement);
  if (kind == DDE_STATEMENT_LET)
    return parse_let(syntax, lexer, statement);
  if (kind == DDE_STATEMENT_HISTORY || kind == DDE_STATEMENT_START)
    return parse_name(lexer, statement) && skip_time(lexer, kind == DDE_STATEMENT_START) &&
           parse_value(syntax, lexer, statement);
  dde_lexer_accept(lexer, '=');
  return dde_formula_parse(lexer, syntax->terms, &statement->formula);
}

/* A displayed equation brings the punctuation of its sentence along. */
static gboolean
parse_end(DdeLexer *lexer, DdeStatement *statement)
{
  const int kind = lexer->token.kind;

  if ((kind == ',' || kind == ';' || kind == '.') &&
      !g_ascii_isdigit(lexer->report->text[lexer->token.span.end])) {
    dde_lexer_advance(lexer);
    if (!at_end(lexer))
      return fail(lexer, lexer->previous.span,
                  _("A line holds one statement. Start a new line here."));
  }
  statement->span.end = lexer->previous.span.end;
  if (!at_end(lexer))
    return dde_formula_refuse_token(lexer);
  dde_lexer_accept(lexer, DDE_TOKEN_NEWLINE);
  return TRUE;
}

static gboolean
enter(DdeSyntax *syntax, DdeStatement *statement, DdeReport *report)
{
  const DdeStatementKind kind = statement->kind;
  const char *keyword = dde_statement_keyword(kind);

  if (statement->name == NULL) {
    const DdeStatement *first = dde_syntax_get(syntax, kind, 0);
    if (first == statement || kind >= DDE_STATEMENT_ABOUT)
      return TRUE;
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, statement->span,
                           _("“%s” is given twice, here and on line %u. Remove one."), keyword,
                           dde_report_line(report, first->span));
  }

  GHashTable *table = kind == DDE_STATEMENT_HISTORY  ? syntax->histories
                      : kind == DDE_STATEMENT_START  ? syntax->starts
                      : kind == DDE_STATEMENT_OPTION ? syntax->options
                                                     : syntax->definitions;
  const DdeStatement *first = g_hash_table_lookup(table, statement->name);

  if (first != NULL && table == syntax->definitions)
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, statement->name_span,
                           _("“%s” is defined twice, here and on line %u. Remove or rename one."),
                           statement->written, dde_report_line(report, first->span));
  if (first != NULL)
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, statement->name_span,
                           _("“%s %s” is given twice, here and on line %u. Remove one."), keyword,
                           statement->written, dde_report_line(report, first->span));
  if (table == syntax->definitions &&
      (g_str_equal(statement->name, "t") || g_str_equal(statement->name, "pi")))
    return dde_report_fail(report, DDE_DIAGNOSTIC_DUPLICATE, statement->name_span,
                           _("“%s” is built in, and cannot be defined. Choose another name."),
                           statement->written);
  if (kind == DDE_STATEMENT_EQUATION && statement->index == DDE_MAX_VARIABLES)
    return dde_report_fail(report, DDE_DIAGNOSTIC_LIMIT, statement->name_span,
                           _("The model has more than the limit of %d variables."),
                           DDE_MAX_VARIABLES);
  if (kind == DDE_STATEMENT_PARAM && statement->index == DDE_MAX_PARAMS)
    return dde_report_fail(report, DDE_DIAGNOSTIC_LIMIT, statement->name_span,
                           _("The model has more than the limit of %d parameters."),
                           DDE_MAX_PARAMS);
  return g_hash_table_insert(table, (gpointer) statement->name, statement);
}

static void
statement_free(gpointer data)
{
  DdeStatement *statement = data;
  g_clear_pointer(&statement->arguments, g_ptr_array_unref);
  g_free(statement);
}

DdeSyntax *
dde_syntax_parse(DdeReport *report)
{
  g_autoptr(DdeSyntax) syntax = g_new0(DdeSyntax, 1);

  syntax->strings = g_string_chunk_new(1024);
  syntax->terms = g_array_new(FALSE, FALSE, sizeof(DdeTerm));
  syntax->definitions = g_hash_table_new(g_str_hash, g_str_equal);
  syntax->histories = g_hash_table_new(g_str_hash, g_str_equal);
  syntax->starts = g_hash_table_new(g_str_hash, g_str_equal);
  syntax->options = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint kind = 0; kind < DDE_N_STATEMENTS; kind++)
    syntax->statements[kind] = g_ptr_array_new_with_free_func(statement_free);

  DdeLexer lexer = {.report = report, .strings = syntax->strings};
  dde_lexer_advance(&lexer);
  while (lexer.token.kind != DDE_TOKEN_END) {
    DdeStatement *statement = g_new0(DdeStatement, 1);

    statement->kind = classify(&lexer);
    statement->index = syntax->statements[statement->kind]->len;
    statement->span = lexer.token.span;
    g_ptr_array_add(syntax->statements[statement->kind], statement);
    if (!parse_body(syntax, &lexer, statement) || !parse_end(&lexer, statement) ||
        !enter(syntax, statement, report))
      return NULL;
  }
  return report->fault == NULL ? g_steal_pointer(&syntax) : NULL;
}

void
dde_syntax_free(DdeSyntax *syntax)
{
  for (guint kind = 0; kind < DDE_N_STATEMENTS; kind++)
    g_ptr_array_unref(syntax->statements[kind]);
  g_hash_table_unref(syntax->definitions);
  g_hash_table_unref(syntax->histories);
  g_hash_table_unref(syntax->starts);
  g_hash_table_unref(syntax->options);
  g_array_unref(syntax->terms);
  g_string_chunk_free(syntax->strings);
  g_free(syntax);
}

const DdeStatement *
dde_syntax_get(const DdeSyntax *syntax, DdeStatementKind kind, guint index)
{
  return index < syntax->statements[kind]->len ? syntax->statements[kind]->pdata[index] : NULL;
}

const DdeStatement *
dde_syntax_find(const DdeSyntax *syntax, const char *canonical_name)
{
  return g_hash_table_lookup(syntax->definitions, canonical_name);
}
