#include "app/editor/app-text.h"

#include <string.h>

static gboolean
continues_character(char byte)
{
  return ((guchar) byte & 0xc0) == 0x80;
}

AppTextChange
app_text_compare(const char *before, const char *after)
{
  AppTextChange change = {0, strlen(before), strlen(after)};

  while (before[change.start] != '\0' && before[change.start] == after[change.start])
    change.start++;
  while (change.start > 0 && continues_character(before[change.start]))
    change.start--;
  while (change.old_end > change.start && change.new_end > change.start &&
         before[change.old_end - 1] == after[change.new_end - 1]) {
    change.old_end--;
    change.new_end--;
  }
  while (continues_character(before[change.old_end])) {
    change.old_end++;
    change.new_end++;
  }
  return change;
}

static GHashTable *
new_set(char **lines)
{
  GHashTable *set = g_hash_table_new(g_str_hash, g_str_equal);

  for (; *lines != NULL; lines++)
    g_hash_table_add(set, *lines);
  return set;
}

/* What a line sets: "param B", or "until". */
static char *
subject_of(const char *line)
{
  const char *start = line + strspn(line, " \t");
  const gsize to_sign = strcspn(start, "=#");

  return g_strchomp(g_strndup(start, start[to_sign] == '=' ? to_sign : strcspn(start, " \t")));
}

char *
app_text_merge(const char *text, const char *before, const char *after)
{
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_auto(GStrv) old_lines = g_strsplit(before, "\n", -1);
  g_auto(GStrv) new_lines = g_strsplit(after, "\n", -1);
  g_autoptr(GHashTable) old_set = new_set(old_lines);
  g_autoptr(GHashTable) fresh = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) kept = new_set(new_lines);
  GString *merged = g_string_new(NULL);

  for (char **line = new_lines; *line != NULL; line++)
    if (**line != '\0' && !g_hash_table_contains(old_set, *line))
      g_hash_table_insert(fresh, subject_of(*line), *line);

  for (char **line = lines; *line != NULL; line++) {
    g_autofree char *subject = subject_of(*line);
    const gboolean outdated = **line != '\0' && g_hash_table_contains(old_set, *line) &&
                              !g_hash_table_contains(kept, *line);
    const char *next = outdated ? g_hash_table_lookup(fresh, subject) : *line;

    if (next != NULL)
      g_string_append_printf(merged, "%s%s", next, line[1] != NULL ? "\n" : "");
    g_hash_table_remove(fresh, subject);
  }

  for (char **line = old_lines; *line != NULL; line++) {
    g_autofree char *subject = subject_of(*line);

    g_hash_table_remove(fresh, subject);
  }
  for (char **line = new_lines; *line != NULL; line++) {
    g_autofree char *subject = subject_of(*line);

    if (g_hash_table_lookup(fresh, subject) != *line)
      continue;
    if (merged->len > 0 && merged->str[merged->len - 1] != '\n')
      g_string_append_c(merged, '\n');
    g_string_append_printf(merged, "%s\n", *line);
  }
  return g_string_free(merged, FALSE);
}

const char *
app_text_locate(const char *text, guint line, guint column)
{
  for (; line > 1 && *text != '\0'; text++)
    line -= *text == '\n';
  for (; column > 1 && *text != '\0' && *text != '\n'; column--)
    text = g_utf8_next_char(text);
  return text;
}
