#include "app/export/app-export.h"

#include <glib/gi18n.h>

#define DIALOG_KEY "app-export-dialog"
#define SETTINGS_KEY "app-export-settings"

AppExportDialog *
app_export_get_dialog(AppWindow *window)
{
  AppExportDialog *dialog = g_object_get_data(G_OBJECT(window), DIALOG_KEY);

  if (dialog == NULL) {
    GSettings *settings = g_object_get_data(G_OBJECT(window), SETTINGS_KEY);

    dialog = g_object_new(APP_TYPE_EXPORT_DIALOG, "transient-for", window, NULL);
    g_object_set_data(G_OBJECT(window), DIALOG_KEY, dialog);
    g_signal_connect_object(dialog, "done", G_CALLBACK(app_window_toast), window,
                            G_CONNECT_SWAPPED);
    if (settings != NULL)
      app_export_dialog_remember(dialog, settings);
  }
  return dialog;
}

static gboolean
has_figure(AppWindow *window)
{
  if (app_plot_get_figure(app_page_get_plot(app_window_get_page(window))) != NULL)
    return TRUE;
  app_window_toast(window, _("There is no figure to export"));
  return FALSE;
}

static void
export_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
  const gboolean data = g_str_equal(g_action_get_name(G_ACTION(action)), "export-data");

  if (has_figure(window))
    app_export_dialog_present(app_export_get_dialog(window), app_window_get_page(window),
                              data ? "csv" : NULL);
}

static void
copy_image_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
  if (has_figure(window))
    app_export_dialog_copy_image(app_export_get_dialog(window), app_window_get_page(window));
}

void
app_export_attach(AppWindow *window, GSettings *settings)
{
  static const GActionEntry actions[] = {
      {.name = "export", .activate = export_action},
      {.name = "export-data", .activate = export_action},
      {.name = "copy-image", .activate = copy_image_action},
  };
  GMenu *menu = app_window_get_menu(window, APP_MENU_EXPORT);
  GtkWidget *button = gtk_button_new_with_mnemonic(_("_Export…"));

  g_object_set_data(G_OBJECT(window), SETTINGS_KEY, settings);
  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
  app_window_add_shortcut(window, "win.export", "<Control>e");
  app_window_add_shortcut(window, "win.export-data", "<Control><Shift>e");
  app_window_add_shortcut(window, "win.copy-image", "<Control><Shift>c");

  g_menu_append(menu, _("_Export Figure…"), "win.export");
  g_menu_append(menu, _("Export _Data…"), "win.export-data");
  g_menu_append(menu, _("_Copy as Image"), "win.copy-image");

  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.export");
  gtk_widget_set_tooltip_text(button, _("Save the figure as PNG, SVG or PDF, or its data as CSV"));
  app_window_add_widget(window, APP_SLOT_HEADER_END, button);
}
