#include "app/window/app-panes.h"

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
#define SIDEBAR_MIN 170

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

static void
app_panes_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                  int *natural, int *minimum_baseline, int *natural_baseline)
{
  const Children children = children_of(widget);
  const int sidebar = least(children.sidebar, orientation, -1);
  const int pane = least(children.pane, orientation, -1);
  const int pages = least(children.pages, orientation, -1);

  *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? MAX(sidebar, pane) + pages
                                                                  : MAX(sidebar + pane, pages);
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

static void
app_panes_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  const Children children = children_of(widget);
  const int sidebar = least(children.sidebar, GTK_ORIENTATION_HORIZONTAL, -1);
  const int pane = least(children.pane, GTK_ORIENTATION_HORIZONTAL, -1);
  const int spare = width - least(children.pages, GTK_ORIENTATION_HORIZONTAL, -1);
  int left = sidebar;

  if (!gtk_widget_should_layout(children.pane)) {
    place(children.sidebar, (GtkAllocation){0, 0, sidebar, height});
  } else if (sidebar == 0 || sidebar + MAX(pane, PANE_MIN) <= MIN(spare, width - PAGES_MIN)) {
    const int wanted = CLAMP((int) (PANE_SHARE * (width - sidebar)), PANE_MIN, PANE_MAX);

    left = MIN(sidebar + MAX(pane, wanted), spare);
    place(children.sidebar, (GtkAllocation){0, 0, sidebar, height});
    place(children.pane, (GtkAllocation){sidebar, 0, left - sidebar, height});
  } else {
    const int kept = MAX((int) (SIDEBAR_SHARE * height), SIDEBAR_MIN);
    int top;

    left = MIN(MAX(MAX(sidebar, pane), COLUMN_WIDTH), spare);
    top = MAX(height - kept, least(children.pane, GTK_ORIENTATION_VERTICAL, left));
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
}
