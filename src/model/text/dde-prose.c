#include "model/text/dde-prose.h"

#include "model/text/dde-names.h"

#include <glib/gi18n.h>
#include <string.h>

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
gboolean
dde_prose_parse(DdeSyntax *syntax, DdeLexer *lexer, DdeStatement *statement)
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
      return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, lexer->token.span,
                             _("Write an option as “option KEY = VALUE”."));
  }
  if (*p == ':' || *p == '=' || dde_char_plain(g_utf8_get_char(p)) == ':')
    p = dde_skip_blanks(g_utf8_next_char(p));

  const gboolean quoted = option && *p == '"';
  const char *end = quoted ? scan_quoted(p, value) : scan_text(p);
  if (end == NULL)
    return dde_report_fail(lexer->report, DDE_DIAGNOSTIC_SYNTAX, (DdeSpan){p - text, p - text + 1},
                           _("This quotation is never closed."));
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
