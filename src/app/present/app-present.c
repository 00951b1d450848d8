#include "app/present/app-present.h"

#include <glib/gi18n.h>

#include "app/lessons/app-lesson-view.h"
#include "app/present/app-deck.h"
#include "app/present/app-ghosts.h"
#include "app/present/app-player.h"
#include "app/widgets/app-widget.h"

#define EMPHASIS 1.4
/* A projector with more pixels shows them no larger, so on one this size everything grows. */
#define LARGE_WIDTH 1600
#define LARGE_HEIGHT 1000
#define LARGE_EMPHASIS 2.0

typedef struct {
  AppWindow *window; /* borrowed, as is the next */
  GtkWidget *deck;   /* made on first use */
  gboolean presenting;
  gboolean had_sidebar;
  gboolean had_editor;
} Presenter;

static gboolean
screen_is_large(GtkWidget *window)
{
  const GdkRectangle screen = app_widget_get_screen(window);

  return screen.width >= LARGE_WIDTH && screen.height >= LARGE_HEIGHT;
}

static void
change_state_cb(GSimpleAction *action, GVariant *state, gpointer data)
{
  Presenter *self = data;
  const gboolean on = g_variant_get_boolean(state);
  GtkWidget *window = GTK_WIDGET(self->window);
  GtkWidget *sidebar = GTK_WIDGET(app_window_get_sidebar(self->window));
  const gboolean large = on && screen_is_large(window);

  if (on == self->presenting)
    return;
  self->presenting = on;
  g_simple_action_set_state(action, state);
  if (self->deck == NULL) {
    self->deck = app_deck_new(self->window);
    app_window_add_widget(self->window, APP_SLOT_BELOW_PAGES, self->deck);
  }
  if (on) {
    g_autoptr(GVariant) editor = g_action_group_get_action_state(G_ACTION_GROUP(window), "editor");

    self->had_editor = g_variant_get_boolean(editor);
    self->had_sidebar = gtk_widget_get_visible(sidebar);
  }
  if (self->had_editor)
    g_action_group_change_action_state(G_ACTION_GROUP(window), "editor",
                                       g_variant_new_boolean(!on));

  app_widget_set_class(window, "presenting", on);
  app_widget_set_class(window, "large", large);
  gtk_widget_grab_focus(GTK_WIDGET(app_page_get_plot(app_window_get_page(self->window))));
  gtk_widget_set_visible(app_window_get_header_bar(self->window), !on);
  gtk_widget_set_visible(sidebar, !on && self->had_sidebar);
  gtk_widget_set_visible(self->deck, on);
  app_lesson_view_set_on_top(self->window, !on);
  app_session_set_emphasis(app_window_get_session(self->window), large ? LARGE_EMPHASIS
                                                                 : on  ? EMPHASIS
                                                                       : 1);
  if (on)
    gtk_window_fullscreen(GTK_WINDOW(window));
  else
    gtk_window_unfullscreen(GTK_WINDOW(window));
}

static gboolean
escape_cb(GtkWidget *window, GVariant *arguments, gpointer data)
{
  const gboolean was_presenting = ((const Presenter *) data)->presenting;

  g_action_group_change_action_state(G_ACTION_GROUP(window), "present",
                                     g_variant_new_boolean(FALSE));
  return was_presenting;
}

/* The desktop has its own ways out of full screen, and the header bar must then come back. */
static void
fullscreened_cb(GtkWindow *window, GParamSpec *spec, gpointer data)
{
  if (!gtk_window_is_fullscreen(window) && gtk_widget_get_mapped(GTK_WIDGET(window)))
    escape_cb(GTK_WIDGET(window), NULL, data);
}

void
app_present_attach(AppWindow *window)
{
  static const GActionEntry actions[] = {
      {.name = "present", .state = "false", .change_state = change_state_cb},
  };
  Presenter *self = g_new0(Presenter, 1);
  GtkEventController *keys = gtk_shortcut_controller_new();

  self->window = window;
  g_object_set_data_full(G_OBJECT(window), "app-presenter", self, g_free);
  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), self);
  app_window_add_shortcut(window, "win.present", "F11");
  g_menu_append(app_window_get_menu(window, APP_MENU_VIEW), _("_Present"), "win.present");
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(keys),
      gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                       gtk_callback_action_new(escape_cb, self, NULL)));
  gtk_widget_add_controller(GTK_WIDGET(window), keys);
  g_signal_connect(window, "notify::fullscreened", G_CALLBACK(fullscreened_cb), self);

  app_player_attach(window);
  app_ghosts_attach(window);
}
