/* The dialog that asks for a file. */
#include "app/files/app-files-private.h"

#include <glib/gi18n.h>
#include <string.h>

/* The file's name with the extension of a model, or else one made from the title. */
static char *
suggest_name(const AppFiles *files)
{
  g_autofree char *name = app_document_get_name(files->document);
  const char *dot = strrchr(name, '.');
  g_autofree char *stem = app_document_get_origin(files->document)->path == NULL
                              ? app_name_from_title(name)
                              : g_strndup(name, dot != NULL ? (gsize) (dot - name) : strlen(name));

  return g_strconcat(*stem != '\0' ? stem : "model", ".dde", NULL);
}

void
app_files_choose(AppFiles *files, GtkFileChooserAction action, AppFilesChosen chosen)
{
  const gboolean saving = action == GTK_FILE_CHOOSER_ACTION_SAVE;
  const char *path = app_document_get_origin(files->document)->path;
  GtkFileChooser *chooser;

  if (app_files_is_asking(files))
    return;
  chooser = app_chooser_new(&files->chooser, files->window,
                            saving ? _("Save the Model") : _("Open a Model"), action,
                            (AppChosen) chosen, files);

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
    app_chooser_add_filter(chooser, _("Models, Figures and Lessons"),
                           (const char *const[]){"dde", "ode", "png", "svg", "lesson", NULL});
    app_chooser_add_filter(chooser, _("All Files"), NULL);
  }

  gtk_native_dialog_show(GTK_NATIVE_DIALOG(files->chooser));
}
