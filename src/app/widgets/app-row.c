#include "app/widgets/app-row.h"

#include "app/widgets/app-widget.h"

#define SPACING 6

struct _AppRow {
  GtkWidget parent_instance;
};

G_DEFINE_FINAL_TYPE(AppRow, app_row, GTK_TYPE_WIDGET)

/* A GtkRequestedSize across for each child on show. */
static GArray *
list_children(GtkWidget *self)
{
  GArray *sizes = g_array_new(FALSE, FALSE, sizeof(GtkRequestedSize));

  for (GtkWidget *child = gtk_widget_get_first_child(self); child != NULL;
       child = gtk_widget_get_next_sibling(child)) {
    GtkRequestedSize size = {child, 0, 0};

    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, &size.minimum_size,
                       &size.natural_size, NULL, NULL);
    g_array_append_vals(sizes, &size, gtk_widget_should_layout(child));
  }
  return sizes;
}

/* Widens the children into the @spare room, and gives what none of them takes. */
static int
share_out(GtkRequestedSize *line, guint count, int spare)
{
  int expanding = 0;

  spare = gtk_distribute_natural_allocation(MAX(spare, 0), count, line);
  for (guint k = 0; k < count; k++)
    expanding += gtk_widget_compute_expand(line[k].data, GTK_ORIENTATION_HORIZONTAL);
  for (guint k = 0; k < count; k++)
    if (gtk_widget_compute_expand(line[k].data, GTK_ORIENTATION_HORIZONTAL))
      line[k].minimum_size += spare / MAX(expanding, 1);
  return expanding > 0 ? 0 : spare;
}

static void
place_line(GtkWidget *self, const GtkRequestedSize *line, guint count, int x, GdkRectangle room)
{
  const gboolean mirrored = gtk_widget_get_direction(self) == GTK_TEXT_DIR_RTL;

  for (guint k = 0; k < count; k++) {
    const int width = line[k].minimum_size;

    gtk_widget_size_allocate(
        line[k].data,
        &(GtkAllocation){mirrored ? room.width - x - width : x, room.y, width, room.height}, -1);
    x += width + SPACING;
  }
}

/* Gives the height that @width needs, and with @place moves the children there. */
static int
lay_out(GtkWidget *self, int width, gboolean place)
{
  g_autoptr(GArray) sizes = list_children(self);
  int y = 0;

  for (guint first = 0, count = 0; first < sizes->len; first += count) {
    GtkRequestedSize *line = &g_array_index(sizes, GtkRequestedSize, first);
    int used = -SPACING, height = 0;

    for (count = 0; first + count < sizes->len &&
                    (count == 0 || used + SPACING + line[count].minimum_size <= width);
         count++)
      used += SPACING + line[count].minimum_size;

    const int spare = share_out(line, count, width - used);
    for (guint k = 0; k < count; k++) {
      int own = 0;

      gtk_widget_measure(line[k].data, GTK_ORIENTATION_VERTICAL, line[k].minimum_size, &own, NULL,
                         NULL, NULL);
      height = MAX(height, own);
    }
    if (place)
      place_line(self, line, count, y > 0 ? spare : 0, (GdkRectangle){0, y, width, height});
    y += height;
  }
  return y;
}

static void
app_row_measure(GtkWidget *self, GtkOrientation orientation, int for_size, int *minimum,
                int *natural, int *minimum_baseline, int *natural_baseline)
{
  if (orientation == GTK_ORIENTATION_VERTICAL) {
    *minimum = *natural = lay_out(self, for_size < 0 ? G_MAXINT16 : for_size, FALSE);
    return;
  }

  g_autoptr(GArray) sizes = list_children(self);
  *minimum = *natural = 0;
  for (guint k = 0; k < sizes->len; k++) {
    *minimum = MAX(*minimum, g_array_index(sizes, GtkRequestedSize, k).minimum_size);
    *natural += g_array_index(sizes, GtkRequestedSize, k).natural_size + (k > 0 ? SPACING : 0);
  }
}

static void
app_row_size_allocate(GtkWidget *self, int width, int height, int baseline)
{
  lay_out(self, width, TRUE);
}

static GtkSizeRequestMode
app_row_get_request_mode(GtkWidget *self)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
app_row_dispose(GObject *object)
{
  app_widget_empty(object);
  G_OBJECT_CLASS(app_row_parent_class)->dispose(object);
}

static void
app_row_class_init(AppRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_row_dispose;
  widget_class->measure = app_row_measure;
  widget_class->size_allocate = app_row_size_allocate;
  widget_class->get_request_mode = app_row_get_request_mode;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
app_row_init(AppRow *self)
{
}
