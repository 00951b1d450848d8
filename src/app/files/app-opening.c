/* Opening: a file, a built-in, the last exploration, or work that a crash left unsaved. */
#include "app/files/app-files-private.h"

#include <glib/gi18n.h>

#include "app/files/app-recent.h"

static void
hold(AppFiles *files, AppSource *source)
{
  g_clear_pointer(&files->incoming, app_source_free);
  files->incoming = source;
}

static void
show_source(AppFiles *files, const AppSource *source)
{
  app_document_open(files->document, source);
  if (source->setup != NULL)
    app_files_announce_import(files, source->setup->model);
  if (source->is_new || source->unsaved || source->text != NULL)
    app_editor_present(files->editor);
}

static void
open_incoming(AppFiles *files)
{
  g_autoptr(AppSource) source = g_steal_pointer(&files->incoming);

  /* Saving on the way here may have written the very file. */
  if (source->origin.writable) {
    AppSource *fresh = app_source_read(source->origin.path, NULL, NULL);

    if (fresh != NULL) {
      app_source_free(source);
      source = fresh;
    }
  }
  show_source(files, source);
  if (source->origin.path != NULL)
    app_recent_add(source->origin.path);
}

void
app_files_open_source(AppFiles *files, AppSource *source)
{
  hold(files, source);
  app_files_guard(files, open_incoming);
}

static void
open_incoming_setup(AppFiles *files)
{
  g_autoptr(AppSource) source = g_steal_pointer(&files->incoming);

  app_document_open_setup(files->document, source->setup);
}

void
app_files_open_setup(AppFiles *files, const DdeSetup *setup)
{
  hold(files, app_source_new(setup));
  app_files_guard(files, open_incoming_setup);
}

GError *
app_files_open(AppFiles *files, const char *path_or_name, const char *fast)
{
  GActionGroup *actions = G_ACTION_GROUP(files->window);
  g_autoptr(AppSource) source = NULL;
  GError *error = NULL;

  if (app_files_is_asking(files))
    return NULL;
  if (g_str_has_suffix(path_or_name, ".lesson") && g_utf8_validate(path_or_name, -1, NULL) &&
      g_action_group_has_action(actions, "open-lesson")) {
    g_action_group_activate_action(actions, "open-lesson", g_variant_new_string(path_or_name));
    return NULL;
  }

  source = app_source_read(path_or_name, fast, &error);
  if (source == NULL)
    app_show_error(files->window, _("Could Not Open the Model"), error->message);
  else if (source->unclear != NULL && source->origin.path != NULL)
    app_files_ask_fast(files, source);
  else
    app_files_open_source(files, g_steal_pointer(&source));
  return error;
}

static void
offer_orphan(AppFiles *files)
{
  g_autofree char *name = NULL;
  g_autofree char *text = NULL;

  files->orphan = app_journal_claim_orphan(files->journal);
  gtk_widget_hide(GTK_WIDGET(files->recovery_notice));
  if (files->orphan == NULL)
    return;
  name = files->orphan->origin.path != NULL
             ? g_filename_display_basename(files->orphan->origin.path)
             : g_strdup(files->orphan->setup ? files->orphan->setup->model->title : _("Untitled"));
  text = g_strdup_printf(_("An earlier run left unsaved changes to “%s”."), name);
  app_notice_show(files->recovery_notice, text, _("Recover"), "win.recover", _("Discard"),
                  "win.discard-recovery", NULL);
}

void
app_files_discard_recovery(AppFiles *files)
{
  if (files->orphan == NULL)
    return;
  g_clear_pointer(&files->orphan, app_source_free);
  app_journal_drop_orphan(files->journal);
  offer_orphan(files);
}

static void
open_orphan(AppFiles *files)
{
  /* Opening writes it to this run's own record, before the old one goes. */
  show_source(files, files->orphan);
  app_files_discard_recovery(files);
  app_window_toast(files->window, _("Unsaved changes were recovered"));
}

void
app_files_recover(AppFiles *files)
{
  if (files->orphan != NULL)
    app_files_guard(files, open_orphan);
}

/* A file that has changed since is read afresh, and one that is gone leaves its text behind. */
static void
open_last(AppFiles *files)
{
  g_autoptr(AppSource) last = app_journal_load_last(files->journal);
  g_autoptr(AppSource) fresh = NULL;
  g_autofree char *checksum = last != NULL ? app_origin_read_checksum(&last->origin) : NULL;

  if (last == NULL)
    return;
  if (checksum == NULL)
    app_origin_clear(&last->origin);
  else if (last->origin.writable && !g_str_equal(checksum, last->origin.checksum))
    fresh = app_source_read(last->origin.path, NULL, NULL);
  /* Reset goes back to what the file holds, whatever the record says. */
  if (last->origin.writable)
    g_clear_pointer(&last->defaults, dde_setup_unref);
  show_source(files, fresh != NULL ? fresh : last);
}

void
app_files_resume(AppFiles *files, const char *model)
{
  g_autoptr(GError) error = NULL;

  files->journal = app_journal_new(files->document, app_window_get_session(files->window));
  offer_orphan(files);
  if (model != NULL)
    error = app_files_open(files, model, NULL);
  else if (files->orphan != NULL)
    open_orphan(files);
  else
    open_last(files);

  /* As well as in the window, as there may be nobody at the screen. */
  if (error != NULL)
    g_printerr("%s\n", error->message);
}
