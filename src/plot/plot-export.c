#include "plot/plot-export.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/base-checksum.h"
#include "base/base-text.h"

#define LEAST_WIDTH 200
#define LEAST_HEIGHT 150
#define LEAST_POINTS 3
#define LONGEST_SIDE 16000
#define MOST_MEGAPIXELS 100
#define POINTS_PER_INCH 72.0

G_DEFINE_QUARK(plot_error_quark, plot_error)

const char *
plot_format_extension(PlotFormat format)
{
  static const char *const extensions[PLOT_N_FORMATS] = {"png", "svg", "pdf"};

  g_return_val_if_fail(format < PLOT_N_FORMATS, NULL);
  return extensions[format];
}

gboolean
plot_format_from_path(const char *path, PlotFormat *format, GError **error)
{
  const char *dot = strrchr(path, '.');

  for (PlotFormat candidate = 0; dot && candidate < PLOT_N_FORMATS; candidate++) {
    if (g_ascii_strcasecmp(dot + 1, plot_format_extension(candidate)) == 0) {
      *format = candidate;
      return TRUE;
    }
  }

  g_autofree char *name = g_filename_display_name(path);
  g_set_error(error, PLOT_ERROR, PLOT_ERROR_FORMAT,
              _("The name “%s” must end in .png, .svg or .pdf."), name);
  return FALSE;
}

gboolean
plot_check_canvas(const PlotCanvas *canvas, PlotFormat format, GError **error)
{
  const double scale = format == PLOT_FORMAT_PNG && canvas->scale != 0 ? canvas->scale : 1;
  const double width = canvas->width * scale, height = canvas->height * scale;
  const double most_points = floor(fmin(canvas->width / 22, canvas->height / 16));

  if (!(canvas->width >= LEAST_WIDTH && canvas->height >= LEAST_HEIGHT))
    return base_fail(error, PLOT_ERROR, PLOT_ERROR_SIZE,
                     _("A figure must be at least %d×%d pixels to hold its labels."), LEAST_WIDTH,
                     LEAST_HEIGHT);
  if (canvas->points != 0 && !(canvas->points >= LEAST_POINTS && canvas->points <= most_points))
    return base_fail(error, PLOT_ERROR, PLOT_ERROR_SIZE,
                     _("At this size of figure, the type can be from %d to %.0f points."),
                     LEAST_POINTS, most_points);
  if (!(scale >= 0.25))
    return base_fail(error, PLOT_ERROR, PLOT_ERROR_SIZE,
                     _("The resolution must be at least 24 dots per inch."));
  if (fmax(canvas->width, canvas->height) * fmax(scale, 1) > LONGEST_SIDE ||
      width * height > MOST_MEGAPIXELS * 1e6)
    return base_fail(error, PLOT_ERROR, PLOT_ERROR_SIZE,
                     _("A figure can have at most %d pixels a side and %d million in all. Choose a "
                       "smaller size or resolution."),
                     LONGEST_SIDE, MOST_MEGAPIXELS);
  return TRUE;
}

static cairo_status_t
collect(void *bytes, const unsigned char *data, unsigned int length)
{
  g_string_append_len(bytes, (const char *) data, length);
  return CAIRO_STATUS_SUCCESS;
}

static void
put_number(guint8 *place, guint32 value)
{
  const guint32 big = GUINT32_TO_BE(value);

  memcpy(place, &big, sizeof big);
}

/* Cairo writes no pHYs chunk, which is what gives a PNG its physical size. */
static void
state_resolution(GString *png, double dpi)
{
  enum {
    AFTER_HEADER = 33,
    TYPE = 4,
    CHECK = 17
  };
  guint8 chunk[CHECK + 4] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1};
  const guint32 per_metre = (guint32) lround(dpi / 0.0254);

  put_number(chunk + 8, per_metre);
  put_number(chunk + 12, per_metre);
  put_number(chunk + CHECK, base_checksum(chunk + TYPE, CHECK - TYPE));
  g_string_insert_len(png, AFTER_HEADER, (const char *) chunk, sizeof chunk);
}

static cairo_status_t
encode_png(const Plot *plot, GString *bytes)
{
  cairo_surface_t *image = plot_draw_image(plot);
  const cairo_status_t status = cairo_surface_write_to_png_stream(image, collect, bytes);

  cairo_surface_destroy(image);
  if (status == CAIRO_STATUS_SUCCESS)
    state_resolution(bytes, plot_canvas(plot)->scale * PLOT_PIXELS_PER_INCH);
  return status;
}

/* Cairo names surfaces by a count kept for the whole process. Numbers them afresh, so that the file
 * does not depend on what was drawn before. */
static void
renumber_surfaces(GString *svg)
{
  /* Cairo 1.16 has surfaces and images, and 1.18 sources. */
  static const char *const marks[] = {"\"surface", "\"image", "\"source-",
                                      "#surface",  "#image",  "#source-"};
  g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
  g_autoptr(GString) out = g_string_sized_new(svg->len);

  for (const char *p = svg->str; *p;) {
    gsize length = 0;
    for (guint i = 0; i < G_N_ELEMENTS(marks) && (*p == '"' || *p == '#'); i++)
      if (strncmp(p, marks[i], strlen(marks[i])) == 0 && g_ascii_isdigit(p[strlen(marks[i])]))
        length = strlen(marks[i]);
    if (length == 0) {
      g_string_append_c(out, *p++);
      continue;
    }

    char *end;
    gpointer old = GSIZE_TO_POINTER(g_ascii_strtoull(p + length, &end, 10));
    if (!g_hash_table_contains(numbers, old))
      g_hash_table_insert(numbers, old, GUINT_TO_POINTER(g_hash_table_size(numbers) + 1));
    g_string_append_printf(out, "%.*s%u", (int) length, p,
                           GPOINTER_TO_UINT(g_hash_table_lookup(numbers, old)));
    p = end;
  }
  g_string_assign(svg, out->str);
}

static cairo_status_t
encode_document(const Plot *plot, PlotFormat format, GString *bytes)
{
  const double points = POINTS_PER_INCH / PLOT_PIXELS_PER_INCH;
  const double width = plot_canvas(plot)->width * points;
  const double height = plot_canvas(plot)->height * points;
  cairo_surface_t *surface;

  if (format == PLOT_FORMAT_SVG) {
    surface = cairo_svg_surface_create_for_stream(collect, bytes, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
  } else {
    surface = cairo_pdf_surface_create_for_stream(collect, bytes, width, height);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "SamScope");
  }

  cairo_t *cr = cairo_create(surface);
  cairo_scale(cr, points, points);
  plot_draw(plot, cr);
  cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  cairo_surface_finish(surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  if (format == PLOT_FORMAT_SVG)
    renumber_surfaces(bytes);
  return status;
}

GBytes *
plot_encode(const Plot *plot, PlotFormat format, GError **error)
{
  if (!plot_check_canvas(plot_canvas(plot), format, error))
    return NULL;
  if (plot_fault(plot)) {
    g_set_error_literal(error, PLOT_ERROR, PLOT_ERROR_LIMITS, plot_fault(plot));
    return NULL;
  }

  g_autoptr(GString) bytes = g_string_new(NULL);
  const cairo_status_t status =
      format == PLOT_FORMAT_PNG ? encode_png(plot, bytes) : encode_document(plot, format, bytes);
  if (status != CAIRO_STATUS_SUCCESS) {
    g_set_error(error, PLOT_ERROR, PLOT_ERROR_DRAW, _("The figure could not be drawn: %s."),
                cairo_status_to_string(status));
    return NULL;
  }
  return g_string_free_to_bytes(g_steal_pointer(&bytes));
}
