#include "model/text/dde-diagnostic.h"

#include <glib/gi18n.h>
#include <string.h>

G_DEFINE_QUARK(dde_error_quark, dde_error)

void
dde_diagnostic_free(DdeDiagnostic *diagnostic)
{
  if (diagnostic == NULL)
    return;
  g_free(diagnostic->message);
  g_free(diagnostic->name);
  g_free(diagnostic->suggestion);
  g_free(diagnostic);
}

char *
dde_diagnostic_to_string(const DdeDiagnostic *diagnostic, const char *file)
{
  return g_strdup_printf("%s:%u:%u: %s%s", file, diagnostic->line, diagnostic->column,
                         diagnostic->kind == DDE_DIAGNOSTIC_WARNING ? _("warning: ") : "",
                         diagnostic->message);
}

/* The text has a fault in it, so this looks at its lines without parsing them. A new line goes
 * before a blank or unindented one that starts with a letter, so it never splits a formula. */
static char *
add_line(const char *text, const char *keyword, const char *name, const char *value)
{
  const gsize keyword_length = strlen(keyword);
  const char *place = NULL;
  gboolean within = FALSE;

  for (const char *line = text; *line != '\0';) {
    const char *word = line + strspn(line, " \t");
    const char *end = line + strcspn(line, "\n");
    const char *next = *end == '\0' ? end : end + 1;

    if (g_ascii_strncasecmp(word, keyword, keyword_length) == 0 &&
        g_ascii_isspace(word[keyword_length]))
      within = TRUE;
    else if (word == end || (word == line && g_ascii_isalpha(*word)) || *word == '#')
      within = FALSE;
    if (within)
      place = next;
    line = next;
  }
  if (place == NULL)
    place = text + strlen(text);

  GString *out = g_string_new_len(text, place - text);
  if (place > text && place[-1] != '\n')
    g_string_append_c(out, '\n');
  g_string_append_printf(out, "%s %s = %s\n%s", keyword, name, value, place);
  return g_string_free(out, FALSE);
}

char *
dde_text_add_param(const char *text, const char *name)
{
  /* A fast frequency of 1 would open on a picture to which averaging does not apply. */
  const gboolean fast = g_str_equal(name, "Omega") || g_str_equal(name, "Ω");
  return add_line(text, "param", name, fast ? "100" : "1");
}

char *
dde_text_add_history(const char *text, const char *name)
{
  return add_line(text, "history", name, "0");
}
