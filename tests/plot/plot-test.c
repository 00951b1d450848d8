#include "plot-test.h"

#include <gio/gio.h>
#include <math.h>
#include <string.h>

PlotColor
image_color(Image *image, int x, int y)
{
  const guint8 *row =
      cairo_image_surface_get_data(image) + (gsize) y * cairo_image_surface_get_stride(image);

  g_assert_true(x >= 0 && x < cairo_image_surface_get_width(image));
  g_assert_true(y >= 0 && y < cairo_image_surface_get_height(image));

  const guint32 pixel = ((const guint32 *) row)[x];
  const gboolean opaque = cairo_image_surface_get_format(image) == CAIRO_FORMAT_RGB24;
  return (PlotColor){(pixel >> 16 & 255) / 255.0, (pixel >> 8 & 255) / 255.0, (pixel & 255) / 255.0,
                     opaque ? 1 : (pixel >> 24) / 255.0};
}

double
color_distance(PlotColor a, PlotColor b)
{
  return fmax(fmax(fabs(a.red - b.red), fabs(a.green - b.green)),
              fmax(fabs(a.blue - b.blue), fabs(a.alpha - b.alpha)));
}

PlotColor
image_color_at(Image *image, const PlotPanel *panel, PlotPoint at)
{
  const PlotPoint pixel = plot_panel_to_pixel(panel, at);
  const double scale = plot_canvas(plot_panel_plot(panel))->scale;

  return image_color(image, (int) (pixel.x * scale), (int) (pixel.y * scale));
}

double
image_difference(Image *a, Image *b, double threshold)
{
  const int width = cairo_image_surface_get_width(a), height = cairo_image_surface_get_height(a);
  int differing = 0;

  g_assert_cmpint(width, ==, cairo_image_surface_get_width(b));
  g_assert_cmpint(height, ==, cairo_image_surface_get_height(b));
  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      differing += color_distance(image_color(a, x, y), image_color(b, x, y)) > threshold;
  return (double) differing / width / height;
}

static cairo_status_t
read_bytes(void *stream, unsigned char *data, unsigned int length)
{
  return g_input_stream_read(stream, data, length, NULL, NULL) == length ? CAIRO_STATUS_SUCCESS
                                                                         : CAIRO_STATUS_READ_ERROR;
}

Image *
image_from_png(GBytes *png)
{
  g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(png);
  Image *image = cairo_image_surface_create_from_png_stream(read_bytes, stream);

  g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
  return image;
}

Image *
image_from_svg(GBytes *svg)
{
  g_autoptr(GSubprocess) converter =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                       "rsvg-convert", "--dpi-x=96", "--dpi-y=96", NULL);
  g_autoptr(GBytes) png = NULL;

  if (!converter)
    return NULL;
  g_assert_true(g_subprocess_communicate(converter, svg, NULL, &png, NULL, NULL));
  g_assert_true(g_subprocess_get_successful(converter));
  return image_from_png(png);
}

void
image_keep(Image *image, const char *name)
{
  const char *folder = g_getenv("SAMSCOPE_TEST_PICTURES");
  g_autofree char *path = folder ? g_strdup_printf("%s/%s.png", folder, name) : NULL;

  if (path)
    cairo_surface_write_to_png(image, path);
}
