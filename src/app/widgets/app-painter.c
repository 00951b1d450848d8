#include "app/widgets/app-painter.h"

#include "app/core/app-worker.h"

struct AppPainter {
  AppWorker *worker;
  PlotFonts *fonts;
  AppPaintedFunc painted;
  gpointer owner;
};

typedef struct {
  Figure *figure;
  PlotView *view;
  PlotCanvas canvas; /* holds a reference to its fonts */
} Request;

static void
request_free(gpointer data)
{
  Request *request = data;

  figure_unref(request->figure);
  plot_view_free(request->view);
  plot_fonts_unref(request->canvas.fonts);
  g_free(request);
}

void
app_painting_clear(AppPainting *painting)
{
  g_clear_pointer(&painting->plot, plot_unref);
  g_clear_object(&painting->texture);
}

static void
painting_free(gpointer data)
{
  app_painting_clear(data);
  g_free(data);
}

/* GTK's Cairo renderer converts each texture in every frame, on the main thread, and does so seven
 * times faster from RGB than from Cairo's own format. */
static GdkTexture *
opaque_texture(cairo_surface_t *surface, int width, int height)
{
  const gsize stride = (gsize) width * 3;
  const guchar *source = cairo_image_surface_get_data(surface);
  guchar *rgb = g_malloc(stride * height);
  g_autoptr(GBytes) bytes = g_bytes_new_take(rgb, stride * height);

  for (int y = 0; y < height; y++, source += cairo_image_surface_get_stride(surface)) {
    for (int x = 0; x < width; x++) {
      const guint32 pixel = ((const guint32 *) source)[x];

      *rgb++ = (guchar) (pixel >> 16);
      *rgb++ = (guchar) (pixel >> 8);
      *rgb++ = (guchar) pixel;
    }
  }
  return gdk_memory_texture_new(width, height, GDK_MEMORY_R8G8B8, bytes, stride);
}

/* NULL when Cairo could not make the image. */
static GdkTexture *
draw_texture(const Plot *plot)
{
  cairo_surface_t *surface = plot_draw_image(plot);
  const int width = cairo_image_surface_get_width(surface);
  const int height = cairo_image_surface_get_height(surface);
  const gsize stride = cairo_image_surface_get_stride(surface);
  g_autoptr(GBytes) pixels = NULL;

  cairo_surface_flush(surface);
  pixels = g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), height * stride,
                                      (GDestroyNotify) cairo_surface_destroy, surface);
  if (g_bytes_get_size(pixels) == 0)
    return NULL;
  if (!plot_canvas(plot)->style.transparent)
    return opaque_texture(surface, width, height);
  return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, pixels, stride);
}

static void
paint_worker(AppJob *job, gconstpointer input)
{
  const Request *request = input;
  AppPainting *painting = g_new(AppPainting, 1);

  painting->plot = figure_plot(request->figure, request->view, &request->canvas);
  painting->texture = draw_texture(painting->plot);
  app_job_post(job, painting);
}

static void
deliver_cb(gpointer owner, gpointer result)
{
  const AppPainter *self = owner;

  self->painted(self->owner, result);
}

AppPainter *
app_painter_new(AppPaintedFunc painted, gpointer owner)
{
  static const AppWorkerFuncs funcs = {paint_worker,  request_free, deliver_cb,
                                       painting_free, NULL,         NULL};
  AppPainter *self = g_new(AppPainter, 1);

  *self = (AppPainter){app_worker_new(&funcs, self), NULL, painted, owner};
  return self;
}

void
app_painter_free(AppPainter *self)
{
  app_worker_free(self->worker);
  g_clear_pointer(&self->fonts, plot_fonts_unref);
  g_free(self);
}

void
app_painter_request(AppPainter *self, const Figure *figure, const PlotView *view, PlotCanvas canvas)
{
  Request *request = g_new(Request, 1);

  if (self->fonts == NULL)
    self->fonts = plot_fonts_new();
  canvas.fonts = plot_fonts_ref(self->fonts);
  *request = (Request){figure_ref(figure), plot_view_copy(view), canvas};
  app_worker_submit(self->worker, request);
}

void
app_painter_cancel(AppPainter *self)
{
  app_worker_cancel(self->worker);
}

gboolean
app_painter_is_busy(const AppPainter *self)
{
  return app_worker_is_busy(self->worker);
}

void
app_painter_await(AppPainter *self, gint64 deadline)
{
  app_worker_await(self->worker, deadline);
}
