#include "model/text/dde-formula.h"

#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  DdeLexer *lexer;
  GArray *terms;
  guint depth; /* bounds the recursion */
  gboolean leibniz;
} Parser;

static gboolean parse_comparison(Parser *parser);
static gboolean parse_signed(Parser *parser);

const DdeTerm *
dde_term_operand(const DdeTerm *term, guint index)
{
  const DdeTerm *operand = term - 1;
  for (guint i = term->n_args - 1; i > index; i--)
    operand -= operand->size;
  return operand;
}

void
dde_terms_push(GArray *terms, DdeTerm term)
{
  term.size = 1;
  for (guint i = 0; i < term.n_args; i++)
    term.size += g_array_index(terms, DdeTerm, terms->len - term.size).size;
  g_array_append_val(terms, term);
}

static void
push_operator(Parser *parser, DdeTermKind kind, DdeSpan span)
{
  dde_terms_push(parser->terms,
                 (DdeTerm){.kind = kind, .n_args = kind == DDE_TERM_NEG ? 1 : 2, .span = span});
}

static gboolean
at_decimal_comma(const DdeLexer *lexer)
{
  const DdeToken *token = &lexer->token;
  return token->kind == ',' && lexer->previous.kind == DDE_TOKEN_NUMBER &&
         lexer->previous.span.end == token->span.start &&
         g_ascii_isdigit(lexer->report->text[token->span.end]);
}

static gboolean
refuse_decimal_comma(DdeLexer *lexer)
{
  DdeSpan span = {lexer->previous.span.start, lexer->token.span.end};

  while (g_ascii_isdigit(lexer->report->text[span.end]))
    span.end++;

  g_autofree char *written = dde_report_quote(lexer->report, span);
  g_autofree char *fixed = g_strdelimit(g_strdup(written), ",", '.');
  return dde_report_fail(
      lexer->report, DDE_DIAGNOSTIC_DECIMAL_COMMA, span,
      _("“%s” has a comma in it. Write numbers with a decimal point and no thousands "
        "separator: %s."),
      written, fixed);
}

static gboolean
refuse_juxtaposition(DdeLexer *lexer)
{
  const DdeToken *previous = &lexer->previous;
  const DdeSpan span = {previous->span.start, lexer->token.span.end};
  g_autofree char *left = dde_report_quote(lexer->report, previous->span);
  g_autofree char *right = dde_report_quote(lexer->report, lexer->token.span);

  if (previous->kind == DDE_TOKEN_NUMBER && lexer->token.kind == DDE_TOKEN_NUMBER)
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_MISSING_OPERATOR, span,
                           _("There is no operator between “%s” and “%s”. A number has no blanks "
                             "in it, and one point at most."),
                           left, right);
  if (lexer->token.kind == '{' && g_str_has_suffix(left, "_"))
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, span,
                           _("Write a subscript without braces, as in x_1 or k_on."));
  if (previous->kind == DDE_TOKEN_NAME && dde_function_find(previous->name) != NULL)
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, span,
                           _("A function needs brackets round its argument: %s(%s)."), left, right);
  return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_MISSING_OPERATOR, span,
                         _("There is no operator between “%s” and “%s”. To multiply, write %s*%s."),
                         left, right, left, right);
}

gboolean
dde_formula_refuse_token(DdeLexer *lexer)
{
  DdeReport *report = lexer->report;
  const DdeSpan span = lexer->token.span;
  g_autofree char *text = dde_report_quote(report, span);

  if (report->fault != NULL)
    return FALSE;
  if (at_decimal_comma(lexer))
    return refuse_decimal_comma(lexer);

  switch (lexer->token.kind) {
  case DDE_TOKEN_NAME:
  case DDE_TOKEN_NUMBER:
  case '(':
  case '[':
  case '{':
    return refuse_juxtaposition(lexer);
  case ')':
  case ']':
  case '}':
    return dde_report_fail(report, DDE_DIAGNOSTIC_SYNTAX, span,
                           _("This “%s” has no opening bracket to match it."), text);
  case '\'':
    return dde_report_fail(
        report, DDE_DIAGNOSTIC_SYNTAX, span,
        _("A prime belongs right after the name of a variable, as in x'(t - 1)."));
  case '=':
    return dde_report_fail(report, DDE_DIAGNOSTIC_SYNTAX, span,
                           _("A line holds one “=”. To compare two values, write ==."));
  default:
    return dde_report_fail(report, DDE_DIAGNOSTIC_SYNTAX, span, _("“%s” is not expected here."),
                           text);
  }
}

static gboolean
close_bracket(DdeLexer *lexer, const DdeToken *open)
{
  const int close = open->kind == '(' ? ')' : open->kind == '[' ? ']' : '}';

  if (dde_lexer_accept(lexer, close))
    return TRUE;
  if (lexer->token.kind != DDE_TOKEN_NEWLINE && lexer->token.kind != DDE_TOKEN_END)
    return dde_formula_refuse_token(lexer);
  return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, open->span,
                         _("This “%c” is never closed. Add a “%c”."), open->kind, close);
}

/* The 2 of d², d^2 or dt^2, or else 1. */
static double
accept_power(DdeLexer *lexer)
{
  if (dde_lexer_accept(lexer, DDE_TOKEN_SUPERSCRIPT))
    return lexer->previous.value;

  DdeLexer ahead = *lexer;
  if (!dde_lexer_accept(&ahead, '^') || !dde_lexer_accept(&ahead, DDE_TOKEN_NUMBER))
    return 1;
  *lexer = ahead;
  return lexer->previous.value;
}

/* Takes the /dt, /dt² or /dt2 of a derivative of this @order, if it comes next. */
static gboolean
accept_denominator(DdeLexer *lexer, double order)
{
  DdeLexer ahead = *lexer;
  g_autofree char *joined = g_strdup_printf("dt%.0f", order);

  if (order < 1 || order > DDE_MAX_ORDER || order != floor(order) || !dde_lexer_accept(&ahead, '/'))
    return FALSE;
  ahead.clashes -= g_strcmp0(ahead.token.name, "dt") == 0;
  if (!(dde_lexer_accept_word(&ahead, "dt") && accept_power(&ahead) == order) &&
      !(order > 1 && dde_lexer_accept_word(&ahead, joined)))
    return FALSE;
  *lexer = ahead;
  return TRUE;
}

/* After a lone d: the rest of what comes before the name in d²x/dt², d x/dt or d/dt x. Gives the
 * order, or 0 if this is none of them. */
static guint
accept_operator(DdeLexer *lexer, gboolean *complete)
{
  DdeLexer ahead = *lexer;
  const double order = accept_power(&ahead);

  *complete = accept_denominator(&ahead, order);
  if (ahead.token.kind != DDE_TOKEN_NAME || order < 1 || order > DDE_MAX_ORDER)
    return 0;

  /* Without a denominator, d x is a product that lacks its sign. */
  DdeLexer rest = ahead;
  for (guint count = 0; !*complete && count < 32 && rest.token.kind != '/'; count++) {
    if (rest.brackets == ahead.brackets && (rest.token.kind == '+' || rest.token.kind == '-'))
      return 0;
    dde_lexer_advance(&rest);
  }
  if (!*complete && !accept_denominator(&rest, order))
    return 0;
  *lexer = ahead;
  return (guint) order;
}

/* Up to the bracket that closes the one just passed. */
static gboolean
parse_list(Parser *parser, DdeTerm *term)
{
  DdeLexer *lexer = parser->lexer;
  const DdeToken open = lexer->previous;

  do {
    if (++term->n_args > DDE_MAX_ARGUMENTS)
      return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_LIMIT, term->span,
                             _("A function takes at most %d arguments."), DDE_MAX_ARGUMENTS);
    if (!parse_comparison(parser))
      return FALSE;
    term->has_comma |= at_decimal_comma(lexer);
  } while (dde_lexer_accept(lexer, ','));
  return close_bracket(lexer, &open);
}

static gboolean
parse_marks(Parser *parser, DdeTerm *term)
{
  DdeLexer *lexer = parser->lexer;

  for (;;) {
    if (dde_lexer_accept(lexer, '\''))
      term->order += lexer->previous.dots;
    else if (!dde_lexer_accept(lexer, '['))
      break;
    else if (!parse_list(parser, term))
      return FALSE;
  }
  term->n_indices = term->n_args;
  if (!dde_lexer_accept(lexer, '('))
    return TRUE;
  term->kind = DDE_TERM_CALL;
  return parse_list(parser, term);
}

/* Makes dx or d2x a derivative, if its denominator follows. */
static void
accept_quotient(DdeLexer *lexer, DdeTerm *term)
{
  const gboolean numbered = g_ascii_isdigit(term->written[1]);
  const guint order = numbered ? term->written[1] - '0' : 1, skipped = 1 + numbered;

  if (term->written[skipped] == '\0' || g_ascii_isdigit(term->written[skipped]) ||
      !accept_denominator(lexer, order))
    return;
  term->name += skipped;
  term->written += skipped;
  term->order += order;
  term->leibniz = TRUE;
}

/* The ²( or ^2( of sin²(x). */
static gboolean
at_raised_call(const DdeLexer *lexer)
{
  DdeLexer ahead = *lexer;

  return accept_power(&ahead) != 1 && ahead.token.kind == '(';
}

static gboolean
parse_name(Parser *parser)
{
  DdeLexer *lexer = parser->lexer;
  DdeToken name = lexer->token;
  DdeTerm term = {.kind = DDE_TERM_NAME, .span = name.span};
  gboolean complete = FALSE;

  dde_lexer_advance(lexer);

  const guint order = parser->leibniz && name.dots == 0 && g_str_equal(name.name, "d")
                          ? accept_operator(lexer, &complete)
                          : 0;
  if (order > 0) {
    name = lexer->token;
    dde_lexer_advance(lexer);
  }
  term.name = name.name;
  term.written = name.written;
  term.order = name.dots + order;
  term.leibniz = order > 0;

  if (dde_function_find(name.name) != NULL && at_raised_call(lexer))
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX,
                           (DdeSpan){name.span.start, lexer->token.span.end},
                           _("Put the power after the argument, as in %s(x)^2."), name.written);
  if (!parse_marks(parser, &term))
    return FALSE;
  if (order > 0 && !complete && !accept_denominator(lexer, order))
    return dde_formula_refuse_token(lexer);
  if (order == 0 && parser->leibniz && term.written[0] == 'd')
    accept_quotient(lexer, &term);
  term.span.end = lexer->previous.span.end;
  if (term.order > DDE_MAX_ORDER)
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_LIMIT, term.span,
                           _("The order of a derivative is %d at most."), DDE_MAX_ORDER);
  dde_terms_push(parser->terms, term);
  return TRUE;
}

static gboolean
parse_atom(Parser *parser)
{
  DdeLexer *lexer = parser->lexer;
  const DdeToken token = lexer->token;

  switch (token.kind) {
  case DDE_TOKEN_NUMBER:
    dde_terms_push(parser->terms,
                   (DdeTerm){.kind = DDE_TERM_NUMBER, .span = token.span, .value = token.value});
    dde_lexer_advance(lexer);
    return TRUE;
  case DDE_TOKEN_NAME:
    return parse_name(parser);
  case '(':
  case '[':
  case '{':
    dde_lexer_advance(lexer);
    return parse_comparison(parser) && close_bracket(lexer, &token);
  default: {
    const gboolean ended = token.kind == DDE_TOKEN_NEWLINE || token.kind == DDE_TOKEN_END;
    const DdeSpan span = ended ? lexer->previous.span : token.span;
    g_autofree char *text = dde_report_quote(lexer->report, span);
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, span,
                           ended ? _("A number, a name or a bracket is missing after “%s”.")
                                 : _("A number, a name or a bracket is missing before “%s”."),
                           text);
  }
  }
}

static gboolean
parse_power(Parser *parser)
{
  DdeLexer *lexer = parser->lexer;

  if (!parse_atom(parser))
    return FALSE;

  const DdeToken token = lexer->token;
  if (dde_lexer_accept(lexer, DDE_TOKEN_SUPERSCRIPT)) {
    dde_terms_push(
        parser->terms,
        (DdeTerm){.kind = DDE_TERM_NUMBER, .span = token.span, .value = fabs(token.value)});
    if (token.value < 0)
      push_operator(parser, DDE_TERM_NEG, token.span);
  } else if (!dde_lexer_accept(lexer, '^')) {
    return TRUE;
  } else if (!parse_signed(parser)) {
    return FALSE;
  }
  push_operator(parser, DDE_TERM_POW, token.span);
  return TRUE;
}

/* Every cycle of the grammar passes through here. */
static gboolean
parse_signed(Parser *parser)
{
  DdeLexer *lexer = parser->lexer;
  const DdeToken sign = lexer->token;
  gboolean parsed = FALSE;

  if (parser->depth > DDE_MAX_NESTING)
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_LIMIT, sign.span,
                           _("The formula is nested deeper than the limit of %d levels. Name a "
                             "part of it with “let”."),
                           DDE_MAX_NESTING);
  parser->depth++;
  if (dde_lexer_accept(lexer, '-') || dde_lexer_accept(lexer, '+'))
    parsed = parse_signed(parser);
  else
    parsed = parse_power(parser);
  parser->depth--;
  if (parsed && sign.kind == '-')
    push_operator(parser, DDE_TERM_NEG, sign.span);
  return parsed;
}

/* 16π is the one product that needs no sign. 1/2π and x^2π can be read in two ways. */
static gboolean
at_multiple_of_pi(const Parser *parser, int last_sign)
{
  const DdeLexer *lexer = parser->lexer;
  const DdeTerm *last = &g_array_index(parser->terms, DdeTerm, parser->terms->len - 1);

  while (last->kind == DDE_TERM_NEG || last->kind == DDE_TERM_MUL)
    last--;
  return last_sign != '/' && last->kind == DDE_TERM_NUMBER &&
         lexer->previous.kind == DDE_TOKEN_NUMBER && lexer->token.kind == DDE_TOKEN_NAME &&
         g_str_equal(lexer->token.name, "pi");
}

static gboolean
parse_product(Parser *parser)
{
  DdeLexer *lexer = parser->lexer;
  int last_sign = '*';

  if (!parse_signed(parser))
    return FALSE;
  for (;;) {
    const DdeToken token = lexer->token;
    if (!dde_lexer_accept(lexer, '*') && !dde_lexer_accept(lexer, '/') &&
        !at_multiple_of_pi(parser, last_sign))
      return TRUE;
    if (!parse_signed(parser))
      return FALSE;
    last_sign = token.kind;
    push_operator(parser, token.kind == '/' ? DDE_TERM_DIV : DDE_TERM_MUL, token.span);
  }
}

static gboolean
parse_sum(Parser *parser)
{
  DdeLexer *lexer = parser->lexer;

  if (!parse_product(parser))
    return FALSE;
  while (dde_lexer_accept(lexer, '+') || dde_lexer_accept(lexer, '-')) {
    const DdeToken sign = lexer->previous;
    if (!parse_product(parser))
      return FALSE;
    push_operator(parser, sign.kind == '+' ? DDE_TERM_ADD : DDE_TERM_SUB, sign.span);
  }
  return TRUE;
}

static gboolean
accept_comparison(DdeLexer *lexer, DdeTermKind *kind)
{
  static const int tokens[] = {'<', DDE_TOKEN_LE, '>', DDE_TOKEN_GE, DDE_TOKEN_EQ, DDE_TOKEN_NE};

  for (guint i = 0; i < G_N_ELEMENTS(tokens); i++) {
    if (dde_lexer_accept(lexer, tokens[i])) {
      *kind = DDE_TERM_LT + i;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
parse_comparison(Parser *parser)
{
  DdeLexer *lexer = parser->lexer;
  DdeTermKind kind = DDE_TERM_LT;

  if (!parse_sum(parser))
    return FALSE;
  if (!accept_comparison(lexer, &kind))
    return TRUE;

  const DdeSpan span = lexer->previous.span;
  if (!parse_sum(parser))
    return FALSE;
  push_operator(parser, kind, span);
  if (accept_comparison(lexer, &kind))
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, lexer->previous.span,
                           _("Comparisons cannot be chained. For a < x < b, write "
                             "(a < x)*(x < b)."));
  return TRUE;
}

static gboolean
parse(Parser parser, gboolean (*rule)(Parser *parser), DdeFormula *formula)
{
  const guint start = parser.lexer->token.span.start;

  if (!rule(&parser) || parser.lexer->report->fault != NULL)
    return FALSE;
  *formula =
      (DdeFormula){.end = parser.terms->len, .span = {start, parser.lexer->previous.span.end}};
  return TRUE;
}

gboolean
dde_formula_parse(DdeLexer *lexer, GArray *terms, DdeFormula *formula)
{
  return parse((Parser){lexer, terms, .leibniz = !lexer->literal}, parse_comparison, formula);
}

gboolean
dde_formula_parse_left(DdeLexer *lexer, GArray *terms, DdeFormula *formula)
{
  return parse((Parser){lexer, terms, .leibniz = TRUE}, parse_comparison, formula);
}

gboolean
dde_formula_parse_name(DdeLexer *lexer, GArray *terms, DdeFormula *formula)
{
  return parse((Parser){lexer, terms, .leibniz = !lexer->literal}, parse_name, formula);
}
