#include "app/export/app-export-preview.h"

#include <math.h>

#include "app/widgets/app-painter.h"
#include "app/widgets/app-widget.h"

/* The room for the picture, in logical pixels. */
#define ROOM_WIDTH 560.0
#define ROOM_HEIGHT 420.0
/* What the rest of the dialog takes of a narrow screen. */
#define OTHER_WIDTH 400
#define LEAST_WIDTH 160
#define MAX_LINES 60
#define MAX_COLUMNS 240

struct _AppExportPreview {
  AdwBin parent_instance;

  GtkStack *stack;
  GtkPicture *picture;
  GtkLabel *text;
  GtkLabel *message;

  AppPainter *painter;
  double width;
};

G_DEFINE_FINAL_TYPE(AppExportPreview, app_export_preview, ADW_TYPE_BIN)

static guint painted_signal;

static double
fit(const AppExportPreview *self, const PlotCanvas *canvas)
{
  return fmin(self->width / canvas->width, ROOM_HEIGHT / canvas->height);
}

static void
painted_cb(gpointer owner, AppPainting *painting)
{
  AppExportPreview *self = owner;
  const PlotCanvas *canvas = plot_canvas(painting->plot);
  const graphene_size_t size = {round(canvas->width * fit(self, canvas)),
                                round(canvas->height * fit(self, canvas))};
  GtkSnapshot *snapshot = gtk_snapshot_new();
  g_autoptr(GdkPaintable) paintable = NULL;

  /* A texture of its own would ask for its size in device pixels. */
  if (painting->texture != NULL)
    gtk_snapshot_append_texture(snapshot, painting->texture,
                                &GRAPHENE_RECT_INIT(0, 0, size.width, size.height));
  paintable = gtk_snapshot_free_to_paintable(snapshot, &size);
  gtk_picture_set_paintable(self->picture, paintable);
  gtk_picture_set_alternative_text(self->picture, plot_summary(painting->plot));
  gtk_widget_set_css_classes(GTK_WIDGET(self->picture),
                             (const char *[]){"sheet", canvas->style.dark ? "dark" : NULL, NULL});
  if (plot_fault(painting->plot) != NULL)
    gtk_label_set_text(self->message, plot_fault(painting->plot));
  gtk_stack_set_visible_child_name(self->stack, plot_fault(painting->plot) ? "message" : "picture");
  g_signal_emit(self, painted_signal, 0, painting->plot);
}

static void
app_export_preview_dispose(GObject *object)
{
  g_clear_pointer(&APP_EXPORT_PREVIEW(object)->painter, app_painter_free);
  G_OBJECT_CLASS(app_export_preview_parent_class)->dispose(object);
}

static void
app_export_preview_class_init(AppExportPreviewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

  G_OBJECT_CLASS(klass)->dispose = app_export_preview_dispose;
  painted_signal = g_signal_new("painted", APP_TYPE_EXPORT_PREVIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/samscope/SamScope/export/app-export-preview.ui");
  gtk_widget_class_bind_template_child(widget_class, AppExportPreview, stack);
  gtk_widget_class_bind_template_child(widget_class, AppExportPreview, picture);
  gtk_widget_class_bind_template_child(widget_class, AppExportPreview, text);
  gtk_widget_class_bind_template_child(widget_class, AppExportPreview, message);
}

static void
app_export_preview_init(AppExportPreview *self)
{
  self->painter = app_painter_new(painted_cb, self);
  gtk_widget_init_template(GTK_WIDGET(self));
  self->width = ROOM_WIDTH;
}

void
app_export_preview_fit_screen(AppExportPreview *self, GtkWidget *beside)
{
  const int screen = app_widget_get_screen(beside).width;

  self->width = screen > 0 ? CLAMP(screen - OTHER_WIDTH, LEAST_WIDTH, ROOM_WIDTH) : ROOM_WIDTH;
  gtk_widget_set_size_request(GTK_WIDGET(self), (int) self->width, (int) ROOM_HEIGHT);
}

void
app_export_preview_show_figure(AppExportPreview *self, const Figure *figure, const PlotView *view,
                               const FigureExport *options)
{
  PlotCanvas canvas = figure_export_canvas(options);

  canvas.scale = fit(self, &canvas) * gtk_widget_get_scale_factor(GTK_WIDGET(self));
  app_painter_request(self->painter, figure, view, canvas);
}

void
app_export_preview_show_text(AppExportPreview *self, GBytes *text)
{
  gsize size;
  const char *bytes = g_bytes_get_data(text, &size);
  g_autoptr(GString) head = g_string_new(NULL);
  g_autofree char *valid = NULL;
  guint lines = 0, column = 0;
  gsize i;

  for (i = 0; i < size && lines < MAX_LINES; i++) {
    column = bytes[i] == '\n' ? 0 : column + 1;
    lines += bytes[i] == '\n';
    if (column < MAX_COLUMNS)
      g_string_append_c(head, bytes[i]);
    else if (column == MAX_COLUMNS)
      g_string_append(head, "…");
  }
  if (i < size)
    g_string_append(head, "…");
  valid = g_utf8_make_valid(head->str, (gssize) head->len);

  app_painter_cancel(self->painter);
  gtk_label_set_text(self->text, valid);
  gtk_stack_set_visible_child_name(self->stack, "text");
}

void
app_export_preview_show_message(AppExportPreview *self, const char *message)
{
  app_painter_cancel(self->painter);
  gtk_label_set_text(self->message, message);
  gtk_stack_set_visible_child_name(self->stack, "message");
}

gboolean
app_export_preview_is_busy(AppExportPreview *self)
{
  return app_painter_is_busy(self->painter);
}
