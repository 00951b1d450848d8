#include "model/text/dde-parse.h"

#include "model/text/dde-names.h"
#include "model/text/dde-prose.h"

#include <glib/gi18n.h>
#include <string.h>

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

static const DdeTerm *
left_root(const DdeSyntax *syntax, const DdeStatement *statement)
{
  return dde_formula_root(syntax->terms, statement->left);
}

static gboolean
parse_name(DdeSyntax *syntax, DdeLexer *lexer, DdeFormula *name)
{
  if (lexer->token.kind != DDE_TOKEN_NAME)
    return fail(lexer, here(lexer), _("A name is missing here. A name starts with a letter."));
  return dde_formula_parse_name(lexer, syntax->terms, name);
}

static gboolean
parse_value(DdeSyntax *syntax, DdeLexer *lexer, DdeFormula *formula)
{
  if (!dde_lexer_accept(lexer, '='))
    return fail(lexer, here(lexer), _("An “=” and a value are missing here."));
  return dde_formula_parse(lexer, syntax->terms, formula);
}

static gboolean
is_plain_name(const DdeTerm *term)
{
  return term->kind == DDE_TERM_NAME && term->n_args == 0 && term->order == 0;
}

/* Whether @term is x(0), or with @zero unset x(t). */
static gboolean
is_taken_at(const DdeTerm *term, gboolean zero)
{
  const DdeTerm *time = term - 1;

  return term->kind == DDE_TERM_CALL && term->n_args == term->n_indices + 1 &&
         (zero ? time->kind == DDE_TERM_NUMBER && time->value == 0
               : is_plain_name(time) && g_ascii_strcasecmp(time->name, "t") == 0);
}

static gboolean
take_arguments(DdeLexer *lexer, const DdeTerm *head, DdeStatement *statement)
{
  GPtrArray *arguments = statement->arguments = g_ptr_array_new_with_free_func(g_free);

  for (guint k = head->n_indices; k < head->n_args; k++) {
    const DdeTerm *term = dde_term_operand(head, k);
    const DdeToken token = {DDE_TOKEN_NAME, term->span, .name = term->name,
                            .written = term->written};

    if (!is_plain_name(term))
      return fail(lexer, term->span, _("The name of an argument is missing here."));
    for (guint i = 0; i < arguments->len; i++)
      if (g_str_equal(((const DdeToken *) arguments->pdata[i])->name, term->name))
        return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_DUPLICATE, term->span,
                               _("Two arguments are called “%s”. Rename one."), term->written);
    g_ptr_array_add(arguments, g_memdup2(&token, sizeof token));
  }
  return TRUE;
}

/* Takes the name of a statement from its left side. */
static gboolean
take_name(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  const DdeTerm *head = left_root(syntax, statement);
  const DdeStatementKind kind = statement->kind;

  statement->name = head->name;
  statement->written = head->written;
  statement->order = head->order;
  statement->name_span = head->span;
  if (head->kind == DDE_TERM_CALL && head->n_indices == 0) {
    const char *text = lexer->report->text;

    statement->name_span.end = head->span.start + strcspn(text + head->span.start, " (（");
  }
  if (head->order > 0 && kind <= DDE_STATEMENT_LET)
    return fail(lexer, head->span, _("This marks a derivative. Leave it out here."));
  if (head->kind == DDE_TERM_NAME ||
      (kind > DDE_STATEMENT_LET && is_taken_at(head, kind == DDE_STATEMENT_START)))
    return TRUE;
  if (kind == DDE_STATEMENT_LET && !statement->output)
    return take_arguments(lexer, head, statement);
  return fail(lexer, (head - 1)->span,
              _("This cannot stand before “=”. Write “history x = …” for the past of a variable, "
                "“start x = …” for its value at 0, or “let f(u) = …” for a function."));
}

static gboolean
sees_derivative(const DdeLexer *lexer)
{
  g_auto(DdeReport) report = {.text = lexer->report->text};
  DdeLexer ahead = *lexer;

  for (ahead.report = &report; !at_end(&ahead) && ahead.token.kind != '=';
       dde_lexer_advance(&ahead))
    if (ahead.token.kind == '\'' || (ahead.token.kind == DDE_TOKEN_NAME &&
                                     (ahead.token.dots > 0 || g_str_equal(ahead.token.name, "dt"))))
      return TRUE;
  return FALSE;
}

/* For a line without a keyword, whose @left side has no “=” after it. */
static gboolean
refuse_line(DdeLexer *lexer, const DdeTerm *left)
{
  const char *name = left->written;

  if (!is_plain_name(left))
    return at_end(lexer) ? fail(lexer, here(lexer), _("An “=” and a value are missing here."))
                         : dde_formula_refuse_token(lexer);
  for (DdeStatementKind kind = DDE_STATEMENT_PARAM; kind <= DDE_N_STATEMENTS; kind++) {
    const char *keyword = kind < DDE_N_STATEMENTS ? dde_statement_keyword(kind) : "output";

    if (dde_name_distance(name, keyword, 0) != G_MAXUINT ||
        (strlen(name) > 2 && g_ascii_strncasecmp(name, keyword, 3) == 0))
      return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, left->span,
                             _("“%s” is not a keyword. Did you mean “%s”?"), name, keyword);
  }
  if (sees_derivative(lexer))
    return dde_formula_refuse_token(lexer);
  return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, left->span,
                         _("“%s” is not a keyword. A line is an equation such as x' = -x, gives a "
                           "value as in a = 1, or starts with param, history, start, let, output, "
                           "when, until, fast, slow, steps, micro, tol, title, about or source. A "
                           "comment starts with #."),
                         name);
}

static gboolean
parse_range(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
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
is_constant(const DdeTerm *root)
{
  for (const DdeTerm *term = root + 1 - root->size; term <= root; term++)
    if ((term->kind == DDE_TERM_NAME && g_ascii_strcasecmp(term->name, "pi") != 0) ||
        (term->kind == DDE_TERM_CALL && dde_function_find(term->name) == NULL))
      return FALSE;
  return TRUE;
}

static gboolean
is_function_head(const DdeTerm *head)
{
  for (guint k = head->n_indices; k < head->n_args; k++)
    if (!is_plain_name(dde_term_operand(head, k)))
      return FALSE;
  return head->kind == DDE_TERM_CALL && head->order == 0 && dde_function_find(head->name) == NULL;
}

/* A line without a keyword: its left side tells what it is. */
static gboolean
parse_bare(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  if (!dde_formula_parse_left(lexer, syntax->terms, &statement->left))
    return FALSE;
  if (lexer->token.kind != '=')
    return refuse_line(lexer, left_root(syntax, statement));
  if (!parse_value(syntax, lexer, &statement->formula))
    return FALSE;

  const DdeTerm *left = left_root(syntax, statement);

  statement->bare = TRUE;
  if (left->order > 0 && is_taken_at(left, FALSE))
    g_array_index(syntax->terms, DdeTerm, statement->left.end - 2).name = "t";
  statement->name_span = statement->left.span;
  if (is_taken_at(left, TRUE)) {
    statement->kind = DDE_STATEMENT_START;
  } else if (is_function_head(left)) {
    statement->kind = DDE_STATEMENT_LET;
  } else if (left->kind == DDE_TERM_NAME && left->order == 0) {
    const gboolean constant = is_constant(dde_formula_root(syntax->terms, statement->formula));

    if (!parse_range(syntax, lexer, statement))
      return FALSE;
    statement->kind = constant || statement->max.end > 0 || statement->log.end > 0
                          ? DDE_STATEMENT_PARAM
                          : DDE_STATEMENT_LET;
  }
  return statement->kind == DDE_STATEMENT_EQUATION || take_name(syntax, lexer, statement);
}

static gboolean
accept_separator(DdeLexer *lexer)
{
  /* A comma before a digit is a decimal one. */
  return !g_ascii_isdigit(lexer->report->text[lexer->token.span.end]) &&
         (dde_lexer_accept(lexer, ',') || dde_lexer_accept(lexer, ';'));
}

static gboolean
at_word(const DdeLexer *lexer, const char *word)
{
  return lexer->token.kind == DDE_TOKEN_NAME && lexer->token.dots == 0 &&
         g_ascii_strcasecmp(lexer->token.name, word) == 0;
}

/* Whether @word comes next, and not as a name of the model's own. */
static gboolean
at_keyword(const DdeLexer *lexer, const char *word)
{
  const gunichar next = dde_lexer_peek(lexer);

  return at_word(lexer, word) && (next == 0 || g_utf8_strchr("'=*/^[+", -1, next) == NULL);
}

static gboolean
parse_event(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
{
  statement->assignments = g_array_new(FALSE, FALSE, sizeof(DdeAssignment));
  if (!dde_formula_parse(lexer, syntax->terms, &statement->formula))
    return FALSE;
  if (lexer->token.kind == '=') {
    statement->left = statement->formula;
    if (!parse_value(syntax, lexer, &statement->formula))
      return FALSE;
  }
  if (!dde_lexer_accept(lexer, ':') || at_end(lexer))
    return fail(lexer, here(lexer),
                _("Write an event as “when v > 1: v = 0”, or as “when v > 1: stop”."));
  do {
    DdeAssignment assignment = {0};

    if (at_keyword(lexer, "stop")) {
      statement->stops = dde_lexer_accept(lexer, DDE_TOKEN_NAME);
      continue;
    }
    if (!parse_name(syntax, lexer, &assignment.left) ||
        !parse_value(syntax, lexer, &assignment.formula))
      return FALSE;
    g_array_append_val(statement->assignments, assignment);
  } while (accept_separator(lexer) && !at_end(lexer) && !at_keyword(lexer, "for"));
  return TRUE;
}

/* Sets the kind that a keyword gives. Without one, it is left an equation. */
static void
classify(const DdeLexer *lexer, DdeStatement *statement)
{
  for (DdeStatementKind kind = DDE_STATEMENT_PARAM; kind < DDE_N_STATEMENTS; kind++)
    if (kind == DDE_STATEMENT_WHEN
            ? at_keyword(lexer, "when")
            : at_word(lexer, dde_statement_keyword(kind)) && dde_lexer_peek(lexer) != '\'')
      statement->kind = kind;
  statement->output = at_keyword(lexer, "output") && dde_lexer_peek(lexer) != '(';
  if (statement->output)
    statement->kind = DDE_STATEMENT_LET;
}

/* A statement that comes @after another on its line, and has no keyword, takes that one's. */
static gboolean
parse_statement(DdeSyntax *syntax, DdeLexer *lexer, const DdeStatement *after)
{
  DdeStatement *statement = g_new0(DdeStatement, 1);
  const int first = lexer->token.kind;

  g_ptr_array_add(syntax->lines, statement);
  statement->span = lexer->token.span;
  classify(lexer, statement);
  if (after && (after->kind > DDE_STATEMENT_START || statement->kind > DDE_STATEMENT_START))
    return fail(lexer, lexer->previous.span,
                _("This needs a line of its own. Start a new line here."));
  if (first != DDE_TOKEN_NAME && first != DDE_TOKEN_NUMBER && first != '(' && first != '-')
    return fail(lexer, lexer->token.span,
                _("A line starts with a keyword or with an equation such as x' = -x. A comment "
                  "starts with #."));
  if (statement->kind == DDE_STATEMENT_OPTION || statement->kind >= DDE_STATEMENT_TITLE)
    return dde_prose_parse(syntax, lexer, statement);

  if (statement->kind != DDE_STATEMENT_EQUATION) {
    dde_lexer_advance(lexer);
    dde_lexer_accept(lexer, ':');
  } else if (after && !after->bare) {
    statement->kind = after->kind;
    statement->output = after->output;
  } else {
    return parse_bare(syntax, lexer, statement);
  }

  if (statement->kind == DDE_STATEMENT_WHEN)
    return parse_event(syntax, lexer, statement);
  if (statement->kind > DDE_STATEMENT_START) {
    dde_lexer_accept(lexer, '=');
    return dde_formula_parse(lexer, syntax->terms, &statement->formula);
  }
  return parse_name(syntax, lexer, &statement->left) && take_name(syntax, lexer, statement) &&
         parse_value(syntax, lexer, &statement->formula) &&
         (statement->kind != DDE_STATEMENT_PARAM || parse_range(syntax, lexer, statement));
}

/* For the statements from number @first on. */
static gboolean
parse_loops(DdeSyntax *syntax, DdeLexer *lexer, guint first)
{
  DdeLoop *loops = g_new0(DdeLoop, DDE_MAX_LOOPS);
  guint count = 0;

  g_ptr_array_add(syntax->blocks, loops);
  do {
    if (at_keyword(lexer, "for"))
      dde_lexer_advance(lexer);
    if (count == DDE_MAX_LOOPS)
      return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_LIMIT, here(lexer),
                             _("A line takes at most %d loops."), DDE_MAX_LOOPS);

    DdeLoop *loop = &loops[count++];
    *loop = (DdeLoop){lexer->token.name, lexer->token.written, {0}, {0}};
    if (!dde_lexer_accept(lexer, DDE_TOKEN_NAME) ||
        !(dde_lexer_accept_word(lexer, "in") || dde_lexer_accept(lexer, '=')) ||
        !dde_formula_parse(lexer, syntax->terms, &loop->from) ||
        !dde_lexer_accept(lexer, DDE_TOKEN_RANGE))
      return fail(lexer, here(lexer), _("Write a loop as “for i in 1 .. n”."));
    if (!dde_formula_parse(lexer, syntax->terms, &loop->to))
      return FALSE;
  } while (at_keyword(lexer, "for") || (accept_separator(lexer) && !at_end(lexer)));

  for (guint i = first; i < syntax->lines->len; i++) {
    DdeStatement *statement = syntax->lines->pdata[i];

    statement->loops = loops;
    statement->n_loops = count;
  }
  return TRUE;
}

static gboolean
parse_line(DdeSyntax *syntax, DdeLexer *lexer)
{
  const guint first = syntax->lines->len;
  DdeStatement *last = NULL;
  gboolean separated = FALSE;

  do {
    if (!parse_statement(syntax, lexer, last))
      return FALSE;
    last = syntax->lines->pdata[syntax->lines->len - 1];
    separated = accept_separator(lexer);
    last->span.end = lexer->previous.span.end;
  } while (separated && !at_end(lexer) && !at_keyword(lexer, "for"));
  if (last->kind <= DDE_STATEMENT_WHEN && at_keyword(lexer, "for") &&
      !parse_loops(syntax, lexer, first))
    return FALSE;

  /* A displayed equation brings the punctuation of its sentence along. */
  if (dde_lexer_accept(lexer, '.') && !at_end(lexer))
    return fail(lexer, lexer->previous.span,
                _("This needs a line of its own. Start a new line here."));
  last->span.end = lexer->previous.span.end;
  if (!at_end(lexer))
    return dde_formula_refuse_token(lexer);
  dde_lexer_accept(lexer, DDE_TOKEN_NEWLINE);
  return TRUE;
}

static DdeSyntax *
parse(DdeLexer *lexer)
{
  g_autoptr(DdeSyntax) syntax = dde_syntax_new();

  lexer->strings = syntax->strings;
  dde_lexer_advance(lexer);
  while (lexer->token.kind != DDE_TOKEN_END && parse_line(syntax, lexer))
    continue;
  return lexer->report->fault == NULL ? g_steal_pointer(&syntax) : NULL;
}

DdeSyntax *
dde_syntax_parse(DdeReport *report)
{
  DdeLexer lexer = {.report = report};
  g_autoptr(DdeSyntax) syntax = parse(&lexer);

  if (lexer.clashes <= 0)
    return g_steal_pointer(&syntax);
  g_clear_pointer(&report->fault, dde_diagnostic_free);
  return parse(&(DdeLexer){.report = report, .literal = TRUE});
}
