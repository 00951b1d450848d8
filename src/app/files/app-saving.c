/* Saving, and the questions before something is lost. */
#include "app/files/app-files-private.h"

#include <glib/gi18n.h>

#include "app/files/app-recent.h"

static void
write_target(AppFiles *files)
{
  g_autoptr(GError) error = NULL;
  g_autofree char *name = NULL;
  g_autofree char *message = NULL;

  if (app_path_is_foreign(files->target))
    g_set_error_literal(&error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                        _("That name is a link to a file of another kind. Choose another name."));
  if (error != NULL || !app_document_save(files->document, files->target, &error)) {
    app_show_error(files->window, _("Could Not Save the Model"), error->message);
    return;
  }
  app_recent_add(files->target);
  name = app_document_get_name(files->document);
  message = app_draft_get_fault(app_editor_get_draft(files->editor)) != NULL
                ? g_strdup_printf(_("Saved “%s”, with its error"), name)
                : g_strdup_printf(_("Saved “%s”"), name);
  app_window_toast(files->window, message);
  if (files->then != NULL)
    files->then(files);
}

static void
replace_answered_cb(AppFiles *files, const char *response)
{
  if (g_str_equal(response, "replace"))
    write_target(files);
}

/* With a @warning, which takes the file's name, it asks first. */
static void
save_to(AppFiles *files, const char *path, const char *warning)
{
  g_autofree char *name = g_filename_display_basename(path);
  g_autofree char *body = warning != NULL ? g_strdup_printf(warning, name) : NULL;
  const AppResponse responses[] = {{"cancel", _("_Cancel"), ADW_RESPONSE_DEFAULT},
                                   {"replace", _("_Replace"), ADW_RESPONSE_DESTRUCTIVE},
                                   {NULL}};

  g_free(files->target);
  files->target = g_strdup(path);
  if (warning == NULL)
    write_target(files);
  else
    app_files_ask(files, app_alert(files->window, _("Replace the File?"), body, NULL, responses),
                  G_CALLBACK(replace_answered_cb));
}

static void
chosen_cb(AppFiles *files, const char *path)
{
  g_autofree char *lower = g_ascii_strdown(path, -1);
  g_autofree char *named = g_strconcat(path, ".dde", NULL);

  /* The chooser has asked about the name as it was typed, but not about this one. */
  if (g_str_has_suffix(lower, ".dde"))
    save_to(files, path, NULL);
  else
    save_to(files, named,
            g_file_test(named, G_FILE_TEST_EXISTS) ? _("“%s” exists already.") : NULL);
}

void
app_files_save_as(AppFiles *files, AppFilesStep then)
{
  if (app_files_is_asking(files))
    return;
  files->then = then;
  app_files_choose(files, GTK_FILE_CHOOSER_ACTION_SAVE, chosen_cb);
}

void
app_files_save(AppFiles *files, AppFilesStep then)
{
  const AppOrigin *origin = app_document_get_origin(files->document);

  if (!origin->writable) {
    app_files_save_as(files, then);
  } else if (!app_files_is_asking(files)) {
    files->then = then;
    save_to(files, origin->path,
            app_document_is_outdated(files->document)
                ? _("“%s” has changed on disk. Saving will replace those changes.")
                : NULL);
  }
}

static void
guard_answered_cb(AppFiles *files, const char *response)
{
  if (g_str_equal(response, "save"))
    app_files_save(files, files->then);
  else if (g_str_equal(response, "discard"))
    files->then(files);
}

void
app_files_guard(AppFiles *files, AppFilesStep then)
{
  g_autofree char *name = app_document_get_name(files->document);
  const gboolean writable = app_document_get_origin(files->document)->writable;
  g_autofree char *body = g_strdup_printf(_("The changes to “%s” will be lost otherwise."), name);
  const AppResponse responses[] = {
      {"cancel", _("_Cancel"), ADW_RESPONSE_DEFAULT},
      {"discard", _("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
      {"save", writable ? _("_Save") : _("_Save As…"), ADW_RESPONSE_SUGGESTED},
      {NULL}};

  if (!app_document_is_unsaved(files->document)) {
    then(files);
    return;
  }
  if (app_files_is_asking(files))
    return;
  files->then = then;
  app_files_ask(files, app_alert(files->window, _("Save Your Changes?"), body, NULL, responses),
                G_CALLBACK(guard_answered_cb));
}
