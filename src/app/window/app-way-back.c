#include "app/window/app-way-back.h"

#include <glib/gi18n.h>

#include "app/widgets/app-notice.h"

#define KEY "app-way-back"

typedef struct {
  AppWindow *window; /* borrowed, as are the next two */
  AppNotice *notice;
  GSimpleAction *action;
  DdeSetup *before; /* or NULL */
} WayBack;

static void
forget(WayBack *self)
{
  g_clear_pointer(&self->before, dde_setup_unref);
  g_simple_action_set_enabled(self->action, FALSE);
  gtk_widget_hide(GTK_WIDGET(self->notice));
}

static void
point_opened_cb(WayBack *self, AppPage *page, const DdeSetup *before)
{
  /* Translators: %s is the name of a page, such as "Sweep". */
  g_autofree char *text =
      g_strdup_printf(_("This run is a point of the %s page."), _(APP_PAGE_GET_CLASS(page)->title));

  forget(self);
  self->before = dde_setup_ref(before);
  g_simple_action_set_enabled(self->action, TRUE);
  app_notice_show(self->notice, text, _("Go Back"), "win.back", NULL);
}

static void
back_cb(WayBack *self)
{
  g_autoptr(DdeSetup) before = g_steal_pointer(&self->before);

  app_session_set_setup(app_window_get_session(self->window), before);
}

/* Going back would undo an edit of the equations too. */
static void
session_changed_cb(GObject *window, AppChange changes)
{
  if (changes & APP_CHANGE_MODEL)
    forget(g_object_get_data(window, KEY));
}

static void
way_back_free(gpointer data)
{
  g_clear_pointer(&((WayBack *) data)->before, dde_setup_unref);
  g_free(data);
}

void
app_way_back_attach(AppWindow *window)
{
  g_autoptr(GSimpleAction) action = g_simple_action_new("back", NULL);
  const WayBack way = {window, g_object_new(APP_TYPE_NOTICE, "name", "way_back", NULL), action,
                       NULL};
  WayBack *self = g_memdup2(&way, sizeof way);

  g_object_set_data_full(G_OBJECT(window), KEY, self, way_back_free);
  g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
  app_window_add_shortcut(window, "win.back", "<Alt>Left");
  app_window_add_widget(window, APP_SLOT_TOP, GTK_WIDGET(self->notice));
  g_signal_connect_swapped(action, "activate", G_CALLBACK(back_cb), self);
  g_signal_connect_swapped(window, "point-opened", G_CALLBACK(point_opened_cb), self);
  g_signal_connect_swapped(window, "page-changed", G_CALLBACK(forget), self);
  g_signal_connect_object(app_window_get_session(window), "changed", G_CALLBACK(session_changed_cb),
                          window, G_CONNECT_SWAPPED);
  forget(self);
}
