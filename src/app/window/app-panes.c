#include "app/window/app-panes.h"

#include "app/sidebar/app-sidebar.h"
#include "app/widgets/app-widget.h"

/* The side pane's share of the width beside the sidebar, its limits, and the least that is worth
 * leaving to the pages beside two columns. */
#define PANE_SHARE 0.36
#define PANE_MIN 340
#define PANE_MAX 640
#define PAGES_MIN 720
/* When the two share a column: its width, and the height that the sidebar keeps. */
#define COLUMN_WIDTH 440
#define SIDEBAR_SHARE 0.4
#define SIDEBAR_MOST 0.55
/* With less width than this left for the pages, all three share one column. The sidebar and the
 * side pane then take at most these shares of its height. */
#define PAGES_LEAST 560
#define DOCK_MOST 0.36
#define DOCKED_PANE_SHARE 0.34
/* A page's bars wrap at that width, which their stack does not allow for. */
#define WRAP_ROOM 70
/* Of the row under the main sliders, which shows that there is more. */
#define GLIMPSE 26

struct _AppPanes {
  GtkWidget parent_instance;
};

G_DEFINE_FINAL_TYPE(AppPanes, app_panes, GTK_TYPE_WIDGET)

typedef struct {
  GtkWidget *sidebar;
  GtkWidget *pane;
  GtkWidget *pages;
} Children;

static Children
children_of(GtkWidget *widget)
{
  GtkWidget *first = gtk_widget_get_first_child(widget);

  return (Children){first, gtk_widget_get_next_sibling(first), gtk_widget_get_last_child(widget)};
}

/* 0 for a child that is hidden. */
static int
least(GtkWidget *child, GtkOrientation orientation, int for_size)
{
  int minimum = 0;

  if (gtk_widget_should_layout(child))
    gtk_widget_measure(child, orientation, for_size, &minimum, NULL, NULL, NULL);
  return minimum;
}

static int
least_width(GtkWidget *child)
{
  return least(child, GTK_ORIENTATION_HORIZONTAL, -1);
}

static gboolean
is_docked(Children children, int width)
{
  const int column =
      gtk_widget_should_layout(children.pane) ? MAX(least_width(children.pane), PANE_MIN) : 0;

  return width - MAX(least_width(children.sidebar), column) <
         MAX(least_width(children.pages), PAGES_LEAST);
}

/* It asks for the least that any arrangement needs, so that no width is ruled out. */
static void
app_panes_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                  int *natural, int *minimum_baseline, int *natural_baseline)
{
  const Children children = children_of(widget);
  const int sidebar = least(children.sidebar, orientation, -1);
  const int pane = least(children.pane, orientation, -1);
  const int pages = least(children.pages, orientation, -1);

  *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? MAX(MAX(sidebar, pane), pages)
                                                                  : sidebar + MAX(pane, pages);
}

static void
place(GtkWidget *child, GtkAllocation area)
{
  GtkWidget *parent = gtk_widget_get_parent(child);

  if (gtk_widget_get_direction(parent) == GTK_TEXT_DIR_RTL)
    area.x = gtk_widget_get_width(parent) - area.x - area.width;
  if (gtk_widget_should_layout(child))
    gtk_widget_size_allocate(child, &area, -1);
}

/* @wanted, as far as @child can do with that and there is @room. */
static int
fit_height(GtkWidget *child, int width, double wanted, double room)
{
  return gtk_widget_should_layout(child)
             ? MAX((int) MIN(wanted, room), least(child, GTK_ORIENTATION_VERTICAL, width))
             : 0;
}

static void
dock(Children children, int width, int height)
{
  const int pages = least(children.pages, GTK_ORIENTATION_VERTICAL, width);
  const int room = height - pages - WRAP_ROOM;
  const int head = app_sidebar_measure_head(APP_SIDEBAR(children.sidebar), width);
  const int top = fit_height(children.pane, width, DOCKED_PANE_SHARE * height,
                             room - least(children.sidebar, GTK_ORIENTATION_VERTICAL, width));
  const int bottom =
      fit_height(children.sidebar, width, head + GLIMPSE, MIN(DOCK_MOST * height, room - top));
  const int middle = MAX(height - top - bottom, pages);

  place(children.pane, (GtkAllocation){0, 0, width, top});
  place(children.pages, (GtkAllocation){0, top, width, middle});
  place(children.sidebar, (GtkAllocation){0, top + middle, width, bottom});
}

static void
app_panes_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  const Children children = children_of(widget);
  const int sidebar = least_width(children.sidebar);
  const int pane = least_width(children.pane);
  const int spare = width - least_width(children.pages);
  int left = sidebar;

  if (is_docked(children, width)) {
    dock(children, width, height);
    return;
  }
  if (!gtk_widget_should_layout(children.pane)) {
    place(children.sidebar, (GtkAllocation){0, 0, sidebar, height});
  } else if (sidebar == 0 || sidebar + MAX(pane, PANE_MIN) <= MIN(spare, width - PAGES_MIN)) {
    const int wanted = CLAMP((int) (PANE_SHARE * (width - sidebar)), PANE_MIN, PANE_MAX);

    left = MIN(sidebar + MAX(pane, wanted), spare);
    place(children.sidebar, (GtkAllocation){0, 0, sidebar, height});
    place(children.pane, (GtkAllocation){sidebar, 0, left - sidebar, height});
  } else {
    left = MAX(MAX(sidebar, pane), MIN(COLUMN_WIDTH, MIN(spare, width - PAGES_LEAST)));

    const int head = app_sidebar_measure_head(APP_SIDEBAR(children.sidebar), left);
    const int kept = fit_height(children.sidebar, left, MAX(head, SIDEBAR_SHARE * height),
                                SIDEBAR_MOST * height);
    const int top = MAX(height - kept, least(children.pane, GTK_ORIENTATION_VERTICAL, left));
    place(children.pane, (GtkAllocation){0, 0, left, top});
    place(children.sidebar,
          (GtkAllocation){
              0, top, left,
              MAX(height - top, least(children.sidebar, GTK_ORIENTATION_VERTICAL, left))});
  }
  place(children.pages, (GtkAllocation){left, 0, width - left, height});
}

static void
app_panes_dispose(GObject *object)
{
  app_widget_empty(object);
  G_OBJECT_CLASS(app_panes_parent_class)->dispose(object);
}

static void
app_panes_class_init(AppPanesClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = app_panes_dispose;
  GTK_WIDGET_CLASS(klass)->measure = app_panes_measure;
  GTK_WIDGET_CLASS(klass)->size_allocate = app_panes_size_allocate;
}

static void
app_panes_init(AppPanes *self)
{
  /* In one column that is too low for all three, the sidebar gives way. */
  gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}
