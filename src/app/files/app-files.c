#include "app/files/app-files-private.h"

#include <glib/gi18n.h>

#include "app/editor/app-reference.h"
#include "app/files/app-recent.h"

#define FILES_KEY "app-files"

static AppFiles *
files_of(gpointer window)
{
  return g_object_get_data(window, FILES_KEY);
}

gboolean
app_files_is_asking(const AppFiles *files)
{
  return files->question != NULL || files->chooser != NULL;
}

static void
answered_cb(AppFiles *files)
{
  g_clear_weak_pointer(&files->question);
}

void
app_files_ask(AppFiles *files, GObject *alert, GCallback answered)
{
  g_set_weak_pointer(&files->question, alert);
  g_signal_connect_swapped(alert, "response", G_CALLBACK(answered_cb), files);
  g_signal_connect_swapped(alert, "response", answered, files);
}

static void
open_path(AppFiles *files, const char *path_or_name)
{
  GError *shown = app_files_open(files, path_or_name, NULL);

  g_clear_error(&shown);
}

static void
new_model(AppFiles *files)
{
  g_autofree char *text = app_reference_template();
  g_autoptr(DdeModel) model = dde_model_parse(text, -1, NULL, NULL);
  AppSource *source = app_source_new(NULL);

  source->is_new = TRUE;
  if (model != NULL)
    source->setup = dde_setup_new(model);
  else
    source->text = g_steal_pointer(&text);
  app_files_open_source(files, source);
}

static void
choose_and_open(AppFiles *files)
{
  app_files_choose(files, GTK_FILE_CHOOSER_ACTION_OPEN, open_path);
}

static void
save(AppFiles *files)
{
  app_files_save(files, NULL);
}

static void
save_as(AppFiles *files)
{
  app_files_save_as(files, NULL);
}

static void
reload(AppFiles *files)
{
  g_autofree char *path = g_strdup(app_document_get_origin(files->document)->path);

  if (path != NULL)
    open_path(files, path);
}

static void
open_model(AppFiles *files, GVariant *name)
{
  open_path(files, g_variant_get_string(name, NULL));
}

static void
open_uri(AppFiles *files, GVariant *uri)
{
  g_autofree char *path = g_filename_from_uri(g_variant_get_string(uri, NULL), NULL, NULL);

  if (path != NULL)
    open_path(files, path);
}

static gboolean
drop_cb(AppFiles *files, const GValue *value)
{
  const GSList *dropped = g_value_get_boxed(value);

  if (dropped == NULL || dropped->next != NULL || g_file_peek_path(dropped->data) == NULL) {
    app_window_toast(files->window, _("Drop one file from this computer"));
    return FALSE;
  }
  open_path(files, g_file_peek_path(dropped->data));
  return TRUE;
}

static gboolean
open_requested_cb(AppFiles *files, const DdeSetup *setup)
{
  app_files_open_setup(files, setup);
  return TRUE;
}

static gboolean
destroy_cb(gpointer window)
{
  gtk_window_destroy(window);
  return G_SOURCE_REMOVE;
}

/* Not from within the answer: GTK cannot dispose of a dialog whose parent has gone before it. */
static void
destroy_window(AppFiles *files)
{
  g_idle_add_full(G_PRIORITY_HIGH, destroy_cb, g_object_ref(files->window), g_object_unref);
}

static gboolean
close_request_cb(AppFiles *files)
{
  if (!app_document_is_unsaved(files->document))
    return FALSE;
  app_files_guard(files, destroy_window);
  return TRUE;
}

static const char *
describe_state(const AppFiles *files)
{
  const AppOrigin *origin = app_document_get_origin(files->document);

  if (app_document_is_unsaved(files->document))
    return _("Unsaved changes");
  if (origin->writable)
    return _("Saved");
  return origin->path != NULL ? _("Edited as a copy") : _("A copy, not yet saved");
}

static void
document_changed_cb(AppFiles *files)
{
  g_autofree char *name = app_document_get_name(files->document);
  /* Translators: the window's title; %s is the name of the file or the title of the model. */
  g_autofree char *plain = g_strdup_printf(_("%s – SamScope"), name);
  g_autofree char *title =
      g_strconcat(app_document_is_unsaved(files->document) ? "• " : "", plain, NULL);

  app_window_set_unsaved(files->window, app_document_is_unsaved(files->document));
  app_editor_set_caption(files->editor, name, describe_state(files));
  if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(files->window))) != 0)
    gtk_window_set_title(GTK_WINDOW(files->window), title);
}

static void
document_replaced_cb(AppFiles *files)
{
  gtk_widget_hide(GTK_WIDGET(files->notice));
  document_changed_cb(files);
}

static void
document_outdated_cb(AppFiles *files)
{
  g_autofree char *name = app_document_get_name(files->document);
  g_autofree char *text = g_strdup_printf(_("“%s” has changed on disk."), name);

  app_notice_show(files->notice, text, _("Reload"), "win.reload", NULL);
}

/* The window may outlive its time on screen, and the process may end before it is finalized. */
static void
shut_down(AppFiles *files)
{
  g_signal_handlers_disconnect_by_data(files->document, files);
  g_clear_pointer(&files->journal, app_journal_close);
  if (files->question != NULL)
    g_signal_handlers_disconnect_by_data(files->question, files);
  g_clear_weak_pointer(&files->question);
  app_chooser_close(&files->chooser);
}

static void
files_free(gpointer data)
{
  AppFiles *files = data;

  shut_down(files);
  g_object_unref(files->document);
  g_clear_pointer(&files->orphan, app_source_free);
  g_clear_pointer(&files->incoming, app_source_free);
  g_clear_pointer(&files->imported, dde_model_unref);
  g_free(files->target);
  g_free(files);
}

static void
add_actions(AppFiles *files)
{
  const struct {
    const char *name;
    GCallback callback;
    const GVariantType *parameter;
    const char *accelerator;
  } entries[] = {
      {"new", G_CALLBACK(new_model), NULL, "<Control>n"},
      {"open", G_CALLBACK(choose_and_open), NULL, "<Control>o"},
      {"save", G_CALLBACK(save), NULL, "<Control>s"},
      {"save-as", G_CALLBACK(save_as), NULL, "<Control><Shift>s"},
      {"open-model", G_CALLBACK(open_model), G_VARIANT_TYPE_STRING, NULL},
      {"open-uri", G_CALLBACK(open_uri), G_VARIANT_TYPE_STRING, NULL},
      {"reload", G_CALLBACK(reload), NULL, NULL},
      {"import-warnings", G_CALLBACK(app_files_show_import_warnings), NULL, NULL},
      {"recover", G_CALLBACK(app_files_recover), NULL, NULL},
      {"discard-recovery", G_CALLBACK(app_files_discard_recovery), NULL, NULL},
  };
  GMenu *menu = app_window_get_menu(files->window, APP_MENU_FILE);
  g_autoptr(GMenuModel) recent = app_recent_new_menu();

  for (gsize i = 0; i < G_N_ELEMENTS(entries); i++) {
    g_autoptr(GSimpleAction) action = g_simple_action_new(entries[i].name, entries[i].parameter);
    g_autofree char *detailed = g_strconcat("win.", entries[i].name, NULL);

    g_signal_connect_swapped(action, "activate", entries[i].callback, files);
    g_action_map_add_action(G_ACTION_MAP(files->window), G_ACTION(action));
    if (entries[i].accelerator != NULL)
      app_window_add_shortcut(files->window, detailed, entries[i].accelerator);
  }

  g_menu_append(menu, _("_New Model"), "win.new");
  g_menu_append(menu, _("_Open…"), "win.open");
  g_menu_append_submenu(menu, _("Open Recen_t"), recent);
  g_menu_append(menu, _("_Save"), "win.save");
  g_menu_append(menu, _("Sa_ve As…"), "win.save-as");
}

static AppNotice *
add_notice(AppWindow *window, const char *name)
{
  AppNotice *notice = g_object_new(APP_TYPE_NOTICE, "name", name, NULL);

  app_window_add_widget(window, APP_SLOT_TOP, GTK_WIDGET(notice));
  return notice;
}

void
app_files_attach(AppWindow *window, AppEditor *editor)
{
  AppFiles *files = g_new0(AppFiles, 1);
  GtkDropTarget *drop = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  files->window = window;
  files->editor = editor;
  files->document = app_document_new(app_editor_get_draft(editor));
  files->notice = add_notice(window, "notice");
  files->recovery_notice = add_notice(window, "recovery");
  g_object_set_data_full(G_OBJECT(window), FILES_KEY, files, files_free);
  add_actions(files);

  /* Ahead of the editor and the fields, which would take a file's name as text. */
  gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(drop), GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(drop, "drop", G_CALLBACK(drop_cb), files);
  gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(drop));

  g_signal_connect_swapped(window, "open-requested", G_CALLBACK(open_requested_cb), files);
  g_signal_connect_swapped(window, "close-request", G_CALLBACK(close_request_cb), files);
  g_signal_connect_swapped(window, "unrealize", G_CALLBACK(shut_down), files);
  g_signal_connect_swapped(files->document, "changed", G_CALLBACK(document_changed_cb), files);
  g_signal_connect_swapped(files->document, "replaced", G_CALLBACK(document_replaced_cb), files);
  g_signal_connect_swapped(files->document, "outdated", G_CALLBACK(document_outdated_cb), files);
  document_changed_cb(files);
}

void
app_files_start(AppWindow *window, const char *model)
{
  app_files_resume(files_of(window), model);
}

AppDocument *
app_files_get_document(AppWindow *window)
{
  return files_of(window)->document;
}
