#include "model/repair/dde-rewrite.h"

#include <string.h>

#define NEW 'n'
#define OLD '.'

typedef struct {
  GString *text;
  GString *marks; /* NEW or OLD for each byte */
} Version;

struct DdeRewrite {
  Version last;
  Version next;
  guint copied; /* how much of the last the next stands for */
};

DdeRewrite *
dde_rewrite_new(const char *text)
{
  DdeRewrite *rewrite = g_new0(DdeRewrite, 1);

  rewrite->last = (Version){g_string_new(text), g_string_new(text)};
  rewrite->next = (Version){g_string_new(NULL), g_string_new(NULL)};
  memset(rewrite->last.marks->str, OLD, rewrite->last.marks->len);
  return rewrite;
}

void
dde_rewrite_free(DdeRewrite *rewrite)
{
  g_string_free(rewrite->last.text, TRUE);
  g_string_free(rewrite->last.marks, TRUE);
  g_string_free(rewrite->next.text, TRUE);
  g_string_free(rewrite->next.marks, TRUE);
  g_free(rewrite);
}

const char *
dde_rewrite_text(const DdeRewrite *rewrite)
{
  return rewrite->last.text->str;
}

static void
copy_up_to(DdeRewrite *rewrite, guint place)
{
  const guint from = rewrite->copied;

  g_assert(place >= from);
  g_string_append_len(rewrite->next.text, rewrite->last.text->str + from, place - from);
  g_string_append_len(rewrite->next.marks, rewrite->last.marks->str + from, place - from);
}

void
dde_rewrite_replace(DdeRewrite *rewrite, DdeSpan span, const char *text)
{
  const char *after = rewrite->last.text->str + span.end;

  copy_up_to(rewrite, span.start);
  rewrite->copied = span.end;
  g_string_append(rewrite->next.text, text);
  while (rewrite->next.marks->len < rewrite->next.text->len)
    g_string_append_c(rewrite->next.marks, NEW);
  if (*text == '\0' && span.end > span.start && *after != '\0')
    memset(rewrite->last.marks->str + span.end, NEW, g_utf8_next_char(after) - after);
}

void
dde_rewrite_insert(DdeRewrite *rewrite, guint place, const char *text)
{
  dde_rewrite_replace(rewrite, (DdeSpan){place, place}, text);
}

gboolean
dde_rewrite_finish(DdeRewrite *rewrite)
{
  const Version old = rewrite->last;

  copy_up_to(rewrite, old.text->len);

  const gboolean changed = !g_string_equal(old.text, rewrite->next.text);

  rewrite->last = rewrite->next;
  rewrite->next = (Version){g_string_truncate(old.text, 0), g_string_truncate(old.marks, 0)};
  rewrite->copied = 0;
  return changed;
}

GArray *
dde_rewrite_list_changes(const DdeRewrite *rewrite)
{
  const char *marks = rewrite->last.marks->str;
  GArray *changes = g_array_new(FALSE, FALSE, sizeof(DdeSpan));

  for (const char *p = marks; (p = strchr(p, NEW)) != NULL;) {
    DdeSpan span = {p - marks, 0};

    while (*p == NEW)
      p++;
    span.end = p - marks;
    g_array_append_val(changes, span);
  }
  return changes;
}
