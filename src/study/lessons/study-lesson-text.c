#include "study/lessons/study-lesson-text.h"

#include <string.h>

#include "base/base-markup.h"

static void
entry_clear(gpointer data)
{
  StudyEntry *entry = data;

  g_free(entry->word);
  g_free(entry->value);
  g_string_free(entry->block, TRUE);
}

static StudyEntry
read_entry(const char *line, guint number)
{
  const gsize length = strcspn(line, ": \t");
  const char *rest = line + length + strspn(line + length, " \t");
  const gboolean colon = *rest == ':';

  return (StudyEntry){number, g_ascii_strdown(line, (gssize) length),
                      g_strstrip(g_strdup(rest + colon)), g_string_new(NULL)};
}

GArray *
study_lesson_split(const char *text)
{
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  GArray *entries = g_array_new(FALSE, FALSE, sizeof(StudyEntry));

  g_array_set_clear_func(entries, entry_clear);
  for (guint i = 0; lines[i]; i++) {
    const char *start = lines[i] + strspn(lines[i], " \t");
    StudyEntry *last = entries->len ? &g_array_index(entries, StudyEntry, entries->len - 1) : NULL;
    const gboolean idle = *start == '\0' || *start == '#';

    /* A block keeps a line for each of the file's, so that a fault in a model can be placed. */
    if (last && (idle || start > lines[i])) {
      g_string_append_printf(last->block, "%s\n", idle ? "" : lines[i]);
    } else if (!idle) {
      const StudyEntry entry = read_entry(start, i + 1);

      g_array_append_val(entries, entry);
    }
  }
  return entries;
}

char *
study_entry_paragraph(const StudyEntry *entry)
{
  g_auto(GStrv) lines = g_strsplit(entry->block->str, "\n", -1);
  GString *paragraph = g_string_new(entry->value);

  for (char **line = lines; *line; line++)
    if (*g_strstrip(*line))
      g_string_append_printf(paragraph, "%s%s", paragraph->len ? " " : "", *line);
  return g_string_free(paragraph, FALSE);
}

char *
study_lesson_translate(const char *text, const char *(*translate)(const char *) )
{
  static const char *const prose[] = {"title", "about", "scene", "step", "text", "try", NULL};
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_autoptr(GArray) entries = study_lesson_split(text);
  GString *result = g_string_new(NULL);
  gboolean replaced = FALSE;
  guint next = 0;

  for (guint i = 0; lines[i]; i++) {
    const StudyEntry *entry =
        next < entries->len ? &g_array_index(entries, StudyEntry, next) : NULL;

    if (entry && entry->line == i + 1) {
      g_autofree char *paragraph = study_entry_paragraph(entry);
      const char *translated =
          *paragraph && g_strv_contains(prose, entry->word) ? translate(paragraph) : paragraph;

      next++;
      replaced = !g_str_equal(translated, paragraph);
      if (replaced) {
        g_string_append_printf(result, "%s: %s\n", entry->word, translated);
        continue;
      }
    }
    if (!replaced || !g_ascii_isspace(lines[i][0]))
      g_string_append_printf(result, "%s%s", lines[i], lines[i + 1] ? "\n" : "");
  }
  return g_string_free(result, FALSE);
}

char *
study_lesson_markup(const char *text)
{
  return base_markup_with_math(text, "<span font_family='DejaVu Serif,serif'>", "</span>");
}
