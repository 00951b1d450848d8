#include "app/editor/app-undo.h"

#include <string.h>

#include "app/editor/app-text.h"

#define PAUSE G_TIME_SPAN_SECOND
#define MAX_VERSIONS 1000
#define MAX_BYTES (32 << 20)
#define KEY_BYTES 4

typedef struct {
  char *text;
  guint change; /* serial numbers: of the step that made it, and of the last one typed */
  guint edit;
} Version;

struct AppUndo {
  GArray *versions;
  guint current;
  guint serial;
  Version saved; /* without a text when there is none */

  /* The step in progress. */
  gboolean open;
  AppUndoStep step;
  gsize line_start;
  gint64 time;
};

static void
version_clear(gpointer version)
{
  g_free(((Version *) version)->text);
}

static Version *
current(const AppUndo *undo)
{
  return &g_array_index(undo->versions, Version, undo->current);
}

AppUndo *
app_undo_new(const char *text)
{
  AppUndo *undo = g_new0(AppUndo, 1);
  const Version first = {.text = g_strdup(text)};

  undo->versions = g_array_new(FALSE, FALSE, sizeof(Version));
  g_array_set_clear_func(undo->versions, version_clear);
  g_array_append_val(undo->versions, first);
  app_undo_set_saved(undo, TRUE);
  return undo;
}

void
app_undo_free(AppUndo *undo)
{
  g_array_unref(undo->versions);
  g_free(undo->saved.text);
  g_free(undo);
}

const char *
app_undo_text(const AppUndo *undo)
{
  return current(undo)->text;
}

/* Whether the change to @text belongs to the step in progress; if not, it begins the next. */
static gboolean
continue_step(AppUndo *undo, const char *text, AppUndoStep step)
{
  const AppTextChange change = app_text_compare(app_undo_text(undo), text);
  const gboolean is_key = MAX(change.old_end, change.new_end) - change.start <= KEY_BYTES;
  const gint64 now = g_get_monotonic_time();
  gsize line_start = change.start;
  gboolean continues = undo->open && undo->step == step;

  while (line_start > 0 && text[line_start - 1] != '\n')
    line_start--;
  if (step != APP_UNDO_DRAG)
    continues = continues && line_start == undo->line_start && now - undo->time < PAUSE;
  if (step == APP_UNDO_TYPING)
    continues = continues && is_key;

  undo->open = step != APP_UNDO_EDIT && (step != APP_UNDO_TYPING || is_key);
  undo->step = step;
  undo->line_start = line_start;
  undo->time = now;
  return continues;
}

void
app_undo_record(AppUndo *undo, const char *text, AppUndoStep step)
{
  Version next = *current(undo);
  const gsize room = CLAMP(MAX_BYTES / (strlen(text) + 1), 2, MAX_VERSIONS);

  if (g_str_equal(text, next.text))
    return;
  next.text = g_strdup(text);
  if (step != APP_UNDO_VIEW)
    next.change = ++undo->serial;
  if (step == APP_UNDO_TYPING || step == APP_UNDO_EDIT)
    next.edit = next.change;

  if (step == APP_UNDO_VIEW || continue_step(undo, text, step)) {
    version_clear(current(undo));
    *current(undo) = next;
    return;
  }
  g_array_set_size(undo->versions, undo->current + 1);
  g_array_append_val(undo->versions, next);
  if (undo->versions->len > room)
    g_array_remove_range(undo->versions, 0, undo->versions->len - room);
  undo->current = undo->versions->len - 1;
}

void
app_undo_seal(AppUndo *undo)
{
  undo->open = FALSE;
}

gboolean
app_undo_can_move(const AppUndo *undo, int direction)
{
  return direction < 0 ? undo->current > 0 : undo->current + 1 < undo->versions->len;
}

void
app_undo_move(AppUndo *undo, int direction)
{
  g_return_if_fail(app_undo_can_move(undo, direction));

  undo->current += direction;
  app_undo_seal(undo);
}

void
app_undo_set_saved(AppUndo *undo, gboolean saved)
{
  g_free(undo->saved.text);
  undo->saved = *current(undo);
  undo->saved.text = saved ? g_strdup(undo->saved.text) : NULL;
  app_undo_seal(undo);
}

gboolean
app_undo_is_changed(const AppUndo *undo)
{
  return undo->saved.text == NULL || (current(undo)->change != undo->saved.change &&
                                      !g_str_equal(app_undo_text(undo), undo->saved.text));
}

gboolean
app_undo_is_edited(const AppUndo *undo)
{
  return undo->saved.text == NULL ||
         (current(undo)->edit != undo->saved.edit && app_undo_is_changed(undo));
}
