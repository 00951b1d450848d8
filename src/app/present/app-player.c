#include "app/present/app-player.h"

#include <glib/gi18n.h>
#include <math.h>

#define KEY "app-player"
#define BUTTON_KEY "app-player-button"
#define SECONDS_ACROSS 10.0
/* After a stall the knob goes on from where it was, instead of leaping. */
#define LONGEST_FRAME 0.1

typedef struct {
  AppSession *session; /* borrowed, like all of these */
  GPtrArray *sets;     /* of AppSliders */
  AppSlider *slider;   /* the one that plays, or NULL */
  guint tick;
  gint64 last_frame;
  double place; /* from 0 to 1 on the way up, and on to 2 on the way down */
  gboolean moving;
} Player;

static GtkToggleButton *
button_of(gpointer slider)
{
  return g_object_get_data(slider, BUTTON_KEY);
}

static void
stop(Player *self)
{
  AppSlider *slider = g_steal_pointer(&self->slider);

  if (slider == NULL)
    return;
  gtk_widget_remove_tick_callback(GTK_WIDGET(slider), self->tick);
  gtk_toggle_button_set_active(button_of(slider), FALSE);
  app_session_set_dragging(self->session, FALSE);
}

static gboolean
tick_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  Player *self = data;
  const gint64 now = gdk_frame_clock_get_frame_time(clock);
  const double seconds = (double) (now - self->last_frame) / G_USEC_PER_SEC;

  self->last_frame = now;
  self->place = fmod(self->place + CLAMP(seconds, 0, LONGEST_FRAME) / SECONDS_ACROSS, 2);
  self->moving = TRUE;
  /* Each time, as the release of another slider ends the drag. */
  app_session_set_dragging(self->session, TRUE);
  app_slider_move_to(APP_SLIDER(widget), 1 - fabs(1 - self->place));
  self->moving = FALSE;
  return G_SOURCE_CONTINUE;
}

static void
toggled_cb(Player *self, GtkToggleButton *button)
{
  GtkWidget *slider = gtk_widget_get_ancestor(GTK_WIDGET(button), APP_TYPE_SLIDER);
  const gboolean playing = gtk_toggle_button_get_active(button);

  gtk_button_set_icon_name(GTK_BUTTON(button), playing ? "media-playback-pause-symbolic"
                                                       : "media-playback-start-symbolic");
  stop(self);
  if (!playing)
    return;
  self->slider = APP_SLIDER(slider);
  self->place = app_slider_get_position(self->slider);
  self->last_frame = g_get_monotonic_time();
  self->tick = gtk_widget_add_tick_callback(slider, tick_cb, self, NULL);
}

static void
unmap_cb(Player *self, AppSlider *slider)
{
  if (slider == self->slider)
    stop(self);
}

static void
moved_cb(Player *self, double value, AppSlider *slider)
{
  if (slider == self->slider && !self->moving)
    stop(self);
}

static void
add_button(Player *self, AppSlider *slider)
{
  GtkWidget *button =
      g_object_new(GTK_TYPE_TOGGLE_BUTTON, "name", "play", "icon-name",
                   "media-playback-start-symbolic", "tooltip-text", _("Play Through the Range"),
                   "valign", GTK_ALIGN_CENTER, "has-frame", FALSE, NULL);

  gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 _("Play Through the Range"), -1);
  gtk_accessible_update_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_DESCRIBED_BY,
                                 app_slider_get_scale(slider), NULL, -1);
  gtk_widget_add_css_class(button, "play");
  gtk_widget_add_css_class(GTK_WIDGET(slider), "playable");
  app_slider_add_suffix(slider, button);
  g_object_set_data(G_OBJECT(slider), BUTTON_KEY, button);
  g_signal_connect_swapped(button, "toggled", G_CALLBACK(toggled_cb), self);
  g_signal_connect_swapped(slider, "moved", G_CALLBACK(moved_cb), self);
  g_signal_connect_swapped(slider, "unmap", G_CALLBACK(unmap_cb), self);
}

static void
play_action(GSimpleAction *action, GVariant *parameter, gpointer window)
{
  Player *self = g_object_get_data(window, KEY);
  GtkWidget *focus = gtk_window_get_focus(window);
  GtkWidget *slider = focus != NULL ? gtk_widget_get_ancestor(focus, APP_TYPE_SLIDER) : NULL;

  if (self->slider != NULL) {
    stop(self);
    return;
  }
  /* The focus stays for a frame on a slider that has gone. */
  if (slider != NULL && !gtk_widget_get_mapped(slider))
    slider = NULL;
  for (guint i = 0; slider == NULL && i < self->sets->len; i++)
    if (gtk_widget_get_mapped(self->sets->pdata[i]))
      slider = gtk_widget_get_first_child(self->sets->pdata[i]);
  if (slider != NULL && button_of(slider) != NULL && gtk_widget_get_mapped(slider))
    gtk_toggle_button_set_active(button_of(slider), TRUE);
}

static void
session_changed_cb(AppWindow *window, AppChange changes)
{
  if (changes & APP_CHANGE_OPENED)
    stop(g_object_get_data(G_OBJECT(window), KEY));
}

static void
player_free(gpointer data)
{
  g_ptr_array_unref(((Player *) data)->sets);
  g_free(data);
}

void
app_player_add_sliders(AppWindow *window, AppSliders *sliders)
{
  Player *self = g_object_get_data(G_OBJECT(window), KEY);

  g_ptr_array_add(self->sets, sliders);
  for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(sliders)); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    add_button(self, APP_SLIDER(child));
  g_signal_connect_swapped(sliders, "slider-added", G_CALLBACK(add_button), self);
}

void
app_player_attach(AppWindow *window)
{
  static const GActionEntry actions[] = {{.name = "play", .activate = play_action}};
  AppSidebar *sidebar = app_window_get_sidebar(window);
  Player *self = g_new0(Player, 1);

  self->session = app_window_get_session(window);
  self->sets = g_ptr_array_new();
  g_object_set_data_full(G_OBJECT(window), KEY, self, player_free);
  g_signal_connect_object(self->session, "changed", G_CALLBACK(session_changed_cb), window,
                          G_CONNECT_SWAPPED);
  g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
  app_window_add_shortcut(window, "win.play", "F5");
  app_player_add_sliders(window, app_sidebar_get_sliders(sidebar, APP_SLIDERS_MAIN));
  app_player_add_sliders(window, app_sidebar_get_sliders(sidebar, APP_SLIDERS_OTHERS));
}
