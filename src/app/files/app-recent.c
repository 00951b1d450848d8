#include "app/files/app-recent.h"

#include <glib/gi18n.h>
#include <gtk/gtk.h>

#define APPLICATION "SamScope"
/* The file chooser lists every export under the application too, but in no group. */
#define GROUP "samscope-explorations"
#define MAX_ITEMS 10

void
app_recent_add(const char *path)
{
  g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
  g_autofree char *type = g_content_type_guess(path, NULL, 0, NULL);
  const GtkRecentData data = {.mime_type = type,
                              .app_name = (char *) APPLICATION,
                              .app_exec = (char *) "samscope %f",
                              .groups = (char *[]){(char *) GROUP, NULL}};

  /* GTK warns if it cannot store the list. */
  if (uri != NULL && g_mkdir_with_parents(g_get_user_data_dir(), 0700) == 0)
    gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

static int
compare_newest_first(gconstpointer a, gconstpointer b)
{
  return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *) b),
                             gtk_recent_info_get_modified((GtkRecentInfo *) a));
}

static void
append_file(GMenu *menu, const char *uri, const char *path)
{
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *folder_name = g_filename_display_basename(folder);
  g_autofree char *name = g_filename_display_basename(path);
  g_autoptr(GString) label = g_string_new(NULL);
  g_autoptr(GMenuItem) item = NULL;

  g_string_printf(label, "%s – %s", name, folder_name);
  g_string_replace(label, "_", "__", 0);
  item = g_menu_item_new(label->str, NULL);
  g_menu_item_set_action_and_target(item, "win.open-uri", "s", uri);
  g_menu_append_item(menu, item);
}

static void
fill(GMenu *menu)
{
  GList *infos = g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()),
                             compare_newest_first);
  guint count = 0;

  g_menu_remove_all(menu);
  for (const GList *info = infos; info != NULL && count < MAX_ITEMS; info = info->next) {
    const char *uri = gtk_recent_info_get_uri(info->data);
    g_autofree char *path = g_filename_from_uri(uri, NULL, NULL);

    if (path != NULL && gtk_recent_info_has_application(info->data, APPLICATION) &&
        (gtk_recent_info_has_group(info->data, GROUP) ||
         g_regex_match_simple("\\.(dde|ode|lesson)$", uri, G_REGEX_CASELESS, 0)) &&
        g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
      append_file(menu, uri, path);
      count++;
    }
  }
  /* An item whose action does not exist is shown dimmed. */
  if (count == 0)
    g_menu_append(menu, _("No Recent Files"), "win.none");
  g_list_free_full(infos, (GDestroyNotify) gtk_recent_info_unref);
}

GMenuModel *
app_recent_new_menu(void)
{
  GMenu *menu = g_menu_new();

  fill(menu);
  g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(fill), menu,
                          G_CONNECT_SWAPPED);
  return G_MENU_MODEL(menu);
}
