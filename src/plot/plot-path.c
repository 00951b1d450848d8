#include "plot/plot-path.h"

#include <math.h>

/* Simplifying in pieces bounds the quadratic worst case. */
#define PIECE 128

typedef enum {
  EDGE_LEFT,
  EDGE_RIGHT,
  EDGE_TOP,
  EDGE_BOTTOM,
  N_EDGES
} Edge;

static double
edge_place(PlotRect clip, Edge edge)
{
  const double places[] = {clip.x, clip.x + clip.width, clip.y, clip.y + clip.height};

  return places[edge];
}

static gboolean
is_beyond(PlotPoint p, PlotRect clip, Edge edge)
{
  const double coordinate = edge < EDGE_TOP ? p.x : p.y, place = edge_place(clip, edge);

  return edge == EDGE_LEFT || edge == EDGE_TOP ? coordinate < place : coordinate > place;
}

/* Measured from the end that is inside, as the other may be too far off to have any digits left. */
static PlotPoint
crossing(PlotPoint inside, PlotPoint outside, PlotRect clip, Edge edge)
{
  const double place = edge_place(clip, edge);
  const double dx = outside.x - inside.x, dy = outside.y - inside.y;

  if (edge < EDGE_TOP)
    return (PlotPoint){place, inside.y + dy * ((place - inside.x) / dx)};
  return (PlotPoint){inside.x + dx * ((place - inside.y) / dy), place};
}

static gboolean
is_inside(PlotPoint p, PlotRect clip)
{
  return p.x >= clip.x && p.x <= clip.x + clip.width && p.y >= clip.y &&
         p.y <= clip.y + clip.height;
}

gboolean
plot_path_clip_segment(PlotPoint *a, PlotPoint *b, PlotRect clip)
{
  if (is_inside(*a, clip) && is_inside(*b, clip))
    return TRUE;
  if (isnan(a->x) || isnan(b->x))
    return FALSE;

  for (Edge edge = 0; edge < N_EDGES; edge++) {
    const gboolean a_out = is_beyond(*a, clip, edge), b_out = is_beyond(*b, clip, edge);
    if (a_out && b_out)
      return FALSE;
    if (a_out)
      *a = crossing(*b, *a, clip, edge);
    else if (b_out)
      *b = crossing(*a, *b, clip, edge);
  }
  return TRUE;
}

GArray *
plot_path_clip_polygon(const PlotPoint *points, gsize count, PlotRect clip)
{
  GArray *polygon = g_array_sized_new(FALSE, FALSE, sizeof(PlotPoint), count);
  gsize inside = 0;

  g_array_append_vals(polygon, points, count);
  while (inside < count && is_inside(points[inside], clip))
    inside++;

  for (Edge edge = 0; edge < N_EDGES && inside < count; edge++) {
    GArray *cut = g_array_sized_new(FALSE, FALSE, sizeof(PlotPoint), polygon->len + 2);
    for (guint i = 0; i < polygon->len; i++) {
      const PlotPoint a = g_array_index(polygon, PlotPoint, i);
      const PlotPoint b = g_array_index(polygon, PlotPoint, (i + 1) % polygon->len);
      const gboolean a_out = is_beyond(a, clip, edge);
      if (!a_out)
        g_array_append_val(cut, a);
      if (a_out != is_beyond(b, clip, edge)) {
        const PlotPoint p = a_out ? crossing(b, a, clip, edge) : crossing(a, b, clip, edge);
        g_array_append_val(cut, p);
      }
    }
    g_array_unref(polygon);
    polygon = cut;
  }
  return polygon;
}

/* Douglas and Peucker's method. Moves the points to keep after @first to @out, which trails the
 * reading, and gives the new end. */
static PlotPoint *
simplify(const PlotPoint *first, const PlotPoint *last, double tolerance, PlotPoint *out)
{
  const double dx = last->x - first->x, dy = last->y - first->y;
  const double inverse = dx == 0 && dy == 0 ? 0 : 1 / (dx * dx + dy * dy);
  const PlotPoint *furthest = NULL;
  double worst = tolerance * tolerance;

  for (const PlotPoint *p = first + 1; p < last; p++) {
    const double px = p->x - first->x, py = p->y - first->y;
    const double raw = (px * dx + py * dy) * inverse, along = CLAMP(raw, 0, 1);
    const double ex = px - along * dx, ey = py - along * dy;
    if (ex * ex + ey * ey > worst) {
      worst = ex * ex + ey * ey;
      furthest = p;
    }
  }
  if (furthest)
    return simplify(furthest, last, tolerance, simplify(first, furthest, tolerance, out));
  *out = *last;
  return out + 1;
}

/* Simplifies the open part of @path, which starts at @start, and closes it with a gap. */
static void
end_part(GArray *path, guint start, double tolerance)
{
  const PlotPoint gap = {NAN, NAN};

  if (path->len == start)
    return;

  PlotPoint *points = &g_array_index(path, PlotPoint, 0), *out = points + start + 1;
  for (guint i = start; i + 1 < path->len; i += PIECE)
    out = simplify(points + i, points + MIN(i + PIECE, path->len - 1), tolerance, out);
  g_array_set_size(path, (guint) (out - points));
  g_array_append_val(path, gap);
}

GArray *
plot_path_reduce(const PlotPoint *points, gsize count, PlotRect clip, double tolerance)
{
  GArray *path = g_array_sized_new(FALSE, FALSE, sizeof(PlotPoint), count + 1);
  guint start = 0;

  for (gsize i = 0; i + 1 < count; i++) {
    PlotPoint a = points[i], b = points[i + 1];
    const gboolean seen = plot_path_clip_segment(&a, &b, clip);

    if (seen && path->len == start)
      g_array_append_val(path, a);
    if (seen)
      g_array_append_val(path, b);
    if (!seen || !is_inside(points[i + 1], clip)) {
      end_part(path, start, tolerance);
      start = path->len;
    }
  }
  end_part(path, start, tolerance);
  return path;
}
