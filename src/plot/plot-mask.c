#include "plot/plot-mask.h"

#include <math.h>
#include <string.h>

/* Painted in slices, each no taller than what it holds, as most of a panel is empty. */
#define SLICE 64

typedef struct {
  int top, bottom;
} Rows;

struct PlotMask {
  int width, height, stride;
  guint8 *data;
  Rows *used; /* by slice */
};

PlotMask *
plot_mask_new(int width, int height)
{
  PlotMask *mask = g_new(PlotMask, 1);

  mask->width = width;
  mask->height = height;
  mask->stride = cairo_format_stride_for_width(CAIRO_FORMAT_A8, width);
  mask->data = g_malloc0_n(height, mask->stride);
  mask->used = g_new(Rows, width / SLICE + 1);
  for (int i = 0; i <= width / SLICE; i++)
    mask->used[i] = (Rows){height, 0};
  return mask;
}

void
plot_mask_free(PlotMask *mask)
{
  g_free(mask->data);
  g_free(mask->used);
  g_free(mask);
}

/* The first pixel whose centre is at or after @place, within 0 to @limit. */
static inline int
pixel_from(double place, int limit)
{
  return (int) (CLAMP(place, 0, limit) + 0.4999);
}

static void
note_use(PlotMask *mask, int left, int right, int top, int bottom)
{
  for (int i = left / SLICE; i * SLICE < right; i++) {
    mask->used[i].top = MIN(mask->used[i].top, top);
    mask->used[i].bottom = MAX(mask->used[i].bottom, bottom);
  }
}

void
plot_mask_segment(PlotMask *mask, PlotPoint a, PlotPoint b, double width)
{
  /* A line thinner than a pixel is a fainter one of that width. */
  const float reach = (float) (MAX(width, 1) / 2 + 0.5), ink = (float) (255 * MIN(width, 1));
  const float dx = (float) (b.x - a.x), dy = (float) (b.y - a.y), square = dx * dx + dy * dy;
  const float inverse = square > 1e-12F ? 1 / square : 0;
  const int left = pixel_from(MIN(a.x, b.x) - reach, mask->width);
  const int right = pixel_from(MAX(a.x, b.x) + reach, mask->width);
  const int top = pixel_from(MIN(a.y, b.y) - reach, mask->height);
  const int bottom = pixel_from(MAX(a.y, b.y) + reach, mask->height);

  /* In each row, only the pixels this near the line's crossing can be touched. */
  const gboolean level = fabsf(dy) < 1e-3F;
  const float slope = level ? 0 : dx / dy;
  const float half = level ? (float) mask->width + fabsf(dx) : reach * sqrtf(square) / fabsf(dy);
  guint8 *const data = mask->data;
  const int stride = mask->stride;

  note_use(mask, left, right, top, bottom);
  for (int y = top; y < bottom; y++) {
    const float py = (float) (y + 0.5 - a.y);
    const double centre = a.x + py * slope;
    const int from = MAX(left, pixel_from(centre - half, right));
    const int to = pixel_from(centre + half, right);
    guint8 *row = data + (gsize) y * stride;
    float px = (float) (from + 0.5 - a.x);

    for (int x = from; x < to; x++) {
      const float raw = (px * dx + py * dy) * inverse, along = CLAMP(raw, 0.0F, 1.0F);
      const float ex = px - along * dx, ey = py - along * dy;
      const float cover = reach - sqrtf(ex * ex + ey * ey);
      const int value = (int) (ink * MIN(cover, 1.0F) + 0.5F);
      row[x] = (guint8) MAX(row[x], value);
      px += 1;
    }
  }
}

void
plot_mask_strip(PlotMask *mask, PlotPoint a0, PlotPoint a1, PlotPoint b0, PlotPoint b1,
                double level)
{
  const guint8 value = (guint8) lround(255 * level);
  const int last = pixel_from(a1.x, mask->width), stride = mask->stride;

  for (int x = pixel_from(a0.x, mask->width); x < last; x++) {
    const double part = (x + 0.5 - a0.x) / (a1.x - a0.x);
    const double a = a0.y + part * (a1.y - a0.y), b = b0.y + part * (b1.y - b0.y);
    const int top = pixel_from(MIN(a, b), mask->height);
    const int bottom = pixel_from(MAX(a, b), mask->height);
    guint8 *pixel = mask->data + (gsize) top * stride + x;

    note_use(mask, x, x + 1, top, bottom);
    for (int y = top; y < bottom; y++, pixel += stride)
      *pixel = MAX(*pixel, value);
  }
}

void
plot_mask_convex(PlotMask *mask, const PlotPoint *corners, guint count)
{
  int top = mask->height, bottom = 0, left = mask->width, right = 0;

  for (guint i = 0; i < count; i++) {
    top = MIN(top, pixel_from(corners[i].y, mask->height));
    bottom = MAX(bottom, pixel_from(corners[i].y, mask->height));
    left = MIN(left, pixel_from(corners[i].x, mask->width));
    right = MAX(right, pixel_from(corners[i].x, mask->width));
  }
  if (top >= bottom)
    return;

  /* Two edges cross each row: the first leaves its place here, plus 1, and the second fills. */
  g_autofree int *crossings = g_new0(int, bottom - top);
  note_use(mask, left, right, top, bottom);
  for (guint i = 0; i < count; i++) {
    const PlotPoint a = corners[i], b = corners[(i + 1) % count];
    const int last = pixel_from(MAX(a.y, b.y), mask->height);
    const double slope = (b.x - a.x) / (b.y - a.y);

    for (int y = pixel_from(MIN(a.y, b.y), mask->height); y < last; y++) {
      const int x = MAX(pixel_from(a.x + (y + 0.5 - a.y) * slope, right), left);
      const int other = crossings[y - top] - 1;
      if (other >= 0)
        memset(mask->data + (gsize) y * mask->stride + MIN(x, other), 255, ABS(x - other));
      crossings[y - top] = x + 1;
    }
  }
}

gboolean
plot_mask_covers(const PlotMask *mask, PlotPoint a, PlotPoint b)
{
  const int steps = 1 + (int) (fmax(fabs(b.x - a.x), fabs(b.y - a.y)) / 6);
  const int stride = mask->stride;

  for (int i = 0; i <= steps; i++) {
    const int x = (int) (a.x + (b.x - a.x) * i / steps), y = (int) (a.y + (b.y - a.y) * i / steps);
    if (x < 1 || y < 1 || x >= mask->width - 1 || y >= mask->height - 1)
      return FALSE;

    const guint8 *pixel = mask->data + (gsize) y * stride + x;
    if ((pixel[-1] & pixel[1] & pixel[-stride] & pixel[stride]) != 255)
      return FALSE;
  }
  return TRUE;
}

void
plot_mask_flush(PlotMask *mask, cairo_t *cr, int x, int y)
{
  for (int left = 0; left < mask->width; left += SLICE) {
    Rows *rows = &mask->used[left / SLICE];
    const int width = MIN(SLICE, mask->width - left), height = rows->bottom - rows->top;
    if (height <= 0)
      continue;

    guint8 *corner = mask->data + (gsize) rows->top * mask->stride + left;
    cairo_surface_t *slice =
        cairo_image_surface_create_for_data(corner, CAIRO_FORMAT_A8, width, height, mask->stride);
    cairo_mask_surface(cr, slice, x + left, y + rows->top);
    cairo_surface_destroy(slice);
    for (int row = 0; row < height; row++)
      memset(corner + (gsize) row * mask->stride, 0, width);
    *rows = (Rows){mask->height, 0};
  }
}
