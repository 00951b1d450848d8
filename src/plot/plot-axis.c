#include "plot/plot-private.h"

#include <math.h>

/* Beyond these, differences overflow or lose their digits. */
#define LARGEST 1e300
#define SMALLEST 1e-290
#define FINEST 1e-13

PlotRange
plot_range_empty(void)
{
  return (PlotRange){INFINITY, -INFINITY};
}

void
plot_range_add(PlotRange *range, double value)
{
  if (!isfinite(value))
    return;
  range->min = MIN(range->min, value);
  range->max = MAX(range->max, value);
}

double
plot_axis_forward(const PlotAxis *axis, double value)
{
  if (axis->split)
    return value / (value < 0 ? -axis->range.min : axis->range.max);
  if (!axis->log)
    return value;
  return value > 0 ? log10(value) : NAN;
}

double
plot_axis_inverse(const PlotAxis *axis, double even)
{
  if (axis->split)
    return even * (even < 0 ? -axis->range.min : axis->range.max);
  return axis->log ? pow(10, even) : even;
}

double
plot_axis_fraction(const PlotAxis *axis, double value)
{
  const double min = plot_axis_forward(axis, axis->range.min);

  return (plot_axis_forward(axis, value) - min) / (plot_axis_forward(axis, axis->range.max) - min);
}

double
plot_axis_value(const PlotAxis *axis, double fraction)
{
  const double min = plot_axis_forward(axis, axis->range.min);

  return plot_axis_inverse(axis, min + fraction * (plot_axis_forward(axis, axis->range.max) - min));
}

gboolean
plot_axis_can_show(const PlotAxis *axis, PlotRange range)
{
  const double size = fmax(fabs(range.min), fabs(range.max));

  if (axis->log)
    return range.min >= SMALLEST && size <= LARGEST && range.max > range.min * (1 + 1e3 * FINEST);
  return size <= LARGEST && range.max - range.min >= fmax(size * FINEST, SMALLEST);
}

static PlotRange
fit_range(const PlotAxis *axis, PlotRange range, double pad)
{
  if (!(range.min <= range.max) || (axis->log && range.max <= 0))
    return axis->log ? (PlotRange){1, 10} : (PlotRange){0, 1};
  if (axis->log && range.min <= 0)
    range.min = range.max * 1e-6;

  const double floor = axis->log ? SMALLEST * 10 : -LARGEST / 4;
  range.min = CLAMP(range.min, floor, LARGEST / 4);
  range.max = CLAMP(range.max, floor, LARGEST / 4);
  if (!plot_axis_can_show(axis, range)) {
    const double room = fabs(range.min) > 100 * SMALLEST ? fabs(range.min) / 10 : 1;
    return axis->log ? (PlotRange){range.min / 3, range.max * 3}
                     : (PlotRange){range.min - room, range.max + room};
  }
  if (pad == 0)
    return range;

  const double min = plot_axis_forward(axis, range.min), max = plot_axis_forward(axis, range.max);
  const PlotRange padded = {plot_axis_inverse(axis, min - pad * (max - min)),
                            plot_axis_inverse(axis, max + pad * (max - min))};
  return plot_axis_can_show(axis, padded) ? padded : range;
}

/* A zoom that was made for other data may lie where there now is none. */
static gboolean
is_usable(const PlotAxis *axis, PlotRange range)
{
  const gboolean limited = axis->limits.min < axis->limits.max;

  return plot_axis_can_show(axis, range) &&
         (!limited || (range.min < axis->limits.max && range.max > axis->limits.min));
}

PlotAxis *
plot_add_axis(Plot *plot, const PlotAxisSpec *spec)
{
  PlotAxis *axis = g_new0(PlotAxis, 1);

  axis->key = plot_keep(plot, spec->key);
  axis->label = plot_keep(plot, spec->label);
  axis->symbol = plot_keep(plot, spec->symbol);
  axis->log = spec->log;
  axis->follows = spec->follows;
  axis->limits = spec->limits;
  axis->empty = !(spec->range.min <= spec->range.max);

  const PlotRange fitted = fit_range(axis, spec->range, spec->pad);
  axis->fills_limits = fitted.min <= spec->limits.min && fitted.max >= spec->limits.max;
  if (!(plot_view_get_range(plot->view, axis->key, &axis->range) && is_usable(axis, axis->range)) &&
      !(plot_view_get_held(plot->view, axis->key, &axis->range) && is_usable(axis, axis->range)))
    axis->range = fitted;

  if (spec->n_ticks > 0)
    axis->fixed = plot_ticks_array();
  for (guint i = 0; i < spec->n_ticks; i++) {
    const PlotTick tick = {spec->ticks[i], spec->tick_labels
                                               ? g_strdup(spec->tick_labels[i])
                                               : plot_markup_number(spec->ticks[i], 6)};
    g_array_append_val(axis->fixed, tick);
  }
  g_ptr_array_add(plot->axes, axis);
  return axis;
}

void
plot_axis_free(PlotAxis *axis)
{
  g_clear_pointer(&axis->fixed, g_array_unref);
  plot_ticks_clear(&axis->ticks);
  g_free(axis->title);
  g_free(axis);
}

PlotRange
plot_axis_range(const PlotAxis *axis)
{
  return axis->range;
}

double
plot_axis_widest_label(const PlotAxis *axis, const Plot *plot)
{
  double widest = 0;

  for (guint i = 0; i < axis->ticks.items->len; i++) {
    const char *label = g_array_index(axis->ticks.items, PlotTick, i).label;
    if (label)
      widest = fmax(widest, plot_measure(plot, label, plot->metrics.tick).width);
  }
  return widest;
}

/* The given ticks that are in view, without the labels that would touch the one before. */
static PlotTicks
visible_fixed_ticks(const PlotAxis *axis, const Plot *plot, double length, gboolean vertical)
{
  const PlotTicks ticks = {.items = plot_ticks_array()};
  double last = INFINITY, last_extent = 0;

  for (guint i = 0; i < axis->fixed->len; i++) {
    PlotTick tick = g_array_index(axis->fixed, PlotTick, i);
    const double fraction = plot_axis_fraction(axis, tick.value);
    if (!(fraction > -1e-9 && fraction < 1 + 1e-9))
      continue;

    const double size = plot->metrics.tick;
    const double extent = vertical ? size : plot_measure(plot, tick.label, size).width;
    if (fabs(fraction * length - last) >= (extent + last_extent + size) / 2) {
      tick.label = g_strdup(tick.label);
      last = fraction * length;
      last_extent = extent;
    } else {
      tick.label = NULL;
    }
    g_array_append_val(ticks.items, tick);
  }
  return ticks;
}

void
plot_axis_choose_ticks(PlotAxis *axis, const Plot *plot, double length, gboolean vertical)
{
  const double size = plot->metrics.tick;
  /* A short axis wants its labels closer, or it would have too few. */
  const double spacing = vertical ? CLAMP(length / 7, 1.7 * size, 4 * size)
                                  : CLAMP(length / 10, 3.6 * size, 6.5 * size);

  plot_ticks_clear(&axis->ticks);
  if (axis->fixed)
    axis->ticks = visible_fixed_ticks(axis, plot, length, vertical);
  else if (axis->split)
    axis->ticks = plot_ticks_choose_split(axis->range, length, spacing);
  if (!axis->ticks.items || axis->ticks.items->len == 0) {
    plot_ticks_clear(&axis->ticks);
    axis->ticks = plot_ticks_choose(axis->range, axis->log, length, spacing);

    const double needed = vertical ? 0 : plot_axis_widest_label(axis, plot) + 1.5 * size;
    if (needed > spacing) {
      plot_ticks_clear(&axis->ticks);
      axis->ticks = plot_ticks_choose(axis->range, axis->log, length, needed);
    }
  }
  g_free(axis->title);
  axis->title = plot_ticks_title(&axis->ticks, axis->label);
}

double
plot_axis_title_width(const PlotAxis *axis, const Plot *plot, gboolean *turned)
{
  const double size = plot->metrics.label;
  const double width = axis->title ? plot_measure(plot, axis->title, size).width : 0;

  if (turned)
    *turned = width > 1.7 * size;
  /* One width for both keeps the panel in place when a zoom lengthens the title. */
  return axis->title ? 1.7 * size : 0;
}
