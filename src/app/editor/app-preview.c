#include "app/editor/app-preview.h"

#include <string.h>

/* A label lays out all of its text, and no one reads more than this. */
#define MAX_LINES 40
#define MAX_CONTEXT 120 /* bytes on either side of a change */
#define MAX_BYTES 4000

static void
mark(PangoAttrList *attributes, guint start, guint end)
{
  PangoAttribute *const marks[] = {pango_attr_background_new(0x2e2e, 0xc2c2, 0x7e7e),
                                   pango_attr_background_alpha_new(0x5000)};

  for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
    marks[i]->start_index = start;
    marks[i]->end_index = end;
    pango_attr_list_insert(attributes, marks[i]);
  }
}

/* From @place to the edge of its line in this @direction, or as far as the context goes. */
static guint
reach(const char *text, guint place, int direction)
{
  const char *p = text + place;

  while (direction < 0 && p > text && p[-1] != '\n' && text + place - p < MAX_CONTEXT)
    p = g_utf8_prev_char(p);
  while (direction > 0 && *p != '\0' && *p != '\n' && p - text - place < MAX_CONTEXT)
    p = g_utf8_next_char(p);
  return p - text;
}

void
app_preview_show(GtkLabel *label, const DdeRepair *repair)
{
  g_autoptr(GString) shown = g_string_new(NULL);
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  const char *text = repair->text;
  guint done = 0, lines = 0;

  for (guint i = 0; i < repair->changes->len; i++) {
    const DdeSpan change = g_array_index(repair->changes, DdeSpan, i);

    for (guint start = change.start, end = 0; start < change.end; start = end + 1) {
      end = MIN(reach(text, start, 1), change.end);
      if (end == start)
        continue;

      const guint from = reach(text, start, -1);

      if (from > done || shown->len == 0) {
        const guint to = shown->len > 0 ? MIN(reach(text, done, 1), from) : done;

        g_string_append_len(shown, text + done, to - done);
        g_string_append(shown, shown->len > 0 ? "\n" : "");
        done = from;
        lines++;
      }
      if (lines > MAX_LINES || shown->len > MAX_BYTES)
        break;
      g_string_append_len(shown, text + done, end - done);
      mark(attributes, shown->len - (end - start), shown->len);
      done = end;
      /* A change longer than the context goes on where this part ends. */
      end -= text[end] != '\n' && end < change.end;
    }
    if (lines > MAX_LINES || shown->len > MAX_BYTES) {
      g_string_append(shown, "…");
      done = strlen(text);
      break;
    }
  }
  g_string_append_len(shown, text + done, reach(text, done, 1) - done);
  pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
  gtk_label_set_text(label, shown->str);
  gtk_label_set_attributes(label, attributes);
}
