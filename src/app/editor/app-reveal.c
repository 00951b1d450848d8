#include "app/editor/app-reveal.h"

#define FRAMES_TO_LAY_OUT 2
#define MARGIN 8

typedef struct {
  char *name;
  guint frames;
} Reveal;

static GtkWidget *
find_slider(AppSidebar *sidebar, AppSlidersKind kind, const char *name)
{
  GtkWidget *slider =
      gtk_widget_get_first_child(GTK_WIDGET(app_sidebar_get_sliders(sidebar, kind)));

  while (slider != NULL && !g_str_equal(gtk_widget_get_name(slider), name))
    slider = gtk_widget_get_next_sibling(slider);
  return slider;
}

static void
scroll_to(GtkWidget *widget)
{
  GtkWidget *viewport = gtk_widget_get_ancestor(widget, GTK_TYPE_VIEWPORT);
  graphene_rect_t bounds;

  if (viewport != NULL &&
      gtk_widget_compute_bounds(widget, gtk_viewport_get_child(GTK_VIEWPORT(viewport)), &bounds))
    gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)),
                              bounds.origin.y, bounds.origin.y + bounds.size.height + 3 * MARGIN);
}

static gboolean
tick_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  AppSidebar *sidebar = APP_SIDEBAR(widget);
  Reveal *reveal = data;
  GtkWidget *target = GTK_WIDGET(app_sidebar_get_sliders(sidebar, APP_SLIDERS_MAIN));

  if (reveal->frames++ < FRAMES_TO_LAY_OUT)
    return G_SOURCE_CONTINUE;
  if (reveal->name != NULL && find_slider(sidebar, APP_SLIDERS_OTHERS, reveal->name) != NULL)
    target = find_slider(sidebar, APP_SLIDERS_OTHERS, reveal->name);
  scroll_to(target);
  return G_SOURCE_REMOVE;
}

/* Opens the expander that holds the other sliders. */
static void
expand(GtkWidget *widget)
{
  if (GTK_IS_EXPANDER(widget) && APP_IS_SLIDERS(gtk_expander_get_child(GTK_EXPANDER(widget))))
    gtk_expander_set_expanded(GTK_EXPANDER(widget), TRUE);
  else
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
      expand(child);
}

static void
reveal_free(gpointer data)
{
  g_free(((Reveal *) data)->name);
  g_free(data);
}

void
app_reveal_slider(AppSidebar *sidebar, const char *name)
{
  Reveal *reveal = g_new0(Reveal, 1);

  if (name != NULL && find_slider(sidebar, APP_SLIDERS_MAIN, name) == NULL)
    expand(GTK_WIDGET(sidebar));
  reveal->name = g_strdup(name);
  gtk_widget_add_tick_callback(GTK_WIDGET(sidebar), tick_cb, reveal, reveal_free);
}
