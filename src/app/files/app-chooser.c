/* The dialog that asks for a file. */
#include "app/files/app-files-private.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_NAME_LENGTH 48

static void
response_cb(AppFiles *files, int response)
{
  g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&files->chooser);
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;

  if (file != NULL && g_file_peek_path(file) != NULL)
    files->chosen(files, g_file_peek_path(file));
  else if (file != NULL)
    app_show_error(GTK_WINDOW(files->window), _("Could Not Use the File"),
                   _("The file is not on this computer. Copy it here first."));
}

static void
add_filter(GtkFileChooser *chooser, const char *name, const char *const *suffixes)
{
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

  gtk_file_filter_set_name(filter, name);
  if (suffixes == NULL)
    gtk_file_filter_add_pattern(filter, "*");
  for (; suffixes != NULL && *suffixes != NULL; suffixes++)
    gtk_file_filter_add_suffix(filter, *suffixes);
  gtk_file_chooser_add_filter(chooser, filter);
}

/* The file's name with the extension of a model, or else the title in lower case with hyphens. */
static char *
suggest_name(const AppFiles *files)
{
  g_autofree char *name = app_document_get_name(files->document);
  GString *stem = g_string_new(NULL);

  if (app_document_get_origin(files->document)->path != NULL) {
    const char *dot = strrchr(name, '.');

    g_string_append_len(stem, name, dot != NULL ? dot - name : -1);
  } else {
    for (const char *p = name; *p != '\0' && stem->len < MAX_NAME_LENGTH; p = g_utf8_next_char(p)) {
      if (g_unichar_isalnum(g_utf8_get_char(p)))
        g_string_append_unichar(stem, g_unichar_tolower(g_utf8_get_char(p)));
      else if (stem->len > 0 && !g_str_has_suffix(stem->str, "-"))
        g_string_append_c(stem, '-');
    }
    if (g_str_has_suffix(stem->str, "-"))
      g_string_truncate(stem, stem->len - 1);
  }
  return g_string_free(g_string_append(stem, stem->len > 0 ? ".dde" : "model.dde"), FALSE);
}

void
app_files_choose(AppFiles *files, GtkFileChooserAction action, AppFilesChosen chosen)
{
  const gboolean saving = action == GTK_FILE_CHOOSER_ACTION_SAVE;
  const char *path = app_document_get_origin(files->document)->path;
  GtkFileChooser *chooser;

  if (app_files_is_asking(files))
    return;
  files->chosen = chosen;
  files->chooser = gtk_file_chooser_native_new(saving ? _("Save the Model") : _("Open a Model"),
                                               GTK_WINDOW(files->window), action, NULL, NULL);
  chooser = GTK_FILE_CHOOSER(files->chooser);

  if (path != NULL) {
    g_autofree char *parent = g_path_get_dirname(path);
    g_autoptr(GFile) folder = g_file_new_for_path(parent);

    if (g_file_test(parent, G_FILE_TEST_IS_DIR))
      gtk_file_chooser_set_current_folder(chooser, folder, NULL);
  }
  if (saving) {
    g_autofree char *name = suggest_name(files);

    gtk_file_chooser_set_current_name(chooser, name);
  } else {
    add_filter(chooser, _("Models, Figures and Lessons"),
               (const char *const[]){"dde", "ode", "png", "svg", "lesson", NULL});
    add_filter(chooser, _("All Files"), NULL);
  }

  g_signal_connect_swapped(files->chooser, "response", G_CALLBACK(response_cb), files);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(files->chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(files->chooser));
}
