#include "base/base-pairs.h"

#include <string.h>

/* What follows the = of @item, if that is @name's. */
static char *
value_of(char *item, const char *name)
{
  if (!g_str_has_prefix(g_strstrip(item), name))
    return NULL;
  item += strlen(name);
  item += strspn(item, " \t");
  return *item == '=' ? item + 1 + strspn(item + 1, " \t") : NULL;
}

char *
base_pairs_get(const char *pairs, const char *name)
{
  g_auto(GStrv) items = g_strsplit(pairs ? pairs : "", ";", -1);

  for (char **item = items; name && *item; item++) {
    const char *value = value_of(*item, name);
    g_autofree char *plain = value ? g_uri_unescape_string(value, NULL) : NULL;

    /* A % that someone typed into the file is just that. */
    if (value)
      return g_strdup(plain && g_utf8_validate(plain, -1, NULL) ? plain : value);
  }
  return NULL;
}

void
base_pairs_put(char **pairs, const char *name, const char *value)
{
  g_auto(GStrv) items = g_strsplit(*pairs ? *pairs : "", ";", -1);
  GString *line = g_string_new(NULL);

  for (char **item = items; *item; item++)
    if (!value_of(*item, name) && **item)
      g_string_append_printf(line, "%s%s", line->len ? "; " : "", *item);
  if (value && *value)
    g_string_append_printf(line, "%s%s = ", line->len ? "; " : "", name);
  for (const char *c = value; c && *c; c++) {
    if (strchr("%;#", *c) || g_ascii_iscntrl(*c) || (*c == ' ' && (c == value || !c[1])))
      g_string_append_printf(line, "%%%02X", (guint) *c);
    else
      g_string_append_c(line, *c);
  }
  g_free(*pairs);
  *pairs = g_string_free(line, line->len == 0);
}
