#include "base/base-markup.h"

#include <string.h>

#define NO_BREAK_SPACE "\u00a0"
/* Keeps a line from breaking after a slash. */
#define WORD_JOINER "\u2060"

const char *const base_greek_names[BASE_N_GREEK] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

static void
append_escaped(GString *markup, const char *from, const char *to)
{
  g_autofree char *escaped = g_markup_escape_text(from, to - from);

  g_string_append(markup, escaped);
}

static void
append_math_character(GString *markup, const char *p)
{
  const gunichar c = g_utf8_get_char(p);
  /* By custom, Greek capitals stand upright. */
  const gboolean italic = g_unichar_isalpha(c) && !(c >= 0x391 && c <= 0x3a9) && c != 0x3c0;

  if (c == ' ' || c == '-') {
    g_string_append(markup, c == ' ' ? NO_BREAK_SPACE : "−");
    return;
  }
  g_string_append(markup, italic ? "<i>" : "");
  append_escaped(markup, p, g_utf8_next_char(p));
  g_string_append(markup, italic ? "</i>" : c == '/' ? WORD_JOINER : "");
}

/* Of the name of a function at @p, which stands upright; or 0. */
static gsize
function_length(const char *p, const char *end)
{
  static const char *const names[] = {"sinh", "cosh", "tanh", "sin", "cos",
                                      "tan",  "exp",  "log",  "ln"};

  for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
    if (g_str_has_prefix(p, names[i]) && p + strlen(names[i]) <= end)
      return strlen(names[i]);
  return 0;
}

static void
append_math(GString *markup, const char *p, const char *end)
{
  while (p < end) {
    const gsize name = function_length(p, end);

    if (name > 0) {
      g_string_append_len(markup, p, (gssize) name);
      p += name;
      continue;
    }
    if ((*p != '_' && *p != '^') || p + 1 == end) {
      append_math_character(markup, p);
      p = g_utf8_next_char(p);
      continue;
    }

    const char *tag = *p++ == '_' ? "sub" : "sup";
    const char *brace = *p == '{' ? memchr(p, '}', end - p) : NULL;
    const char *stop = brace ? brace : g_utf8_next_char(p);

    g_string_append_printf(markup, "<%s>", tag);
    for (p += brace != NULL; p < stop; p = g_utf8_next_char(p))
      append_math_character(markup, p);
    g_string_append_printf(markup, "</%s>", tag);
    p += brace != NULL;
  }
}

/* With each Greek letter that is named as in TeX written out. */
static GString *
spell_greek(const char *from, const char *to)
{
  GString *text = g_string_new_len(from, to - from);

  for (gunichar i = 2 * BASE_N_GREEK; i-- > 0 && strchr(text->str, '\\');) {
    g_autofree char *command = g_strconcat("\\", base_greek_names[i / 2], NULL);
    char letter[7] = "";

    command[1] = i % 2 ? g_ascii_toupper(command[1]) : command[1];
    g_unichar_to_utf8(i % 2 ? g_unichar_toupper(0x3b1 + i / 2) : 0x3b1 + i / 2, letter);
    g_string_replace(text, command, letter, 0);
  }
  return text;
}

char *
base_markup_with_math(const char *text, const char *before, const char *after)
{
  GString *markup = g_string_new(NULL);
  const char *open, *close;

  while ((open = strchr(text, '$')) && (close = strchr(open + 1, '$'))) {
    append_escaped(markup, text, open);
    if (close == open + 1) {
      g_string_append_c(markup, '$');
    } else {
      g_autoptr(GString) math = spell_greek(open + 1, close);

      g_string_append(markup, before);
      append_math(markup, math->str, math->str + math->len);
      g_string_append(markup, after);
    }
    text = close + 1;
  }
  append_escaped(markup, text, text + strlen(text));
  return g_string_free(markup, FALSE);
}
