#include "files-test.h"

#include <string.h>

char *
files_test_write(const char *name, const char *text)
{
  char *path = g_build_filename(g_get_home_dir(), name, NULL);

  g_assert_true(text == NULL || g_file_set_contents(path, text, -1, NULL));
  return path;
}

gboolean
files_test_holds(const char *path, const char *part)
{
  g_autofree char *text = NULL;

  return g_file_get_contents(path, &text, NULL, NULL) && strstr(text, part) != NULL;
}

void
files_test_activate(AppWindow *window, const char *action)
{
  g_action_group_activate_action(G_ACTION_GROUP(window), action, NULL);
}

AppDraft *
files_test_draft(AppWindow *window)
{
  return app_editor_get_draft(app_test_find(window, "editor"));
}

void
files_test_append(AppWindow *window, const char *line)
{
  g_autofree char *text = g_strconcat(app_draft_get_text(files_test_draft(window)), line, NULL);

  app_draft_type(files_test_draft(window), text);
}

void
files_test_answer(const char *heading, const char *response)
{
  gpointer alert = app_test_wait_alert();
  g_autofree char *shown = NULL;

  g_object_get(alert, "heading", &shown, NULL);
  g_assert_cmpstr(shown, ==, heading);
  app_test_answer(alert, response);
}
