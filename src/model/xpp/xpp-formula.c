/* The grammar of formulas. */
#include "model/xpp/xpp-formula-private.h"

#include "base/base-number.h"
#include "model/text/dde-print.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* What copying a term counts as, so that the limit on work bounds the memory too. */
#define CHARACTERS_PER_TERM 8

static gboolean parse_signed(XppParser *parser);

char
xpp_parser_peek(XppParser *parser)
{
  while (parser->at < parser->end && parser->file->text[parser->at] == ' ')
    parser->at++;
  return parser->at < parser->end ? parser->file->text[parser->at] : 0;
}

gboolean
xpp_parser_take(XppParser *parser, const char *text)
{
  if (xpp_parser_peek(parser) == 0 ||
      g_ascii_strncasecmp(parser->file->text + parser->at, text, strlen(text)) != 0)
    return FALSE;
  parser->at += strlen(text);
  return TRUE;
}

static gboolean
expected(XppParser *parser, const char *what)
{
  const gboolean ended = xpp_parser_peek(parser) == 0;
  const DdeSpan span = {parser->at, MAX(parser->at, parser->end)};
  g_autofree char *text = dde_report_quote(parser->file->report, span);

  if (ended)
    return dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_SYNTAX, span,
                           _("The formula ends where %s should come."), what);
  return dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_SYNTAX, span,
                         _("The formula has “%s” where %s should come."), text, what);
}

gboolean
xpp_parser_expect(XppParser *parser, const char *text)
{
  if (xpp_parser_take(parser, text))
    return TRUE;

  g_autofree char *quoted = g_strdup_printf("“%s”", text);
  return expected(parser, quoted);
}

static DdeSpan
next_word(XppParser *parser)
{
  if (xpp_parser_peek(parser) == 0)
    return (DdeSpan){parser->at, parser->at};
  return (DdeSpan){parser->at, MIN(parser->end, xpp_file_scan_name(parser->file, parser->at))};
}

DdeSpan
xpp_parser_take_word(XppParser *parser)
{
  const DdeSpan word = next_word(parser);

  parser->at = word.end;
  return word;
}

gboolean
xpp_parser_push(XppParser *parser, DdeTermKind kind, guint n_args, const char *written)
{
  dde_terms_push(parser->terms,
                 (DdeTerm){.kind = kind, .n_args = n_args, .name = written, .written = written});
  return TRUE;
}

gboolean
xpp_parser_push_number(XppParser *parser, double value)
{
  dde_terms_push(parser->terms, (DdeTerm){.kind = DDE_TERM_NUMBER, .value = fabs(value)});
  return value >= 0 || xpp_parser_push(parser, DDE_TERM_NEG, 1, NULL);
}

gboolean
xpp_parser_push_symbol(XppParser *parser, const char *written, double value)
{
  dde_terms_push(parser->terms,
                 (DdeTerm){.kind = DDE_TERM_NAME, .value = value, .written = written});
  return TRUE;
}

gboolean
xpp_parser_push_offset(XppParser *parser, double offset)
{
  return offset == 0 ||
         (xpp_parser_push_number(parser, fabs(offset)) &&
          xpp_parser_push(parser, offset > 0 ? DDE_TERM_ADD : DDE_TERM_SUB, 2, NULL));
}

static DdeSpan
here(const XppParser *parser)
{
  return (DdeSpan){parser->at, parser->at};
}

gboolean
xpp_parser_push_terms(XppParser *parser, const GArray *terms)
{
  if (!xpp_file_spend(parser->file, here(parser), CHARACTERS_PER_TERM * terms->len))
    return FALSE;
  g_array_append_vals(parser->terms, terms->data, terms->len);
  return TRUE;
}

static GArray *
terms_new(void)
{
  return g_array_new(FALSE, FALSE, sizeof(DdeTerm));
}

GArray *
xpp_parser_pop(XppParser *parser)
{
  const guint size = xpp_formula_root(parser->terms)->size;
  const guint start = parser->terms->len - size;
  GArray *last =
      g_array_append_vals(terms_new(), &g_array_index(parser->terms, DdeTerm, start), size);

  g_array_set_size(parser->terms, start);
  return last;
}

/* Makes the last formula 1 or 0. */
static gboolean
push_truth(XppParser *parser)
{
  return xpp_formula_is_comparison(xpp_formula_root(parser->terms)) ||
         (xpp_parser_push_number(parser, 0) && xpp_parser_push(parser, DDE_TERM_NE, 2, NULL));
}

gboolean
xpp_parser_parse_bracket(XppParser *parser)
{
  return xpp_parser_expect(parser, "(") && xpp_parser_parse_sum(parser) &&
         xpp_parser_expect(parser, ")");
}

static gboolean
parse_atom(XppParser *parser)
{
  if (xpp_parser_peek(parser) == '(')
    return xpp_parser_parse_bracket(parser);

  const DdeSpan word = next_word(parser);
  if (word.start == word.end)
    return expected(parser, _("a number or a name"));
  /* More terms than this could never be written as a model. */
  if (parser->terms->len > DDE_MAX_TEXT_BYTES)
    return xpp_file_refuse_size(parser->file, word);
  return xpp_file_spend(parser->file, word, word.end - word.start) &&
         xpp_parser_parse_word(parser, word);
}

static gboolean
at_not(XppParser *parser)
{
  return xpp_parser_peek(parser) != 0 &&
         xpp_file_scan_name(parser->file, parser->at) == parser->at + 3 &&
         g_ascii_strncasecmp(parser->file->text + parser->at, "not", 3) == 0;
}

static gboolean
parse_not(XppParser *parser)
{
  if (parser->at != parser->product)
    xpp_file_warn(parser->file, (DdeSpan){parser->at, parser->at + 3},
                  _("XPPAUT miscalculates a “not” that follows this operator without brackets. "
                    "SamScope takes it as written."));
  return xpp_parser_take(parser, "not") && parse_signed(parser) &&
         xpp_parser_push_number(parser, 0) && xpp_parser_push(parser, DDE_TERM_EQ, 2, NULL);
}

/* Powers and comparisons bind equally tightly, and to the left. */
static gboolean
parse_power(XppParser *parser)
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
    while (i < G_N_ELEMENTS(operators) && !xpp_parser_take(parser, operators[i].text))
      i++;
    if (i == G_N_ELEMENTS(operators))
      return TRUE;

    const char next = xpp_parser_peek(parser);
    if (!(next == '-' || next == '+' || at_not(parser) ? parse_signed(parser) : parse_atom(parser)))
      return FALSE;
    xpp_parser_push(parser, operators[i].kind, 2, NULL);
  }
}

/* Every cycle of the grammar passes through here. */
static gboolean
parse_signed(XppParser *parser)
{
  gboolean parsed = FALSE;

  xpp_parser_peek(parser);
  if (parser->file->depth > DDE_MAX_NESTING)
    return dde_report_fail(parser->file->report, DDE_DIAGNOSTIC_LIMIT, here(parser),
                           _("The formula is nested deeper than the limit of %d levels."),
                           DDE_MAX_NESTING);
  parser->file->depth++;
  if (xpp_parser_take(parser, "-"))
    parsed = parse_signed(parser) && xpp_parser_push(parser, DDE_TERM_NEG, 1, NULL);
  else if (xpp_parser_take(parser, "+"))
    parsed = parse_signed(parser);
  else if (at_not(parser))
    parsed = parse_not(parser);
  else
    parsed = parse_power(parser);
  parser->file->depth--;
  return parsed;
}

static gboolean
parse_product(XppParser *parser)
{
  xpp_parser_peek(parser);
  parser->product = parser->at;

  gboolean parsed = parse_signed(parser);
  while (parsed) {
    if (xpp_parser_take(parser, "*"))
      parsed = parse_signed(parser) && xpp_parser_push(parser, DDE_TERM_MUL, 2, NULL);
    else if (xpp_parser_take(parser, "/"))
      parsed = parse_signed(parser) && xpp_parser_push(parser, DDE_TERM_DIV, 2, NULL);
    else if (xpp_parser_take(parser, "&"))
      parsed = push_truth(parser) && parse_signed(parser) && push_truth(parser) &&
               xpp_parser_push(parser, DDE_TERM_MUL, 2, NULL);
    else
      return TRUE;
  }
  return FALSE;
}

gboolean
xpp_parser_parse_sum(XppParser *parser)
{
  gboolean parsed = parse_product(parser);

  while (parsed) {
    if (xpp_parser_take(parser, "+"))
      parsed = parse_product(parser) && xpp_parser_push(parser, DDE_TERM_ADD, 2, NULL);
    else if (xpp_parser_take(parser, "-"))
      parsed = parse_product(parser) && xpp_parser_push(parser, DDE_TERM_SUB, 2, NULL);
    else if (xpp_parser_take(parser, "|"))
      parsed = push_truth(parser) && parse_product(parser) && push_truth(parser) &&
               xpp_parser_push(parser, DDE_TERM_CALL, 2, "max");
    else
      return TRUE;
  }
  return FALSE;
}

gboolean
xpp_parser_parse_all(XppParser *parser)
{
  return xpp_parser_parse_sum(parser) &&
         (xpp_parser_peek(parser) == 0 || expected(parser, _("an operator")));
}

GArray *
xpp_formula_read(XppFile *file, const XppScope *scope, DdeSpan formula)
{
  g_autoptr(GArray) terms = terms_new();
  XppParser parser = {.file = file,
                      .scope = scope,
                      .terms = terms,
                      .at = formula.start,
                      .end = formula.end,
                      .statement = scope->statement,
                      .keeps_j = scope->keeps_j};

  return xpp_parser_parse_all(&parser) && file->report->fault == NULL ? g_steal_pointer(&terms)
                                                                      : NULL;
}

GArray *
xpp_formula_read_item(XppFile *file, const XppScope *scope)
{
  const DdeSpan value = scope->statement->value;
  double number = 0;
  const gboolean plain = xpp_file_leading_number(file, value, scope->statement->j, &number);

  if (!isfinite(number) || (plain && scope->keeps_j && file->text[value.start] == '['))
    return xpp_formula_read(file, scope, value);
  if (plain)
    return xpp_formula_number(number);

  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *written = xpp_file_expand(file, value, scope->statement->j);
  GArray *terms = xpp_formula_read(file, scope, value);

  if (terms != NULL) {
    xpp_file_warn(file, value, _("XPPAUT would read “%s” as %s. SamScope works out the formula."),
                  written, base_format_number(buffer, number));
    return terms;
  }

  /* Such as a unit, in g=0.5mS. */
  const gboolean has_number = number != 0 || *written == '0';
  g_autoptr(DdeDiagnostic) fault = has_number ? xpp_file_forgive(file) : NULL;
  if (fault == NULL || !xpp_file_spend(file, value, 0))
    return NULL;
  xpp_file_warn(file, value, _("As in XPPAUT, “%s” is read as %s."), written,
                base_format_number(buffer, number));
  return xpp_formula_number(number);
}

GArray *
xpp_formula_number(double value)
{
  XppParser parser = {.terms = terms_new()};

  xpp_parser_push_number(&parser, value);
  return parser.terms;
}

GArray *
xpp_formula_name(const char *spelling)
{
  XppParser parser = {.terms = terms_new()};

  xpp_parser_push(&parser, DDE_TERM_NAME, 0, spelling);
  return parser.terms;
}

char *
xpp_formula_finish(GArray *terms)
{
  g_autoptr(GArray) owned = terms;
  return owned != NULL ? dde_print_formula(xpp_formula_root(owned)) : NULL;
}

GHashTable *
xpp_formula_values_new(GHashTable *from)
{
  GHashTable *values = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  GHashTableIter iter;
  gpointer definition = NULL;
  gpointer terms = NULL;

  if (from != NULL)
    g_hash_table_iter_init(&iter, from);
  while (from != NULL && g_hash_table_iter_next(&iter, &definition, &terms))
    g_hash_table_insert(values, definition, g_array_ref(terms));
  return values;
}
