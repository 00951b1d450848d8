#include "base/base-text.h"

#include <glib/gi18n.h>

gboolean
base_fail(GError **error, GQuark domain, int code, const char *format, ...)
{
  va_list args;

  va_start(args, format);
  g_propagate_error(error, g_error_new_valist(domain, code, format, args));
  va_end(args);
  return FALSE;
}

GStrv
base_split_list(const char *text)
{
  g_autoptr(GStrvBuilder) items = g_strv_builder_new();
  int depth = 0;

  for (const char *c = text, *start = text;; c++) {
    depth += (*c == '(') - (*c == ')');
    if (*c == '\0' || (*c == ',' && depth <= 0)) {
      g_autofree char *item = g_strndup(start, c - start);
      g_strv_builder_add(items, g_strstrip(item));
      start = c + 1;
    }
    if (*c == '\0')
      return g_strv_builder_end(items);
  }
}

char *
base_join_words(const char *const *words, gboolean all)
{
  GString *text = g_string_new(*words);
  /* Translators: these stand between the items of a list, and before its last one. */
  const char *between = C_("list", ", "), *last = all ? C_("list", " and ") : C_("list", " or ");

  for (; words[0] && words[1]; words++)
    g_string_append(g_string_append(text, words[2] ? between : last), words[1]);
  return g_string_free(text, FALSE);
}

void
base_csv_end_header(GString *csv)
{
  g_auto(GStrv) names = g_strsplit(csv->str, ",", -1);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

  g_string_truncate(csv, 0);
  for (char **name = names; *name; name++)
    g_string_append_printf(csv, "%s%s%c", *name, g_hash_table_add(seen, *name) ? "" : ".1",
                           name[1] ? ',' : '\n');
}
