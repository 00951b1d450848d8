#include "app/editor/app-history.h"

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

struct AppHistory {
  GArray *versions;
  guint current;
  guint serial;
  Version saved; /* without a text when there is none */

  /* The step in progress. */
  gboolean open;
  AppStep step;
  gsize line_start;
  gint64 time;
};

static void
version_clear(gpointer version)
{
  g_free(((Version *) version)->text);
}

static Version *
current(const AppHistory *history)
{
  return &g_array_index(history->versions, Version, history->current);
}

AppHistory *
app_history_new(const char *text)
{
  AppHistory *history = g_new0(AppHistory, 1);
  const Version first = {.text = g_strdup(text)};

  history->versions = g_array_new(FALSE, FALSE, sizeof(Version));
  g_array_set_clear_func(history->versions, version_clear);
  g_array_append_val(history->versions, first);
  app_history_set_saved(history, TRUE);
  return history;
}

void
app_history_free(AppHistory *history)
{
  g_array_unref(history->versions);
  g_free(history->saved.text);
  g_free(history);
}

const char *
app_history_text(const AppHistory *history)
{
  return current(history)->text;
}

/* Whether the change to @text belongs to the step in progress; if not, it begins the next. */
static gboolean
continue_step(AppHistory *history, const char *text, AppStep step)
{
  const AppTextChange change = app_text_compare(app_history_text(history), text);
  const gboolean is_key = MAX(change.old_end, change.new_end) - change.start <= KEY_BYTES;
  const gint64 now = g_get_monotonic_time();
  gsize line_start = change.start;
  gboolean continues = history->open && history->step == step;

  while (line_start > 0 && text[line_start - 1] != '\n')
    line_start--;
  if (step != APP_STEP_DRAG)
    continues = continues && line_start == history->line_start && now - history->time < PAUSE;
  if (step == APP_STEP_TYPING)
    continues = continues && is_key;

  history->open = step != APP_STEP_EDIT && (step != APP_STEP_TYPING || is_key);
  history->step = step;
  history->line_start = line_start;
  history->time = now;
  return continues;
}

void
app_history_record(AppHistory *history, const char *text, AppStep step)
{
  Version next = *current(history);
  const gsize room = CLAMP(MAX_BYTES / (strlen(text) + 1), 2, MAX_VERSIONS);

  if (g_str_equal(text, next.text))
    return;
  next.text = g_strdup(text);
  if (step != APP_STEP_VIEW)
    next.change = ++history->serial;
  if (step == APP_STEP_TYPING || step == APP_STEP_EDIT)
    next.edit = next.change;

  if (step == APP_STEP_VIEW || continue_step(history, text, step)) {
    version_clear(current(history));
    *current(history) = next;
    return;
  }
  g_array_set_size(history->versions, history->current + 1);
  g_array_append_val(history->versions, next);
  if (history->versions->len > room)
    g_array_remove_range(history->versions, 0, history->versions->len - room);
  history->current = history->versions->len - 1;
}

void
app_history_seal(AppHistory *history)
{
  history->open = FALSE;
}

gboolean
app_history_can_move(const AppHistory *history, int direction)
{
  return direction < 0 ? history->current > 0 : history->current + 1 < history->versions->len;
}

void
app_history_move(AppHistory *history, int direction)
{
  g_return_if_fail(app_history_can_move(history, direction));

  history->current += direction;
  app_history_seal(history);
}

void
app_history_set_saved(AppHistory *history, gboolean saved)
{
  g_free(history->saved.text);
  history->saved = *current(history);
  history->saved.text = saved ? g_strdup(history->saved.text) : NULL;
  app_history_seal(history);
}

gboolean
app_history_is_changed(const AppHistory *history)
{
  return history->saved.text == NULL ||
         (current(history)->change != history->saved.change &&
          !g_str_equal(app_history_text(history), history->saved.text));
}

gboolean
app_history_is_edited(const AppHistory *history)
{
  return history->saved.text == NULL ||
         (current(history)->edit != history->saved.edit && app_history_is_changed(history));
}
