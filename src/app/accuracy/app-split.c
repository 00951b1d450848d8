#include "app/accuracy/app-split.h"

#include "app/widgets/app-widget.h"

#define SECOND_MIN_WIDTH 360
#define SECOND_MIN_ASPECT 0.6 /* width over height, when side by side */
#define FIRST_MAX_SHARE 0.52  /* of the height, when stacked */

struct _AppSplit {
  GtkWidget parent_instance;

  gboolean stacked;
  guint restyle_source;
};

G_DEFINE_FINAL_TYPE(AppSplit, app_split, GTK_TYPE_WIDGET)

static void
restyle_cb(gpointer data)
{
  AppSplit *self = data;

  self->restyle_source = 0;
  app_widget_set_class(data, "stacked", self->stacked);
}

static void
app_split_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                  int *natural, int *minimum_baseline, int *natural_baseline)
{
  *minimum = 0;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child)) {
    int least;

    gtk_widget_measure(child, orientation, -1, &least, NULL, NULL, NULL);
    *minimum = orientation == GTK_ORIENTATION_VERTICAL ? *minimum + least : MAX(*minimum, least);
  }
  *natural = *minimum;
}

static void
app_split_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  AppSplit *self = APP_SPLIT(widget);
  GtkWidget *first = gtk_widget_get_first_child(widget);
  GtkWidget *second = gtk_widget_get_last_child(widget);
  GtkAllocation place = {0, 0, width, height}, rest = place;
  int least, wanted, second_least;

  if (gtk_widget_should_layout(first)) {
    gtk_widget_measure(first, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &wanted, NULL, NULL);
    gtk_widget_measure(second, GTK_ORIENTATION_HORIZONTAL, -1, &second_least, NULL, NULL, NULL);

    const gboolean stacked = width - wanted < MAX(SECOND_MIN_WIDTH, second_least) ||
                             width - wanted < SECOND_MIN_ASPECT * height;
    if (stacked) {
      gtk_widget_measure(first, GTK_ORIENTATION_VERTICAL, width, &least, &wanted, NULL, NULL);
      gtk_widget_measure(second, GTK_ORIENTATION_VERTICAL, -1, &second_least, NULL, NULL, NULL);
      place.height = MAX(least, MIN(wanted, MIN(FIRST_MAX_SHARE * height, height - second_least)));
      rest = (GtkAllocation){0, place.height, width, height - place.height};
    } else {
      place.width = wanted;
      rest = (GtkAllocation){wanted, 0, width - wanted, height};
    }
    gtk_widget_size_allocate(first, &place, -1);

    /* A style must not change in the middle of a layout. */
    if (stacked != self->stacked && self->restyle_source == 0)
      self->restyle_source = g_idle_add_once(restyle_cb, self);
    self->stacked = stacked;
  }
  gtk_widget_size_allocate(second, &rest, -1);
}

static void
app_split_dispose(GObject *object)
{
  g_clear_handle_id(&APP_SPLIT(object)->restyle_source, g_source_remove);
  app_widget_empty(object);
  G_OBJECT_CLASS(app_split_parent_class)->dispose(object);
}

static void
app_split_class_init(AppSplitClass *klass)
{
  G_OBJECT_CLASS(klass)->dispose = app_split_dispose;
  GTK_WIDGET_CLASS(klass)->measure = app_split_measure;
  GTK_WIDGET_CLASS(klass)->size_allocate = app_split_size_allocate;
}

static void
app_split_init(AppSplit *self)
{
}
