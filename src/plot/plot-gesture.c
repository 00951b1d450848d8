/* Zoom and pan: from pixels of a plot to ranges in a view. */
#include "plot/plot-private.h"

#include <math.h>

/* A box thinner than this, in pixels, leaves that axis alone. */
#define THIN 12.0

/* Sets the range from @min to @max, which are on the axis's even scale. */
static gboolean
set_range(const PlotAxis *axis, PlotView *view, double min, double max)
{
  if (!axis->key)
    return FALSE;

  if (axis->limits.min < axis->limits.max) {
    const double low = plot_axis_forward(axis, axis->limits.min);
    const double high = plot_axis_forward(axis, axis->limits.max);
    if (max - min >= (high - low) * (1 - 1e-9)) {
      /* Zoomed right out, an axis goes back to following its data. */
      plot_view_set_range(view, axis->key, axis->fills_limits ? NULL : &axis->limits);
      return TRUE;
    }
    const double shift = fmax(low - min, 0) + fmin(high - max, 0);
    min += shift;
    max += shift;
  }

  const PlotRange range = {plot_axis_inverse(axis, min), plot_axis_inverse(axis, max)};
  if (plot_axis_can_show(axis, range))
    plot_view_set_range(view, axis->key, &range);
  return TRUE;
}

/* Shows the part of @range between two fractions of it. */
static gboolean
show_part(const PlotAxis *axis, PlotView *view, PlotRange range, double from, double to)
{
  const double min = plot_axis_forward(axis, range.min);
  const double span = plot_axis_forward(axis, range.max) - min;

  return set_range(axis, view, min + from * span, min + to * span);
}

static gboolean
zoom_axis(const Plot *plot, const PlotAxis *axis, PlotView *view, double fraction, double factor)
{
  PlotRange range, made_with;

  /* The plot may have passed over the view's range, as lying outside the data. */
  if (!plot_view_get_range(view, axis->key, &range) ||
      (plot_view_get_range(plot->view, axis->key, &made_with) && made_with.min == range.min &&
       made_with.max == range.max))
    range = axis->range;
  fraction = CLAMP(fraction, 0, 1);
  return show_part(axis, view, range, fraction - fraction / factor,
                   fraction + (1 - fraction) / factor);
}

static PlotPoint
to_fractions(const PlotPanel *panel, PlotPoint pixel)
{
  const PlotRect rect = panel->rect;

  return (PlotPoint){(pixel.x - rect.x) / rect.width, 1 - (pixel.y - rect.y) / rect.height};
}

/* The panel at @pixel, or the one whose labels are there; then @which becomes their axis. */
static const PlotPanel *
find_panel(const Plot *plot, PlotPoint pixel, PlotZoom *which)
{
  const PlotPanel *found = plot_panel_at(plot, pixel);
  const double unit = plot->metrics.unit;

  for (guint i = 0; i < plot->panels->len && !found; i++) {
    const PlotPanel *panel = plot_panel(plot, i);
    const PlotRect r = panel->rect;
    const PlotRect below = {r.x, r.y + r.height, r.width, (panel->labels_x ? 43 : 14) * unit};
    const PlotRect beside = {r.x - 66 * unit, r.y, 66 * unit, r.height};

    if (plot_rect_holds(below, pixel) || plot_rect_holds(beside, pixel)) {
      found = panel;
      if (*which == PLOT_ZOOM_AUTO)
        *which = plot_rect_holds(below, pixel) ? PLOT_ZOOM_X : PLOT_ZOOM_Y;
    }
  }
  return found;
}

gboolean
plot_zoom(const Plot *plot, PlotView *view, PlotPoint pixel, double factor, PlotZoom which)
{
  const PlotPanel *panel = find_panel(plot, pixel, &which);
  gboolean acted = FALSE;

  if (!panel || !(factor > 0) || isinf(factor))
    return FALSE;

  const PlotPoint at = to_fractions(panel, pixel);
  if (which == PLOT_ZOOM_X || (which == PLOT_ZOOM_AUTO && !panel->x->follows))
    acted |= zoom_axis(plot, panel->x, view, at.x, factor);
  if (which == PLOT_ZOOM_Y || (which == PLOT_ZOOM_AUTO && !panel->y->follows))
    acted |= zoom_axis(plot, panel->y, view, at.y, factor);
  return acted;
}

PlotRect
plot_zoom_box_rect(const Plot *plot, PlotPoint from, PlotPoint to)
{
  const PlotPanel *panel = plot_panel_at(plot, from);

  if (!panel)
    return (PlotRect){0};

  PlotRect box = panel->rect;
  const gboolean leaves = to.y < box.y - THIN || to.y > box.y + box.height + THIN;
  to = (PlotPoint){CLAMP(to.x, box.x, box.x + box.width), CLAMP(to.y, box.y, box.y + box.height)};

  const double width = fabs(to.x - from.x), height = fabs(to.y - from.y);
  const gboolean tall = panel->y->key && height >= THIN && !(leaves && panel->y->follows);
  const gboolean wide = panel->x->key && width >= (tall ? THIN / 3 : THIN / 2);
  if (!wide && !tall)
    return (PlotRect){0};
  if (wide) {
    box.x = fmin(from.x, to.x);
    box.width = width;
  }
  if (tall) {
    box.y = fmin(from.y, to.y);
    box.height = height;
  }
  return box;
}

gboolean
plot_zoom_box(const Plot *plot, PlotView *view, PlotPoint from, PlotPoint to)
{
  const PlotPanel *panel = plot_panel_at(plot, from);
  const PlotRect box = plot_zoom_box_rect(plot, from, to);

  if (box.width == 0)
    return FALSE;

  const PlotPoint low = to_fractions(panel, (PlotPoint){box.x, box.y + box.height});
  const PlotPoint high = to_fractions(panel, (PlotPoint){box.x + box.width, box.y});
  if (box.width < panel->rect.width)
    show_part(panel->x, view, panel->x->range, low.x, high.x);
  if (box.height < panel->rect.height)
    show_part(panel->y, view, panel->y->range, low.y, high.y);
  return TRUE;
}

static gboolean
pans(const PlotAxis *axis, const PlotView *view, PlotZoom which, PlotZoom own)
{
  return which == own || (which == PLOT_ZOOM_AUTO &&
                          (!axis->follows || plot_view_get_range(view, axis->key, NULL)));
}

gboolean
plot_pan(const Plot *plot, PlotView *view, PlotPoint from, PlotPoint to)
{
  PlotZoom which = PLOT_ZOOM_AUTO;
  const PlotPanel *panel = find_panel(plot, from, &which);
  gboolean acted = FALSE;

  if (!panel)
    return FALSE;

  const PlotPoint a = to_fractions(panel, from), b = to_fractions(panel, to);
  if (pans(panel->x, view, which, PLOT_ZOOM_X))
    acted |= show_part(panel->x, view, panel->x->range, a.x - b.x, 1 + a.x - b.x);
  if (pans(panel->y, view, which, PLOT_ZOOM_Y))
    acted |= show_part(panel->y, view, panel->y->range, a.y - b.y, 1 + a.y - b.y);
  return acted;
}

void
plot_hold(const Plot *plot, PlotView *view)
{
  for (guint i = 0; i < plot->axes->len; i++) {
    const PlotAxis *axis = g_ptr_array_index(plot->axes, i);
    if (axis->key && !axis->empty)
      plot_view_hold_range(view, axis->key, axis->range);
  }
  plot_view_hold_range(view, PLOT_HELD_LEGEND, (PlotRange){0, plot->legend_height});
}
