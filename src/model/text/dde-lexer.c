#include "model/text/dde-lexer.h"

#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define DOT_ABOVE 0x307
#define TWO_DOTS_ABOVE 0x308
#define SPACING_DOT_ABOVE 0x2d9

static gboolean
is_one_of(gunichar c, const char *set)
{
  return c != 0 && g_utf8_strchr(set, -1, c) != NULL;
}

static gunichar
fold(gunichar c)
{
  if (c < 0x80)
    return c == '`' ? '\'' : c;
  if (is_one_of(c, "−–—‐‑‒"))
    return '-';
  if (is_one_of(c, "·×⋅∙∗•\u2062"))
    return '*';
  if (is_one_of(c, "÷∕⁄"))
    return '/';
  if (is_one_of(c, "′’‘´ʹʼ″"))
    return '\'';
  return c == 0x2c6 ? '^' : dde_char_plain(c);
}

const char *
dde_skip_blanks(const char *p)
{
  for (;; p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);
    const gboolean invisible = c >= 0x80 && g_unichar_type(c) == G_UNICODE_FORMAT && fold(c) != '*';
    if (c == '\n' || !(g_unichar_isspace(c) || c == '\v' || invisible))
      return p;
  }
}

static const char *
skip_digits(const char *p)
{
  while (g_ascii_isdigit(*p))
    p++;
  return p;
}

gsize
dde_scan_number(const char *p, double *value)
{
  if (!g_ascii_isdigit(p[*p == '.']))
    return 0;

  const char *end = skip_digits(p);
  if (end[0] == '.' && end[1] != '.')
    end = skip_digits(end + 1);

  g_autoptr(GString) number = g_string_new_len(p, end - p);
  if (*end == 'e' || *end == 'E') {
    const gunichar sign = fold(g_utf8_get_char(end + 1));
    const char *digits = sign == '-' || sign == '+' ? g_utf8_next_char(end + 1) : end + 1;
    if (g_ascii_isdigit(*digits)) {
      end = skip_digits(digits);
      g_string_append(number, sign == '-' ? "e-" : "e");
      g_string_append_len(number, digits, end - digits);
    }
  }
  *value = g_ascii_strtod(number->str, NULL);
  return end - p;
}

static gboolean
is_superscript_digit(gunichar c)
{
  return c >= 0x80 && is_one_of(c, "⁰¹²³⁴⁵⁶⁷⁸⁹");
}

static gboolean
is_letter(gunichar c)
{
  /* Raised letters, as in xⁿ, are exponents, and must not pass for part of a name. */
  if (g_unichar_type(c) == G_UNICODE_MODIFIER_LETTER && !is_one_of(c, "ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥⱼー"))
    return FALSE;
  return c == '_' || (g_unichar_isalpha(fold(c)) && !is_one_of(c, "ªº"));
}

static const char *
scan_name(DdeLexer *lexer, const char *p)
{
  g_autoptr(GString) written = g_string_new(NULL);

  for (;; p = g_utf8_next_char(p)) {
    const gunichar c = g_utf8_get_char(p);
    gunichar base = 0;
    gunichar mark = 0;

    if (c == DOT_ABOVE || c == SPACING_DOT_ABOVE || c == TWO_DOTS_ABOVE) {
      lexer->token.dots += c == TWO_DOTS_ABOVE ? 2 : 1;
    } else if (g_unichar_decompose(c, &base, &mark) && is_letter(base) &&
               (mark == DOT_ABOVE || (mark == TWO_DOTS_ABOVE && base == 'x'))) {
      g_string_append_unichar(written, base);
      lexer->token.dots += mark == DOT_ABOVE ? 1 : 2;
    } else if (is_letter(c) || (fold(c) >= '0' && fold(c) <= '9' && !is_superscript_digit(c))) {
      g_string_append_unichar(written, dde_char_plain(c));
    } else {
      break;
    }
  }

  g_autofree char *name = dde_name_canonical(written->str);
  lexer->token.kind = DDE_TOKEN_NAME;
  if (!lexer->literal && g_str_equal(name, "ÿ")) {
    lexer->clashes +=
        lexer->previous.kind == DDE_TOKEN_NAME || is_one_of(lexer->previous.kind, "(,");
    lexer->token.name = lexer->token.written = "y";
    lexer->token.dots += 2;
    return p;
  }
  lexer->clashes += g_str_equal(name, "dt") || g_str_equal(name, "ddt");
  lexer->token.name = g_string_chunk_insert_const(lexer->strings, name);
  lexer->token.written = g_string_chunk_insert_const(lexer->strings, written->str);
  return p;
}

static const char *
scan_superscript(DdeToken *token, const char *p)
{
  const gboolean negative = g_str_has_prefix(p, "⁻");

  if (negative)
    p = g_utf8_next_char(p);
  for (; is_superscript_digit(g_utf8_get_char(p)); p = g_utf8_next_char(p))
    token->value = 10 * token->value + (fold(g_utf8_get_char(p)) - '0');
  token->value *= negative ? -1 : 1;
  token->kind = DDE_TOKEN_SUPERSCRIPT;
  return p;
}

/* Leaves the kind 0 for a character that has no meaning. */
static const char *
scan_symbol(DdeToken *token, const char *p)
{
  static const struct {
    const char *text;
    int kind;
  } symbols[] = {
      {"**", '^'},
      {"...", DDE_TOKEN_RANGE},
      {"..", DDE_TOKEN_RANGE},
      {"…", DDE_TOKEN_RANGE},
      {"<=", DDE_TOKEN_LE},
      {"≤", DDE_TOKEN_LE},
      {"⩽", DDE_TOKEN_LE},
      {">=", DDE_TOKEN_GE},
      {"≥", DDE_TOKEN_GE},
      {"⩾", DDE_TOKEN_GE},
      {"==", DDE_TOKEN_EQ},
      {"!=", DDE_TOKEN_NE},
      {"≠", DDE_TOKEN_NE},
  };
  const gunichar c = fold(g_utf8_get_char(p));

  for (gsize i = 0; i < G_N_ELEMENTS(symbols); i++) {
    if (*p == symbols[i].text[0] && strncmp(p, symbols[i].text, strlen(symbols[i].text)) == 0) {
      token->kind = symbols[i].kind;
      return p + strlen(symbols[i].text);
    }
  }
  if (is_one_of(c, "+-*/^()[]{},;:.=<>'"))
    token->kind = (int) c;
  token->dots = g_utf8_get_char(p) == 0x2033 ? 2 : 1;
  return g_utf8_next_char(p);
}

static const char *
skip_comment(const char *p)
{
  p = dde_skip_blanks(p);
  return *p == '#' ? p + strcspn(p, "\n") : p;
}

/* @p is at a line's end. A formula goes on where the next line starts with an operator, or is
 * indented after a line that cannot be complete. */
static gboolean
continues(const DdeLexer *lexer, const char **p)
{
  const char *line = *p;
  const int last = lexer->previous.kind;

  while (**p == '\n') {
    line = *p + 1;
    *p = skip_comment(line);
  }
  if (last == 0 || last == DDE_TOKEN_NEWLINE)
    return TRUE;
  if (**p == '\0')
    return FALSE;
  if (is_one_of(fold(g_utf8_get_char(*p)), "+-*/)]}"))
    return TRUE;
  return *p > line && (is_one_of(last, "+-*/^([{=") || (last == ',' && lexer->brackets > 0));
}

static void
refuse_character(DdeLexer *lexer, gunichar c)
{
  DdeReport *report = lexer->report;
  const DdeSpan span = lexer->token.span;
  const DdeDiagnosticKind kind = DDE_DIAGNOSTIC_SYNTAX;
  g_autofree char *text = dde_report_quote(report, span);

  if (c == '|')
    dde_report_fail(report, kind, span, _("“|” has no meaning here. Write abs(x) for |x|."));
  else if (c == 0x221a)
    dde_report_fail(report, kind, span, _("Write sqrt(x) for a square root."));
  else if (c == '%')
    dde_report_fail(report, kind, span,
                    _("“%%” has no meaning here. A comment starts with #, and a remainder is "
                      "mod(a, b)."));
  else if (c == '\\' || c == '$')
    dde_report_fail(report, kind, span,
                    _("LaTeX is not read. Write alpha for \\alpha, and (a)/(b) for \\frac{a}{b}."));
  else if (g_unichar_type(c) == G_UNICODE_MODIFIER_LETTER)
    dde_report_fail(report, kind, span, _("Write the exponent “%s” with ^, as in x^n."), text);
  else if (g_unichar_isgraph(c))
    dde_report_fail(report, kind, span, _("The character “%s” has no meaning here."), text);
  else
    dde_report_fail(report, kind, span,
                    _("There is an invisible character, U+%04X, here. Delete it."), c);
}

void
dde_lexer_advance(DdeLexer *lexer)
{
  const char *text = lexer->report->text;
  DdeToken *token = &lexer->token;
  const char *p = skip_comment(text + lexer->position);

  lexer->previous = *token;
  *token = (DdeToken){.span = {p - text, p - text}};
  while (*p == '\\' && *skip_comment(p + 1) == '\n')
    p = skip_comment(skip_comment(p + 1) + 1);
  if (*p == '\n' && !continues(lexer, &p)) {
    token->kind = DDE_TOKEN_NEWLINE;
    lexer->position = p - text;
    lexer->brackets = 0;
    return;
  }

  const gunichar c = g_utf8_get_char(p);
  const gsize digits = dde_scan_number(p, &token->value);

  token->span.start = p - text;
  if (c == 0) {
    token->kind = DDE_TOKEN_END;
  } else if (digits > 0) {
    token->kind = DDE_TOKEN_NUMBER;
    p += digits;
  } else if (is_superscript_digit(c) ||
             (c == 0x207b && is_superscript_digit(g_utf8_get_char(g_utf8_next_char(p))))) {
    p = scan_superscript(token, p);
  } else {
    p = is_letter(c) ? scan_name(lexer, p) : scan_symbol(token, p);
  }
  token->span.end = lexer->position = p - text;
  lexer->brackets += is_one_of(token->kind, "([{") - is_one_of(token->kind, ")]}");

  if (token->kind == 0)
    refuse_character(lexer, c);
  else if (!isfinite(token->value))
    dde_report_fail(lexer->report, DDE_DIAGNOSTIC_LIMIT, token->span,
                    _("This number is too large. The largest is about 1.8e308."));
  else if (token->name != NULL && strlen(token->name) > DDE_MAX_NAME_LENGTH)
    dde_report_fail(lexer->report, DDE_DIAGNOSTIC_LIMIT, token->span,
                    _("This name is longer than the limit of %d characters."), DDE_MAX_NAME_LENGTH);
  if (lexer->report->fault != NULL)
    token->kind = DDE_TOKEN_END;
}

gboolean
dde_lexer_accept(DdeLexer *lexer, int kind)
{
  if (lexer->token.kind != kind)
    return FALSE;
  dde_lexer_advance(lexer);
  return TRUE;
}

gboolean
dde_lexer_accept_word(DdeLexer *lexer, const char *word)
{
  return lexer->token.kind == DDE_TOKEN_NAME && g_ascii_strcasecmp(lexer->token.name, word) == 0 &&
         dde_lexer_accept(lexer, DDE_TOKEN_NAME);
}

gunichar
dde_lexer_peek(const DdeLexer *lexer)
{
  return fold(g_utf8_get_char(dde_skip_blanks(lexer->report->text + lexer->position)));
}
