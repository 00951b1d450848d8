#include "app/help/app-help.h"

#include <glib/gi18n.h>

#define PAPER_URL "https://arxiv.org/abs/1703.07300"
#define CITATION                                                                                   \
  "J. M. Sanz-Serna and B. Zhu, <i>A stroboscopic averaging algorithm for highly oscillatory "     \
  "delay problems</i>, arXiv:1703.07300."

static void
present(gpointer dialog, gpointer window)
{
  gtk_window_set_transient_for(dialog, window);
  gtk_window_set_destroy_with_parent(dialog, TRUE);
  gtk_window_present(dialog);
}

static void
shortcuts_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
  g_autoptr(GtkBuilder) builder =
      gtk_builder_new_from_resource("/app/samscope/SamScope/help/app-shortcuts.ui");
  g_autofree char *keys = g_strdup_printf("<Alt>1...%u", app_window_count_pages(window));

  g_object_set(gtk_builder_get_object(builder, "turn_page"), "accelerator", keys, NULL);
  present(gtk_builder_get_object(builder, "shortcuts"), window);
}

static void
about_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
  g_autofree char *comments = g_strdup_printf(
      "%s\n\n%s\n\n" CITATION,
      _("Explore delay differential equations under fast periodic forcing."),
      _("SAM and the averaged system are from this paper. Please cite it when you use them:"));
  AdwAboutWindow *about = g_object_new(
      ADW_TYPE_ABOUT_WINDOW, "application-name", "SamScope", "application-icon", APP_ID, "version",
      PACKAGE_VERSION, "developer-name", _("After the method of Sanz-Serna and Zhu"), "comments",
      comments, "license-type", GTK_LICENSE_MIT_X11,
      /* Translators: say who translated, or that a machine did. */
      "translator-credits", _("translator-credits"), NULL);

  adw_about_window_add_link(about, _("Read the Paper"), PAPER_URL);
  present(about, window);
}

void
app_help_attach(AppWindow *window)
{
  static const GActionEntry actions[] = {
      {.name = "shortcuts", .activate = shortcuts_action},
      {.name = "about", .activate = about_action},
  };
  GMenu *menu = app_window_get_menu(window, APP_MENU_HELP);

  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
  app_window_add_shortcut(window, "win.shortcuts", "<Control>question");
  g_menu_append(menu, _("_Keyboard Shortcuts"), "win.shortcuts");
  g_menu_append(menu, _("A_bout SamScope"), "win.about");
}
