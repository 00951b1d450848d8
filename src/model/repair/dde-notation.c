#include "model/repair/dde-notation.h"

#include "model/text/dde-names.h"
#include "model/text/dde-prose.h"

#include <string.h>

/* Each match costs GRegex a pass over the text. */
#define MAX_MATCHES 500

#define BRACED(name) "\\{(?<" name ">(?:[^{}\\n]|\\{[^{}\\n]{0,80}\\}){1,200})\\}"
#define ACCENTED " ?(?:\\{ ?(\\\\?\\w+) ?\\}|(\\\\[a-zA-Z]+|\\w))"
#define RAISED_LETTERS "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵝᵞᵟᶿ"
#define RAISED "[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻" RAISED_LETTERS "]"

/* In order. A rule without a replacement lowers what is raised. */
static const struct {
  const char *trigger; /* any of these characters must be in the text, which spares most passes */
  const char *pattern;
  const char *replacement;
} rules[] = {
    {"\\", "\\\\(?:begin|end|label|tag)\\{[^{}\\n]{0,80}\\}|\\\\nonumber|\\\\[][]", ""},
    {"\\$&", " *\\\\\\\\(?=[ \\t]*$)|\\$|&(?= *[=+-])|(?<==)&", ""},
    {"\\", "\\\\\\\\", "\n"},
    {"\\", "\\\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])|\\\\(?=[{}])", ""},
    {"\\", " ?\\\\(?:[,;:!]|q?quad| (?=\\S)) ?", " "},
    {"\\", " ?\\\\(?:cdot|times)(?![a-zA-Z]) ?", "*"},
    {"\\", "\\\\(?:mathrm|text|operatorname)\\{(\\w+)\\}", "\\1"},
    {"_", "_\\{\\\\?(\\w+)\\}(?=\\w)", "_\\1 "},
    {"_", "_\\{\\\\?(\\w+)\\}|_\\\\([a-zA-Z]+)", "_\\1\\2"},
    {"\\", "\\\\ddot" ACCENTED "(_\\w+)?", " \\1\\2\\3''"},
    {"\\", "\\\\dot" ACCENTED "(_\\w+)?", " \\1\\2\\3'"},
    {"\\", "\\\\[dt]?frac\\{(d[^{}\\n]{0,40})\\}\\{d ?t(\\^\\d)?\\}", " \\1/dt\\2"},
    {"\\", "\\\\[dt]?frac" BRACED("a") BRACED("b"), "(\\g<a>)/(\\g<b>)"},
    {"\\", "\\\\sqrt" BRACED("a"), " sqrt(\\g<a>)"},
    {"\\", "\\\\(?:var)?([a-zA-Z]+)", " \\1"},
    /* The number of a displayed equation would otherwise be a factor. */
    {"(",
     "(?:(?<=[,.;])[ \\t]*|(?<=[\\w)'])(?:[ \\t]{2,}|\\t))(\\(\\d+(?:\\.\\d+)?[a-z]?\\))[ \\t]*$",
     "  # \\1"},
    {"w", "^[ \\t]*(?:where|with) +(?=\\w+ *=)", ""},
    {"a", "(?<=\\d),? +and +(?=\\w+ *=)", ", "},
    {"|", "\\|\\|(*SKIP)(*FAIL)|\\|([^|\\n]{1,200})\\|", " abs(\\1)"},
    {"√", "√(?=\\()", " sqrt"},
    {"√", "√(\\d+(?:\\.\\d+)?|[^\\W\\d]\\d*)", " sqrt(\\1)"},
    {"½", "½", "(1/2)"},
    {RAISED_LETTERS, "(?<!" RAISED ")(?=" RAISED "*[" RAISED_LETTERS "])" RAISED "+", NULL},
    {"d", "^([ \\t]*d\\w+)dt(?= *=)(?<!/dt)", "\\1/dt"},
    /* A factor before a derivative, as in τdv/dt. */
    {"/", "\\b([^\\Wd\\d]\\d?)(d(?:\\^\\d)?\\w+(?:\\(t\\))? ?/ ?dt)", "\\1 \\2"},
};

static char *
lower(const char *raised)
{
  const gboolean single = g_utf8_strlen(raised, -1) == 1;
  GString *out = g_string_new(single ? "^" : "^(");

  for (const char *p = raised; *p != '\0'; p = g_utf8_next_char(p))
    g_string_append_unichar(out, dde_char_plain(g_utf8_get_char(p)));
  return g_string_free(g_string_append(out, single ? " " : ")"), FALSE);
}

static gboolean
holds_any(const char *text, const char *characters)
{
  for (const char *p = characters; *p != '\0'; p = g_utf8_next_char(p))
    if (g_utf8_strchr(text, -1, g_utf8_get_char(p)) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
apply(DdeRewrite *rewrite, const char *rule, const char *replacement)
{
  const char *text = dde_rewrite_text(rewrite);
  g_autofree char *pattern = g_strconcat(DDE_PROSE_SKIP, rule, NULL);
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;

  g_regex_match(regex, text, 0, &match);
  for (guint count = 0; count < MAX_MATCHES && g_match_info_matches(match);
       count++, g_match_info_next(match, NULL)) {
    g_autofree char *found = g_match_info_fetch(match, 0);
    g_autofree char *plain =
        replacement ? g_match_info_expand_references(match, replacement, NULL) : lower(found);
    int start = 0, end = 0;

    g_match_info_fetch_pos(match, 0, &start, &end);

    /* A blank at either end is there to keep two names apart, and goes where it is not needed. */
    const gboolean after_name =
        start > 0 && g_unichar_isalnum(g_utf8_get_char(g_utf8_prev_char(text + start)));
    const gboolean spare = plain[0] == ' ' && g_ascii_isalpha(plain[1]) && !after_name;

    if (replacement == NULL && !g_unichar_isalnum(g_utf8_get_char(text + end)))
      g_strchomp(plain);
    dde_rewrite_replace(rewrite, (DdeSpan){start, end}, plain + spare);
  }
  return dde_rewrite_finish(rewrite);
}

gboolean
dde_notation_mend(DdeRewrite *rewrite)
{
  gboolean changed = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS(rules); i++)
    if (holds_any(dde_rewrite_text(rewrite), rules[i].trigger))
      changed |= apply(rewrite, rules[i].pattern, rules[i].replacement);
  return changed;
}
