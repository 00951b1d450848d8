#include "app/widgets/app-dialogs.h"

#include <glib/gi18n.h>

#define MAX_NAME_LENGTH 48

/* The two have the same functions, and the older one warns where there is the newer. */
#if ADW_CHECK_VERSION(1, 5, 0)
#define ALERT(name) adw_alert_dialog_##name
#else
#define ALERT(name) adw_message_dialog_##name
#endif

GObject *
app_alert(gpointer parent, const char *heading, const char *body, GtkWidget *extra,
          const AppResponse *responses)
{
  const AppResponse close[] = {{"close", _("_Close"), ADW_RESPONSE_DEFAULT}, {NULL}};
  g_autofree char *valid = g_utf8_make_valid(body != NULL ? body : "", -1);
  gpointer alert = g_object_new(ALERT(get_type)(), "heading", heading, "body", valid, "extra-child",
                                extra, "close-response", (responses ? responses : close)->id, NULL);

  for (responses = responses ? responses : close; responses->id != NULL; responses++) {
    ALERT(add_response)(alert, responses->id, responses->label);
    ALERT(set_response_appearance)(alert, responses->id, responses->appearance);
    if (responses->appearance == ADW_RESPONSE_SUGGESTED)
      ALERT(set_default_response)(alert, responses->id);
  }
#if ADW_CHECK_VERSION(1, 5, 0)
  adw_dialog_present(alert, parent);
#else
  gtk_window_set_transient_for(alert, parent);
  gtk_window_present(alert);
#endif
  return alert;
}

void
app_show_error(gpointer parent, const char *heading, const char *body)
{
  app_alert(parent, heading, body, NULL, NULL);
}

typedef struct {
  GtkFileChooserNative **slot;
  AppChosen chosen;
  gpointer owner;
} Choice;

static void
response_cb(GtkNativeDialog *dialog, int response, const Choice *choice)
{
  g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(choice->slot);
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;

  if (file != NULL && g_file_peek_path(file) != NULL)
    choice->chosen(choice->owner, g_file_peek_path(file));
  else if (file != NULL)
    app_show_error(gtk_native_dialog_get_transient_for(dialog), _("Could Not Use the File"),
                   _("The file is not on this computer. Choose one that is."));
}

GtkFileChooser *
app_chooser_new(GtkFileChooserNative **slot, gpointer parent, const char *title,
                GtkFileChooserAction action, AppChosen chosen, gpointer owner)
{
  Choice *choice = g_memdup2(&(Choice){slot, chosen, owner}, sizeof(Choice));

  app_chooser_close(slot);
  *slot = gtk_file_chooser_native_new(title, parent, action, NULL, NULL);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(*slot), TRUE);
  g_object_set_data_full(G_OBJECT(*slot), "choice", choice, g_free);
  g_signal_connect(*slot, "response", G_CALLBACK(response_cb), choice);
  return GTK_FILE_CHOOSER(*slot);
}

void
app_chooser_close(GtkFileChooserNative **slot)
{
  if (*slot != NULL)
    gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(*slot));
  g_clear_object(slot);
}

void
app_chooser_add_filter(GtkFileChooser *chooser, const char *name, const char *const *suffixes)
{
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();

  gtk_file_filter_set_name(filter, name);
  if (suffixes == NULL)
    gtk_file_filter_add_pattern(filter, "*");
  for (; suffixes != NULL && *suffixes != NULL; suffixes++)
    gtk_file_filter_add_suffix(filter, *suffixes);
  gtk_file_chooser_add_filter(chooser, filter);
}

char *
app_name_from_title(const char *title)
{
  GString *name = g_string_new(NULL);

  for (const char *c = title; *c != '\0' && name->len < MAX_NAME_LENGTH; c = g_utf8_next_char(c)) {
    if (g_unichar_isalnum(g_utf8_get_char(c)))
      g_string_append_unichar(name, g_unichar_tolower(g_utf8_get_char(c)));
    else if (name->len > 0 && !g_str_has_suffix(name->str, "-"))
      g_string_append_c(name, '-');
  }
  return g_string_free(g_string_truncate(name, name->len - g_str_has_suffix(name->str, "-")),
                       FALSE);
}
